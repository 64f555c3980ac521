#include "ops/stroke/profile.h"

/* The change of width for each unit of length at a point. The harmonic mean of the two sides
 * keeps the width between its neighbours' (Fritsch and Butland). */
static double width_slope(const BtCurve *curve, int point)
{
    double secant[2];
    int count = 0;
    for (int i = point - 1; i <= point; i++) {
        double length =
            bt_curve_has_interval(curve, i) ? bt_vec_length(bt_curve_chord(curve, i)) : 0;
        if (length > 0)
            secant[count++] =
                (bt_curve_point(curve, i + 1)->width - bt_curve_point(curve, i)->width) / length;
    }
    if (count < 2)
        return count ? secant[0] : 0;
    return secant[0] * secant[1] > 0 ? 2 / (1 / secant[0] + 1 / secant[1]) : 0;
}

BtCubic bt_curve_radius_profile(const BtCurve *curve, int interval, const BtPiece *spine,
                                double half_width)
{
    double w0 = bt_curve_point(curve, interval)->width,
           w1 = bt_curve_point(curve, interval + 1)->width, d[2];
    for (int end = 0; end < 2; end++) {
        double slope = w0 == w1 ? 0
                                : width_slope(curve, interval + end) *
                                      bt_vec_length(bt_piece_eval(spine, end).d1);
        d[end] = copysign(MIN(fabs(slope), 3 * fabs(w1 - w0)), w1 - w0) * half_width;
    }
    return bt_cubic_hermite(bt_vec(w0 * half_width, 0), bt_vec(d[0], 0), bt_vec(w1 * half_width, 0),
                            bt_vec(d[1], 0));
}

double bt_curve_width_at(const BtCurve *curve, int interval, double t)
{
    BtPiece spine;
    bt_curve_load(curve, interval, &spine);
    BtCubic profile = bt_curve_radius_profile(curve, interval, &spine, 1);
    return MAX(bt_cubic_eval(&profile, t).p.x, 0);
}
