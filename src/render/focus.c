#include "render/focus.h"

struct BtFocus {
    GHashTable *spans; /* by the group's id */
};

static void add_node(BtFocus *self, const BtDrawing *drawing, int id)
{
    for (int group; (group = bt_drawing_parent(drawing, id)) != BT_NO_NODE; id = group) {
        int position = bt_drawing_position(drawing, id);
        BtSpan own = {position, position + 1},
               *span = g_hash_table_lookup(self->spans, GINT_TO_POINTER(group));
        if (span && position != BT_CLIP_POSITION)
            *span = (BtSpan){MIN(span->first, own.first), MAX(span->end, own.end)};
        if (span)
            return;
        if (position != BT_CLIP_POSITION)
            g_hash_table_insert(self->spans, GINT_TO_POINTER(group), g_memdup2(&own, sizeof own));
    }
}

BtFocus *bt_focus_new(const BtDrawing *drawing, const BtSelection *selection)
{
    if (bt_selection_is_empty(selection))
        return NULL;
    BtFocus *self = g_atomic_rc_box_new(BtFocus);
    self->spans = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    BT_SELECTION_FOREACH (item, selection)
        add_node(self, drawing, item->ref.shape);
    BT_INDEX_SET_FOREACH (id, &selection->others)
        add_node(self, drawing, id);
    return self;
}

BtFocus *bt_focus_ref(BtFocus *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_focus(void *self)
{
    g_hash_table_unref(((BtFocus *)self)->spans);
}

void bt_focus_unref(BtFocus *self)
{
    g_atomic_rc_box_release_full(self, clear_focus);
}

const BtSpan *bt_focus_span(const BtFocus *self, int group)
{
    return g_hash_table_lookup(self->spans, GINT_TO_POINTER(group));
}
