#include "ops/region/noding.h"

#include <math.h>
#include <string.h>

/* A vertex that an edge is to pass through. */
typedef struct {
    int edge;
    BtGridPoint p;
    gint64 along;
} Split;

typedef struct {
    int edges[2];
} Pair;

typedef struct {
    const GArray *edges;
    gint64 radius;
    GArray *splits, *found; /* pairs for welding, and crossings for rounding */
    BtGridPoint crossing;
    BtProgress *progress;
} Noder;

static Noder noder_for(const GArray *edges, size_t found_size, BtProgress *progress)
{
    return (Noder){.edges = edges,
                   .splits = g_array_new(FALSE, FALSE, sizeof(Split)),
                   .found = g_array_new(FALSE, FALSE, found_size),
                   .progress = progress};
}

static void noder_clear(Noder *self)
{
    g_array_unref(self->splits);
    g_array_unref(self->found);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Noder, noder_clear)

static bool may_go_on(const Noder *self)
{
    return self->found->len + self->splits->len + self->edges->len <= BT_MAX_REGION_EDGES &&
           !bt_progress_is_cancelled(self->progress);
}

static void add_split(const Noder *self, int index, BtGridPoint p)
{
    const BtEdge *edge = bt_edge_at(self->edges, index);
    if (!bt_grid_equal(p, edge->p[0]) && !bt_grid_equal(p, edge->p[1]))
        g_array_append_vals(self->splits,
                            &(Split){index, p, bt_grid_dot(edge->p[0], edge->p[1], p)}, 1);
}

static int compare_splits(const void *first, const void *second)
{
    const Split *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge - b->edge;
    if (a->along != b->along)
        return a->along > b->along ? 1 : -1;
    return (bt_grid_key(a->p) > bt_grid_key(b->p)) - (bt_grid_key(a->p) < bt_grid_key(b->p));
}

/* Edges of no length are dropped. The old edges first move to the array's end, and the new ones
 * never catch up with them. */
static void apply_splits(GArray *edges, GArray *splits)
{
    int n_old = (int)edges->len;
    BtEdge *out = bt_edge_at(g_array_set_size(edges, n_old + splits->len), 0);
    const BtEdge *old = memmove(out + splits->len, out, n_old * sizeof *out);
    guint next = 0, count = 0;
    g_array_sort(splits, compare_splits);
    for (int i = 0; i < n_old; i++) {
        BtEdge whole = old[i], rest = whole;
        const BtEdge *edge = &whole;
        for (; next < splits->len && g_array_index(splits, Split, next).edge == i; next++) {
            const Split *split = &g_array_index(splits, Split, next);
            double share =
                (double)split->along / (double)bt_grid_dot(edge->p[0], edge->p[1], edge->p[1]);
            if (bt_grid_equal(split->p, rest.p[0]))
                continue;
            out[count] = rest;
            rest.p[0] = out[count].p[1] = split->p;
            rest.u[0] = out[count++].u[1] =
                edge->u[0] + CLAMP(share, 0, 1) * (edge->u[1] - edge->u[0]);
        }
        if (!bt_grid_equal(rest.p[0], rest.p[1]))
            out[count++] = rest;
    }
    g_array_set_size(edges, count);
}

static bool are_within(BtGridPoint a, BtGridPoint b, gint64 radius)
{
    return bt_grid_dot(a, b, b) <= radius * radius;
}

/* Whether one edge simply goes on into the other, with both longer than `least`. */
static bool continues(const BtEdge *a, const BtEdge *b, gint64 least)
{
    return bt_grid_equal(a->p[1], b->p[0]) && bt_grid_dot(a->p[1], a->p[0], b->p[1]) < 0 &&
           !are_within(a->p[0], a->p[1], least) && !are_within(b->p[0], b->p[1], least);
}

static bool is_near_line(const BtEdge *edge, BtGridPoint p, gint64 radius)
{
    double cross = (double)bt_grid_cross(edge->p[0], edge->p[1], p);
    return cross * cross <=
           (double)(radius * radius) * (double)bt_grid_dot(edge->p[0], edge->p[1], edge->p[1]);
}

/* Welding moves a vertex by the radius at most, so this leaves room for that. */
static bool note_near_pair(int first, int second, void *data)
{
    const Noder *self = data;
    const BtEdge *a = bt_edge_at(self->edges, first), *b = bt_edge_at(self->edges, second);
    gint64 radius = 3 * self->radius;
    if (continues(a, b, self->radius) || continues(b, a, self->radius))
        return true;
    if (is_near_line(a, b->p[0], radius) || is_near_line(a, b->p[1], radius) ||
        is_near_line(b, a->p[0], radius) || is_near_line(b, a->p[1], radius))
        g_array_append_vals(self->found, &(Pair){{first, second}}, 1);
    return may_go_on(self);
}

/* A vertex that others have moved to stays where it is, and maps to itself. */
typedef struct {
    guint64 key;
    BtGridPoint to;
} Move;

static void add_move(GHashTable *moves, BtGridPoint from, BtGridPoint to)
{
    g_hash_table_add(moves, g_memdup2(&(Move){bt_grid_key(from), to}, sizeof(Move)));
}

static const Move *find_move(GHashTable *moves, BtGridPoint p)
{
    return g_hash_table_lookup(moves, &(guint64){bt_grid_key(p)});
}

static void merge_pair(GHashTable *moves, BtGridPoint a, BtGridPoint b, gint64 radius)
{
    const Move *first = find_move(moves, a), *second = find_move(moves, b);
    if (!first && !second) {
        add_move(moves, a, a);
        add_move(moves, b, a);
    } else if (!second && are_within(b, first->to, radius)) {
        add_move(moves, b, first->to);
    } else if (!first && are_within(a, second->to, radius)) {
        add_move(moves, a, second->to);
    }
}

static guint hash_key(const void *key)
{
    return (guint)(*(const guint64 *)key * 0x9e3779b97f4a7c15 >> 32);
}

static void merge_vertices(const Noder *self)
{
    g_autoptr(GHashTable) moves = g_hash_table_new_full(hash_key, g_int64_equal, g_free, NULL);
    for (guint i = 0; i < self->found->len; i++) {
        const int *pair = g_array_index(self->found, Pair, i).edges;
        for (int k = 0; k < 4; k++) {
            BtGridPoint a = bt_edge_at(self->edges, MIN(pair[0], pair[1]))->p[k / 2],
                        b = bt_edge_at(self->edges, MAX(pair[0], pair[1]))->p[k % 2];
            if (!bt_grid_equal(a, b) && are_within(a, b, self->radius))
                merge_pair(moves, a, b, self->radius);
        }
    }
    for (guint i = 0; i < 2 * self->edges->len && g_hash_table_size(moves) > 0; i++) {
        BtGridPoint *p = &bt_edge_at(self->edges, (int)i / 2)->p[i % 2];
        const Move *move = find_move(moves, *p);
        if (move)
            *p = move->to;
    }
}

static void weld_to_edge(const Noder *self, int index, BtGridPoint p)
{
    const BtEdge *edge = bt_edge_at(self->edges, index);
    if (bt_grid_dot(edge->p[0], edge->p[1], p) > 0 && bt_grid_dot(edge->p[1], edge->p[0], p) > 0 &&
        is_near_line(edge, p, self->radius))
        add_split(self, index, p);
}

bool bt_edges_weld(GArray *edges, int radius, BtProgress *progress)
{
    if (edges->len == 0)
        return true;
    g_autoptr(BtEdgeTree) tree = bt_edge_tree_new(edges);
    g_auto(Noder) noder = noder_for(edges, sizeof(Pair), progress);
    noder.radius = radius;
    if (!bt_edge_tree_pairs(tree, 3 * radius, note_near_pair, &noder))
        return false;
    merge_vertices(&noder);
    for (guint i = 0; i < noder.found->len && may_go_on(&noder); i++) {
        const int *pair = g_array_index(noder.found, Pair, i).edges;
        for (int k = 0; k < 4; k++)
            weld_to_edge(&noder, pair[k / 2], bt_edge_at(edges, pair[1 - k / 2])->p[k % 2]);
    }
    if (!may_go_on(&noder))
        return false;
    apply_splits(edges, noder.splits);
    return true;
}

/* A cell is a unit square round its grid point, with only its two lower sides. */
static void bend_if_passing(const Noder *self, int index, BtGridPoint cell)
{
    const BtGridPoint *p = bt_edge_at(self->edges, index)->p;
    if (cell.x < MIN(p[0].x, p[1].x) || cell.x > MAX(p[0].x, p[1].x) ||
        cell.y < MIN(p[0].y, p[1].y) || cell.y > MAX(p[0].y, p[1].y))
        return;
    gint64 dx = p[1].x - p[0].x, dy = p[1].y - p[0].y, offset = 2 * bt_grid_cross(p[0], p[1], cell);
    if (ABS(offset) < ABS(dx) + ABS(dy) || offset == dx - dy)
        add_split(self, index, cell);
}

/* The nearest whole number, with halves going up. The denominator is above 0. */
static gint32 divide_rounding(BtInt128 numerator, gint64 denominator)
{
    BtInt128 twice = 2 * numerator + denominator, divisor = 2 * (BtInt128)denominator;
    return (gint32)(twice / divisor - (twice % divisor < 0));
}

static bool have_opposite_signs(gint64 a, gint64 b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

static bool note_crossing(int first, int second, void *data)
{
    const Noder *self = data;
    const BtEdge *one = bt_edge_at(self->edges, first), *other = bt_edge_at(self->edges, second);
    const BtGridPoint *a = one->p, *b = other->p;
    if (continues(one, other, 2) || continues(other, one, 2))
        return true;
    for (int end = 0; end < 2; end++) {
        bend_if_passing(self, first, b[end]);
        bend_if_passing(self, second, a[end]);
    }
    gint64 before = bt_grid_cross(b[0], b[1], a[0]), after = bt_grid_cross(b[0], b[1], a[1]);
    if (have_opposite_signs(before, after) &&
        have_opposite_signs(bt_grid_cross(a[0], a[1], b[0]), bt_grid_cross(a[0], a[1], b[1]))) {
        gint64 whole = ABS(before) + ABS(after);
        BtGridPoint p = {a[0].x + divide_rounding((BtInt128)(a[1].x - a[0].x) * ABS(before), whole),
                         a[0].y +
                             divide_rounding((BtInt128)(a[1].y - a[0].y) * ABS(before), whole)};
        g_array_append_val(self->found, p);
    }
    return may_go_on(self);
}

static void bend_at_crossing(int edge, void *data)
{
    const Noder *self = data;
    bend_if_passing(self, edge, self->crossing);
}

static int compare_points(const void *first, const void *second)
{
    guint64 a = bt_grid_key(*(const BtGridPoint *)first),
            b = bt_grid_key(*(const BtGridPoint *)second);
    return (a > b) - (a < b);
}

bool bt_edges_snap_round(GArray *edges, BtProgress *progress)
{
    if (edges->len == 0)
        return true;
    g_autoptr(BtEdgeTree) tree = bt_edge_tree_new(edges);
    g_auto(Noder) noder = noder_for(edges, sizeof(BtGridPoint), progress);
    if (!bt_edge_tree_pairs(tree, 0, note_crossing, &noder))
        return false;
    g_array_sort(noder.found, compare_points);
    for (guint i = 0; i < noder.found->len && may_go_on(&noder); i++) {
        BtGridPoint crossing = g_array_index(noder.found, BtGridPoint, i);
        if (i > 0 && bt_grid_equal(crossing, noder.crossing))
            continue;
        noder.crossing = crossing;
        bt_edge_tree_at(tree, crossing, bend_at_crossing, &noder);
    }
    if (!may_go_on(&noder))
        return false;
    apply_splits(edges, noder.splits);
    return true;
}
