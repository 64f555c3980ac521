/* Polygon edges on an integer grid, where every test of orientation is exact, and a tree of boxes
 * to find the ones that are near each other. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Coordinates lie from 0 to this, so that a cross product fits in 64 bits. */
#define BT_GRID_SIZE (1 << 29)

__extension__ typedef __int128 BtInt128;

typedef struct {
    gint32 x, y;
} BtGridPoint;

/* It stands for a stretch of one of the input curves. */
typedef struct {
    BtGridPoint p[2];
    double u[2];
    int path;
} BtEdge;

static inline bool bt_grid_equal(BtGridPoint a, BtGridPoint b)
{
    return a.x == b.x && a.y == b.y;
}

static inline guint64 bt_grid_key(BtGridPoint p)
{
    return (guint64)p.x << 32 | (guint32)p.y;
}

/* Of b - a and c - a. */
static inline gint64 bt_grid_cross(BtGridPoint a, BtGridPoint b, BtGridPoint c)
{
    return (gint64)(b.x - a.x) * (c.y - a.y) - (gint64)(b.y - a.y) * (c.x - a.x);
}

static inline gint64 bt_grid_dot(BtGridPoint a, BtGridPoint b, BtGridPoint c)
{
    return (gint64)(b.x - a.x) * (c.x - a.x) + (gint64)(b.y - a.y) * (c.y - a.y);
}

static inline BtEdge *bt_edge_at(const GArray *edges, int index)
{
    return &g_array_index(edges, BtEdge, index);
}

typedef struct BtEdgeTree BtEdgeTree;

/* It borrows the BtEdges, of which there must be some. */
BtEdgeTree *bt_edge_tree_new(const GArray *edges);
void bt_edge_tree_free(BtEdgeTree *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtEdgeTree, bt_edge_tree_free)

/* Gives whether to go on. */
typedef bool (*BtEdgePairFunc)(int first, int second, void *data);
typedef void (*BtEdgeFunc)(int edge, void *data);

/* Reports each pair whose boxes come within `margin`, once. False if it was stopped. */
bool bt_edge_tree_pairs(const BtEdgeTree *self, int margin, BtEdgePairFunc func, void *data);
/* Reports each edge whose box holds p. */
void bt_edge_tree_at(const BtEdgeTree *self, BtGridPoint p, BtEdgeFunc func, void *data);
/* The first edge that a ray toward -x meets, from just beyond p in y; or -1. No edges may cross. */
int bt_edge_tree_shoot(const BtEdgeTree *self, BtGridPoint p);
