/* Where ink really shows. Geometry cannot tell that under a filter or a mask: a filter's region is
 * mostly empty, and a mask may hide any part. So such nodes are painted, and their pixels read. */
#pragma once

#include "doc/drawing.h"

#include <cairo.h>

/* The least box around the pixels of an ARGB32 image that are not wholly clear. */
BtBox bt_surface_ink(cairo_surface_t *surface);
/* bt_drawing_ink_bounds(), less what filters and masks leave empty. Where one of those sets an
 * edge, that is rounded outward by at most about 1/400 of the box's longer side. */
BtBox bt_measure_shown_ink(const BtDrawing *drawing);
