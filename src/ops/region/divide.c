#include "ops/region/divide.h"

#include "curve/measure/flatten.h"
#include "ops/edit/parts.h"

#define KNIFE 1
#define BISECTIONS 52
/* Of the tolerance: for flattening, and how near a point must be to serve as the cut. */
#define PRECISION 0.1

static bool is_in_area(int face, const bool *inside, int count, const void *unused)
{
    return inside[0];
}

static bool is_on_knife(const BtArrangement *arrangement, int half)
{
    const BtGraph *graph = &arrangement->graph;
    for (int i = graph->first_dart[half]; i < graph->first_dart[half + 1]; i++)
        if (bt_arrangement_path_of(arrangement, graph->darts[i])->operand == KNIFE)
            return true;
    return false;
}

static int find_root(int *parents, int face)
{
    while (parents[face] != face)
        face = parents[face] = parents[parents[face]];
    return face;
}

/* Gives each face that of its piece, or BT_OUTER_FACE if the knife has not parted it from any. */
static int *find_pieces(const BtArrangement *arrangement, const bool *inside)
{
    const BtGraph *graph = &arrangement->graph;
    g_autofree int *parents = g_new0(int, graph->n_faces);
    g_autofree bool *parted = g_new0(bool, graph->n_faces);
    int *pieces = g_new0(int, graph->n_faces);
    for (int face = 0; face < graph->n_faces; face++)
        parents[face] = face;
    for (int pass = 0; pass < 2; pass++)
        for (int half = 0; half < graph->n_halves; half++) {
            int own = find_root(parents, graph->face[half]),
                other = find_root(parents, graph->face[bt_graph_twin(graph, half)]);
            if (!inside[own] || !inside[other] || own == other)
                continue;
            if (pass == 1)
                parted[own] = true;
            else if (!is_on_knife(arrangement, half))
                parents[own] = other;
        }
    for (int face = 0; face < graph->n_faces; face++)
        if (parted[find_root(parents, face)])
            pieces[face] = find_root(parents, face);
    return pieces;
}

GPtrArray *bt_region_cut(const BtOperand *operand, BtVec from, BtVec to, const BtRegionJob *job)
{
    g_autoptr(GPtrArray) knife = bt_curves_new();
    g_ptr_array_add(knife, bt_curve_new_line(from, to));
    bt_curve_solve(knife->pdata[0]);
    g_autoptr(BtArrangement) arrangement =
        bt_arrangement_new((BtOperand[]){*operand, [KNIFE] = {knife, BT_WINDING_NONE, true}}, 2,
                           BT_DETAIL_WHERE_CROWDED, job);
    if (!arrangement)
        return NULL;
    int n_faces = arrangement->graph.n_faces;
    g_autofree bool *inside = bt_arrangement_choose(arrangement, is_in_area, NULL),
                    *chosen = g_new(bool, n_faces);
    g_autofree int *pieces = find_pieces(arrangement, inside);
    g_autoptr(GPtrArray) outlines =
        g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (int piece = BT_OUTER_FACE + 1; piece < n_faces; piece++) {
        if (pieces[piece] != piece)
            continue;
        if (!bt_progress_report(job->progress, (double)piece / n_faces, job->error))
            return NULL;
        for (int face = 0; face < n_faces; face++)
            chosen[face] = inside[face] && (pieces[face] == piece ||
                                            (pieces[face] == BT_OUTER_FACE && outlines->len == 0));
        g_autoptr(GPtrArray) outline = bt_arrangement_outline(arrangement, chosen);
        if (outline->len > 0)
            g_ptr_array_add(outlines, g_steal_pointer(&outline));
    }
    if (outlines->len == 1)
        g_ptr_array_set_size(outlines, 0);
    return g_steal_pointer(&outlines);
}

static bool is_left_of(BtVec from, BtVec to, BtVec p)
{
    return bt_vec_cross(bt_vec_sub(to, from), bt_vec_sub(p, from)) > 0;
}

static double find_crossing(const BtCurve *curve, double low, double high, BtVec from, BtVec to)
{
    bool side = is_left_of(from, to, bt_curve_eval(curve, low).p);
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (is_left_of(from, to, bt_curve_eval(curve, middle).p) == side)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The values of u, in order, with both ends of the curve. */
static GArray *list_crossings(const BtCurve *curve, BtVec from, BtVec to, double precision)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    GArray *crossings = g_array_new(FALSE, TRUE, sizeof(double));
    double last = 0, end = bt_curve_n_intervals(curve);
    g_array_append_val(crossings, last);
    bt_curve_flatten(curve, &(BtFlattenOptions){precision, BT_BOX_EVERYTHING, 0}, polyline);
    for (guint i = 1; i < polyline->len; i++) {
        const BtVertex *b = bt_polyline_at(polyline, i), *a = b - 1;
        if (is_left_of(from, to, a->p) == is_left_of(from, to, b->p))
            continue;
        double u = find_crossing(curve, a->interval + a->t, b->interval + b->t, from, to);
        BtVec p = bt_curve_eval(curve, u).p;
        if (bt_vec_distance(p, bt_curve_eval(curve, round(u)).p) <= precision)
            u = round(u);
        if (bt_segment_distance(from, to, p) <= precision && u > last && u < end) {
            g_array_append_val(crossings, u);
            last = u;
        }
    }
    return g_array_append_val(crossings, end);
}

GPtrArray *bt_curve_cut(const BtCurve *self, BtVec from, BtVec to, double tolerance)
{
    g_autoptr(GArray) crossings = list_crossings(self, from, to, PRECISION * tolerance);
    GPtrArray *parts = bt_curves_new();
    const double *u = &g_array_index(crossings, double, 0);
    if (crossings->len == 2)
        g_ptr_array_add(parts, bt_curve_copy_plain(self, false));
    for (guint i = 1; crossings->len > 2 && i < crossings->len; i++)
        g_ptr_array_add(parts,
                        bt_curve_from_parts(&(BtPart){self, u[i - 1], u[i]}, 1, false, tolerance));
    return parts;
}
