/* The flat colours of a picture, and the inks that they are traced as. */
#pragma once

#include "ops/trace/bitmap.h"

#define BT_MAX_INKS 16
#define BT_MAX_SHADES (BT_MAX_INKS + 8)
/* The ink of what is left unfilled. */
#define BT_PAPER (-1)

/* One of the picture's colours. Several swatches may be traced as the same ink. */
typedef struct {
    BtShade shade;
    double area; /* Roughly how many pixels have it. */
    int ink;     /* The ink that it is traced as, from the largest on; or BT_PAPER. */
} BtSwatch;

typedef struct {
    BtSwatch swatches[BT_MAX_SHADES]; /* Once inks are chosen, the first is the paper. */
    BtShade colours[BT_MAX_INKS];     /* What each ink is drawn in. */
    int count, n_inks;
    float radius; /* Shades nearer together than this many levels are one colour. */
} BtPalette;

typedef struct BtLettering BtLettering;

typedef struct {
    float noise;         /* In levels. */
    bool may_be_blurred; /* If so, and if it is noisy, a thin line can pass for a paler colour. */
    int n_inks;          /* How many inks are wanted, or 0 for as many as there are. */
    BtLettering *lettering; /* Marks that are judged as wholes and given their colours, or NULL. */
} BtPaletteRequest;

/* Finds the swatches, but gives them no inks yet. */
void bt_palette_find(BtPalette *self, const BtBitmap *bitmap, const BtPaletteRequest *request);
/* Puts the paper first, and gives each other swatch one of at most `n_inks` inks, or for 0 its own.
 * If `swapped`, the paper and the largest ink then change places. */
void bt_palette_choose_inks(BtPalette *self, const BtBitmap *bitmap, int n_inks, bool swapped);
/* The index of the nearest swatch. *gap gets the square of its distance. */
int bt_palette_nearest(const BtPalette *self, BtShade shade, float *gap);
