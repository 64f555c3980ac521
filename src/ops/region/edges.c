/* Leaves hold a few consecutive edges, and are sorted along a Z-order curve. */
#include "ops/region/edges.h"

#include <stdlib.h>

#define LEAF_SIZE 6

typedef struct {
    gint32 x0, y0, x1, y1;
} Box;

typedef struct {
    Box box;
    int first, count; /* a leaf's edges; a branch has none */
    int second;       /* a branch's second child; its first follows it */
} Node;

struct BtEdgeTree {
    const BtEdge *edges;
    Node *nodes;
    int n_nodes;
};

typedef struct {
    guint64 code;
    Node node;
} Leaf;

static Box box_of(const BtEdge *edge)
{
    const BtGridPoint *p = edge->p;
    return (Box){MIN(p[0].x, p[1].x), MIN(p[0].y, p[1].y), MAX(p[0].x, p[1].x),
                 MAX(p[0].y, p[1].y)};
}

static Box box_union(Box a, Box b)
{
    return (Box){MIN(a.x0, b.x0), MIN(a.y0, b.y0), MAX(a.x1, b.x1), MAX(a.y1, b.y1)};
}

static bool are_near(Box a, Box b, int margin)
{
    return a.x0 <= b.x1 + margin && b.x0 <= a.x1 + margin && a.y0 <= b.y1 + margin &&
           b.y0 <= a.y1 + margin;
}

static guint64 spread_bits(guint64 v)
{
    v = (v | v << 16) & 0x0000ffff0000ffff;
    v = (v | v << 8) & 0x00ff00ff00ff00ff;
    v = (v | v << 4) & 0x0f0f0f0f0f0f0f0f;
    v = (v | v << 2) & 0x3333333333333333;
    return (v | v << 1) & 0x5555555555555555;
}

static int compare_leaves(const void *first, const void *second)
{
    const Leaf *a = first, *b = second;
    return a->code != b->code ? (a->code > b->code) - (a->code < b->code)
                              : a->node.first - b->node.first;
}

/* Where the highest bit that differs among some sorted leaves turns on. */
static int split_point(const Leaf *leaves, int count)
{
    guint64 differing = leaves[0].code ^ leaves[count - 1].code;
    int low = 0, high = count - 1;
    if (differing == 0)
        return count / 2;
    guint64 bit = (guint64)1 << (63 - __builtin_clzll(differing));
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (leaves[middle].code & bit)
            high = middle;
        else
            low = middle;
    }
    return high;
}

static int build(BtEdgeTree *self, const Leaf *leaves, int count)
{
    int index = self->n_nodes++;
    if (count == 1) {
        self->nodes[index] = leaves[0].node;
        return index;
    }
    int split = split_point(leaves, count), first = build(self, leaves, split),
        second = build(self, leaves + split, count - split);
    self->nodes[index] =
        (Node){.box = box_union(self->nodes[first].box, self->nodes[second].box), .second = second};
    return index;
}

BtEdgeTree *bt_edge_tree_new(const GArray *edges)
{
    g_autoptr(GArray) leaves =
        g_array_sized_new(FALSE, FALSE, sizeof(Leaf), edges->len / LEAF_SIZE + 1);
    g_assert(edges->len > 0);
    for (int i = 0; i < (int)edges->len;) {
        Node node = {box_of(bt_edge_at(edges, i)), i, 0, 0};
        for (; i < (int)edges->len && node.count < LEAF_SIZE &&
               bt_edge_at(edges, i)->path == bt_edge_at(edges, node.first)->path;
             i++, node.count++)
            node.box = box_union(node.box, box_of(bt_edge_at(edges, i)));
        Leaf leaf = {spread_bits(node.box.x0 + node.box.x1) | spread_bits(node.box.y0 + node.box.y1)
                                                                  << 1,
                     node};
        g_array_append_val(leaves, leaf);
    }
    g_array_sort(leaves, compare_leaves);
    BtEdgeTree *self = g_new(BtEdgeTree, 1);
    *self = (BtEdgeTree){bt_edge_at(edges, 0), g_new(Node, 2 * (size_t)leaves->len), 0};
    build(self, &g_array_index(leaves, Leaf, 0), (int)leaves->len);
    return self;
}

void bt_edge_tree_free(BtEdgeTree *self)
{
    g_free(self->nodes);
    g_free(self);
}

typedef struct {
    const BtEdgeTree *tree;
    int margin;
    BtEdgePairFunc func;
    void *data;
} Pairing;

static bool pair_leaves(const Pairing *self, const Node *a, const Node *b)
{
    for (int i = a->first; i < a->first + a->count; i++) {
        Box box = box_of(&self->tree->edges[i]);
        if (!are_near(box, b->box, self->margin))
            continue;
        for (int k = a == b ? i + 1 : b->first; k < b->first + b->count; k++)
            if (are_near(box, box_of(&self->tree->edges[k]), self->margin) &&
                !self->func(i, k, self->data))
                return false;
    }
    return true;
}

static gint32 size_of(const Node *node)
{
    return node->box.x1 - node->box.x0 + node->box.y1 - node->box.y0;
}

static bool pair_nodes(const Pairing *self, const Node *a, const Node *b)
{
    const Node *nodes = self->tree->nodes;
    if (!are_near(a->box, b->box, self->margin))
        return true;
    if (a->count && b->count)
        return pair_leaves(self, a, b);
    if (a == b)
        return pair_nodes(self, a + 1, a + 1) &&
               pair_nodes(self, nodes + a->second, nodes + a->second) &&
               pair_nodes(self, a + 1, nodes + a->second);
    if (a->count || (!b->count && size_of(b) > size_of(a)))
        return pair_nodes(self, a, b + 1) && pair_nodes(self, a, nodes + b->second);
    return pair_nodes(self, a + 1, b) && pair_nodes(self, nodes + a->second, b);
}

bool bt_edge_tree_pairs(const BtEdgeTree *self, int margin, BtEdgePairFunc func, void *data)
{
    return pair_nodes(&(Pairing){self, margin, func, data}, self->nodes, self->nodes);
}

static void visit_at(const BtEdgeTree *self, const Node *node, Box place, BtEdgeFunc func,
                     void *data)
{
    if (!are_near(node->box, place, 0))
        return;
    for (int i = node->first; i < node->first + node->count; i++)
        if (are_near(box_of(&self->edges[i]), place, 0))
            func(i, data);
    if (node->count == 0) {
        visit_at(self, node + 1, place, func, data);
        visit_at(self, self->nodes + node->second, place, func, data);
    }
}

void bt_edge_tree_at(const BtEdgeTree *self, BtGridPoint p, BtEdgeFunc func, void *data)
{
    visit_at(self, self->nodes, (Box){p.x, p.y, p.x, p.y}, func, data);
}

/* An edge meets the ray at x = `x` / `rise`, and x changes by `run` / `rise` with y. */
typedef struct {
    gint64 x, run, rise;
    int edge;
} Hit;

static void consider_hit(const BtEdgeTree *self, int edge, BtGridPoint from, Hit *best)
{
    const BtGridPoint *p = self->edges[edge].p;
    BtGridPoint low = p[p[0].y > p[1].y], high = p[p[0].y <= p[1].y];
    if (low.y > from.y || high.y <= from.y || bt_grid_cross(low, high, from) >= 0)
        return;
    Hit hit = {0, high.x - low.x, high.y - low.y, edge};
    hit.x = low.x * hit.rise + hit.run * (from.y - low.y);
    BtInt128 lead = (BtInt128)hit.x * best->rise - (BtInt128)best->x * hit.rise;
    if (lead > 0 || (lead == 0 && hit.run * best->rise > best->run * hit.rise))
        *best = hit;
}

static void shoot(const BtEdgeTree *self, const Node *node, BtGridPoint from, Hit *best)
{
    Box box = node->box;
    if (box.y0 > from.y || box.y1 <= from.y || box.x0 >= from.x || box.x1 * best->rise < best->x)
        return;
    for (int i = node->first; i < node->first + node->count; i++)
        consider_hit(self, i, from, best);
    if (node->count == 0) {
        shoot(self, self->nodes + node->second, from, best);
        shoot(self, node + 1, from, best);
    }
}

int bt_edge_tree_shoot(const BtEdgeTree *self, BtGridPoint p)
{
    Hit best = {-1, 0, 1, -1};
    shoot(self, self->nodes, p, &best);
    return best.edge;
}
