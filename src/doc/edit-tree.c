#include "doc/edit.h"

int bt_document_create(BtDocument *self, BtNode *node)
{
    int id = bt_drawing_n_ids(bt_document_drawing(self));
    bt_document_apply(self, (BtChange){.kind = BT_CHANGE_NODES,
                                       .ref = {id, 0},
                                       .count = 1,
                                       .held = g_memdup2(&node, sizeof(void *))});
    return id;
}

int bt_document_import_node(BtDocument *self, const BtDrawing *from, int id)
{
    const BtNode *node = bt_drawing_node(from, id);
    int own = bt_document_create(self, bt_node_copy_alone(node));
    if (node->clip != BT_NO_NODE)
        bt_document_attach(self, own, BT_CLIP_POSITION,
                           &(int){bt_document_import_node(self, from, node->clip)}, 1);
    if (node->kind == BT_GROUP) {
        g_autoptr(GArray) members = bt_document_import(self, from, id);
        bt_document_attach(self, own, 0, (const int *)(void *)members->data, (int)members->len);
    }
    return own;
}

GArray *bt_document_import(BtDocument *self, const BtDrawing *from, int group)
{
    const BtNode *node = bt_drawing_node(from, group);
    GArray *ids = bt_ids_new();
    for (int i = 0; i < bt_node_n_members(node); i++)
        g_array_append_vals(
            ids, &(int){bt_document_import_node(self, from, bt_node_member(node, i))}, 1);
    return ids;
}

void bt_document_attach_at(BtDocument *self, int parent, const BtPlace *places, int count)
{
    if (count > 0)
        bt_document_apply(self, (BtChange){.kind = BT_CHANGE_PLACES,
                                           .ref = {parent, 0},
                                           .count = count,
                                           .held = g_memdup2(places, count * sizeof *places)});
}

void bt_document_attach(BtDocument *self, int parent, int position, const int *ids, int count)
{
    g_autofree BtPlace *places = g_new(BtPlace, count);
    for (int i = 0; i < count; i++)
        places[i] = (BtPlace){position + i, ids[i]};
    bt_document_attach_at(self, parent, places, count);
}

int bt_document_add(BtDocument *self, int group, BtNode *node)
{
    int id = bt_document_create(self, node);
    bt_document_attach(self, group, bt_node_n_members(bt_document_node(self, group)), &id, 1);
    return id;
}

static int compare_places(const void *first, const void *second, void *drawing)
{
    int a = *(const int *)first, b = *(const int *)second,
        apart = bt_drawing_parent(drawing, a) - bt_drawing_parent(drawing, b);
    return apart ? apart : bt_drawing_position(drawing, a) - bt_drawing_position(drawing, b);
}

/* Gives the parents that lost something. */
static GArray *detach(BtDocument *self, const int *ids, int count)
{
    const BtDrawing *drawing = bt_document_drawing(self);
    g_autoptr(GArray) sorted = g_array_append_vals(bt_ids_new(), ids, count);
    GArray *parents = bt_ids_new();
    g_array_sort_with_data(sorted, compare_places, (void *)drawing);
    ids = (const int *)(void *)sorted->data;
    for (int first = 0, end; first < count; first = end) {
        int parent = bt_drawing_parent(drawing, ids[first]);
        bool clip = bt_drawing_position(drawing, ids[first]) == BT_CLIP_POSITION;
        end = first + 1;
        while (!clip && end < count && bt_drawing_parent(drawing, ids[end]) == parent)
            end++;
        BtPlace *places = g_new(BtPlace, end - first);
        for (int i = first; i < end; i++)
            places[i - first] = (BtPlace){bt_drawing_position(drawing, ids[i]), ids[i]};
        bt_document_apply(self, (BtChange){.kind = BT_CHANGE_PLACES,
                                           .ref = {parent, 0},
                                           .present = end - first,
                                           .held = places});
        if (!clip)
            g_array_append_val(parents, parent);
    }
    return parents;
}

void bt_document_detach(BtDocument *self, const int *ids, int count)
{
    g_array_unref(detach(self, ids, count));
}

void bt_document_delete(BtDocument *self, const int *ids, int count)
{
    g_autoptr(GArray) parents = detach(self, ids, count);
    g_autoptr(GArray) emptied = bt_ids_new();
    BT_IDS_FOREACH (id, parents) {
        const BtNode *group = bt_document_node(self, *id);
        if (bt_node_n_members(group) == 0 && !group->props.layer &&
            bt_drawing_parent(bt_document_drawing(self), *id) != BT_NO_NODE)
            g_array_append_val(emptied, *id);
    }
    if (emptied->len > 0)
        bt_document_delete(self, (const int *)(void *)emptied->data, (int)emptied->len);
}
