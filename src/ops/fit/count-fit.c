/* The search for the tolerance that gives a count of points. A thorough one finds the least such
 * tolerance. A quick one stops near the count, and makes its first tries on less than the curve. */
#include "ops/edit/splice.h"
#include "ops/fit/curve-fit.h"

#define MAX_STEPS 16
/* A quick search is content to come within this share of the count. */
#define COUNT_PRECISION 24
/* Of the length for each point: the tolerance that it starts with. */
#define FIRST_SHARE 0.003
#define MAX_TIGHTENING 30
/* For this many points of a curve this long, it starts on a few stretches that make up a share. */
#define LEAST_COUNT_TO_SAMPLE 256
#define LEAST_POINTS_TO_SAMPLE 4096
#define N_SAMPLED 4
#define SAMPLING_RATIO 16
/* A result stands in for the curve at tolerances this many times its own. */
#define PROXY_RATIO 8
/* Of the curve's size: the tolerance at which its straight sides are told from its bends. */
#define SIDE_SHARE 1e-3

typedef struct {
    int count, enough; /* a result has points between these */
    bool quick;
    double tolerance;    /* to try next */
    double tight, loose; /* known to give too many points, and not to */
    double last_tolerance, last_points;
    int step;
} Search;

static Search start_search(const BtCurve *source, int count, bool quick)
{
    double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&source->tree))), length = 0;
    for (int i = 0; i < bt_curve_n_intervals(source); i++)
        length += bt_vec_length(bt_curve_chord(source, i));
    return (Search){.count = count,
                    .enough = quick ? count - count / COUNT_PRECISION : G_MAXINT,
                    .quick = quick,
                    .tolerance = quick ? MAX(FIRST_SHARE * length / count, 1e-7 * size)
                                       : size / count / count,
                    .tight = 1e-7 * size,
                    .loose = 4 * size,
                    .last_points = NAN};
}

/* The count falls with about the fourth root of the tolerance. Two tries tell it better. */
static double guess_tolerance(const Search *self, double points)
{
    if (!self->quick)
        return self->tolerance * pow((points - 0.5) / self->count, 4) *
               (points <= self->count ? 0.7 : 1.4);
    double power = log(self->tolerance / self->last_tolerance) / log(self->last_points / points),
           factor = pow(2 * points / (self->count + self->enough), power >= 1 ? MIN(power, 16) : 4);
    return self->tolerance * MAX(factor, 1.0 / MAX_TIGHTENING);
}

/* Takes in the points that the tolerance gave. False if the search is over. */
static bool advance(Search *self, double points)
{
    if (points <= self->count && points >= self->enough)
        return false;
    if (points > self->count)
        self->tight = self->tolerance;
    else
        self->loose = self->tolerance;
    double guess = guess_tolerance(self, points);
    self->last_tolerance = self->tolerance;
    self->last_points = points;
    self->tolerance = guess > self->tight && guess < self->loose && self->step < MAX_STEPS / 2
                          ? guess
                          : sqrt(self->tight * self->loose);
    return ++self->step < MAX_STEPS && self->loose > (self->quick ? 1.2 : 1.1) * self->tight;
}

static double estimate_points(const GPtrArray *stretches, BtFitMethod method)
{
    double points = 0;
    for (guint i = 0; i < stretches->len; i++) {
        const BtCurve *stretch = stretches->pdata[i];
        g_autoptr(BtCurve) result = bt_fit_curve(stretch, NULL, method);
        /* Its last interval is cut short. */
        points += (result ? result : stretch)->n_points - 1.5;
    }
    return SAMPLING_RATIO * points;
}

static double estimate_tolerance(const BtCurve *source, Search search, BtFitMethod method)
{
    g_autoptr(GPtrArray) stretches = bt_curves_new();
    int step = bt_curve_n_intervals(source) / N_SAMPLED, length = step / SAMPLING_RATIO;
    for (int i = 0, first = step / 2; i < N_SAMPLED; i++, first += step) {
        BtCurve *stretch = bt_curve_extract(source, (BtSpan){first, first + length});
        bt_curve_solve(stretch);
        g_ptr_array_add(stretches, stretch);
    }
    do
        method.options.tolerance = search.tolerance;
    while (advance(&search, estimate_points(stretches, method)));
    return search.tolerance;
}

static BtCurve *search_for(const BtCurve *source, int count, BtFitMethod method)
{
    Search search = start_search(source, count, method.quick);
    int too_many = 2 * count + BT_SHORT_RUN;
    BtCurve *best = NULL;
    g_autoptr(BtCurve) proxy = bt_curve_ref(source);
    /* At a loose tolerance bends turn into corners, and more points can be needed, not fewer. */
    if (method.side_tolerance > 0 && !method.quick)
        search.tolerance = fmin(search.tolerance, method.side_tolerance);
    method.options.most = method.quick ? 0 : too_many;
    method.options.fewest_points = true;
    if (!method.options.shun_handles)
        method.handle_cost = method.quick ? 0 : BT_CHEAP_HANDLE_COST;
    if (method.quick && count >= LEAST_COUNT_TO_SAMPLE &&
        source->n_points >= LEAST_POINTS_TO_SAMPLE)
        search.tolerance = estimate_tolerance(source, search, method);
    for (bool going = true; going;) {
        method.options.tolerance = search.tolerance;
        g_autoptr(BtCurve) result = bt_fit_curve(proxy, NULL, method);
        int points = result ? result->n_points : too_many;
        going = advance(&search, points);
        if (points <= count) {
            g_clear_pointer(&best, bt_curve_unref);
            best = g_steal_pointer(&result);
        } else if (method.quick && result &&
                   search.tolerance > PROXY_RATIO * search.last_tolerance) {
            bt_curve_solve(result);
            bt_curve_unref(proxy);
            proxy = g_steal_pointer(&result);
        }
    }
    return best;
}

/* Straight sides are given up only if the count is too small to keep them all. */
BtCurve *bt_fit_curve_to(const BtCurve *source, int count, BtFitMethod method)
{
    BtFitMethod with_sides = method;
    with_sides.side_tolerance =
        SIDE_SHARE * bt_vec_length(bt_box_size(bt_box_tree_bounds(&source->tree)));
    BtCurve *result = search_for(source, count, with_sides);
    return result ? result : search_for(source, count, method);
}
