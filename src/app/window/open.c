/* New, open, import, and bringing work back after a crash. */
#include "app/compat.h"
#include "app/dialogs/import.h"
#include "app/dialogs/page.h"
#include "app/settings.h"
#include "app/window/overwrite.h"
#include "app/window/private.h"
#include "io/input.h"
#include "render/decode.h"
#include "tools/commands/command.h"
#include "tools/toolbox/toolbox.h"

static void on_draft_failed(const char *message, void *data)
{
    g_autofree char *body = g_strdup_printf(
        _("%s\n\nUntil this is mended, a crash would lose your unsaved changes."), message);
    bt_tell(data, _("Could Not Keep a Draft"), body);
}

void bt_window_set_draft(BtWindow *self, BtDraft *draft)
{
    g_clear_pointer(&self->draft, bt_draft_discard);
    self->draft = draft;
    bt_draft_watch(draft, self->editor->document, on_draft_failed, self);
}

void bt_window_show_untitled(BtWindow *self, BtDrawing *drawing, const char *title)
{
    bt_editor_load(self->editor, drawing);
    bt_window_show_banner(self, NULL, false);
    bt_draft_set_origin(self->draft, NULL, NULL, title);
    bt_draft_set_opened(self->draft, NULL, NULL);
    bt_window_forget_export(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void show_blank(BtWindow *self)
{
    bt_window_show_untitled(self, NULL, NULL);
}

void bt_window_new_document(BtWindow *self)
{
    bt_window_when_saved(self, show_blank, NULL);
}

typedef enum {
    OPEN,
    OPEN_COPY, /* an import into an empty window, which is never saved over */
    IMPORT,
    RESTORE
} Purpose;

typedef struct {
    Purpose purpose;
    char *path; /* NULL for the clipboard */
    char *name, *stamp;
    GBytes *bytes;
    BtDraft *draft;
    const BtFormat *format;
    BtDrawing *drawing; /* NULL for a point list, which its dialog reads */
    GPtrArray *warnings, *unknown_keys;
    int page_number, n_pages; /* of a PDF; the number is 0 until one has been chosen */
} Reading;

static void free_reading(void *data)
{
    Reading *reading = data;
    g_clear_pointer(&reading->bytes, g_bytes_unref);
    g_clear_pointer(&reading->draft, bt_draft_free);
    g_clear_pointer(&reading->drawing, bt_drawing_free);
    g_clear_pointer(&reading->warnings, g_ptr_array_unref);
    g_clear_pointer(&reading->unknown_keys, g_ptr_array_unref);
    g_free(reading->path);
    g_free(reading->name);
    g_free(reading->stamp);
    g_free(reading);
}

static bool read_file(void *data, BtProgress *progress, GError **error)
{
    Reading *reading = data;
    reading->stamp = reading->path ? bt_file_stamp(reading->path) : NULL;
    if (!reading->bytes && !(reading->bytes = bt_load_file(reading->path, error)))
        return false;
    BtReadOptions options = {.page_number = reading->page_number,
                             .n_pages = &reading->n_pages,
                             .warnings = reading->warnings,
                             .unknown_keys = reading->unknown_keys,
                             .progress = progress};
    BtInput input = bt_input(reading->name, reading->bytes, &options);
    reading->format = bt_format_for_reading(&input);
    return (reading->format->flags & BT_FORMAT_COLUMNS) ||
           ((reading->drawing = bt_read(reading->format, &input, error)) &&
            bt_progress_report(progress, 1, error));
}

static void show_restored(BtWindow *self, Reading *reading)
{
    bt_editor_load(self->editor, g_steal_pointer(&reading->drawing));
    bt_document_set_saved(self->editor->document, 0);
    bt_window_set_draft(self, g_steal_pointer(&reading->draft));
    bt_window_show_banner(
        self, _("Batten did not close properly. Your unsaved work has been restored."), true);
}

static void show_opened(BtWindow *self, Reading *reading)
{
    g_autofree char *title = g_filename_display_basename(reading->path);
    bt_window_show_untitled(self, g_steal_pointer(&reading->drawing), title);
    bool keeps_all = (reading->format->flags & BT_FORMAT_NATIVE) ||
                     (reading->purpose == OPEN && reading->format == &bt_format_svg &&
                      bt_format_for_writing(reading->path) == &bt_format_svg);
    if (keeps_all)
        bt_draft_set_origin(self->draft, reading->path, reading->stamp, NULL);
    g_autofree char *unread =
        bt_describe_unread(reading->format, reading->n_pages, reading->unknown_keys);
    bt_draft_set_opened(self->draft, reading->path, unread);
    bt_settings_add_recent_file(reading->path);
    bt_window_refresh_recent(self);
}

static void use_reading(BtWindow *self, Reading *reading)
{
    if (reading->purpose == RESTORE)
        show_restored(self, reading);
    else if (reading->purpose != IMPORT)
        show_opened(self, reading);
    else
        bt_editor_paste(self->editor, reading->drawing, reading->path ? _("Import") : _("Paste"));
    if (reading->warnings->len == 0)
        return;
    g_ptr_array_add(reading->warnings, NULL);
    g_autofree char *text = g_strjoinv("\n", (char **)reading->warnings->pdata);
    bt_window_show_banner(self, text, false);
}

static void on_points_chosen(BtDrawing *drawing, GtkWindow *parent, void *data)
{
    ((Reading *)data)->drawing = drawing;
    use_reading(BT_WINDOW(parent), data);
}

static void start_reading(BtWindow *self, Reading reading);

static void on_page_chosen(int number, GtkWindow *parent, void *data)
{
    const Reading *last = data;
    if (!bt_window_is_busy(BT_WINDOW(parent)))
        start_reading(BT_WINDOW(parent), (Reading){.purpose = last->purpose,
                                                   .path = g_strdup(last->path),
                                                   .name = g_strdup(last->name),
                                                   .bytes = g_bytes_ref(last->bytes),
                                                   .page_number = number});
}

static void on_read(void *owner, void *data, const GError *error)
{
    BtWindow *self = owner;
    Reading *reading = data;
    if (error)
        return;
    if (reading->drawing && (reading->n_pages <= 1 || reading->page_number > 0)) {
        use_reading(self, reading);
        return;
    }
    Reading *kept = g_memdup2(reading, sizeof *reading);
    *reading = (Reading){0};
    if (kept->drawing)
        bt_page_dialog_show(GTK_WINDOW(self), kept->bytes, kept->drawing, kept->n_pages,
                            on_page_chosen, kept, free_reading);
    else
        bt_import_dialog_show(GTK_WINDOW(self), kept->name, kept->bytes,
                              kept->purpose == IMPORT ? bt_document_page(self->editor->document)
                                                      : NULL,
                              on_points_chosen, kept, free_reading);
}

static void start_reading(BtWindow *self, Reading reading)
{
    static const BtJobClass klass = {read_file, on_read, free_reading};
    reading.name = reading.name ? reading.name : g_filename_display_name(reading.path);
    reading.unknown_keys = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    reading.warnings = g_ptr_array_new_with_free_func(g_free);
    bt_window_start_job(self, &klass, g_memdup2(&reading, sizeof reading), _("Opening…"),
                        reading.purpose == RESTORE ? _("Could Not Restore Unsaved Work")
                                                   : _("Could Not Open the File"));
}

/* By the first bytes. Those of a pipe could not be read again, so it is never a picture. */
static bool is_picture(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInputStream) stream =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_file_read(file, NULL, NULL) : NULL;
    g_autoptr(GBytes) start =
        stream ? g_input_stream_read_bytes(G_INPUT_STREAM(stream), 256, NULL, NULL) : NULL;
    return start && bt_image_format(start);
}

void bt_window_open(BtWindow *self, const char *path)
{
    if (is_picture(path)) {
        show_blank(self);
        bt_window_set_reference(self, path, NULL);
        return;
    }
    start_reading(self, (Reading){.purpose = OPEN, .path = g_canonicalize_filename(path, NULL)});
}

void bt_window_restore(BtWindow *self, BtDraft *draft)
{
    start_reading(
        self,
        (Reading){.purpose = RESTORE, .path = g_strdup(bt_draft_path(draft)), .draft = draft});
}

void bt_window_discard_restored(BtWindow *self)
{
    g_autofree char *path = g_strdup(bt_draft_origin(self->draft)->path);
    if (bt_window_is_busy(self))
        return;
    show_blank(self);
    if (path && g_file_test(path, G_FILE_TEST_EXISTS))
        bt_window_open(self, path);
}

void bt_window_import_bytes(BtWindow *self, const char *name, GBytes *bytes)
{
    if (bt_image_type(bytes))
        bt_window_set_reference(self, NULL, bytes);
    else
        start_reading(
            self,
            (Reading){.purpose = IMPORT, .name = g_strdup(name), .bytes = g_bytes_ref(bytes)});
}

void bt_window_import(BtWindow *self, const char *path)
{
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    if (is_picture(path))
        bt_window_set_reference(self, path, NULL);
    else if (bt_drawing_is_empty(drawing) && !bt_document_is_modified(self->editor->document) &&
             !bt_draft_origin(self->draft)->path)
        start_reading(self,
                      (Reading){.purpose = OPEN_COPY, .path = g_canonicalize_filename(path, NULL)});
    else
        start_reading(self, (Reading){.purpose = IMPORT, .path = g_strdup(path)});
}

static void open_afterwards(BtWindow *self)
{
    bt_window_open(self, self->afterwards_path);
}

void bt_window_ask_and_open(BtWindow *self, const char *path)
{
    bt_window_when_saved(self, open_afterwards, path);
}

static void on_open_chosen(const char *path, void *self)
{
    if (path && !bt_window_is_busy(self))
        bt_window_ask_and_open(self, path);
}

static void on_import_chosen(const char *path, void *self)
{
    if (path && !bt_window_is_busy(self))
        bt_window_import(self, path);
}

static void choose_readable(BtWindow *self, const char *title, BtChosenFunc chosen)
{
    g_autoptr(GPtrArray) suffixes = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (const BtFormat *const *format = bt_formats; *format; format++)
        for (const char *const *suffix = (*format)->suffixes; *suffix && (*format)->read; suffix++)
            g_ptr_array_add(suffixes, (char *)*suffix);
    bt_choose_file(GTK_WINDOW(self),
                   &(BtFileRequest){title, _("Drawings and point lists"),
                                    (const char *const *)suffixes->pdata,
                                    bt_draft_origin(self->draft)->path, NULL},
                   chosen, self);
}

void bt_window_choose_and_open(BtWindow *self)
{
    choose_readable(self, _("Open"), on_open_chosen);
}

void bt_window_choose_and_import(BtWindow *self)
{
    choose_readable(self, _("Import"), on_import_chosen);
}
