#include "curve/measure/measure.h"
#include "curve/tension.h"
#include "doc/live.h"
#include "ops/stroke/outline.h"
#include "tools/controls.h"
#include "tools/ink.h"
#include "tools/operate.h"

/* Pixels. A point gets a full marker if a neighbour is this far off and no other marker is near.
 * Where points are closer, one small dot stands for all those in a cell. */
#define MARKER_GAP 9
#define DOT_CELL 27
#define MAX_HALOS 300
#define MAX_NUMBERED 3
#define MAX_POLYGON_EDGES 5000
#define MAX_CIRCLE_PIXELS 1e6

typedef struct {
    BtEditor *editor;
    BtOverlay *overlay;
    BtBox visible;
    const BtCurve *curve;
    const BtIndexSet *selected;
    guint8 *taken; /* for each cell of MARKER_GAP: whether it has a marker, and a dot */
    int columns;
} Markers;

enum {
    HAS_MARKER = 1,
    HAS_DOT = 2
};

static guint8 *cell_at(const Markers *self, BtVec p, int size)
{
    BtVec pixel = bt_view_apply(self->editor->viewport.view, bt_box_clamp(self->visible, p));
    int stride = size / MARKER_GAP, column = (int)(pixel.x / size) * stride,
        row = (int)(pixel.y / size) * stride;
    return &self->taken[row * self->columns + column];
}

static bool claim(guint8 *cell, guint8 flag)
{
    bool free = !(*cell & flag);
    *cell |= flag;
    return free;
}

static void draw_point(BtOverlay *overlay, const BtPoint *point, BtInk fill, double grown)
{
    bt_overlay_marker(overlay, point->corner ? BT_MARK_SQUARE : BT_MARK_DISC, point->pos,
                      (point->corner ? 4 : 4.2) + grown,
                      fill == BT_INK_ACCENT ? BT_INK_PAPER : BT_INK_ACCENT, fill);
}

static bool has_room(const Markers *self, int index)
{
    double gap = bt_editor_pixels(self->editor, MARKER_GAP);
    for (int i = index - 1; i <= index; i++)
        if (bt_curve_has_interval(self->curve, i) &&
            bt_vec_magnitude(bt_curve_chord(self->curve, i)) >= gap)
            return true;
    return self->curve->n_points < 8;
}

static bool visit_points(BtBox box, int first, int end, bool leaf, void *data)
{
    const Markers *self = data;
    if (!bt_box_touches(box, self->visible))
        return false;
    bool small = bt_vec_magnitude(bt_box_size(box)) < bt_editor_pixels(self->editor, DOT_CELL) &&
                 self->curve->n_points >= 8;
    if (!leaf && !(small && end - first > 4))
        return true;
    const BtPoint *point = &self->curve->points[first];
    if (!bt_box_contains(self->visible, point->pos))
        return false;
    if (leaf && has_room(self, first) && claim(cell_at(self, point->pos, MARKER_GAP), HAS_MARKER))
        draw_point(self->overlay, point,
                   bt_index_set_contains(self->selected, first) ? BT_INK_ACCENT : BT_INK_PAPER,
                   bt_index_set_contains(self->selected, first) ? 0.8 : 0);
    else if (claim(cell_at(self, point->pos, DOT_CELL), HAS_DOT))
        bt_overlay_marker(self->overlay, BT_MARK_SQUARE, point->pos, 1.5, 0,
                          bt_index_set_contains(self->selected, first) ? BT_INK_ACCENT
                                                                       : BT_INK_HOVER);
    return false;
}

static void draw_points(Markers *self, BtCurveRef ref, const BtIndexSet *selected)
{
    self->curve = bt_editor_curve(self->editor, ref);
    self->selected = selected;
    bt_box_tree_visit(&self->curve->tree, visit_points, self);
    if (bt_index_set_count(selected) <= MAX_HALOS)
        BT_INDEX_SET_FOREACH (i, selected)
            draw_point(self->overlay, &self->curve->points[i], BT_INK_ACCENT, 0.8);
}

static void draw_all_points(BtEditor *editor, BtOverlay *overlay)
{
    const BtHit *hover = &editor->hover;
    const BtSelection *selection = bt_editor_selection(editor);
    Markers markers = {.editor = editor,
                       .overlay = overlay,
                       .visible = bt_viewport_visible(&editor->viewport),
                       .columns = editor->viewport.width / MARKER_GAP + 2};
    g_autofree guint8 *taken =
        g_malloc0_n(markers.columns, editor->viewport.height / MARKER_GAP + 2);
    markers.taken = taken;
    BT_SELECTION_FOREACH (item, selection)
        if (bt_editor_can_edit(editor, item->ref.shape))
            draw_points(&markers, item->ref, &item->points);
    if (editor->drag || (hover->kind != BT_HIT_POINT && hover->kind != BT_HIT_CURVE))
        return;
    const BtSelected *item = bt_selection_find(selection, hover->ref);
    if (!item)
        draw_points(&markers, hover->ref, &(BtIndexSet){0});
    if (hover->kind == BT_HIT_POINT)
        draw_point(overlay, &bt_editor_curve(editor, hover->ref)->points[hover->index],
                   item && bt_index_set_contains(&item->points, hover->index) ? BT_INK_ACCENT
                                                                              : BT_INK_HOVER,
                   1.6);
}

static void draw_osculating_circle(BtOverlay *overlay, const BtCurve *curve, int point)
{
    BtSide side = bt_curve_higher_side(curve, point);
    BtJet jet = {curve->points[point].pos, bt_curve_derivative(curve, point, side, 1),
                 bt_curve_derivative(curve, point, side, 2)};
    double radius = 1 / bt_jet_curvature(&jet);
    if (fabs(radius) * overlay->viewport.view.scale > MAX_CIRCLE_PIXELS)
        return;
    BtPiece circle;
    bt_piece_init_arc(&circle, bt_vec_madd(jet.p, radius, bt_vec_perp(bt_vec_unit(jet.d1))),
                      fabs(radius), 0, 2 * G_PI);
    bt_overlay_piece(overlay, &circle, 1, BT_INK_CIRCLE);
}

typedef struct {
    BtOverlay *overlay;
    bool with_grips;
} Drawing;

/* Automatic handles are hollow, and pinned ones solid. A pinned direction has a solid line. */
static void draw_control(BtEditor *editor, const BtHit *control, void *data)
{
    const Drawing *drawing = data;
    BtOverlay *overlay = drawing->overlay;
    const BtHit *hover = &editor->hover;
    double grown = hover->kind == control->kind && bt_curve_ref_equal(hover->ref, control->ref) &&
                           hover->index == control->index && hover->detail == control->detail
                       ? 1.5
                       : 0;
    if (control->kind == BT_HIT_OFFSET) {
        if (drawing->with_grips)
            bt_overlay_marker(overlay, BT_MARK_DIAMOND, control->pos, 5 + grown, BT_INK_PAPER,
                              BT_INK_EFFECT);
        return;
    }
    const BtCurve *curve = bt_editor_curve(editor, control->ref);
    const BtPoint *point = &curve->points[control->index];
    if (control->kind == BT_HIT_HANDLE) {
        bool aimed = point->aimed[control->detail] && bt_curve_has(curve, BT_SCHEME_DIRECTIONS);
        bt_overlay_line(overlay, point->pos, control->pos, aimed ? 1.5 : 1,
                        aimed ? BT_INK_ACCENT : BT_INK_FAINT);
        bt_overlay_marker(overlay, BT_MARK_DISC, control->pos, 3 + grown, BT_INK_ACCENT,
                          point->pinned[control->detail] ? BT_INK_ACCENT : BT_INK_PAPER);
    } else if (!drawing->with_grips) {
        return;
    } else if (control->kind == BT_HIT_GRIP) {
        bt_overlay_marker(overlay, BT_MARK_DIAMOND, control->pos, 4 + grown, BT_INK_GRIP,
                          bt_point_tension_percent(point, curve->settings.scheme) == 0
                              ? BT_INK_PAPER
                              : BT_INK_GRIP);
    } else if (control->kind == BT_HIT_RADIUS) {
        bt_overlay_marker(overlay, BT_MARK_DISC, control->pos, 4 + grown, BT_INK_EFFECT,
                          point->radius > 0 ? BT_INK_EFFECT : BT_INK_PAPER);
    } else if (control->kind == BT_HIT_WIDTH) {
        bt_overlay_line(overlay, bt_curve_knot(curve, control->index), control->pos, 1,
                        BT_INK_POLYGON);
        bt_overlay_marker(overlay, BT_MARK_SQUARE, control->pos, 2 + ceil(grown), BT_INK_WIDTH,
                          point->width == 1 ? BT_INK_PAPER : BT_INK_WIDTH);
    } else {
        if (control->detail == 2)
            draw_osculating_circle(overlay, curve, control->index);
        bt_overlay_line(overlay, point->pos, control->pos, 1, BT_INK_CIRCLE);
        bt_overlay_marker(overlay, control->detail == 2 ? BT_MARK_DISC : BT_MARK_DIAMOND,
                          control->pos, 3.8 + grown, BT_INK_HIGHER,
                          bt_point_has_higher(point, control->detail) ? BT_INK_HIGHER
                                                                      : BT_INK_PAPER);
    }
}

/* The control polygon, and a hairline where no stroke shows the curve. */
static void draw_skeleton(BtEditor *editor, BtOverlay *overlay, const BtSelected *item, bool always,
                          int *room)
{
    const BtCurve *curve = bt_editor_curve(editor, item->ref);
    const BtNode *shape = bt_document_node(editor->document, item->ref.shape);
    bool polygon = !bt_curve_has(curve, BT_SCHEME_INTERPOLATES),
         hairline =
             always || !bt_style_strokes(&shape->props.style) || shape->recipe ||
             bt_drawing_painted_as(bt_editor_drawing(editor), item->ref.shape) != item->ref.shape ||
             bt_drawing_is_in_clip(bt_editor_drawing(editor), item->ref.shape) ||
             shape->props.style.pen.width > bt_editor_pixels(editor, 12);
    g_auto(BtIndexSet) leaves = {0};
    if (!(polygon || hairline) || shape->props.hidden ||
        !bt_curve_visible_leaves(curve, bt_viewport_visible(&editor->viewport), *room, &leaves))
        return;
    *room -= bt_index_set_count(&leaves);
    for (int k = 0; k < leaves.n_spans; k++) {
        if (hairline)
            bt_overlay_intervals(overlay, curve, leaves.spans[k], 1, BT_INK_ACCENT);
        for (int i = leaves.spans[k].first - 1; polygon && i < leaves.spans[k].end; i++)
            if (bt_curve_has_interval(curve, i))
                bt_overlay_line(overlay, bt_curve_pos(curve, i), bt_curve_pos(curve, i + 1), 1,
                                BT_INK_POLYGON);
    }
}

static void draw_number(BtEditor *editor, BtOverlay *overlay, const BtCurve *curve, int index)
{
    char text[16];
    index = bt_curve_wrap(curve, index);
    g_snprintf(text, sizeof text, "%d", index + 1);
    bt_overlay_label(
        overlay, bt_vec_madd(curve->points[index].pos, bt_editor_pixels(editor, 1), bt_vec(8, -24)),
        text, BT_INK_LABEL);
}

/* The numbers that the inspector's tension rows go by, for the rows that are marked. */
static void draw_numbers(BtEditor *editor, BtOverlay *overlay)
{
    const BtSelected *item = bt_primary_item(editor);
    const BtCurve *curve = item ? bt_editor_curve(editor, item->ref) : NULL;
    if (!curve || editor->drag || !bt_curve_has(curve, BT_SCHEME_TENSION) ||
        bt_index_set_count(&item->points) + bt_index_set_count(&item->intervals) > MAX_NUMBERED)
        return;
    g_auto(BtIndexSet) shown = bt_index_set_copy(&item->points);
    g_auto(BtIndexSet) intervals = bt_index_set_copy(&item->intervals);
    if (editor->hover.kind == BT_HIT_CURVE && bt_curve_ref_equal(editor->hover.ref, item->ref))
        bt_index_set_add(&intervals, editor->hover.index, editor->hover.index + 1);
    BT_INDEX_SET_FOREACH (i, &intervals)
        for (int k = i; k <= i + 1; k++)
            bt_index_set_add(&shown, bt_curve_wrap(curve, k), bt_curve_wrap(curve, k) + 1);
    BT_INDEX_SET_FOREACH (i, &shown)
        draw_number(editor, overlay, curve, i);
}

/* Text and images have no points to show that they are selected. */
static void draw_frames(BtEditor *editor, BtOverlay *overlay)
{
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others) {
        BtBox box = bt_node_bounds(bt_document_node(editor->document, id));
        if (!bt_box_is_empty(box))
            bt_overlay_box(overlay, box, BT_INK_FAINT, 0);
    }
}

void bt_controls_draw(BtEditor *editor, BtOverlay *overlay, bool with_grips)
{
    const BtHit *hover = &editor->hover;
    int room = MAX_POLYGON_EDGES;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        draw_skeleton(editor, overlay, item, false, &room);
        for (int k = 0;
             bt_index_set_count(&item->intervals) <= MAX_HALOS && k < item->intervals.n_spans; k++)
            bt_overlay_intervals(overlay, bt_editor_curve(editor, item->ref),
                                 item->intervals.spans[k], 9, BT_INK_HALO);
    }
    draw_frames(editor, overlay);
    if (!editor->drag && (hover->kind == BT_HIT_CURVE || hover->kind == BT_HIT_GRIP))
        bt_overlay_intervals(overlay, bt_editor_curve(editor, hover->ref),
                             (BtSpan){hover->index, hover->index + 1}, 7, BT_INK_HALO);
    bt_controls_foreach(editor, draw_control, &(Drawing){overlay, with_grips});
    draw_all_points(editor, overlay);
    if (with_grips)
        draw_numbers(editor, overlay);
}

void bt_controls_draw_outlines(BtEditor *editor, BtOverlay *overlay)
{
    int room = MAX_POLYGON_EDGES;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        draw_skeleton(editor, overlay, item, true, &room);
}
