/* Recovers a slanted edge from the staircase that it leaves in a black-and-white picture.
 *
 * The middle of each one-pixel riser is on the true edge, while the ends of each tread are half a
 * pixel off it. So the samples of a tread are moved onto a ramp through its risers, as in
 * morphological anti-aliasing. Square corners and level sides stay as they are, and no sample moves
 * by more than half a pixel, so every pixel's centre stays on its own side of the edge. */
#pragma once

#include "ops/trace/outline/edges.h"

/* There is a sample for each crack of a closed loop, and it starts at the middle of that crack.
 * Gives a new list of samples. A square corner gets two more, one for each of its sides. */
GArray *bt_ramp_stairs(const BtCrack *cracks, const BtTrackSample *samples, int count);
