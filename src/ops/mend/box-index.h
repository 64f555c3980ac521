/* Finds which of many boxes touch a given one. The boxes are sorted along a Morton curve, so that
 * neighbours in the list are near each other, and a BtBoxTree is built over them.
 *
 * Where most boxes overlap, no index helps. The searches of one index therefore share a budget that
 * is linear in the number of boxes, and find nothing more once it is spent. */
#pragma once

#include "curve/box-tree.h"

typedef struct {
    BtBoxTree tree;
    int *order;    /* the boxes' own numbers, by leaf */
    gint64 budget; /* how many more boxes may be looked at */
    GArray *found;
} BtBoxIndex;

void bt_box_index_init(BtBoxIndex *self, const BtBox *boxes, int count);
void bt_box_index_clear(BtBoxIndex *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtBoxIndex, bt_box_index_clear)

/* The numbers of the boxes that touch `box`, as ints. The list lasts until the next search. */
GArray *bt_box_index_find(BtBoxIndex *self, BtBox box);

static inline GArray *bt_box_index_find_near(BtBoxIndex *self, BtVec place, double radius)
{
    return bt_box_index_find(self, bt_box_grow(bt_box_of(place, place), radius));
}

static inline bool bt_box_index_is_spent(const BtBoxIndex *self)
{
    return self->budget <= 0;
}
