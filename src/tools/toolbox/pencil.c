/* The pencil: a freehand stroke becomes a few points. */
#include "ops/fit/simplify.h"
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

/* Pixels. */
#define MIN_STEP 1.5
#define CLOSING_GAP 10
/* The preview is fitted again whenever the stroke has grown by this share. */
#define REFIT_GROWTH 0.08
#define MAX_PREVIEW_INTERVALS 4000

typedef struct {
    BtDrag drag;
    BtCurve *stroke; /* the pointer's own path */
    BtCurve *fitted;
    int fitted_count; /* how much of the path that stands for */
} Sketch;

/* The preview is a quicker fit to the same tolerance. */
static BtCurve *fit(const Sketch *self, const BtEditor *editor, bool preview)
{
    BtSimplifyOptions options = {.tolerance = bt_editor_pixels(editor, editor->options.smoothing),
                                 .half_width = 4 * editor->style.pen.width,
                                 .shun_handles = true,
                                 .fewest_points = preview,
                                 .scheme = preview ? NULL : bt_scheme_for_drawing()};
    bt_curve_solve(self->stroke);
    return bt_curve_simplify(self->stroke, NULL, &options);
}

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    Sketch *self = (Sketch *)drag;
    int count = self->stroke->n_points;
    BtPoint point = bt_point(pointer->pos);
    /* Half pressure is the style's own width. */
    point.width = pointer->pressure > 0 ? 2 * pointer->pressure
                  : count               ? self->stroke->points[count - 1].width
                                        : 1;
    if (count == 0 || bt_vec_distance(point.pos, self->stroke->points[count - 1].pos) >=
                          bt_editor_pixels(editor, MIN_STEP))
        bt_curve_append(self->stroke, point);
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    const Sketch *self = (Sketch *)drag;
    BtCurve *stroke = self->stroke;
    if (stroke->n_points < 2)
        return;
    bt_curve_solve(stroke);
    double gap = bt_editor_pixels(editor, CLOSING_GAP);
    bool closes = bt_vec_length(bt_curve_chord(stroke, stroke->n_points - 1)) < gap &&
                  bt_vec_magnitude(bt_box_size(bt_box_tree_bounds(&stroke->tree))) > 3 * gap;
    /* A hand seldom stops just on the start, and running past it would leave a hook. */
    while (closes && stroke->n_points > 3 &&
           bt_vec_length(bt_curve_chord(stroke, stroke->n_points - 1)) < gap)
        bt_curve_splice(stroke, stroke->n_points - 1, 1, NULL, 0);
    bt_curve_set_closed(stroke, closes);
    bt_add_curve(editor, fit(self, editor, false));
}

static void draw_sketch(BtDrag *drag, BtEditor *editor, BtOverlay *overlay)
{
    Sketch *self = (Sketch *)drag;
    int count = self->stroke->n_points;
    if (count > 2 + self->fitted_count * (1 + REFIT_GROWTH) && count < MAX_PREVIEW_INTERVALS) {
        g_clear_pointer(&self->fitted, bt_curve_unref);
        self->fitted = fit(self, editor, true);
        self->fitted_count = count;
    }
    for (int i = 1; i < count; i++)
        bt_overlay_line(overlay, self->stroke->points[i - 1].pos, self->stroke->points[i].pos, 1,
                        BT_INK_POLYGON);
    if (self->fitted)
        bt_overlay_intervals(overlay, self->fitted, (BtSpan){0, bt_curve_n_intervals(self->fitted)},
                             2, BT_INK_ACCENT);
}

static void clear(BtDrag *drag)
{
    g_clear_pointer(&((Sketch *)drag)->stroke, bt_curve_unref);
    g_clear_pointer(&((Sketch *)drag)->fitted, bt_curve_unref);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass klass = {
        .label = N_("Draw Freehand"),
        .hint = N_("End where you began to close the curve · Escape cancels"),
        .immediate = true,
        .move = move,
        .finish = finish,
        .draw = draw_sketch,
        .clear = clear};
    Sketch *self = bt_drag_new(&klass, sizeof *self, editor);
    self->stroke = bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_find("linear")});
    bt_selection_clear(bt_document_edit_selection(editor->document));
    return &self->drag;
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    bt_controls_draw(editor, overlay, false);
}

static const char *hint(BtEditor *editor)
{
    return _("Drag to draw freehand · A stylus’s pressure sets the width");
}

const BtTool bt_tool_pencil = {.name = "pencil",
                               .title = N_("Pencil"),
                               .shortcut = "n",
                               .pick = bt_pick_nothing,
                               .press = press,
                               .draw = draw,
                               .hint = hint,
                               .cursor = bt_cursor_crosshair};
