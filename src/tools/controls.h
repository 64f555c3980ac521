/* Where the handles and grips of the selection are. Picking and drawing both ask here. */
#pragma once

#include "tools/editor.h"

typedef void (*BtControlFunc)(BtEditor *editor, const BtHit *control, void *data);

/* Reports the controls that are in sight, other than points. */
void bt_controls_foreach(BtEditor *editor, BtControlFunc func, void *data);
/* Draws those, the selected intervals and the points of the selected curves. */
void bt_controls_draw(BtEditor *editor, BtOverlay *overlay, bool with_grips);

/* Only hairlines along the selected curves. */
void bt_controls_draw_outlines(BtEditor *editor, BtOverlay *overlay);

/* Where a shape's or a boolean's offset handle is, and which way it goes as the offset grows. False
 * if it has none. */
bool bt_node_offset_handle(const BtNode *node, BtVec *place, BtVec *outward);
/* The handle of a higher order moves by this much for each unit of its derivative. */
double bt_higher_handle_scale(int order);
/* The same for a corner's radius, given what bt_curve_corner_centre() gives. */
double bt_radius_handle_rate(BtVec centre);
/* The unit normal at a point, on the side of its width handle. */
BtVec bt_point_normal(const BtCurve *curve, int point);
/* The one selected point, if exactly one is. */
bool bt_editor_single_point(const BtEditor *editor, BtCurveRef *ref, int *index);
