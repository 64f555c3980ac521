/* Paints a drawing with cairo. The canvas, PNG and PDF all come here, so they agree. */
#pragma once

#include "doc/tree.h"
#include "ops/progress.h"
#include "render/contours.h"
#include "render/focus.h"
#include "render/viewport.h"

#include <cairo.h>

/* Device pixels. With cairo's rounding to 1/256 and the tiles' drift, it stays under 0.1. */
#define BT_PAINT_TOLERANCE 0.07

/* Paints what shows inside `clip` into pixels, at a cost that follows what is there. The context
 * must have no transform. Gives the deepest subdivision that it needed. */
int bt_paint_drawing(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip);
/* The same for one node, even a hidden one, with frames in the stead of what is not drawn. */
int bt_paint_node(cairo_t *cr, const BtDrawing *drawing, int id, BtView view, BtBox clip);
/* The same for the whole drawing, into an image of a tile's size. With a focus, what is out of that
 * comes from cached layers, and may differ by their rounding. */
int bt_paint_tile(cairo_t *cr, const BtDrawing *drawing, const BtFocus *focus, BtView view,
                  BtBox clip);
/* The same with every curve as a hairline, and nothing filled or clipped. */
int bt_paint_outlines(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip);
/* Paints Béziers within a tolerance, and text as text. The context's user space is the page. */
bool bt_paint_vectors(cairo_t *cr, const BtDrawing *drawing, BtBox area, double tolerance,
                      BtNodes nodes, BtProgress *progress, GError **error);

void bt_set_source_colour(cairo_t *cr, BtColour colour);
void bt_set_source_faded(cairo_t *cr, BtColour colour, double alpha);
