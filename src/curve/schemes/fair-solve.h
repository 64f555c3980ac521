/* Finds the automatic handles of the scheme `fair`. */
#pragma once

#include "curve/curve.h"

/* A point shapes no interval that is more than this many from it. */
#define BT_FAIR_SUPPORT 12

/* dP/dt at the two ends of an interval, before tension. */
typedef struct {
    BtVec d[2];
} BtFairEnds;

/* Writes one item for each interval of `span`, which may wrap. They depend on the points alone, to
 * the last bit, whatever the span. */
void bt_fair_solve(const BtCurve *curve, BtSpan span, BtFairEnds *ends);
