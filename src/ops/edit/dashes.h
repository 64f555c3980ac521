/* The dashes of a stroke as curves of their own. */
#pragma once

#include "curve/curve.h"
#include "ops/stroke/dash.h"

/* Adds a solved curve to `curves` for each dash along a measured curve. Dashes with no gap between
 * them are one. With `dots`, a dash of no length gives a curve of one point, as it shows under a
 * round or square cap. The pattern's period must not be zero. */
void bt_curve_add_dashes(const BtCurve *self, const BtDashes *dashes, bool dots, double tolerance,
                         GPtrArray *curves);
