/* Asks which page of a PDF or a PostScript file to open, with a preview. */
#pragma once

#include "doc/drawing.h"

#include <adwaita.h>

typedef void (*BtPageChosenFunc)(int number, GtkWindow *parent, void *data);

/* `first` is the first page. `data` is freed with the dialog. */
void bt_page_dialog_show(GtkWindow *parent, GBytes *pdf, const BtDrawing *first, int n_pages,
                         BtPageChosenFunc chosen, void *data, GDestroyNotify free_data);
