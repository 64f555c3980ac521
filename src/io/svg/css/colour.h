/* The colour functions that CSS Color 4 and 5 add to those in doc/colour.h. */
#pragma once

#include "doc/colour.h"

/* Reads any colour that bt_colour_parse() does, and hwb(), lab(), lch(), oklab(), oklch(), color(),
 * light-dark(), and color-mix() in sRGB or Oklab. Leaves *colour alone for any other text. */
bool bt_css_parse_colour(const char *text, BtColour *colour);
