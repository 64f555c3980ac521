#include "doc/edit.h"

void bt_document_splice_points(BtDocument *self, BtCurveRef ref, int at, int removed,
                               const BtPoint *points, int added)
{
    const BtPoint *old = bt_document_curve(self, ref)->points;
    for (; removed > 0 && added > 0 && bt_point_equal(&old[at], points); removed--, added--, at++)
        points++;
    for (; removed > 0 && added > 0 && bt_point_equal(&old[at + removed - 1], &points[added - 1]);
         removed--)
        added--;
    if (removed == 0 && added == 0)
        return;
    bt_points_retain(points, added);
    bt_document_apply(self, (BtChange){BT_CHANGE_POINTS, ref, at, removed, added,
                                       .held = g_memdup2(points, added * sizeof *points)});
}

void bt_document_set_point(BtDocument *self, BtCurveRef ref, int index, const BtPoint *point)
{
    bt_document_splice_points(self, ref, bt_curve_wrap(bt_document_curve(self, ref), index), 1,
                              point, 1);
}

void bt_document_set_settings(BtDocument *self, BtCurveRef ref, const BtCurveSettings *settings)
{
    if (!bt_curve_settings_equal(&bt_document_curve(self, ref)->settings, settings))
        bt_document_apply(self, (BtChange){.kind = BT_CHANGE_SETTINGS,
                                           .ref = ref,
                                           .held = g_memdup2(settings, sizeof *settings)});
}

typedef struct {
    int at, removed, added;
    const BtPoint *points;
} Splice;

static void note_splice(int at, int removed, const BtPoint *points, int added, void *data)
{
    Splice splice = {at, removed, added, points};
    g_array_append_val((GArray *)data, splice);
}

void bt_document_set_curve(BtDocument *self, BtCurveRef ref, const BtCurve *curve)
{
    g_autoptr(GArray) splices = g_array_new(FALSE, FALSE, sizeof(Splice));
    bt_curve_diff(bt_document_curve(self, ref), curve, note_splice, splices);
    bt_document_set_settings(self, ref, &curve->settings);
    for (guint i = 0; i < splices->len; i++) {
        const Splice *splice = &g_array_index(splices, Splice, i);
        bt_document_splice_points(self, ref, splice->at, splice->removed, splice->points,
                                  splice->added);
    }
}

void bt_document_map_points(BtDocument *self, BtCurveRef ref, const BtIndexSet *indices,
                            BtPointFunc func, void *data)
{
    const BtCurve *curve = bt_document_curve(self, ref);
    g_autofree BtPoint *points = g_new(BtPoint, bt_index_set_count(indices));
    BtPoint *next = points;
    for (int k = 0; k < indices->n_spans; k++)
        for (int i = indices->spans[k].first; i < indices->spans[k].end; i++) {
            *next = curve->points[i];
            func(next++, curve, i, data);
        }
    next = points;
    for (int k = 0; k < indices->n_spans; k++) {
        int count = indices->spans[k].end - indices->spans[k].first;
        bt_document_splice_points(self, ref, indices->spans[k].first, count, next, count);
        next += count;
    }
}

void bt_document_splice_curves(BtDocument *self, int shape, int at, int removed,
                               BtCurve *const *curves, int added)
{
    for (int i = 0; i < added; i++)
        bt_curve_ref(curves[i]);
    if (removed || added)
        bt_document_apply(self, (BtChange){BT_CHANGE_CURVES,
                                           {shape, 0},
                                           at,
                                           removed,
                                           added,
                                           .held = g_memdup2(curves, added * sizeof(void *))});
}

void bt_document_remove_curve(BtDocument *self, BtCurveRef ref)
{
    if (bt_shape_n_curves(bt_document_node(self, ref.shape)) == 1)
        bt_document_delete(self, &ref.shape, 1);
    else
        bt_document_splice_curves(self, ref.shape, ref.curve, 1, NULL, 0);
}

void bt_document_set_props(BtDocument *self, int id, const BtProps *props)
{
    if (bt_props_equal(&bt_document_node(self, id)->props, props))
        return;
    BtProps held = bt_props_retain(props);
    bt_document_apply(
        self,
        (BtChange){.kind = BT_CHANGE_PROPS, .ref = {id, 0}, .held = g_memdup2(&held, sizeof held)});
}

void bt_document_set_node(BtDocument *self, int index, const BtNode *shape)
{
    int old = bt_shape_n_curves(bt_document_node(self, index)),
        shared = MIN(old, bt_shape_n_curves(shape));
    bt_document_set_props(self, index, &shape->props);
    for (int i = 0; i < shared; i++)
        bt_document_set_curve(self, (BtCurveRef){index, i}, bt_shape_curve(shape, i));
    if (old != bt_shape_n_curves(shape))
        bt_document_splice_curves(self, index, shared, old - shared,
                                  shape->curves->len ? (BtCurve **)shape->curves->pdata + shared
                                                     : NULL,
                                  bt_shape_n_curves(shape) - shared);
}

void bt_document_transform_by(BtDocument *self, int id, BtAffine map, BtNodeTransformFunc transform)
{
    g_autoptr(GArray) ids = bt_drawing_list(bt_document_drawing(self), id, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (each, ids) {
        g_autoptr(BtNode) node = bt_node_copy(bt_document_node(self, *each));
        transform(node, map);
        bt_document_set_node(self, *each, node);
    }
}

void bt_document_transform(BtDocument *self, int id, BtAffine map)
{
    bt_document_transform_by(self, id, map, bt_node_transform);
}

void bt_document_set_page(BtDocument *self, const BtPage *page)
{
    if (bt_page_equal(bt_document_page(self), page))
        return;
    BtPage held = bt_page_retain(page);
    bt_document_apply(self,
                      (BtChange){.kind = BT_CHANGE_PAGE, .held = g_memdup2(&held, sizeof held)});
}
