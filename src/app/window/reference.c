/* Loads a picture of any kind as the reference image. */
#include "app/compat.h"
#include "app/window/private.h"
#include "doc/number.h"
#include "io/input.h"
#include "render/decode.h"
#include "render/picture/density.h"
#include "tools/pictures.h"

/* Pixels. A larger picture is scaled down, since it is stored in the document. A scan has finer
 * lines to lose, and keeps all of an A3 sheet at 300 dpi. */
#define MAX_SIDE 3000
#define MAX_SCAN_SIDE 5000
#define MAX_PIXELS (2 * BT_MAX_IMAGE_PIXELS)

typedef struct {
    char *path;
    GBytes *bytes;
    BtImage *image;
    bool too_large;
    bool is_scan;  /* Whether the file says how large its original was. */
    BtVec density; /* A scan's pixels per inch. */
    BtVec pixels;  /* A scan's upright size, before it is scaled down. */
} Loading;

static void limit_size(GdkPixbufLoader *loader, int width, int height, Loading *loading)
{
    double scale =
        MIN((double)(loading->is_scan ? MAX_SCAN_SIDE : MAX_SIDE) / MAX(width, height), 1);
    loading->too_large = (double)width * height > MAX_PIXELS;
    if (loading->too_large)
        gdk_pixbuf_loader_set_size(loader, 0, 0);
    else
        gdk_pixbuf_loader_set_size(loader, MAX((int)lround(scale * width), 1),
                                   MAX((int)lround(scale * height), 1));
}

static GdkPixbuf *decode(Loading *loading, GError **error)
{
    GBytes *bytes = loading->bytes;
    BtVec size;
    if (!bt_image_check_loader(bytes, error))
        return NULL;
    loading->too_large = bt_image_read_size(bytes, &size) && size.x * size.y > MAX_PIXELS;
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new();
    g_signal_connect(loader, "size-prepared", G_CALLBACK(limit_size), loading);
    bool written = !loading->too_large && gdk_pixbuf_loader_write_bytes(loader, bytes, NULL);
    if (gdk_pixbuf_loader_close(loader, NULL) && written && gdk_pixbuf_loader_get_pixbuf(loader) &&
        !bt_image_is_cut_short(bytes))
        return g_object_ref(gdk_pixbuf_loader_get_pixbuf(loader));
    g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                        loading->too_large ? _("the image is past the limit of 134 megapixels")
                                           : _("the image is damaged or cut short"));
    return NULL;
}

static bool load(void *data, BtProgress *progress, GError **error)
{
    Loading *loading = data;
    char *png;
    size_t size;
    if (!loading->bytes && !(loading->bytes = bt_load_file(loading->path, error)))
        return false;
    loading->is_scan = bt_image_density(loading->bytes, &loading->density) &&
                       bt_image_probe(loading->bytes, &loading->pixels);
    g_autoptr(GdkPixbuf) stored = decode(loading, error);
    g_autofree char *name =
        loading->path ? g_filename_display_name(loading->path) : g_strdup(_("Clipboard"));
    g_prefix_error(error, "%s: ", name);
    g_autoptr(GdkPixbuf) upright = stored ? gdk_pixbuf_apply_embedded_orientation(stored) : NULL;
    if (!upright || !gdk_pixbuf_save_to_buffer(upright, &png, &size, "png", error, NULL))
        return false;
    g_autoptr(GBytes) bytes = g_bytes_new_take(png, size);
    loading->image = bt_image_new(bytes);
    return bt_progress_report(progress, 1, error);
}

/* A scan that is opened, or dropped on a window that nobody has touched, becomes the page. Any
 * other page keeps its size and its unit. Gives the sentence that tells the designer the size. */
static char *place_scan(BtWindow *self, const Loading *scan)
{
    const double millimetres = 25.4;
    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    BtVec inches = {scan->pixels.x / scan->density.x, scan->pixels.y / scan->density.y};
    bool as_page = bt_drawing_is_empty(bt_editor_drawing(self->editor)) &&
                   !bt_document_is_modified(self->editor->document) &&
                   !bt_draft_origin(self->draft)->path;
    bt_editor_place_scan(self->editor, scan->image, inches, as_page);
    g_autofree char *density =
        round(scan->density.x) == round(scan->density.y)
            ? g_strdup_printf("%.0f", scan->density.x)
            : g_strdup_printf("%.0f × %.0f", scan->density.x, scan->density.y);
    return g_strdup_printf(_("At its true size for %s dpi: %s × %s mm"), density,
                           bt_number_display(inches.x * millimetres, 1, width),
                           bt_number_display(inches.y * millimetres, 1, height));
}

static void on_loaded(void *owner, void *data, const GError *error)
{
    BtWindow *self = owner;
    const Loading *loading = data;
    g_autofree char *true_size = NULL;
    if (error)
        return;
    if (loading->is_scan)
        true_size = place_scan(self, loading);
    else
        bt_editor_set_reference(self->editor, loading->image);
    AdwToast *toast =
        adw_toast_new(true_size ? true_size : _("Draw over the picture, or trace it"));
    adw_toast_set_button_label(toast, _("Trace Image…"));
    adw_toast_set_action_name(toast, "win.trace");
    adw_toast_overlay_add_toast(self->toasts, toast);
}

static void free_loading(void *data)
{
    Loading *loading = data;
    g_clear_pointer(&loading->image, bt_image_unref);
    g_clear_pointer(&loading->bytes, g_bytes_unref);
    g_free(loading->path);
    g_free(loading);
}

void bt_window_set_reference(BtWindow *self, const char *path, GBytes *bytes)
{
    static const BtJobClass klass = {load, on_loaded, free_loading};
    bt_window_start_job(
        self, &klass,
        g_memdup2(&(Loading){.path = g_strdup(path), .bytes = bytes ? g_bytes_ref(bytes) : NULL},
                  sizeof(Loading)),
        _("Opening…"), _("Could Not Open the File"));
}

static void on_chosen(const char *path, void *self)
{
    if (path && !bt_window_is_busy(self))
        bt_window_set_reference(self, path, NULL);
}

void bt_window_choose_reference(BtWindow *self)
{
    bt_choose_file(GTK_WINDOW(self),
                   &(BtFileRequest){_("Place Reference Image"), _("Images"), NULL,
                                    bt_draft_origin(self->draft)->path, NULL},
                   on_chosen, self);
}
