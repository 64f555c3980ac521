/* Puts pictures into SVG so that every program draws them alike. Browsers follow a picture's EXIF
 * orientation and librsvg does not, and each knows formats that the other lacks. */
#pragma once

#include "geom/affine.h"

#include <glib.h>

/* Appends an `xlink:href` attribute that holds the file as it is. */
void bt_append_image_link(GString *text, GBytes *bytes);

/* Whether every program draws the file alike as it is. A file that cannot be decoded counts too,
 * since nothing can be done for it. */
bool bt_image_is_portable(GBytes *bytes);
/* An upright PNG of the picture, or NULL if it cannot be decoded. */
GBytes *bt_image_to_png(GBytes *bytes);
/* For an EXIF orientation from 1 to 8, the map from a picture's stored directions to those in which
 * it shows. */
BtAffine bt_orientation_turn(int orientation);
/* Appends a group with an image that shows the picture upright in a frame. `aspect` is SVG's
 * preserveAspectRatio, or NULL. A JPEG or PNG keeps its pixels and is turned by a transform, so
 * clips and effects belong on another group around it. */
void bt_append_portable_image(GString *text, GBytes *bytes, BtBox frame, const char *aspect);
