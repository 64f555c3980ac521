/* Tells bitmap files by their content, and reads what their headers say without decoding them. */
#pragma once

#include "geom/vec.h"

#include <glib.h>

typedef struct {
    const char *type; /* the media type */
    const char *name; /* as people know it */
    const char
        *package; /* Debian's package with GdkPixbuf's loader, unless GdkPixbuf has its own */
    bool in_svg;  /* Whether browsers and every version of librsvg draw it inside an SVG. */
} BtImageFormat;

/* PNG, JPEG, GIF, WebP, BMP, TIFF, AVIF, HEIC or JPEG XL, by the file's first bytes; else NULL. */
const BtImageFormat *bt_image_format(GBytes *bytes);
/* The media type of that format, or NULL. */
const char *bt_image_type(GBytes *bytes);

/* The size of a WebP, AVIF or HEIC picture as it shows. Their loaders may decode a whole picture
 * before they tell its size, which is too late to refuse it. Gives false for other formats, and a
 * size of zero for a damaged header. */
bool bt_image_read_size(GBytes *bytes, BtVec *size);
/* Whether a JPEG, PNG or WebP file stops before the end of its pixels. Such a JPEG is decoded all
 * the same, with grey for the rest. */
bool bt_image_is_cut_short(GBytes *bytes);
/* Whether it is a whole JPEG of the kind that all PDF viewers draw alike: 8 bits of grey or of
 * colour, but not CMYK, and Huffman coded. */
bool bt_image_is_plain_jpeg(GBytes *bytes);

/* The EXIF orientation of a JPEG, PNG or TIFF file: 1 if it is stored upright, 2 to 4 if mirrored
 * or upside down, and 5 to 8 if on its side. */
int bt_image_orientation(GBytes *bytes);
/* A copy of the file with the same pixels, which claims to be stored upright. */
GBytes *bt_image_drop_orientation(GBytes *bytes);

static inline bool bt_orientation_is_sideways(int orientation)
{
    return orientation >= 5;
}
