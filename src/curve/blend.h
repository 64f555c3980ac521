/* Blending curves: first make them match point for point, then mix their values. */
#pragma once

#include "curve/curve.h"

/* Replaces each of the curves by a solved one of the same shape, so that all have the same scheme
 * and the same count of points. Curves that already do pair up by index. Otherwise directions and
 * starts are aligned and points are inserted; a scheme that cannot take points exactly is first
 * refitted in the default one, within `tolerance`. */
void bt_curves_match(BtCurve **curves, int count, double tolerance);
/* The curves must match, and the weights sum to 1. */
BtCurve *bt_curves_mix(BtCurve *const *curves, const double *weights, int count);

/* The 2ⁿ weights of n-linear interpolation at `at`. The first axis varies fastest. */
void bt_nlinear_weights(const double *at, int n_axes, double *weights);
int bt_heaviest(const double *weights, int count);
