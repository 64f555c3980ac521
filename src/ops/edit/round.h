/* Make Round: the tensions that turn points on a circle into that circle. */
#pragma once

#include "curve/curve.h"

/* Gives each interval the tension and the pace of the arc that its neighbouring points suggest,
 * and pins the tangents where the stretch ends. In a scheme with steps the circle is exact however
 * the points are spread, if no arc is over 3 radians; without steps, if they go evenly all round.
 */
void bt_curve_make_round(BtCurve *self, const BtIndexSet *intervals);
