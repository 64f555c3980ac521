/* Sets text with Pango. Places are in the text's user space, and any thread may call. */
#pragma once

#include "doc/text.h"
#include "geom/affine.h"
#include "render/text/fonts.h"

#include <cairo.h>

BtText *bt_text_set(const BtTextSpec *spec);
/* Adds the outlines of the glyphs that touch a box to the path, through a map. */
void bt_text_add_path(const BtText *self, cairo_t *cr, BtAffine map, BtBox box);
/* Fills the glyphs as text, which a PDF keeps as such. */
void bt_text_show(const BtText *self, cairo_t *cr);
/* The outlines through a map, as BtCurves to fill by the nonzero rule. */
GPtrArray *bt_text_outlines(const BtText *self, BtAffine map);

/* Positions are byte offsets into the words. */

/* A box of no width. */
BtBox bt_text_caret(const BtText *self, int position);
int bt_text_position_at(const BtText *self, BtVec place);
/* The next place for the caret, or with -1 the one before. */
int bt_text_step(const BtText *self, int position, int direction);
/* The names of the installed font families, sorted. */
char **bt_font_families(void);
