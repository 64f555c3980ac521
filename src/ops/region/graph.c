#include "ops/region/graph.h"

#include <string.h>

int *bt_group_by_key(const int *keys, int count, int n_keys, int *first)
{
    int *items = g_new0(int, count + 1);
    memset(first, 0, (n_keys + 1) * sizeof *first);
    for (int i = 0; i < count; i++)
        first[keys[i]]++;
    for (int key = 1; key <= n_keys; key++)
        first[key] += first[key - 1];
    for (int i = count - 1; i >= 0; i--)
        items[--first[keys[i]]] = i;
    return items;
}

/* Numbers the places where darts start, through a hash table of darts. Gives their count. */
static int number_vertices(const BtGraph *self, int *vertex_of)
{
    int n_darts = 2 * (int)self->edges->len, bits = (int)g_bit_storage(n_darts) + 1, count = 0;
    guint mask = (1U << bits) - 1;
    g_autofree int *table = g_new0(int, mask + 1);
    for (int dart = 0; dart < n_darts; dart++) {
        BtGridPoint p = bt_graph_dart_end(self, dart, 0);
        if (dart > 0 && bt_grid_equal(p, bt_graph_dart_end(self, dart - 1, 0))) {
            vertex_of[dart] = vertex_of[dart - 1];
            continue;
        }
        guint slot = (guint)(bt_grid_key(p) * 0x9e3779b97f4a7c15 >> (64 - bits));
        while (table[slot] && !bt_grid_equal(p, bt_graph_dart_end(self, table[slot] - 1, 0)))
            slot = (slot + 1) & mask;
        vertex_of[dart] = table[slot] ? vertex_of[table[slot] - 1] : count++;
        table[slot] = dart + 1;
    }
    return count;
}

static bool points_back(BtGridPoint from, BtGridPoint to)
{
    return to.y < from.y || (to.y == from.y && to.x < from.x);
}

/* By the angle of two darts that start at one place, from +x toward +y. */
static int compare_darts(const void *first, const void *second, void *graph)
{
    int a = *(const int *)first, b = *(const int *)second;
    BtGridPoint from = bt_graph_dart_end(graph, a, 0), p = bt_graph_dart_end(graph, a, 1),
                q = bt_graph_dart_end(graph, b, 1);
    if (points_back(from, p) != points_back(from, q))
        return points_back(from, p) ? 1 : -1;
    gint64 turn = bt_grid_cross(from, p, q);
    return turn == 0 ? a - b : turn < 0 ? 1 : -1;
}

/* Makes the half-edges of one vertex. `before` gets, for each, its neighbour at the smaller angle.
 */
static void add_halves(BtGraph *self, int first, int end, int *before)
{
    int start = self->n_halves;
    if (end - first > 2) {
        G_GNUC_BEGIN_IGNORE_DEPRECATIONS
        g_qsort_with_data(self->darts + first, end - first, sizeof(int), compare_darts, self);
        G_GNUC_END_IGNORE_DEPRECATIONS
    }
    for (int i = first; i < end; i++) {
        if (i == first || !bt_grid_equal(bt_graph_dart_end(self, self->darts[i], 1),
                                         bt_graph_dart_end(self, self->darts[i - 1], 1))) {
            before[self->n_halves] = self->n_halves - 1;
            self->first_dart[self->n_halves++] = i;
        }
        self->half_of[self->darts[i]] = self->n_halves - 1;
    }
    before[start] = self->n_halves - 1;
}

static void link_halves(BtGraph *self)
{
    int n_darts = 2 * (int)self->edges->len;
    g_autofree int *vertex_of = g_new0(int, n_darts + 1), *before = g_new0(int, n_darts + 1);
    int n_vertices = number_vertices(self, vertex_of);
    g_autofree int *first = g_new(int, n_vertices + 1);
    self->darts = bt_group_by_key(vertex_of, n_darts, n_vertices, first);
    self->half_of = g_new0(int, n_darts + 1);
    self->first_dart = g_new0(int, n_darts + 1);
    for (int vertex = 0; vertex < n_vertices; vertex++)
        add_halves(self, first[vertex], first[vertex + 1], before);
    self->first_dart[self->n_halves] = n_darts;
    self->next = g_new0(int, self->n_halves + 1);
    for (int half = 0; half < self->n_halves; half++)
        self->next[half] = before[bt_graph_twin(self, half)];
}

/* The half-edge that a ray from p meets, on the side that faces p; or -1. */
static int half_facing(const BtGraph *self, BtGridPoint p)
{
    int edge = self->tree ? bt_edge_tree_shoot(self->tree, p) : -1;
    return edge < 0 ? -1
                    : self->half_of[2 * edge + (bt_edge_at(self->edges, edge)->p[0].y <
                                                bt_edge_at(self->edges, edge)->p[1].y)];
}

/* A cycle of half-edges that runs round a face is that face. One that runs round an island belongs
 * to whatever face lies beyond its least vertex. */
typedef struct {
    int face;   /* or -1 while it is not known */
    int beyond; /* a half-edge of the same face */
} Cycle;

static Cycle walk_cycle(BtGraph *self, int start, int number)
{
    BtGridPoint origin = bt_graph_half_end(self, start, 0), least = origin;
    BtInt128 area = 0;
    for (int half = start; self->face[half] < 0; half = self->next[half]) {
        BtGridPoint p = bt_graph_half_end(self, half, 0);
        self->face[half] = number;
        area += bt_grid_cross(origin, p, bt_graph_half_end(self, half, 1));
        least = bt_grid_key(p) < bt_grid_key(least) ? p : least;
    }
    if (area > 0)
        return (Cycle){self->n_faces++, -1};
    int beyond = half_facing(self, least);
    return (Cycle){beyond < 0 ? BT_OUTER_FACE : -1, beyond};
}

static void find_faces(BtGraph *self)
{
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Cycle));
    self->face = memset(g_new(int, self->n_halves + 1), -1, (self->n_halves + 1) * sizeof(int));
    self->n_faces = BT_OUTER_FACE + 1;
    for (int half = 0; half < self->n_halves; half++)
        if (self->face[half] < 0)
            g_array_append_vals(list, (Cycle[]){walk_cycle(self, half, (int)list->len)}, 1);
    Cycle *cycles = &g_array_index(list, Cycle, 0);
    /* Each ray leads to a cycle that reaches further toward -x, so the chain ends. */
    for (int i = 0; i < (int)list->len; i++) {
        int known = i;
        while (cycles[known].face < 0)
            known = self->face[cycles[known].beyond];
        for (int k = i; cycles[k].face < 0; k = self->face[cycles[k].beyond])
            cycles[k].face = cycles[known].face;
    }
    for (int half = 0; half < self->n_halves; half++)
        self->face[half] = cycles[self->face[half]].face;
}

void bt_graph_init(BtGraph *self, GArray *edges)
{
    *self = (BtGraph){.edges = edges, .tree = edges->len ? bt_edge_tree_new(edges) : NULL};
    link_halves(self);
    find_faces(self);
}

void bt_graph_clear(BtGraph *self)
{
    g_clear_pointer(&self->tree, bt_edge_tree_free);
    g_clear_pointer(&self->edges, g_array_unref);
    g_free(self->half_of);
    g_free(self->darts);
    g_free(self->first_dart);
    g_free(self->next);
    g_free(self->face);
}

int bt_graph_face_at(const BtGraph *self, BtGridPoint p)
{
    int half = half_facing(self, p);
    return half < 0 ? BT_OUTER_FACE : self->face[half];
}
