/* Follows a stretch of a curve with automatic points, as a designer would place them. */
#pragma once

#include "ops/fit/spline-fit.h"

/* A curve in `scheme`, which must have tension and handles, with points at the extrema and as few
 * others as could be found; or NULL if `most` intervals are not enough. It has tension only where
 * that saves a point, and a pinned handle only at an end whose direction is given. The tolerance is
 * met at the samples; the caller checks the rest. */
BtCurve *bt_automatic_fit(const BtSplineFit *fit, const BtScheme *scheme, int most);
