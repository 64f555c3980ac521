#include "curve/measure/influence.h"

#include "curve/run.h"

/* Points on each side that are looked at, in schemes where influence dies away. */
#define WINDOW 24
#define VISIBLE 1e-3
#define SAMPLES 8

/* The same kind of point, at zero. Its pace carries the whole step. */
static BtPoint blank_point(const BtCurve *curve, int index)
{
    BtPoint point = *bt_curve_point(curve, index);
    BtHigher higher = {0};
    for (int k = 2; k <= BT_MAX_ORDER; k++)
        higher.pinned[k] = bt_point_has_higher(&point, k);
    point.corner = bt_curve_breaks_at(curve, index);
    point.pace = MAX(bt_curve_step(curve, index), BT_MIN_PACE);
    point.pos = point.handle[0] = point.handle[1] = bt_vec(0, 0);
    point.higher = bt_higher_new(&higher);
    return point;
}

static void excite(BtCurve *curve, int index, int order)
{
    const BtVec unit = {1, 0};
    BtPoint point = curve->points[index];
    g_autoptr(BtHigher) higher = order >= 2 ? bt_higher_with(point.higher, order, &unit) : NULL;
    if (order == 0) {
        point.pos = unit;
    } else if (order == 1) {
        bt_point_unpin(&point, BT_SIDE_IN);
        bt_point_pin(&point, BT_SIDE_OUT, bt_vec_scale(unit, 1.0 / 3));
        if (bt_curve_breaks_at(curve, index))
            bt_point_pin(&point, BT_SIDE_IN, bt_vec_scale(unit, -1.0 / 3));
    } else {
        point.higher = higher;
    }
    bt_curve_set_point(curve, index, &point);
}

static bool is_moved(const BtInfluence *self, int interval, double threshold)
{
    for (int k = 0; k < SAMPLES; k++)
        if (fabs(bt_influence_at(self, interval + (k + 0.5) / SAMPLES)) > threshold)
            return true;
    return false;
}

BtInfluence bt_curve_influence(const BtCurve *self, int point, int order)
{
    int n = self->n_points, window = self->settings.scheme->support == BT_SUPPORT_RUN
                                         ? self->settings.scheme->max_run
                                         : WINDOW;
    BtCurveSettings settings = self->settings;
    BtSpan points = {MAX(point - window, 0), MIN(point + window + 1, n)};
    settings.closed &= n <= 2 * window;
    if (self->settings.closed)
        points = settings.closed ? (BtSpan){0, n} : (BtSpan){point - window, point + window + 1};
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_UNIFORM);
    BtInfluence influence = {bt_curve_new(&settings), points.first, {point, point}};
    for (int i = points.first; i < points.end; i++) {
        BtPoint blank = blank_point(self, i);
        bt_curve_append(influence.curve, blank);
        bt_points_release(&blank, 1);
    }
    excite(influence.curve, point - points.first, order);
    bt_curve_solve(influence.curve);

    BtSpan all = settings.closed ? (BtSpan){point - n / 2, point - n / 2 + n}
                                 : (BtSpan){points.first, points.end - 1};
    double threshold = VISIBLE * pow(0.1, order);
    for (int i = all.first; i < all.end; i++)
        if (is_moved(&influence, i, threshold))
            influence.support =
                (BtSpan){MIN(influence.support.first, i), MAX(influence.support.end, i + 1)};
    return influence;
}

double bt_influence_at(const BtInfluence *self, double u)
{
    int n = self->curve->n_points;
    u -= self->first;
    return bt_curve_eval(self->curve, self->curve->settings.closed ? u - n * floor(u / n) : u).p.x;
}

void bt_influence_clear(BtInfluence *self)
{
    g_clear_pointer(&self->curve, bt_curve_unref);
}
