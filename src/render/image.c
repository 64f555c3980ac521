#include "render/image.h"

#include "render/matrix.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <string.h>

#define PROBE_STEP 256
#define SMALLEST_LEVEL 32
#define MAX_REFERENCE_SIDE 8192

const char *bt_image_type(GBytes *bytes)
{
    static const struct {
        size_t at;
        const char *mark, *type;
    } marks[] = {{0, "\x89PNG", "image/png"},
                 {0, "\xff\xd8\xff", "image/jpeg"},
                 {0, "GIF8", "image/gif"},
                 {8, "WEBP", "image/webp"},
                 {0, "BM", "image/bmp"}};
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    for (guint i = 0; size >= 16 && i < G_N_ELEMENTS(marks); i++)
        if (memcmp(data + marks[i].at, marks[i].mark, strlen(marks[i].mark)) == 0)
            return marks[i].type;
    return NULL;
}

static GdkPixbufLoader *loader_for(GBytes *bytes)
{
    const char *type = bt_image_type(bytes);
    return type ? gdk_pixbuf_loader_new_with_type(type + strlen("image/"), NULL) : NULL;
}

/* A size of nothing stops the loader before it takes any memory. */
static void note_size(GdkPixbufLoader *loader, int width, int height, BtVec *size)
{
    *size = bt_vec(width, height);
    gdk_pixbuf_loader_set_size(loader, 0, 0);
}

bool bt_image_probe(GBytes *bytes, BtVec *size)
{
    g_autoptr(GdkPixbufLoader) loader = loader_for(bytes);
    size_t length;
    const guint8 *data = g_bytes_get_data(bytes, &length);
    *size = bt_vec(0, 0);
    if (!loader)
        return false;
    g_signal_connect(loader, "size-prepared", G_CALLBACK(note_size), size);
    for (size_t at = 0; at < length && size->x == 0; at += PROBE_STEP)
        if (!gdk_pixbuf_loader_write(loader, data + at, MIN(PROBE_STEP, length - at), NULL))
            break;
    gdk_pixbuf_loader_close(loader, NULL);
    return size->x > 0 && size->y > 0;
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
        for (int x = 0; x < width; x++, in += channels) {
            guint32 alpha = channels == 4 ? in[3] : 255;
            *out++ = alpha << 24 | (in[0] * alpha + 127) / 255 << 16 |
                     (in[1] * alpha + 127) / 255 << 8 | (in[2] * alpha + 127) / 255;
        }
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

static cairo_surface_t *decode(GBytes *bytes)
{
    BtVec size;
    if (!bt_image_probe(bytes, &size) || bt_vec_magnitude(size) > BT_MAX_IMAGE_SIDE ||
        size.x * size.y > BT_MAX_IMAGE_PIXELS)
        return NULL;
    g_autoptr(GdkPixbufLoader) loader = loader_for(bytes);
    bool written = gdk_pixbuf_loader_write_bytes(loader, bytes, NULL);
    if (!gdk_pixbuf_loader_close(loader, NULL) || !written || !gdk_pixbuf_loader_get_pixbuf(loader))
        return NULL;
    g_autoptr(GdkPixbuf) upright =
        gdk_pixbuf_apply_embedded_orientation(gdk_pixbuf_loader_get_pixbuf(loader));
    return upright ? surface_of(upright) : NULL;
}

static BtVec size_of(cairo_surface_t *surface)
{
    return bt_vec(cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));
}

static void paint_surface(cairo_t *cr, cairo_surface_t *surface, cairo_filter_t filter,
                          double alpha)
{
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(cr), filter);
    cairo_paint_with_alpha(cr, alpha);
}

static cairo_surface_t *halve(cairo_surface_t *surface)
{
    BtVec size = size_of(surface), half = bt_vec(ceil(size.x / 2), ceil(size.y / 2));
    cairo_surface_t *result =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)half.x, (int)half.y);
    cairo_t *cr = cairo_create(result);
    cairo_scale(cr, half.x / size.x, half.y / size.y);
    paint_surface(cr, surface, CAIRO_FILTER_BILINEAR, 1);
    cairo_destroy(cr);
    return result;
}

/* The image at each halved size, so that a tile costs the same at any zoom. Empty if it is bad. */
static GPtrArray *pyramid(BtImage *image, bool allowed)
{
    if (g_once_init_enter(&image->decoded)) {
        GPtrArray *levels = g_ptr_array_new_with_free_func((GDestroyNotify)cairo_surface_destroy);
        cairo_surface_t *level = allowed ? decode(image->bytes) : NULL;
        while (level && cairo_surface_status(level) == CAIRO_STATUS_SUCCESS) {
            g_ptr_array_add(levels, level);
            level = bt_vec_magnitude(size_of(level)) > SMALLEST_LEVEL ? halve(level) : NULL;
        }
        cairo_surface_destroy(level);
        image->free_decoded = (GDestroyNotify)g_ptr_array_unref;
        g_once_init_leave(&image->decoded, (void *)levels);
    }
    return image->decoded;
}

void bt_image_refuse(BtImage *self)
{
    pyramid(self, false);
}

bool bt_image_get_size(BtImage *self, BtVec *size)
{
    GPtrArray *levels = pyramid(self, true);
    if (levels->len > 0)
        *size = size_of(levels->pdata[0]);
    return levels->len > 0;
}

bool bt_image_is_reference(BtImage *self)
{
    BtVec size;
    return g_strcmp0(bt_image_type(self->bytes), "image/png") == 0 &&
           bt_image_probe(self->bytes, &size) && bt_vec_magnitude(size) <= MAX_REFERENCE_SIDE &&
           bt_image_get_size(self, &size);
}

void bt_image_paint(BtImage *self, cairo_t *cr, BtAffine map, BtImageQuality quality, double alpha)
{
    GPtrArray *levels = pyramid(self, true);
    if (levels->len == 0)
        return;
    guint index = 0;
    while (quality != BT_WHOLE && index + 1 < levels->len &&
           ldexp(bt_affine_max_scale(map), (int)index) < 0.5)
        index++;
    /* A surface of this thread's own over the shared pixels: cairo's are not safe to share. */
    cairo_surface_t *level = levels->pdata[index];
    BtVec size = size_of(level), full = size_of(levels->pdata[0]);
    cairo_surface_t *own = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(level), cairo_image_surface_get_format(level), (int)size.x,
        (int)size.y, cairo_image_surface_get_stride(level));
    bool blocky = quality == BT_PIXELATED && bt_affine_max_scale(map) > 1;
    cairo_save(cr);
    if (bt_cairo_transform(cr,
                           bt_affine_then(bt_affine_scale(full.x / size.x, full.y / size.y), map)))
        paint_surface(cr, own, blocky ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD, alpha);
    cairo_restore(cr);
    cairo_surface_destroy(own);
}
