#include "curve/measure/measure.h"

#include "curve/measure/flatten.h"

#define MAX_DEPTH 40
#define MANY_POINTS 20000
#define FIND_STEPS 6
#define BOUNDS_PRECISION 1e-9

/* Richardson's extrapolation from one chord and two. It needs no derivative, which the recursive
 * scheme has only a rough one of. */
static double arc(const BtPiece *piece, double t0, BtVec p0, double t1, BtVec p1)
{
    BtVec middle = bt_piece_eval(piece, (t0 + t1) / 2).p;
    return (4 * (bt_vec_distance(p0, middle) + bt_vec_distance(middle, p1)) -
            bt_vec_distance(p0, p1)) /
           3;
}

void bt_ruler_init(BtRuler *self, const BtPiece *piece)
{
    const double step = 1.0 / BT_RULER_STEPS;
    self->piece = piece;
    self->place[0] = bt_piece_eval(piece, 0).p;
    self->length[0] = 0;
    for (int k = 1; k <= BT_RULER_STEPS; k++) {
        self->place[k] = bt_piece_eval(piece, k * step).p;
        self->length[k] = self->length[k - 1] +
                          arc(piece, (k - 1) * step, self->place[k - 1], k * step, self->place[k]);
    }
}

double bt_ruler_length_at(const BtRuler *self, double t)
{
    int k = (int)(t * BT_RULER_STEPS);
    double start = (double)k / BT_RULER_STEPS;
    if (t == start)
        return self->length[k];
    return self->length[k] +
           arc(self->piece, start, self->place[k], t, bt_piece_eval(self->piece, t).p);
}

double bt_ruler_find(const BtRuler *self, double length)
{
    int k = 0;
    if (length <= 0 || length >= self->length[BT_RULER_STEPS])
        return length > 0;
    while (self->length[k + 1] < length)
        k++;
    double t[2] = {(double)k / BT_RULER_STEPS, (k + 1.0) / BT_RULER_STEPS},
           at[2] = {self->length[k], self->length[k + 1]}, guess = t[0];
    for (int step = 0; step < FIND_STEPS && at[1] > at[0]; step++) {
        guess = t[0] + (t[1] - t[0]) * (length - at[0]) / (at[1] - at[0]);
        double reached = bt_ruler_length_at(self, guess);
        t[reached > length] = guess;
        at[reached > length] = reached;
    }
    return guess;
}

double bt_piece_length(const BtPiece *self)
{
    BtRuler ruler;
    bt_ruler_init(&ruler, self);
    return ruler.length[BT_RULER_STEPS];
}

double bt_curve_length(const BtCurve *self)
{
    return bt_curve_span_length(self, (BtSpan){0, bt_curve_n_intervals(self)});
}

double bt_curve_span_length(const BtCurve *self, BtSpan intervals)
{
    double length = 0;
    for (int i = intervals.first; i < intervals.end; i++) {
        BtPiece piece;
        bt_curve_load(self, i, &piece);
        length += self->n_points <= MANY_POINTS
                      ? bt_piece_length(&piece)
                      : arc(&piece, 0, bt_piece_eval(&piece, 0).p, 1, bt_piece_eval(&piece, 1).p);
    }
    return length;
}

static void extend_bounds(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b,
                          int depth, BtBox *box)
{
    BtHull hull = piece->klass->hull(piece, a, b);
    double tolerance =
        BOUNDS_PRECISION * bt_vec_magnitude(bt_box_size(*box)) + 1e-14 * bt_vec_magnitude(a->jet.p);
    if (depth == MAX_DEPTH ||
        bt_box_encloses(bt_box_grow(*box, tolerance), bt_hull_box(&hull, a->jet.p, b->jet.p)))
        return;
    BtPieceSample middle = bt_piece_sample(piece, (a->t + b->t) / 2);
    *box = bt_box_include(*box, middle.jet.p);
    extend_bounds(piece, a, &middle, depth + 1, box);
    extend_bounds(piece, &middle, b, depth + 1, box);
}

BtBox bt_piece_extend_bounds(const BtPiece *self, BtBox box)
{
    BtPieceSample a = bt_piece_sample(self, 0), b = bt_piece_sample(self, 1);
    box = bt_box_union(box, bt_box_of(a.jet.p, b.jet.p));
    extend_bounds(self, &a, &b, 0, &box);
    return box;
}

typedef struct {
    const BtCurve *curve;
    BtBox box;
} Extent;

static bool visit_extent(BtBox box, int first, int end, bool leaf, void *data)
{
    Extent *extent = data;
    if (bt_box_encloses(extent->box, box))
        return false;
    if (leaf)
        extent->box = bt_box_include(extent->box, bt_curve_knot(extent->curve, first));
    if (leaf && bt_curve_has_interval(extent->curve, first)) {
        BtPiece piece;
        bt_curve_load(extent->curve, first, &piece);
        extent->box = bt_piece_extend_bounds(&piece, extent->box);
    }
    return true;
}

typedef struct {
    Extent extent;
    BtBox sought; /* the sides of the tree's box; each is NAN once a leaf on it has been found */
} Seeding;

static bool visit_outermost(BtBox box, int first, int end, bool leaf, void *data)
{
    Seeding *self = data;
    const BtBox was = self->sought;
    if (box.x0 != was.x0 && box.y0 != was.y0 && box.x1 != was.x1 && box.y1 != was.y1)
        return false;
    if (!leaf)
        return true;
    self->sought = (BtBox){box.x0 == was.x0 ? NAN : was.x0, box.y0 == was.y0 ? NAN : was.y0,
                           box.x1 == was.x1 ? NAN : was.x1, box.y1 == was.y1 ? NAN : was.y1};
    return visit_extent(box, first, end, true, &self->extent);
}

BtBox bt_curve_bounds(const BtCurve *self)
{
    /* The four outermost leaves give nearly the whole box, which spares most of the others a look.
     */
    Seeding seeding = {{self, BT_BOX_EMPTY}, bt_box_tree_bounds(&self->tree)};
    bt_box_tree_visit(&self->tree, visit_outermost, &seeding);
    bt_box_tree_visit(&self->tree, visit_extent, &seeding.extent);
    return seeding.extent.box;
}

typedef struct {
    const BtCurve *curve;
    const BtPiece *piece;
    BtVec target;
    double tolerance;
    BtNearest *nearest;
    bool found;
} Search;

static void consider(Search *search, double t, BtVec p)
{
    double distance = bt_vec_distance(p, search->target);
    if (distance < search->nearest->distance) {
        *search->nearest = (BtNearest){search->nearest->interval, t, p, distance};
        search->found = true;
    }
}

static void search_stretch(Search *search, const BtPieceSample *a, const BtPieceSample *b,
                           int depth)
{
    BtHull hull = search->piece->klass->hull(search->piece, a, b);
    double deviation = bt_hull_deviation(&hull, a->jet.p, b->jet.p);
    if (!(bt_segment_distance(a->jet.p, b->jet.p, search->target) - deviation <
          search->nearest->distance))
        return;
    double allowed = search->tolerance / 2 + 1e-14 * bt_vec_magnitude(a->jet.p);
    if (depth == MAX_DEPTH || deviation <= allowed) {
        /* The chord's own parameter serves only where the curve keeps pace with the chord. */
        double share = bt_segment_project(a->jet.p, b->jet.p, search->target),
               t = a->t + (b->t - a->t) * share;
        BtVec p = bt_piece_eval(search->piece, t).p;
        if (depth == MAX_DEPTH ||
            deviation + bt_vec_distance(p, bt_vec_lerp(a->jet.p, b->jet.p, share)) <= allowed) {
            consider(search, t, p);
            return;
        }
    }
    BtPieceSample middle = bt_piece_sample(search->piece, (a->t + b->t) / 2);
    bool forward = bt_segment_distance(a->jet.p, middle.jet.p, search->target) <=
                   bt_segment_distance(middle.jet.p, b->jet.p, search->target);
    search_stretch(search, forward ? a : &middle, forward ? &middle : b, depth + 1);
    search_stretch(search, forward ? &middle : a, forward ? b : &middle, depth + 1);
}

bool bt_piece_nearest(const BtPiece *self, BtVec target, double tolerance, BtNearest *nearest)
{
    Search search = {.piece = self, .target = target, .tolerance = tolerance, .nearest = nearest};
    BtPieceSample a = bt_piece_sample(self, 0), b = bt_piece_sample(self, 1);
    search_stretch(&search, &a, &b, 0);
    return search.found;
}

static bool visit_interval(BtBox box, int first, int end, bool leaf, void *data)
{
    Search *search = data;
    if (bt_box_distance(box, search->target) >= search->nearest->distance)
        return false;
    if (leaf && bt_curve_has_interval(search->curve, first)) {
        BtPiece piece;
        bt_curve_load(search->curve, first, &piece);
        if (bt_piece_nearest(&piece, search->target, search->tolerance, search->nearest)) {
            search->nearest->interval = first;
            search->found = true;
        }
    }
    return true;
}

bool bt_curve_nearest(const BtCurve *self, BtVec target, double tolerance, BtNearest *nearest)
{
    Search search = {.curve = self, .target = target, .tolerance = tolerance, .nearest = nearest};
    bt_box_tree_visit(&self->tree, visit_interval, &search);
    return search.found;
}

static bool visit_point(BtBox box, int first, int end, bool leaf, void *data)
{
    Search *search = data;
    if (bt_box_distance(box, search->target) >= search->nearest->distance)
        return false;
    double distance = bt_vec_distance(search->curve->points[first].pos, search->target);
    if (distance < search->nearest->distance)
        *search->nearest = (BtNearest){.interval = first, .distance = distance};
    return true;
}

int bt_curve_nearest_point(const BtCurve *self, BtVec target, double *distance)
{
    BtNearest nearest = {.interval = -1, .distance = *distance};
    Search search = {.curve = self, .target = target, .nearest = &nearest};
    bt_box_tree_visit(&self->tree, visit_point, &search);
    *distance = nearest.distance;
    return nearest.interval;
}

int bt_curve_winding(const BtCurve *self, BtVec target, double tolerance)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    BtFlattenOptions options = {tolerance, bt_box_of(target, target), 0};
    int winding = 0;
    bt_curve_flatten(self, &options, polyline);
    for (guint i = 0; i < polyline->len; i++) {
        BtVec a = bt_vec_sub(bt_polyline_at(polyline, i)->p, target),
              b = bt_vec_sub(bt_polyline_at(polyline, (i + 1) % polyline->len)->p, target);
        if ((a.y <= 0) != (b.y <= 0) && (bt_vec_cross(a, b) > 0) == (a.y <= 0))
            winding += a.y <= 0 ? 1 : -1;
    }
    return winding;
}

typedef struct {
    BtBox box;
    int room;
    BtIndexSet *leaves;
} Listing;

static bool list_leaf(BtBox box, int first, int end, bool leaf, void *data)
{
    Listing *listing = data;
    if (listing->room < 0 || !bt_box_touches(box, listing->box))
        return false;
    if (!leaf && !bt_box_encloses(listing->box, box))
        return true;
    listing->room -= end - first;
    bt_index_set_add(listing->leaves, first, end);
    return false;
}

bool bt_curve_visible_leaves(const BtCurve *curve, BtBox box, int most, BtIndexSet *leaves)
{
    Listing listing = {box, most, leaves};
    bt_box_tree_visit(&curve->tree, list_leaf, &listing);
    return listing.room >= 0;
}
