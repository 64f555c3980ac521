/* The file chooser and the colour button, which GTK 4.10 replaces. Nothing else touches them. */
#pragma once

#include "doc/colour.h"

#include <gtk/gtk.h>

/* The path is NULL if nothing was chosen. */
typedef void (*BtChosenFunc)(const char *path, void *data);

typedef struct {
    const char *title;
    const char *filter_name;
    const char *const *suffixes; /* NULL-terminated; NULL for every kind of image */
    const char *near;            /* a file in whose folder to start, or NULL */
    const char *save_as;         /* the name to suggest; NULL to open a file */
} BtFileRequest;

void bt_choose_file(GtkWindow *parent, const BtFileRequest *request, BtChosenFunc chosen,
                    void *data);

/* `picked` gets `data` as its first argument when the user picks a colour. */
GtkWidget *bt_colour_button_new(const char *title, GCallback picked, void *data);
BtColour bt_colour_button_get(GtkWidget *button);
void bt_colour_button_set(GtkWidget *button, BtColour colour);
