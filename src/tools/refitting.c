#include "tools/refitting.h"

#include "curve/run.h"
#include "tools/operate.h"

/* A curve with more points than this is data, which the default scheme fits much sooner. */
#define MAX_DRAWN_POINTS 5000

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

static BtRefitting *refitting_new(void)
{
    BtRefitting *self = g_new0(BtRefitting, 1);
    self->items = g_array_new(FALSE, FALSE, sizeof(Item));
    g_array_set_clear_func(self->items, clear_item);
    return self;
}

BtRefitting *bt_refitting_new(const BtEditor *editor)
{
    BtRefitting *self = refitting_new();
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

BtRefitting *bt_refitting_again(const BtRefitting *self)
{
    BtRefitting *copy = refitting_new();
    for (guint i = 0; i < self->items->len; i++) {
        Item item = g_array_index(self->items, Item, i);
        item.source = bt_curve_ref(item.source);
        item.result = NULL;
        item.intervals = bt_index_set_copy(&item.intervals);
        g_array_append_val(copy->items, item);
    }
    return copy;
}

void bt_refitting_free(BtRefitting *self)
{
    g_array_unref(self->items);
    g_free(self);
}

static int count_pinned(const BtCurve *curve)
{
    int count = 0;
    for (int i = 0; i < curve->n_points; i++)
        count += bt_point_has_handle(&curve->points[i]);
    return count;
}

static void take_note(BtRefitting *self, const Item *item, const BtSimplifyOptions *options)
{
    if (!bt_progress_is_cancelled(options->progress))
        self->error = fmax(self->error, bt_simplify_error(item->source, item->result, options));
    self->points_before += item->source->n_points;
    self->points_after += item->result->n_points;
    self->pinned_before += count_pinned(item->source);
    self->pinned_after += count_pinned(item->result);
}

void bt_refitting_simplify(BtRefitting *self, BtSimplifyOptions options)
{
    g_autofree BtSimplifyItem *jobs = g_new(BtSimplifyItem, self->items->len);
    for (guint i = 0; i < self->items->len; i++) {
        const Item *item = &g_array_index(self->items, Item, i);
        options.half_width = item->half_width;
        bool data = item->source->n_points > MAX_DRAWN_POINTS || bt_curve_is_graph(item->source);
        options.scheme = data || options.fewest_points ? NULL : bt_scheme_for_drawing();
        jobs[i] = (BtSimplifyItem){item->source, &item->intervals, 0, options, NULL};
    }
    self->hurried = !bt_simplify_all(jobs, (int)self->items->len) && !options.fewest_points &&
                    !options.shun_handles;
    for (guint i = 0; i < self->items->len; i++) {
        Item *item = &g_array_index(self->items, Item, i);
        item->result = jobs[i].result;
        take_note(self, item, &jobs[i].options);
    }
}

static void add_flaws(BtFlaws *sum, const BtCurve *curve, const BtIndexSet *intervals)
{
    BtFlaws flaws = bt_curve_count_flaws(curve, intervals);
    sum->jumps += flaws.jumps;
    sum->kept_jumps += flaws.kept_jumps;
    sum->wiggles += flaws.wiggles;
}

bool bt_refitting_fair(BtRefitting *self, double tolerance, BtProgress *progress, GError **error)
{
    for (guint i = 0; i < self->items->len; i++) {
        Item *item = &g_array_index(self->items, Item, i);
        item->result = bt_curve_fair(item->source, &item->intervals, tolerance, progress, error);
        if (!item->result)
            return false;
        take_note(self, item, &(BtSimplifyOptions){.tolerance = tolerance, .progress = progress});
        add_flaws(&self->flaws_before, item->source, &item->intervals);
        add_flaws(&self->flaws_after, item->result, &item->intervals);
    }
    return true;
}

void bt_refitting_apply(const BtRefitting *self, BtEditor *editor)
{
    if (self->points_after != self->points_before)
        bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    for (guint i = 0; i < self->items->len; i++)
        bt_document_set_curve(editor->document, g_array_index(self->items, Item, i).ref,
                              g_array_index(self->items, Item, i).result);
}
