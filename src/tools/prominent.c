#include "tools/prominent.h"

/* The intervals that one frame can edit. */
#define BUDGET 2000
/* In intervals: solving spreads from each end of a stretch. */
#define STRETCH_COST 40

typedef struct {
    BtBox visible;
    double least_size;
    const BtIndexSet *selected;
    BtIndexSet found;
    int room;
} Search;

static bool visit(BtBox box, int first, int end, bool leaf, void *data)
{
    Search *self = data;
    if (self->room < 0 || bt_vec_magnitude(bt_box_size(box)) < self->least_size ||
        !bt_box_touches(box, self->visible))
        return false;
    if (leaf && bt_index_set_contains(self->selected, first)) {
        self->room -= bt_index_set_contains(&self->found, first - 1) ? 1 : STRETCH_COST;
        bt_index_set_add(&self->found, first, end);
    }
    return true;
}

static void clear_part(void *part)
{
    bt_index_set_clear(&((BtProminent *)part)->intervals);
}

/* The selected intervals in sight that are at least this many pixels across. */
static GArray *list_larger(const BtEditor *editor, double pixels, bool *complete)
{
    const BtSelection *selection = bt_editor_selection(editor);
    bool has_parts = bt_selection_has_parts(selection);
    Search search = {.visible = bt_viewport_visible(&editor->viewport),
                     .least_size = pixels / editor->viewport.view.scale,
                     .room = BUDGET};
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(BtProminent));
    g_array_set_clear_func(parts, clear_part);
    for (int i = 0; i < selection->count && search.room >= 0; i++) {
        const BtSelected *item = &selection->items[i];
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        g_auto(BtIndexSet) selected = bt_selected_intervals(item, curve, has_parts);
        search.selected = &selected;
        search.found = (BtIndexSet){0};
        if (bt_editor_can_edit(editor, item->ref.shape))
            bt_box_tree_visit(&curve->tree, visit, &search);
        if (search.found.n_spans > 0)
            g_array_append_vals(parts, &(BtProminent){item->ref, search.found}, 1);
    }
    *complete = search.room >= 0;
    return parts;
}

static bool is_within_budget(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    bool has_parts = bt_selection_has_parts(selection);
    int room = BUDGET;
    for (int i = 0; i < selection->count && room >= 0; i++) {
        const BtSelected *item = &selection->items[i];
        g_auto(BtIndexSet) selected =
            bt_selected_intervals(item, bt_editor_curve(editor, item->ref), has_parts);
        room -= bt_index_set_count(&selected);
    }
    return room >= 0;
}

GArray *bt_list_prominent_intervals(const BtEditor *editor)
{
    static const double sizes[] = {32, 8, 0};
    GArray *parts = NULL;
    bool complete = !is_within_budget(editor);
    for (guint i = 0; i < G_N_ELEMENTS(sizes) && complete; i++) {
        g_autoptr(GArray) more = list_larger(editor, sizes[i], &complete);
        if (complete || !parts || parts->len == 0) {
            g_clear_pointer(&parts, g_array_unref);
            parts = g_steal_pointer(&more);
        }
    }
    return parts;
}
