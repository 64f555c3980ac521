/* Polylines by recursive subdivision, as deep as the tolerance needs at each place. */
#pragma once

#include "curve/curve.h"

typedef struct {
    BtVec p;
    double t;
    int interval;
    bool skipped; /* the edge that ends here only stands in for a stretch outside the clip */
} BtVertex;

typedef struct {
    /* Bounds the distance between the curve and the polyline, in both directions. */
    double tolerance;
    /* Outside this, a stretch becomes one edge that winds round the clip just as it does. */
    BtBox clip;
    /* The half-width of a stroke whose caps and joins need true tangents, or 0. */
    double pen;
} BtFlattenOptions;

GArray *bt_polyline_new(void);

/* Appends the vertices after the piece's start, and that too if the polyline is empty. Gives the
 * depth reached. A tolerance below the rounding of the coordinates is raised to it. */
int bt_piece_flatten(const BtPiece *self, int interval, const BtFlattenOptions *options,
                     GArray *polyline);
/* The same from t0 to t1, which must be neighbours in a coarser flattening of the piece. */
int bt_piece_flatten_between(const BtPiece *self, int interval, double t0, double t1,
                             const BtFlattenOptions *options, GArray *polyline);
/* Replaces the polyline by the whole curve's, at a cost that follows what is inside the clip. */
int bt_curve_flatten(const BtCurve *self, const BtFlattenOptions *options, GArray *polyline);
/* The same for some intervals only. */
int bt_curve_flatten_span(const BtCurve *self, BtSpan intervals, const BtFlattenOptions *options,
                          GArray *polyline);

static inline BtVertex *bt_polyline_at(const GArray *polyline, guint index)
{
    return &g_array_index(polyline, BtVertex, index);
}
