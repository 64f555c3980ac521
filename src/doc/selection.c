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
    *self = (BtSelection){0};
}

BtSelection bt_selection_copy(const BtSelection *self)
{
    BtSelection copy = {g_memdup2(self->items, self->count * sizeof(BtSelected)), self->count};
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

void bt_selection_add_shape(BtSelection *self, const BtDrawing *drawing, int shape)
{
    for (int i = 0; i < bt_shape_n_curves(bt_drawing_shape(drawing, shape)); i++)
        bt_selection_add(self, (BtCurveRef){shape, i});
}

void bt_selection_remove_shape(BtSelection *self, int shape)
{
    bt_selection_splice(self, -1, shape, 1, 1);
}

bool bt_selection_has_shape(const BtSelection *self, int shape)
{
    int at = search(self, (BtCurveRef){shape, 0});
    return at < self->count && self->items[at].ref.shape == shape;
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
        int *index = shape < 0 ? &item->ref.shape : &item->ref.curve;
        bool affected = (shape < 0 || item->ref.shape == shape) && *index >= at;
        if (affected && *index < at + removed) {
            clear_item(item);
            continue;
        }
        *index += affected ? added - removed : 0;
        self->items[kept++] = *item;
    }
    self->count = kept;
}
