/* Has librsvg paint a node from that node's own SVG. It is given no base, and so can read no file.
 * The node's clip, opacity and blend mode are left to the caller. */
#pragma once

#include "doc/drawing.h"
#include "render/viewport.h"

#include <cairo.h>

/* Into pixels, from a cache that all threads share. `edited` says that it will soon change again.
 */
void bt_foreign_paint(cairo_t *cr, const BtDrawing *drawing, int id, BtView view, BtBox clip,
                      bool edited);
/* The pixels to the page's unit that the images in a PDF of `area` can have, all taken together. */
double bt_foreign_print_resolution(const BtDrawing *drawing, BtBox area);
/* Into a context whose user space is the page. A node with a filter or a mask becomes one image, of
 * that resolution unless it is too large for it. */
void bt_foreign_paint_vectors(cairo_t *cr, const BtDrawing *drawing, int id, BtBox area,
                              double tolerance, double resolution);

/* A box around what an element paints, given the definitions that it needs. */
BtBox bt_foreign_measure(const char *element, const GPtrArray *defs);
/* A foreign text with other words; see bt_markup_words(). */
BtMarkup *bt_foreign_reword(const BtMarkup *text, const char *words);
