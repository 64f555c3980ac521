#include "render/picture/embed.h"

#include "render/decode.h"
#include "render/svg/attributes.h"

#include <string.h>

void bt_append_image_link(GString *text, GBytes *bytes)
{
    const char *type = bt_image_type(bytes);
    g_autofree char *encoded =
        g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_string_append_printf(text, " xlink:href=\"data:%s;base64,%s\"",
                           type ? type : "application/octet-stream", encoded);
}

bool bt_image_is_portable(GBytes *bytes)
{
    BtVec size;
    return !bt_image_format(bytes) ||
           (bt_image_format(bytes)->in_svg && bt_image_orientation(bytes) == 1) ||
           !bt_image_probe(bytes, &size) || !bt_image_size_is_allowed(size);
}

static cairo_status_t append_bytes(void *array, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(array, data, length);
    return CAIRO_STATUS_SUCCESS;
}

GBytes *bt_image_to_png(GBytes *bytes)
{
    cairo_surface_t *surface = bt_image_decode(bytes, NULL);
    if (!surface)
        return NULL;
    GByteArray *png = g_byte_array_new();
    cairo_surface_write_to_png_stream(surface, append_bytes, png);
    cairo_surface_destroy(surface);
    return g_byte_array_free_to_bytes(png);
}

BtAffine bt_orientation_turn(int orientation)
{
    static const BtAffine turns[] = {
        [1] = {1, 0, 0, 1, 0, 0},   [2] = {-1, 0, 0, 1, 0, 0}, [3] = {-1, 0, 0, -1, 0, 0},
        [4] = {1, 0, 0, -1, 0, 0},  [5] = {0, 1, 1, 0, 0, 0},  [6] = {0, 1, -1, 0, 0, 0},
        [7] = {0, -1, -1, 0, 0, 0}, [8] = {0, -1, 1, 0, 0, 0}};
    return turns[orientation];
}

/* The same alignment, as seen from the stored picture. */
static char *turn_aspect(const char *aspect, BtAffine undo)
{
    static const char *const places[] = {"Min", "Mid", "Max"};
    if (!aspect || strstr(aspect, "none"))
        return g_strdup(aspect);
    BtVec side = bt_affine_point(undo, bt_vec(!!strstr(aspect, "xMax") - !!strstr(aspect, "xMin"),
                                              !!strstr(aspect, "YMax") - !!strstr(aspect, "YMin")));
    return g_strdup_printf("x%sY%s%s", places[1 + lround(side.x)], places[1 + lround(side.y)],
                           strstr(aspect, "slice") ? " slice" : "");
}

void bt_append_portable_image(GString *text, GBytes *bytes, BtBox frame, const char *aspect)
{
    const BtImageFormat *format = bt_image_format(bytes);
    g_autoptr(GBytes) png = format && !format->in_svg ? bt_image_to_png(bytes) : NULL;
    g_autoptr(GBytes) stored = bt_image_drop_orientation(png ? png : bytes);
    BtAffine turn = bt_orientation_turn(png ? 1 : bt_image_orientation(bytes)),
             undo = bt_affine_invert(turn);
    g_autofree char *transform = bt_svg_format_transform(turn), *align = turn_aspect(aspect, undo);
    /* librsvg 2.54 leaves an image's own transform out of its bounding box, but not a group's. */
    g_string_append(text, "<g");
    if (*transform)
        bt_append_attribute(text, "transform", transform);
    g_string_append(text, "><image");
    bt_append_frame(text, bt_affine_box(undo, frame));
    if (align)
        bt_append_attribute(text, "preserveAspectRatio", align);
    bt_append_image_link(text, stored);
    g_string_append(text, "/></g>");
}
