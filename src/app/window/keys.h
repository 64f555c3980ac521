/* Shortcuts that work in every keyboard layout. */
#pragma once

#include <gtk/gtk.h>

/* Takes a GArray of BtMenuEntry. The keys act only where the focus has no use for them, so typing
 * in a field is safe. */
GtkEventController *bt_shortcut_controller_new(const GArray *entries);
