#include "tools/simplifying.h"

#include "tools/operate.h"

typedef struct {
    BtCurveRef ref;
    BtCurve *source, *result;
    BtIndexSet intervals;
    double half_width;
} Item;

static void clear_item(void *data)
{
    bt_curve_unref(((Item *)data)->source);
    bt_index_set_clear(&((Item *)data)->intervals);
    g_clear_pointer(&((Item *)data)->result, bt_curve_unref);
}

static BtSimplifying *simplifying_new(void)
{
    BtSimplifying *self = g_new0(BtSimplifying, 1);
    self->items = g_array_new(FALSE, FALSE, sizeof(Item));
    g_array_set_clear_func(self->items, clear_item);
    return self;
}

BtSimplifying *bt_simplifying_new(const BtEditor *editor)
{
    BtSimplifying *self = simplifying_new();
    bool has_stretch = bt_has_stretch(editor);
    BT_SELECTION_FOREACH (selected, bt_editor_selection(editor)) {
        const BtNode *shape = bt_document_node(editor->document, selected->ref.shape);
        const BtCurve *curve = bt_editor_curve(editor, selected->ref);
        g_auto(BtIndexSet) intervals = bt_selected_intervals(selected, curve, has_stretch);
        if (intervals.n_spans == 0 || !bt_editor_can_edit(editor, selected->ref.shape))
            continue;
        Item item = {selected->ref, bt_curve_ref(curve), NULL, bt_index_set_copy(&intervals),
                     shape->props.style.pen.width / 2};
        g_array_append_val(self->items, item);
    }
    return self;
}

BtSimplifying *bt_simplifying_again(const BtSimplifying *self)
{
    BtSimplifying *copy = simplifying_new();
    for (guint i = 0; i < self->items->len; i++) {
        Item item = g_array_index(self->items, Item, i);
        item.source = bt_curve_ref(item.source);
        item.result = NULL;
        item.intervals = bt_index_set_copy(&item.intervals);
        g_array_append_val(copy->items, item);
    }
    return copy;
}

void bt_simplifying_free(BtSimplifying *self)
{
    g_array_unref(self->items);
    g_free(self);
}

void bt_simplifying_run(BtSimplifying *self, BtSimplifyOptions options)
{
    for (guint i = 0; i < self->items->len && !bt_progress_is_cancelled(options.progress); i++) {
        Item *item = &g_array_index(self->items, Item, i);
        options.half_width = item->half_width;
        item->result = bt_curve_simplify(item->source, &item->intervals, &options);
        double error = bt_progress_is_cancelled(options.progress)
                           ? 0
                           : bt_simplify_error(item->source, item->result, &options);
        self->error = MAX(self->error, error);
        self->points_before += item->source->n_points;
        self->points_after += item->result->n_points;
        for (int k = 0; k < item->result->n_points; k++)
            self->handles += bt_point_has_handle(&item->result->points[k]);
    }
}

void bt_simplifying_apply(const BtSimplifying *self, BtEditor *editor)
{
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    for (guint i = 0; i < self->items->len; i++)
        bt_document_set_curve(editor->document, g_array_index(self->items, Item, i).ref,
                              g_array_index(self->items, Item, i).result);
}
