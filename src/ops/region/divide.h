/* The knife. */
#pragma once

#include "ops/region/arrangement.h"

/* The pieces into which a line cuts an area, each a list of curves; none if it cuts nothing
 * through. Islands that it misses stay together, in the first piece. NULL with the job's error. */
GPtrArray *bt_region_cut(const BtOperand *operand, BtVec from, BtVec to, const BtRegionJob *job);
/* The solved parts of an open curve between its crossings with a line; one if there is none. */
GPtrArray *bt_curve_cut(const BtCurve *self, BtVec from, BtVec to, double tolerance);
