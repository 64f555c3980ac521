/* The straight sides of a curve, which Simplify and Fair must not bend. */
#pragma once

#include "curve/curve.h"

typedef struct {
    BtSpan intervals;
    BtVec direction; /* a unit vector */
    bool smooth[2];  /* whether a curve runs smoothly into its start, and out of its end */
} BtStraightSide;

/* The BtStraightSides in a run between corners of a solved curve, in order. Sides under twice the
 * tolerance are left out, and a run that one line can follow has none. A `loop` is the whole of a
 * closed curve, and there the last side may pass the run's end. */
GArray *bt_curve_find_sides(const BtCurve *self, BtSpan run, bool loop, double tolerance);
/* Whether one interval is straight on purpose: exactly so, or so but for the rounding of its
 * handles and far flatter than a neighbour. */
bool bt_curve_is_straight_at(const BtCurve *self, int interval);
