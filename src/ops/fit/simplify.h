/* Simplify: the same shape from fewer points and fewer handles. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"

typedef struct {
    double tolerance;
    /* Half the stroke's width, so that a varying width keeps the tolerance too; or 0. */
    double half_width;
    /* Of the result: the default one, or the one for drawing. NULL keeps a curve in either of those
     * as it is, and takes any other to the default. A stretch always keeps its curve's. */
    const BtScheme *scheme;
    /* Accepts many more points to do without a handle. */
    bool shun_handles;
    /* Pins handles readily, and does not look for points at the extrema. */
    bool fewest_points;
    /* Gives one Bézier curve between corners, fitted in the Bernstein basis. */
    bool bernstein;
    /* Gives up on a fit that needs more points than this; or 0. */
    int most;
    BtProgress *progress;
} BtSimplifyOptions;

/* A new, solved curve within the tolerance of `self` in both directions and
 * with no more points. If there is none, a copy. `intervals` may be NULL for the whole curve. In
 * those two schemes, the other intervals keep their points and their shape. */
BtCurve *bt_curve_simplify(const BtCurve *self, const BtIndexSet *intervals,
                           const BtSimplifyOptions *options);
/* The closest curve found with `count` points, or a copy if it has no more. The tolerance is not
 * read. */
BtCurve *bt_curve_simplify_to(const BtCurve *source, int count, const BtSimplifyOptions *options);

/* The arguments of one of those two calls, and its result. */
typedef struct {
    const BtCurve *source;
    const BtIndexSet *intervals;
    int count; /* or 0 to go by the tolerance */
    BtSimplifyOptions options;
    BtCurve *result;
} BtSimplifyItem;

/* Simplifies curves on all cores. So that time follows the size of the job, a large one gets the
 * quicker methods only, which pin more handles; it then gives false. */
bool bt_simplify_all(BtSimplifyItem *items, int count);
/* An upper bound on the distance between a curve and its simplified form, with any change in the
 * stroke's radius added. It is too large by a hundredth of the tolerance at most. */
double bt_simplify_error(const BtCurve *before, const BtCurve *after,
                         const BtSimplifyOptions *options);
