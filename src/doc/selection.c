#include "doc/selection.h"

#include <string.h>

static void clear_item(BtSelected *item)
{
    bt_index_set_clear(&item->points);
    bt_index_set_clear(&item->intervals);
}

void bt_selection_clear_parts(BtSelection *self)
{
    BT_SELECTION_FOREACH (item, self)
        clear_item(item);
}

void bt_selection_clear(BtSelection *self)
{
    bt_selection_clear_parts(self);
    g_free(self->items);
    bt_index_set_clear(&self->others);
    *self = (BtSelection){0};
}

BtSelection bt_selection_copy(const BtSelection *self)
{
    BtSelection copy = {g_memdup2(self->items, self->count * sizeof(BtSelected)), self->count,
                        bt_index_set_copy(&self->others)};
    BT_SELECTION_FOREACH (item, &copy) {
        item->points = bt_index_set_copy(&item->points);
        item->intervals = bt_index_set_copy(&item->intervals);
    }
    return copy;
}

/* The first item that is not before `ref`. */
static int search(const BtSelection *self, BtCurveRef ref)
{
    int low = 0, high = self->count;
    while (low < high) {
        int middle = (low + high) / 2;
        BtCurveRef at = self->items[middle].ref;
        if (at.shape < ref.shape || (at.shape == ref.shape && at.curve < ref.curve))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

BtSelected *bt_selection_find(const BtSelection *self, BtCurveRef ref)
{
    int at = search(self, ref);
    return at < self->count && bt_curve_ref_equal(self->items[at].ref, ref) ? &self->items[at]
                                                                            : NULL;
}

BtSelected *bt_selection_add(BtSelection *self, BtCurveRef ref)
{
    int at = search(self, ref);
    if (at == self->count || !bt_curve_ref_equal(self->items[at].ref, ref)) {
        self->items = g_renew(BtSelected, self->items, self->count + 1);
        memmove(self->items + at + 1, self->items + at, (self->count++ - at) * sizeof(BtSelected));
        self->items[at] = (BtSelected){.ref = ref};
    }
    return &self->items[at];
}

void bt_selection_add_point(BtSelection *self, BtCurveRef ref, int point)
{
    bt_index_set_add(&bt_selection_add(self, ref)->points, point, point + 1);
}

static int compare_ids(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* One pass over both lists, since inserting many items one by one would take their count squared.
 */
static void merge_shapes(BtSelection *self, const BtDrawing *drawing, const GArray *sorted)
{
    GArray *merged = g_array_sized_new(FALSE, FALSE, sizeof(BtSelected), self->count + sorted->len);
    int old = 0, last = BT_NO_NODE;
    BT_IDS_FOREACH (id, sorted) {
        for (BtCurveRef ref = {*id, 0};
             *id != last && ref.curve < bt_shape_n_curves(bt_drawing_node(drawing, *id));
             ref.curve++) {
            int at = search(self, ref);
            for (; old < at; old++)
                g_array_append_val(merged, self->items[old]);
            if (!bt_selection_find(self, ref))
                g_array_append_vals(merged, &(BtSelected){.ref = ref}, 1);
        }
        last = *id;
    }
    for (; old < self->count; old++)
        g_array_append_val(merged, self->items[old]);
    g_free(self->items);
    self->count = (int)merged->len;
    self->items = (BtSelected *)(void *)g_array_free(merged, FALSE);
}

void bt_selection_add_nodes(BtSelection *self, const BtDrawing *drawing, const GArray *ids)
{
    g_autoptr(GArray) all = bt_ids_new();
    BT_IDS_FOREACH (id, ids) {
        g_autoptr(GArray) inner = bt_drawing_list(drawing, *id, BT_LIST_NODES);
        g_array_append_vals(all, inner->data, inner->len);
    }
    g_array_sort(all, compare_ids);
    BT_IDS_FOREACH (id, all)
        if (bt_shape_n_curves(bt_drawing_node(drawing, *id)) == 0)
            bt_index_set_add(&self->others, *id, *id + 1);
    merge_shapes(self, drawing, all);
}

void bt_selection_add_node(BtSelection *self, const BtDrawing *drawing, int id)
{
    g_return_if_fail(id >= 0);
    int count = bt_shape_n_curves(bt_drawing_node(drawing, id));
    for (int i = 0; i < count; i++)
        bt_selection_add(self, (BtCurveRef){id, i});
    if (count > 0)
        return;
    g_autoptr(GArray) ids = g_array_append_val(bt_ids_new(), id);
    bt_selection_add_nodes(self, drawing, ids);
}

static bool stays(const BtDrawing *drawing, int id, int gone)
{
    if (gone == BT_NO_NODE)
        return id < bt_drawing_n_ids(drawing) && bt_drawing_is_within(drawing, id, BT_ROOT);
    return !bt_drawing_is_within(drawing, id, gone) && !bt_drawing_is_within(drawing, gone, id);
}

/* Drops a node with all that is in it and around it, or for BT_NO_NODE what is not in the tree. */
static void filter(BtSelection *self, const BtDrawing *drawing, int gone)
{
    g_auto(BtIndexSet) others = self->others;
    int kept = 0;
    BT_SELECTION_FOREACH (item, self) {
        if (stays(drawing, item->ref.shape, gone))
            self->items[kept++] = *item;
        else
            clear_item(item);
    }
    self->count = kept;
    self->others = (BtIndexSet){0};
    BT_INDEX_SET_FOREACH (id, &others)
        if (stays(drawing, id, gone))
            bt_index_set_add(&self->others, id, id + 1);
}

void bt_selection_remove_node(BtSelection *self, const BtDrawing *drawing, int id)
{
    filter(self, drawing, id);
}

void bt_selection_prune(BtSelection *self, const BtDrawing *drawing)
{
    filter(self, drawing, BT_NO_NODE);
}

bool bt_selection_has_node(const BtSelection *self, int id)
{
    int at = search(self, (BtCurveRef){id, 0});
    return (at < self->count && self->items[at].ref.shape == id) ||
           bt_index_set_contains(&self->others, id);
}

BtIndexSet bt_selection_nodes(const BtSelection *self)
{
    BtIndexSet nodes = {0};
    int other = bt_index_set_next(&self->others, 0);
    for (int i = 0; i < self->count || other >= 0;) {
        int id = other;
        if (other < 0 || (i < self->count && self->items[i].ref.shape < other))
            id = self->items[i++].ref.shape;
        else
            other = bt_index_set_next(&self->others, other + 1);
        bt_index_set_add(&nodes, id, id + 1);
    }
    return nodes;
}

BtIndexSet bt_selection_roots(const BtSelection *self, const BtDrawing *drawing)
{
    g_auto(BtIndexSet) nodes = bt_selection_nodes(self);
    BtIndexSet roots = {0};
    BT_INDEX_SET_FOREACH (id, &nodes) {
        int outer = bt_drawing_parent(drawing, id);
        while (outer >= 0 && !bt_index_set_contains(&nodes, outer))
            outer = bt_drawing_parent(drawing, outer);
        if (outer == BT_ROOT)
            bt_index_set_add(&roots, id, id + 1);
    }
    return roots;
}

BtIndexSet bt_selection_shapes(const BtSelection *self)
{
    BtIndexSet shapes = {0};
    BT_SELECTION_FOREACH (item, self)
        bt_index_set_add(&shapes, item->ref.shape, item->ref.shape + 1);
    return shapes;
}

int bt_selection_count_points(const BtSelection *self)
{
    int count = 0;
    BT_SELECTION_FOREACH (item, self)
        count += bt_index_set_count(&item->points);
    return count;
}

bool bt_selection_has_parts(const BtSelection *self)
{
    BT_SELECTION_FOREACH (item, self)
        if (item->points.n_spans || item->intervals.n_spans)
            return true;
    return false;
}

BtIndexSet bt_selected_intervals(const BtSelected *item, const BtCurve *curve, bool has_parts)
{
    int n = curve->n_points;
    const BtIndexSet *points = &item->points;
    BtIndexSet set = bt_index_set_copy(&item->intervals);
    if (!has_parts)
        bt_index_set_add(&set, 0, n);
    for (int i = 0; i < points->n_spans; i++)
        bt_index_set_add(&set, points->spans[i].first, points->spans[i].end - 1);
    if (curve->settings.closed && bt_index_set_contains(points, 0) &&
        bt_index_set_contains(points, n - 1))
        bt_index_set_add(&set, n - 1, n);
    for (int i = 0, beside = set.n_spans == 0; beside && i < points->n_spans; i++)
        bt_index_set_add_cyclic(&set, (BtSpan){points->spans[i].first - 1, points->spans[i].end},
                                n);
    bt_index_set_remove(&set, bt_curve_n_intervals(curve), G_MAXINT);
    return set;
}

void bt_selection_splice(BtSelection *self, int shape, int at, int removed, int added)
{
    int kept = 0;
    BT_SELECTION_FOREACH (item, self) {
        int *index = &item->ref.curve;
        bool affected = item->ref.shape == shape && *index >= at;
        if (affected && *index < at + removed) {
            clear_item(item);
            continue;
        }
        *index += affected ? added - removed : 0;
        self->items[kept++] = *item;
    }
    self->count = kept;
}
