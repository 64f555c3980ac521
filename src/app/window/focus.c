#include "app/window/focus.h"

#include <stdbool.h>

typedef struct {
    GtkWindow *window;
    GtkWidget *home, *watched; /* weak */
    guint idle;
    bool in_menu;
} Keeper;

static gboolean check(void *data)
{
    Keeper *self = data;
    GtkWidget *focus = gtk_window_get_focus(self->window);
    bool alive = focus && gtk_widget_get_mapped(focus) && gtk_widget_is_sensitive(focus),
         in_menu = alive && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER_MENU),
         on_its_button = alive && self->in_menu && !in_menu &&
                         gtk_widget_get_ancestor(focus, GTK_TYPE_MENU_BUTTON);
    self->idle = 0;
    self->in_menu = in_menu;
    if ((!alive || on_its_button) && self->home && gtk_widget_get_mapped(self->home))
        gtk_widget_grab_focus(self->home);
    return G_SOURCE_REMOVE;
}

/* Once GTK has finished moving things about, and before the next key. */
static void queue_check(Keeper *self)
{
    if (!self->idle)
        self->idle = g_idle_add_full(G_PRIORITY_HIGH, check, self, NULL);
}

static void watch(Keeper *self, GtkWidget *widget)
{
    if (self->watched)
        g_signal_handlers_disconnect_by_data(self->watched, self);
    g_set_weak_pointer(&self->watched, widget);
    if (widget)
        g_signal_connect_swapped(widget, "unmap", G_CALLBACK(queue_check), self);
}

static void on_focus_moved(Keeper *self)
{
    watch(self, gtk_window_get_focus(self->window));
    queue_check(self);
}

static void keeper_free(void *data)
{
    Keeper *self = data;
    watch(self, NULL);
    g_clear_weak_pointer(&self->home);
    g_clear_handle_id(&self->idle, g_source_remove);
    g_free(self);
}

void bt_keep_focus(GtkWindow *window, GtkWidget *home)
{
    Keeper *self = g_new0(Keeper, 1);
    self->window = window;
    g_set_weak_pointer(&self->home, home);
    g_object_set_data_full(G_OBJECT(window), "focus-keeper", self, keeper_free);
    g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), self);
}
