/* The faces into which noded edges cut the plane.
 *
 * A dart is an edge with a direction: 2e goes along edge e, and 2e + 1 against it. Darts that
 * coincide make one half-edge, whose face lies on its left, toward bt_vec_perp(). */
#pragma once

#include "ops/region/edges.h"

/* The one without bounds. */
#define BT_OUTER_FACE 0

typedef struct {
    GArray *edges;
    BtEdgeTree *tree; /* NULL if there is no edge */
    int n_halves, n_faces;
    int *half_of;    /* by dart */
    int *darts;      /* by half-edge, in order */
    int *first_dart; /* by half-edge, and one more: where its darts start */
    int *next;       /* by half-edge: the next one round its face */
    int *face;       /* by half-edge */
} BtGraph;

/* Takes over the edges. */
void bt_graph_init(BtGraph *self, GArray *edges);
void bt_graph_clear(BtGraph *self);
int bt_graph_face_at(const BtGraph *self, BtGridPoint p);

static inline int bt_graph_twin(const BtGraph *self, int half)
{
    return self->half_of[self->darts[self->first_dart[half]] ^ 1];
}

/* The start (end 0) or the end (1) of a dart. */
static inline BtGridPoint bt_graph_dart_end(const BtGraph *self, int dart, int end)
{
    return bt_edge_at(self->edges, dart / 2)->p[(dart ^ end) & 1];
}

static inline BtGridPoint bt_graph_half_end(const BtGraph *self, int half, int end)
{
    return bt_graph_dart_end(self, self->darts[self->first_dart[half]], end);
}

/* Lists 0 to count - 1 by their keys, which are below `n_keys`. `first` gets n_keys + 1 places
 * in that list, where each key's items start. */
int *bt_group_by_key(const int *keys, int count, int n_keys, int *first);
