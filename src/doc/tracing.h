/* A traced picture as nodes. */
#pragma once

#include "doc/drawing.h"
#include "ops/trace/trace.h"

/* Adds the BtTraceLayers on top in a group: one shape, or a group of several, named after their
 * colours. `map` takes their pixels to the page. Gives the new node, or BT_NO_NODE if there are
 * none.
 */
int bt_drawing_add_traced(BtDrawing *self, int group, const GArray *layers, BtAffine map);
