/* Remove Overshoot: the least tensions that keep a curve to the shape of its points. */
#pragma once

#include "curve/curve.h"

/* Sets the tension of the given intervals, or with NULL of all, so that the curve has no inflection
 * that its polygon lacks and, for a graph, is monotone where the data are. An interval that is fine
 * gets 0, and so does one that its pinned handles bend on purpose. */
void bt_curve_remove_overshoot(BtCurve *self, const BtIndexSet *intervals);
