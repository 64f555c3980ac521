#include "curve/box-tree.h"

#include <string.h>

#define FANOUT_BITS 3
#define FANOUT (1 << FANOUT_BITS)

static int level_size(const BtBoxTree *self, int level)
{
    return self->start[level + 1] - self->start[level];
}

void bt_box_tree_splice(BtBoxTree *self, int at, int removed, int added)
{
    int tail = bt_box_tree_count(self) - at - removed, count = at + added + tail;
    int old_total = self->start[self->n_levels];
    self->n_levels = self->start[1] = 0;
    for (int size = count; size > 0; size = size == 1 ? 0 : (size + FANOUT - 1) / FANOUT) {
        self->start[self->n_levels + 1] = self->start[self->n_levels] + size;
        self->n_levels++;
    }
    self->boxes = g_renew(BtBox, self->boxes, MAX(old_total, self->start[self->n_levels]));
    if (tail > 0)
        memmove(self->boxes + at + added, self->boxes + at + removed, tail * sizeof(BtBox));
    for (int i = at; i < at + added; i++)
        self->boxes[i] = BT_BOX_EMPTY;
    bt_box_tree_refresh(self, 0, count);
}

void bt_box_tree_refresh(BtBoxTree *self, int first, int end)
{
    for (int level = 1; level < self->n_levels && first < end; level++) {
        const BtBox *below = self->boxes + self->start[level - 1];
        int size = level_size(self, level - 1);
        first /= FANOUT;
        end = (end + FANOUT - 1) / FANOUT;
        for (int node = first; node < end; node++) {
            BtBox box = BT_BOX_EMPTY;
            for (int child = node * FANOUT; child < MIN((node + 1) * FANOUT, size); child++)
                box = bt_box_union(box, below[child]);
            self->boxes[self->start[level] + node] = box;
        }
    }
}

void bt_box_tree_copy(BtBoxTree *self, const BtBoxTree *from)
{
    *self = *from;
    self->boxes = g_memdup2(from->boxes, from->start[from->n_levels] * sizeof(BtBox));
}

void bt_box_tree_clear(BtBoxTree *self)
{
    g_free(self->boxes);
    *self = (BtBoxTree){0};
}

static void visit_node(const BtBoxTree *self, int level, int node, BtBoxVisitFunc visit, void *data)
{
    int shift = FANOUT_BITS * level, end = MIN((node + 1) << shift, bt_box_tree_count(self));
    if (!visit(self->boxes[self->start[level] + node], node << shift, end, level == 0, data) ||
        level == 0)
        return;
    int last = MIN((node + 1) * FANOUT, level_size(self, level - 1));
    for (int child = node * FANOUT; child < last; child++)
        visit_node(self, level - 1, child, visit, data);
}

void bt_box_tree_visit(const BtBoxTree *self, BtBoxVisitFunc visit, void *data)
{
    if (self->n_levels)
        visit_node(self, self->n_levels - 1, 0, visit, data);
}
