/* A stretch of curve that nothing else comes near has the topology of its chord, however far it
 * bulges. So each round flattens more finely only the edges that are crowded. */
#include "ops/region/polygons.h"

#include "curve/measure/flatten.h"
#include "ops/region/noding.h"

#include <string.h>

/* The first round's tolerance in units of the last one's, and the factor from round to round. */
#define COARSEST 256
#define REFINEMENT 16
/* A curve strays from a coarse edge by this share of the edge's length at most. */
#define MAX_BULGE 0.125
/* Weld radii that must stay clear between two curves. */
#define CLEARANCE 4
/* For each edge. Beyond that many pairs, sorting them out costs more than it saves. */
#define MAX_PAIRS 24

typedef struct {
    const BtArrangement *arrangement;
    BtFlattenOptions options;
    GArray *polyline, *edges;
    BtPiece piece;
    int path, interval; /* of the piece */
} Flattener;

/* `whole` is an interval, or an edge of a coarser polygon. Its ends stay where they are. */
static void add_edges(Flattener *self, const BtEdge *whole, int interval)
{
    if (whole->path != self->path || interval != self->interval)
        bt_curve_load(g_array_index(self->arrangement->paths, BtRegionPath, whole->path).curve,
                      interval, &self->piece);
    self->path = whole->path;
    self->interval = interval;
    bt_piece_flatten_between(&self->piece, interval, whole->u[0] - interval, whole->u[1] - interval,
                             &self->options, g_array_set_size(self->polyline, 0));
    guint first = self->edges->len, count = self->polyline->len - 1;
    BtEdge edge = {{whole->p[0], whole->p[0]}, {whole->u[0], whole->u[0]}, whole->path},
           *out = bt_edge_at(g_array_set_size(self->edges, first + count), (int)first);
    for (guint k = 1; k <= count; k++) {
        const BtVertex *vertex = bt_polyline_at(self->polyline, k);
        BtGridPoint end =
            k == count ? whole->p[1] : bt_arrangement_snap(self->arrangement, vertex->p);
        edge = out[k - 1] =
            (BtEdge){{edge.p[1], end}, {edge.u[1], interval + vertex->t}, whole->path};
    }
}

static void add_path(Flattener *self, int path)
{
    const BtCurve *curve = g_array_index(self->arrangement->paths, BtRegionPath, path).curve;
    BtGridPoint start = bt_arrangement_snap(self->arrangement, bt_curve_eval(curve, 0).p),
                from = start;
    int n = bt_curve_n_intervals(curve);
    for (int i = 0; i < n && self->edges->len <= BT_MAX_REGION_EDGES; i++) {
        BtGridPoint to =
            curve->settings.closed && i + 1 == n
                ? start
                : bt_arrangement_snap(self->arrangement, bt_curve_eval_in(curve, i, 1).p);
        add_edges(self, &(BtEdge){{from, to}, {i, i + 1}, path}, i);
        from = to;
    }
}

/* Lengths are in cells. */
typedef struct {
    GArray *edges;
    bool *crowded;
    double tolerance, clearance;
    gint64 pairs_left;
} Survey;

static BtVec end_of(const BtEdge *edge, int end)
{
    return bt_vec(edge->p[end].x, edge->p[end].y);
}

static double length_of(const BtEdge *edge)
{
    return sqrt((double)bt_grid_dot(edge->p[0], edge->p[1], edge->p[1]));
}

/* With so little bulge, two stretches that meet at an obtuse angle meet nowhere else. */
static bool leads_into(const BtEdge *a, const BtEdge *b)
{
    return bt_grid_equal(a->p[1], b->p[0]) && bt_grid_dot(a->p[1], a->p[0], b->p[1]) < 0;
}

static bool straddles(const BtEdge *a, const BtEdge *line)
{
    return (bt_grid_cross(line->p[0], line->p[1], a->p[0]) < 0) !=
           (bt_grid_cross(line->p[0], line->p[1], a->p[1]) < 0);
}

static bool ends_near(const BtEdge *a, const BtEdge *b, double distance)
{
    return bt_segment_distance(end_of(b, 0), end_of(b, 1), end_of(a, 0)) <= distance ||
           bt_segment_distance(end_of(b, 0), end_of(b, 1), end_of(a, 1)) <= distance;
}

static double bulge_of(const Survey *self, double length)
{
    return length <= self->tolerance ? self->tolerance : MIN(self->tolerance, MAX_BULGE * length);
}

static bool may_meet(const Survey *self, const BtEdge *a, const BtEdge *b)
{
    double first = length_of(a), second = length_of(b),
           distance = self->clearance + bulge_of(self, first) + bulge_of(self, second);
    if (MIN(first, second) > self->tolerance && (leads_into(a, b) || leads_into(b, a)))
        return false;
    return (straddles(a, b) && straddles(b, a)) || ends_near(a, b, distance) ||
           ends_near(b, a, distance);
}

static bool note_pair(int first, int second, void *data)
{
    Survey *self = data;
    if (!(self->crowded[first] && self->crowded[second]) &&
        may_meet(self, bt_edge_at(self->edges, first), bt_edge_at(self->edges, second)))
        self->crowded[first] = self->crowded[second] = true;
    return --self->pairs_left > 0;
}

/* Clears the flags of those flagged edges that no other flagged edge comes near. A round leaves the
 * bulge of an edge unbounded if it is shorter than the tolerance, so those stay flagged. */
static void keep_crowded(const Flattener *self, bool *flags)
{
    double cell = self->arrangement->cell;
    g_autoptr(GArray) edges = g_array_sized_new(FALSE, FALSE, sizeof(BtEdge), self->edges->len);
    g_autofree bool *crowded = g_new0(bool, self->edges->len + 1);
    Survey survey = {edges, crowded, self->options.tolerance / cell,
                     CLEARANCE * self->arrangement->weld_radius / cell, 0};
    guint count = 0, n_short = 0;
    g_array_set_size(edges, self->edges->len);
    for (guint i = 0; i < self->edges->len; i++)
        if (flags[i])
            *bt_edge_at(edges, (int)count++) = *bt_edge_at(self->edges, (int)i);
    g_array_set_size(edges, count);
    for (guint i = 0; i < count; i++)
        n_short += crowded[i] = length_of(bt_edge_at(edges, (int)i)) <= survey.tolerance;
    if (4 * n_short >= 3 * count)
        return;
    g_autoptr(BtEdgeTree) tree = bt_edge_tree_new(edges);
    survey.pairs_left = MAX_PAIRS * (gint64)count;
    if (!bt_edge_tree_pairs(tree, (int)ceil(2 * survey.tolerance + survey.clearance), note_pair,
                            &survey))
        return;
    for (guint i = 0, k = 0; i < self->edges->len; i++)
        flags[i] = flags[i] && crowded[k++];
}

/* A pen of this width holds the bulge of an edge to MAX_BULGE. The last round needs none. */
static void set_tolerance(Flattener *self, double precision, int factor)
{
    double tolerance = precision * factor;
    self->options = (BtFlattenOptions){tolerance, BT_BOX_EVERYTHING,
                                       factor > 1 ? tolerance / (8 * MAX_BULGE * MAX_BULGE) : 0};
}

/* Splits the flagged edges, whose parts are flagged in turn. */
static void refine(Flattener *self, GByteArray **flags)
{
    g_autoptr(GArray) coarse = self->edges;
    g_autoptr(GByteArray) old = *flags;
    self->edges = g_array_sized_new(FALSE, FALSE, sizeof(BtEdge), 3 * coarse->len);
    *flags = g_byte_array_sized_new(3 * coarse->len);
    for (guint i = 0; i < coarse->len && self->edges->len <= BT_MAX_REGION_EDGES; i++) {
        const BtEdge *edge = bt_edge_at(coarse, (int)i);
        guint first = self->edges->len;
        if (old->data[i] && edge->u[0] < edge->u[1])
            add_edges(self, edge, (int)edge->u[0]);
        else
            g_array_append_vals(self->edges, edge, 1);
        memset(g_byte_array_set_size(*flags, self->edges->len)->data + first, old->data[i],
               self->edges->len - first);
    }
}

static void drop_points(GArray *edges)
{
    int count = 0;
    for (int i = 0; i < (int)edges->len; i++)
        if (!bt_grid_equal(bt_edge_at(edges, i)->p[0], bt_edge_at(edges, i)->p[1]))
            *bt_edge_at(edges, count++) = *bt_edge_at(edges, i);
    g_array_set_size(edges, count);
}

static bool may_go_on(const Flattener *self, BtProgress *progress)
{
    return self->edges->len <= BT_MAX_REGION_EDGES && !bt_progress_is_cancelled(progress);
}

GArray *bt_arrangement_flatten(const BtArrangement *self, double precision, BtDetail detail,
                               BtProgress *progress)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    Flattener flattener = {.arrangement = self,
                           .polyline = polyline,
                           .edges = g_array_new(FALSE, FALSE, sizeof(BtEdge)),
                           .path = -1};
    int factor = detail == BT_DETAIL_EVERYWHERE ? 1 : COARSEST;
    set_tolerance(&flattener, precision, factor);
    for (int i = 0; i < (int)self->paths->len && may_go_on(&flattener, progress); i++)
        add_path(&flattener, i);
    g_autoptr(GByteArray) flags =
        g_byte_array_set_size(g_byte_array_sized_new(1), flattener.edges->len);
    memset(flags->data, true, flags->len);
    while (factor > 1 && may_go_on(&flattener, progress)) {
        keep_crowded(&flattener, (bool *)flags->data);
        factor /= REFINEMENT;
        set_tolerance(&flattener, precision, factor);
        refine(&flattener, &flags);
    }
    if (!may_go_on(&flattener, progress)) {
        g_array_unref(flattener.edges);
        return NULL;
    }
    drop_points(flattener.edges);
    return flattener.edges;
}
