/* The places to snap to that are no points: crossings, midpoints and centres. */
#pragma once

#include "tools/snap.h"

/* BtVecs about as near as the radius, or nearer, on what the mode leaves standing. Where the
 * drawing is crowded there are none. */
GArray *bt_list_landmarks(const BtEditor *editor, BtVec place, double radius, BtSnapMode mode);
