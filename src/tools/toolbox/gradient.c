/* The gradient tool: drags out a gradient, and moves its ends and its stops. */
#include "tools/drags/drag.h"
#include "tools/gradients.h"
#include "tools/ink.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/snap.h"
#include "tools/toolbox/toolbox.h"

/* A hit's index is a stop's, or one of these. Only a radial gradient has the first two. */
enum {
    FOCUS = -5,
    SIDE,
    START,
    END,
    AXIS
};

/* In the gradient's own space, the line along which its stops lie. */
static BtVec along(const BtGradient *gradient, double offset)
{
    if (gradient->radial)
        return bt_vec_add(gradient->end, bt_vec(offset * gradient->end_radius, 0));
    return bt_vec_lerp(gradient->start, gradient->end, offset);
}

/* A stop at either end is that end. */
static bool handle_place(const BtGradient *gradient, int handle, BtVec *place)
{
    if (handle == FOCUS || handle == SIDE) {
        *place = handle == FOCUS ? gradient->start
                                 : bt_vec_add(gradient->end, bt_vec(0, -gradient->end_radius));
        return gradient->radial &&
               (handle == SIDE || !bt_vec_equal(gradient->start, gradient->end));
    }
    double offset = handle < 0 ? handle == END : gradient->stops[handle].offset;
    *place = along(gradient, offset);
    return handle != AXIS && (handle < 0 || (offset > 0 && offset < 1));
}

/* The shown node's fill or stroke gradient, if it can be seen. */
static const BtGradient *gradient_on(const BtEditor *editor, bool stroke, BtAffine *map)
{
    int id = bt_editor_gradient_node(editor);
    if (id == BT_NO_NODE)
        return NULL;
    const BtNode *node = bt_document_node(editor->document, id);
    BtPaint paint = stroke ? node->props.style.stroke : node->props.style.fill;
    if (!paint.on || !paint.gradient)
        return NULL;
    *map = bt_node_gradient_map(node, paint.gradient);
    return bt_affine_is_regular(*map) ? paint.gradient : NULL;
}

static BtHit pick_handle(const BtEditor *editor, bool stroke, BtVec pos)
{
    BtAffine map;
    const BtGradient *gradient = gradient_on(editor, stroke, &map);
    BtHit hit = {.detail = stroke};
    double least = bt_editor_pixels(editor, BT_PICK_RADIUS);
    for (int handle = FOCUS; gradient && handle < gradient->n_stops; handle++) {
        BtVec place;
        if (handle_place(gradient, handle, &place) &&
            bt_vec_distance(bt_affine_point(map, place), pos) < least) {
            hit = (BtHit){.kind = BT_HIT_GRADIENT,
                          .index = handle,
                          .detail = stroke,
                          .pos = bt_affine_point(map, place)};
            least = bt_vec_distance(hit.pos, pos);
        }
    }
    if (hit.kind || !gradient)
        return hit;
    BtVec a = bt_affine_point(map, along(gradient, 0)),
          b = bt_affine_point(map, along(gradient, 1));
    if (bt_segment_distance(a, b, pos) < least)
        hit = (BtHit){.kind = BT_HIT_GRADIENT,
                      .index = AXIS,
                      .detail = stroke,
                      .t = bt_segment_project(a, b, pos),
                      .pos = pos};
    return hit;
}

static BtHit pick(BtEditor *editor, BtVec pos)
{
    BtHit hit = pick_handle(editor, editor->stop_on_stroke, pos);
    if (!hit.kind)
        hit = pick_handle(editor, !editor->stop_on_stroke, pos);
    return hit.kind ? hit : bt_pick_shape(editor, pos);
}

/* Turns and scales about the centre, or with the side's handle stretches. */
static BtAffine pull_rim(BtVec centre, BtVec end, BtVec side, int handle, BtVec to)
{
    BtVec x = bt_vec_sub(end, centre), y = bt_vec_sub(side, centre),
          pulled = bt_vec_sub(to, centre);
    BtAffine from = {x.x, x.y, y.x, y.y, centre.x, centre.y}, frame = from;
    double square = bt_vec_dot(x, x), cosine = bt_vec_dot(x, pulled) / square,
           sine = bt_vec_cross(x, pulled) / square;
    if (handle == END)
        return bt_affine_about((BtAffine){cosine, sine, -sine, cosine, 0, 0}, centre);
    y = bt_vec_scale(y, bt_vec_dot(y, pulled) / bt_vec_dot(y, y));
    frame.c = y.x;
    frame.d = y.y;
    return bt_affine_then(bt_affine_invert(from), frame);
}

static void move_handle(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    bt_document_flush(editor->document);
    const BtGradient *old = bt_editor_gradient(editor);
    BtAffine map = bt_editor_gradient_map(editor);
    int handle = drag->hit.index;
    BtVec start = bt_affine_point(map, along(old, 0)), end = bt_affine_point(map, along(old, 1)),
          to = bt_drag_target(drag, pointer), side;
    if (handle >= 0) {
        bt_editor_move_stop(editor, round(1000 * bt_segment_project(start, end, to)) / 1000);
        return;
    }
    to = bt_snap_or_constrain(editor, to, handle == START && !old->radial ? end : start,
                              pointer->modifiers, BT_SNAP_TO_ALL);
    handle_place(old, SIDE, &side);
    if (handle == AXIS || (old->radial && handle == START)) {
        bt_editor_transform_gradient(editor, bt_affine_translate(bt_vec_sub(to, drag->hit.pos)));
    } else if (old->radial && handle != FOCUS) {
        bt_editor_transform_gradient(editor,
                                     pull_rim(start, end, bt_affine_point(map, side), handle, to));
    } else {
        BtGradient *gradient = bt_gradient_copy(old, old->n_stops);
        if (handle == END)
            gradient->end = bt_affine_point(bt_affine_invert(map), to);
        else
            gradient->start = bt_affine_point(bt_affine_invert(map), to);
        bt_editor_set_gradient(editor, gradient);
    }
}

static void drag_out(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    g_auto(BtIndexSet) ids = bt_selected_painted(editor);
    BtVec from = drag->press.pos,
          to = bt_snap_or_constrain(editor, pointer->pos, from, pointer->modifiers, BT_SNAP_TO_ALL);
    BT_INDEX_SET_FOREACH (id, &ids) {
        const BtNode *node = bt_document_node(editor->document, id);
        const BtStyle *style = &node->props.style;
        if (!bt_editor_can_edit(editor, id))
            continue;
        bool stroke = style->stroke.on &&
                      (!style->fill.on || (editor->stop_on_stroke && style->stroke.gradient));
        BtPaint paint = stroke ? style->stroke : style->fill;
        g_autoptr(BtGradient) gradient =
            bt_gradient_for(paint, paint.gradient && paint.gradient->radial);
        gradient->start = from;
        gradient->end = gradient->radial ? from : to;
        gradient->end_radius = gradient->radial ? bt_vec_distance(from, to) : 0;
        bt_set_node_gradient(editor, id, stroke,
                             bt_gradient_place(gradient, bt_affine_invert(node->props.matrix)));
    }
}

static void select_hit(BtDrag *drag, BtEditor *editor)
{
    if (drag->hit.kind == BT_HIT_SHAPE)
        bt_select_only_node(editor, drag->hit.ref.shape);
    else
        bt_selection_clear(bt_document_edit_selection(editor->document));
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass moving = {
        .label = N_("Edit Gradient"),
        .hint = N_("Shift keeps to an angle · Ctrl stops snapping · Escape cancels"),
        .move = move_handle};
    static const BtDragClass making = {
        .label = N_("Draw Gradient"),
        .hint = N_("Shift keeps to an angle · Ctrl stops snapping · Escape cancels"),
        .move = drag_out,
        .click = select_hit};
    BtHit hit = editor->hover;
    if (hit.kind == BT_HIT_SHAPE && bt_selection_is_empty(bt_editor_selection(editor)))
        bt_select_only_node(editor, hit.ref.shape);
    if (hit.kind != BT_HIT_GRADIENT)
        return bt_drag_new(&making, sizeof(BtDrag), editor);
    editor->stop_on_stroke = hit.detail;
    if (hit.index != AXIS)
        editor->stop = hit.index >= 0 ? hit.index
                       : hit.index == END || hit.index == SIDE
                           ? bt_editor_gradient(editor)->n_stops - 1
                           : 0;
    if (hit.index != AXIS || pointer->clicks != 2)
        return bt_drag_new(&moving, sizeof(BtDrag), editor);
    bt_document_begin(editor->document, _("Add Gradient Stop"));
    bt_editor_add_stop(editor, round(100 * hit.t) / 100);
    bt_document_commit(editor->document);
    return NULL;
}

static void draw_line(BtOverlay *overlay, BtVec a, BtVec b)
{
    bt_overlay_line(overlay, a, b, 3, BT_INK_PAPER);
    bt_overlay_line(overlay, a, b, 1, BT_INK_ACCENT);
}

static void draw_gradient(const BtEditor *editor, BtOverlay *overlay, bool stroke)
{
    BtAffine map;
    const BtGradient *gradient = gradient_on(editor, stroke, &map);
    BtVec place;
    if (!gradient)
        return;
    int current = stroke == bt_editor_gradient_is_stroke(editor) ? bt_editor_stop(editor) : -1;
    draw_line(overlay, bt_affine_point(map, along(gradient, 0)),
              bt_affine_point(map, along(gradient, 1)));
    if (handle_place(gradient, SIDE, &place))
        draw_line(overlay, bt_affine_point(map, along(gradient, 0)), bt_affine_point(map, place));
    for (int handle = FOCUS; handle < AXIS; handle++)
        if (handle_place(gradient, handle, &place))
            bt_overlay_marker(overlay, handle == FOCUS ? BT_MARK_DIAMOND : BT_MARK_SQUARE,
                              bt_affine_point(map, place), 4, BT_INK_ACCENT, BT_INK_PAPER);
    for (int i = 0; i < gradient->n_stops; i++) {
        BtColour colour = gradient->stops[i].colour;
        place = bt_affine_point(map, along(gradient, gradient->stops[i].offset));
        bt_overlay_marker(overlay, BT_MARK_DISC, place, i == current ? 9 : 7, BT_INK_ACCENT,
                          i == current ? BT_INK_ACCENT : BT_INK_PAPER);
        bt_overlay_marker(overlay, BT_MARK_DISC, place, 5, BT_INK_PAPER,
                          (BtInk)colour.r << 24 | colour.g << 16 | colour.b << 8 | 0xff);
    }
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    if (!editor->drag && !bt_box_is_empty(bt_editor_bounds(editor)))
        bt_overlay_box(overlay, bt_editor_bounds(editor), BT_INK_FAINT, 0);
    draw_gradient(editor, overlay, true);
    draw_gradient(editor, overlay, false);
}

static const char *hint(BtEditor *editor)
{
    if (editor->hover.kind != BT_HIT_GRADIENT)
        return _("Click a shape to select it · Drag to lay a gradient across the selection");
    return editor->hover.index == AXIS ? _("Drag to move the gradient · Double-click to add a stop")
                                       : _("Drag to move · Its colour is in the inspector, under "
                                           "Style · Delete removes the stop");
}

static const char *cursor(const BtEditor *editor)
{
    return editor->hover.kind == BT_HIT_GRADIENT ? "pointer" : "crosshair";
}

const BtTool bt_tool_gradient = {.name = "gradient",
                                 .title = N_("Gradient"),
                                 .shortcut = "g",
                                 .whole_shapes = true,
                                 .pick = pick,
                                 .press = press,
                                 .draw = draw,
                                 .hint = hint,
                                 .cursor = cursor};
