/* Texts, for rewriting. */
#pragma once

#include "doc/text.h"

/* Whether two texts are the same but for rounding, leaving out what their elements' font attributes
 * say. */
bool bt_same_text(const BtText *a, const BtText *b);
/* The stretches of the words between the ends of spans and lines, one to a line, as
 * bt_xml_reword() takes them. */
char *bt_text_runs(const BtText *text);
