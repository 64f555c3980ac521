/* Finds what an edit has made of each stretch of a text's words. */
#pragma once

#include "doc/text.h"

/* For each position in the old words, up to their end, the position in the edited words that it has
 * become. The positions never decrease. NULL if the texts have too many runs to compare. */
int *bt_text_map_positions(const BtText *old, const BtText *edited);
