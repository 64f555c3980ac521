/* The stretches of a curve that are long enough to have a direction worth following.
 *
 * Joins, caps and corner radii magnify a direction by their own radius. Files with rounded numbers
 * are full of edges and handles far too short to see, which point anywhere. Leaving those out makes
 * a corner depend only on the sides that show. */
#pragma once

#include "curve/curve.h"

/* A stretch of one interval. The next leg starts where it ends, or beyond what was left out. */
typedef struct {
    int interval;
    double from, to; /* values of t, in rising order */
} BtLeg;

/* Both are lengths in the curve's units, and 0 leaves out only intervals that are single points. */
typedef struct {
    /* A stub is an interval up to this size. A row of stubs is left out if it is at most twice
     * this size, and much shorter than a leg beside it. */
    double stub;
    /* A hook is a sharp turn within this distance of an interval's end, as a very short handle or
     * a very high tension makes. It is cut off. */
    double hook;
} BtLegLimits;

/* The BtLegs of a solved curve from u0 up to u1. If that is all of a closed curve, the last leg
 * leads into the first. There is a leg unless the stretch is a single point. */
GArray *bt_curve_list_legs(const BtCurve *self, double u0, double u1, BtLegLimits limits);
/* Loads a leg's whole interval, with a handle of nearly no length taken as none. That moves the
 * curve by under a quarter of limits.hook. */
void bt_curve_load_leg(const BtCurve *self, const BtLeg *leg, BtLegLimits limits, BtPiece *piece);
