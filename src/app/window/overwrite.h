/* Every save and export goes through here, so that none replaces the user's file with one that
 * holds less without asking first. That can happen in four ways:
 *
 *  - Another program has changed the file since it was opened.
 *  - The file holds more than was read: it is a PDF, a DXF or a point list, or has unknown keys.
 *  - An export leaves out part of the document.
 *  - The edits to an SVG cannot be made in place. That shows only in the attempt, which then stops
 *    before it has touched the file. */
#pragma once

#include "app/window/window.h"
#include "io/format.h"

typedef struct {
    const char *doing,
        *failure; /* Translatable: the progress card's text, and an error's heading. */
    /* Runs in another thread, perhaps twice. `in_place` is for the options of the same name. */
    bool (*write)(void *data, bool in_place, BtProgress *progress, GError **error);
    void (*written)(BtWindow *window, void *data);
    /* Lets the user choose another file. `data` is freed once it returns. */
    void (*choose_copy)(BtWindow *window, void *data);
    GDestroyNotify free_data;
} BtWriterClass;

/* Takes `data`. `path` is the file that will be replaced, or NULL if it is known to be none of the
 * document's. `omitted` is a sentence on what the new file leaves out, or NULL. If nothing is
 * written and no copy is wanted, whatever the window was to do afterwards is called off. */
void bt_window_write_safely(BtWindow *window, const BtWriterClass *klass, void *data,
                            const char *path, const char *omitted);

/* A sentence on what a file that was opened holds beyond its drawing, or NULL if saving keeps it
 * all. The list of keys is NULL-terminated. */
char *bt_describe_unread(const BtFormat *format, int n_pages, const GPtrArray *unknown_keys);
