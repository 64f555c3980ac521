/* The flat colours of a picture, and the inks that they are traced as. */
#pragma once

#include "ops/trace/bitmap.h"

#define BT_MAX_INKS 16
#define BT_MAX_SHADES (BT_MAX_INKS + 8)
/* The ink of what is left unfilled. */
#define BT_PAPER (-1)

typedef struct {
    BtShade shade;
    double area; /* in pixels, roughly */
    int ink;     /* from the lowest up, or BT_PAPER */
} BtSwatch;

typedef struct {
    BtSwatch swatches[BT_MAX_SHADES]; /* the first is the paper itself */
    int count, n_inks;
    float radius; /* shades nearer together than this are one */
} BtPalette;

/* With at most `n_inks` inks, or for 0 as many as the picture has. */
void bt_palette_find(BtPalette *self, const BtBitmap *bitmap, float noise, int n_inks);
int bt_palette_nearest(const BtPalette *self, BtShade shade, float *gap);
/* That of the ink's largest swatch. */
BtShade bt_palette_ink_shade(const BtPalette *self, int ink);
