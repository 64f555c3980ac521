#include "render/image.h"

#include "render/matrix.h"
#include "render/picture/print.h"

#define SMALLEST_LEVEL 32
#define MAX_REFERENCE_SIDE 8192

BtBitmap bt_surface_pixels(cairo_surface_t *surface)
{
    return (BtBitmap){(const guint32 *)(void *)cairo_image_surface_get_data(surface),
                      cairo_image_surface_get_width(surface),
                      cairo_image_surface_get_height(surface),
                      cairo_image_surface_get_stride(surface) / 4};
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
        cairo_surface_t *level = allowed ? bt_image_decode(image->bytes, NULL) : NULL;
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

bool bt_image_get_pixels(BtImage *self, BtBitmap *pixels)
{
    GPtrArray *levels = pyramid(self, true);
    if (levels->len > 0)
        *pixels = bt_surface_pixels(levels->pdata[0]);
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
    if (quality == BT_WHOLE) {
        cairo_save(cr);
        if (bt_cairo_transform(cr, map))
            bt_image_print(self, levels->pdata[0], cr, alpha);
        cairo_restore(cr);
        return;
    }
    guint index = 0;
    while (index + 1 < levels->len && ldexp(bt_affine_max_scale(map), (int)index) < 0.5)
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
