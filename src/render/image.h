/* Decodes and paints bitmaps. */
#pragma once

#include "doc/image.h"
#include "geom/affine.h"

#include <cairo.h>

#define BT_MAX_IMAGE_SIDE 16384
#define BT_MAX_IMAGE_PIXELS (8192.0 * 8192)

/* The media type of a PNG, JPEG, GIF, WebP or BMP file, by its first bytes; else NULL. */
const char *bt_image_type(GBytes *bytes);
/* The size in pixels that the file's header gives. False if it has none. */
bool bt_image_probe(GBytes *bytes, BtVec *size);
/* Keeps an image that has not been drawn yet from ever being decoded. */
void bt_image_refuse(BtImage *self);
/* Decodes it if need be. False if it is broken or past the limits. */
bool bt_image_get_size(BtImage *self, BtVec *size);

/* Whether it can be a page's reference image: a PNG of at most 8192 pixels a side. */
bool bt_image_is_reference(BtImage *self);

typedef enum {
    BT_SMOOTH,
    BT_PIXELATED,
    BT_WHOLE /* every pixel goes to the surface, as a PDF wants */
} BtImageQuality;

/* Paints it over the whole clip. The map takes its pixels to the context's user space. */
void bt_image_paint(BtImage *self, cairo_t *cr, BtAffine map, BtImageQuality quality, double alpha);
