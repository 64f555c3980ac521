/* The pen draws on from the selected point, if that is the only one and ends an open curve. */
#pragma once

#include "tools/editor.h"

/* Adds a point beyond that end, or starts a curve in the middle of the view, with no pointer. */
void bt_pen_add_point(BtEditor *editor);
