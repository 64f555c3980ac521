#include "render/decode.h"

#include "curve/curve.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <glib/gi18n.h>
#include <png.h>
#include <string.h>

#define PROBE_STEP 256

static GdkPixbufLoader *loader_for(GBytes *bytes)
{
    const char *type = bt_image_type(bytes);
    return type ? gdk_pixbuf_loader_new_with_mime_type(type, NULL) : NULL;
}

static bool has_loader(const BtImageFormat *format)
{
    g_autoptr(GSList) loaders = gdk_pixbuf_get_formats();
    for (GSList *loader = loaders; loader; loader = loader->next) {
        g_auto(GStrv) types = gdk_pixbuf_format_get_mime_types(loader->data);
        if (g_strv_contains((const char *const *)types, format->type))
            return true;
    }
    return false;
}

bool bt_image_check_loader(GBytes *bytes, GError **error)
{
    const BtImageFormat *format = bt_image_format(bytes);
    if (!format || has_loader(format))
        return true;
    if (format->package)
        g_set_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                    _("to read %s pictures, install the package “%s”"), format->name,
                    format->package);
    else
        g_set_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                    _("to read %s pictures, install GdkPixbuf’s loader for them"), format->name);
    return false;
}

/* A size of nothing stops the loader before it takes any memory. */
static void note_size(GdkPixbufLoader *loader, int width, int height, BtVec *size)
{
    *size = bt_vec(width, height);
    gdk_pixbuf_loader_set_size(loader, 0, 0);
}

static BtVec size_by_loader(GBytes *bytes)
{
    g_autoptr(GdkPixbufLoader) loader = loader_for(bytes);
    size_t length;
    const guint8 *data = g_bytes_get_data(bytes, &length);
    BtVec size = {0, 0};
    if (!loader)
        return size;
    g_signal_connect(loader, "size-prepared", G_CALLBACK(note_size), &size);
    for (size_t at = 0; at < length && size.x == 0; at += PROBE_STEP)
        if (!gdk_pixbuf_loader_write(loader, data + at, MIN(PROBE_STEP, length - at), NULL))
            break;
    gdk_pixbuf_loader_close(loader, NULL);
    return size;
}

bool bt_image_probe(GBytes *bytes, BtVec *size)
{
    if (!bt_image_read_size(bytes, size))
        *size = size_by_loader(bytes);
    if (bt_orientation_is_sideways(bt_image_orientation(bytes)))
        *size = bt_vec(size->y, size->x);
    return size->x > 0 && size->y > 0 && bt_image_check_loader(bytes, NULL);
}

static guint32 premultiply(const guint8 *rgb, guint32 alpha)
{
    if (alpha == 255)
        return 0xff000000 | (guint32)rgb[0] << 16 | (guint32)rgb[1] << 8 | rgb[2];
    return alpha << 24 | (rgb[0] * alpha + 127) / 255 << 16 | (rgb[1] * alpha + 127) / 255 << 8 |
           (rgb[2] * alpha + 127) / 255;
}

static cairo_surface_t *surface_of(const GdkPixbuf *pixbuf)
{
    int width = gdk_pixbuf_get_width(pixbuf), height = gdk_pixbuf_get_height(pixbuf),
        channels = gdk_pixbuf_get_n_channels(pixbuf);
    cairo_surface_t *surface = cairo_image_surface_create(
        channels == 4 ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, width, height);
    guint32 *out = (guint32 *)(void *)cairo_image_surface_get_data(surface);
    for (int y = 0; out && y < height; y++) {
        const guint8 *in =
            gdk_pixbuf_read_pixels(pixbuf) + (size_t)y * gdk_pixbuf_get_rowstride(pixbuf);
        for (int x = 0; x < width; x++, in += channels)
            *out++ = premultiply(in, channels == 4 ? in[3] : 255);
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

typedef struct {
    const guint8 *next;
    size_t left;
    cairo_surface_t *surface;
} PngSource;

static void read_png_bytes(png_struct *png, png_byte *out, size_t count)
{
    PngSource *source = png_get_io_ptr(png);
    if (count > source->left)
        png_error(png, "short");
    memcpy(out, source->next, count);
    source->next += count;
    source->left -= count;
}

static void stop_png(png_struct *png, const char *message)
{
    png_longjmp(png, 1);
}

static void ignore_png_warning(png_struct *png, const char *message)
{
}

static bool read_png(png_struct *png, png_info *info, PngSource *source)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, source, read_png_bytes);
    png_read_info(png, info);
    int width = (int)png_get_image_width(png, info), height = (int)png_get_image_height(png, info);
    bool clear = png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA ||
                 png_get_valid(png, info, PNG_INFO_tRNS);
    source->surface =
        cairo_image_surface_create(clear ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, width, height);
    guint32 *pixels = (guint32 *)(void *)cairo_image_surface_get_data(source->surface);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    for (int passes = png_set_interlace_handling(png); pixels && passes > 0; passes--)
        for (int y = 0; y < height; y++) {
            guint32 *row = pixels + (size_t)y * width;
            png_read_row(png, (png_byte *)row, NULL);
            for (int x = 0; passes == 1 && x < width; x++)
                row[x] = premultiply((guint8 *)&row[x], ((guint8 *)&row[x])[3]);
        }
    return true;
}

/* Loaders differ in whether they heed the orientation, so they are not shown it. */
static cairo_surface_t *decode_by_pixbuf(GBytes *bytes, int orientation)
{
    g_autoptr(GBytes) plain =
        orientation > 1 ? bt_image_drop_orientation(bytes) : g_bytes_ref(bytes);
    g_autoptr(GdkPixbufLoader) loader = loader_for(plain);
    if (!loader)
        return NULL;
    bool written = gdk_pixbuf_loader_write_bytes(loader, plain, NULL);
    if (!gdk_pixbuf_loader_close(loader, NULL) || !written || !gdk_pixbuf_loader_get_pixbuf(loader))
        return NULL;
    GdkPixbuf *stored = gdk_pixbuf_loader_get_pixbuf(loader);
    gdk_pixbuf_remove_option(stored, "orientation");
    gdk_pixbuf_set_option(stored, "orientation", (char[]){(char)('0' + orientation), 0});
    g_autoptr(GdkPixbuf) upright = gdk_pixbuf_apply_embedded_orientation(stored);
    return upright ? surface_of(upright) : NULL;
}

/* Decodes straight into the surface, since a pixbuf would double the memory and the time. */
static cairo_surface_t *decode_png(GBytes *bytes)
{
    PngSource source = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL};
    png_struct *png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, stop_png, ignore_png_warning);
    png_info *info = png_create_info_struct(png);
    if (info && read_png(png, info, &source))
        cairo_surface_mark_dirty(source.surface);
    else
        g_clear_pointer(&source.surface, cairo_surface_destroy);
    png_destroy_read_struct(&png, &info, NULL);
    return source.surface;
}

static cairo_surface_t *refuse(GError **error, const char *message)
{
    g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID, message);
    return NULL;
}

cairo_surface_t *bt_image_decode(GBytes *bytes, GError **error)
{
    BtVec size;
    if (!bt_image_type(bytes))
        return refuse(error,
                      _("this is not a PNG or JPEG image, nor in another known picture format"));
    if (!bt_image_check_loader(bytes, error))
        return NULL;
    if (!bt_image_probe(bytes, &size))
        return refuse(error, _("the image’s header is damaged, or of a kind that cannot be read"));
    if (!bt_image_size_is_allowed(size)) {
        g_set_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                    _("the image is %.0f by %.0f pixels, past the limit of 16,384 a side and "
                      "8,192² in all"),
                    size.x, size.y);
        return NULL;
    }
    int orientation = bt_image_orientation(bytes);
    cairo_surface_t *surface = g_str_equal(bt_image_type(bytes), "image/png") && orientation == 1
                                   ? decode_png(bytes)
                                   : decode_by_pixbuf(bytes, orientation);
    if (!surface)
        return refuse(error, _("the image is damaged or cut short"));
    if (cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS)
        return surface;
    cairo_surface_destroy(surface);
    return refuse(error, _("there is not enough memory for the image"));
}
