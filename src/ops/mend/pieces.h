/* Sorts the curves of a shape into separate pieces, each an outline with its holes. */
#pragma once

#include "curve/curve.h"

typedef enum {
    BT_PIECES_NONZERO,
    BT_PIECES_EVEN_ODD,
    BT_PIECES_UNFILLED /* as even-odd, but each open curve is a piece by itself */
} BtPiecesRule;

/* Gives a new array with the piece of each solved curve. Pieces are numbered from 0 in the order of
 * their first curves, and *count is how many there are. A curve belongs to the outline around it if
 * the rule fills the area just outside it, so an island in a hole is a piece of its own. NULL if
 * the curves are too many and too crowded to compare. */
int *bt_curves_find_pieces(const GPtrArray *curves, BtPiecesRule rule, double tolerance,
                           int *count);
