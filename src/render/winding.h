/* A fill as a sum of edges, so that the sum of those that stay can be kept. Like a font rasteriser,
 * it knows only the mean winding number in each pixel, which is right where edges are few. */
#pragma once

#include "geom/vec.h"

#include <cairo.h>

/* An image only in name: each pixel is a float, the change of the winding number from its left. */
cairo_surface_t *bt_winding_new(int width, int height);
/* In pixels, which may lie outside it. */
void bt_winding_add_edge(cairo_surface_t *self, BtVec from, BtVec to);
/* The mask of what the edges enclose. */
cairo_surface_t *bt_winding_to_mask(cairo_surface_t *self, bool even_odd);
