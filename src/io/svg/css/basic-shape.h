/* The shapes that `clip-path` can name in place of a clipPath element. */
#pragma once

#include "io/svg/geometry.h"

/* Builds circle(), ellipse(), inset(), rect(), xywh(), polygon() or path() in a box that has its
 * corner at the origin and the size of the viewport. Gives false for any other text, and for
 * corners of unequal radii. *even_odd tells the fill rule. */
bool bt_css_build_basic_shape(BtBuilder *builder, const char *text, const BtSvgMetrics *metrics,
                              bool *even_odd);
