#include "tools/rows.h"

void bt_rows_clear(BtRows *self)
{
    g_free(self->rows);
    g_free(self->row_of);
    bt_index_set_clear(&self->open);
    *self = (BtRows){0};
}

static void add_content(BtRows *self, const BtDrawing *drawing, const BtNode *node, int depth,
                        bool in_clip)
{
    if (node->clip != BT_NO_NODE)
        add_content(self, drawing, bt_drawing_node(drawing, node->clip), depth, true);
    for (int i = bt_node_n_members(node) - 1; i >= 0; i--) {
        int id = bt_node_member(node, i);
        self->rows[self->count++] = (BtRow){id, depth, in_clip};
        self->row_of[id] = self->count;
        if (bt_index_set_contains(&self->open, id))
            add_content(self, drawing, bt_drawing_node(drawing, id), depth + 1, in_clip);
    }
}

void bt_rows_update(BtRows *self, const BtDrawing *drawing)
{
    g_free(self->row_of);
    self->n_ids = bt_drawing_n_ids(drawing);
    self->row_of = g_new0(int, self->n_ids + 1);
    self->rows = g_renew(BtRow, self->rows, self->n_ids + 1);
    self->count = 0;
    add_content(self, drawing, bt_drawing_node(drawing, BT_ROOT), 0, false);
}

bool bt_rows_reveal(BtRows *self, const BtDrawing *drawing, const BtIndexSet *ids)
{
    bool opened = false;
    BT_INDEX_SET_FOREACH (id, ids)
        for (int outer = bt_drawing_parent(drawing, id); outer >= 0;
             outer = bt_drawing_parent(drawing, outer)) {
            opened |= !bt_index_set_contains(&self->open, outer);
            bt_index_set_add(&self->open, outer, outer + 1);
        }
    return opened;
}

int bt_rows_find(const BtRows *self, int id)
{
    return id < self->n_ids ? self->row_of[id] - 1 : -1;
}
