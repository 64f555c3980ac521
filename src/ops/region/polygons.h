/* The polygons that stand for an arrangement's curves. */
#pragma once

#include "ops/region/arrangement.h"

/* BtEdges, path by path. NULL past the limit, or if cancelled. */
GArray *bt_arrangement_flatten(const BtArrangement *self, double precision, BtDetail detail,
                               BtProgress *progress);
