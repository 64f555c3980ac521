/* Pictures for a PDF, which holds each of them once, and a JPEG as it is. */
#pragma once

#include "doc/image.h"
#include "geom/affine.h"

#include <cairo.h>

/* Paints the whole picture, whose upright pixels are `pixels`, with its corner at the origin and a
 * pixel to the unit. The image must outlast the context's surface. */
void bt_image_print(const BtImage *image, cairo_surface_t *pixels, cairo_t *cr, double alpha);
