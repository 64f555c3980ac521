/* Adding, removing, cutting and joining, with as little change of shape as the scheme allows.
 * Tensions, handles and widths stay with their own interval or point. */
#pragma once

#include "curve/curve.h"

/* Gives the new point's index, which is interval + 1. Exact in a scheme that pace or handles can
 * keep exact, and that adds no handle where it need not. t lies strictly between 0 and 1. */
int bt_curve_insert(BtCurve *self, int interval, double t);
/* In a linear scheme without BT_SCHEME_SPLITS each insertion is a fit of its own, so only this many
 * are made at once. */
#define BT_MAX_FITTED_INSERTIONS 2000
typedef struct {
    int interval;
    double t;
    /* If not zero, the curve's direction there, at which the new point is aimed if it can be. */
    BtVec aim;
} BtCut;

/* Inserts a point at each of the BtCuts, which are in order, and notes the new points in `added`.
 * False, with no change, past that limit. */
bool bt_curve_insert_cuts(BtCurve *self, const GArray *cuts, BtIndexSet *added);
/* The same at one t in each of the intervals. */
bool bt_curve_insert_all(BtCurve *self, const BtIndexSet *intervals, double t, BtIndexSet *added);
/* Past this many gaps they are only bridged, since refitting each would take seconds. */
#define BT_MAX_REFITTED_GAPS 500
/* With `keep_shape`, the neighbours make up for the points as well as they can. False if there were
 * too many gaps for that. */
bool bt_curve_delete(BtCurve *self, const BtIndexSet *points, bool keep_shape);

/* The open curve over some intervals. Where it was cut from a smooth point, a handle holds it. */
BtCurve *bt_curve_extract(const BtCurve *self, BtSpan intervals);
/* Continues an open curve with another. Ends that coincide become one point. */
void bt_curve_concatenate(BtCurve *self, const BtCurve *next);
/* Closes an open curve, likewise. */
void bt_curve_close_up(BtCurve *self);
/* For an interval that has just joined two ends. If it is far shorter than the intervals beside it,
 * and those are straight or have pinned handles, it becomes a straight side between corners. A
 * smooth one would have to make a loop. */
void bt_curve_straighten_short_bridge(BtCurve *self, int interval);
/* Pins one side of a point of `self` to where a handle of `source`, which is solved, now is. */
void bt_curve_hold_handle(BtCurve *self, int point, const BtCurve *source, int source_point,
                          BtSide side);
