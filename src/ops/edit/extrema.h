/* The places where type and icon designers want points. */
#pragma once

#include "ops/edit/splice.h"

/* Each gives BtCuts, in order, inside some intervals of a solved curve. A place that is all but at
 * a point, or where the curve only wavers by rounding, is left out. */

/* Where the curve is level or upright. */
GArray *bt_curve_find_extrema(const BtCurve *self, const BtIndexSet *intervals);
/* Where it changes from turning one way to the other. */
GArray *bt_curve_find_inflections(const BtCurve *self, const BtIndexSet *intervals);
