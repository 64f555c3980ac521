/* Where the selection is placed and turned from, and copies that repeat a step. */
#pragma once

#include "tools/editor.h"

#define BT_CENTRE_ANCHOR 4

/* One of nine places on a box, row by row. */
BtVec bt_box_anchor(BtBox box, int anchor);
BtVec bt_editor_anchor(BtEditor *editor);
/* The pivot, or without one the anchor. */
BtVec bt_editor_turning_point(BtEditor *editor);
/* Copies the selected nodes in place, and selects the copies. It needs an open step. */
void bt_duplicate_selection(BtEditor *editor);
/* What has been done to the selection since it was made a copy, if that was a transform. Else the
 * identity. */
BtAffine bt_editor_repeated_step(const BtEditor *editor);
