/* The few actions that suit what a right-click has selected. */
#include "app/window/menu-model.h"
#include "app/window/private.h"
#include "tools/commands/command.h"
#include "tools/operate.h"

/* Actions by name, with | between sections. Those that cannot run now are left out. */
static const char *actions_for(const BtEditor *editor)
{
    const BtSelection *selection = bt_editor_selection(editor);
    if (bt_selection_is_empty(selection))
        return "paste select-all | zoom-page outlines | search";
    if (bt_has_points(editor, 1))
        return "corner smooth automatic level upright | break join delete | search";
    if (!editor->tool->whole_shapes && bt_selection_has_parts(selection))
        return "insert straighten make-round natural | toggle-closed simplify fair | search";
    if (bt_has_nodes(editor, 2))
        return "cut copy duplicate delete | group union subtract intersect | paste-style | search";
    const BtNode *node = bt_document_node(editor->document, bt_first_root(editor));
    if (node->props.picture)
        return "cut copy duplicate delete | trace | search";
    if (node->recipe)
        return "cut copy duplicate delete | flatten ungroup | copy-style paste-style | search";
    return "cut copy duplicate delete | ungroup convert-to-curves raise-to-top lower-to-bottom | "
           "copy-style paste-style | search";
}

static GMenu *build(BtWindow *self)
{
    g_autoptr(GArray) entries = bt_window_list_entries();
    g_auto(GStrv) sections = g_strsplit(actions_for(self->editor), " | ", -1);
    GMenu *menu = g_menu_new();
    for (char **list = sections; *list; list++) {
        g_auto(GStrv) names = g_strsplit(*list, " ", -1);
        g_autoptr(GMenu) section = g_menu_new();
        for (char **name = names; *name; name++)
            for (guint i = 0;
                 i < entries->len && g_action_group_get_action_enabled(G_ACTION_GROUP(self), *name);
                 i++)
                if (g_str_equal(g_array_index(entries, BtMenuEntry, i).action + strlen("win."),
                                *name))
                    bt_menu_append(section, &g_array_index(entries, BtMenuEntry, i));
        g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
    return menu;
}

void bt_window_show_context_menu(BtWindow *self, double x, double y)
{
    bt_window_refresh_actions(self);
    g_autoptr(GMenu) menu = build(self);
    if (self->context_menu)
        gtk_widget_unparent(GTK_WIDGET(self->context_menu));
    self->context_menu = GTK_POPOVER(gtk_popover_menu_new_from_model(G_MENU_MODEL(menu)));
    g_object_set(self->context_menu, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->context_menu), GTK_WIDGET(self->canvas));
    gtk_popover_set_pointing_to(self->context_menu, &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(self->context_menu);
}
