/* Edits of the selection that drags, keys, commands and fields share. All need an open step. */
#pragma once

#include "tools/editor.h"

/* A bt_document_map_points() over each selected curve's points, or over the intervals that
 * bt_selected_intervals() gives. */
void bt_map_selected_points(BtEditor *editor, BtPointFunc func, void *data);
void bt_map_selected_intervals(BtEditor *editor, BtPointFunc func, void *data);

typedef void (*BtCurveFunc)(BtCurve *curve, const BtSelected *item, void *data);
/* Lets `func` change a copy of each selected curve, and records the differences. */
void bt_map_selected_curves(BtEditor *editor, BtCurveFunc func, void *data);

/* In a graph, no point passes its neighbour. */
void bt_move_selected_points(BtEditor *editor, BtVec by);
/* How the next two transform each node, which depends on the option `scale_effects`. */
BtNodeTransformFunc bt_editor_transform_func(const BtEditor *editor);
void bt_transform_shape(BtEditor *editor, int id, BtAffine map);
void bt_transform_selected_shapes(BtEditor *editor, BtAffine map);
/* Moves a mirror's axis, and the ends that lie on it. */
void bt_move_mirror(BtEditor *editor, int shape, double at);

/* Intervals on which tension would have no effect keep theirs. */
void bt_set_selected_tension(BtEditor *editor, double percent);
/* Says why it has none, translated. */
const char *bt_explain_idle_tension(void);
/* The same for only the intervals that are largest on screen. False, with nothing done, if there
 * are few enough to set them all at once. */
bool bt_preview_selected_tension(BtEditor *editor, double percent);
/* Of the selected corners, or of all those of the selected curves if no point is selected. */
void bt_set_selected_radius(BtEditor *editor, double radius);
void bt_set_selected_closed(BtEditor *editor, bool closed);
/* The axis goes through the ends of an open curve, which are brought onto it if they are near.
 * Other shapes are mirrored about the middle of the page, or else about their own edge. */
void bt_set_selected_mirror(BtEditor *editor, BtAxis axis);

/* Whether a stretch is selected: several points of one curve, or several intervals. A click that
 * selects a curve also selects one point or interval, so one alone is no stretch. */
bool bt_has_stretch(const BtEditor *editor);
/* The item that the inspector shows: the first with selected parts, else the first, or NULL. */
const BtSelected *bt_primary_item(const BtEditor *editor);
/* The selected shapes that are neither hidden nor locked. */
BtIndexSet bt_editable_shapes(const BtEditor *editor);
/* The selected nodes that have paint. A boolean stands for its members, whose paint is not seen. */
BtIndexSet bt_selected_painted(const BtEditor *editor);
/* As bt_editable_shapes(), for nodes of any kind that are in no other selected one. */
BtIndexSet bt_editable_roots(const BtEditor *editor);
/* Those in painting order. */
GArray *bt_list_editable_roots(const BtEditor *editor);
/* Some selected node that is in no other, or BT_NO_NODE. */
int bt_first_root(const BtEditor *editor);
/* Where new nodes go: the layer that the selection is in, or else the root. */
int bt_current_layer(const BtEditor *editor);
/* Adds a shape in the editor's style, selects it alone, and gives its id. It takes the curve. */
int bt_add_curve(BtEditor *editor, BtCurve *curve);
/* The same for a shape that is ready but for its style. */
int bt_add_shape(BtEditor *editor, BtNode *shape);
/* These need no step. */
void bt_select_only_point(BtEditor *editor, BtCurveRef ref, int index);
void bt_select_only_node(BtEditor *editor, int id);
void bt_select_only_nodes(BtEditor *editor, const GArray *ids);

typedef enum {
    BT_POINT_CORNER,
    BT_POINT_SMOOTH,
    BT_POINT_SYMMETRIC,
    BT_POINT_AUTOMATIC,
    BT_POINT_AIMED /* smooth, with its direction pinned and its lengths automatic */
} BtPointType;

BtPointType bt_point_type(const BtPoint *point);
/* A BtPointFunc whose data is a BtPointType. */
void bt_set_point_type(BtPoint *point, const BtCurve *curve, int index, void *type);
/* Pins a handle. At a smooth point the other one stays in line, and stays as long if it was. */
void bt_point_set_handle(BtPoint *point, BtSide side, BtVec offset);
/* Turns a point's handles onto a line. They are aimed if the scheme has that, and else pinned.
 * At a corner only the side that is nearer to the line turns. */
void bt_point_set_direction(BtPoint *point, const BtCurve *curve, int index, BtVec line);
/* Aims a handle. At a smooth point the other one stays in line. */
void bt_point_turn_handle(BtPoint *point, BtSide side, BtVec offset);
