/* Keeps the keyboard alive. GTK leaves the focus on a widget that has gone out of sight, as in a
 * closed submenu, and then drops every key. */
#pragma once

#include <gtk/gtk.h>

/* From now on the focus goes to `home` after a menu, and whenever it is lost. */
void bt_keep_focus(GtkWindow *window, GtkWidget *home);
