/* Finds the outlines of an ink, and places them to a fraction of a pixel.
 *
 * A loop follows the cracks between the pixels that are mostly that ink and those that are not, and
 * each crack gives one sample. In a sharp picture, a pixel's coverage and the edge's direction tell
 * exactly how far a straight edge is from the pixel's centre. In a blurred picture, the edge is
 * where the coverage passes a half. For a black-and-white picture see stairs.h. */
#pragma once

#include "ops/trace/colour/separation.h"
#include "ops/trace/track.h"

/* The side that an inked pixel shares with one that is not. */
typedef struct {
    int x, y;   /* The inked pixel. */
    int dx, dy; /* The step from there to the other one. */
} BtCrack;

/* Pixels: a picture with less blur than this has only what its own pixels add. */
#define BT_SHARP_BLUR 0.45

typedef struct {
    double blur;   /* The standard deviation of the picture's blur, in pixels. */
    bool bilevel;  /* Whether its edges are not smoothed at all, as in a 1-bit scan. */
    gint64 length; /* The length of all its edges in pixels, roughly. */
} BtSharpness;

BtSharpness bt_separation_sharpness(const BtSeparation *self);
/* Adds the loops round an ink, with it on their side toward bt_vec_perp(). It leaves out islands
 * and holes of less than `speck` square pixels. */
void bt_separation_find_edges(const BtSeparation *self, int ink, BtSharpness sharpness,
                              double speck, GArray *tracks);
