/* Turns pieces into the fewest lines and cubics that stay within a tolerance. */
#pragma once

#include "curve/curve.h"

typedef struct {
    BtCubic cubic;
    bool line;
    bool exact; /* a piece as it was, not an approximation */
} BtSegment;

typedef enum {
    BT_FIT_KEEP_EXACT, /* a piece that is a line or a cubic goes through untouched */
    BT_FIT_KEEP_ENDS,  /* the same, and every piece is fitted alone, in the same way from either end
                        */
    BT_FIT_MERGE,      /* for editing: only corners must stay, and no handle is tiny or huge */
} BtFitMode;

typedef struct BtFitter BtFitter;

/* The tolerance bounds the distance from the pieces to the segments and back. The segments are
 * tangent-continuous wherever the pieces are, and time is linear in the number of pieces. */
BtFitter *bt_fitter_new(double tolerance, BtFitMode mode);
/* Each piece starts where the last one ended. A BtPieceFunc. */
void bt_fitter_add(const BtPiece *piece, void *fitter);
/* Frees the fitter and gives its BtSegments. */
GArray *bt_fitter_finish(BtFitter *self);

/* The BtSegments of some of a curve's intervals. */
GArray *bt_curve_fit(const BtCurve *self, BtSpan intervals, double tolerance, BtFitMode mode);
