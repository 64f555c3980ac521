/* The outline of a stroke whose width follows the points' widths. */
#pragma once

#include "curve/curve.h"
#include "ops/stroke/dash.h"

typedef enum {
    BT_CAP_BUTT,
    BT_CAP_ROUND,
    BT_CAP_SQUARE
} BtCap;
typedef enum {
    BT_JOIN_MITER,
    BT_JOIN_ROUND,
    BT_JOIN_BEVEL
} BtJoin;

typedef struct {
    double width;
    BtCap cap;
    BtJoin join;
    double miter_limit;
    BtDashes dashes;
} BtPen;

/* Takes closed loops, piece by piece. Filled by the nonzero rule, they are the stroke. */
typedef struct {
    BtPieceFunc piece;
    void (*close)(void *data); /* or NULL */
    void *data;
} BtOutlineSink;

/* Outlines some of a curve's intervals. With `dashed` the curve must be measured. */
void bt_curve_outline(const BtCurve *self, const BtPen *pen, bool dashed, BtSpan intervals,
                      const BtOutlineSink *sink);

/* The width factor at u = interval + t. */
double bt_curve_width_at(const BtCurve *self, int interval, double t);

/* An arc from the angle `start`, which turns by `sweep`. */
void bt_piece_init_arc(BtPiece *self, BtVec centre, double radius, double start, double sweep);
