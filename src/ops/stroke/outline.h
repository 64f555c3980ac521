/* The outline of a stroke whose width follows the points' widths, as loops that may overlap. */
#pragma once

#include "curve/curve.h"
#include "ops/stroke/dash.h"
#include "ops/stroke/profile.h"
#include "ops/stroke/sweep.h"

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

typedef struct {
    const BtPen *pen;
    double tolerance;
    BtSweepSink sink;
    /* Edges and hooks up to this size steer no join and no cap; see legs.h. With 0 all of them do,
     * and a stretch is outlined alike whichever intervals are outlined with it. */
    double stub;
} BtOutliner;

/* Outlines some of a curve's intervals. Filled by the nonzero rule, the loops are the stroke. With
 * `dashed` the curve must be measured. */
void bt_curve_outline(const BtCurve *self, const BtOutliner *outliner, bool dashed,
                      BtSpan intervals);
/* The side toward bt_vec_perp() alone, at an even width, going along the curve or `backward`. For
 * an open curve that is the first chain, and a second one closes it round the other side. */
void bt_curve_outline_side(const BtCurve *self, const BtOutliner *outliner, bool backward);
