/* Curves from x(t) and y(t), with the formulas' own derivatives at every point. */
#pragma once

#include "curve/curve.h"
#include "geom/affine.h"
#include "ops/formula/formula.h"
#include "ops/progress.h"

#define BT_MAX_PLOT_BREAKS 2000
#define BT_MAX_PLOT_POINTS 20000

/* A stretch of t on which both formulas are smooth and finite. */
typedef struct {
    double t[2];
    bool rough[2];  /* the derivatives at that end are not to be trusted */
    bool continues; /* it starts where the one before ends, at a corner */
} BtPlotStretch;

typedef struct {
    const BtFormula *x, *y;
    double from, to;
    /* What bt_plot_survey() finds. */
    GArray *stretches;
    BtBox bounds; /* near a pole the curve is cut off, so that the rest can be seen */
    int n_breaks; /* poles, jumps and gaps */
    double first_break;
} BtPlot;

/* False if there is nothing to draw, or past the limit. */
bool bt_plot_survey(BtPlot *self, GError **error);
void bt_plot_clear(BtPlot *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtPlot, bt_plot_clear)

/* The surveyed plot through `map`, as curves of that order within the tolerance. NULL past the
 * limit, or if cancelled. */
GPtrArray *bt_plot_fit(const BtPlot *self, BtAffine map, int order, double tolerance,
                       BtProgress *progress, GError **error);
