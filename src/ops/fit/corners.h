/* Where a curve turns too sharply, at the scale of a tolerance, to be fitted smoothly. */
#pragma once

#include "curve/curve.h"

/* The points strictly inside `intervals` that are such corners. For the whole of a closed curve,
 * point 0 is looked at too. */
BtIndexSet bt_curve_find_corners(const BtCurve *self, BtSpan intervals, double tolerance);
