/* Reading PDF.
 *
 * Poppler understands every PDF, but its stable interface only draws with cairo. So it draws the
 * page into a new PDF by cairo (poppler.c), which has no encryption, one colour space, a few kinds
 * of font and about thirty operators. That PDF is interpreted as a tree of items (content.c), which
 * is simplified (simplify.c) and then handed to the SVG reader (svg.c).
 *
 * cairo's other vector surfaces lose too much. Its SVG has no place for a stencil in version 1.16,
 * lacks four blend modes, and is spelled quite differently in 1.18. Its scripts hold most fonts as
 * bitmaps. */
#pragma once

#include "io/format.h"

#include <cairo.h>

BtDrawing *bt_pdf_read(const BtInput *input, GError **error);

/* poppler.c */

/* A page as cairo writes it. */
typedef struct {
    GBytes *pdf;
    BtVec size;           /* of the page as it was, in its own units */
    double magnification; /* the new PDF is this much larger, which keeps more digits */
} BtPdfRedrawn;

/* Draws one page, counted from 1. `n_soft_masks` is how many the file may have, since each becomes
 * a bitmap. *n_pages is set if the file opens at all. */
bool bt_pdf_redraw(const BtInput *input, int number, int n_soft_masks, int *n_pages,
                   BtPdfRedrawn *result, GError **error);
/* The first page as an ARGB32 image with a pixel to the point, or NULL. */
cairo_surface_t *bt_pdf_rasterise(GBytes *pdf);
