#include "ops/region/stencil.h"

#include "curve/measure/flatten.h"
#include "ops/edit/parts.h"

/* These are shares of the tolerance. */
/* How closely the polylines follow their curves, and so how exactly a line is cut. */
#define FLATTENING 0.02
/* A place this near to the outline lies on it. It must cover the errors of both polylines. */
#define ON_OUTLINE 0.1
/* A part of a line that is shorter than this is no part, as in a boolean. */
#define SHORTEST_PART 0.2

#define BISECTIONS 48

typedef struct {
    BtVec from, to;
} Edge;

struct BtStencil {
    GPtrArray *outline;
    GArray *edges;
    BtBoxTree boxes; /* of the edges */
    double tolerance;
};

static GArray *flatten(const BtStencil *self, const BtCurve *curve)
{
    GArray *polyline = bt_polyline_new();
    bt_curve_flatten(curve, &(BtFlattenOptions){FLATTENING * self->tolerance, BT_BOX_EVERYTHING, 0},
                     polyline);
    return polyline;
}

BtStencil *bt_stencil_new(GPtrArray *outline, double tolerance)
{
    BtStencil *self = g_new(BtStencil, 1);
    *self = (BtStencil){.outline = g_ptr_array_ref(outline),
                        .edges = g_array_new(FALSE, FALSE, sizeof(Edge)),
                        .tolerance = tolerance};
    for (guint c = 0; c < outline->len; c++) {
        g_autoptr(GArray) polyline = flatten(self, outline->pdata[c]);
        for (guint i = 0; i < polyline->len; i++) {
            Edge edge = {bt_polyline_at(polyline, i)->p,
                         bt_polyline_at(polyline, (i + 1) % polyline->len)->p};
            g_array_append_val(self->edges, edge);
        }
    }
    int count = (int)self->edges->len;
    bt_box_tree_splice(&self->boxes, 0, 0, count);
    for (int i = 0; i < count; i++) {
        const Edge *edge = &g_array_index(self->edges, Edge, i);
        self->boxes.boxes[i] = bt_box_of(edge->from, edge->to);
    }
    bt_box_tree_refresh(&self->boxes, 0, count);
    return self;
}

void bt_stencil_free(BtStencil *self)
{
    g_ptr_array_unref(self->outline);
    g_array_unref(self->edges);
    bt_box_tree_clear(&self->boxes);
    g_free(self);
}

typedef struct {
    const BtStencil *stencil;
    BtBox box;
    GArray *found;
} Search;

static bool collect_edge(BtBox box, int first, int end, bool leaf, void *data)
{
    const Search *search = data;
    if (!bt_box_touches(box, search->box))
        return false;
    if (leaf)
        g_array_append_val(search->found, g_array_index(search->stencil->edges, Edge, first));
    return true;
}

/* The Edges whose boxes touch a box. */
static GArray *edges_near(const BtStencil *self, BtBox box)
{
    Search search = {self, box, g_array_new(FALSE, FALSE, sizeof(Edge))};
    bt_box_tree_visit(&self->boxes, collect_edge, &search);
    return search.found;
}

/* A place is inside if a ray from it to the right crosses the outline an odd number of times. */
static bool lets_through(const BtStencil *self, BtVec p)
{
    double near = ON_OUTLINE * self->tolerance;
    g_autoptr(GArray) edges = edges_near(self, bt_box_grow((BtBox){p.x, p.y, INFINITY, p.y}, near));
    bool inside = false;
    for (guint i = 0; i < edges->len; i++) {
        BtVec a = g_array_index(edges, Edge, i).from, b = g_array_index(edges, Edge, i).to;
        if (bt_segment_distance(a, b, p) <= near)
            return true;
        if ((a.y > p.y) != (b.y > p.y))
            inside ^= a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y) > p.x;
    }
    return inside;
}

static bool outline_enters(const BtStencil *self, BtBox box)
{
    g_autoptr(GArray) edges = edges_near(self, box);
    for (guint i = 0; i < edges->len; i++) {
        const Edge *edge = &g_array_index(edges, Edge, i);
        if (bt_box_clip_segment(box, edge->from, edge->to, &(double){0}, &(double){1}))
            return true;
    }
    return false;
}

GPtrArray *bt_stencil_trim_area(const BtStencil *self, const BtOperand *area,
                                const BtRegionJob *job)
{
    BtBox bounds = BT_BOX_EMPTY;
    for (guint i = 0; self && i < area->curves->len; i++)
        bounds = bt_box_union(bounds,
                              bt_box_tree_bounds(&((const BtCurve *)area->curves->pdata[i])->tree));
    bool whole = bt_box_is_empty(bounds);
    if (!whole && outline_enters(self, bounds))
        return bt_region_combine((BtOperand[]){*area, {self->outline, BT_WINDING_NONZERO, false}},
                                 2, BT_BOOLEAN_INTERSECT, job);
    GPtrArray *curves = bt_curves_new();
    if (whole || lets_through(self, bt_box_centre(bounds)))
        for (guint i = 0; i < area->curves->len; i++)
            g_ptr_array_add(curves, bt_curve_ref(area->curves->pdata[i]));
    return curves;
}

/* The u between two vertices of a curve's polyline at which it is level with a share of their
 * chord. */
static double parameter_at(const BtCurve *curve, const BtVertex *a, const BtVertex *b, double share)
{
    BtVec chord = bt_vec_sub(b->p, a->p), place = bt_vec_lerp(a->p, b->p, share);
    double low = a->interval + a->t, high = b->interval + b->t;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (bt_vec_dot(bt_vec_sub(bt_curve_eval(curve, middle).p, place), chord) < 0)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

/* Adds each u from vertex `a` to the next at which the line may enter or leave: where it crosses an
 * edge, passes an edge's end, or has a vertex on an edge. The last two are where it can begin or
 * cease to run along the outline. */
static void add_cuts(const BtStencil *self, const BtCurve *curve, const BtVertex *a, GArray *cuts)
{
    const BtVertex *b = a + 1;
    double near = ON_OUTLINE * self->tolerance;
    BtVec chord = bt_vec_sub(b->p, a->p);
    if (bt_vec_equal(a->p, b->p))
        return;
    g_autoptr(GArray) edges = edges_near(self, bt_box_grow(bt_box_of(a->p, b->p), near));
    for (guint i = 0; i < edges->len; i++) {
        const Edge *edge = &g_array_index(edges, Edge, i);
        BtVec side = bt_vec_sub(edge->to, edge->from), start = bt_vec_sub(edge->from, a->p);
        double turn = bt_vec_cross(chord, side), shares[3];
        int count = 0;
        if (turn != 0) {
            double on_line = bt_vec_cross(start, side) / turn,
                   on_edge = bt_vec_cross(start, chord) / turn;
            if (on_line >= 0 && on_line <= 1 && on_edge >= 0 && on_edge <= 1)
                shares[count++] = on_line;
        }
        if (bt_segment_distance(a->p, b->p, edge->from) <= near)
            shares[count++] = bt_vec_dot(start, chord) / bt_vec_dot(chord, chord);
        if (bt_segment_distance(edge->from, edge->to, a->p) <= near)
            shares[count++] = 0;
        for (int k = 0; k < count; k++)
            g_array_append_vals(cuts, &(double){parameter_at(curve, a, b, shares[k])}, 1);
    }
}

static int compare_doubles(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* In rising order, with both ends. A cut that is all but on one of the curve's points is made
 * there, so that it leaves no stub. */
static GArray *list_cuts(const BtStencil *self, const BtCurve *curve)
{
    g_autoptr(GArray) polyline = flatten(self, curve);
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i + 1 < polyline->len; i++)
        add_cuts(self, curve, bt_polyline_at(polyline, i), cuts);
    for (guint i = 0; i < cuts->len; i++) {
        double *u = &g_array_index(cuts, double, i);
        if (bt_vec_distance(bt_curve_eval(curve, *u).p, bt_curve_eval(curve, round(*u)).p) <=
            ON_OUTLINE * self->tolerance)
            *u = round(*u);
    }
    g_array_append_vals(cuts, (double[]){0, bt_curve_n_intervals(curve)}, 2);
    g_array_sort(cuts, compare_doubles);
    return cuts;
}

static bool is_speck(const BtStencil *self, const BtPart *part)
{
    BtVec start = bt_curve_eval(part->curve, part->from).p;
    for (int k = 1; k <= 3; k++) {
        BtVec p = bt_curve_eval(part->curve, part->from + (part->to - part->from) * k / 3).p;
        if (bt_vec_distance(p, start) > SHORTEST_PART * self->tolerance)
            return false;
    }
    return true;
}

/* The BtParts of a curve that are inside. */
static GArray *list_inside(const BtStencil *self, const BtCurve *curve)
{
    g_autoptr(GArray) cuts = list_cuts(self, curve);
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(BtPart));
    for (guint i = 1; i < cuts->len; i++) {
        double from = g_array_index(cuts, double, i - 1), to = g_array_index(cuts, double, i);
        if (from < to && lets_through(self, bt_curve_eval(curve, (from + to) / 2).p))
            bt_parts_extend(parts, (BtPart){curve, from, to});
    }
    for (guint i = parts->len; i-- > 0;)
        if (is_speck(self, &g_array_index(parts, BtPart, i)))
            g_array_remove_index(parts, i);
    return parts;
}

GPtrArray *bt_stencil_trim_lines(const BtStencil *self, const GPtrArray *curves)
{
    GPtrArray *trimmed = bt_curves_new();
    for (guint i = 0; i < curves->len; i++) {
        const BtCurve *curve = curves->pdata[i];
        BtBox bounds = bt_box_tree_bounds(&curve->tree);
        if (self && bt_curve_n_intervals(curve) > 0 && outline_enters(self, bounds)) {
            g_autoptr(GArray) parts = list_inside(self, curve);
            bt_parts_make_curves(parts, self->tolerance, trimmed);
        } else if (!self || lets_through(self, bt_box_centre(bounds))) {
            g_ptr_array_add(trimmed, bt_curve_ref(curve));
        }
    }
    return trimmed;
}
