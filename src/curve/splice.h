/* Adding, removing, cutting and joining, with as little change of shape as the scheme allows.
 * Tensions, handles and widths stay with their own interval or point. */
#pragma once

#include "curve/curve.h"

/* Gives the new point's index, which is interval + 1. Exact in a scheme that pace or handles can
 * keep exact, and that adds no handle where it need not. t lies strictly between 0 and 1. */
int bt_curve_insert(BtCurve *self, int interval, double t);
/* With `keep_shape`, the neighbours make up for the points as well as they can. */
void bt_curve_delete(BtCurve *self, const BtIndexSet *points, bool keep_shape);

/* The open curve over some intervals. Where it was cut from a smooth point, a handle holds it. */
BtCurve *bt_curve_extract(const BtCurve *self, BtSpan intervals);
/* Continues an open curve with another. Ends that coincide become one point. */
void bt_curve_concatenate(BtCurve *self, const BtCurve *next);
/* Closes an open curve, likewise. */
void bt_curve_close_up(BtCurve *self);
/* Pins one side of a point of `self` to where a handle of `source`, which is solved, now is. */
void bt_curve_hold_handle(BtCurve *self, int point, const BtCurve *source, int source_point,
                          BtSide side);
