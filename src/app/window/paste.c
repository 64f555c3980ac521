/* Pasting, and files dropped on the window.
 *
 * A program offers what was copied in several types at once, and the types alone do not tell which
 * is meant: a spreadsheet adds a picture of its cells, and a browser adds a picture's address as
 * text. So the offers are read one after another, the most telling first, until one is taken. */
#include "app/window/private.h"
#include "tools/typing.h"

typedef struct {
    BtWindow *window;
    guint next;   /* The index of the next offer to read. */
    GBytes *text; /* The clipboard's plain text, if it has been read and passed over. */
} Pasting;

static void free_pasting(Pasting *self)
{
    g_object_unref(self->window);
    g_clear_pointer(&self->text, g_bytes_unref);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pasting, free_pasting)

/* The lines without the blanks at their ends. The bytes are not empty. */
static char **split_lines(GBytes *bytes)
{
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    char **lines = g_strsplit_set(text, "\r\n", -1);
    for (char **line = lines; *line; line++)
        g_strstrip(*line);
    return lines;
}

static bool take_as_it_is(Pasting *self, GBytes *bytes)
{
    bt_window_import_bytes(self->window, _("Clipboard"), bytes);
    return true;
}

/* The list has one address to a line, among comments or the word "copy". An address on the web, or
 * that of a file which is gone, may come with a picture, and so is passed over. */
static bool take_files(Pasting *self, GBytes *list)
{
    g_auto(GStrv) lines = split_lines(list);
    bool any = false;
    for (char **line = lines; *line; line++) {
        g_autoptr(GFile) file = g_uri_peek_scheme(*line) ? g_file_new_for_uri(*line) : NULL;
        const char *path = file ? g_file_peek_path(file) : NULL;
        if (path && g_file_test(path, G_FILE_TEST_EXISTS)) {
            g_queue_push_tail(&self->window->dropped, g_strdup(path));
            any = true;
        }
    }
    bt_window_import_dropped(self->window);
    return any;
}

/* Cells have numbers between tabs, or several lines of nothing but numbers. A picture's name may
 * have numbers in it too, but has neither. */
static bool is_table(GBytes *text)
{
    g_auto(GStrv) lines = split_lines(text);
    int rows = 0;
    for (char **line = lines; *line && rows < 2; line++) {
        if (!strpbrk(*line, "0123456789"))
            continue;
        if (strchr(*line, '\t'))
            return true;
        rows += strspn(*line, "0123456789+-.,;eE% ") == strlen(*line);
    }
    return rows >= 2;
}

static bool is_svg(GBytes *text)
{
    gsize size;
    const char *data = g_bytes_get_data(text, &size);
    return *data == '<' && g_strstr_len(data, (gssize)size, "<svg");
}

static bool take_text(Pasting *self, GBytes *text)
{
    if (is_svg(text) || is_table(text))
        return take_as_it_is(self, text);
    self->text = g_bytes_ref(text);
    return false;
}

static const struct {
    const char *types[3]; /* NULL-terminated; the first that the clipboard has is read. */
    bool (*take)(Pasting *self, GBytes *bytes);
} offers[] = {
    {{"application/x-batten", "image/x-inkscape-svg"}, take_as_it_is},
    {{"text/uri-list", "x-special/gnome-copied-files"}, take_files},
    {{"text/plain;charset=utf-8", "text/plain"}, take_text},
    {{"image/svg+xml"}, take_as_it_is},
    {{"image/png", "image/jpeg"}, take_as_it_is},
    {{"image/webp", "image/tiff"}, take_as_it_is},
    {{"image/avif", "image/heif"}, take_as_it_is},
};

/* Some file managers offer their list as text alone. Any other text may still be a point list, and
 * its reader says what is wrong if it is not. */
static void take_what_is_left(Pasting *self)
{
    if (!self->text)
        bt_window_toast(self->window,
                        _("The clipboard holds no SVG, no picture and no list of points"));
    else if (!take_files(self, self->text))
        take_as_it_is(self, self->text);
}

static void read_next_offer(Pasting *self);

static void on_offer_read(GObject *stream, GAsyncResult *result, void *data)
{
    g_autoptr(Pasting) self = data;
    bool whole = g_output_stream_splice_finish(G_OUTPUT_STREAM(stream), result, NULL) > 0;
    g_autoptr(GBytes) bytes =
        whole ? g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(stream)) : NULL;
    /* The window may have been closed while another program was handing over its clipboard. */
    if (!self->window->canvas || bt_window_is_busy(self->window))
        return;
    if (!bytes || !offers[self->next - 1].take(self, bytes))
        read_next_offer(g_steal_pointer(&self));
}

static void on_offer_open(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(Pasting) self = data;
    g_autoptr(GInputStream) input =
        gdk_clipboard_read_finish(GDK_CLIPBOARD(clipboard), result, NULL, NULL);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    if (input)
        g_output_stream_splice_async(
            memory, input,
            G_OUTPUT_STREAM_SPLICE_CLOSE_SOURCE | G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
            G_PRIORITY_DEFAULT, NULL, on_offer_read, g_steal_pointer(&self));
    else if (self->window->canvas && !bt_window_is_busy(self->window))
        read_next_offer(g_steal_pointer(&self));
}

/* Takes `self`. */
static void read_next_offer(Pasting *self)
{
    if (self->next == G_N_ELEMENTS(offers)) {
        take_what_is_left(self);
        free_pasting(self);
        return;
    }
    const char **types = (const char **)offers[self->next++].types;
    gdk_clipboard_read_async(gtk_widget_get_clipboard(GTK_WIDGET(self->window)), types,
                             G_PRIORITY_DEFAULT, NULL, on_offer_open, self);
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
    Pasting pasting = {.window = g_object_ref(self)};
    read_next_offer(g_memdup2(&pasting, sizeof pasting));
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
