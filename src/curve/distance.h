/* How far apart two curves are. */
#pragma once

#include "curve/curve.h"

/* The greatest distance from a place on either curve to the other curve, to within about
 * `precision`. It stops early, with what it has, once that is past `enough`. */
double bt_curve_distance(const BtCurve *a, const BtCurve *b, double precision, double enough);
