/* A bounding-box hierarchy over a sequence, for culling and picking. Neighbours on a curve are
 * near each other, so grouping by index is enough, and the tree needs no pointers. */
#pragma once

#include "geom/box.h"

#define BT_BOX_TREE_MAX_LEVELS 10

typedef struct {
    BtBox *boxes; /* the leaves, then each level above them */
    int n_levels;
    int start[BT_BOX_TREE_MAX_LEVELS + 1];
} BtBoxTree;

/* Sees a node that covers the leaves from `first` up to `end`, and says whether to descend. */
typedef bool (*BtBoxVisitFunc)(BtBox box, int first, int end, bool leaf, void *data);

/* Replaces `removed` leaves by `added` empty ones. */
void bt_box_tree_splice(BtBoxTree *self, int at, int removed, int added);
/* Renews everything above the leaves from `first` up to `end`. */
void bt_box_tree_refresh(BtBoxTree *self, int first, int end);
void bt_box_tree_copy(BtBoxTree *self, const BtBoxTree *from);
void bt_box_tree_clear(BtBoxTree *self);
/* Visits in the order of the sequence. */
void bt_box_tree_visit(const BtBoxTree *self, BtBoxVisitFunc visit, void *data);

static inline int bt_box_tree_count(const BtBoxTree *self)
{
    return self->start[1];
}

static inline BtBox bt_box_tree_bounds(const BtBoxTree *self)
{
    return self->n_levels ? self->boxes[self->start[self->n_levels - 1]] : BT_BOX_EMPTY;
}
