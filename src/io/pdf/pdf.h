#pragma once

#include "io/format.h"

BtDrawing *bt_pdf_read(const BtInput *input, GError **error);

/* poppler.c */

/* One page, counted from 1, as cairo writes it in SVG. *n_pages is set if the file opens at all. */
GBytes *bt_pdf_page_to_svg(const BtInput *input, int number, int *n_pages, GError **error);
