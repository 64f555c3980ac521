/* A button that shows a font's family, and opens a list of them with a search. */
#pragma once

#include <gtk/gtk.h>

typedef void (*BtFontFunc)(const char *family, void *data);

GtkWidget *bt_font_button_new(BtFontFunc chosen, void *data);
/* The family need not be installed. */
void bt_font_button_show(GtkWidget *button, const char *family);
