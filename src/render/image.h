/* Paints bitmaps, which are decoded once, when first needed. */
#pragma once

#include "doc/image.h"
#include "geom/affine.h"
#include "ops/trace/bitmap.h"
#include "render/decode.h"

BtBitmap bt_surface_pixels(cairo_surface_t *surface);
/* Decodes it if need be. They last as long as the image. False as for bt_image_get_size(). */
bool bt_image_get_pixels(BtImage *self, BtBitmap *pixels);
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
