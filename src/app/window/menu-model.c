#include "app/window/menu-model.h"

#include <adwaita.h>
#include <glib/gi18n.h>

static const BtMenuEntry *entry_at(const GArray *entries, guint index)
{
    return &g_array_index(entries, BtMenuEntry, index);
}

static char *first_of(const char *shortcut)
{
    return g_strndup(shortcut, strcspn(shortcut, "|"));
}

const char *bt_menu_title(BtMenu which)
{
    static const char *const titles[BT_N_MENUS] = {N_("File"),    N_("Edit"),
                                                   N_("Points"),  N_("Curve"),
                                                   N_("Shape"),   N_("Boolean and Offset"),
                                                   N_("Arrange"), N_("Tools"),
                                                   N_("View"),    N_("Help")};
    return _(titles[which]);
}

void bt_menu_append(GMenu *menu, const BtMenuEntry *entry)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(_(entry->label), entry->action);
    g_autofree char *accel = entry->shortcut ? first_of(entry->shortcut) : NULL;
    if (accel)
        g_menu_item_set_attribute(item, "accel", "s", accel);
    g_menu_append_item(menu, item);
}

GMenu *bt_menu_build(const GArray *entries, BtMenu which)
{
    GMenu *menu = g_menu_new();
    for (int number = 0; number < BT_MAX_MENU_SECTIONS; number++) {
        g_autoptr(GMenu) section = g_menu_new();
        for (guint i = 0; i < entries->len; i++) {
            const BtMenuEntry *entry = entry_at(entries, i);
            if (entry->menu == which && entry->section == number)
                bt_menu_append(section, entry);
        }
        if (g_menu_model_get_n_items(G_MENU_MODEL(section)) > 0)
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
    return menu;
}

char *bt_shortcut_label(const char *shortcut)
{
    g_autofree char *first = first_of(shortcut);
    guint key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(first, &key, &modifiers);
    return gtk_accelerator_get_label(key, modifiers);
}

char *bt_describe_shortcut(const char *title, const char *shortcut)
{
    g_autofree char *label = bt_shortcut_label(shortcut);
    return g_strdup_printf("%s (%s)", title, label);
}

static void add_shortcut(AdwPreferencesGroup *group, const char *title, const char *shortcut)
{
    g_autofree char *first = first_of(shortcut);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", title, NULL),
              *keys = gtk_shortcut_label_new(first);
    gtk_widget_set_valign(keys, GTK_ALIGN_CENTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), keys);
    adw_preferences_group_add(group, row);
}

static AdwPreferencesGroup *add_group(AdwPreferencesPage *page, const char *title)
{
    AdwPreferencesGroup *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, NULL);
    adw_preferences_page_add(page, group);
    return group;
}

/* Not GtkShortcutsWindow, which later GTK deprecates, and whose page buttons warn in 4.8. */
void bt_show_shortcuts(GtkWindow *parent, const GArray *entries)
{
    static const char *const keys[][2] = {
        {N_("Nudge"), "Left Right Up Down"},       {N_("Nudge ten times as far"), "<Shift>Left"},
        {N_("Nudge a tenth as far"), "<Alt>Left"}, {N_("Pan"), "<Control>Left"},
        {N_("Pan while dragging"), "space"},       {N_("Next point, shape or handle"), "Tab"},
        {N_("Finish the curve"), "Return"},        {N_("Cancel, or select nothing"), "Escape"},
        {N_("Context menu"), "<Shift>F10"},        {N_("Main menu"), "F10"}};
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    AdwPreferencesGroup *group = add_group(page, _("Canvas"));
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        add_shortcut(group, _(keys[i][0]), keys[i][1]);
    for (BtMenu menu = 0; menu < BT_N_MENUS; menu++) {
        group = add_group(page, bt_menu_title(menu));
        for (guint i = 0; i < entries->len; i++)
            if (entry_at(entries, i)->menu == menu && entry_at(entries, i)->shortcut)
                add_shortcut(group, _(entry_at(entries, i)->label), entry_at(entries, i)->shortcut);
    }
    AdwPreferencesWindow *window =
        g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"), "transient-for",
                     parent, "modal", FALSE, "destroy-with-parent", TRUE, "default-width", 480,
                     "default-height", 560, NULL);
    adw_preferences_window_add(window, page);
    gtk_window_present(GTK_WINDOW(window));
}
