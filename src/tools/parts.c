#include "tools/parts.h"

#include "tools/operate.h"

/* The group of the part that a shape is the edge of, or NULL. */
static const BtNode *part_of(const BtDrawing *drawing, int id)
{
    int parent = bt_drawing_parent(drawing, id);
    if (parent < 0 || bt_drawing_position(drawing, id) != 0)
        return NULL;
    const BtNode *group = bt_drawing_node(drawing, parent);
    for (int i = 1; !group->props.layer && i < bt_node_n_members(group); i++)
        if (bt_drawing_node(drawing, bt_node_member(group, i))->props.hole)
            return group;
    return NULL;
}

GArray *bt_list_with_holes(const BtEditor *editor, const GArray *ids)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_auto(BtIndexSet) all = {0};
    BT_IDS_FOREACH (id, ids) {
        const BtNode *part = part_of(drawing, *id);
        bt_index_set_add(&all, *id, *id + 1);
        for (int i = 1; part && i < bt_node_n_members(part); i++) {
            int member = bt_node_member(part, i);
            if (bt_drawing_node(drawing, member)->kind == BT_SHAPE &&
                bt_editor_can_edit(editor, member) &&
                bt_box_touches(bt_drawing_node(drawing, *id)->rough_bounds,
                               bt_drawing_node(drawing, member)->rough_bounds))
                bt_index_set_add(&all, member, member + 1);
        }
    }
    GArray *list = bt_ids_new();
    BT_INDEX_SET_FOREACH (id, &all)
        g_array_append_val(list, id);
    return list;
}
