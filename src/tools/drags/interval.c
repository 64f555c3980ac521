/* Dragging an interval: by its grip, which sets its tension, or by the curve itself. Both try
 * values on a copy of the curve until the place that is held lies under the pointer. */
#include "curve/tension.h"
#include "tools/drags/drag.h"
#include "tools/operate.h"

/* Pixels. A flatter interval cannot follow the pointer, so this much travel is its whole range. */
#define MIN_BULGE 24
#define FLAT_TRAVEL 60
#define BISECTIONS 16
#define MAX_FOLLOW_STEPS 40
/* Percent. The natural shape has a small detent. */
#define DETENT 1.5

typedef struct {
    BtDrag drag;
    BtCurve *trial;
    BtPoint ends[2]; /* as they were, with the handles pinned that will move */
    BtVec outward;   /* from the chord toward the natural bulge */
    double bulge;
} IntervalDrag;

static void clear(BtDrag *drag)
{
    IntervalDrag *self = (IntervalDrag *)drag;
    if (self->trial)
        bt_points_release(self->ends, 2);
    g_clear_pointer(&self->trial, bt_curve_unref);
}

static void click(BtDrag *self, BtEditor *editor)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    if (!(self->press.modifiers & BT_SHIFT))
        bt_selection_clear(selection);
    bt_index_set_toggle(&bt_selection_add(selection, self->hit.ref)->intervals, self->hit.index);
}

/* Copying waits for the first move, so that a click on a large curve costs nothing. */
static bool start_trial(IntervalDrag *self, BtEditor *editor)
{
    const BtHit *hit = &self->drag.hit;
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bt_selection_clear(selection);
    bt_index_set_add(&bt_selection_add(selection, hit->ref)->intervals, hit->index, hit->index + 1);
    if (self->trial)
        return false;
    self->trial = bt_curve_copy(bt_editor_curve(editor, hit->ref));
    for (int end = 0; end < 2; end++)
        self->ends[end] = *bt_curve_point(self->trial, hit->index + end);
    bt_points_retain(self->ends, 2);
    return true;
}

static BtVec held_place(const IntervalDrag *self)
{
    BtPiece piece;
    bt_curve_solve(self->trial);
    bt_curve_load(self->trial, self->drag.hit.index, &piece);
    return bt_piece_eval(&piece, self->drag.hit.t).p;
}

static BtVec middle_at(const IntervalDrag *self, double percent)
{
    BtPoint point = self->ends[0];
    bt_point_set_tension_percent(&point, self->trial->settings.scheme, percent);
    bt_curve_set_point(self->trial, self->drag.hit.index, &point);
    return held_place(self);
}

static double percent_for(const IntervalDrag *self, BtVec target, double pixel)
{
    const BtScheme *scheme = self->trial->settings.scheme;
    double low = bt_scheme_min_percent(scheme), high = 100;
    if (self->bulge < MIN_BULGE * pixel)
        return bt_point_tension_percent(&self->ends[0], scheme) -
               100 * bt_vec_dot(bt_vec_sub(target, self->drag.hit.pos), self->outward) /
                   (FLAT_TRAVEL * pixel);
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (bt_vec_dot(bt_vec_sub(middle_at(self, middle), target), self->outward) > 0)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void move_grip(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    IntervalDrag *self = (IntervalDrag *)drag;
    if (start_trial(self, editor)) {
        BtVec normal = bt_vec_perp(bt_vec_unit(bt_vec_sub(self->ends[1].pos, self->ends[0].pos))),
              natural = middle_at(self, 0);
        double bulge = bt_vec_dot(bt_vec_sub(natural, middle_at(self, 100)), normal);
        self->outward = bt_vec_scale(normal, bulge < 0 ? -1 : 1);
        self->bulge = fabs(bulge);
    }
    double percent =
        round(10 * percent_for(self, bt_drag_target(drag, pointer), bt_editor_pixels(editor, 1))) /
        10;
    BtPoint point = self->ends[0];
    bt_point_set_tension_percent(
        &point, self->trial->settings.scheme,
        fabs(percent) < DETENT && !(pointer->modifiers & BT_CONTROL) ? 0 : percent);
    bt_document_set_point(editor->document, drag->hit.ref, drag->hit.index, &point);
}

BtDrag *bt_drag_grip(BtEditor *editor)
{
    static const BtDragClass klass = {
        .label = N_("Change Tension"),
        .hint = N_("Toward the chord tightens, away from it rounds · Escape cancels"),
        .move = move_grip,
        .click = click,
        .clear = clear};
    return bt_drag_new(&klass, sizeof(IntervalDrag), editor);
}

/* Pins both sides of each end where they are, so that only this interval's handles will move. */
static void pin_ends(IntervalDrag *self)
{
    int interval = self->drag.hit.index;
    bool straight = self->ends[0].tension == BT_STRAIGHT;
    bt_curve_solve(self->trial);
    for (int end = 0; end < 2; end++) {
        BtSide inner = end ? BT_SIDE_IN : BT_SIDE_OUT, outer = bt_side_other(inner);
        BtVec offset =
            bt_vec_scale(bt_curve_chord(self->trial, interval), end ? -1.0 / 3 : 1.0 / 3);
        if (!straight)
            bt_curve_get_handle(self->trial, interval + end, inner, &offset);
        bt_point_pin(&self->ends[end], inner, offset);
        if (!self->ends[end].corner &&
            bt_curve_get_handle(self->trial, interval + end, outer, &offset))
            bt_point_pin(&self->ends[end], outer, offset);
    }
    self->ends[0].tension = straight ? 0 : self->ends[0].tension;
}

/* Shares `push` between the two handles, or failing those the two points, by nearness. */
static BtVec push_ends(const IntervalDrag *self, BtVec push)
{
    double t = self->drag.hit.t, far = t * t * (3 - 2 * t);
    for (int end = 0; end < 2; end++) {
        BtPoint point = self->ends[end];
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        if (bt_curve_has(self->trial, BT_SCHEME_HANDLES))
            bt_point_set_handle(&point, side,
                                bt_vec_madd(point.handle[side], end ? far : 1 - far, push));
        else
            point.pos = bt_vec_madd(point.pos, end ? far : 1 - far, push);
        bt_curve_set_point(self->trial, self->drag.hit.index + end, &point);
    }
    return held_place(self);
}

static void move_curve(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    IntervalDrag *self = (IntervalDrag *)drag;
    if (start_trial(self, editor) && bt_curve_has(self->trial, BT_SCHEME_HANDLES))
        pin_ends(self);
    double pixel = bt_editor_pixels(editor, 1);
    BtVec target = bt_drag_target(drag, pointer), push = {0, 0},
          across = push_ends(self, bt_vec(pixel, 0)), down = push_ends(self, bt_vec(0, pixel)),
          place = push_ends(self, push);
    double gain = (across.x - place.x + down.y - place.y) / (2 * pixel);
    for (int step = 0;
         step < MAX_FOLLOW_STEPS && gain > 1e-4 && bt_vec_distance(place, target) > 1e-7 * pixel;
         step++) {
        BtVec next = bt_vec_madd(push, 1 / gain, bt_vec_sub(target, place)),
              reached = push_ends(self, next);
        if (bt_vec_distance(reached, target) < bt_vec_distance(place, target)) {
            push = next;
            place = reached;
        } else {
            gain *= 2;
        }
    }
    push_ends(self, push);
    for (int end = 0; end < 2; end++)
        bt_document_set_point(editor->document, drag->hit.ref, drag->hit.index + end,
                              bt_curve_point(self->trial, drag->hit.index + end));
}

BtDrag *bt_drag_curve(BtEditor *editor)
{
    static const BtDragClass klass = {.label = N_("Reshape Curve"),
                                      .hint = N_("The curve follows the pointer · Escape cancels"),
                                      .move = move_curve,
                                      .click = click,
                                      .clear = clear};
    return bt_drag_new(&klass, sizeof(IntervalDrag), editor);
}
