/* Kamada's locally supported splines in tension, on any knots. */
#pragma once

#include "curve/piece.h"

/* What shapes one interval: the four control points around it, and the steps and tensions of the
 * five intervals around it. It is itself interval 2, between points 1 and 2. */
typedef struct {
    BtVec points[4];
    double step[5], sigma[5];
} BtTensionBspline;

void bt_piece_init_tension_bspline(BtPiece *self, const BtTensionBspline *spline);
