/* Texts, for rewriting. */
#pragma once

#include "doc/props.h"

/* Whether two texts are the same but for rounding, leaving out what their elements' font attributes
 * say. */
bool bt_same_text(const BtText *a, const BtText *b);
/* Whether a span of one text gives its letters the look that a span of another does, leaving out
 * their places and whatever they take from the texts as wholes. */
bool bt_same_span_look(const BtText *a, int first, const BtText *b, int second);
/* Whether two text nodes show the same letters in the same styles and places, however their spans
 * divide them. */
bool bt_same_letters(const BtProps *a, const BtProps *b);
/* Puts the font and the paints that all of a text's letters share into `spec` and `style`, as
 * reading it from a file would. Both then borrow from the node's properties. */
void bt_text_find_shared(const BtProps *props, BtTextSpec *spec, BtStyle *style);
