/* Turns a bitmap into curves, as a designer would have drawn them: with sharp corners, straight
 * sides, true arcs and few points.
 *
 * The work goes through these files and folders in turn.
 *
 *   paper.h      takes out noise and uneven light.
 *   colour/      finds the flat colours, and gives each pixel its share of one or two inks.
 *   outline/     follows the edge of each ink, and samples it to a fraction of a pixel; or
 *   centreline/  does the same along the middle of each stroke. Either gives tracks (track.h).
 *   fit/         fits a chain of lines, arcs and cubics to each track, and makes it a curve.
 *
 * An ink is a colour that becomes a shape, and the paper is the colour that is left unfilled. A
 * level is a 255th of a channel's range. Every chain stays within a known distance of its track;
 * see fit/corridor.h. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"
#include "ops/trace/colour/palette.h"

/* Lengths are in the bitmap's pixels. Zero-initialised, it finds everything by itself. */
typedef struct {
    int n_inks;       /* At most this many, up to BT_MAX_INKS; or 0 for as many as there are. */
    bool centreline;  /* Gives strokes rather than filled outlines. */
    bool swapped;     /* Traces the paper, and leaves the largest ink unfilled. */
    bool abutting;    /* Keeps each ink from running on under a higher one. */
    double tolerance; /* About the most that a curve may stray from the edge. */
    double detail;    /* Each step of 1 halves the tolerance. */
    double speck;     /* The side of the largest square that is left out. */
} BtTraceOptions;

typedef struct {
    guint32 colour;    /* premultiplied ARGB */
    GPtrArray *curves; /* Unsolved. Outlines are to be filled by the nonzero rule. */
    double width;      /* The width to stroke centrelines with, or 0 for outlines. */
} BtTraceLayer;

/* Gives a list of BtTraceLayers from the lowest up, which frees them. It is empty for a blank
 * picture. Gives NULL and an error if the picture is too intricate, or if it is cancelled. */
GArray *bt_bitmap_trace(const BtBitmap *self, const BtTraceOptions *options, BtProgress *progress,
                        GError **error);
