#include "curve/measure/flatten.h"

/* Enough for the tightest interval, 1e9 long, at the deepest zoom. */
#define MAX_DEPTH 44
#define ROUNDING 2e-15
/* Keeps an unclipped interval under about a million vertices, however wild its handles. */
#define FINEST_SHARE 1e-12

typedef struct {
    const BtPiece *piece;
    const BtFlattenOptions *options;
    GArray *polyline;
    double tolerance;
    int interval, depth;
} Flattener;

GArray *bt_polyline_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BtVertex));
}

static void add(GArray *polyline, BtVec p, int interval, double t, bool skipped)
{
    BtVertex vertex = {p, t, interval, skipped};
    g_array_append_val(polyline, vertex);
}

/* An edge turns about 4 × deviation / length away from the curve. A cap or a join at the piece's
 * end is off by the pen times that angle, and a bevel between two edges by half its square. */
static bool suits_pen(const Flattener *self, const BtPieceSample *a, const BtPieceSample *b,
                      double deviation)
{
    double length = bt_vec_distance(a->jet.p, b->jet.p);
    if (self->options->pen == 0 || length <= self->tolerance / 2)
        return true;
    double angle = 4 * deviation / length;
    return self->options->pen * (a->t == 0 || b->t == 1 ? angle / 2 : angle * angle / 2) <=
           self->tolerance;
}

static void subdivide(Flattener *self, const BtPieceSample *a, const BtPieceSample *b, int depth)
{
    BtHull hull = self->piece->klass->hull(self->piece, a, b);
    BtBox box = bt_hull_box(&hull, a->jet.p, b->jet.p);
    if (!bt_box_touches(box, self->options->clip)) {
        add(self->polyline, b->jet.p, self->interval, b->t, true);
        return;
    }
    if (depth == 0) {
        double magnitude = MAX(bt_vec_magnitude(a->jet.p), bt_vec_magnitude(b->jet.p));
        double visible = bt_vec_magnitude(bt_box_size(bt_box_intersect(box, self->options->clip)));
        self->tolerance =
            MAX(self->options->tolerance, MAX(ROUNDING * magnitude, FINEST_SHARE * visible));
    }
    double deviation = bt_hull_deviation(&hull, a->jet.p, b->jet.p);
    if (depth == MAX_DEPTH || !isfinite(deviation) ||
        (deviation <= self->tolerance && suits_pen(self, a, b, deviation))) {
        add(self->polyline, b->jet.p, self->interval, b->t, false);
        self->depth = MAX(self->depth, depth);
        return;
    }
    BtPieceSample middle = bt_piece_sample(self->piece, (a->t + b->t) / 2);
    subdivide(self, a, &middle, depth + 1);
    subdivide(self, &middle, b, depth + 1);
}

int bt_piece_flatten_between(const BtPiece *self, int interval, double t0, double t1,
                             const BtFlattenOptions *options, GArray *polyline)
{
    Flattener flattener = {self, options, polyline, options->tolerance, interval, 0};
    BtPieceSample a = bt_piece_sample(self, t0), b = bt_piece_sample(self, t1);
    if (polyline->len == 0)
        add(polyline, a.jet.p, interval, t0, false);
    subdivide(&flattener, &a, &b, 0);
    return flattener.depth;
}

int bt_piece_flatten(const BtPiece *self, int interval, const BtFlattenOptions *options,
                     GArray *polyline)
{
    return bt_piece_flatten_between(self, interval, 0, 1, options, polyline);
}

typedef struct {
    const BtCurve *curve;
    const BtFlattenOptions *options;
    GArray *polyline;
    BtSpan intervals;
    int depth;
} Walk;

static bool visit(BtBox box, int first, int end, bool leaf, void *data)
{
    Walk *walk = data;
    first = MAX(first, walk->intervals.first);
    end = MIN(end, walk->intervals.end);
    if (first >= end)
        return false;
    if (!bt_box_touches(box, walk->options->clip)) {
        add(walk->polyline, bt_curve_knot(walk->curve, end), end - 1, 1, true);
        return false;
    }
    if (leaf) {
        BtPiece piece;
        bt_curve_load(walk->curve, first, &piece);
        int depth = bt_piece_flatten(&piece, first, walk->options, walk->polyline);
        walk->depth = MAX(walk->depth, depth);
    }
    return true;
}

int bt_curve_flatten_span(const BtCurve *self, BtSpan intervals, const BtFlattenOptions *options,
                          GArray *polyline)
{
    Walk walk = {self, options, polyline, intervals, 0};
    g_array_set_size(polyline, 0);
    if (self->n_points > 0)
        add(polyline, bt_curve_knot(self, intervals.first), intervals.first, 0, false);
    bt_box_tree_visit(&self->tree, visit, &walk);
    return walk.depth;
}

int bt_curve_flatten(const BtCurve *self, const BtFlattenOptions *options, GArray *polyline)
{
    return bt_curve_flatten_span(self, (BtSpan){0, bt_curve_n_intervals(self)}, options, polyline);
}
