/* Changes to a whole curve that keep its shape. */
#pragma once

#include "curve/curve.h"
#include "geom/affine.h"

/* Gives exactly the transform of the old curve: pace cancels what the map does to the steps. A
 * graph whose x would no longer rise keeps its steps under uniform spacing. */
void bt_curve_transform(BtCurve *self, BtAffine map);
/* The same curve travelled the other way. A closed one keeps its first point. */
void bt_curve_reverse(BtCurve *self);
/* The same closed curve, starting from another point. */
void bt_curve_rotate_start(BtCurve *self, int start);
/* Sets the pace of an interval so that it spans `step`. */
void bt_curve_set_step(BtCurve *self, int interval, double step);
/* Changes the spacing, and the paces so that the curve stays as it is. */
void bt_curve_respace(BtCurve *self, BtSpacing spacing);
