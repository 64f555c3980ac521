/* Changes to a whole curve that keep its shape. */
#pragma once

#include "curve/curve.h"
#include "geom/affine.h"

/* Gives exactly the transform of the old curve: pace or trims cancel what a stretch does. A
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
/* Changes the scheme, and with it the shape; but true arcs stay arcs if it can have them. */
void bt_curve_switch_scheme(BtCurve *self, const BtScheme *scheme);
