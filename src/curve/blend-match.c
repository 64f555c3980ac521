#include "curve/blend.h"

#include "curve/builder.h"
#include "curve/fitter.h"
#include "curve/measure.h"
#include "curve/outline.h"
#include "curve/splice.h"
#include "curve/transform.h"

#define PROBES 32
#define MAX_STARTS 256
/* A place within this share of an interval from its middle is no nearer to either end. */
#define TIE 0.02

static void replace(BtCurve **curve, BtCurve *by)
{
    bt_curve_unref(*curve);
    *curve = by;
}

static void refit_in_default_scheme(BtCurve **curve, double tolerance)
{
    const BtCurve *old = *curve;
    g_autoptr(GArray) segments =
        bt_curve_fit(old, (BtSpan){0, bt_curve_n_intervals(old)}, tolerance, BT_FIT_KEEP_EXACT);
    BtCurve *fitted = bt_curve_from_segments(segments, old->settings.closed);
    for (int i = 0; old->varies_width && i < fitted->n_points; i++) {
        BtPoint point = fitted->points[i];
        BtNearest nearest = {.distance = INFINITY};
        bt_curve_nearest(old, point.pos, tolerance, &nearest);
        point.width = bt_curve_width_at(old, nearest.interval, nearest.t);
        bt_curve_set_point(fitted, i, &point);
    }
    if (fitted->n_points == 0 && old->n_points > 0)
        bt_curve_append(fitted, bt_point(old->points[0].pos));
    replace(curve, fitted);
}

/* Gives a solved curve in the default scheme and spacing, with at least one interval. */
static void normalise(BtCurve **curve, bool closed, double tolerance)
{
    if ((*curve)->settings.scheme != bt_scheme_get(0))
        refit_in_default_scheme(curve, tolerance);
    bt_curve_respace(bt_curve_unshare(curve), bt_param_spacing.initial);
    while ((*curve)->n_points < 2)
        bt_curve_append(*curve,
                        bt_point((*curve)->n_points ? (*curve)->points[0].pos : bt_vec(0, 0)));
    bt_curve_solve(*curve);
    if ((*curve)->settings.closed && !closed)
        replace(curve, bt_curve_extract(*curve, (BtSpan){0, (*curve)->n_points}));
    bt_curve_set_closed(*curve, closed);
    bt_curve_solve(*curve);
}

/* For each point, and the end, the share of the length that lies before it. */
static double *shares_of(const BtCurve *curve)
{
    int n = bt_curve_n_intervals(curve);
    double *shares = g_new0(double, n + 1);
    for (int i = 0; i < n; i++) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        shares[i + 1] = shares[i] + bt_piece_length(&piece);
    }
    for (int i = 1; i <= n; i++)
        shares[i] = shares[n] > 0 ? shares[i] / shares[n] : (double)i / n;
    return shares;
}

/* Places evenly along the curve from a share of its length, about their own mean. */
static void probe(const BtCurve *curve, const double *shares, double start, BtVec *places)
{
    int n = bt_curve_n_intervals(curve), i = 0;
    BtVec mean = {0, 0};
    for (int k = 0; k < PROBES; k++) {
        double share = fmod(start + (k + 0.5) / PROBES, 1);
        for (i = shares[i] > share ? 0 : i; i + 1 < n && shares[i + 1] <= share;)
            i++;
        places[k] = bt_curve_eval(curve, i + (share - shares[i]) / (shares[i + 1] - shares[i])).p;
        mean = bt_vec_madd(mean, 1.0 / PROBES, places[k]);
    }
    for (int k = 0; k < PROBES; k++)
        places[k] = bt_vec_sub(places[k], mean);
}

/* Turns the curve round, and starts it from another point, to run most nearly beside the model. */
static void align(BtCurve *curve, const BtVec *model)
{
    g_autofree double *shares = shares_of(curve);
    int starts = curve->settings.closed ? curve->n_points : 1, best_start = 0;
    double best = -INFINITY;
    bool reversed = false;
    for (int start = 0; start < starts; start += starts / MAX_STARTS + 1) {
        BtVec places[PROBES];
        probe(curve, shares, shares[start], places);
        for (int backward = 0; backward < 2; backward++) {
            double agreement = 0;
            for (int k = 0; k < PROBES; k++)
                agreement += bt_vec_dot(model[k], places[backward ? PROBES - 1 - k : k]);
            if (agreement > best) {
                best = agreement;
                best_start = start;
                reversed = backward;
            }
        }
    }
    bt_curve_rotate_start(curve, best_start);
    if (reversed)
        bt_curve_reverse(curve);
    bt_curve_solve(curve);
}

/* Splits an interval as the model's intervals from `first` to `end` share out their length. */
static void split_like(BtCurve *curve, int interval, const double *model, int first, int end)
{
    BtPiece piece;
    BtRuler ruler;
    bt_curve_solve(curve);
    bt_curve_load(curve, interval, &piece);
    bt_ruler_init(&ruler, &piece);
    double left = 1;
    for (int k = end - 1; k > first; k--) {
        double share = (model[k] - model[first]) / (model[end] - model[first]);
        double t = isfinite(share)
                       ? bt_ruler_find(&ruler, share * ruler.length[BT_RULER_STEPS]) / left
                       : 0.5;
        t = CLAMP(t, 1e-3, 1 - 1e-6);
        bt_curve_insert(curve, interval, t);
        left *= t;
    }
}

/* A point that falls halfway between two of the model's gets one of its own there. Pairing it with
 * either would make the blend of two symmetric shapes lopsided. */
static void break_ties(BtCurve *model, const BtCurve *curve)
{
    g_autofree double *own = shares_of(model), *shares = shares_of(curve);
    int k = bt_curve_n_intervals(model) - 1;
    for (int i = bt_curve_n_intervals(curve) - 1; i > 0 && k >= 0; i--) {
        while (k > 0 && own[k] > shares[i])
            k--;
        if (fabs((shares[i] - own[k]) / (own[k + 1] - own[k]) - 0.5) < TIE)
            split_like(model, k--, (double[]){0, 0.5, 1}, 0, 2);
    }
    bt_curve_solve(model);
}

/* Each point takes the model's point that is nearest by length; the rest are inserted between. */
static void fill_in(BtCurve *curve, const double *model, int n_model)
{
    g_autofree double *shares = shares_of(curve);
    for (int i = bt_curve_n_intervals(curve) - 1, end = n_model; i >= 0; i--) {
        int first = end - 1;
        while (first > i &&
               (i == 0 || fabs(model[first - 1] - shares[i]) <= fabs(model[first] - shares[i])))
            first--;
        split_like(curve, i, model, first, end);
        end = first;
    }
    bt_curve_solve(curve);
}

void bt_curves_match(BtCurve **curves, int count, double tolerance)
{
    bool same_count = true, same_settings = true, closed = true;
    int richest = 0;
    for (int i = 0; i < count; i++) {
        same_count &= curves[i]->n_points == curves[0]->n_points;
        same_settings &= bt_curve_settings_equal(&curves[i]->settings, &curves[0]->settings);
        closed &= curves[i]->settings.closed || curves[i]->n_points < 2;
        bt_curve_solve(curves[i]);
    }
    if (same_count && same_settings)
        return;
    for (int i = 0; i < count; i++) {
        normalise(&curves[i], closed, tolerance);
        same_count &= curves[i]->n_points == curves[0]->n_points;
        richest = curves[i]->n_points > curves[richest]->n_points ? i : richest;
    }
    BtVec places[PROBES];
    g_autofree double *first = shares_of(curves[0]);
    probe(curves[0], first, 0, places);
    for (int i = 1; i < count && !same_count; i++)
        align(curves[i], places);
    for (int i = 0; i < count && !same_count; i++)
        if (i != richest)
            break_ties(curves[richest], curves[i]);
    g_autofree double *model = shares_of(curves[richest]);
    for (int i = 0; i < count; i++)
        fill_in(curves[i], model, bt_curve_n_intervals(curves[richest]));
}
