/* One row of the tree: it opens, hides, locks and renames its node. */
#include "app/inspector/tree-private.h"
#include "doc/live.h"

#include <glib/gi18n.h>

#define INDENT 14
#define MAX_INDENTS 8
#define MAX_LABEL 60

typedef struct {
    GtkWidget *expander, *thumbnail, *label, *entry, *warning, *eye, *lock;
    int renamed; /* the node that the entry is for */
    int pictured;
} Row;

static Row *row_of(GtkListItem *item)
{
    return g_object_get_data(G_OBJECT(item), "row");
}

static void show_button(GtkWidget *button, const char *icon, const char *action, bool stressed)
{
    if (g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(button)), icon) == 0)
        return;
    gtk_button_set_icon_name(GTK_BUTTON(button), icon);
    gtk_widget_set_tooltip_text(button, action);
    bt_widget_set_name(button, action);
    bt_widget_set_class(button, "dim-label", !stressed);
}

static char *label_for(const BtNode *node, const BtRow *row)
{
    static const char *const booleans[] = {[BT_BOOLEAN_UNION] = N_("Union"),
                                           [BT_BOOLEAN_SUBTRACT] = N_("Subtract"),
                                           [BT_BOOLEAN_INTERSECT] = N_("Intersect"),
                                           [BT_BOOLEAN_EXCLUDE] = N_("Exclude")};
    const BtProps *props = &node->props;
    g_autofree char *words = props->markup ? bt_markup_words(props->markup) : NULL;
    const char *own = props->name ? props->name : props->text ? props->text->spec.words : words;
    g_autofree char *text =
        own ? g_strdelimit(g_utf8_substring(own, 0, MIN(g_utf8_strlen(own, -1), MAX_LABEL)), "\r\n",
                           ' ')
            : NULL;
    if (text)
        return row->in_clip ? g_strdup_printf(_("Clip: %s"), text) : g_steal_pointer(&text);
    if (row->in_clip)
        return g_strdup_printf(_("Clip %d"), row->id + 1);
    if (props->boolean)
        return g_strdup_printf("%s %d", _(booleans[props->boolean]), row->id + 1);
    if (node->kind == BT_GROUP)
        return g_strdup_printf(props->layer ? _("Layer %d") : _("Group %d"), row->id + 1);
    return g_strdup_printf(node->kind == BT_SHAPE ? _("Shape %d") : _("Image %d"), row->id + 1);
}

/* An outdated picture of the same node stays until the new one is there. */
static void show_thumbnail(BtTreeList *self, Row *widgets, const BtNode *node, int id)
{
    GdkPaintable *picture = bt_thumbnails_get(self->thumbnails, node);
    if (!picture)
        bt_tree_list_want_thumbnails(self);
    if ((picture || widgets->pictured != id) &&
        picture != gtk_image_get_paintable(GTK_IMAGE(widgets->thumbnail)))
        gtk_image_set_from_paintable(GTK_IMAGE(widgets->thumbnail), picture);
    widgets->pictured = id;
}

static void show_failure(GtkWidget *icon, const BtNode *node)
{
    g_autofree char *reason = bt_node_describe_failure(node);
    gtk_widget_set_visible(icon, reason != NULL);
    if (g_strcmp0(reason, gtk_widget_get_tooltip_text(icon)) == 0)
        return;
    gtk_widget_set_tooltip_text(icon, reason);
    bt_widget_set_name(icon, reason ? reason : "");
}

void bt_tree_row_update(BtTreeList *self, GtkListItem *item)
{
    const BtRow *row = bt_tree_list_row(self, item);
    Row *widgets = row_of(item);
    if (!row)
        return;
    const BtNode *node = bt_document_node(self->editor->document, row->id);
    const BtProps *props = &node->props;
    bool open = bt_index_set_contains(&self->rows.open, row->id);
    g_autofree char *text = label_for(node, row);
    bt_label_update(GTK_LABEL(widgets->label), text);
    bt_widget_set_class(widgets->label, "heading", props->layer);
    gtk_widget_set_margin_start(widgets->expander, INDENT * MIN(row->depth, MAX_INDENTS));
    gtk_widget_set_opacity(widgets->expander, bt_node_has_rows(node));
    gtk_widget_set_can_target(widgets->expander, bt_node_has_rows(node));
    show_button(widgets->expander, open ? "pan-down-symbolic" : "pan-end-symbolic",
                open ? _("Collapse") : _("Expand"), true);
    show_thumbnail(self, widgets, node, row->id);
    show_failure(widgets->warning, node);
    show_button(widgets->eye, props->hidden ? "view-conceal-symbolic" : "view-reveal-symbolic",
                props->hidden ? _("Show") : _("Hide"), props->hidden);
    show_button(widgets->lock,
                props->locked ? "changes-prevent-symbolic" : "changes-allow-symbolic",
                props->locked ? _("Unlock") : _("Lock"), props->locked);
}

static void change_props(BtEditor *editor, int id, const BtProps *props, const char *label)
{
    if (bt_editor_is_busy(editor))
        return;
    bt_document_begin(editor->document, label);
    bt_document_set_props(editor->document, id, props);
    bt_document_commit(editor->document);
}

static void on_button(GtkListItem *item, GtkWidget *button)
{
    BtTreeList *self = bt_tree_list_of(item);
    const BtRow *row = bt_tree_list_row(self, item);
    if (!row)
        return;
    BtProps props = bt_document_node(self->editor->document, row->id)->props;
    props.locked ^= button == row_of(item)->lock;
    props.hidden ^= button == row_of(item)->eye;
    if (button == row_of(item)->expander)
        bt_tree_list_set_open(self, row->id, !bt_index_set_contains(&self->rows.open, row->id));
    else
        change_props(self->editor, row->id, &props,
                     button == row_of(item)->lock ? _("Lock or Unlock") : _("Hide or Show"));
}

static void end_renaming(GtkListItem *item, bool keep)
{
    BtTreeList *self = bt_tree_list_of(item);
    Row *widgets = row_of(item);
    const BtRow *row = bt_tree_list_row(self, item);
    int id = widgets->renamed;
    if (id == BT_NO_NODE)
        return;
    const char *text = gtk_editable_get_text(GTK_EDITABLE(widgets->entry));
    g_autoptr(GRefString) name = *text ? g_ref_string_new(text) : NULL;
    widgets->renamed = BT_NO_NODE;
    gtk_widget_show(widgets->label);
    gtk_widget_hide(widgets->entry);
    if (!keep || !row || row->id != id)
        return;
    BtProps props = bt_document_node(self->editor->document, id)->props;
    props.name = name;
    change_props(self->editor, id, &props, _("Rename"));
}

/* The row takes the focus back first, so that the arrows go on working in the list. */
static void on_entered(GtkListItem *item)
{
    gtk_widget_grab_focus(gtk_widget_get_parent(gtk_list_item_get_child(item)));
    end_renaming(item, true);
}

static void on_left(GtkListItem *item)
{
    end_renaming(item, true);
}

static gboolean on_entry_key(GtkListItem *item, guint keyval)
{
    if (keyval != GDK_KEY_Escape)
        return FALSE;
    end_renaming(item, false);
    gtk_widget_grab_focus(gtk_widget_get_parent(gtk_list_item_get_child(item)));
    return TRUE;
}

static GtkWidget *entry_for(GtkListItem *item)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 4, NULL);
    GtkEventController *keys = gtk_event_controller_key_new(),
                       *focus = gtk_event_controller_focus_new();
    bt_widget_set_name(entry, _("Name"));
    g_signal_connect_object(entry, "activate", G_CALLBACK(on_entered), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_entry_key), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(focus, "leave", G_CALLBACK(on_left), item, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(entry, keys);
    gtk_widget_add_controller(entry, focus);
    gtk_box_insert_child_after(GTK_BOX(gtk_list_item_get_child(item)), entry, row_of(item)->label);
    return entry;
}

/* A double click gives its row the focus only after activating it. */
static gboolean focus_entry(void *entry)
{
    if (gtk_widget_get_visible(entry) && gtk_widget_get_root(entry))
        gtk_widget_grab_focus(entry);
    return G_SOURCE_REMOVE;
}

void bt_tree_row_rename(BtTreeList *self, GtkListItem *item)
{
    const BtRow *row = bt_tree_list_row(self, item);
    Row *widgets = row_of(item);
    if (!row)
        return;
    const char *name = bt_document_node(self->editor->document, row->id)->props.name;
    if (!widgets->entry)
        widgets->entry = entry_for(item);
    widgets->renamed = row->id;
    gtk_editable_set_text(GTK_EDITABLE(widgets->entry), name ? name : "");
    gtk_widget_show(widgets->entry);
    gtk_widget_hide(widgets->label);
    g_idle_add_full(G_PRIORITY_DEFAULT, focus_entry, g_object_ref(widgets->entry), g_object_unref);
}

static GtkWidget *add_button(GtkWidget *row, GtkListItem *item)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_button), item, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(row), button);
    return button;
}

void bt_tree_row_setup(BtTreeList *self, GtkListItem *item)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    Row *widgets = g_new0(Row, 1);
    g_object_set_data(G_OBJECT(item), "list", self);
    g_object_set_data_full(G_OBJECT(item), "row", widgets, g_free);
    widgets->renamed = widgets->pictured = BT_NO_NODE;
    widgets->expander = add_button(row, item);
    widgets->thumbnail = g_object_new(GTK_TYPE_IMAGE, "pixel-size", BT_THUMBNAIL_SIZE,
                                      "css-classes", (const char *[]){"thumbnail", NULL}, NULL);
    widgets->label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                  PANGO_ELLIPSIZE_END, "max-width-chars", 6, NULL);
    gtk_box_append(GTK_BOX(row), widgets->thumbnail);
    gtk_box_append(GTK_BOX(row), widgets->label);
    widgets->warning = g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic",
                                    "css-classes", (const char *[]){"warning", NULL}, NULL);
    gtk_box_append(GTK_BOX(row), widgets->warning);
    widgets->eye = add_button(row, item);
    widgets->lock = add_button(row, item);
    bt_tree_row_add_dragging(self, item, row);
    gtk_list_item_set_child(item, row);
}
