#include "tools/blending.h"

#include "tools/operate.h"

/* Pixels. Shapes that lie on one another keep their stacking order. */
#define LEAST_GAIN 20

int bt_blend_axes(int n_masters)
{
    for (int axes = 1; axes <= BT_MAX_BLEND_AXES; axes++)
        if (n_masters == 1 << axes)
            return axes;
    return n_masters == 3 ? 0 : -1;
}

BtTreeBlend *bt_blending_new(const BtEditor *editor, BtPairing pairing, int *n_masters)
{
    g_autoptr(GArray) ids = bt_list_editable_roots(editor);
    BtMaster masters[BT_MAX_MASTERS];
    *n_masters = 0;
    if (bt_blend_axes((int)ids->len) < 0)
        return NULL;
    BT_IDS_FOREACH (id, ids)
        masters[(*n_masters)++] = (BtMaster){bt_editor_drawing(editor), *id};
    return bt_tree_blend_new(masters, *n_masters, pairing,
                             bt_drawing_tolerance(bt_editor_drawing(editor)));
}

void bt_blending_arrange(const BtEditor *editor, const BtVec *corners, int *masters)
{
    g_autoptr(GArray) ids = bt_list_editable_roots(editor);
    BtVec centres[BT_MAX_PAD_CORNERS] = {0};
    int count = 0;
    BT_IDS_FOREACH (id, ids) {
        centres[count] = bt_box_centre(bt_drawing_bounds(bt_editor_drawing(editor), *id));
        masters[count] = count;
        count++;
    }
    for (int round = 0; round < count; round++)
        for (int a = 0; a < count; a++)
            for (int b = 0; b < a; b++) {
                int first = masters[a], second = masters[b];
                if (bt_vec_dot(bt_vec_sub(corners[a], corners[b]),
                               bt_vec_sub(centres[first], centres[second])) <
                    -bt_editor_pixels(editor, LEAST_GAIN)) {
                    masters[a] = second;
                    masters[b] = first;
                }
            }
}

/* Puts the blends above a master, and selects them. */
static void insert(BtEditor *editor, BtDrawing *blends, int master, bool on_top)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    const BtNode *root = bt_drawing_node(blends, BT_ROOT);
    int group = bt_drawing_parent(drawing, master);
    for (int i = 0; i < bt_node_n_members(root); i++)
        bt_node_set_name(bt_drawing_edit_node(blends, bt_node_member(root, i)), NULL);
    g_autoptr(GArray) ids = bt_document_import(editor->document, blends, BT_ROOT);
    bt_document_attach(editor->document, group,
                       on_top ? bt_node_n_members(bt_drawing_node(drawing, group))
                              : bt_drawing_position(drawing, master) + 1,
                       (const int *)(void *)ids->data, (int)ids->len);
    bt_select_only_nodes(editor, ids);
}

void bt_blending_add(const BtTreeBlend *blend, BtEditor *editor, const double *weights)
{
    g_autoptr(GArray) masters = bt_list_editable_roots(editor);
    g_autoptr(BtDrawing) blends = bt_drawing_new(NULL);
    bt_tree_blend_add(blend, weights, blends);
    insert(editor, blends, g_array_index(masters, int, masters->len - 1), true);
}

void bt_blending_add_steps(const BtTreeBlend *blend, BtEditor *editor, int steps)
{
    g_autoptr(GArray) masters = bt_list_editable_roots(editor);
    g_autoptr(BtDrawing) blends = bt_drawing_new(NULL);
    for (int i = 1; i <= steps; i++)
        bt_tree_blend_add(blend, (double[]){1 - i / (steps + 1.0), i / (steps + 1.0)}, blends);
    insert(editor, blends, g_array_index(masters, int, 0), false);
}
