#include "tools/task.h"

#include "doc/live.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

#define MAX_SMALL_INTERVALS 300

static GArray *list_results(const BtEditor *editor, const GArray *leaves)
{
    GArray *ids = bt_ids_new();
    int last = BT_NO_NODE;
    BT_IDS_FOREACH (leaf, leaves) {
        int id = bt_drawing_painted_as(bt_editor_drawing(editor), *leaf);
        if (id != last && bt_node_draws_curves(bt_document_node(editor->document, id)))
            g_array_append_val(ids, id);
        last = id;
    }
    return ids;
}

GArray *bt_list_selected_results(const BtEditor *editor)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    g_autoptr(GArray) leaves = bt_drawing_sort(bt_editor_drawing(editor), &shapes);
    return list_results(editor, leaves);
}

GArray *bt_list_results_for(const BtEditor *editor, BtBox box)
{
    if (!bt_selection_is_empty(bt_editor_selection(editor)))
        return bt_list_selected_results(editor);
    g_autoptr(GArray) leaves =
        bt_drawing_list_in(bt_editor_drawing(editor), box, BT_LIST_EDITABLE | BT_LIST_RESULTS);
    return list_results(editor, leaves);
}

bool bt_results_are_small(const BtDrawing *drawing, const GArray *ids)
{
    double intervals = 0;
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        if (node->outdated || bt_drawing_find_failure(drawing, *id) != BT_NO_NODE)
            return false;
        for (int i = 0; i < bt_shape_n_drawn(node); i++) {
            const BtCurve *curve = bt_shape_drawn(node, i);
            intervals += curve->n_points;
            if (bt_style_is_dashed(&node->props.style) && curve->n_points > 0)
                intervals += curve->lengths[curve->n_points - 1] /
                             bt_dashes_period(&node->props.style.pen.dashes);
        }
    }
    return intervals <= MAX_SMALL_INTERVALS;
}

bool bt_task_work(BtTask *self, BtProgress *progress, GError **error)
{
    BT_IDS_FOREACH (id, self->ids)
        if (!bt_drawing_require_results(self->drawing, *id, progress, error))
            return false;
    bt_drawing_solve(self->drawing);
    return self->klass->work(self,
                             &(BtRegionJob){bt_drawing_tolerance(self->drawing), progress, error});
}

void bt_task_apply(const BtTask *self, BtEditor *editor)
{
    g_autoptr(GArray) selected = bt_ids_new();
    bool had_selection = !bt_selection_is_empty(bt_editor_selection(editor)), changed = false;
    bt_document_begin(editor->document, _(self->klass->label));
    bt_selection_clear(bt_document_edit_selection(editor->document));
    if (self->addition) {
        int id = bt_document_create(editor->document, bt_node_copy_alone(self->addition));
        bt_document_attach(editor->document, bt_drawing_parent(self->drawing, self->below_addition),
                           bt_drawing_position(self->drawing, self->below_addition) + 1, &id, 1);
        g_array_append_val(selected, id);
    }
    for (guint i = 0; i < self->replacements->len; i++) {
        const GPtrArray *shapes = self->replacements->pdata[i];
        int id = g_array_index(self->ids, int, i);
        changed |= shapes->len > 0;
        if (shapes->len > 0)
            bt_document_replace(editor->document, id, shapes, self->klass->as_one, selected);
        else
            g_array_append_val(selected, id);
    }
    if (!changed) {
        bt_document_abort(editor->document);
        bt_editor_tell(editor, "%s", _(self->klass->nothing));
        return;
    }
    if (had_selection)
        bt_select_only_nodes(editor, selected);
    bt_document_commit(editor->document);
}

void bt_task_free(BtTask *self)
{
    bt_drawing_free(self->drawing);
    g_array_unref(self->ids);
    g_ptr_array_unref(self->replacements);
    g_clear_pointer(&self->trail, g_array_unref);
    g_clear_pointer(&self->addition, bt_node_unref);
    g_free(self);
}

void bt_task_start(BtEditor *editor, const BtTaskClass *klass, GArray *ids, GArray *trail)
{
    g_autoptr(GError) error = NULL;
    BtTask *self = g_new(BtTask, 1);
    *self =
        (BtTask){klass, bt_drawing_copy(bt_editor_drawing(editor)), ids,
                 g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref), .trail = trail};
    if (editor->run_task && !bt_results_are_small(self->drawing, ids)) {
        editor->run_task(self, editor->data);
        return;
    }
    if (bt_task_work(self, NULL, &error))
        bt_task_apply(self, editor);
    else
        bt_editor_tell(editor, _("Not done: %s"), error->message);
    bt_task_free(self);
}
