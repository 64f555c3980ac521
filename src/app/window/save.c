/* Saving, and the question before unsaved work is closed. */
#include "app/compat.h"
#include "app/settings.h"
#include "app/window/overwrite.h"
#include "app/window/private.h"

typedef struct {
    BtWindow *window;
    char *path;
    const BtFormat *format;
    BtWriteOptions options;
    BtDrawing *drawing;
    guint64 revision;
} Writing;

static void free_writing(void *data)
{
    Writing *writing = data;
    g_clear_pointer(&writing->drawing, bt_drawing_free);
    g_ptr_array_unref(writing->options.warnings);
    g_free(writing->path);
    g_free(writing);
}

static Writing *writing_new(BtWindow *self, const char *path, const BtFormat *format)
{
    Writing *writing = g_new(Writing, 1);
    *writing = (Writing){.window = self,
                         .path = g_strdup(path),
                         .format = format,
                         .options = {.nodes = BT_NODES_POINTS,
                                     .whole = true,
                                     .warnings = g_ptr_array_new_with_free_func(g_free)}};
    return writing;
}

static bool write_file(void *data, bool in_place, BtProgress *progress, GError **error)
{
    Writing *writing = data;
    writing->options.in_place = in_place;
    writing->options.progress = progress;
    return bt_write_file(writing->path, writing->format, writing->drawing, &writing->options,
                         error);
}

static void on_written(BtWindow *self, void *data)
{
    const Writing *writing = data;
    BtWindowFunc afterwards = self->afterwards;
    g_autofree char *name = g_filename_display_basename(writing->path),
                    *stamp = bt_file_stamp(writing->path);
    self->afterwards = NULL;
    if (gtk_widget_get_visible(self->discard_button))
        bt_window_show_banner(self, NULL, false);
    if (writing->options.warnings->len > 0) {
        g_autofree char *text = g_strconcat(name, ": ", writing->options.warnings->pdata[0], NULL);
        bt_window_show_banner(self, text, false);
    }
    bt_draft_set_origin(self->draft, writing->path, stamp, NULL);
    bt_document_set_saved(self->editor->document, writing->revision);
    bt_settings_add_recent_file(writing->path);
    bt_window_refresh_recent(self);
    if (afterwards)
        afterwards(self);
}

static void on_own_file_chosen(const char *path, void *data);

static void choose_copy(BtWindow *self, void *data)
{
    bt_window_choose_output(self, true, true, ((Writing *)data)->format, ((Writing *)data)->path,
                            on_own_file_chosen);
}

static void start_writing(Writing *writing)
{
    static const BtWriterClass klass = {N_("Saving…"), N_("Could Not Save"), write_file,
                                        on_written,    choose_copy,          free_writing};
    BtWindow *self = writing->window;
    writing->drawing = bt_drawing_copy(bt_editor_drawing(self->editor));
    writing->revision = bt_document_revision(self->editor->document);
    bt_window_write_safely(self, &klass, writing, writing->path, NULL);
}

static void on_overwrite(const char *response, void *data)
{
    Writing *writing = data;
    if (g_str_equal(response, "!replace")) {
        start_writing(writing);
        return;
    }
    writing->window->afterwards = NULL;
    free_writing(writing);
}

/* The chooser has asked about the name that was typed, but not about that name with a suffix. */
static void write_chosen(Writing *writing)
{
    if (bt_format_for_writing(writing->path) == writing->format) {
        start_writing(writing);
        return;
    }
    g_autofree char *typed = writing->path;
    writing->path = g_strconcat(typed, ".", writing->format->suffixes[0], NULL);
    g_autofree char *name = g_filename_display_basename(writing->path),
                    *body = g_strdup_printf(_("“%s” exists already."), name);
    if (g_file_test(writing->path, G_FILE_TEST_EXISTS))
        bt_ask(writing->window, _("Replace the File?"), body,
               (const char *[]){"cancel", _("_Cancel"), "!replace", _("_Replace"), NULL},
               on_overwrite, writing);
    else
        start_writing(writing);
}

/* A drawing is saved as SVG if its file's name says so. */
static const BtFormat *format_for_saving(const char *path)
{
    return path && bt_format_for_writing(path) == &bt_format_svg ? &bt_format_svg
                                                                 : &bt_format_batten;
}

void bt_window_choose_output(BtWindow *self, bool saving, bool copy, const BtFormat *format,
                             const char *near, BtChosenFunc chosen)
{
    g_autofree char *own = bt_window_name(self), *stem = g_strdelimit(g_strdup(own), "/", '-');
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = '\0';
    /* An export must not take the place of the file that was opened. */
    bool clashes = copy || (bt_format_for_writing(own) == format && !saving);
    const char *ending = saving ? _("copy") : _("export");
    g_autofree char *name = g_strconcat(stem, clashes ? "-" : "", clashes ? ending : "", ".",
                                        format->suffixes[0], NULL);
    bt_choose_file(GTK_WINDOW(self),
                   &(BtFileRequest){saving ? _("Save As") : _("Export"),
                                    saving ? _("Batten drawings and SVG") : _(format->title),
                                    saving ? (const char *[]){"batten", "svg", NULL}
                                           : (const char *[]){format->suffixes[0], NULL},
                                    near ? near : bt_draft_origin(self->draft)->path, name},
                   chosen, self);
}

static void on_own_file_chosen(const char *path, void *data)
{
    BtWindow *self = data;
    if (path && !bt_window_is_busy(self))
        write_chosen(writing_new(self, path, format_for_saving(path)));
    else
        self->afterwards = NULL;
}

void bt_window_save_as(BtWindow *self)
{
    bt_window_choose_output(self, true, false,
                            format_for_saving(bt_draft_origin(self->draft)->path), NULL,
                            on_own_file_chosen);
}

void bt_window_save(BtWindow *self)
{
    const char *path = bt_draft_origin(self->draft)->path;
    if (path)
        start_writing(writing_new(self, path, format_for_saving(path)));
    else
        bt_window_save_as(self);
}

static void on_unsaved(const char *response, void *data)
{
    BtWindow *self = data;
    BtWindowFunc afterwards = self->afterwards;
    self->asking = false;
    if (g_str_equal(response, "save")) {
        bt_window_save(self);
        return;
    }
    self->afterwards = NULL;
    if (g_str_equal(response, "!discard"))
        afterwards(self);
}

void bt_window_when_saved(BtWindow *self, BtWindowFunc afterwards, const char *path)
{
    if (self->asking)
        return;
    g_autofree char *name = bt_window_name(self);
    char *copy = g_strdup(path);
    g_free(self->afterwards_path);
    self->afterwards_path = copy;
    if (!bt_document_is_modified(self->editor->document)) {
        afterwards(self);
        return;
    }
    g_autofree char *body = g_strdup_printf(
        _("“%s” has changes that are not saved. Discarded changes are lost for good."), name);
    self->afterwards = afterwards;
    self->asking = true;
    bt_ask(self, _("Save Changes?"), body,
           (const char *[]){"cancel", _("_Cancel"), "!discard", _("_Discard"), "save", _("_Save"),
                            NULL},
           on_unsaved, self);
}
