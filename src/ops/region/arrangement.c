#include "ops/region/arrangement.h"

#include "ops/edit/builder.h"
#include "ops/region/noding.h"
#include "ops/region/polygons.h"

#include <glib/gi18n.h>

/* How closely the polygons follow the curves: a share of the tolerance, and of the whole's size. */
#define FLATTEN_SHARE 0.08
#define SIZE_SHARE 1e-4
/* In units of that. Welding must bridge what two flattenings of one curve differ by. */
#define WELD_RADIUS 2.5
#define CELL (1.0 / 32)
#define LEAST_CELLS 4

static void clear_path(void *path)
{
    bt_curve_unref(((BtRegionPath *)path)->curve);
}

static BtCurve *closing_line(const BtCurve *curve)
{
    BtCurve *line = bt_curve_new_line(bt_curve_eval(curve, bt_curve_n_intervals(curve)).p,
                                      bt_curve_eval(curve, 0).p);
    bt_curve_solve(line);
    return line;
}

static BtBox list_paths(const BtArrangement *self, const BtOperand *operands)
{
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < self->n_operands; i++) {
        self->rules[i] = operands[i].rule;
        for (guint k = 0; k < operands[i].curves->len; k++) {
            const BtCurve *curve = operands[i].curves->pdata[k];
            if (bt_curve_n_intervals(curve) == 0)
                continue;
            box = bt_box_union(box, bt_box_tree_bounds(&curve->tree));
            g_array_append_vals(self->paths,
                                &(BtRegionPath){.curve = bt_curve_ref(curve), .operand = i}, 1);
            if (!curve->settings.closed && !operands[i].chained)
                g_array_append_vals(self->paths,
                                    &(BtRegionPath){.curve = closing_line(curve), .operand = i}, 1);
        }
    }
    return box;
}

/* The step is a power of two and the origin a multiple of it, so that a drag seldom shifts the
 * grid. Gives the tolerance for flattening. */
static double choose_grid(BtArrangement *self, BtBox box)
{
    double size = bt_box_is_empty(box) ? 1 : fmax(bt_vec_magnitude(bt_box_size(box)), 1e-12),
           precision = fmin(FLATTEN_SHARE * self->tolerance, SIZE_SHARE * size);
    self->cell = exp2(ceil(log2(fmax(CELL * precision, 1.01 * size / BT_GRID_SIZE))));
    if (!bt_box_is_empty(box))
        self->origin = bt_vec(self->cell * (floor(box.x0 / self->cell) - 1),
                              self->cell * (floor(box.y0 / self->cell) - 1));
    precision = fmax(precision, LEAST_CELLS * self->cell);
    self->weld_radius = WELD_RADIUS * precision;
    return precision;
}

static void note_path_edges(const BtArrangement *self)
{
    for (int i = 0; i < (int)self->graph.edges->len; i++) {
        BtSpan *span =
            &g_array_index(self->paths, BtRegionPath, bt_edge_at(self->graph.edges, i)->path).edges;
        *span = (BtSpan){span->end > 0 ? span->first : i, i + 1};
    }
}

BtArrangement *bt_arrangement_new(const BtOperand *operands, int count, BtDetail detail,
                                  const BtRegionJob *job)
{
    g_autoptr(BtArrangement) self = g_new(BtArrangement, 1);
    *self = (BtArrangement){.paths = g_array_new(FALSE, FALSE, sizeof(BtRegionPath)),
                            .rules = g_new(BtWindingRule, count + 1),
                            .n_operands = count,
                            .tolerance = job->tolerance};
    g_array_set_clear_func(self->paths, clear_path);
    double precision = choose_grid(self, list_paths(self, operands));
    g_autoptr(GArray) edges = bt_arrangement_flatten(self, precision, detail, job->progress);
    bool fine = edges && bt_progress_report(job->progress, 0.2, NULL) &&
                bt_edges_weld(edges, (int)(self->weld_radius / self->cell), job->progress) &&
                bt_progress_report(job->progress, 0.4, NULL) &&
                bt_edges_snap_round(edges, job->progress);
    if (!bt_progress_report(job->progress, 0.6, job->error))
        return NULL;
    if (!fine) {
        g_set_error_literal(job->error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the shapes are too intricate: their outlines are past the limit of "
                              "12,000,000 edges and crossings"));
        return NULL;
    }
    bt_graph_init(&self->graph, g_steal_pointer(&edges));
    note_path_edges(self);
    return g_steal_pointer(&self);
}

void bt_arrangement_free(BtArrangement *self)
{
    bt_graph_clear(&self->graph);
    g_array_unref(self->paths);
    g_free(self->rules);
    g_free(self);
}

int bt_arrangement_face_at(const BtArrangement *self, BtVec p)
{
    return bt_graph_face_at(&self->graph, bt_arrangement_snap(self, p));
}

/* Where a walk from face to face now is. */
typedef struct {
    const BtArrangement *arrangement;
    int *windings; /* by operand */
    bool *inside;
    int count;
} Walk;

static bool is_inside(BtWindingRule rule, int winding)
{
    switch (rule) {
    case BT_WINDING_NONZERO:
        return winding != 0;
    case BT_WINDING_ODD:
        return winding % 2 != 0;
    case BT_WINDING_POSITIVE:
        return winding > 0;
    case BT_WINDING_NEGATIVE:
        return winding < 0;
    default:
        return false;
    }
}

/* From a half-edge's own face to its twin's. */
static void cross(Walk *self, int half)
{
    const BtGraph *graph = &self->arrangement->graph;
    for (int i = graph->first_dart[half]; i < graph->first_dart[half + 1]; i++) {
        int dart = graph->darts[i],
            operand = bt_arrangement_path_of(self->arrangement, dart)->operand;
        self->windings[operand] += dart % 2 ? 1 : -1;
        self->count -= self->inside[operand];
        self->inside[operand] =
            is_inside(self->arrangement->rules[operand], self->windings[operand]);
        self->count += self->inside[operand];
    }
}

/* A depth-first search, so that one set of winding numbers serves all faces. */
bool *bt_arrangement_choose(const BtArrangement *self, BtFaceFunc func, const void *data)
{
    const BtGraph *graph = &self->graph;
    g_autofree int *first = g_new(int, graph->n_faces + 1),
                   *halves = bt_group_by_key(graph->face, graph->n_halves, graph->n_faces, first),
                   *cursor = g_memdup2(first, graph->n_faces * sizeof(int)),
                   *way_back = g_new0(int, graph->n_faces),
                   *windings = g_new0(int, self->n_operands + 1);
    g_autofree bool *inside = g_new0(bool, self->n_operands + 1),
                    *seen = g_new0(bool, graph->n_faces);
    bool *chosen = g_new0(bool, graph->n_faces);
    Walk walk = {self, windings, inside, 0};
    seen[BT_OUTER_FACE] = true;
    for (int face = BT_OUTER_FACE; face != BT_OUTER_FACE || cursor[face] < first[face + 1];) {
        bool returning = cursor[face] == first[face + 1];
        int half = returning ? way_back[face] : halves[cursor[face]++],
            twin = bt_graph_twin(graph, half);
        if (!returning && seen[graph->face[twin]])
            continue;
        cross(&walk, half);
        face = graph->face[twin];
        if (!returning) {
            seen[face] = true;
            way_back[face] = twin;
            chosen[face] = func(face, inside, walk.count, data);
        }
    }
    return chosen;
}
