/* Shared by the files of this folder, each of which has one part of the window's work. */
#pragma once

#include "app/canvas/canvas.h"
#include "app/compat.h"
#include "app/dialogs/panel.h"
#include "app/inspector/form.h"
#include "app/inspector/inspector.h"
#include "app/job.h"
#include "app/widgets/widgets.h"
#include "app/window/window.h"
#include "io/export-set.h"

typedef void (*BtWindowFunc)(BtWindow *self);

struct _BtWindow {
    AdwApplicationWindow parent;
    BtEditor *editor;
    BtDraft *draft;
    BtExportSet last_export, chosen_export;
    GQueue dropped; /* paths that are waiting to be imported */

    /* The one piece of file work under way. Until it ends, the window takes no edits. */
    BtJob *job;
    guint progress_timer;
    /* Live effects that are catching up with the document, which can be edited meanwhile. */
    BtJob *effects_job;
    guint effects_timer;
    /* What to do once unsaved work has been dealt with, and a file that it may need. */
    BtWindowFunc afterwards;
    char *afterwards_path;
    bool asking;
    guint refresh_timer;
    GMenu *recent_menu, *examples_menu;

    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    GtkWidget *content, *tool_buttons, *undo_button, *redo_button, *inspector_pane, *placement,
        *export_button, *welcome, *progress_card, *banner, *discard_button;
    GtkMenuButton *menu_button, *zoom_button;
    BtCanvas *canvas;
    GtkDrawingArea *top_ruler, *left_ruler;
    BtInspector *inspector;
    BtForm *options_form, *placement_form;
    GtkSizeGroup *option_labels;
    GtkGrid *anchor, *examples;
    GtkPopover *context_menu, *search; /* children of the canvas, once they have been wanted */
    BtPanel *panel;
    GtkLabel *hint_label, *depth_label, *progress_label, *banner_label;
    GtkProgressBar *progress_bar;
};

/* window.c */
void bt_window_toast(BtWindow *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A message that stays until it is closed, or with NULL none. */
void bt_window_show_banner(BtWindow *self, const char *text, bool offer_discard);
/* The document's name, for people. */
char *bt_window_name(BtWindow *self);
/* The class's `done` gets the window, and its failures are shown under `failure`. */
void bt_window_start_job(BtWindow *self, const BtJobClass *klass, void *data, const char *doing,
                         const char *failure);

static inline bool bt_window_is_busy(BtWindow *self)
{
    return self->job || bt_editor_is_busy(self->editor);
}

/* actions.c */
void bt_window_add_actions(BtWindow *self);
void bt_window_refresh_actions(BtWindow *self);
/* The BtMenuEntry of every action. */
GArray *bt_window_list_entries(void);

/* effects.c */
/* Starts on the document's outdated results, if it has any. */
void bt_window_update_effects(BtWindow *self);
/* Drops the work under way, and leaves the results outdated. */
void bt_window_stop_effects(BtWindow *self);
/* Drops it at the user's wish, and marks the nodes that were waiting for it. */
void bt_window_cancel_effects(BtWindow *self);
/* The editor's `run_task`. */
void bt_window_run_task(BtTask *task, void *window);

/* menus.c */
void bt_window_add_menus(BtWindow *self);
void bt_window_refresh_recent(BtWindow *self);

/* context-menu.c */
void bt_window_show_context_menu(BtWindow *self, double x, double y);

/* search.c */
void bt_window_search_commands(BtWindow *self);

/* open.c */
void bt_window_new_document(BtWindow *self);
void bt_window_choose_and_open(BtWindow *self);
void bt_window_choose_and_import(BtWindow *self);
/* Asks about unsaved work first. */
void bt_window_ask_and_open(BtWindow *self, const char *path);
/* Adds a file's shapes to the document, or makes a picture its reference image. */
void bt_window_import(BtWindow *self, const char *path);
void bt_window_import_bytes(BtWindow *self, const char *name, GBytes *bytes);
/* Goes back to the saved file, or to an empty page. */
void bt_window_discard_restored(BtWindow *self);
/* Takes the draft, and discards the one before. */
void bt_window_set_draft(BtWindow *self, BtDraft *draft);
/* Shows a drawing that has no file of its own, and takes it. */
void bt_window_show_untitled(BtWindow *self, BtDrawing *drawing, const char *title);

/* examples.c */
void bt_window_add_examples(BtWindow *self);
void bt_window_open_example(BtWindow *self, const char *name);

/* reference.c */
void bt_window_choose_reference(BtWindow *self);
/* From a file, or if the path is NULL from those bytes. */
void bt_window_set_reference(BtWindow *self, const char *path, GBytes *bytes);

/* save.c */
void bt_window_save(BtWindow *self);
void bt_window_save_as(BtWindow *self);
/* Runs `afterwards` now, or once the user has saved or given up the unsaved work. */
void bt_window_when_saved(BtWindow *self, BtWindowFunc afterwards, const char *path);
/* Asks for a file to save the document in, or to export it to. With `copy`, the name that it
 * suggests is not the document's own. */
void bt_window_choose_output(BtWindow *self, bool saving, bool copy, const BtFormat *format,
                             const char *near, BtChosenFunc chosen);

/* export.c */
/* After another document has been opened. */
void bt_window_forget_export(BtWindow *self);
void bt_window_export(BtWindow *self);
void bt_window_export_again(BtWindow *self);

/* clipboard.c */
void bt_window_copy(BtWindow *self);
void bt_window_cut(BtWindow *self);

/* paste.c */
void bt_window_paste(BtWindow *self);
void bt_window_accept_drops(BtWindow *self);
/* Starts on the next dropped file, if there is one. */
void bt_window_import_dropped(BtWindow *self);
