#include "curve/measure/influence.h"

#include "curve/run.h"

/* Points on each side that are looked at, in schemes where influence dies away. */
#define WINDOW 24
#define VISIBLE 1e-3
#define SAMPLES 8
/* Of a chord: the movement that measures a scheme which is not linear. */
#define NUDGE 1e-5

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

/* The basis function of a linear scheme is its curve through an impulse. */
static BtCurve *impulse_response(const BtCurve *self, BtSpan points, bool closed, int point,
                                 int order)
{
    BtCurveSettings settings = self->settings;
    settings.closed = closed;
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_UNIFORM);
    BtCurve *response = bt_curve_new(&settings);
    for (int i = points.first; i < points.end; i++) {
        BtPoint blank = blank_point(self, i);
        bt_curve_append(response, blank);
        bt_points_release(&blank, 1);
    }
    excite(response, point - points.first, order);
    return response;
}

/* A solved copy of some points, with one of them or its handles moved. */
static BtCurve *nudged(const BtCurve *self, BtSpan points, bool closed, int index, int order,
                       BtVec by)
{
    BtCurve *copy = bt_curve_new(&self->settings);
    bt_curve_set_closed(copy, closed);
    for (int i = points.first; i < points.end; i++) {
        BtPoint point = *bt_curve_point(self, i);
        BtVec offset;
        if (i == index && order == 0)
            point.pos = bt_vec_add(point.pos, by);
        for (int side = 0; side < 2 && i == index && order > 0; side++)
            if (bt_curve_get_handle(self, i, side, &offset))
                bt_point_pin(&point, side,
                             bt_vec_madd(offset, side == BT_SIDE_IN ? -1.0 / 3 : 1.0 / 3, by));
        bt_curve_append(copy, point);
    }
    bt_curve_solve(copy);
    return copy;
}

/* A scheme that is not linear follows a movement differently in each direction. This is the mean
 * over all of them, by central differences in x and y, as a curve of Hermite cubics. */
static BtCurve *measured_response(const BtCurve *self, BtSpan points, bool closed, int point,
                                  int order)
{
    double step = NUDGE * MAX(MAX(bt_vec_length(bt_curve_chord(self, point - 1)),
                                  bt_vec_length(bt_curve_chord(self, point))),
                              1e-9);
    int count = points.end - points.first;
    g_autofree BtPoint *sums = g_new0(BtPoint, count);
    for (int trial = 0; trial < 4; trial++) {
        BtVec unit = bt_vec_scale(trial < 2 ? bt_vec(1, 0) : bt_vec(0, 1), trial % 2 ? -1 : 1);
        g_autoptr(BtCurve) moved =
            nudged(self, points, closed, point, order, bt_vec_scale(unit, step));
        for (int i = 0; i < bt_curve_n_intervals(moved); i++) {
            sums[i].handle[BT_SIDE_OUT].x +=
                bt_vec_dot(bt_curve_eval_in(moved, i, 0).d1, unit) / (12 * step);
            sums[(i + 1) % count].handle[BT_SIDE_IN].x -=
                bt_vec_dot(bt_curve_eval_in(moved, i, 1).d1, unit) / (12 * step);
        }
    }
    BtCurve *response = bt_curve_new(NULL);
    BtCurveSettings settings = response->settings;
    settings.closed = closed;
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_UNIFORM);
    bt_curve_set_settings(response, &settings);
    for (int i = 0; i < count; i++) {
        BtPoint value = bt_point(bt_vec(order == 0 && points.first + i == point, 0));
        for (int side = 0; side < 2; side++)
            bt_point_pin(&value, side, sums[i].handle[side]);
        bt_curve_append(response, value);
    }
    return response;
}

BtInfluence bt_curve_influence(const BtCurve *self, int point, int order)
{
    int n = self->n_points, window = self->settings.scheme->support == BT_SUPPORT_RUN
                                         ? self->settings.scheme->max_run
                                         : WINDOW;
    bool closed = self->settings.closed && n <= 2 * window;
    BtSpan points = {MAX(point - window, 0), MIN(point + window + 1, n)};
    if (self->settings.closed)
        points = closed ? (BtSpan){0, n} : (BtSpan){point - window, point + window + 1};
    BtInfluence influence = {bt_curve_has(self, BT_SCHEME_NONLINEAR)
                                 ? measured_response(self, points, closed, point, order)
                                 : impulse_response(self, points, closed, point, order),
                             points.first,
                             {point, point}};
    bt_curve_solve(influence.curve);

    BtSpan all = closed ? (BtSpan){point - n / 2, point - n / 2 + n}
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
