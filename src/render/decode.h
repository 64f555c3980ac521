/* Reads bitmap files. */
#pragma once

#include "geom/vec.h"

#include <cairo.h>
#include <glib.h>

#define BT_MAX_IMAGE_SIDE 16384
#define BT_MAX_IMAGE_PIXELS (8192.0 * 8192)

/* The media type of a PNG, JPEG, GIF, WebP or BMP file, by its first bytes; else NULL. */
const char *bt_image_type(GBytes *bytes);
/* The size in pixels that the file's header gives. False if it has none. */
bool bt_image_probe(GBytes *bytes, BtVec *size);
/* Whether a JPEG stops before its end. It is decoded all the same, with grey for the rest. */
bool bt_image_is_cut_short(GBytes *bytes);
/* An upright image surface. One past the limits is refused before it takes any memory. */
cairo_surface_t *bt_image_decode(GBytes *bytes, GError **error);
