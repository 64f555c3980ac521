/* Finds any command by words from its name or its menu's, and shows its shortcut. */
#include "app/window/menu-model.h"
#include "app/window/private.h"

#include <glib/gi18n.h>

typedef struct {
    BtWindow *window;
    GtkEditable *entry;
    GtkListBox *list;
    GtkScrolledWindow *scroller;
} Search;

static const BtMenuEntry *entry_of(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "entry");
}

/* 0 is no match. The English name counts too, for those who follow a tutorial in it. */
static int relevance(const Search *self, GtkListBoxRow *row)
{
    const BtMenuEntry *entry = entry_of(row);
    const char *typed = gtk_editable_get_text(self->entry);
    g_autofree char *words = g_strjoin(" ", _(entry->label), entry->label,
                                       bt_menu_title(entry->menu), NULL),
                    *name = g_utf8_casefold(_(entry->label), -1),
                    *wanted = g_utf8_casefold(typed, -1);
    if (g_str_has_prefix(name, wanted))
        return 3;
    return strstr(name, wanted) || g_str_match_string(typed, name, TRUE)
               ? 2
               : g_str_match_string(typed, words, TRUE);
}

static gboolean is_shown(GtkListBoxRow *row, void *self)
{
    return relevance(self, row) > 0;
}

static int compare_rows(GtkListBoxRow *a, GtkListBoxRow *b, void *self)
{
    int order = gtk_widget_get_sensitive(GTK_WIDGET(b)) - gtk_widget_get_sensitive(GTK_WIDGET(a));
    order = order ? order : relevance(self, b) - relevance(self, a);
    return order ? order : g_utf8_collate(_(entry_of(a)->label), _(entry_of(b)->label));
}

/* The next row that is shown and can run, if there is one. */
static void select_from(const Search *self, int index, int step)
{
    GtkListBoxRow *row;
    while ((row = gtk_list_box_get_row_at_index(self->list, index)) &&
           !(gtk_widget_get_sensitive(GTK_WIDGET(row)) && is_shown(row, (void *)self)))
        index += step;
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(self->scroller);
    graphene_rect_t bounds;
    if (!row)
        return;
    gtk_list_box_select_row(self->list, row);
    if (gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->list), &bounds))
        gtk_adjustment_clamp_page(scroll, bounds.origin.y, bounds.origin.y + bounds.size.height);
}

static void on_typed(Search *self)
{
    gtk_list_box_select_row(self->list, NULL);
    gtk_list_box_invalidate_filter(self->list);
    gtk_list_box_invalidate_sort(self->list);
    select_from(self, 0, 1);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static void close_search(Search *self)
{
    gtk_popover_popdown(self->window->search);
    gtk_widget_grab_focus(GTK_WIDGET(self->window->canvas));
}

static void run(Search *self, GtkListBoxRow *row)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    if (!row || !g_action_parse_detailed_name(entry_of(row)->action, &name, &target, NULL))
        return;
    close_search(self);
    gtk_widget_activate_action_variant(GTK_WIDGET(self->window), name, target);
}

static void on_enter(Search *self)
{
    run(self, gtk_list_box_get_selected_row(self->list));
}

static gboolean on_key(Search *self, guint keyval)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    int step = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);
    if (step && row)
        select_from(self, gtk_list_box_row_get_index(row) + step, step);
    return step != 0;
}

static GtkWidget *row_for(const BtMenuEntry *entry)
{
    g_autofree char *keys = entry->shortcut ? bt_shortcut_label(entry->shortcut) : NULL;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12),
              *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "focusable", FALSE, NULL);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_LABEL, "label", _(entry->label), "xalign", 0.0, "hexpand",
                                TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", keys, "css-classes",
                                              (const char *[]){"dim-label", NULL}, NULL));
    g_object_set_data_full(G_OBJECT(row), "entry", g_memdup2(entry, sizeof *entry), g_free);
    bt_widget_set_name(row, _(entry->label));
    return row;
}

static void build(BtWindow *window)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/search.ui");
    g_autoptr(GArray) entries = bt_window_list_entries();
    GtkEventController *keys = gtk_event_controller_key_new();
    Search *self = g_new(Search, 1);
    *self = (Search){window, GTK_EDITABLE(gtk_builder_get_object(builder, "entry")),
                     GTK_LIST_BOX(gtk_builder_get_object(builder, "list")),
                     GTK_SCROLLED_WINDOW(gtk_builder_get_object(builder, "scroller"))};
    window->search = GTK_POPOVER(gtk_builder_get_object(builder, "popover"));
    g_object_set_data_full(G_OBJECT(window->search), "search", self, g_free);
    for (guint i = 0; i < entries->len; i++)
        gtk_list_box_append(self->list, row_for(&g_array_index(entries, BtMenuEntry, i)));
    gtk_list_box_set_filter_func(self->list, is_shown, self, NULL);
    gtk_list_box_set_sort_func(self->list, compare_rows, self, NULL);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self->entry), keys);
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_enter), self);
    g_signal_connect_swapped(self->entry, "stop-search", G_CALLBACK(close_search), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(run), self);
    gtk_widget_set_parent(GTK_WIDGET(window->search), GTK_WIDGET(window->canvas));
}

void bt_window_search_commands(BtWindow *window)
{
    if (!window->search)
        build(window);
    Search *self = g_object_get_data(G_OBJECT(window->search), "search");
    GtkListBoxRow *row;
    bt_window_refresh_actions(window);
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)); i++) {
        const char *action = entry_of(row)->action + strlen("win.");
        g_autofree char *name = g_strndup(action, strcspn(action, ":"));
        gtk_widget_set_sensitive(GTK_WIDGET(row),
                                 g_action_group_get_action_enabled(G_ACTION_GROUP(window), name));
    }
    gtk_editable_set_text(self->entry, "");
    on_typed(self);
    gtk_popover_set_pointing_to(window->search,
                                &(GdkRectangle){window->editor->viewport.width / 2, 0, 1, 1});
    gtk_popover_popup(window->search);
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}
