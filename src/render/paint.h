/* Paints shapes into pixels. The canvas and the PNG writer both come here, so they agree. */
#pragma once

#include "doc/drawing.h"
#include "render/viewport.h"

#include <cairo.h>

/* Device pixels. With cairo's rounding to 1/256 and the tiles' drift, it stays under 0.1. */
#define BT_PAINT_TOLERANCE 0.07

/* Paints what shows inside `clip`, at a cost that follows what is there. The context must have
 * no transform. Gives the deepest subdivision that it needed. */
int bt_paint_shapes(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip);

void bt_set_source_colour(cairo_t *cr, BtColour colour);
void bt_set_source_faded(cairo_t *cr, BtColour colour, double alpha);
/* Sets all but the dashes. */
void bt_set_pen(cairo_t *cr, const BtPen *pen, double scale);
void bt_set_fill_rule(cairo_t *cr, BtFillRule rule);
/* A shape's opacity applies to its fill and its stroke together. These two go round its painting,
 * and the first gives what the colours' alpha is still to be multiplied by. */
double bt_begin_shape(cairo_t *cr, const BtStyle *style);
void bt_end_shape(cairo_t *cr, const BtStyle *style);
