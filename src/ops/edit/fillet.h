/* Rounds the corners that have a radius. */
#pragma once

#include "curve/curve.h"

/* A new, solved curve with a true arc in the place of each such corner, which touches both sides.
 * Where a side is too short for the arcs at its ends, they shrink in proportion. Edges up to the
 * tolerance count as part of their corner. The result is continuous in the points and radii. */
BtCurve *bt_curve_round_corners(const BtCurve *self, double tolerance);
/* Whether a point is a corner at which the curve turns, so that a radius would round it. If so,
 * *centre is where the centre of an arc of radius 1 would be between straight sides, from the
 * point.
 */
bool bt_curve_corner_centre(const BtCurve *self, int point, BtVec *centre);
