/* The tree of shapes: which rows there are, and which are selected. */
#include "app/inspector/inspector.h"
#include "app/inspector/tree-private.h"
#include "tools/operate.h"

/* Milliseconds of quiet before thumbnails are painted. */
#define THUMBNAIL_DELAY 150

const BtRow *bt_tree_list_row(const BtTreeList *self, GtkListItem *item)
{
    guint position = gtk_list_item_get_position(item);
    return self->editor && !(self->stale & BT_CHANGED_TREE) && position < (guint)self->rows.count
               ? &self->rows.rows[position]
               : NULL;
}

static void update_rows(void *data)
{
    BtTreeList *self = data;
    for (guint i = 0; i < self->items->len; i++)
        bt_tree_row_update(self, self->items->pdata[i]);
}

/* A snapshot that is held during a drag would make each move copy its curve. */
static gboolean request_thumbnails(void *data)
{
    BtTreeList *self = data;
    g_autoptr(GArray) ids = bt_ids_new();
    if (bt_editor_is_busy(self->editor))
        return G_SOURCE_CONTINUE;
    for (guint i = 0; i < self->items->len; i++)
        if (bt_tree_list_row(self, self->items->pdata[i]))
            g_array_append_val(ids, bt_tree_list_row(self, self->items->pdata[i])->id);
    bt_thumbnails_request(self->thumbnails, bt_editor_drawing(self->editor), ids,
                          gtk_widget_get_scale_factor(GTK_WIDGET(self->view)));
    self->thumbnail_timer = 0;
    return G_SOURCE_REMOVE;
}

void bt_tree_list_want_thumbnails(BtTreeList *self)
{
    if (!self->thumbnail_timer)
        self->thumbnail_timer = g_timeout_add(THUMBNAIL_DELAY, request_thumbnails, self);
}

static void show_selection(BtTreeList *self, const BtIndexSet *roots, bool reveal)
{
    g_autoptr(GtkBitset) wanted = gtk_bitset_new_empty();
    g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, self->rows.count);
    g_autoptr(GtkBitset) shown = gtk_selection_model_get_selection(self->selection);
    BT_INDEX_SET_FOREACH (id, roots)
        if (bt_rows_find(&self->rows, id) >= 0)
            gtk_bitset_add(wanted, bt_rows_find(&self->rows, id));
    if (gtk_bitset_equals(shown, wanted))
        return;
    gtk_selection_model_set_selection(self->selection, wanted, all);
    if (reveal && !gtk_bitset_is_empty(wanted))
        bt_list_view_reveal(self->view, gtk_bitset_get_minimum(wanted));
}

void bt_shape_list_refresh(GtkListView *view)
{
    BtTreeList *self = bt_tree_list_of(view);
    BtChanged stale = self->stale;
    if (!stale || !self->editor || self->editor->drag)
        return;
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    g_auto(BtIndexSet) roots = bt_selection_roots(bt_editor_selection(self->editor), drawing);
    bool follow = stale & BT_CHANGED_SELECTION;
    self->stale = 0;
    self->refreshing = true;
    if ((follow && bt_rows_reveal(&self->rows, drawing, &roots)) || (stale & BT_CHANGED_TREE)) {
        bt_rows_update(&self->rows, drawing);
        bt_counter_set(self->counter, self->rows.count);
    }
    show_selection(self, &roots, follow);
    update_rows(self);
    self->refreshing = false;
}

void bt_tree_list_set_open(BtTreeList *self, int id, bool open)
{
    if (open)
        bt_index_set_add(&self->rows.open, id, id + 1);
    else
        bt_index_set_remove(&self->rows.open, id, id + 1);
    self->stale |= BT_CHANGED_TREE;
    bt_shape_list_refresh(self->view);
}

static void on_changed(BtChanged what, void *data)
{
    BtTreeList *self = data;
    BtDocument *document = self->editor->document;
    bool another = (what & BT_CHANGED_PAGE) && (what & BT_CHANGED_TREE) &&
                   !bt_document_undo_label(document) && !bt_document_redo_label(document) &&
                   !bt_document_is_editing(document);
    if (another)
        bt_index_set_clear(&self->rows.open);
    self->stale |= what & ~BT_CHANGED_HISTORY;
}

static void on_selected(BtTreeList *self)
{
    if (self->refreshing || !self->editor || bt_editor_is_busy(self->editor) ||
        (self->stale & BT_CHANGED_TREE))
        return;
    g_autoptr(GtkBitset) chosen = gtk_selection_model_get_selection(self->selection);
    g_autoptr(GArray) ids = bt_ids_new();
    GtkBitsetIter iter;
    guint position;
    for (bool more = gtk_bitset_iter_init_first(&iter, chosen, &position); more;
         more = gtk_bitset_iter_next(&iter, &position))
        g_array_append_val(ids, self->rows.rows[position].id);
    bt_select_only_nodes(self->editor, ids);
    bt_document_flush(self->editor->document);
}

static void on_activated(BtTreeList *self, guint position)
{
    for (guint i = 0; i < self->items->len; i++)
        if (gtk_list_item_get_position(self->items->pdata[i]) == position)
            bt_tree_row_rename(self, self->items->pdata[i]);
}

/* The list is one stop: arrows move within it, and hiding and locking have their shortcuts. */
static gboolean on_key(BtTreeList *self, guint keyval, guint code, GdkModifierType state)
{
    GtkWidget *view = GTK_WIDGET(self->view);
    int id = bt_first_root(self->editor);
    if (id >= 0 && (keyval == GDK_KEY_Left || keyval == GDK_KEY_Right)) {
        bt_tree_list_set_open(self, id, keyval == GDK_KEY_Right);
        return TRUE;
    }
    if (id >= 0 && keyval == GDK_KEY_F2) {
        on_activated(self, bt_rows_find(&self->rows, id));
        return TRUE;
    }
    if (keyval != GDK_KEY_Tab && keyval != GDK_KEY_ISO_Left_Tab)
        return FALSE;
    gtk_widget_set_can_focus(view, FALSE);
    g_signal_emit_by_name(gtk_widget_get_root(view), "move-focus",
                          state & GDK_SHIFT_MASK ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD);
    gtk_widget_set_can_focus(view, TRUE);
    return TRUE;
}

static void free_list(void *data)
{
    BtTreeList *self = data;
    g_ptr_array_unref(self->items);
    bt_rows_clear(&self->rows);
    g_free(self);
}

void bt_shape_list_attach(GtkListView *view, BtEditor *editor)
{
    BtTreeList *self = g_new(BtTreeList, 1);
    *self = (BtTreeList){.editor = editor,
                         .view = view,
                         .counter = g_object_new(BT_TYPE_COUNTER, NULL),
                         .items = g_ptr_array_new(),
                         .thumbnails = bt_thumbnails_new(update_rows, self),
                         .stale = BT_CHANGED_TREE};
    self->selection = GTK_SELECTION_MODEL(gtk_multi_selection_new(G_LIST_MODEL(self->counter)));
    g_object_set_data_full(G_OBJECT(view), "list", self, free_list);
    g_signal_connect_swapped(self->selection, "selection-changed", G_CALLBACK(on_selected), self);
    g_signal_connect_swapped(view, "activate", G_CALLBACK(on_activated), self);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(view), keys);
    bt_document_observe(editor->document, &(BtObserver){.changed = on_changed}, self);
    bt_list_view_connect(view, self->selection, self->items, G_CALLBACK(bt_tree_row_setup),
                         G_CALLBACK(bt_tree_row_update), self);
}

void bt_shape_list_detach(GtkListView *view)
{
    BtTreeList *self = bt_tree_list_of(view);
    bt_document_unobserve(self->editor->document, self);
    g_clear_handle_id(&self->thumbnail_timer, g_source_remove);
    g_clear_pointer(&self->thumbnails, bt_thumbnails_free);
    self->editor = NULL;
}
