/* Lengths, extents and nearest places. */
#pragma once

#include "curve/curve.h"

#define BT_RULER_STEPS 16

/* Distance along a piece. It depends on t alone, so that tiles agree on where a dash falls. It is
 * good to about 1e-7 of the length on a smooth piece, and to 1e-3 across a cusp. */
typedef struct {
    const BtPiece *piece;
    BtVec place[BT_RULER_STEPS + 1];
    double length[BT_RULER_STEPS + 1];
} BtRuler;

void bt_ruler_init(BtRuler *self, const BtPiece *piece);
double bt_ruler_length_at(const BtRuler *self, double t);
/* The t at which the piece is that long. */
double bt_ruler_find(const BtRuler *self, double length);

double bt_piece_length(const BtPiece *self);
/* Past 20,000 points it takes each interval in one step, which is good to about 1e-3. */
double bt_curve_length(const BtCurve *self);
/* The same for some of its intervals. */
double bt_curve_span_length(const BtCurve *self, BtSpan intervals);

/* Widens `box` to hold the piece, to within 1e-9 of its size. */
BtBox bt_piece_extend_bounds(const BtPiece *self, BtBox box);
/* The least box around the curve itself, to within 1e-9 of its size. */
BtBox bt_curve_bounds(const BtCurve *self);

typedef struct {
    int interval;
    double t;
    BtVec p;
    double distance;
} BtNearest;

/* Looks for a place nearer to `target` than nearest->distance, and says whether it found one. The
 * distance found is at most `tolerance` more than the least. */
bool bt_piece_nearest(const BtPiece *self, BtVec target, double tolerance, BtNearest *nearest);
bool bt_curve_nearest(const BtCurve *self, BtVec target, double tolerance, BtNearest *nearest);
/* The point nearer to `target` than *distance, which it lowers; or -1. */
int bt_curve_nearest_point(const BtCurve *self, BtVec target, double *distance);
/* How many times the curve, closed by a line if need be, winds round `target`. */
int bt_curve_winding(const BtCurve *self, BtVec target, double tolerance);
/* Lists the points whose leaf in the curve's tree touches a box: the point or the interval that
 * leaves it may be inside. False, part way, if there are over `most`. */
bool bt_curve_visible_leaves(const BtCurve *curve, BtBox box, int most, BtIndexSet *leaves);
