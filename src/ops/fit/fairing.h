/* Fair: evens out a curve's curvature, within a tolerance and with the points that it has. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"

#define BT_MAX_FAIRED_INTERVALS 20000

/* What a curvature comb shows to be wrong. */
typedef struct {
    int jumps;   /* smooth points where the curvature leaps by over 2%, or the direction at all */
    int wiggles; /* peaks and troughs of curvature, over 5% deep */
    /* Leaps that are there on purpose, at the end of a straight side or at a corner with no kink.
     */
    int kept_jumps;
    int faint_jumps; /* These include the jumps, and those too small to see on the comb. */
} BtFlaws;

/* In both, `intervals` may be NULL for the whole curve, which must be solved. */
BtFlaws bt_curve_count_flaws(const BtCurve *self, const BtIndexSet *intervals);
/* A new, solved curve within the tolerance of `self` in both directions, which moves no more than
 * it must to lose its flaws. Corners, straight sides and the ends of a stretch stay where they
 * are, and level and upright tangents stay so. NULL past the limit, or if cancelled. */
BtCurve *bt_curve_fair(const BtCurve *self, const BtIndexSet *intervals, double tolerance,
                       BtProgress *progress, GError **error);
