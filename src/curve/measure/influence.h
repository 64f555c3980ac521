/* Basis functions: how much of a point's movement each place of the curve follows. */
#pragma once

#include "curve/curve.h"

typedef struct {
    /* Solved. Its x at u - first is the basis function at u. */
    BtCurve *curve;
    int first;
    /* The intervals where the function is large enough to see. On a closed curve they may wrap. */
    BtSpan support;
} BtInfluence;

/* The basis function of a point's position (order 0), or of its handles of a higher order, with the
 * steps and the pinned handles held as they are. In a scheme that is not linear it holds for small
 * movements, as the mean over their directions. The cost does not grow with the curve. */
BtInfluence bt_curve_influence(const BtCurve *self, int point, int order);
double bt_influence_at(const BtInfluence *self, double u);
void bt_influence_clear(BtInfluence *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtInfluence, bt_influence_clear)
