/* Lists of points, as people and programs save them. */
#pragma once

#include "io/format.h"

BtDrawing *bt_points_read(const BtInput *input, GError **error);
/* Reads rows of x, y, to_x and to_y as BtPins. */
GArray *bt_pins_read(const BtInput *input, GError **error);
