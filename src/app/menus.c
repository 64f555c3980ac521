#include "app/menus.h"

#include <glib/gi18n.h>

/* Rows in a column of the shortcuts window, which must fit a screen 600 pixels high. */
#define MAX_GROUP 11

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
    static const char *const titles[BT_N_MENUS] = {N_("File"),  N_("Edit"),  N_("Points"),
                                                   N_("Curve"), N_("Shape"), N_("Arrange"),
                                                   N_("Tools"), N_("View"),  N_("Help")};
    return _(titles[which]);
}

GMenu *bt_menu_build(const GArray *entries, BtMenu which)
{
    GMenu *menu = g_menu_new();
    for (int number = 0; number < BT_MAX_MENU_SECTIONS; number++) {
        g_autoptr(GMenu) section = g_menu_new();
        for (guint i = 0; i < entries->len; i++) {
            const BtMenuEntry *entry = entry_at(entries, i);
            if (entry->menu != which || entry->section != number)
                continue;
            g_autoptr(GMenuItem) item = g_menu_item_new(_(entry->label), entry->action);
            g_autofree char *accel = entry->shortcut ? first_of(entry->shortcut) : NULL;
            if (accel)
                g_menu_item_set_attribute(item, "accel", "s", accel);
            g_menu_append_item(section, item);
        }
        if (g_menu_model_get_n_items(G_MENU_MODEL(section)) > 0)
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
    return menu;
}

GtkEventController *bt_shortcut_controller_new(const GArray *entries)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    for (guint i = 0; i < entries->len; i++) {
        const BtMenuEntry *entry = entry_at(entries, i);
        g_autofree char *name = NULL;
        g_autoptr(GVariant) target = NULL;
        if (!entry->shortcut || !g_action_parse_detailed_name(entry->action, &name, &target, NULL))
            continue;
        GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(entry->shortcut),
                                                 gtk_named_action_new(name));
        gtk_shortcut_set_arguments(shortcut, target);
        gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
    }
    return controller;
}

char *bt_describe_shortcut(const char *title, const char *shortcut)
{
    g_autofree char *first = first_of(shortcut);
    guint key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(first, &key, &modifiers);
    g_autofree char *label = gtk_accelerator_get_label(key, modifiers);
    return g_strdup_printf("%s (%s)", title, label);
}

/* GtkShortcutsWindow can only be filled from a description. */
static void describe(GString *xml, const char *type, const char *title, const char *shortcut)
{
    g_autofree char *first = first_of(shortcut ? shortcut : "");
    g_autofree char *start = g_markup_printf_escaped(
        "<child><object class='%s'><property name='title'>%s</property>", type, title);
    g_autofree char *keys = g_markup_printf_escaped(
        "<property name='accelerator'>%s</property></object></child>", first);
    g_string_append(g_string_append(xml, start), shortcut ? keys : "");
}

static void describe_canvas(GString *xml)
{
    static const char *const keys[][2] = {{N_("Nudge"), "Left Right Up Down"},
                                          {N_("Nudge ten times as far"), "<Shift>Left"},
                                          {N_("Pan"), "<Control>Left"},
                                          {N_("Pan while dragging"), "space"},
                                          {N_("Next point, shape or handle"), "Tab"},
                                          {N_("Finish the curve"), "Return"},
                                          {N_("Cancel, or select nothing"), "Escape"},
                                          {N_("Context menu"), "<Shift>F10"},
                                          {N_("Main menu"), "F10"}};
    describe(xml, "GtkShortcutsGroup", _("Canvas"), NULL);
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        describe(xml, "GtkShortcutsShortcut", _(keys[i][0]), keys[i][1]);
    g_string_append(xml, "</object></child>");
}

void bt_show_shortcuts(GtkWindow *parent, const GArray *entries)
{
    g_autoptr(GString) xml =
        g_string_new("<interface><object class='GtkShortcutsWindow' id='window'><child><object "
                     "class='GtkShortcutsSection'><property name='max-height'>12</property>");
    describe_canvas(xml);
    for (BtMenu menu = 0; menu < BT_N_MENUS; menu++) {
        int count = 0;
        describe(xml, "GtkShortcutsGroup", bt_menu_title(menu), NULL);
        for (guint i = 0; i < entries->len; i++) {
            if (entry_at(entries, i)->menu != menu || !entry_at(entries, i)->shortcut)
                continue;
            /* A group cannot be split over columns, so a long one becomes two. */
            if (++count % (MAX_GROUP + 1) == 0)
                describe(g_string_append(xml, "</object></child>"), "GtkShortcutsGroup",
                         bt_menu_title(menu), NULL);
            describe(xml, "GtkShortcutsShortcut", _(entry_at(entries, i)->label),
                     entry_at(entries, i)->shortcut);
        }
        g_string_append(xml, "</object></child>");
    }
    g_string_append(xml, "</object></child></object></interface>");
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
    g_object_set(window, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(window);
}
