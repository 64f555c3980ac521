/* Each interval is made as long as the tolerance allows. Then the tolerance is tightened for as
 * long as that costs no point, which spreads the points evenly. */
#include "ops/fit/optimiser.h"
#include "ops/formula/plot.h"

#include <glib/gi18n.h>

#define MIN_CHECKS 24
/* Over the whole range, so that a long interval cannot step over a narrow feature. */
#define CHECKS 4096
/* Of the tolerance, at the samples. */
#define ERROR_SHARE 0.97
/* Shares of an interval, and of the range. */
#define SEARCH_PRECISION 0.004
#define MIN_STEP 1e-13
#define EVENING_ROUNDS 5
#define MAX_EVENED 300

typedef struct {
    double t;
    BtVec d[BT_MAX_ORDER + 1]; /* the place, and its derivatives by t */
    bool rough, corner;
    BtVec arriving; /* the first derivative before a corner */
    bool rough_arrival;
} Knot;

typedef struct {
    const BtPlot *plot;
    BtAffine map;
    int order;
    BtCurveSettings settings;
    BtProgress *progress;
} Plotter;

static Knot knot_at(const Plotter *self, double t, int order)
{
    BtTaylor x = bt_formula_eval(self->plot->x, t, order, NULL),
             y = bt_formula_eval(self->plot->y, t, order, NULL);
    Knot knot = {.t = t, .d = {bt_affine_point(self->map, bt_vec(x.c[0], y.c[0]))}};
    double factorial = 1;
    for (int k = 1; k <= order; k++) {
        factorial *= k;
        knot.d[k] = bt_affine_direction(self->map, bt_vec(factorial * x.c[k], factorial * y.c[k]));
        knot.rough |= !isfinite(knot.d[k].x + knot.d[k].y);
    }
    knot.arriving = knot.d[1];
    knot.rough_arrival = knot.rough;
    return knot;
}

/* dP/dt at one end of an interval. At a rough end, that of the parabola which suits the other. */
static BtVec tangent_of(const Knot *from, const Knot *to, int end)
{
    double h = to->t - from->t;
    BtVec chord = bt_vec_sub(to->d[0], from->d[0]),
          exact[] = {bt_vec_scale(from->d[1], h), bt_vec_scale(to->arriving, h)};
    bool rough[] = {from->rough, to->rough_arrival};
    if (!rough[end])
        return exact[end];
    return rough[!end] ? chord : bt_vec_mix(2, chord, -1, exact[!end]);
}

/* The caller releases it. Paces carry the steps in t. */
static BtPoint point_of(const Plotter *self, const Knot *knots, int count, int index)
{
    const Knot *knot = &knots[index];
    bool last = index + 1 == count;
    double h = last ? knot->t - knot[-1].t : knot[1].t - knot->t;
    BtPoint point = bt_point(knot->d[0]);
    BtHigher higher = {0};
    point.corner = knot->corner;
    point.pace = last ? 1 : h / (self->plot->to - self->plot->from);
    if (index > 0)
        bt_point_pin(&point, BT_SIDE_IN, bt_vec_scale(tangent_of(knot - 1, knot, 1), -1.0 / 3));
    if (!last)
        bt_point_pin(&point, BT_SIDE_OUT, bt_vec_scale(tangent_of(knot, knot + 1, 0), 1.0 / 3));
    for (int k = 2; k <= self->order; k++) {
        higher.pinned[k] = true;
        higher.value[k] = knot->rough ? bt_vec(0, 0) : bt_vec_scale(knot->d[k], pow(h, k));
    }
    point.higher = bt_higher_new(&higher);
    return point;
}

static BtCurve *curve_of(const Plotter *self, const Knot *knots, int count)
{
    BtCurve *curve = bt_curve_new(&self->settings);
    for (int i = 0; i < count; i++) {
        BtPoint point = point_of(self, knots, count, i);
        bt_curve_append(curve, point);
        bt_points_release(&point, 1);
    }
    return curve;
}

/* Whether the interval from the last knot to `next` keeps the tolerance. The higher derivatives
 * that arrive at a corner are automatic, so the trial has the points that they depend on. */
static bool fits(const Plotter *self, const GArray *knots, const Knot *next, double tolerance)
{
    int before = MIN(knots->len, 2), count = before + 1 + next->corner;
    Knot window[4];
    memcpy(window, &g_array_index(knots, Knot, knots->len - before), before * sizeof(Knot));
    double from = window[before - 1].t, h = next->t - from;
    window[before] = window[before + 1] = *next;
    window[before + 1].t += h;
    g_autoptr(BtCurve) curve = curve_of(self, window, count);
    if (!bt_curve_check(curve, NULL, NULL))
        return false;
    BtPiece piece;
    bt_curve_solve(curve);
    bt_curve_load(curve, before - 1, &piece);
    int checks = MIN_CHECKS + (int)(CHECKS * h / (self->plot->to - self->plot->from));
    double overshoot = tolerance + bt_vec_distance(window[before - 1].d[0], next->d[0]) / 4;
    for (int k = 0; k < checks; k++) {
        /* The middle first, where an interval that is too long fails at once. */
        double share = ((k + checks / 2) % checks + 0.5) / checks;
        BtFoot foot = {.target = knot_at(self, from + share * h, 1).d[0], .t = share};
        double apart = bt_vec_distance(bt_piece_eval(&piece, share).p, foot.target);
        if (apart > tolerance && (apart > overshoot || bt_foot_project(&foot, &piece) > tolerance))
            return false;
    }
    return true;
}

/* Gallops out from `guess`, and then bisects. */
static Knot next_knot(const Plotter *self, const GArray *knots, const Knot *end, double guess,
                      double tolerance)
{
    double from = g_array_index(knots, Knot, knots->len - 1).t, good = 0, bad = HUGE_VAL,
           least = fmax(MIN_STEP * (self->plot->to - self->plot->from), 1e-14 * fabs(from));
    Knot best = *end;
    for (double step = guess; bad - good > SEARCH_PRECISION * good;
         step = isinf(bad) ? 1.5 * good : (good + bad) / 2) {
        step = fmin(fmax(step, least), end->t - from);
        Knot knot = step == end->t - from ? *end : knot_at(self, from + step, self->order);
        bool fine = (knot.t == end->t || !knot.rough) && fits(self, knots, &knot, tolerance);
        if ((fine && knot.t == end->t) || (!fine && step <= least))
            return isfinite(knot.d[0].x + knot.d[0].y) ? knot : *end;
        if (fine) {
            best = knot;
            good = step;
        } else {
            bad = step;
        }
    }
    return best;
}

/* Adds knots up to `end`. False if that takes more than `most` in all. */
static bool march(const Plotter *self, GArray *knots, const Knot *end, double tolerance, guint most)
{
    double at = g_array_index(knots, Knot, knots->len - 1).t, step = end->t - at;
    while (at < end->t) {
        if (knots->len >= most || bt_progress_is_cancelled(self->progress))
            return false;
        Knot knot = next_knot(self, knots, end, step, tolerance);
        g_array_append_val(knots, knot);
        step = knot.t - at;
        at = knot.t;
    }
    return true;
}

static bool add_stretch(const Plotter *self, GArray *knots, const Knot *end, double tolerance,
                        guint most)
{
    guint start = knots->len;
    if (!march(self, knots, end, tolerance, most))
        return false;
    guint count = knots->len - start;
    double low = 0, high = tolerance;
    for (int round = 0; round < EVENING_ROUNDS && count > 1 && count <= MAX_EVENED; round++) {
        g_autoptr(GArray) trial = g_array_copy(knots);
        double middle = (low + high) / 2;
        if (march(self, g_array_set_size(trial, start), end, middle, knots->len)) {
            g_array_append_vals(g_array_set_size(knots, 0), trial->data, trial->len);
            high = middle;
        } else {
            low = middle;
        }
    }
    return true;
}

static bool is_periodic(const Plotter *self, const Knot *first, const Knot *last, double tolerance)
{
    bool same = !first->rough && !last->rough && !bt_vec_is_zero(first->d[1]) &&
                bt_vec_distance(first->d[0], last->d[0]) <= 1e-6 * tolerance;
    for (int k = 1; k <= self->order; k++)
        same &= bt_vec_distance(first->d[k], last->d[k]) <=
                1e-7 * (bt_vec_length(first->d[k]) + bt_vec_length(first->d[1]));
    return same;
}

static BtCurve *finish_curve(const Plotter *self, const GArray *knots, double tolerance)
{
    const Knot *first = &g_array_index(knots, Knot, 0);
    int count = (int)knots->len;
    BtCurve *curve = curve_of(self, first, count);
    if (count > 2 && is_periodic(self, first, first + count - 1, tolerance)) {
        BtPoint start = curve->points[0];
        bt_point_copy_side(&start, BT_SIDE_IN, &curve->points[count - 1], BT_SIDE_IN);
        bt_curve_set_point(curve, 0, &start);
        bt_curve_splice(curve, count - 1, 1, NULL, 0);
        bt_curve_set_closed(curve, true);
    }
    return curve;
}

static Knot end_of(const Plotter *self, const BtPlotStretch *stretch, int end)
{
    Knot knot = knot_at(self, stretch->t[end], self->order);
    knot.rough_arrival = knot.rough |= stretch->rough[end];
    return knot;
}

/* After a corner the last knot leaves as the new stretch does. */
static void start_stretch(const Plotter *self, const BtPlotStretch *stretch, GArray *knots)
{
    Knot start = end_of(self, stretch, 0);
    if (knots->len > 0) {
        const Knot *corner = &g_array_index(knots, Knot, knots->len - 1);
        start.t = corner->t;
        start.d[0] = corner->d[0];
        start.arriving = corner->arriving;
        start.rough_arrival = corner->rough_arrival;
        start.corner = true;
        g_array_set_size(knots, knots->len - 1);
    }
    g_array_append_val(knots, start);
}

static BtCurveSettings settings_for(int order)
{
    BtCurveSettings settings = {.scheme = bt_scheme_with_order()};
    bt_curve_settings_set(&settings, settings.scheme->order, order);
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_UNIFORM);
    return settings;
}

GPtrArray *bt_plot_fit(const BtPlot *self, BtAffine map, int order, double tolerance,
                       BtProgress *progress, GError **error)
{
    Plotter plotter = {self, map, order, settings_for(order), progress};
    g_autoptr(GPtrArray) curves = bt_curves_new();
    g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(Knot));
    guint room = BT_MAX_PLOT_POINTS;
    if (!bt_box_encloses(bt_box_grow((BtBox){0}, BT_MAX_COORDINATE),
                         bt_affine_box(map, self->bounds))) {
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("a coordinate is past the limit of ±1e9"));
        return NULL;
    }
    for (guint i = 0; i < self->stretches->len; i++) {
        const BtPlotStretch *stretch = &g_array_index(self->stretches, BtPlotStretch, i);
        Knot end = end_of(&plotter, stretch, 1);
        end.corner = i + 1 < self->stretches->len && stretch[1].continues;
        start_stretch(&plotter, stretch, knots);
        if (!add_stretch(&plotter, knots, &end, ERROR_SHARE * tolerance, room)) {
            if (bt_progress_report(progress, 1, error))
                g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                                    _("the curve is past the limit of 20,000 points; take a "
                                      "shorter range or a larger tolerance"));
            return NULL;
        }
        if (end.corner)
            continue;
        g_ptr_array_add(curves, finish_curve(&plotter, knots, tolerance));
        if (!bt_curve_check(curves->pdata[curves->len - 1], NULL, error))
            return NULL;
        room -= MIN(knots->len, room);
        g_array_set_size(knots, 0);
    }
    return g_steal_pointer(&curves);
}
