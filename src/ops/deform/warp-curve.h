/* Warps the curve itself, not its points. */
#pragma once

#include "curve/curve.h"
#include "ops/deform/warp.h"

/* The image of `inner` from t0 to t1. Both must outlive the piece. */
void bt_piece_init_warped(BtPiece *self, const BtWarp *warp, const BtPiece *inner, double t0,
                          double t1);
/* A new curve within `tolerance` of the image of a solved one. Under an affine map it keeps its
 * points and is exact. */
BtCurve *bt_curve_warp(const BtCurve *self, const BtWarp *warp, double tolerance);
