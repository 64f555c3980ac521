/* Finds the colour of small lettering and other thin marks in a JPEG.
 *
 * JPEG keeps luma sharp, but smears colour over several pixels. No pixel of a thin stroke has the
 * stroke's colour, and so none can be trusted to name it. Smearing does preserve sums, however. The
 * differences from the ground, added up over a mark and the halo round it, point from the ground's
 * colour toward the mark's. The mark's strongest pixels say how far that colour is.
 *
 * Each mark then takes one colour as a whole, and its pixels' coverage comes from their luma. A
 * mark takes a colour that the palette already has if it could be a washed-out copy of it. */
#pragma once

#include "ops/trace/colour/separation.h"

/* The palette must have the large areas of the picture, which are the grounds that marks lie on.
 * Gives NULL if there are no marks. The bitmap is borrowed. */
BtLettering *bt_lettering_find(const BtBitmap *bitmap, const BtPalette *palette);
void bt_lettering_free(BtLettering *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtLettering, bt_lettering_free)

/* Whether a pixel is in a mark or its halo. */
bool bt_lettering_covers(const BtLettering *self, int x, int y);
/* Gives each mark its colour, and adds those that are new until the palette has `room` swatches. */
void bt_lettering_choose_colours(BtLettering *self, BtPalette *palette, int room);
/* Replaces the marks' pixels in a finished separation. */
void bt_lettering_separate(const BtLettering *self, const BtPalette *palette,
                           BtSeparation *separation);
