/* Loads a picture of any kind as the reference image. */
#include "app/compat.h"
#include "app/window/private.h"
#include "io/input.h"
#include "render/decode.h"

/* A larger picture is scaled down, since it is stored in the document. */
#define MAX_SIDE 3000

typedef struct {
    char *path;
    GBytes *bytes;
    BtImage *image;
} Loading;

static void limit_size(GdkPixbufLoader *loader, int width, int height, bool *too_large)
{
    double scale = MIN((double)MAX_SIDE / MAX(width, height), 1);
    *too_large = (double)width * height > 2 * BT_MAX_IMAGE_PIXELS;
    if (*too_large)
        gdk_pixbuf_loader_set_size(loader, 0, 0);
    else
        gdk_pixbuf_loader_set_size(loader, MAX((int)lround(scale * width), 1),
                                   MAX((int)lround(scale * height), 1));
}

static GdkPixbuf *decode(GBytes *bytes, GError **error)
{
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new();
    bool too_large = false;
    g_signal_connect(loader, "size-prepared", G_CALLBACK(limit_size), &too_large);
    bool written = gdk_pixbuf_loader_write_bytes(loader, bytes, NULL);
    if (gdk_pixbuf_loader_close(loader, NULL) && written && gdk_pixbuf_loader_get_pixbuf(loader) &&
        !bt_image_is_cut_short(bytes))
        return g_object_ref(gdk_pixbuf_loader_get_pixbuf(loader));
    g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                        too_large ? _("the image is past the limit of 134 megapixels")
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
    g_autoptr(GdkPixbuf) stored = decode(loading->bytes, error);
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

static void on_loaded(void *owner, void *data, const GError *error)
{
    if (error)
        return;
    bt_editor_set_reference(BT_WINDOW(owner)->editor, ((Loading *)data)->image);
    AdwToast *toast = adw_toast_new(_("Draw over the picture, or trace it"));
    adw_toast_set_button_label(toast, _("Trace Image…"));
    adw_toast_set_action_name(toast, "win.trace");
    adw_toast_overlay_add_toast(BT_WINDOW(owner)->toasts, toast);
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
        g_memdup2(&(Loading){g_strdup(path), bytes ? g_bytes_ref(bytes) : NULL, NULL},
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
