/* Snapping. Ctrl suspends it. */
#pragma once

#include "tools/editor.h"

typedef enum {
    BT_SNAP_TO_ALL,
    BT_SNAP_MOVING_POINTS, /* not to the selected points */
    BT_SNAP_MOVING_SHAPES, /* not to the selected shapes */
    BT_SNAP_MOVING_LINE,   /* not to guides and axes */
} BtSnapMode;

/* To a point, a crossing, a midpoint, a centre or a picture's corner if one is near; else, in x and
 * in y, to a mirror's axis, a guide, a picture's edge, the page's edges and middle, another point's
 * line, or the grid. It leaves the cue in the editor. */
BtVec bt_snap(BtEditor *editor, BtVec pos, BtModifiers modifiers, BtSnapMode mode);
/* How far to move a box so that a side or its middle snaps. */
BtVec bt_snap_box(BtEditor *editor, BtBox box, BtModifiers modifiers);
/* With Shift, to steps of 15° about `origin`; without, as bt_snap(). */
BtVec bt_snap_or_constrain(BtEditor *editor, BtVec pos, BtVec origin, BtModifiers modifiers,
                           BtSnapMode mode);
BtVec bt_constrain(BtVec offset);
/* The parameter near a hit on a curve at which that meets what bt_snap() finds. */
double bt_snap_along(BtEditor *editor, const BtHit *hit, BtModifiers modifiers);

/* What to show beside the pointer, until the next snap or move. */
void bt_read_out_offset(BtEditor *editor, BtVec offset);
void bt_read_out_size(BtEditor *editor, BtVec size);
void bt_read_out_angle(BtEditor *editor, double radians);
void bt_snap_draw_cue(const BtEditor *editor, BtOverlay *overlay);
