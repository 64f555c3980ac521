/* The nine places of a selection that its position can mean. */
#include "app/inspector/inspector.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n.h>

#define N_PLACES 9

static GtkWidget *button_at(GtkGrid *grid, int place)
{
    return gtk_grid_get_child_at(grid, place % 3, place / 3);
}

/* Only the chosen one is a stop for Tab. */
static void choose(GtkGrid *grid, int chosen)
{
    BtEditor *editor = g_object_get_data(G_OBJECT(grid), "editor");
    for (int place = 0; place < N_PLACES; place++)
        g_object_set(button_at(grid, place), "active", place == chosen, "focusable",
                     place == chosen, NULL);
    editor->options.anchor = chosen;
    bt_editor_notify(editor);
}

static void on_clicked(GtkWidget *button, GtkGrid *grid)
{
    for (int place = 0; place < N_PLACES; place++)
        if (button_at(grid, place) == button)
            choose(grid, place);
}

static gboolean on_key(GtkGrid *grid, guint keyval)
{
    const BtEditor *editor = g_object_get_data(G_OBJECT(grid), "editor");
    int column =
            (int)editor->options.anchor % 3 + (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left),
        row = (int)editor->options.anchor / 3 + (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up),
        place = 3 * CLAMP(row, 0, 2) + CLAMP(column, 0, 2);
    if (keyval < GDK_KEY_Left || keyval > GDK_KEY_Down)
        return FALSE;
    gtk_widget_set_focusable(button_at(grid, place), TRUE);
    gtk_widget_grab_focus(button_at(grid, place));
    choose(grid, place);
    return TRUE;
}

void bt_anchor_attach(GtkGrid *grid, BtEditor *editor)
{
    static const char *const names[N_PLACES] = {
        N_("Anchor top left"),    N_("Anchor top"),    N_("Anchor top right"),
        N_("Anchor left"),        N_("Anchor centre"), N_("Anchor right"),
        N_("Anchor bottom left"), N_("Anchor bottom"), N_("Anchor bottom right")};
    GtkEventController *keys = gtk_event_controller_key_new();
    g_object_set_data(G_OBJECT(grid), "editor", editor);
    for (int place = 0; place < N_PLACES; place++) {
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "tooltip-text", _(names[place]),
                                         "focus-on-click", FALSE, NULL);
        bt_widget_set_name(button, _(names[place]));
        g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), grid);
        gtk_grid_attach(grid, button, place % 3, place / 3, 1, 1);
    }
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), grid);
    gtk_widget_add_controller(GTK_WIDGET(grid), keys);
    choose(grid, (int)editor->options.anchor);
}
