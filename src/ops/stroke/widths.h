/* Carries a stroke's varying width over to another curve that runs beside it. */
#pragma once

#include "curve/curve.h"

/* How far the stroke of `copy` strays from that of `source`: the greatest sum of the distance
 * between their centres and the difference of their radii, at places about `scale` apart. */
double bt_curve_width_error(const BtCurve *source, const BtCurve *copy, double half_width,
                            double scale);
/* Gives the points of `copy` the source's widths, and inserts more until that error is within the
 * tolerance. The copy is in the default scheme, and its centre already well within the tolerance.
 * False if `most` points are not enough. */
bool bt_curve_follow_widths(BtCurve *copy, const BtCurve *source, double half_width,
                            double tolerance, int most);
