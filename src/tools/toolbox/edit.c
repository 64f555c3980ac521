/* The edit tool: points, handles, grips and the curve itself. */
#include "curve/measure/straightness.h"
#include "ops/edit/splice.h"
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/snap.h"
#include "tools/toolbox/toolbox.h"

/* A point any nearer to its neighbour could not be told from it. */
#define LEAST_SHARE 1e-4

static void insert_point(BtEditor *editor, const BtHit *hit)
{
    g_autoptr(BtCurve) curve = bt_curve_copy(bt_editor_curve(editor, hit->ref));
    double t = bt_snap_along(editor, hit, editor->pointer.modifiers);
    int index = bt_curve_insert(curve, hit->index, CLAMP(t, LEAST_SHARE, 1 - LEAST_SHARE));
    bt_document_begin(editor->document, _("Insert Point"));
    bt_document_set_curve(editor->document, hit->ref, curve);
    bt_select_only_point(editor, hit->ref, index);
    bt_document_commit(editor->document);
}

static void reset_control(BtEditor *editor, const BtHit *hit)
{
    const BtCurve *curve = bt_editor_curve(editor, hit->ref);
    BtPoint point = curve->points[hit->index];
    g_autoptr(BtHigher) higher =
        hit->kind == BT_HIT_HIGHER ? bt_higher_with(point.higher, hit->detail, NULL) : NULL;
    bt_document_begin(editor->document,
                      hit->kind == BT_HIT_POINT ? _("Change Point Type") : _("Reset Handle"));
    if (hit->kind == BT_HIT_POINT)
        bt_set_point_type(&point, curve, hit->index,
                          &(BtPointType){point.corner ? BT_POINT_SMOOTH : BT_POINT_CORNER});
    else if (hit->kind == BT_HIT_WIDTH)
        point.width = 1;
    else if (hit->kind == BT_HIT_RADIUS)
        point.radius = 0;
    else if (hit->kind == BT_HIT_HIGHER)
        point.higher = higher;
    for (int side = 0; hit->kind == BT_HIT_HANDLE && side < 2; side++)
        if (side == hit->detail || !point.corner)
            bt_point_unpin(&point, side);
    bt_document_set_point(editor->document, hit->ref, hit->index, &point);
    bt_document_commit(editor->document);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static BtDrag *(*const drags[])(BtEditor *) = {
        [BT_HIT_POINT] = bt_drag_points,  [BT_HIT_HANDLE] = bt_drag_handle,
        [BT_HIT_HIGHER] = bt_drag_higher, [BT_HIT_WIDTH] = bt_drag_width,
        [BT_HIT_RADIUS] = bt_drag_radius, [BT_HIT_OFFSET] = bt_drag_offset,
        [BT_HIT_GRIP] = bt_drag_grip,     [BT_HIT_CURVE] = bt_drag_curve,
        [BT_HIT_GUIDE] = bt_drag_line,    [BT_HIT_AXIS] = bt_drag_line};
    BtHit hit = editor->hover;
    if (hit.kind == BT_HIT_NOTHING || hit.kind == BT_HIT_SHAPE)
        return bt_drag_band(editor, false);
    if (pointer->clicks != 2 || hit.kind > BT_HIT_CURVE || hit.kind == BT_HIT_OFFSET)
        return drags[hit.kind](editor);
    /* The first click may have brought out a handle over the place that was meant. */
    if (hit.kind == BT_HIT_GRIP ||
        (hit.kind == BT_HIT_HANDLE &&
         !bt_point_has_handle(&bt_editor_curve(editor, hit.ref)->points[hit.index])))
        hit = bt_pick_curve(editor, hit.ref, pointer->pos);
    if (hit.kind == BT_HIT_CURVE)
        insert_point(editor, &hit);
    else if (hit.kind)
        reset_control(editor, &hit);
    return NULL;
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    bt_controls_draw(editor, overlay, true);
}

static const char *higher_hint(int order)
{
    g_autofree char *text = g_strdup_printf(
        _("Drag to set the derivative of order %d · Double-click for automatic"), order);
    return order == 2 ? _("Drag to set the curvature · Double-click for automatic")
                      : g_intern_string(text);
}

/* It says why an interval lacks the grip that its neighbours have. */
static const char *curve_hint(const BtEditor *editor)
{
    const BtCurve *curve = bt_editor_curve(editor, editor->hover.ref);
    if (bt_curve_has(curve, BT_SCHEME_TENSION) &&
        bt_curve_has_interval(curve, editor->hover.index) &&
        !bt_curve_feels_tension(curve, editor->hover.index))
        return _(
            "This side has no bulge to tighten · Drag to bend it · Double-click to insert a point");
    return _("Click to select · Drag to reshape · Double-click to insert a point");
}

static const char *hint(BtEditor *editor)
{
    if (editor->hover.kind == BT_HIT_SHAPE &&
        bt_document_node(editor->document, editor->hover.ref.shape)->props.mirror.axis)
        return _("Click to select · Edit the half that has points, and the mirrored half follows");
    switch (editor->hover.kind) {
    case BT_HIT_POINT:
        return _("Drag to move · Double-click for corner or smooth · Shift+click to select more");
    case BT_HIT_HANDLE:
        return _("Drag to pin the tangent · Alt breaks the pair · Double-click for automatic");
    case BT_HIT_HIGHER:
        return higher_hint(editor->hover.detail);
    case BT_HIT_WIDTH:
        return _("Drag to set the stroke’s width here · Double-click to reset");
    case BT_HIT_RADIUS:
        return _("Drag inward to round the selected corners · Double-click to reset");
    case BT_HIT_OFFSET:
        return _("Drag to change the offset");
    case BT_HIT_GRIP:
        return _("Drag toward the chord to tighten, away from it to round");
    case BT_HIT_CURVE:
        return curve_hint(editor);
    case BT_HIT_GUIDE:
    case BT_HIT_AXIS:
        return _("Drag to move this line");
    default:
        return bt_selection_count_points(bt_editor_selection(editor))
                   ? _("Arrows nudge · Tab selects the next point · Delete removes")
                   : _("Click a curve to select it · Drag to select points");
    }
}

static const char *cursor(const BtEditor *editor)
{
    return editor->hover.kind >= BT_HIT_POINT && editor->hover.kind <= BT_HIT_GRIP ? "pointer"
                                                                                   : "default";
}

const BtTool bt_tool_edit = {.name = "edit",
                             .title = N_("Edit Points"),
                             .shortcut = "a",
                             .pick = bt_pick_part,
                             .press = press,
                             .draw = draw,
                             .hint = hint,
                             .cursor = cursor};
