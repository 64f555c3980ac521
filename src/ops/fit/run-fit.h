/* The best fit of one run between corners. For simplify.c. */
#pragma once

#include "ops/fit/simplify.h"
#include "ops/fit/spline-fit.h"

/* Distances are measured to this share of the tolerance, and must leave room for it. */
#define BT_FIT_PRECISION 0.005
/* Runs with more intervals than this are not tried handle by handle, or with both kinds of end. */
#define BT_SHORT_RUN 64
/* What a point with pinned handles costs, in points, where the count of points matters most. */
#define BT_CHEAP_HANDLE_COST 0.6

/* Whether it is in a scheme that Simplify makes. */
static inline bool bt_curve_is_native(const BtCurve *curve)
{
    return curve->settings.scheme == bt_scheme_default() ||
           curve->settings.scheme == bt_scheme_for_drawing();
}

/* The tangent that a run must keep at a point that is its start (end 0) or its end (1), or zero. */
BtVec bt_direction_to_keep(const BtCurve *curve, int point, int end);
/* NULL if nothing keeps the tolerance. The options must name a scheme. */
BtCurve *bt_run_fit(BtSplineFit fit, const BtSimplifyOptions *options, double handle_cost);
