/* Remove Overshoot: the least tensions that keep a curve to the shape of its points. */
#pragma once

#include "curve/curve.h"

/* Sets the tension of the given intervals, or with NULL of all, so that the curve has no inflection
 * that its polygon lacks. An interval that is fine gets 0, and so does one that its pinned handles
 * bend on purpose. In a graph no interval leaves the range of its own two points: where tension
 * cannot see to that, as at a lopsided peak, a level tangent is pinned. */
void bt_curve_remove_overshoot(BtCurve *self, const BtIndexSet *intervals);
