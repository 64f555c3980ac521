/* What is under the pointer. Hidden and locked shapes never are. */
#pragma once

#include "tools/editor.h"

/* The selection's controls and points, then any point, curve or fill from the top, then guides. */
BtHit bt_pick_part(BtEditor *editor, BtVec pos);
/* The place on one curve that is nearest to the pointer, if any is near. */
BtHit bt_pick_curve(BtEditor *editor, BtCurveRef ref, BtVec pos);
/* The group that a click on a node means: the outermost, short of layers and of groups that the
 * selection has entered. */
int bt_pick_level(const BtEditor *editor, int id);
/* The topmost node that is no group, as BT_HIT_SHAPE. */
BtHit bt_pick_shape(BtEditor *editor, BtVec pos);
/* A guide, or the axis of a selected shape. `detail` is its BtAxis. */
BtHit bt_pick_line(BtEditor *editor, BtVec pos);
/* The nearest end of an open curve. */
BtHit bt_pick_end(BtEditor *editor, BtVec pos);
