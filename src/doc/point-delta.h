/* Points, stored as their exact difference from as many others. A move, or one value given to all,
 * takes next to nothing for each point. */
#pragma once

#include "curve/point.h"

#include <glib.h>

/* NULL if the two differ in more than their numbers. */
GBytes *bt_point_delta_new(const BtPoint *points, const BtPoint *base, int count);
/* Gives the points back, bit for bit, from the same base. They borrow its `higher`. */
BtPoint *bt_point_delta_apply(GBytes *delta, const BtPoint *base, int count);
