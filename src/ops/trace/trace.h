/* Curves from a bitmap, as a designer would have drawn them. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"
#include "ops/trace/palette.h"

/* Lengths are in the bitmap's pixels. Zero-initialised, it finds everything by itself. */
typedef struct {
    int n_inks;       /* up to BT_MAX_INKS */
    bool centreline;  /* strokes rather than filled outlines */
    bool swapped;     /* the paper is traced, and the largest ink is left unfilled */
    bool abutting;    /* no ink runs on under a higher one */
    double tolerance; /* about the most that a curve strays from the edge */
    double detail;    /* each 1 more halves the tolerance */
    double speck;     /* the side of the largest square that is left out */
} BtTraceOptions;

typedef struct {
    guint32 colour;    /* premultiplied ARGB */
    GPtrArray *curves; /* unsolved; filled by the nonzero rule, unless they are centrelines */
    double width;      /* of centrelines, or 0 */
} BtTraceLayer;

/* BtTraceLayers from the lowest up, which the list frees. It is empty for a blank picture, and NULL
 * for one that is too intricate, or if cancelled. */
GArray *bt_bitmap_trace(const BtBitmap *self, const BtTraceOptions *options, BtProgress *progress,
                        GError **error);
