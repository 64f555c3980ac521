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

BtBlend *bt_blending_new(const BtEditor *editor, BtPairing pairing, int *n_masters)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    const BtShape *masters[BT_MAX_MASTERS];
    *n_masters = 0;
    if (bt_blend_axes(bt_index_set_count(&shapes)) < 0)
        return NULL;
    BT_INDEX_SET_FOREACH (i, &shapes)
        masters[(*n_masters)++] = bt_document_shape(editor->document, i);
    return bt_blend_new(masters, *n_masters, pairing,
                        bt_drawing_tolerance(bt_editor_drawing(editor)));
}

void bt_blending_arrange(const BtEditor *editor, const BtVec *corners, int *masters)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    BtVec centres[BT_MAX_PAD_CORNERS] = {0};
    int count = 0;
    BT_INDEX_SET_FOREACH (i, &shapes) {
        centres[count] = bt_box_centre(bt_shape_bounds(bt_document_shape(editor->document, i)));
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

static void insert(const BtBlend *blend, BtEditor *editor, const double *weights, int at)
{
    g_autoptr(BtShape) shape = bt_blend_at(blend, weights);
    bt_shape_set_name(shape, NULL);
    bt_document_splice_shapes(editor->document, at, 0, &shape, 1);
    bt_selection_add_shape(bt_document_edit_selection(editor->document), bt_editor_drawing(editor),
                           at);
}

void bt_blending_add(const BtBlend *blend, BtEditor *editor, const double *weights)
{
    bt_selection_clear(bt_document_edit_selection(editor->document));
    insert(blend, editor, weights, bt_drawing_n_shapes(bt_editor_drawing(editor)));
}

void bt_blending_add_steps(const BtBlend *blend, BtEditor *editor, int steps)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    bt_selection_clear(bt_document_edit_selection(editor->document));
    for (int i = 1; i <= steps; i++)
        insert(blend, editor, (double[]){1 - i / (steps + 1.0), i / (steps + 1.0)},
               bt_index_set_next(&shapes, 0) + i);
}
