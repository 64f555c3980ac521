/* Copying and pasting as SVG, and files dropped on the window. */
#include "app/window/private.h"
#include "tools/commands/command.h"
#include "tools/typing.h"

/* The first is Batten's own format, and the others hold SVG. Inkscape looks for its own type, and
 * takes the plain one for a picture to embed. */
static const char *types[] = {"application/x-batten",     "image/x-inkscape-svg", "image/svg+xml",
                              "text/plain;charset=utf-8", "text/plain",           NULL};

/* A picture comes before text, which is then only its address. */
static const char *pasted_types[] = {
    "application/x-batten", "image/x-inkscape-svg",     "image/svg+xml", "image/png",
    "image/jpeg",           "text/plain;charset=utf-8", "text/plain",    NULL};

typedef struct {
    BtDrawing *drawing;
    GBytes *native, *svg;
    bool cut;
} Copying;

static bool write_copy(void *data, BtProgress *progress, GError **error)
{
    Copying *copying = data;
    BtWriteOptions options = {.nodes = BT_NODES_POINTS, .progress = progress};
    copying->native = bt_write_bytes(&bt_format_batten, copying->drawing, &options, error);
    if (!copying->native)
        return false;
    /* Inkscape ignores a clipboard's viewBox, and takes every number for pixels. */
    bt_drawing_convert(copying->drawing, bt_unit_find("px"));
    copying->svg = bt_write_bytes(&bt_format_svg, copying->drawing, &options, error);
    return copying->svg != NULL;
}

static void on_written(void *owner, void *data, const GError *error)
{
    BtEditor *editor = BT_WINDOW(owner)->editor;
    const Copying *copying = data;
    GdkContentProvider *providers[G_N_ELEMENTS(types) - 1];
    if (error)
        return;
    for (guint i = 0; types[i]; i++)
        providers[i] =
            gdk_content_provider_new_for_bytes(types[i], i ? copying->svg : copying->native);
    g_autoptr(GdkContentProvider) content =
        gdk_content_provider_new_union(providers, G_N_ELEMENTS(providers));
    if (!gdk_clipboard_set_content(gtk_widget_get_clipboard(owner), content) || !copying->cut ||
        bt_editor_is_busy(editor))
        return;
    bt_document_begin(editor->document, _("Cut"));
    bt_editor_delete_shapes(editor);
    bt_document_commit(editor->document);
}

static void free_copying(void *data)
{
    Copying *copying = data;
    bt_drawing_free(copying->drawing);
    g_clear_pointer(&copying->native, g_bytes_unref);
    g_clear_pointer(&copying->svg, g_bytes_unref);
    g_free(copying);
}

static void copy_words(BtWindow *self, bool cut)
{
    g_autofree char *words = bt_typing_selected(self->editor);
    if (*words)
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), words);
    if (*words && cut)
        bt_typing_insert(self->editor, "");
}

static void start_copying(BtWindow *self, bool cut)
{
    if (self->editor->typing.active) {
        copy_words(self, cut);
        return;
    }
    static const BtJobClass klass = {write_copy, on_written, free_copying};
    Copying copying = {.drawing = bt_editor_copy_selection(self->editor), .cut = cut};
    bt_window_start_job(self, &klass, g_memdup2(&copying, sizeof copying), _("Copying…"),
                        _("Could Not Copy"));
}

void bt_window_copy(BtWindow *self)
{
    start_copying(self, false);
}

void bt_window_cut(BtWindow *self)
{
    start_copying(self, true);
}

/* The window may have been closed while another program was handing over its clipboard. */
static void on_spliced(GObject *stream, GAsyncResult *result, void *data)
{
    g_autoptr(BtWindow) self = data;
    g_autoptr(GError) error = NULL;
    g_output_stream_splice_finish(G_OUTPUT_STREAM(stream), result, &error);
    if (!self->canvas || bt_window_is_busy(self))
        return;
    g_autoptr(GBytes) bytes =
        error ? NULL : g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(stream));
    if (error)
        bt_window_toast(self, "%s", error->message);
    else
        bt_window_import_bytes(self, _("Clipboard"), bytes);
}

static void on_clipboard_open(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(BtWindow) self = data;
    g_autoptr(GInputStream) input =
        gdk_clipboard_read_finish(GDK_CLIPBOARD(clipboard), result, NULL, NULL);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    if (input)
        g_output_stream_splice_async(memory, input,
                                     G_OUTPUT_STREAM_SPLICE_CLOSE_SOURCE |
                                         G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
                                     G_PRIORITY_DEFAULT, NULL, on_spliced, g_steal_pointer(&self));
    else if (self->canvas)
        bt_window_toast(self, _("The clipboard holds no SVG, no picture and no list of points"));
}

static void on_words(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(BtWindow) self = data;
    g_autofree char *words = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (words && self->canvas && !bt_window_is_busy(self) && self->editor->typing.active)
        bt_typing_insert(self->editor, words);
}

void bt_window_paste(BtWindow *self)
{
    if (self->editor->typing.active) {
        gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_words,
                                      g_object_ref(self));
        return;
    }
    gdk_clipboard_read_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), pasted_types,
                             G_PRIORITY_DEFAULT, NULL, on_clipboard_open, g_object_ref(self));
}

static gboolean on_drop(BtWindow *self, const GValue *value)
{
    if (bt_window_is_busy(self))
        return FALSE;
    for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
        if (g_file_peek_path(file->data))
            g_queue_push_tail(&self->dropped, g_file_get_path(file->data));
    bt_window_import_dropped(self);
    return TRUE;
}

void bt_window_import_dropped(BtWindow *self)
{
    g_autofree char *path = bt_window_is_busy(self) ? NULL : g_queue_pop_head(&self->dropped);
    if (path)
        bt_window_import(self, path);
}

void bt_window_accept_drops(BtWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self->toasts), GTK_EVENT_CONTROLLER(target));
}
