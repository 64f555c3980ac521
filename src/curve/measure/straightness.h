/* Whether an interval is straight, and whether tension could make it otherwise. */
#pragma once

#include "curve/curve.h"

/* About how far an interval of a solved curve strays from the line between its ends. */
double bt_curve_bulge(const BtCurve *self, int interval);
/* Whether changing an interval's tension would change the curve. Tension only scales a bulge, and
 * there is none where the tangents at both ends lie along the chord, as between two corners without
 * handles. It reads a few points only, and the curve need not be solved. */
bool bt_curve_feels_tension(const BtCurve *self, int interval);
