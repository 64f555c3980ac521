/* Copying and cutting, as SVG. */
#include "app/window/private.h"
#include "tools/commands/command.h"
#include "tools/typing.h"

/* The first is Batten's own format, and the others hold SVG. Inkscape looks for its own type, and
 * takes the plain one for a picture to embed. */
static const char *types[] = {"application/x-batten",     "image/x-inkscape-svg", "image/svg+xml",
                              "text/plain;charset=utf-8", "text/plain",           NULL};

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
