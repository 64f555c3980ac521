/* Ends within the weld tolerance share a node. A free end, which has its node to itself, is then
 * moved to the node of the nearest other end across a gap, the narrowest gaps first. How wide a gap
 * may be depends on the size of what it joins, so a small feature is never swallowed. */
#include "ops/mend/network.h"

#include "ops/mend/box-index.h"
#include "ops/mend/strides.h"

/* A gap is at most this share of the size of the larger of the two things that it joins. */
#define GAP_SHARE 0.05
/* In gap tolerances. Whatever is larger than this is no part to cut but a plan, in which a gap may
 * be wider by this share of the excess. */
#define PLAN_SIZE 40000
#define PLAN_SHARE 1e-4
/* Pieces that cross near their ends leave no tab, so their ends may be further apart: by this many
 * of the widest gaps, and at most by this share of their size. */
#define OVERSHOOT_GAPS 10
#define OVERSHOOT_SHARE 0.02
/* The sine of the least angle at which they cross, and the most of an interval that they lose. */
#define LEAST_CROSSING 0.35
#define MAX_STUB_SHARE 0.25
/* A gap of more than this many of the widest ones is plain to see, and is not reported. */
#define REPORTED_GAPS 50
/* The cosine of the angle within which two ends point the same way. */
#define PARALLEL 0.9999
/* An end whose nearest partner was taken looks again this many times. */
#define MAX_ROUNDS 3

typedef struct {
    BtNetwork *network;
    BtBoxIndex index;
    int *degrees; /* by node */
    double gap;
} Welder;

typedef struct {
    int from, to;
    double width;
} Gap;

static void list_ends(BtNetwork *self)
{
    self->n_ends = 2 * (int)self->strands->len;
    self->ends = g_new0(BtEnd, self->n_ends + 1);
    for (int e = 0; e < self->n_ends; e++) {
        const BtCurve *curve = bt_strand_at(self->strands, e / 2)->curve;
        BtStride stride = bt_stride_of(curve, e % 2 ? curve->n_points - 2 : 0, e % 2);
        BtCubic cubic = bt_stride_cubic(&stride);
        self->ends[e] = (BtEnd){stride.from, bt_cubic_direction(&cubic, 0),
                                bt_vec_distance(stride.from, stride.to), -1, 0};
    }
}

static void weld(Welder *self)
{
    BtEnd *ends = self->network->ends;
    for (int e = 0; e < self->network->n_ends; e++) {
        if (ends[e].node < 0) {
            const GArray *near =
                bt_box_index_find_near(&self->index, ends[e].place, BT_WELD_SHARE * self->gap);
            ends[e].node = e;
            for (guint i = 0; i < near->len; i++)
                if (ends[g_array_index(near, int, i)].node < 0)
                    ends[g_array_index(near, int, i)].node = e;
        }
        self->degrees[ends[e].node]++;
    }
}

static int find_root(int *parents, int node)
{
    while (parents[node] != node)
        node = parents[node] = parents[parents[node]];
    return node;
}

/* By union-find over the nodes. */
static void measure_components(const BtNetwork *self)
{
    g_autofree int *parents = g_new0(int, self->n_ends + 1);
    g_autofree BtBox *boxes = g_new0(BtBox, self->n_ends + 1);
    for (int e = 0; e < self->n_ends; e++) {
        parents[e] = e;
        boxes[e] = BT_BOX_EMPTY;
    }
    for (int e = 0; e < self->n_ends; e += 2) {
        int root = find_root(parents, self->ends[e + 1].node);
        parents[root] = find_root(parents, self->ends[e].node);
    }
    for (int e = 0; e < self->n_ends; e += 2) {
        const BtCurve *curve = bt_strand_at(self->strands, e / 2)->curve;
        BtBox *box = &boxes[find_root(parents, self->ends[e].node)];
        for (int i = 0; i < curve->n_points; i++)
            *box = bt_box_include(*box, curve->points[i].pos);
    }
    for (int e = 0; e < self->n_ends; e++)
        self->ends[e].size =
            bt_vec_length(bt_box_size(boxes[find_root(parents, self->ends[e].node)]));
}

static void welder_init(Welder *self, BtNetwork *network, const GArray *strands, GArray *closed,
                        double gap)
{
    network->strands = bt_strands_new();
    for (guint i = 0; i < strands->len; i++) {
        const BtStrand *strand = bt_strand_at(strands, i);
        bt_strands_add(strand->curve->settings.closed ? closed : network->strands, strand,
                       bt_curve_ref(strand->curve));
    }
    list_ends(network);
    *self = (Welder){.network = network, .degrees = g_new0(int, network->n_ends + 1), .gap = gap};
    g_autofree BtBox *boxes = g_new0(BtBox, network->n_ends + 1);
    for (int e = 0; e < network->n_ends; e++)
        boxes[e] = bt_box_of(network->ends[e].place, network->ends[e].place);
    bt_box_index_init(&self->index, boxes, network->n_ends);
    weld(self);
    measure_components(network);
}

static void welder_clear(Welder *self)
{
    bt_box_index_clear(&self->index);
    g_free(self->degrees);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Welder, welder_clear)

static bool is_free(const Welder *self, int end)
{
    return self->degrees[self->network->ends[end].node] == 1;
}

/* The ends of neighbouring lines of a hatching lie so, and are not meant to meet. */
static bool lie_side_by_side(const BtEnd *a, const BtEnd *b)
{
    BtVec across = bt_vec_unit(bt_vec_sub(b->place, a->place));
    return bt_vec_dot(a->inward, b->inward) > PARALLEL &&
           fabs(bt_vec_dot(across, a->inward)) < PARALLEL;
}

static double widest_gap(const Welder *self, int end)
{
    double size = self->network->ends[end].size;
    /* A gap of just the tolerance stays open however its numbers were rounded. */
    return MIN(GAP_SHARE * size,
               MAX(0.999 * self->gap, PLAN_SHARE * (size - PLAN_SIZE * self->gap)));
}

/* Whether two ends stick out past the place where they cross. One may also stop just short of it.
 */
static bool overshoot(const Welder *self, const BtEnd *a, const BtEnd *b)
{
    BtVec across = bt_vec_sub(b->place, a->place);
    double sine = bt_vec_cross(a->inward, b->inward),
           first = bt_vec_cross(across, b->inward) / sine,
           second = bt_vec_cross(across, a->inward) / sine;
    return fabs(sine) > LEAST_CROSSING && MIN(first, second) > -BT_DOUBLE_SHARE * self->gap &&
           first < MAX_STUB_SHARE * a->chord && second < MAX_STUB_SHARE * b->chord;
}

typedef enum {
    TO_FREE_END,
    TO_OVERSHOOT,
    TO_JUNCTION
} Target;

static bool is_target(const Welder *self, int from, int to, Target target)
{
    const BtEnd *a = &self->network->ends[from], *b = &self->network->ends[to];
    return to != from && is_free(self, to) == (target != TO_JUNCTION) &&
           (target == TO_OVERSHOOT ? overshoot(self, a, b) : !lie_side_by_side(a, b));
}

/* The way to the nearest such end within a radius; `to` is -1 if there is none. *crowd counts all
 * the ends there. */
static Gap find_gap(Welder *self, int from, double radius, Target target, int *crowd)
{
    const BtEnd *ends = self->network->ends;
    const GArray *near = bt_box_index_find_near(&self->index, ends[from].place, radius);
    Gap gap = {from, -1, radius};
    *crowd = (int)near->len;
    for (guint i = 0; i < near->len; i++) {
        int to = g_array_index(near, int, i);
        double width = bt_vec_distance(ends[from].place, ends[to].place);
        if (width < gap.width && is_target(self, from, to, target))
            gap = (Gap){from, to, width};
    }
    return gap;
}

static int compare_gaps(const void *first, const void *second)
{
    const Gap *a = first, *b = second;
    return a->width != b->width ? (a->width > b->width ? 1 : -1) : a->from - b->from;
}

static void bridge(const Welder *self, Gap gap)
{
    BtEnd *ends = self->network->ends;
    self->degrees[ends[gap.from].node]--;
    ends[gap.from].node = ends[gap.to].node;
    self->degrees[ends[gap.to].node]++;
}

/* Gives whether it bridged any. */
static bool bridge_free_ends(Welder *self, BtBridging bridging)
{
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(Gap));
    for (int e = 0, crowd; e < self->network->n_ends; e++) {
        if (!is_free(self, e))
            continue;
        Gap gap = find_gap(self, e, widest_gap(self, e), TO_FREE_END, &crowd);
        if (crowd == 1)
            gap = find_gap(self, e,
                           MIN(OVERSHOOT_GAPS * widest_gap(self, e),
                               OVERSHOOT_SHARE * self->network->ends[e].size),
                           TO_OVERSHOOT, &crowd);
        if (gap.to >= 0 && (crowd == 2 || bridging == BT_BRIDGE_ALL_GAPS))
            g_array_append_val(gaps, gap);
    }
    g_array_sort(gaps, compare_gaps);
    for (guint i = 0; i < gaps->len; i++) {
        Gap gap = g_array_index(gaps, Gap, i);
        if (is_free(self, gap.from) && is_free(self, gap.to))
            bridge(self, gap);
    }
    return gaps->len > 0;
}

/* An outline may have its gap just where another line meets it. */
static void bridge_to_junctions(Welder *self)
{
    const BtEnd *ends = self->network->ends;
    for (int e = 0, crowd; e < self->network->n_ends; e++) {
        if (!is_free(self, e))
            continue;
        Gap gap = find_gap(self, e, widest_gap(self, e), TO_JUNCTION, &crowd);
        /* The joints of a finely divided curve are near its own end too, but lie behind it. */
        if (gap.to >= 0 &&
            (ends[gap.to].node != ends[e ^ 1].node ||
             bt_vec_dot(bt_vec_sub(ends[gap.to].place, ends[e].place), ends[e].inward) < 0))
            bridge(self, gap);
    }
}

void bt_network_init(BtNetwork *self, const GArray *strands, BtBridging bridging, GArray *closed,
                     BtMending *mending)
{
    g_auto(Welder) welder;
    welder_init(&welder, self, strands, closed, mending->gap);
    for (int round = 0; round < MAX_ROUNDS && bridge_free_ends(&welder, bridging);)
        round++;
    if (bridging == BT_BRIDGE_ALL_GAPS)
        bridge_to_junctions(&welder);
    mending->incomplete |= bt_box_index_is_spent(&welder.index);
}

void bt_network_clear(BtNetwork *self)
{
    g_clear_pointer(&self->strands, g_array_unref);
    g_clear_pointer(&self->ends, g_free);
}

void bt_strands_count_gaps(const GArray *strands, BtMending *mending)
{
    g_autoptr(GArray) closed = bt_strands_new();
    g_auto(BtNetwork) network = {0};
    g_auto(Welder) welder;
    welder_init(&welder, &network, strands, closed, mending->gap);
    for (int e = 0, crowd; e < network.n_ends; e++) {
        if (!is_free(&welder, e))
            continue;
        double radius =
            MIN(GAP_SHARE * network.ends[e].size, REPORTED_GAPS * widest_gap(&welder, e));
        Gap gap = find_gap(&welder, e, radius, TO_FREE_END, &crowd);
        if (gap.to < 0)
            continue;
        bridge(&welder, gap);
        mending->gaps_left++;
        mending->widest = MAX(mending->widest, gap.width);
    }
}
