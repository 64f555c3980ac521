/* How far apart two curves are: the Hausdorff distance, bounded from above. */
#pragma once

#include "curve/curve.h"

/* A stretch of a curve, prepared for being compared with many others. */
typedef struct BtDistanceTarget BtDistanceTarget;

BtDistanceTarget *bt_distance_target_new(const BtCurve *curve, BtSpan intervals, double precision);
void bt_distance_target_free(BtDistanceTarget *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtDistanceTarget, bt_distance_target_free)

/* No place on either curve is further than this from the other, and some place is further than
 * this less the precision. Once the result is known to be past `enough` it stops early, and gives
 * some value past that. */
double bt_distance_target_measure(const BtDistanceTarget *self, const BtCurve *curve,
                                  double enough);
/* The same for two whole curves. */
double bt_curve_distance(const BtCurve *a, const BtCurve *b, double precision, double enough);
