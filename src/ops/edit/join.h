/* Loose lines and arcs, as CAD files have them, joined into curves. */
#pragma once

#include "curve/curve.h"

/* Takes a list of curves from a BtBuilder, and gives another. Open ones are joined wherever just
 * two ends lie within the tolerance of each other. */
GPtrArray *bt_curves_join(const GPtrArray *curves, double tolerance);
