/* Finds the jumps and wiggles in a solved curve's curvature. For fairing.c. */
#pragma once

#include "ops/fit/fairing.h"

/* How many steps an interval is looked at in. */
#define BT_FLAW_SAMPLES 24

/* A new array that tells for each interval whether it is curved, and so no straight side. A curve
 * that is being faired keeps the answers for its source. */
bool *bt_flaws_list_curved(const BtCurve *curve);
/* `intervals` may be NULL for all of them. */
bool bt_flaws_is_chosen(const BtCurve *curve, const BtIndexSet *intervals, int interval);
bool bt_flaws_is_curved(const BtCurve *curve, const bool *curved, int interval);
/* Whether a point is smooth and lies between two curved intervals. */
bool bt_flaws_is_joint(const BtCurve *curve, const bool *curved, int point);
double bt_flaws_curvature_at(const BtCurve *curve, int interval, double t);
/* The curvature that a jump at a point is measured as a share of. */
double bt_flaws_jump_scale(const BtCurve *curve, int point);
BtFlaws bt_flaws_count(const BtCurve *self, const bool *curved, const BtIndexSet *intervals);
