#include "tools/snap.h"

#include "curve/measure/measure.h"
#include "doc/number.h"
#include "render/stage.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/landmarks.h"
#include "tools/pictures.h"

#define ANGLE_STEP (G_PI / 12)
/* Pixels. Lining up is weaker than the rest, since there is so much to line up with. */
#define RADIUS 6
#define ALIGN_RADIUS 3
#define FINEST_STEP 0.05
#define MIN_GRID_STEP 8
/* With more points than this in sight every place lines up with one, so none is used. */
#define MAX_ALIGNED 150
#define MAX_NEAR 4
#define NEWTON_STEPS 6
/* Pixels from the pointer. */
#define READOUT_OFFSET 22

typedef struct {
    BtEditor *editor;
    BtSnapMode mode;
    BtVec pos;
    BtSnapCue cue;
    double distance[2];
} Snapper;

static double *part(BtVec *v, int axis)
{
    return axis ? &v->y : &v->x;
}

static void offer(Snapper *self, int axis, BtVec source, double pixels)
{
    double distance = fabs(*part(&source, axis) - *part(&self->pos, axis));
    if (distance < MIN(self->distance[axis], bt_editor_pixels(self->editor, pixels))) {
        self->distance[axis] = distance;
        self->cue.snapped[axis] = true;
        self->cue.source[axis] = source;
        *part(&self->cue.pos, axis) = *part(&source, axis);
    }
}

static void offer_line(Snapper *self, BtAxisLine line)
{
    BtVec source = self->pos;
    *bt_axis_coordinate(line.axis, &source) = line.at;
    if (line.axis)
        offer(self, line.axis == BT_AXIS_HORIZONTAL, source, RADIUS);
}

/* Whatever has snapped so far outranks what is offered later. */
static void settle(Snapper *self)
{
    for (int axis = 0; axis < 2; axis++)
        self->distance[axis] = self->cue.snapped[axis] ? 0 : self->distance[axis];
}

/* The points in a box that are not being moved. False if there are over `most`. */
static bool gather(const Snapper *self, BtBox box, int most, GArray *points)
{
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    const BtSelection *selection = bt_editor_selection(self->editor);
    g_autoptr(GArray) ids = bt_drawing_list_in(drawing, box, BT_LIST_LOCKED);
    BT_IDS_FOREACH (id, ids) {
        int s = *id;
        const BtNode *shape = bt_drawing_node(drawing, s);
        if (self->mode == BT_SNAP_MOVING_SHAPES && bt_selection_has_node(selection, s))
            continue;
        for (int c = 0; c < bt_shape_n_curves(shape); c++) {
            const BtCurve *curve = bt_shape_curve(shape, c);
            const BtSelected *item = self->mode == BT_SNAP_MOVING_POINTS
                                         ? bt_selection_find(selection, (BtCurveRef){s, c})
                                         : NULL;
            g_auto(BtIndexSet) leaves = {0};
            if (!bt_curve_visible_leaves(curve, box, 4 * most + 8, &leaves))
                return false;
            BT_INDEX_SET_FOREACH (i, &leaves)
                if (bt_box_contains(box, curve->points[i].pos) &&
                    !(item && bt_index_set_contains(&item->points, i)))
                    g_array_append_val(points, curve->points[i].pos);
            if ((int)points->len > most)
                return false;
        }
    }
    return true;
}

/* A place to snap to in both axes. *least is the distance to beat. */
static void offer_place(Snapper *self, BtVec p, double *least)
{
    if (bt_vec_distance(p, self->pos) < *least) {
        *least = bt_vec_distance(p, self->pos);
        self->cue = (BtSnapCue){.snapped = {true, true}, .pos = p, .source = {p, p}};
    }
}

static bool is_fixed(const Snapper *self)
{
    return self->cue.snapped[0] && self->cue.snapped[1];
}

static void offer_points(Snapper *self)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(BtVec));
    double least = bt_editor_pixels(self->editor, RADIUS);
    if (!gather(self, bt_box_grow(bt_box_of(self->pos, self->pos), least), MAX_NEAR, points))
        return;
    for (guint i = 0; i < points->len; i++)
        offer_place(self, g_array_index(points, BtVec, i), &least);
    g_autoptr(GArray) landmarks =
        is_fixed(self) ? NULL : bt_list_landmarks(self->editor, self->pos, least, self->mode);
    for (guint i = 0; landmarks && i < landmarks->len; i++)
        offer_place(self, g_array_index(landmarks, BtVec, i), &least);
}

/* Snaps one axis to a place on a picture's edge. */
static void take_axis(Snapper *self, int axis, BtVec place)
{
    *part(&self->cue.pos, axis) = *part(&place, axis);
    self->cue.snapped[axis] = true;
    self->cue.source[axis] = self->cue.pos;
}

/* A corner of a picture gives the coordinates that are not held. False if none is near. */
static bool offer_corner(Snapper *self, const GPtrArray *edges, double radius, const bool held[2])
{
    const BtVec *nearest = NULL;
    for (guint i = 0; i < edges->len; i++) {
        const BtCurve *curve = edges->pdata[i];
        for (const BtPoint *p = curve->points; p < curve->points + curve->n_points; p++)
            if (p->corner && bt_vec_distance(p->pos, self->pos) < radius) {
                radius = bt_vec_distance(p->pos, self->pos);
                nearest = &p->pos;
            }
    }
    for (int axis = 0; nearest && axis < 2; axis++)
        if (!held[axis])
            take_axis(self, axis, *nearest);
    return nearest != NULL;
}

/* What has snapped in one axis slides along the other to the edge, if that is near too. Where the
 * two run side by side, a line that is held wins, and a mere alignment wins if it is the nearer. */
static void offer_edge(Snapper *self, const GPtrArray *edges, double radius, const bool held[2])
{
    BtNearest nearest = {.distance = radius};
    const BtCurve *edge = NULL;
    for (guint i = 0; i < edges->len; i++)
        if (bt_curve_nearest(edges->pdata[i], self->pos, 1e-3 * radius, &nearest))
            edge = edges->pdata[i];
    if (!edge || (held[0] && held[1]))
        return;
    int axis = held[0] ? 0 : self->cue.snapped[1];
    BtJet jet = bt_curve_eval_in(edge, nearest.interval, nearest.t);
    BtVec p = bt_vec_madd(
        jet.p, (*part(&self->cue.pos, axis) - *part(&jet.p, axis)) / *part(&jet.d1, axis), jet.d1);
    bool aligned = self->cue.snapped[axis];
    if (aligned && (held[axis] || !is_fixed(self)) && bt_vec_distance(p, jet.p) < radius)
        take_axis(self, !axis, p);
    else if (!held[axis] &&
             !(aligned && bt_vec_distance(self->cue.pos, self->pos) < nearest.distance))
        offer_place(self, jet.p, &(double){INFINITY});
}

static void offer_lines(Snapper *self)
{
    const BtEditor *editor = self->editor;
    const BtPage *page = bt_document_page(editor->document);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (self->mode <= BT_SNAP_MOVING_POINTS)
            offer_line(self, bt_document_node(editor->document, item->ref.shape)->props.mirror);
    settle(self);
    for (int i = 0;
         editor->options.show_guides && self->mode != BT_SNAP_MOVING_LINE && i < page->n_guides;
         i++)
        offer_line(self, page->guides[i]);
    settle(self);
}

static void offer_alignments(Snapper *self)
{
    const BtPage *page = bt_document_page(self->editor->document);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(BtVec));
    if (!gather(self, bt_viewport_visible(&self->editor->viewport), MAX_ALIGNED, points))
        g_array_set_size(points, 0);
    for (int k = 0; k <= 2; k++)
        g_array_append_vals(points, &(BtVec){k * page->width / 2, k * page->height / 2}, 1);
    for (guint i = 0; i < points->len; i++)
        for (int axis = 0; axis < 2; axis++)
            offer(self, axis, g_array_index(points, BtVec, i), ALIGN_RADIUS);
}

static void offer_grid(Snapper *self)
{
    const BtEditor *editor = self->editor;
    double step =
        bt_visible_step(bt_page_grid(bt_document_page(editor->document)),
                        bt_editor_pixels(editor, MIN_GRID_STEP) / editor->viewport.density);
    for (int axis = 0; axis < 2; axis++)
        offer_line(self, (BtAxisLine){axis ? BT_AXIS_HORIZONTAL : BT_AXIS_VERTICAL,
                                      step * round(*part(&self->pos, axis) / step)});
}

/* What the designer has placed or turned on holds its axes against a picture's edges, which are
 * only found. */
static BtSnapCue find_snap(BtEditor *editor, BtVec pos, BtSnapMode mode)
{
    Snapper snapper = {editor, mode, pos, {.pos = pos}, {INFINITY, INFINITY}};
    double radius = bt_editor_pixels(editor, RADIUS);
    offer_points(&snapper);
    settle(&snapper);
    offer_lines(&snapper);
    if (is_fixed(&snapper))
        return snapper.cue;
    bool held[2] = {snapper.cue.snapped[0], snapper.cue.snapped[1]};
    offer_alignments(&snapper);
    settle(&snapper);
    if (editor->options.show_grid) {
        offer_grid(&snapper);
        memcpy(held, snapper.cue.snapped, sizeof held);
    }
    const GPtrArray *edges =
        mode <= BT_SNAP_MOVING_POINTS ? bt_editor_picture_edges(editor, pos, &radius) : NULL;
    if (edges && !offer_corner(&snapper, edges, radius, held))
        offer_edge(&snapper, edges, radius, held);
    return snapper.cue;
}

static bool is_on(const BtEditor *editor, BtModifiers modifiers)
{
    return editor->options.snap && !(modifiers & BT_CONTROL);
}

/* Digits far below a screen pixel mean nothing, and would only clutter the file. */
static BtVec without_noise(const BtEditor *editor, BtVec pos)
{
    double scale = pow(10, MAX(ceil(-log10(bt_editor_pixels(editor, FINEST_STEP))), 0));
    return bt_vec(round(pos.x * scale) / scale, round(pos.y * scale) / scale);
}

BtVec bt_snap(BtEditor *editor, BtVec pos, BtModifiers modifiers, BtSnapMode mode)
{
    editor->cue = is_on(editor, modifiers) ? find_snap(editor, pos, mode) : (BtSnapCue){.pos = pos};
    return editor->cue.pos;
}

BtVec bt_snap_box(BtEditor *editor, BtBox box, BtModifiers modifiers)
{
    BtVec shift = {0, 0};
    BtSnapCue *best = &editor->cue;
    for (int k = 0; k <= 2 && is_on(editor, modifiers); k++) {
        BtVec probe = bt_vec_madd(bt_box_origin(box), k / 2.0, bt_box_size(box));
        BtSnapCue cue = find_snap(editor, probe, BT_SNAP_MOVING_SHAPES);
        for (int axis = 0; axis < 2; axis++) {
            double own = *part(&cue.pos, axis) - *part(&probe, axis);
            if (!best->snapped[axis] && k == 1)
                *part(&best->pos, axis) = *part(&probe, axis);
            if (!cue.snapped[axis] ||
                (best->snapped[axis] && fabs(own) >= fabs(*part(&shift, axis))))
                continue;
            *part(&shift, axis) = own;
            *part(&best->pos, axis) = *part(&cue.pos, axis);
            best->snapped[axis] = true;
            best->source[axis] = cue.source[axis];
        }
    }
    return shift;
}

BtVec bt_constrain(BtVec offset)
{
    BtVec direction = bt_affine_direction(
        bt_affine_rotate(ANGLE_STEP * round(atan2(offset.y, offset.x) / ANGLE_STEP)), bt_vec(1, 0));
    return bt_vec_scale(direction, bt_vec_dot(offset, direction));
}

BtVec bt_snap_or_constrain(BtEditor *editor, BtVec pos, BtVec origin, BtModifiers modifiers,
                           BtSnapMode mode)
{
    BtVec to = modifiers & BT_SHIFT ? bt_vec_add(origin, bt_constrain(bt_vec_sub(pos, origin)))
                                    : bt_snap(editor, without_noise(editor, pos), modifiers, mode);
    bt_read_out_offset(editor, bt_vec_sub(to, origin));
    return to;
}

/* Both axes at once count only for a place on the curve. Else it takes the one that it can reach
 * soonest. */
double bt_snap_along(BtEditor *editor, const BtHit *hit, BtModifiers modifiers)
{
    const BtCurve *curve = bt_editor_curve(editor, hit->ref);
    BtVec start = bt_curve_eval_in(curve, hit->index, hit->t).p;
    BtSnapCue cue =
        is_on(editor, modifiers) ? find_snap(editor, start, BT_SNAP_TO_ALL) : (BtSnapCue){0};
    double best = hit->t, radius = bt_editor_pixels(editor, RADIUS), least = radius;
    for (int axis = 0; axis < 2; axis++) {
        double t = hit->t;
        BtJet jet = bt_curve_eval_in(curve, hit->index, t);
        for (int step = 0; cue.snapped[axis] && step < NEWTON_STEPS &&
                           fabs(*part(&jet.d1, axis)) > 0.1 * bt_vec_length(jet.d1);
             step++) {
            t = CLAMP(t + (*part(&cue.pos, axis) - *part(&jet.p, axis)) / *part(&jet.d1, axis), 0,
                      1);
            jet = bt_curve_eval_in(curve, hit->index, t);
        }
        if (t != hit->t && fabs(t - 0.5) < 0.499 && bt_vec_distance(jet.p, start) < least) {
            least = bt_vec_distance(jet.p, start);
            best = t;
        }
    }
    return best;
}

static const char *display_length(const BtEditor *editor, double length,
                                  char buffer[BT_NUMBER_SIZE])
{
    return bt_number_display(length, (int)ceil(-log10(bt_editor_pixels(editor, 0.5))), buffer);
}

void bt_read_out_offset(BtEditor *editor, BtVec offset)
{
    char length[BT_NUMBER_SIZE], angle[BT_NUMBER_SIZE];
    g_snprintf(editor->cue.readout, sizeof editor->cue.readout, "%s %s · %s°",
               display_length(editor, bt_vec_length(offset), length), editor->unit->name,
               bt_number_display(atan2(offset.y, offset.x) * 180 / G_PI, 1, angle));
}

void bt_read_out_size(BtEditor *editor, BtVec size)
{
    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    g_snprintf(editor->cue.readout, sizeof editor->cue.readout, "%s × %s %s",
               display_length(editor, size.x, width), display_length(editor, size.y, height),
               editor->unit->name);
}

void bt_read_out_angle(BtEditor *editor, double radians)
{
    char angle[BT_NUMBER_SIZE];
    g_snprintf(editor->cue.readout, sizeof editor->cue.readout, "%s°",
               bt_number_display(radians * 180 / G_PI, 1, angle));
}

void bt_snap_draw_cue(const BtEditor *editor, BtOverlay *overlay)
{
    const BtSnapCue *cue = &editor->cue;
    for (int axis = 0; axis < 2; axis++)
        if (cue->snapped[axis])
            bt_overlay_line(overlay,
                            axis ? bt_vec(cue->source[1].x, cue->pos.y)
                                 : bt_vec(cue->pos.x, cue->source[0].y),
                            cue->pos, 1, BT_INK_SNAP);
    if (cue->snapped[0] || cue->snapped[1])
        bt_overlay_marker(overlay, BT_MARK_DISC, cue->pos, 8, BT_INK_SNAP, 0);
    if (*cue->readout && editor->drag && editor->drag->moved)
        bt_overlay_label(overlay,
                         bt_vec_madd(editor->pointer.pos, bt_editor_pixels(editor, READOUT_OFFSET),
                                     bt_vec(1, 1)),
                         cue->readout, BT_INK_LABEL);
}
