/* Loads a picture of any kind as the reference image. */
#include "app/compat.h"
#include "app/window/private.h"

/* A larger picture is scaled down, since it is stored in the document. */
#define MAX_SIDE 3000

typedef struct {
    char *path;
    BtImage *image;
} Loading;

static bool load(void *data, BtProgress *progress, GError **error)
{
    Loading *loading = data;
    int width = 0, height = 0;
    char *png;
    size_t size;
    gdk_pixbuf_get_file_info(loading->path, &width, &height);
    int side = MAX(width, height) > MAX_SIDE ? MAX_SIDE : -1;
    g_autoptr(GdkPixbuf) stored =
        gdk_pixbuf_new_from_file_at_scale(loading->path, side, side, TRUE, error);
    g_autoptr(GdkPixbuf) upright = stored ? gdk_pixbuf_apply_embedded_orientation(stored) : NULL;
    if (!upright || !gdk_pixbuf_save_to_buffer(upright, &png, &size, "png", error, NULL))
        return false;
    g_autoptr(GBytes) bytes = g_bytes_new_take(png, size);
    loading->image = bt_image_new(bytes);
    return bt_progress_report(progress, 1, error);
}

static void on_loaded(void *owner, void *data, const GError *error)
{
    if (!error)
        bt_editor_set_reference(BT_WINDOW(owner)->editor, ((Loading *)data)->image);
}

static void free_loading(void *data)
{
    Loading *loading = data;
    g_clear_pointer(&loading->image, bt_image_unref);
    g_free(loading->path);
    g_free(loading);
}

void bt_window_set_reference(BtWindow *self, const char *path)
{
    static const BtJobClass klass = {load, on_loaded, free_loading};
    bt_window_start_job(self, &klass, g_memdup2(&(Loading){g_strdup(path), NULL}, sizeof(Loading)),
                        _("Opening…"), _("Could Not Open the File"));
}

static void on_chosen(const char *path, void *self)
{
    if (path && !bt_window_is_busy(self))
        bt_window_set_reference(self, path);
}

void bt_window_choose_reference(BtWindow *self)
{
    bt_choose_file(GTK_WINDOW(self),
                   &(BtFileRequest){_("Place Reference Image"), _("Images"), NULL,
                                    bt_draft_origin(self->draft)->path, NULL},
                   on_chosen, self);
}
