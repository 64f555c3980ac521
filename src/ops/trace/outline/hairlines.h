/* Keeps lines and gaps that are too thin to cover half of any pixel.
 *
 * An outline runs round the pixels whose major ink it is. A line a pixel wide that falls between
 * two pixels is the major ink of neither, so it would vanish, or break up as it crosses the grid.
 * Its coverage adds up to its width all the same. Where that is enough, the pixel that has more of
 * it is given to the line. Its coverage does not change, so the edges are still placed truly. */
#pragma once

#include "ops/trace/colour/separation.h"

/* For sharp pictures only: blur spreads a line over more than two pixels. */
void bt_separation_keep_hairlines(const BtSeparation *self);
