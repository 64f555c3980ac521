/* Dragging points, and the handles that belong to one point. */
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/operate.h"
#include "tools/snap.h"

typedef struct {
    BtDrag drag;
    BtVec start;    /* the value at the press: the other handle, a derivative, or the normal */
    bool has_start; /* for points: whether the one that was hit was selected already */
} PointDrag;

static BtPoint point_of(const BtDrag *self, const BtEditor *editor)
{
    return bt_editor_curve(editor, self->hit.ref)->points[self->hit.index];
}

static void move_points(BtDrag *self, BtEditor *editor, const BtPointer *pointer)
{
    BtVec to = bt_snap_or_constrain(editor, bt_drag_target(self, pointer), self->hit.pos,
                                    pointer->modifiers, BT_SNAP_MOVING_POINTS);
    bt_move_selected_points(editor, bt_vec_sub(to, self->hit.pos));
    /* Adding the difference back can round, and a snapped point must be exactly there. */
    BtPoint point = point_of(self, editor);
    if (bt_vec_distance(point.pos, to) < 1e-12 * bt_vec_magnitude(to)) {
        point.pos = to;
        bt_document_set_point(editor->document, self->hit.ref, self->hit.index, &point);
    }
}

static void click_point(BtDrag *self, BtEditor *editor)
{
    if (!(self->press.modifiers & BT_SHIFT))
        bt_select_only_point(editor, self->hit.ref, self->hit.index);
    else if (((PointDrag *)self)->has_start)
        bt_index_set_toggle(
            &bt_selection_add(bt_document_edit_selection(editor->document), self->hit.ref)->points,
            self->hit.index);
}

BtDrag *bt_drag_points(BtEditor *editor)
{
    static const BtDragClass klass = {
        .label = N_("Move Points"),
        .hint = N_("Shift keeps to an angle · Ctrl stops snapping · Escape cancels"),
        .move = move_points,
        .click = click_point};
    PointDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    const BtHit *hit = &self->drag.hit;
    const BtSelected *item = bt_selection_find(bt_editor_selection(editor), hit->ref);
    self->has_start = item && bt_index_set_contains(&item->points, hit->index);
    if (editor->pointer.modifiers & BT_SHIFT)
        bt_selection_add_point(bt_document_edit_selection(editor->document), hit->ref, hit->index);
    else if (!self->has_start)
        bt_select_only_point(editor, hit->ref, hit->index);
    return &self->drag;
}

static void move_handle(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    const PointDrag *self = (PointDrag *)drag;
    BtPoint point = point_of(drag, editor);
    BtVec offset = bt_vec_sub(bt_drag_target(drag, pointer), point.pos);
    BtSide side = drag->hit.detail;
    bool aimed = point.aimed[side] &&
                 bt_curve_has(bt_editor_curve(editor, drag->hit.ref), BT_SCHEME_DIRECTIONS);
    offset = pointer->modifiers & BT_SHIFT ? bt_constrain(offset) : offset;
    if ((pointer->modifiers & BT_ALT) && self->has_start) {
        if (!aimed)
            bt_point_pin(&point, bt_side_other(side), self->start);
        point.corner = true;
    }
    if (aimed && !(pointer->modifiers & BT_CONTROL))
        bt_point_turn_handle(&point, side, offset);
    else
        bt_point_set_handle(&point, side, offset);
    bt_document_set_point(editor->document, drag->hit.ref, drag->hit.index, &point);
}

BtDrag *bt_drag_handle(BtEditor *editor)
{
    static const BtDragClass klass = {
        .label = N_("Move Handle"),
        .hint = N_("Shift keeps to an angle · Alt breaks the pair · Escape cancels"),
        .move = move_handle};
    static const BtDragClass turning = {
        .label = N_("Turn Handle"),
        .hint = N_("Shift keeps to an angle · Ctrl pins the length too · Escape cancels"),
        .move = move_handle};
    PointDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    const BtHit *hit = &self->drag.hit;
    if (point_of(&self->drag, editor).aimed[hit->detail])
        self->drag.klass = &turning;
    self->has_start = bt_curve_get_handle(bt_editor_curve(editor, hit->ref), hit->index,
                                          bt_side_other(hit->detail), &self->start);
    return &self->drag;
}

static void move_higher(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtPoint point = point_of(drag, editor);
    BtVec moved = bt_vec_sub(pointer->pos, drag->press.pos);
    BtVec value =
        bt_vec_madd(((PointDrag *)drag)->start, 1 / bt_higher_handle_scale(drag->hit.detail),
                    pointer->modifiers & BT_SHIFT ? bt_constrain(moved) : moved);
    g_autoptr(BtHigher) higher = bt_higher_with(point.higher, drag->hit.detail, &value);
    point.higher = higher;
    bt_document_set_point(editor->document, drag->hit.ref, drag->hit.index, &point);
}

BtDrag *bt_drag_higher(BtEditor *editor)
{
    static const BtDragClass klass = {.label = N_("Move Handle"),
                                      .hint = N_("Shift keeps to an angle · Escape cancels"),
                                      .move = move_higher};
    PointDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    const BtHit *hit = &self->drag.hit;
    const BtCurve *curve = bt_editor_curve(editor, hit->ref);
    self->start = bt_curve_derivative(curve, hit->index, bt_curve_higher_side(curve, hit->index),
                                      hit->detail);
    return &self->drag;
}

static void widen(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    point->width = CLAMP(point->width + *(double *)data, 0, BT_MAX_WIDTH);
}

static void move_width(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    double outward =
        bt_vec_dot(bt_vec_sub(pointer->pos, drag->press.pos), ((PointDrag *)drag)->start);
    bt_map_selected_points(
        editor, widen,
        &(double){2 * outward /
                  bt_document_node(editor->document, drag->hit.ref.shape)->props.style.pen.width});
}

BtDrag *bt_drag_width(BtEditor *editor)
{
    static const BtDragClass klass = {.label = N_("Change Width"),
                                      .hint = N_("Away from the curve is wider · Escape cancels"),
                                      .move = move_width};
    PointDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    self->start =
        bt_point_normal(bt_editor_curve(editor, self->drag.hit.ref), self->drag.hit.index);
    return &self->drag;
}
