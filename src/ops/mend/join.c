/* Finds the outlines in a network of strands. Spurs are pruned, since no outline runs along one,
 * and a chain that then returns to its own node is an outline. What is left has junctions, and its
 * faces are traced by always taking the next strand round a node: a face whose inner sides were all
 * drawn twice is a part that shares them with its neighbours, and otherwise the outer face is the
 * outline. The remaining strands are joined wherever just two ends meet. */
#include "ops/mend/network.h"
#include "ops/mend/strides.h"

#include <string.h>

#define NONE (-1)
/* Taking out one outline can free another; this bounds how often that is followed up. */
#define MAX_ROUNDS 8
/* A loop is a line gone over twice if its area is under this share of its length squared. */
#define FLAT_SHARE 0.002

typedef struct {
    BtNetwork network;
    BtMending *mending;
    GArray *result;
    int *uses;    /* by strand: in how many results it is */
    bool *pruned; /* by strand */
    /* The ends of the strands that are neither, in a ring round each node; NONE for other ends. */
    int *next, *previous;
} Joiner;

static const BtStrand *strand_of(const Joiner *self, int end)
{
    return bt_strand_at(self->network.strands, end / 2);
}

static int node_of(const Joiner *self, int end)
{
    return self->network.ends[end].node;
}

/* The other end at a node where just two meet, or NONE. */
static int partner_of(const Joiner *self, int end)
{
    return self->next[end] != end && self->next[end] == self->previous[end] ? self->next[end]
                                                                            : NONE;
}

/* A path is a list of the ends by which its strands are entered. */
static GArray *path_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(int));
}

static GArray *strides_of(const Joiner *self, const int *path, int count)
{
    GArray *strides = bt_strides_new();
    for (int i = 0; i < count; i++)
        bt_strides_append(strides, strand_of(self, path[i])->curve, path[i] % 2);
    return strides;
}

/* The curve runs as the earliest of its strands does, and starts with that one if it is closed. */
static void add_result(const Joiner *self, const int *given, int count, bool closed)
{
    const BtEnd *ends = self->network.ends;
    g_autofree int *path = g_new0(int, count);
    int earliest = 0, largest = given[0];
    double most = 0;
    for (int i = 0; i < count; i++) {
        double span = bt_curve_chord_length(strand_of(self, given[i])->curve);
        earliest = given[i] < given[earliest] ? i : earliest;
        largest = span > most ? given[i] : largest;
        most = MAX(most, span);
        self->uses[given[i] / 2]++;
        self->mending->gaps +=
            (closed || i + 1 < count) &&
            bt_vec_distance(ends[given[i] ^ 1].place, ends[given[(i + 1) % count]].place) >
                2 * BT_WELD_SHARE * self->mending->gap;
    }
    int backward = given[earliest] % 2, start = closed ? earliest : backward * (count - 1);
    for (int i = 0; i < count; i++)
        path[i] = given[(start + (backward ? count - i : i)) % count] ^ backward;
    if (count == 1 && !closed) {
        bt_strands_add(self->result, strand_of(self, largest),
                       bt_curve_ref(strand_of(self, largest)->curve));
        return;
    }
    g_autoptr(GArray) strides = strides_of(self, path, count);
    bt_strides_tidy(strides, &closed, self->mending);
    bt_strands_add(self->result, strand_of(self, largest), bt_strides_connect(strides, closed));
}

static bool is_flat(const Joiner *self, const int *path, int count)
{
    g_autoptr(GArray) strides = strides_of(self, path, count);
    double length, area = fabs(bt_strides_area(strides, &length));
    return area <= length * MIN(FLAT_SHARE * length, BT_DOUBLE_SHARE * self->mending->gap / 2);
}

/* Rings */

typedef struct {
    int node, end;
    double angle;
} Spoke;

static int compare_spokes(const void *first, const void *second)
{
    const Spoke *a = first, *b = second;
    if (a->node != b->node)
        return a->node - b->node;
    return a->angle != b->angle ? (a->angle > b->angle ? 1 : -1) : a->end - b->end;
}

/* Taken a little way in, so that strands with one tangent are told apart by how they bend. */
static double angle_of(const Joiner *self, int end)
{
    const BtCurve *curve = strand_of(self, end)->curve;
    BtStride stride = bt_stride_of(curve, end % 2 ? curve->n_points - 2 : 0, end % 2);
    BtCubic cubic = bt_stride_cubic(&stride);
    return bt_vec_angle(bt_vec(1, 0), bt_vec_sub(bt_cubic_eval(&cubic, 0.02).p, stride.from));
}

static void make_rings(const Joiner *self)
{
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Spoke));
    for (int e = 0; e < self->network.n_ends; e++) {
        self->next[e] = self->previous[e] = NONE;
        if (!self->uses[e / 2] && !self->pruned[e / 2])
            g_array_append_vals(list, &(Spoke){node_of(self, e), e, angle_of(self, e)}, 1);
    }
    g_array_sort(list, compare_spokes);
    const Spoke *spokes = (const Spoke *)(void *)list->data;
    for (guint i = 0, first = 0; i < list->len; i++) {
        bool last = i + 1 == list->len || spokes[i + 1].node != spokes[i].node;
        int next = spokes[last ? first : i + 1].end;
        self->next[spokes[i].end] = next;
        self->previous[next] = spokes[i].end;
        first = last ? i + 1 : first;
    }
}

/* Gives another end at the same node, or NONE. */
static int leave_ring(const Joiner *self, int end)
{
    int next = self->next[end], previous = self->previous[end];
    self->next[previous] = next;
    self->previous[next] = previous;
    self->next[end] = self->previous[end] = NONE;
    return next == end ? NONE : next;
}

static void take_out(const Joiner *self, const GArray *path)
{
    for (guint i = 0; i < path->len; i++) {
        leave_ring(self, g_array_index(path, int, i));
        leave_ring(self, g_array_index(path, int, i) ^ 1);
    }
}

static void prune_spurs(const Joiner *self)
{
    for (int e = 0; e < self->network.n_ends; e++)
        for (int tip = e; tip != NONE && self->next[tip] == tip; tip = leave_ring(self, tip ^ 1)) {
            self->pruned[tip / 2] = true;
            leave_ring(self, tip);
        }
}

/* Chains */

static int continuation(const Joiner *self, int end, bool within_family)
{
    int partner = partner_of(self, end);
    return within_family && partner != NONE &&
                   strand_of(self, partner)->family != strand_of(self, end)->family
               ? NONE
               : partner;
}

/* The longest path through a strand that passes no junction. */
static GArray *chain_through(const Joiner *self, int strand, bool within_family, bool *seen)
{
    GArray *path = path_new();
    int start = 2 * strand;
    for (int before;
         (before = continuation(self, start, within_family)) != NONE && before != 2 * strand + 1;)
        start = before ^ 1;
    for (int e = start; e != NONE && !seen[e / 2]; e = continuation(self, e ^ 1, within_family)) {
        seen[e / 2] = true;
        g_array_append_val(path, e);
    }
    return path;
}

/* A piece within one node is a sliver if other strands meet there, and else a dot. */
static void drop_specks(const Joiner *self)
{
    for (int e = 0; e < self->network.n_ends; e += 2) {
        double span = bt_curve_chord_length(strand_of(self, e)->curve);
        if (node_of(self, e) != node_of(self, e + 1) || partner_of(self, e) == e + 1 ||
            span > BT_DOUBLE_SHARE * self->mending->gap)
            continue;
        leave_ring(self, e);
        leave_ring(self, e + 1);
        self->uses[e / 2]++;
        self->mending->slivers++;
    }
}

/* Gives whether it found any. A figure of eight has no area, and so needs `flat_too`. */
static bool close_chains(const Joiner *self, bool flat_too)
{
    g_autofree bool *seen = g_new0(bool, self->network.strands->len + 1);
    g_autoptr(GArray) taken = path_new();
    prune_spurs(self);
    for (int e = 0; e < self->network.n_ends; e += 2) {
        if (seen[e / 2] || self->next[e] == NONE)
            continue;
        g_autoptr(GArray) chain = chain_through(self, e / 2, false, seen);
        const int *path = &g_array_index(chain, int, 0);
        int count = (int)chain->len;
        bool dot = count == 1 && bt_curve_n_intervals(strand_of(self, e)->curve) == 1 &&
                   strand_of(self, e)->curve->points[0].tension != 0;
        if (node_of(self, path[0]) != node_of(self, path[count - 1] ^ 1) || dot ||
            (!flat_too && is_flat(self, path, count)))
            continue;
        add_result(self, path, count, true);
        g_array_append_vals(taken, path, count);
    }
    take_out(self, taken);
    return taken->len > 0;
}

/* Faces */

typedef struct {
    GArray *path;
    bool bounded;
} Face;

static void clear_face(void *face)
{
    g_array_unref(((Face *)face)->path);
}

/* Sets, for each end, the face that its way runs along. */
static GArray *trace_faces(const Joiner *self, int *face_of)
{
    GArray *faces = g_array_new(FALSE, FALSE, sizeof(Face));
    g_array_set_clear_func(faces, clear_face);
    for (int e = 0; e < self->network.n_ends; e++)
        face_of[e] = NONE;
    for (int first = 0; first < self->network.n_ends; first++) {
        if (self->next[first] == NONE || face_of[first] != NONE)
            continue;
        Face face = {path_new(), false};
        for (int e = first; face_of[e] == NONE; e = self->next[e ^ 1]) {
            face_of[e] = (int)faces->len;
            g_array_append_val(face.path, e);
        }
        g_autoptr(GArray) strides =
            strides_of(self, &g_array_index(face.path, int, 0), (int)face.path->len);
        face.bounded = bt_strides_area(strides, &(double){0}) < 0;
        g_array_append_val(faces, face);
    }
    return faces;
}

/* Splits a face's path into loops that pass no node twice, and adds those whose strands are still
 * to be had. `depth` is scratch space by node, which is all 0 before and after. */
static void add_loops(const Joiner *self, const Face *face, int *depth)
{
    g_autofree int *stack = g_new0(int, face->path->len);
    int size = 0;
    for (guint i = 0; i < face->path->len; i++) {
        int end = stack[size++] = g_array_index(face->path, int, i);
        depth[node_of(self, end)] = size;
        int first = depth[node_of(self, end ^ 1)] - 1;
        if (first < 0)
            continue;
        bool available = !is_flat(self, stack + first, size - first);
        for (int k = first; k < size; k++) {
            available &=
                self->uses[stack[k] / 2] <= (face->bounded && strand_of(self, stack[k])->doubled);
            depth[node_of(self, stack[k])] = 0;
        }
        if (available)
            add_result(self, stack + first, size - first, true);
        size = first;
    }
}

static bool shares_doubled_sides(const Joiner *self, const GArray *faces, const int *face_of,
                                 const Face *face)
{
    bool shares = false;
    for (guint i = 0; i < face->path->len && face->bounded; i++) {
        int end = g_array_index(face->path, int, i);
        const Face *other = &g_array_index(faces, Face, face_of[end ^ 1]);
        if (other == face || !other->bounded)
            continue;
        if (!strand_of(self, end)->doubled)
            return false;
        shares = true;
    }
    return shares;
}

static void close_faces(const Joiner *self)
{
    g_autofree int *face_of = g_new0(int, self->network.n_ends + 1),
                   *depth = g_new0(int, self->network.n_ends + 1);
    prune_spurs(self);
    g_autoptr(GArray) faces = trace_faces(self, face_of);
    for (guint i = 0; i < faces->len; i++)
        if (shares_doubled_sides(self, faces, face_of, &g_array_index(faces, Face, i)))
            add_loops(self, &g_array_index(faces, Face, i), depth);
    for (guint i = 0; i < faces->len; i++)
        if (!g_array_index(faces, Face, i).bounded)
            add_loops(self, &g_array_index(faces, Face, i), depth);
    /* A side that two parts share was no fault after all. */
    for (guint i = 0; i < self->network.strands->len; i++)
        self->mending->doubles -= self->uses[i] > 1 && self->mending->doubles > 0;
}

static void join_the_rest(const Joiner *self)
{
    g_autofree bool *seen = g_new0(bool, self->network.strands->len + 1);
    memset(self->pruned, 0, self->network.strands->len * sizeof *self->pruned);
    make_rings(self);
    for (int strand = 0; strand < (int)self->network.strands->len; strand++) {
        if (seen[strand] || self->uses[strand])
            continue;
        g_autoptr(GArray) path = chain_through(self, strand, true, seen);
        add_result(self, &g_array_index(path, int, 0), (int)path->len, false);
    }
}

static GArray *join(const GArray *strands, bool all, BtMending *mending)
{
    g_auto(BtNetwork) network = {0};
    GArray *result = bt_strands_new();
    bt_network_init(&network, strands, all ? BT_BRIDGE_ALL_GAPS : BT_BRIDGE_PLAIN_GAPS, result,
                    mending);
    g_autofree int *uses = g_new0(int, network.n_ends + 1), *next = g_new0(int, network.n_ends + 1),
                   *previous = g_new0(int, network.n_ends + 1);
    g_autofree bool *pruned = g_new0(bool, network.n_ends + 1);
    Joiner joiner = {network, mending, result, uses, pruned, next, previous};
    make_rings(&joiner);
    drop_specks(&joiner);
    for (int round = 0; round < MAX_ROUNDS && close_chains(&joiner, all);)
        round++;
    if (all) {
        close_faces(&joiner);
        join_the_rest(&joiner);
    }
    for (int e = 0; e < network.n_ends; e += 2)
        if (!uses[e / 2])
            add_result(&joiner, &e, 1, false);
    return result;
}

GArray *bt_strands_close(const GArray *strands, BtMending *mending)
{
    return join(strands, false, mending);
}

GArray *bt_strands_join(const GArray *strands, BtMending *mending)
{
    return join(strands, true, mending);
}
