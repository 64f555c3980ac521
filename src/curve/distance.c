#include "curve/distance.h"

#include "curve/flatten.h"
#include "curve/measure.h"

/* A straight edge can be far from the other curve in its middle, so no step in t is longer. */
#define MAX_STEP 0.125

typedef struct {
    const BtCurve *other;
    double precision, worst;
    BtNearest last;
} Gauge;

static void gauge_place(Gauge *self, BtVec p)
{
    BtPiece piece;
    BtNearest *last = &self->last;
    last->distance = bt_vec_distance(last->p, p);
    /* Mostly the interval that served last time shows that this place is not the worst. */
    if (last->distance > self->worst && bt_curve_has_interval(self->other, last->interval)) {
        bt_curve_load(self->other, last->interval, &piece);
        bt_piece_nearest(&piece, p, self->precision, last);
    }
    if (last->distance > self->worst)
        bt_curve_nearest(self->other, p, self->precision, last);
    self->worst = MAX(self->worst, last->distance);
}

static double one_way(const BtCurve *curve, const BtCurve *other, double precision, double worst,
                      double enough)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    Gauge gauge = {other, precision, worst, {.p = bt_curve_eval(other, 0).p}};
    gauge_place(&gauge, bt_curve_eval(curve, 0).p);
    for (int i = 0; i < bt_curve_n_intervals(curve) && gauge.worst <= enough; i++) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        g_array_set_size(polyline, 0);
        bt_piece_flatten(&piece, i, &(BtFlattenOptions){precision, BT_BOX_EVERYTHING, 0}, polyline);
        for (guint k = 1; k < polyline->len; k++) {
            const BtVertex *end = bt_polyline_at(polyline, k);
            for (int step = 1; end[-1].t + step * MAX_STEP < end->t; step++)
                gauge_place(&gauge, bt_piece_eval(&piece, end[-1].t + step * MAX_STEP).p);
            gauge_place(&gauge, end->p);
        }
    }
    return gauge.worst;
}

double bt_curve_distance(const BtCurve *a, const BtCurve *b, double precision, double enough)
{
    return one_way(b, a, precision, one_way(a, b, precision, 0, enough), enough);
}
