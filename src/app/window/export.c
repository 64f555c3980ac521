/* Exporting, and doing it again. */
#include "app/dialogs/export.h"
#include "app/window/overwrite.h"
#include "app/window/private.h"
#include "io/export.h"
#include "io/raster.h"
#include "io/replace.h"

#include <glib/gi18n.h>

#define MAX_NAMED_FILES 6

typedef struct {
    BtWindow *window;
    BtExportSet set;
    BtDrawing *drawing;
    GArray *files;
    GPtrArray *warnings;
    bool whole; /* It replaces the document's own file, so hidden shapes and guides go in too. */
} Exporting;

void bt_window_forget_export(BtWindow *self)
{
    bt_export_set_clear(&self->last_export);
    /* A tolerance is in the old page's unit, and a width suits the old page. */
    self->last_export = (BtExportSet){.format = self->last_export.format ? self->last_export.format
                                                                         : &bt_format_svg,
                                      .options.nodes = BT_NODES_POINTS};
}

static Exporting *exporting_new(BtWindow *window, const BtExportSet *set)
{
    Exporting self = {window,
                      bt_export_set_copy(set),
                      bt_drawing_copy(bt_editor_drawing(window->editor)),
                      NULL,
                      g_ptr_array_new_with_free_func(g_free),
                      false};
    self.files = bt_export_set_list_files(set, self.drawing, bt_draft_origin(window->draft)->path);
    return g_memdup2(&self, sizeof self);
}

static void free_exporting(void *data)
{
    Exporting *self = data;
    bt_export_set_clear(&self->set);
    bt_drawing_free(self->drawing);
    g_array_unref(self->files);
    g_ptr_array_unref(self->warnings);
    g_free(self);
}

static bool write_files(void *data, bool in_place, BtProgress *progress, GError **error)
{
    const Exporting *self = data;
    BtExportSet set = self->set;
    set.options.in_place = in_place;
    set.options.whole = self->whole;
    set.options.progress = progress;
    set.options.warnings = self->warnings;
    return bt_export_set_write(&set, self->drawing, self->files, error);
}

static void on_written(BtWindow *window, void *data)
{
    const Exporting *self = data;
    int count = (int)self->files->len;
    g_autofree char *name =
        g_filename_display_basename(g_array_index(self->files, BtExportFile, 0).path);
    if (self->warnings->len > 0) {
        g_autofree char *text = g_strconcat(name, ": ", self->warnings->pdata[0], NULL);
        bt_window_show_banner(window, text, false);
    }
    bt_export_set_clear(&window->last_export);
    window->last_export = bt_export_set_copy(&self->set);
    if (count == 1)
        bt_window_toast(window, _("Exported “%s”"), name);
    else
        bt_window_toast(window, ngettext("Exported %d file", "Exported %d files", count), count);
}

static void on_file_chosen(const char *path, void *data);

static void choose_copy(BtWindow *window, void *data)
{
    const BtExportSet *set = &((Exporting *)data)->set;
    bt_export_set_clear(&window->chosen_export);
    window->chosen_export = bt_export_set_copy(set);
    bt_window_choose_output(window, false, true, set->format, set->path, on_file_chosen);
}

/* A sentence on what the export leaves out of the document's own file, or NULL. */
static const char *describe_omissions(const BtExportSet *set)
{
    if (set->scope >= BT_EXPORT_SELECTION)
        return _("This export holds only the selection. The rest of the file would be lost.");
    if (set->format == &bt_format_svg && set->options.plain)
        return _("A plain SVG holds only what shows, without hidden shapes or editing data.");
    return NULL;
}

/* Only the name that was chosen can be that of a file which the document came from. */
static void start(Exporting *self)
{
    static const BtWriterClass klass = {N_("Exporting…"), N_("Could Not Export"),
                                        write_files,      on_written,
                                        choose_copy,      free_exporting};
    const BtExportSet *set = &self->set;
    self->whole = !describe_omissions(set) &&
                  bt_is_same_file(set->path, bt_draft_origin(self->window->draft)->path);
    bt_window_write_safely(self->window, &klass, self,
                           set->scope == BT_EXPORT_EACH ? NULL : set->path,
                           describe_omissions(set));
}

static void on_overwrite(const char *response, void *self)
{
    if (g_str_equal(response, "!replace"))
        start(self);
    else
        free_exporting(self);
}

/* The chooser has asked about the name that was typed, and about no other. */
static void ask_and_start(Exporting *self, const char *typed)
{
    g_autoptr(GString) names = g_string_new(NULL);
    int count = 0;
    for (guint i = 0; i < self->files->len; i++) {
        const char *path = g_array_index(self->files, BtExportFile, i).path;
        g_autofree char *name = g_filename_display_basename(path);
        if (!g_str_equal(path, typed) && g_file_test(path, G_FILE_TEST_EXISTS) &&
            count++ <= MAX_NAMED_FILES)
            g_string_append_printf(names, "\n%s", count > MAX_NAMED_FILES ? "…" : name);
    }
    g_string_prepend(names,
                     ngettext("This file exists already:", "These files exist already:", count));
    if (count > 0)
        bt_ask(self->window, ngettext("Replace It?", "Replace Them?", count), names->str,
               (const char *[]){"cancel", _("_Cancel"), "!replace", _("_Replace"), NULL},
               on_overwrite, self);
    else
        start(self);
}

/* A name that ends like another export format means that format. */
static void on_file_chosen(const char *path, void *data)
{
    BtWindow *self = data;
    BtExportSet *set = &self->chosen_export;
    if (!path || bt_window_is_busy(self))
        return;
    const BtFormat *named = bt_format_for_writing(path);
    if (named && !(named->flags & BT_FORMAT_NATIVE))
        set->format = named;
    g_free(set->path);
    set->path = named == set->format ? g_strdup(path)
                                     : g_strconcat(path, ".", set->format->suffixes[0], NULL);
    ask_and_start(exporting_new(self, set), path);
}

static void on_options_chosen(GtkWindow *parent, const BtExportSet *set)
{
    BtWindow *self = BT_WINDOW(parent);
    g_autoptr(BtDrawing) content = bt_export_set_content(set, bt_editor_drawing(self->editor), 0);
    BtRaster raster;
    if (bt_raster_for_area(bt_export_area(content, &set->options), content->page.unit,
                           &set->options, &raster, NULL))
        self->editor->export_dpi = raster.dpi;
    bt_export_set_clear(&self->chosen_export);
    self->chosen_export = bt_export_set_copy(set);
    bt_window_choose_output(self, false, false, set->format, self->last_export.path,
                            on_file_chosen);
}

void bt_window_export(BtWindow *self)
{
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    g_auto(BtIndexSet) roots = bt_selection_roots(bt_editor_selection(self->editor), drawing);
    g_autoptr(GArray) ids = bt_drawing_sort(drawing, &roots);
    BtExportSet set = self->last_export;
    set.ids = ids;
    bt_export_dialog_show(GTK_WINDOW(self), drawing, &set, on_options_chosen);
}

void bt_window_export_again(BtWindow *self)
{
    Exporting *exporting = self->last_export.path ? exporting_new(self, &self->last_export) : NULL;
    if (exporting && exporting->files->len > 0) {
        start(exporting);
        return;
    }
    g_clear_pointer(&exporting, free_exporting);
    bt_window_export(self);
}
