/* How large a scan's original was, by the density that its file records. */
#pragma once

#include "geom/vec.h"

#include <glib.h>

/* Reads the pixels per inch, across and down the upright picture, from a PNG, JPEG, BMP or TIFF
 * file. Gives false if the file has no density that measures anything: none at all, a screen's,
 * which programs write by default, or the arbitrary one in a camera's photo. */
bool bt_image_density(GBytes *bytes, BtVec *density);
