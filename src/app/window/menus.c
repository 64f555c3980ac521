/* The menus, keys and tool buttons that reach the window's actions. */
#include "app/settings.h"
#include "app/window/focus.h"
#include "app/window/keys.h"
#include "app/window/menu-model.h"
#include "app/window/private.h"
#include "tools/toolbox/toolbox.h"

void bt_window_refresh_recent(BtWindow *self)
{
    g_auto(GStrv) paths = bt_settings_recent_files();
    g_menu_remove_all(self->recent_menu);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.recent",
                                                g_variant_new_bytestring(*path));
        g_menu_append_item(self->recent_menu, item);
    }
    if (!*paths)
        g_menu_append(self->recent_menu, _("No recent files"), "win.nothing");
}

static void append_submenus(GMenu *menu, const GArray *entries, BtMenu first, BtMenu last)
{
    g_autoptr(GMenu) section = g_menu_new();
    for (BtMenu which = first; which <= last; which++) {
        g_autoptr(GMenu) submenu = bt_menu_build(entries, which);
        g_menu_append_submenu(section, bt_menu_title(which), G_MENU_MODEL(submenu));
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

/* The menus are built when they are first wanted, since their rows would slow every start. */
static void build_main_menu(GtkMenuButton *button, void *data)
{
    BtWindow *self = data;
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GArray) entries = bt_window_list_entries();
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) files = g_menu_new();
    g_autoptr(GMenu) help = bt_menu_build(entries, BT_MENU_HELP);
    g_menu_append_submenu(files, _("Recent Files"), G_MENU_MODEL(self->recent_menu));
    g_menu_append_submenu(files, _("Examples"), G_MENU_MODEL(self->examples_menu));
    append_submenus(menu, entries, BT_MENU_FILE, BT_MENU_VIEW);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(files));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(help));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void add_tool_buttons(BtWindow *self)
{
    for (const BtTool *const *tool = bt_tools; *tool; tool++) {
        if ((*tool)->passing)
            continue;
        g_autofree char *icon = g_strdup_printf("tool-%s-symbolic", (*tool)->name),
                        *tip = bt_describe_shortcut(_((*tool)->title), (*tool)->shortcut);
        GtkWidget *button = g_object_new(
            GTK_TYPE_TOGGLE_BUTTON, "icon-name", icon, "tooltip-text", tip, "focus-on-click", FALSE,
            "action-name", "win.tool", "action-target", g_variant_new_string((*tool)->name), NULL);
        bt_widget_set_name(button, _((*tool)->title));
        gtk_box_append(GTK_BOX(self->tool_buttons), button);
    }
}

void bt_window_add_menus(BtWindow *self)
{
    g_autoptr(GArray) entries = bt_window_list_entries();
    g_autoptr(GMenu) view = bt_menu_build(entries, BT_MENU_VIEW);
    gtk_widget_add_controller(GTK_WIDGET(self), bt_shortcut_controller_new(entries));
    gtk_menu_button_set_menu_model(self->zoom_button, G_MENU_MODEL(view));
    gtk_menu_button_set_create_popup_func(self->menu_button, build_main_menu, self, NULL);
    g_signal_connect_swapped(self->canvas, "menu", G_CALLBACK(bt_window_show_context_menu), self);
    bt_keep_focus(GTK_WINDOW(self), GTK_WIDGET(self->canvas));
    add_tool_buttons(self);
    bt_window_refresh_recent(self);
}
