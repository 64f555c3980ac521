/* Curves with few points that follow a stretch of another. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"

typedef struct {
    const BtCurve *source; /* solved */
    BtSpan intervals;
    double tolerance;
    bool loop;          /* the whole of a closed curve, with no corner */
    BtVec direction[2]; /* tangents that the ends must keep, or zero */
    bool corner[2];     /* whether an end with no such tangent meets another run */
    BtProgress *progress;
    bool quick; /* a few more points are better than a long search */
} BtSplineFit;

/* A C² curve in the default scheme, on as few knots as could be found, or NULL if `most` intervals
 * are not enough. Its only handles are at its ends, and with `natural` only where a direction is
 * given. The tolerance is met at the samples; the caller checks the rest, and sets the widths. */
BtCurve *bt_spline_fit(const BtSplineFit *self, bool natural, int most);
/* The control polygon of one Bézier curve of `count` points, from 2 to 16, or NULL. */
BtCurve *bt_bernstein_fit(const BtSplineFit *self, int count);
