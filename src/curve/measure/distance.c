/* Both curves are flattened, and each edge of one polyline is halved until a bound shows that no
 * place on it is further from the other polyline than the worst place found so far. */
#include "curve/measure/distance.h"

#include "curve/measure/flatten.h"

/* Of the precision. Two flattenings and the search may each hide this much, and the result adds
 * all three, so it is too large by five shares at most. */
#define SHARE 0.2
#define EDGES_PER_LEAF 8
#define MAX_DEPTH 48
/* The longest chain of the other polyline's edges that one bound looks at. */
#define MAX_CHAIN 64
#define ROUNDING 1e-14

struct BtDistanceTarget {
    GArray *vertices; /* BtVec, at least two */
    BtBoxTree tree;
    double precision;
};

static inline BtVec vertex(const BtDistanceTarget *self, int index)
{
    return g_array_index(self->vertices, BtVec, index);
}

static inline int n_edges(const BtDistanceTarget *self)
{
    return (int)self->vertices->len - 1;
}

static void index_edges(BtDistanceTarget *self)
{
    int leaves = (n_edges(self) + EDGES_PER_LEAF - 1) / EDGES_PER_LEAF;
    bt_box_tree_splice(&self->tree, 0, 0, leaves);
    for (int i = 0; i < n_edges(self); i++) {
        BtBox *box = &self->tree.boxes[i / EDGES_PER_LEAF];
        *box = bt_box_union(*box, bt_box_of(vertex(self, i), vertex(self, i + 1)));
    }
    bt_box_tree_refresh(&self->tree, 0, leaves);
}

BtDistanceTarget *bt_distance_target_new(const BtCurve *curve, BtSpan intervals, double precision)
{
    BtDistanceTarget *self = g_new0(BtDistanceTarget, 1);
    BtFlattenOptions options = {SHARE * precision, BT_BOX_EVERYTHING, 0};
    g_autoptr(GArray) polyline = bt_polyline_new();
    self->vertices = g_array_new(FALSE, FALSE, sizeof(BtVec));
    self->precision = precision;
    for (int i = intervals.first; i < intervals.end; i++) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        g_array_set_size(polyline, 0);
        bt_piece_flatten(&piece, i, &options, polyline);
        for (guint k = i > intervals.first; k < polyline->len; k++)
            g_array_append_val(self->vertices, bt_polyline_at(polyline, k)->p);
    }
    while (self->vertices->len < 2) {
        BtVec only = bt_curve_eval(curve, intervals.first).p;
        g_array_append_val(self->vertices, only);
    }
    index_edges(self);
    return self;
}

void bt_distance_target_free(BtDistanceTarget *self)
{
    g_array_unref(self->vertices);
    bt_box_tree_clear(&self->tree);
    g_free(self);
}

/* A place, with an edge of the other polyline and its distance from that edge. */
typedef struct {
    BtVec p;
    int edge;
    double distance;
} Match;

typedef struct {
    const BtDistanceTarget *other;
    double worst, slack, enough;
    Match match; /* during a search of the tree */
} Search;

static bool try_edge(const BtDistanceTarget *other, int edge, Match *match)
{
    if (edge < 0 || edge >= n_edges(other))
        return false;
    double distance = bt_segment_distance(vertex(other, edge), vertex(other, edge + 1), match->p);
    if (!(distance < match->distance))
        return false;
    match->edge = edge;
    match->distance = distance;
    return true;
}

static bool visit_edges(BtBox box, int first, int end, bool leaf, void *data)
{
    Search *self = data;
    if (bt_box_distance(box, self->match.p) >= self->match.distance)
        return false;
    for (int k = 0; leaf && k < EDGES_PER_LEAF; k++)
        try_edge(self->other, first * EDGES_PER_LEAF + k, &self->match);
    return true;
}

/* Walking from a nearby edge mostly shows that p is not the worst. Otherwise the tree is asked. */
static Match match_place(Search *self, BtVec p, int hint)
{
    Match match = {p, hint, INFINITY};
    try_edge(self->other, hint, &match);
    for (int step = 1; step >= -1; step -= 2)
        while (try_edge(self->other, match.edge + step, &match))
            continue;
    if (match.distance <= self->worst)
        return match;
    self->match = match;
    bt_box_tree_visit(&self->other->tree, visit_edges, self);
    self->worst = MAX(self->worst, self->match.distance);
    return self->match;
}

/* Whether all of the segment from a to b is within `limit` of the other polyline, as its ends are.
 * A chain that starts near a, ends near b and keeps near the segment passes near each place of it.
 */
static bool is_covered(const BtDistanceTarget *other, const Match *a, const Match *b, double limit)
{
    int first = MIN(a->edge, b->edge), last = MAX(a->edge, b->edge);
    if (a->distance + b->distance + bt_vec_distance(a->p, b->p) <= 2 * limit)
        return true;
    if (last - first > MAX_CHAIN)
        return false;
    for (int i = first + 1; i <= last; i++)
        if (bt_segment_distance(a->p, b->p, vertex(other, i)) > limit)
            return false;
    return true;
}

/* The distance from one edge is convex along a segment, so it is greatest at an end. */
static bool is_near_edge(const BtDistanceTarget *other, int edge, BtVec p, double limit)
{
    return bt_segment_distance(vertex(other, edge), vertex(other, edge + 1), p) <= limit;
}

static void search_segment(Search *self, const Match *a, const Match *b, int depth)
{
    double limit = self->worst + self->slack;
    if (depth == MAX_DEPTH || self->worst > self->enough || is_covered(self->other, a, b, limit) ||
        is_near_edge(self->other, a->edge, b->p, limit) ||
        is_near_edge(self->other, b->edge, a->p, limit))
        return;
    Match middle = match_place(self, bt_vec_lerp(a->p, b->p, 0.5), a->edge);
    search_segment(self, a, &middle, depth + 1);
    search_segment(self, &middle, b, depth + 1);
}

/* The vertices come first, since a high `worst` spares most edges a search. */
static void search_polyline(Search *self, const BtDistanceTarget *own)
{
    int count = n_edges(own) + 1;
    g_autofree int *edges = g_new0(int, count);
    for (int i = 0; i < count && self->worst <= self->enough; i++)
        edges[i] = match_place(self, vertex(own, i), edges[MAX(i - 1, 0)]).edge;
    Match last = {0};
    for (int i = 0; i < count && self->worst <= self->enough; i++) {
        Match next = {vertex(own, i), edges[i], INFINITY};
        try_edge(self->other, edges[i], &next);
        if (i > 0)
            search_segment(self, &last, &next, 0);
        last = next;
    }
}

double bt_distance_target_measure(const BtDistanceTarget *self, const BtCurve *curve, double enough)
{
    g_autoptr(BtDistanceTarget) other =
        bt_distance_target_new(curve, (BtSpan){0, bt_curve_n_intervals(curve)}, self->precision);
    BtBox box = bt_box_tree_bounds(&self->tree);
    double share = SHARE * self->precision,
           rounding = ROUNDING *
                      (bt_vec_magnitude(bt_box_origin(box)) + bt_vec_magnitude(bt_box_size(box)));
    Search search = {.other = self, .slack = MAX(share, rounding), .enough = enough};
    search_polyline(&search, other);
    search.other = other;
    search_polyline(&search, self);
    return search.worst + search.slack + 2 * share;
}

double bt_curve_distance(const BtCurve *a, const BtCurve *b, double precision, double enough)
{
    g_autoptr(BtDistanceTarget) target =
        bt_distance_target_new(a, (BtSpan){0, bt_curve_n_intervals(a)}, precision);
    return bt_distance_target_measure(target, b, enough);
}
