#include "tools/controls.h"

#include "curve/measure/measure.h"
#include "curve/measure/straightness.h"
#include "doc/live.h"
#include "ops/edit/fillet.h"

/* With more intervals than this in sight, controls would hide the drawing. */
#define MAX_CONTROLLED 400
/* Pixels. */
#define MIN_GRIP_CHORD 40
#define MIN_HANDLE_CHORD 10
#define CURVATURE_REST 20
#define HIGHER_REST 40
#define WIDTH_REST 14
#define RADIUS_REST 20
#define MAX_RADIUS_HANDLES 64

bool bt_editor_single_point(const BtEditor *editor, BtCurveRef *ref, int *index)
{
    int count = 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (item->points.n_spans) {
            count += bt_index_set_count(&item->points);
            *ref = item->ref;
            *index = item->points.spans[0].first;
        }
    return count == 1;
}

double bt_higher_handle_scale(int order)
{
    return 0.5 / tgamma(order + 1);
}

BtVec bt_point_normal(const BtCurve *curve, int point)
{
    int end = !bt_curve_has_interval(curve, point);
    BtPiece piece;
    if (!bt_curve_has_interval(curve, point - end))
        return bt_vec(0, 1);
    bt_curve_load(curve, point - end, &piece);
    BtVec normal = bt_vec_perp(bt_piece_direction(&piece, end));
    return bt_vec_is_zero(normal) ? bt_vec(0, 1) : normal;
}

typedef struct {
    BtEditor *editor;
    BtControlFunc func;
    void *data;
    BtCurveRef ref;
    const BtCurve *curve;
} Lister;

static void report(const Lister *self, BtHitKind kind, int index, int detail, BtVec pos)
{
    self->func(self->editor, &(BtHit){kind, self->ref, index, detail, 0.5, pos}, self->data);
}

/* A handle on its point would be out of reach, so each order rests a little way off. */
static void list_point_extras(const Lister *self, int index)
{
    const BtCurve *curve = self->curve;
    const BtStyle *style = &bt_document_node(self->editor->document, self->ref.shape)->props.style;
    BtVec normal = bt_point_normal(curve, index), knot = bt_curve_knot(curve, index);
    BtSide side = bt_curve_higher_side(curve, index);
    bool used = bt_curve_get_handle(curve, index, side, &(BtVec){0, 0});
    for (int k = 2; used && k <= bt_curve_handle_order(curve); k++) {
        BtAffine fan = bt_affine_rotate(k == 2 ? 0 : (k % 2 ? 0.45 : -0.45) * floor((k - 1) / 2.0));
        BtVec rest =
            bt_vec_scale(bt_affine_direction(fan, normal),
                         -bt_editor_pixels(self->editor, k == 2 ? CURVATURE_REST : HIGHER_REST));
        report(self, BT_HIT_HIGHER, index, k,
               bt_vec_madd(bt_vec_add(knot, rest), bt_higher_handle_scale(k),
                           bt_curve_derivative(curve, index, side, k)));
    }
    if (bt_style_strokes(style) && curve->n_points > 1)
        report(self, BT_HIT_WIDTH, index, 0,
               bt_vec_madd(knot,
                           style->pen.width * curve->points[index].width / 2 +
                               bt_editor_pixels(self->editor, WIDTH_REST),
                           normal));
}

static void list_handle(const Lister *self, int index, BtSide side)
{
    BtVec offset;
    index = bt_curve_wrap(self->curve, index);
    if (bt_curve_get_handle(self->curve, index, side, &offset))
        report(self, BT_HIT_HANDLE, index, side,
               bt_vec_add(self->curve->points[index].pos, offset));
}

static void list_interval(const Lister *self, const BtSelected *item, int i)
{
    const BtCurve *curve = self->curve;
    double chord = bt_vec_length(bt_curve_chord(curve, i)) * self->editor->viewport.view.scale;
    bool selected = bt_index_set_contains(&item->intervals, i);
    for (int end = 0; end < 2 && chord >= MIN_HANDLE_CHORD; end++)
        if (selected || bt_index_set_contains(&item->points, bt_curve_wrap(curve, i + end)))
            list_handle(self, i + end, end ? BT_SIDE_IN : BT_SIDE_OUT);
    if (chord >= MIN_GRIP_CHORD && bt_curve_feels_tension(curve, i))
        report(self, BT_HIT_GRIP, i, 0, bt_curve_eval(curve, i + 0.5).p);
}

/* Where a curve is too crowded, only what is beside the selection and the pointer has controls. */
static BtIndexSet controlled_intervals(const BtEditor *editor, const BtSelected *item, int room)
{
    const BtCurve *curve = bt_editor_curve(editor, item->ref);
    BtBox visible = bt_viewport_visible(&editor->viewport);
    BtIndexSet set = {0};
    if (!bt_curve_visible_leaves(curve, visible, room, &set)) {
        bt_index_set_clear(&set);
        const BtIndexSet *parts[] = {&item->points, &item->intervals};
        for (int k = 0; k < 2; k++)
            for (int i = 0; bt_index_set_count(parts[k]) <= room && i < parts[k]->n_spans; i++)
                bt_index_set_add_cyclic(
                    &set, (BtSpan){parts[k]->spans[i].first - 1, parts[k]->spans[i].end + k},
                    curve->n_points);
    }
    bt_index_set_remove(&set, bt_curve_n_intervals(curve), G_MAXINT);
    return set;
}

/* It moves as the middle of the arc does, and stays within the corner's shorter side. */
static void list_radii(const Lister *self, const BtSelected *item)
{
    const BtCurve *curve = self->curve;
    if (bt_index_set_count(&item->points) > MAX_RADIUS_HANDLES)
        return;
    BT_INDEX_SET_FOREACH (i, &item->points) {
        BtVec centre;
        if (!bt_curve_corner_centre(curve, i, &centre))
            continue;
        double side = fmin(bt_vec_length(bt_curve_chord(curve, i - 1)),
                           bt_vec_length(bt_curve_chord(curve, i))),
               depth = fmin(curve->points[i].radius * bt_radius_handle_rate(centre), side);
        report(self, BT_HIT_RADIUS, i, 0,
               bt_vec_madd(curve->points[i].pos,
                           depth + bt_editor_pixels(self->editor, RADIUS_REST),
                           bt_vec_unit(centre)));
    }
}

double bt_radius_handle_rate(BtVec centre)
{
    return fmax(bt_vec_length(centre) - 1, G_SQRT2 - 1);
}

/* A third of the way along the longest interval, clear of the grip in its middle. */
bool bt_node_offset_handle(const BtNode *node, BtVec *place, BtVec *outward)
{
    double longest = 0;
    for (int c = 0;
         node->props.offset.distance != 0 && c < MIN(bt_shape_n_drawn(node), MAX_CONTROLLED); c++) {
        const BtCurve *curve = bt_shape_drawn(node, c);
        for (int i = 0; i < MIN(bt_curve_n_intervals(curve), MAX_CONTROLLED); i++) {
            double length = bt_vec_length(bt_curve_chord(curve, i));
            if (length <= longest * (1 + 1e-6))
                continue;
            BtJet jet = bt_curve_eval_in(curve, i, 1.0 / 3);
            longest = length;
            *place = jet.p;
            *outward = bt_vec_scale(bt_vec_perp(bt_vec_unit(jet.d1)), -1);
        }
    }
    return longest > 0;
}

static void list_offset(const Lister *self, int *last)
{
    int id = bt_drawing_painted_as(bt_editor_drawing(self->editor), self->ref.shape);
    BtVec place, outward;
    if (id != *last &&
        bt_node_offset_handle(bt_document_node(self->editor->document, id), &place, &outward))
        self->func(self->editor, &(BtHit){.kind = BT_HIT_OFFSET, .ref = {id, 0}, .pos = place},
                   self->data);
    *last = id;
}

void bt_controls_foreach(BtEditor *editor, BtControlFunc func, void *data)
{
    Lister lister = {.editor = editor, .func = func, .data = data};
    int room = MAX_CONTROLLED, index, last_offset = BT_NO_NODE;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        if (room <= 0 || !bt_editor_can_edit(editor, item->ref.shape))
            continue;
        g_auto(BtIndexSet) intervals = controlled_intervals(editor, item, room);
        lister.ref = item->ref;
        lister.curve = bt_editor_curve(editor, item->ref);
        room -= bt_index_set_count(&intervals);
        BT_INDEX_SET_FOREACH (i, &intervals)
            list_interval(&lister, item, i);
        list_radii(&lister, item);
        list_offset(&lister, &last_offset);
    }
    if (bt_editor_single_point(editor, &lister.ref, &index) &&
        bt_editor_can_edit(editor, lister.ref.shape)) {
        lister.curve = bt_editor_curve(editor, lister.ref);
        list_point_extras(&lister, index);
    }
}
