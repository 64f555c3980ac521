/* One curve, fitted by one method. For simplify.c. */
#pragma once

#include "ops/fit/run-fit.h"

typedef struct {
    BtSimplifyOptions options;
    double handle_cost; /* what a point with pinned handles costs besides, in points */
    /* If not 0, straight sides are looked for at this tolerance where the fit's is looser. */
    double side_tolerance;
    bool quick;
    bool reports; /* its progress is that of the whole job */
} BtFitMethod;

/* As bt_curve_simplify(), but unsolved, and NULL if it finds nothing. */
BtCurve *bt_fit_curve(const BtCurve *self, const BtIndexSet *intervals, BtFitMethod method);
/* The same with at most `count` points, at a tolerance that it searches for. */
BtCurve *bt_fit_curve_to(const BtCurve *source, int count, BtFitMethod method);
