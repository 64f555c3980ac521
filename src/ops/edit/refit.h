/* Adjusts a few values of a curve so that a stretch of it follows a given shape. */
#pragma once

#include "curve/curve.h"

/* A stretch of a curve, as places close enough together to stand for it. */
GArray *bt_curve_sample_stretch(const BtCurve *self, BtSpan intervals);
/* The greatest distance between a stretch and a polyline, in both directions. It solves the curve.
 */
double bt_curve_misfit(BtCurve *self, BtSpan intervals, const GArray *target);

typedef enum {
    BT_FREE_POSITION,
    BT_FREE_ARM,    /* the length of a pinned handle */
    BT_FREE_HANDLE, /* its length and its direction */
} BtFreedomKind;

typedef struct {
    BtFreedomKind kind;
    int point;
    BtSide side;
} BtFreedom;

#define BT_MAX_FREEDOMS 12

/* Least squares on those distances, by Levenberg–Marquardt. */
void bt_curve_refit(BtCurve *self, BtSpan intervals, const GArray *target,
                    const BtFreedom *freedoms, int count);
/* The same, with the smooth points inside the stretch free to move. */
void bt_curve_follow_with_points(BtCurve *self, BtSpan intervals, const GArray *target);
/* Some intervals and those near them, never more than once round a closed curve. */
BtSpan bt_curve_surroundings(const BtCurve *self, BtSpan intervals);
