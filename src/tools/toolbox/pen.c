#include "tools/toolbox/pen.h"

#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/navigate.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/snap.h"
#include "tools/toolbox/toolbox.h"

/* Intervals of the preview that are drawn: further back nothing moves enough to see. */
#define PREVIEW_INTERVALS 10
#define KEYBOARD_STEP 60

typedef struct {
    BtCurveRef ref;
    const BtCurve *curve; /* NULL if the pen is not drawing */
    int index;
    bool at_start;
} Tip;

static Tip find_tip(const BtEditor *editor)
{
    Tip tip = {0};
    if (!bt_editor_single_point(editor, &tip.ref, &tip.index) ||
        !bt_editor_can_edit(editor, tip.ref.shape))
        return tip;
    const BtCurve *curve = bt_editor_curve(editor, tip.ref);
    tip.at_start = tip.index == 0 && curve->n_points > 1;
    if (!curve->settings.closed && (tip.at_start || tip.index == curve->n_points - 1))
        tip.curve = curve;
    return tip;
}

typedef enum {
    ADD,
    CLOSE,
    PICK_UP,
    STAY
} Action;

static Action action_for(const BtEditor *editor, const Tip *tip)
{
    const BtHit *hover = &editor->hover;
    if (hover->kind != BT_HIT_POINT)
        return ADD;
    return !tip->curve                                 ? PICK_UP
           : !bt_curve_ref_equal(hover->ref, tip->ref) ? ADD
           : hover->index == tip->index                ? STAY
                                                       : CLOSE;
}

static BtPoint point_for(BtEditor *editor, const Tip *tip, const BtPointer *pointer)
{
    BtModifiers modifiers = tip->curve ? pointer->modifiers : pointer->modifiers & ~BT_SHIFT;
    BtPoint point = bt_point(bt_snap_or_constrain(
        editor, pointer->pos, tip->curve ? tip->curve->points[tip->index].pos : pointer->pos,
        modifiers, BT_SNAP_TO_ALL));
    point.corner = pointer->modifiers & BT_ALT;
    point.width = tip->curve ? tip->curve->points[tip->index].width : 1;
    return point;
}

static void add_point(BtEditor *editor, const BtPoint *point)
{
    Tip tip = find_tip(editor);
    if (!tip.curve) {
        BtCurve *curve = bt_curve_new(&editor->settings);
        bt_curve_append(curve, *point);
        bt_select_only_point(editor, (BtCurveRef){bt_add_curve(editor, curve), 0}, 0);
        return;
    }
    int at = tip.at_start ? 0 : tip.index + 1;
    bt_document_splice_points(editor->document, tip.ref, at, 0, point, 1);
    bt_select_only_point(editor, tip.ref, at);
}

void bt_pen_add_point(BtEditor *editor)
{
    Tip tip = find_tip(editor);
    BtVec place = bt_box_centre(bt_viewport_visible(&editor->viewport));
    if (tip.curve) {
        BtVec heading =
            bt_vec_scale(bt_vec_perp(bt_point_normal(tip.curve, tip.index)), tip.at_start ? 1 : -1);
        place = bt_vec_madd(tip.curve->points[tip.index].pos,
                            bt_editor_pixels(editor, KEYBOARD_STEP), heading);
    }
    BtPoint point = bt_point(place);
    add_point(editor, &point);
    bt_editor_reveal(editor, place);
}

typedef struct {
    BtDrag drag;
    BtPoint point;
    bool backward;
} PenDrag;

/* The handle that is pulled out points the way that the pen is going. */
static void pull_handle(const PenDrag *self, const BtPointer *pointer, BtPoint *point)
{
    BtVec offset = bt_vec_sub(pointer->pos, self->drag.press.pos);
    offset = pointer->modifiers & BT_SHIFT ? bt_constrain(offset) : offset;
    if (!self->drag.moved)
        return;
    bt_point_pin(point, self->backward ? BT_SIDE_IN : BT_SIDE_OUT, offset);
    if (!point->corner)
        bt_point_pin(point, self->backward ? BT_SIDE_OUT : BT_SIDE_IN, bt_vec_scale(offset, -1));
}

static void move_new(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtPoint point = ((PenDrag *)drag)->point;
    pull_handle((PenDrag *)drag, pointer, &point);
    add_point(editor, &point);
}

static void move_old(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtPoint point = bt_editor_curve(editor, drag->hit.ref)->points[drag->hit.index];
    point.corner |= (drag->press.modifiers & BT_ALT) || (drag->press.clicks == 2 && !drag->moved);
    pull_handle((PenDrag *)drag, pointer, &point);
    bt_document_set_point(editor->document, drag->hit.ref, drag->hit.index, &point);
}

static void move_closing(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtCurveSettings settings = bt_editor_curve(editor, drag->hit.ref)->settings;
    settings.closed = true;
    move_old(drag, editor, pointer);
    bt_document_set_settings(editor->document, drag->hit.ref, &settings);
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const char drag_hint[] =
        N_("Drag to pin the handle · Shift keeps to an angle · Escape cancels");
    static const BtDragClass adding = {
        .label = N_("Add Point"), .hint = drag_hint, .immediate = true, .move = move_new};
    static const BtDragClass closing = {
        .label = N_("Close Curve"), .hint = drag_hint, .immediate = true, .move = move_closing};
    static const BtDragClass adjusting = {
        .label = N_("Change Point Type"), .hint = drag_hint, .immediate = true, .move = move_old};
    Tip tip = find_tip(editor);
    Action action = action_for(editor, &tip);
    PenDrag *self = bt_drag_new(action == ADD     ? &adding
                                : action == CLOSE ? &closing
                                                  : &adjusting,
                                sizeof *self, editor);
    if (action == PICK_UP) {
        bt_select_only_point(editor, editor->hover.ref, editor->hover.index);
        tip = find_tip(editor);
    }
    self->point = point_for(editor, &tip, pointer);
    self->backward = tip.curve && tip.at_start;
    editor->hover = (BtHit){0};
    return &self->drag;
}

/* The same edit that a click would make, on a copy that is kept from one motion to the next. */
static const BtCurve *preview_of(BtEditor *editor, const Tip *tip, const BtPoint *added)
{
    int n = tip->curve->n_points;
    if (editor->preview && editor->preview->n_points != n + !!added)
        g_clear_pointer(&editor->preview, bt_curve_unref);
    if (!editor->preview) {
        editor->preview = bt_curve_copy(tip->curve);
        if (added)
            bt_curve_splice(editor->preview, tip->at_start ? 0 : n, 0, added, 1);
        bt_curve_set_closed(editor->preview, !added);
    }
    if (added)
        bt_curve_set_point(editor->preview, tip->at_start ? 0 : n, added);
    bt_curve_solve(editor->preview);
    return editor->preview;
}

static void draw_preview(BtEditor *editor, BtOverlay *overlay)
{
    Tip tip = find_tip(editor);
    Action action = action_for(editor, &tip);
    BtPoint point =
        action == ADD ? point_for(editor, &tip, &editor->pointer) : bt_point(editor->hover.pos);
    if (tip.curve && (action == ADD || action == CLOSE)) {
        const BtCurve *curve = preview_of(editor, &tip, action == ADD ? &point : NULL);
        int n = bt_curve_n_intervals(curve),
            shown = MIN(n, (1 + curve->settings.closed) * PREVIEW_INTERVALS),
            first = curve->settings.closed ? -shown / 2
                    : tip.at_start         ? 0
                                           : n - shown;
        bt_overlay_intervals(overlay, curve, (BtSpan){first, first + shown}, 1.5, BT_INK_ACCENT);
        if (curve->reflection)
            bt_overlay_intervals(
                overlay, curve->reflection,
                (BtSpan){0, MIN(curve->reflection->n_points, 20 * PREVIEW_INTERVALS)}, 1,
                BT_INK_FAINT);
    }
    if (action == ADD)
        bt_overlay_marker(overlay, point.corner ? BT_MARK_SQUARE : BT_MARK_DISC, point.pos, 3,
                          BT_INK_ACCENT, BT_INK_PAPER);
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    if (editor->pointer_inside && !bt_editor_is_busy(editor))
        draw_preview(editor, overlay);
    bt_controls_draw(editor, overlay, false);
}

/* An end that happens to be selected is not continued until it is clicked, or reached by Tab. */
static void enter(BtEditor *editor)
{
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
}

/* A shape of one point shows nothing and could never be clicked again. */
static void leave(BtEditor *editor)
{
    Tip tip = find_tip(editor);
    if (!tip.curve || tip.curve->n_points > 1)
        return;
    bt_document_begin(editor->document, _("Delete"));
    bt_document_remove_curve(editor->document, tip.ref);
    bt_document_commit(editor->document);
}

static bool key(BtEditor *editor, BtKey pressed, BtModifiers modifiers)
{
    if ((pressed != BT_KEY_ENTER && pressed != BT_KEY_ESCAPE) || !find_tip(editor).curve)
        return false;
    leave(editor);
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    return true;
}

static const char *hint(BtEditor *editor)
{
    Tip tip = find_tip(editor);
    switch (action_for(editor, &tip)) {
    case CLOSE:
        return _("Click to close the curve · Alt+click closes it with a corner");
    case PICK_UP:
        return _("Click to continue this curve");
    case STAY:
        return _("Double-click for a corner · Drag to pin the handle · Enter finishes");
    default:
        return tip.curve ? _("Click to add a point · Drag to pin its handle · Alt+click for a "
                             "corner · Enter finishes")
                         : _("Click to start a curve");
    }
}

static const char *cursor(const BtEditor *editor)
{
    return editor->hover.kind ? "pointer" : "crosshair";
}

const BtTool bt_tool_pen = {.name = "pen",
                            .title = N_("Pen"),
                            .shortcut = "p",
                            .pick = bt_pick_end,
                            .press = press,
                            .draw = draw,
                            .hint = hint,
                            .cursor = cursor,
                            .key = key,
                            .enter = enter,
                            .leave = leave};
