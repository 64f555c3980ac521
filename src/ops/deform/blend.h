/* Blending curves: first make them match point for point, then mix their values. */
#pragma once

#include "curve/curve.h"

typedef enum {
    BT_PAIRING_AUTO,  /* by index if the masters were drawn to match, and else by place */
    BT_PAIRING_INDEX, /* by index wherever the counts allow */
} BtPairing;

typedef struct {
    BtPairing pairing;
    /* For refitting a scheme that cannot take points exactly. The stroke, of this half width at
     * most, keeps the tolerance too. */
    double tolerance, half_width;
} BtMatchOptions;

/* Replaces each of the curves by a solved one of the same shape, so that all have the same scheme
 * and the same count of points, and points of one index belong together. For that, directions and
 * starts are aligned and points are inserted. */
void bt_curves_match(BtCurve **curves, int count, const BtMatchOptions *options);
/* Turns a closed curve round, or starts it from another point, if its points then pair much better
 * with those of the model, which has as many. False if pairing them would still twist the blend. */
bool bt_curve_align_points(BtCurve **curve, const BtCurve *model);
/* For each of the model's curves, the index of its partner among `curves`, which are no more in
 * number, or -1. Curves pair by nesting, place and size, unless their order does nearly as well. */
int *bt_curves_pair(const GPtrArray *model, const GPtrArray *curves);
/* The curves must match, and the weights sum to 1. */
BtCurve *bt_curves_mix(BtCurve *const *curves, const double *weights, int count);

/* The 2ⁿ weights of n-linear interpolation at `at`. The first axis varies fastest. */
void bt_nlinear_weights(const double *at, int n_axes, double *weights);
int bt_heaviest(const double *weights, int count);
