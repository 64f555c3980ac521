/* Changes to a text that keep its spans in step. Each gives a new text, laid out. */
#pragma once

#include "doc/text.h"

/* Puts characters in the place of the bytes from `from` up to `to`. They take the style of the
 * first letter that they replace, or else of the one before them. NULL if the words would be past
 * the limits. */
BtText *bt_text_replace(const BtText *self, int from, int to, const char *characters);
/* The same for the stretch in which other words differ from the text's. If they are as many as
 * before, each keeps the style of the one that it replaces. */
BtText *bt_text_reword(const BtText *self, const char *words);
/* The ends of the word, or of the gap between words, that the letter at a position is in. Unicode's
 * rules for word boundaries decide. */
void bt_text_find_word(const BtText *self, int position, int *from, int *to);
/* Gives every letter the same value of one of the first BT_N_TEXT_FIELDS properties. A size instead
 * goes to the first letter, and the other sizes, shifts and places keep their proportions. */
BtText *bt_text_restyle(const BtText *self, BtTextProperty property, BtTextValue value);
/* Makes every span take these paints from the node. */
BtText *bt_text_drop_paints(const BtText *self, BtSpanPaints paints);
