#include "render/picture/print.h"

#include "render/decode.h"
#include "render/matrix.h"
#include "render/picture/embed.h"

/* `bytes` is taken over. */
static void attach(cairo_surface_t *surface, const char *type, GBytes *bytes)
{
    if (cairo_surface_set_mime_data(surface, type, g_bytes_get_data(bytes, NULL),
                                    g_bytes_get_size(bytes), (cairo_destroy_func_t)g_bytes_unref,
                                    bytes))
        g_bytes_unref(bytes);
}

/* A surface of this thread's own, as the file stores the picture. cairo may still need the pixels
 * of a JPEG, for a part of the page that it cannot write as vectors. */
static cairo_surface_t *make_source(const BtImage *image, cairo_surface_t *pixels, bool as_jpeg)
{
    g_autoptr(GBytes) stored = as_jpeg ? bt_image_drop_orientation(image->bytes) : NULL;
    cairo_surface_t *source =
        as_jpeg && bt_image_orientation(image->bytes) > 1
            ? bt_image_decode(stored, NULL)
            : cairo_image_surface_create_for_data(
                  cairo_image_surface_get_data(pixels), cairo_image_surface_get_format(pixels),
                  cairo_image_surface_get_width(pixels), cairo_image_surface_get_height(pixels),
                  cairo_image_surface_get_stride(pixels));
    if (source && as_jpeg)
        attach(source, CAIRO_MIME_TYPE_JPEG, g_steal_pointer(&stored));
    return source;
}

/* cairo writes a surface once, however often it is painted. So the context keeps them. */
static GHashTable *get_sources(cairo_t *cr)
{
    static const cairo_user_data_key_t key;
    GHashTable *sources = cairo_get_user_data(cr, &key);
    if (sources)
        return sources;
    sources = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)cairo_surface_destroy);
    if (cairo_set_user_data(cr, &key, sources, (cairo_destroy_func_t)g_hash_table_unref))
        g_clear_pointer(&sources, g_hash_table_unref);
    return sources;
}

void bt_image_print(const BtImage *image, cairo_surface_t *pixels, cairo_t *cr, double alpha)
{
    GHashTable *sources = get_sources(cr);
    bool as_jpeg = bt_image_is_plain_jpeg(image->bytes);
    if (sources && !g_hash_table_contains(sources, image))
        g_hash_table_insert(sources, (void *)image, make_source(image, pixels, as_jpeg));
    cairo_surface_t *source = sources ? g_hash_table_lookup(sources, image) : NULL;
    if (!source)
        return;
    BtAffine turn = bt_orientation_turn(as_jpeg ? bt_image_orientation(image->bytes) : 1);
    BtBox turned = bt_affine_box(turn, (BtBox){0, 0, cairo_image_surface_get_width(source),
                                               cairo_image_surface_get_height(source)});
    cairo_save(cr);
    cairo_translate(cr, -turned.x0, -turned.y0);
    bt_cairo_transform(cr, turn);
    /* The source is not padded, since cairo would make a larger image for that. */
    cairo_set_source_surface(cr, source, 0, 0);
    cairo_paint_with_alpha(cr, alpha);
    cairo_restore(cr);
}
