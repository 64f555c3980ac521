/* The list of shapes, the topmost first. Rows select, hide, lock, and reorder by dragging. */
#include "app/inspector/inspector.h"
#include "app/widgets/widgets.h"
#include "tools/commands/command.h"

typedef struct {
    BtEditor *editor;
    BtCounter *counter;
    GtkSelectionModel *selection;
    GPtrArray *rows;
    bool refreshing;
} List;

static List *list_for(void *object)
{
    return g_object_get_data(object, "list");
}

/* Turns a row's position into a shape's index, and back. It is negative for a row that is gone. */
static int flip(const List *self, guint position)
{
    return position > G_MAXINT
               ? -1
               : bt_drawing_n_shapes(bt_editor_drawing(self->editor)) - 1 - (int)position;
}

static void show_flag(GtkWidget *button, const char *icon, const char *action, bool stressed)
{
    if (g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(button)), icon) == 0)
        return;
    gtk_button_set_icon_name(GTK_BUTTON(button), icon);
    gtk_widget_set_tooltip_text(button, action);
    bt_widget_set_name(button, action);
    bt_widget_set_class(button, "dim-label", !stressed);
}

static void update_row(List *self, GtkListItem *item)
{
    int index = flip(self, gtk_list_item_get_position(item));
    if (index < 0)
        return;
    const BtShapeProps *props = &bt_document_shape(self->editor->document, index)->props;
    GtkWidget *name = gtk_widget_get_first_child(gtk_list_item_get_child(item)),
              *eye = gtk_widget_get_next_sibling(name);
    g_autofree char *text = props->name ? g_strdelimit(g_strdup(props->name), "\r\n", ' ')
                                        : g_strdup_printf(_("Shape %d"), index + 1);
    bt_label_update(GTK_LABEL(name), text);
    show_flag(eye, props->hidden ? "view-conceal-symbolic" : "view-reveal-symbolic",
              props->hidden ? _("Show") : _("Hide"), props->hidden);
    show_flag(gtk_widget_get_next_sibling(eye),
              props->locked ? "changes-prevent-symbolic" : "changes-allow-symbolic",
              props->locked ? _("Unlock") : _("Lock"), props->locked);
}

static void on_flag(GtkListItem *item, GtkWidget *button)
{
    BtEditor *editor = list_for(item)->editor;
    int index = flip(list_for(item), gtk_list_item_get_position(item));
    if (index < 0 || bt_editor_is_busy(editor))
        return;
    BtShapeProps props = bt_document_shape(editor->document, index)->props;
    bool lock = !gtk_widget_get_next_sibling(button);
    if (lock)
        props.locked ^= true;
    else
        props.hidden ^= true;
    bt_document_begin(editor->document, lock ? _("Lock or Unlock") : _("Hide or Show"));
    bt_document_set_props(editor->document, index, &props);
    bt_document_commit(editor->document);
}

static GdkContentProvider *on_pick_up(GtkListItem *item)
{
    return gdk_content_provider_new_typed(G_TYPE_UINT, gtk_list_item_get_position(item));
}

static gboolean on_drop(GtkListItem *item, const GValue *value)
{
    BtEditor *editor = list_for(item)->editor;
    int from = flip(list_for(item), g_value_get_uint(value)),
        to = flip(list_for(item), gtk_list_item_get_position(item));
    if (from < 0 || to < 0 || bt_editor_is_busy(editor))
        return FALSE;
    bt_document_begin(editor->document, from < to ? _("Raise") : _("Lower"));
    bt_editor_restack(editor, from, to);
    return bt_document_commit(editor->document);
}

static void setup_row(List *self, GtkListItem *item)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkDragSource *source = gtk_drag_source_new();
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_UINT, GDK_ACTION_MOVE);
    g_object_set_data(G_OBJECT(item), "list", self);
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE,
                                              "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    for (int i = 0; i < 2; i++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
        g_signal_connect_object(button, "clicked", G_CALLBACK(on_flag), item, G_CONNECT_SWAPPED);
        gtk_box_append(GTK_BOX(row), button);
    }
    gtk_drag_source_set_actions(source, GDK_ACTION_MOVE);
    g_signal_connect_object(source, "prepare", G_CALLBACK(on_pick_up), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(target, "drop", G_CALLBACK(on_drop), item, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(source));
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(target));
    gtk_list_item_set_child(item, row);
}

static void on_selected(List *self)
{
    if (self->refreshing || bt_editor_is_busy(self->editor))
        return;
    g_autoptr(GtkBitset) chosen = gtk_selection_model_get_selection(self->selection);
    BtSelection *selection = bt_document_edit_selection(self->editor->document);
    bt_selection_clear(selection);
    for (int i = 0; i < bt_drawing_n_shapes(bt_editor_drawing(self->editor)); i++)
        if (gtk_bitset_contains(chosen, flip(self, i)))
            bt_selection_add_shape(selection, bt_editor_drawing(self->editor), i);
    bt_document_flush(self->editor->document);
}

/* The list is one stop: arrows move within it, and hiding and locking have their shortcuts. */
static gboolean on_key(GtkWidget *view, guint keyval, guint code, GdkModifierType state)
{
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
    g_ptr_array_unref(((List *)data)->rows);
    g_free(data);
}

void bt_shape_list_attach(GtkListView *view, BtEditor *editor)
{
    List *self = g_new(List, 1);
    *self = (List){.editor = editor,
                   .counter = g_object_new(BT_TYPE_COUNTER, NULL),
                   .rows = g_ptr_array_new()};
    self->selection = GTK_SELECTION_MODEL(gtk_multi_selection_new(G_LIST_MODEL(self->counter)));
    g_object_set_data_full(G_OBJECT(view), "list", self, free_list);
    g_signal_connect_swapped(self->selection, "selection-changed", G_CALLBACK(on_selected), self);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), view);
    gtk_widget_add_controller(GTK_WIDGET(view), keys);
    bt_list_view_connect(view, self->selection, self->rows, G_CALLBACK(setup_row),
                         G_CALLBACK(update_row), self);
}

void bt_shape_list_refresh(GtkListView *view)
{
    List *self = list_for(view);
    guint count = bt_editor_drawing(self->editor)->shapes->len;
    g_autoptr(GtkBitset) wanted = gtk_bitset_new_empty();
    g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, count);
    self->refreshing = true;
    bt_counter_set(self->counter, count);
    BT_SELECTION_FOREACH (item, bt_editor_selection(self->editor))
        gtk_bitset_add(wanted, flip(self, item->ref.shape));
    g_autoptr(GtkBitset) shown = gtk_selection_model_get_selection(self->selection);
    if (!gtk_bitset_equals(shown, wanted)) {
        gtk_selection_model_set_selection(self->selection, wanted, all);
        if (!gtk_bitset_is_empty(wanted))
            bt_list_view_reveal(view, gtk_bitset_get_minimum(wanted));
    }
    for (guint i = 0; i < self->rows->len; i++)
        update_row(self, self->rows->pdata[i]);
    self->refreshing = false;
}
