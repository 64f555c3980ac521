/* Keeps the shape of a curve that is not linear in its points, through an edit that would move its
 * automatic handles. */
#pragma once

#include "curve/curve.h"

/* Gives the handle that one side of a point should have. */
typedef BtVec (*BtWantedHandleFunc)(int point, BtSide side, const void *data);

/* Brings the handles of some points to the wanted ones: by trims, or where one would be large, by
 * pinning. A point whose handles are within `slack` of them, as a share of their length, is left
 * alone. The curve ends up solved. */
void bt_curve_hold(BtCurve *self, const BtIndexSet *points, double slack, BtWantedHandleFunc wanted,
                   const void *data);
/* Holds the points near both ends of `span` to those of the solved `source`, which are `offset`
 * further on. Does nothing in a linear scheme. */
void bt_curve_hold_ends(BtCurve *self, BtSpan span, const BtCurve *source, int offset);

#define BT_HOLD_EXACTLY 1e-12
/* With this slack a curve stays within about a third as much of each chord. */
#define BT_HOLD_SLACK 3e-4
/* Adds the points whose handles an edit of that interval can move by so much. */
void bt_curve_add_margin(const BtCurve *self, int interval, BtIndexSet *points);
