/* Decodes bitmap files: PNG through libpng, and the other formats through GdkPixbuf's loaders. */
#pragma once

#include "render/picture/format.h"

#include <cairo.h>

#define BT_MAX_IMAGE_SIDE 16384
#define BT_MAX_IMAGE_PIXELS (8192.0 * 8192)

static inline bool bt_image_size_is_allowed(BtVec size)
{
    return bt_vec_magnitude(size) <= BT_MAX_IMAGE_SIDE && size.x * size.y <= BT_MAX_IMAGE_PIXELS;
}

/* Fails for a picture whose format has no loader installed, and says what to install. */
bool bt_image_check_loader(GBytes *bytes, GError **error);
/* The size in pixels of the upright picture, by the file's header. False if that is damaged, or if
 * the format has no loader. */
bool bt_image_probe(GBytes *bytes, BtVec *size);
/* An upright image surface. One past the limits is refused before it takes any memory. */
cairo_surface_t *bt_image_decode(GBytes *bytes, GError **error);
