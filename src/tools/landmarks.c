#include "tools/landmarks.h"

#include "curve/measure/measure.h"
#include "ops/fit/arcs.h"

/* Shapes round a place, intervals through it, and points in a shape whose centres count. */
#define MAX_SHAPES 24
#define MAX_PASSES 6
#define MAX_POINTS 64
#define NEWTON_STEPS 8

/* An interval that comes near. */
typedef struct {
    const BtCurve *curve;
    int interval;
    double t;
} Pass;

typedef struct {
    BtVec place;
    double radius;
    GArray *found;
    Pass passes[MAX_PASSES];
    int n_passes; /* more than there is room for, in a crowd */
} Search;

static void add(const Search *self, BtVec p)
{
    g_array_append_val(self->found, p);
}

static void survey_interval(Search *self, const BtCurve *curve, int interval)
{
    BtPiece piece;
    BtRuler ruler;
    BtNearest nearest = {.distance = self->radius};
    bt_curve_load(curve, interval, &piece);
    if (!bt_piece_nearest(&piece, self->place, 0.05 * self->radius, &nearest) ||
        self->n_passes++ >= MAX_PASSES)
        return;
    self->passes[self->n_passes - 1] = (Pass){curve, interval, nearest.t};
    bt_ruler_init(&ruler, &piece);
    double length = ruler.length[BT_RULER_STEPS];
    BtVec chord_middle = bt_vec_lerp(ruler.place[0], ruler.place[BT_RULER_STEPS], 0.5),
          middle = bt_piece_eval(&piece, bt_ruler_find(&ruler, length / 2)).p;
    if (length > 6 * self->radius)
        add(self, bt_vec_distance(middle, chord_middle) < 1e-5 * length ? chord_middle : middle);
}

static void survey_curve(Search *self, const BtCurve *curve)
{
    g_auto(BtIndexSet) leaves = {0};
    if (!bt_curve_visible_leaves(curve,
                                 bt_box_grow(bt_box_of(self->place, self->place), self->radius),
                                 4 * MAX_PASSES, &leaves)) {
        self->n_passes += MAX_PASSES + 1;
        return;
    }
    BT_INDEX_SET_FOREACH (i, &leaves)
        if (bt_curve_has_interval(curve, i))
            survey_interval(self, curve, i);
    for (int i = 0; curve->n_points <= MAX_POINTS && i < bt_curve_n_intervals(curve); i++) {
        BtPiece piece;
        BtArc arc;
        if (curve->points[i].tension >= 0)
            continue;
        bt_curve_load(curve, i, &piece);
        if (bt_piece_is_arc(&piece, &arc) && arc.sweep != 0)
            add(self, bt_arc_centre(&arc));
    }
}

static void add_crossing(const Search *self, Pass a, Pass b)
{
    for (int step = 0; step < NEWTON_STEPS; step++) {
        BtJet p = bt_curve_eval_in(a.curve, a.interval, a.t),
              q = bt_curve_eval_in(b.curve, b.interval, b.t);
        BtVec gap = bt_vec_sub(q.p, p.p);
        double determinant = bt_vec_cross(p.d1, q.d1);
        if (!(fabs(determinant) > 0.02 * bt_vec_length(p.d1) * bt_vec_length(q.d1)))
            return;
        if (bt_vec_length(gap) < 1e-9 * self->radius) {
            add(self, p.p);
            return;
        }
        a.t = CLAMP(a.t + bt_vec_cross(gap, q.d1) / determinant, 0, 1);
        b.t = CLAMP(b.t + bt_vec_cross(gap, p.d1) / determinant, 0, 1);
    }
}

GArray *bt_list_landmarks(const BtEditor *editor, BtVec place, double radius, BtSnapMode mode)
{
    Search search = {
        .place = place, .radius = radius, .found = g_array_new(FALSE, FALSE, sizeof(BtVec))};
    g_autoptr(GArray) ids = bt_drawing_list_in(
        bt_editor_drawing(editor), bt_box_grow(bt_box_of(place, place), radius), BT_LIST_LOCKED);
    bool selection_moves = mode == BT_SNAP_MOVING_POINTS || mode == BT_SNAP_MOVING_SHAPES;
    for (guint i = 0; ids->len <= MAX_SHAPES && i < ids->len; i++) {
        int id = g_array_index(ids, int, i), n_points = 0;
        const BtNode *node = bt_document_node(editor->document, id);
        if (selection_moves && bt_selection_has_node(bt_editor_selection(editor), id))
            continue;
        for (int c = 0; c < bt_shape_n_drawn(node) && bt_shape_n_drawn(node) <= MAX_POINTS; c++)
            survey_curve(&search, bt_shape_drawn(node, c));
        for (int c = 0; c < bt_shape_n_curves(node); c++)
            n_points += bt_shape_curve(node, c)->settings.closed ? bt_shape_curve(node, c)->n_points
                                                                 : MAX_POINTS + 1;
        if (n_points <= MAX_POINTS)
            add(&search, bt_box_centre(bt_node_bounds(node)));
    }
    for (int i = 0; search.n_passes <= MAX_PASSES && i < search.n_passes; i++)
        for (int k = 0; k < i; k++)
            add_crossing(&search, search.passes[i], search.passes[k]);
    return g_array_set_size(search.found, search.n_passes <= MAX_PASSES ? search.found->len : 0);
}
