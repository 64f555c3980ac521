/* Sorts the curves of a shape into separate pieces, each an outline with its holes. */
#pragma once

#include "curve/curve.h"

/* Gives a new array with the piece of each solved curve. Pieces are numbered from 0 in the order of
 * their first curves, and *count is how many there are. A curve belongs to the outline around it if
 * the area just outside it is filled, by the even-odd rule or else by the nonzero rule. An island
 * in a hole is thus a piece of its own. Open curves count only if `open_ones_enclose`. */
int *bt_curves_find_pieces(const GPtrArray *curves, bool even_odd, bool open_ones_enclose,
                           int *count);
