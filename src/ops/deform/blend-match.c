#include "ops/deform/blend.h"

#include "curve/measure/measure.h"
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/edit/splice.h"
#include "ops/fit/fitter.h"
#include "ops/stroke/widths.h"

#define PROBES 32
#define MAX_STARTS 256
/* A place within this share of an interval from its middle is no nearer to either end. */
#define TIE 0.02
/* Of the length. A corner and a smooth point pair up only if they are this near. */
#define NEAR_SHARE 0.03
#define REFINING_STEPS 12
/* Where the width varies, the centre line gets this share of the tolerance. */
#define CENTRE_SHARE 0.5
/* How many points may be spent on the width, for each one of the curve and of its fit. */
#define POINTS_FOR_WIDTH 32

static void replace(BtCurve **curve, BtCurve *by)
{
    bt_curve_unref(*curve);
    *curve = by;
}

static void refit_in_default_scheme(BtCurve **curve, const BtMatchOptions *options)
{
    const BtCurve *old = *curve;
    g_autoptr(GArray) segments = bt_curve_fit(
        old, (BtSpan){0, bt_curve_n_intervals(old)},
        options->tolerance * (old->varies_width ? CENTRE_SHARE : 1), BT_FIT_KEEP_EXACT);
    BtCurve *fitted = bt_curve_from_segments(segments, old->settings.closed);
    if (old->varies_width && fitted->n_points > 1)
        bt_curve_follow_widths(fitted, old, options->half_width, options->tolerance,
                               POINTS_FOR_WIDTH * (old->n_points + fitted->n_points));
    if (fitted->n_points == 0 && old->n_points > 0)
        bt_curve_append(fitted, bt_point(old->points[0].pos));
    replace(curve, fitted);
}

/* Gives a solved curve in the default spacing, with at least one interval. Unless it may keep its
 * scheme, it is in the default one. */
static void normalise(BtCurve **curve, bool closed, bool keep_scheme, const BtMatchOptions *options)
{
    if (!keep_scheme && (*curve)->settings.scheme != bt_scheme_default())
        refit_in_default_scheme(curve, options);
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

/* Where along its length a curve starts, and which way it runs. */
typedef struct {
    double share, agreement;
    bool backward;
} Start;

static bool try_start(const BtCurve *curve, const double *shares, const BtVec *model, double share,
                      Start *best)
{
    BtVec places[PROBES];
    bool better = false;
    share -= floor(share);
    probe(curve, shares, share, places);
    for (int backward = 0; backward < 2; backward++) {
        double agreement = 0;
        for (int k = 0; k < PROBES; k++)
            agreement += bt_vec_dot(model[k], places[backward ? PROBES - 1 - k : k]);
        if (agreement > best->agreement) {
            *best = (Start){share, agreement, backward};
            better = true;
        }
    }
    return better;
}

/* The best start anywhere along a closed curve, not only at a point. */
static Start find_free_start(const BtCurve *curve, const double *shares, const BtVec *model)
{
    Start best = {.agreement = -INFINITY};
    for (int k = 0; k < PROBES; k++)
        try_start(curve, shares, model, (double)k / PROBES, &best);
    for (int halvings = 1; halvings <= REFINING_STEPS; halvings++) {
        double step = ldexp(1.0 / PROBES, -halvings), centre = best.share;
        if (!try_start(curve, shares, model, centre + step, &best))
            try_start(curve, shares, model, centre - step, &best);
    }
    return best;
}

/* Gives the new point's index. */
static int insert_at_share(BtCurve *curve, const double *shares, double share)
{
    int i = 0;
    while (i + 1 < bt_curve_n_intervals(curve) && shares[i + 1] <= share)
        i++;
    /* The probes are too few to tell a place near the middle from the middle itself. */
    double middle = (shares[i] + shares[i + 1]) / 2;
    if (fabs(share - middle) <= 0.5 / PROBES)
        share = middle;
    split_like(curve, i, (double[]){shares[i], share, shares[i + 1]}, 0, 2);
    return i + 1;
}

/* Turns the curve round, and starts it from another point, to run most nearly beside the model. If
 * none of its points suits the model's first, it gets a new one. */
static void align(BtCurve *curve, const BtVec *model, bool from_corner)
{
    g_autofree double *shares = shares_of(curve);
    int starts = curve->settings.closed ? curve->n_points : 1, index = 0;
    Start best = {.agreement = -INFINITY};
    for (int i = 0; i < starts; i += starts / MAX_STARTS + 1)
        if (try_start(curve, shares, model, shares[i], &best))
            index = i;
    if (curve->settings.closed && curve->points[index].corner != from_corner) {
        Start anywhere = find_free_start(curve, shares, model);
        if (anywhere.agreement > best.agreement &&
            fabs(remainder(anywhere.share - best.share, 1)) > NEAR_SHARE) {
            best = anywhere;
            index = insert_at_share(curve, shares, best.share);
        }
    }
    bt_curve_rotate_start(curve, index);
    if (best.backward)
        bt_curve_reverse(curve);
    bt_curve_solve(curve);
}

/* Gives the model a point for each of the curve's that has no good partner: one that falls halfway
 * between two, which would make the blend of symmetric shapes lopsided, or one that is far from the
 * nearest and of another kind, which would twist it. */
static void add_partners(BtCurve *model, const BtCurve *curve)
{
    g_autofree double *own = shares_of(model), *shares = shares_of(curve);
    int k = bt_curve_n_intervals(model) - 1;
    for (int i = bt_curve_n_intervals(curve) - 1; i > 0 && k >= 0; i--) {
        while (k > 0 && own[k] > shares[i])
            k--;
        double part = (shares[i] - own[k]) / (own[k + 1] - own[k]);
        int nearest = k + (part > 0.5);
        bool unlike = bt_curve_point(model, nearest)->corner != curve->points[i].corner &&
                      fabs(own[nearest] - shares[i]) > NEAR_SHARE;
        bool tie = fabs(part - 0.5) < TIE;
        if (tie || unlike) {
            split_like(model, k, (double[]){0, tie ? 0.5 : part, 1}, 0, 2);
            own[k + 1] = shares[i];
        }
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

/* Whether the points pair up one to one, once closed curves have been aligned. */
static bool pair_points(BtCurve **curves, int count, BtPairing pairing)
{
    bool closed = true, paired = true;
    for (int i = 0; i < count; i++) {
        if (curves[i]->n_points != curves[0]->n_points)
            return false;
        closed &= curves[i]->settings.closed;
    }
    for (int i = 1; i < count && closed && pairing == BT_PAIRING_AUTO; i++)
        paired &= bt_curve_align_points(&curves[i], curves[0]);
    return paired;
}

void bt_curves_match(BtCurve **curves, int count, const BtMatchOptions *options)
{
    bool same_count = true, same_settings = true, closed = true, nonlinear = true;
    for (int i = 0; i < count; i++) {
        same_count &= curves[i]->n_points == curves[0]->n_points;
        same_settings &= bt_curve_settings_equal(&curves[i]->settings, &curves[0]->settings);
        closed &= curves[i]->settings.closed || curves[i]->n_points < 2;
        nonlinear &= bt_curve_has(curves[i], BT_SCHEME_NONLINEAR);
        bt_curve_solve(curves[i]);
    }
    if (same_settings && pair_points(curves, count, options->pairing))
        return;
    for (int i = 0; i < count; i++)
        normalise(&curves[i], closed, nonlinear, options);
    if (same_count && !same_settings && pair_points(curves, count, options->pairing))
        return;
    BtVec places[PROBES];
    g_autofree double *first = shares_of(curves[0]);
    int richest = 0;
    probe(curves[0], first, 0, places);
    for (int i = 1; i < count; i++) {
        align(curves[i], places, curves[0]->points[0].corner);
        richest = curves[i]->n_points > curves[richest]->n_points ? i : richest;
    }
    for (int i = 0; i < count; i++)
        if (i != richest)
            add_partners(curves[richest], curves[i]);
    g_autofree double *model = shares_of(curves[richest]);
    for (int i = 0; i < count; i++)
        fill_in(curves[i], model, bt_curve_n_intervals(curves[richest]));
}
