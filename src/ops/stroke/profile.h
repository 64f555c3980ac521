/* How a stroke's width runs between its points. */
#pragma once

#include "curve/curve.h"

/* The radius over an interval, whose piece is `spine`, as the x of a cubic in t. */
BtCubic bt_curve_radius_profile(const BtCurve *curve, int interval, const BtPiece *spine,
                                double half_width);
/* The width factor at u = interval + t. */
double bt_curve_width_at(const BtCurve *curve, int interval, double t);
