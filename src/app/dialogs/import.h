/* Asks how to read a point list, with a preview. */
#pragma once

#include "io/format.h"

#include <adwaita.h>

/* Takes the drawing. */
typedef void (*BtImportChosenFunc)(BtDrawing *drawing, GtkWindow *parent, void *data);

/* `page` may be NULL. `name` and `bytes` must last until `data` is freed. */
void bt_import_dialog_show(GtkWindow *parent, const char *name, GBytes *bytes, const BtPage *page,
                           BtImportChosenFunc chosen, void *data, GDestroyNotify free_data);
