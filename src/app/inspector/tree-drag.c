/* Dragging rows: above or below another, or into a group. */
#include "app/inspector/tree-private.h"
#include "tools/commands/command.h"
#include "tools/operate.h"

typedef enum {
    ABOVE,
    INTO,
    BELOW,
    NOWHERE
} Drop;

/* The rows stay in their own list, and the drag carries only that list's address. */
static GdkContentProvider *on_pick_up(GtkListItem *item)
{
    BtTreeList *self = bt_tree_list_of(item);
    const BtRow *row = bt_tree_list_row(self, item);
    if (!row || row->in_clip || bt_editor_is_busy(self->editor))
        return NULL;
    if (!gtk_list_item_get_selected(item)) {
        bt_select_only_node(self->editor, row->id);
        bt_document_flush(self->editor->document);
    }
    return gdk_content_provider_new_typed(G_TYPE_POINTER, self);
}

static void on_drag_begin(GtkListItem *item, GdkDrag *drag, GtkDragSource *source)
{
    g_autoptr(GdkPaintable) nothing = gdk_paintable_new_empty(1, 1);
    gtk_drag_source_set_icon(source, nothing, 0, 0);
}

static Drop drop_at(GtkListItem *item, double y)
{
    BtTreeList *self = bt_tree_list_of(item);
    const BtRow *row = bt_tree_list_row(self, item);
    if (!row || row->in_clip || bt_selection_has_node(bt_editor_selection(self->editor), row->id))
        return NOWHERE;
    double share = y / gtk_widget_get_height(gtk_list_item_get_child(item));
    bool group = bt_document_node(self->editor->document, row->id)->kind == BT_GROUP;
    if (share < (group ? 0.25 : 0.5))
        return ABOVE;
    return group && (share < 0.75 || bt_index_set_contains(&self->rows.open, row->id)) ? INTO
                                                                                       : BELOW;
}

static void show_drop(GtkListItem *item, Drop drop)
{
    static const char *const classes[] = {
        [ABOVE] = "drop-above", [INTO] = "drop-into", [BELOW] = "drop-below"};
    for (Drop i = ABOVE; i < NOWHERE; i++)
        bt_widget_set_class(gtk_list_item_get_child(item), classes[i], i == drop);
}

static GdkDragAction on_motion(GtkListItem *item, double x, double y)
{
    show_drop(item, drop_at(item, y));
    return drop_at(item, y) == NOWHERE ? 0 : GDK_ACTION_MOVE;
}

static void on_leave(GtkListItem *item)
{
    show_drop(item, NOWHERE);
}

static gboolean on_drop(GtkListItem *item, const GValue *value, double x, double y)
{
    BtTreeList *self = bt_tree_list_of(item);
    BtEditor *editor = self->editor;
    Drop drop = drop_at(item, y);
    show_drop(item, NOWHERE);
    if (drop == NOWHERE || g_value_get_pointer(value) != self || bt_editor_is_busy(editor))
        return FALSE;
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_auto(BtIndexSet) roots = bt_selection_roots(bt_editor_selection(editor), drawing);
    g_autoptr(GArray) ids = bt_drawing_sort(drawing, &roots);
    int id = bt_tree_list_row(self, item)->id;
    bt_document_begin(editor->document, _("Reorder"));
    if (drop == INTO)
        bt_editor_move_nodes(editor, ids, id, bt_node_n_members(bt_drawing_node(drawing, id)));
    else
        bt_editor_move_nodes(editor, ids, bt_drawing_parent(drawing, id),
                             bt_drawing_position(drawing, id) + (drop == ABOVE));
    return bt_document_commit(editor->document);
}

void bt_tree_row_add_dragging(BtTreeList *self, GtkListItem *item, GtkWidget *row)
{
    GtkDragSource *source = gtk_drag_source_new();
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_POINTER, GDK_ACTION_MOVE);
    gtk_drag_source_set_actions(source, GDK_ACTION_MOVE);
    g_signal_connect_object(source, "prepare", G_CALLBACK(on_pick_up), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(source, "drag-begin", G_CALLBACK(on_drag_begin), item,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(target, "motion", G_CALLBACK(on_motion), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(target, "leave", G_CALLBACK(on_leave), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(target, "drop", G_CALLBACK(on_drop), item, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(source));
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(target));
}
