/* The main window: one document. */
#pragma once

#include "app/window/draft.h"

#include <adwaita.h>

#define BT_TYPE_WINDOW (bt_window_get_type())
G_DECLARE_FINAL_TYPE(BtWindow, bt_window, BT, WINDOW, AdwApplicationWindow)

BtWindow *bt_window_new(GtkApplication *application);
/* Reads in another thread. The present document is replaced only if that succeeds. */
void bt_window_open(BtWindow *self, const char *path);
/* Takes the draft, and shows the work that it holds. */
void bt_window_restore(BtWindow *self, BtDraft *draft);
