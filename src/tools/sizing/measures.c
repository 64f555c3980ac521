#include "tools/sizing/measures.h"

#include "curve/measure/measure.h"
#include "doc/live.h"
#include "tools/drags/drag.h"
#include "tools/operate.h"

/* What is remembered of one drawn curve. Its key is the node's id and the curve's index. */
typedef struct {
    gint64 key;
    guint64 revision; /* of the node */
    double length;
    /* While one part of a long curve is edited, the length of the rest and its stamp. */
    guint64 calm_stamp;
    double calm_length;
} Known;

typedef struct {
    BtEditor *editor;
    GHashTable *before; /* what the last call measured, or NULL */
    BtMeasures sum;
    bool has_own_box; /* what is measured is not just the selected nodes */
    GPtrArray *curves;
} Measuring;

static void renew(Known *known, const BtCurve *curve)
{
    int n = bt_curve_n_intervals(curve), at = 0;
    bool calm_is_known = curve->calm_stamp != 0 && curve->calm_stamp == known->calm_stamp;
    double calm = 0, lively = 0;
    for (int i = 0; i <= curve->lively.n_spans; i++) {
        BtSpan span = i < curve->lively.n_spans ? curve->lively.spans[i] : (BtSpan){n, n};
        if (!calm_is_known)
            calm += bt_curve_span_length(curve, (BtSpan){at, MIN(span.first, n)});
        lively += bt_curve_span_length(curve, (BtSpan){span.first, MIN(span.end, n)});
        at = span.end;
    }
    known->calm_stamp = curve->calm_stamp;
    known->calm_length = calm_is_known ? known->calm_length : calm;
    known->length = known->calm_length + lively;
}

static void add_curve(Measuring *self, int id, int index)
{
    const BtEditor *editor = self->editor;
    const BtNode *node = bt_document_node(editor->document, id);
    gint64 key = (gint64)index * G_MAXINT + id;
    void *found = NULL;
    if (self->before)
        g_hash_table_steal_extended(self->before, &key, NULL, &found);
    Known *known = found ? found : g_memdup2(&(Known){.key = key}, sizeof *known);
    bool only_moved = found && editor->drag && editor->drag->klass->rigid &&
                      bt_selection_has_node(bt_editor_selection(editor), id);
    if (known->revision != node->revision && !only_moved) {
        renew(known, bt_shape_drawn(node, index));
        known->revision = node->revision;
    }
    g_hash_table_add(editor->lengths, known);
    g_ptr_array_add(self->curves, (void *)bt_shape_drawn(node, index));
    self->sum.length += known->length;
}

static int count_drawn_for(const BtCurve *curve)
{
    return curve->reflection && !bt_curve_joins_reflection(curve) ? 2 : 1;
}

/* Whether each of a node's drawn curves comes from one of its own, in their order. */
static bool draws_curve_by_curve(const BtNode *node)
{
    int count = 0;
    for (int i = 0; i < bt_shape_n_curves(node); i++)
        count += count_drawn_for(bt_shape_curve(node, i));
    return node->props.offset.distance == 0 && count > 0 && count == bt_shape_n_drawn(node);
}

static void add_node(Measuring *self, int id)
{
    const BtSelection *selection = bt_editor_selection(self->editor);
    const BtNode *node = bt_document_node(self->editor->document, id);
    if (!draws_curve_by_curve(node)) {
        self->has_own_box |= !bt_selection_has_node(selection, id);
        for (int i = 0; i < bt_shape_n_drawn(node); i++)
            add_curve(self, id, i);
        return;
    }
    for (int i = 0, first = 0; i < bt_shape_n_curves(node); i++) {
        int count = count_drawn_for(bt_shape_curve(node, i));
        bool selected = bt_selection_find(selection, (BtCurveRef){id, i}) != NULL;
        self->has_own_box |= !selected;
        for (int k = 0; selected && k < count; k++)
            add_curve(self, id, first + k);
        first += count;
    }
}

static bool shows(const BtDrawing *drawing, int id)
{
    for (; id >= 0; id = bt_drawing_parent(drawing, id))
        if (bt_drawing_node(drawing, id)->props.hidden)
            return false;
    return true;
}

BtMeasures bt_editor_measure(BtEditor *editor)
{
    g_autoptr(GHashTable) before = editor->lengths;
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    g_auto(BtIndexSet) painted = bt_selected_painted(editor);
    Measuring self = {editor, before, {.box = BT_BOX_EMPTY}, false, curves};
    editor->lengths = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        self.sum.points += bt_editor_curve(editor, item->ref)->n_points;
    BT_INDEX_SET_FOREACH (id, &painted)
        if (shows(bt_editor_drawing(editor), id))
            add_node(&self, id);
    if (!self.has_own_box)
        self.sum.box = bt_editor_bounds(editor);
    for (guint i = 0; self.has_own_box && i < curves->len; i++)
        self.sum.box = bt_box_union(self.sum.box, bt_curve_bounds(curves->pdata[i]));
    return self.sum;
}
