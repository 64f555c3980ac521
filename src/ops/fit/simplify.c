/* Each run between corners is fitted in several ways. Those that truly keep the tolerance compete
 * on their points and their handles. */
#include "ops/fit/simplify.h"

#include "curve/measure/distance.h"
#include "curve/run.h"
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/edit/splice.h"
#include "ops/fit/automatic-fit.h"
#include "ops/fit/basis.h"
#include "ops/fit/corners.h"
#include "ops/fit/fitter.h"
#include "ops/fit/spline-fit.h"
#include "ops/stroke/widths.h"

/* What a point with pinned handles costs, and an interval with tension, in points. */
#define HANDLE_COST 1.0
#define CHEAP_HANDLE_COST 0.6
#define TENSION_COST 0.25
/* What a fit with points aimed at the extrema is let off, as a share of its cost. */
#define EXTREMA_DISCOUNT 0.25
#define SHUNNED_HANDLE_COST 5
/* Distances are measured to this share of the tolerance, and must leave room for it. */
#define PRECISION 0.005
/* Where the width varies, the centre line gets this share of the tolerance. */
#define CENTRE_SHARE 0.7
/* Runs with more intervals than this are not tried handle by handle, or with both kinds of end. */
#define SHORT_RUN 64
#define MAX_SEARCH_STEPS 16
#define MAX_ATTEMPTS 4
#define STRICTER 0.85
/* A run that no spline fits is cut in two, unless it has this few intervals or has been cut this
 * often. */
#define LEAST_TO_CUT 6
#define MAX_CUT_DEPTH 12

typedef struct {
    BtSplineFit fit;
    const BtDistanceTarget *target; /* the run as it is */
    const BtScheme *scheme;
    BtCurve *best;
    double handle_cost;
    int most; /* intervals */
} Candidates;

double bt_simplify_error(const BtCurve *before, const BtCurve *after,
                         const BtSimplifyOptions *options)
{
    if (bt_curve_equal(before, after))
        return 0;
    return fmax(bt_curve_distance(before, after, PRECISION * options->tolerance, INFINITY),
                bt_curve_width_error(before, after, options->half_width, options->tolerance));
}

static bool is_native(const BtCurve *curve)
{
    return curve->settings.scheme == bt_scheme_default() ||
           curve->settings.scheme == bt_scheme_for_drawing();
}

static bool keeps_tolerance(const Candidates *self, BtCurve *curve)
{
    double limit = (1 - PRECISION) * self->fit.tolerance;
    if (!bt_curve_check(curve, NULL, NULL) || bt_progress_is_cancelled(self->fit.progress))
        return false;
    bt_curve_solve(curve);
    return bt_distance_target_measure(self->target, curve, limit) <= limit;
}

static double cost_of(const Candidates *self, const BtCurve *curve)
{
    double cost = curve ? curve->n_points : HUGE_VAL;
    for (int i = 0; curve && i < curve->n_points; i++)
        cost +=
            self->handle_cost * bt_point_has_handle(&curve->points[i]) +
            TENSION_COST * (isfinite(curve->points[i].tension) && curve->points[i].tension != 0);
    return cost;
}

/* Steps in the ratio of a point's two handles make the curve C¹ there, so that often the spline
 * finds nearly the same tangent by itself. */
static void pace_by_handles(BtCurve *curve)
{
    for (int i = 1; i < bt_curve_n_intervals(curve); i++) {
        const BtPoint *point = &curve->points[i];
        double in = bt_vec_length(point->handle[BT_SIDE_IN]),
               out = bt_vec_length(point->handle[BT_SIDE_OUT]);
        if (!point->corner && in > 0 && out > 0 && point[-1].pinned[BT_SIDE_OUT] &&
            bt_curve_point(curve, i + 1)->pinned[BT_SIDE_IN])
            bt_curve_set_step(curve, i, bt_curve_step(curve, i - 1) * CLAMP(out / in, 0.05, 20));
    }
}

static void release_handles(const Candidates *self, BtCurve **curve)
{
    g_autoptr(BtCurve) paced = bt_curve_copy(*curve);
    if (bt_curve_has(paced, BT_SCHEME_STEPS))
        pace_by_handles(paced);
    for (int i = 0; i < paced->n_points; i++) {
        BtPoint pinned = paced->points[i], released = pinned;
        if (!bt_point_has_handle(&pinned) ||
            ((i == 0 || i == paced->n_points - 1) && !bt_vec_is_zero(self->fit.direction[i > 0])))
            continue;
        bt_point_unpin(&released, BT_SIDE_IN);
        bt_point_unpin(&released, BT_SIDE_OUT);
        bt_curve_set_point(paced, i, &released);
        if (keeps_tolerance(self, paced)) {
            bt_curve_unref(*curve);
            *curve = bt_curve_copy(paced);
        } else {
            bt_curve_set_point(paced, i, &pinned);
        }
    }
}

static void mark_corners(const BtSplineFit *fit, BtCurve *curve)
{
    for (int end = 0; end < 2 && !curve->settings.closed && curve->n_points > 0; end++) {
        BtPoint point = *bt_curve_point(curve, -end);
        point.corner = fit->corner[end] && bt_vec_is_zero(fit->direction[end]);
        bt_curve_set_point(curve, -end, &point);
    }
}

/* Takes the candidate, which may be NULL. One in another scheme must do without its help. */
static void consider(Candidates *self, BtCurve *candidate, bool known_to_fit)
{
    g_autoptr(BtCurve) curve = candidate;
    if (curve && is_native(curve) && curve->settings.scheme != self->scheme) {
        bt_curve_switch_scheme(bt_curve_unshare(&curve), self->scheme);
        mark_corners(&self->fit, curve);
        known_to_fit = false;
    }
    if (!curve || curve->n_points < 2 || bt_curve_n_intervals(curve) > self->most ||
        curve->n_points >= cost_of(self, self->best) ||
        !(known_to_fit || keeps_tolerance(self, curve)))
        return;
    if (curve->n_points <= SHORT_RUN && is_native(curve))
        release_handles(self, &curve);
    if (cost_of(self, curve) < cost_of(self, self->best)) {
        g_clear_pointer(&self->best, bt_curve_unref);
        self->best = g_steal_pointer(&curve);
    }
}

/* A spline keeps the tolerance at its samples. If it misses between them, a stricter one is tried.
 */
static void consider_spline(Candidates *self, BtSplineFit fit, bool natural)
{
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        g_autoptr(BtCurve) curve = bt_spline_fit(&fit, natural, self->most);
        if (!curve || curve->n_points >= cost_of(self, self->best))
            return;
        if (keeps_tolerance(self, curve)) {
            consider(self, g_steal_pointer(&curve), true);
            return;
        }
        fit.tolerance *= STRICTER;
    }
}

/* It goes last, so that the others can tell it how many points are worth trying. */
static void consider_automatic(Candidates *self)
{
    BtSplineFit fit = self->fit;
    double rival = cost_of(self, self->best);
    if (self->scheme->flags & BT_SCHEME_DIRECTIONS)
        rival /= 1 - EXTREMA_DISCOUNT;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++, fit.tolerance *= STRICTER) {
        g_autoptr(BtCurve) curve =
            bt_automatic_fit(&fit, self->scheme, (int)MIN(self->most, rival));
        if (!curve || cost_of(self, curve) > rival)
            return;
        if (keeps_tolerance(self, curve)) {
            g_clear_pointer(&self->best, bt_curve_unref);
            self->best = g_steal_pointer(&curve);
            return;
        }
    }
}

static BtCurve *fit_line(const BtSplineFit *fit)
{
    if (fit->loop || !bt_vec_is_zero(fit->direction[0]) || !bt_vec_is_zero(fit->direction[1]))
        return NULL;
    return bt_curve_new_line(bt_curve_eval_in(fit->source, fit->intervals.first, 0).p,
                             bt_curve_eval_in(fit->source, fit->intervals.end - 1, 1).p);
}

static BtCurve *fit_cubics(const BtSplineFit *fit)
{
    g_autoptr(GArray) segments = bt_curve_fit(fit->source, fit->intervals,
                                              (1 - 3 * PRECISION) * fit->tolerance, BT_FIT_MERGE);
    return bt_curve_from_segments(segments, fit->loop);
}

static BtCurve *fit_run(BtSplineFit fit, const BtSimplifyOptions *options, double handle_cost,
                        int depth);

/* The point in the middle half of a run where its polygon turns most. */
static int sharpest_point(const BtCurve *curve, BtSpan span)
{
    int quarter = (span.end - span.first) / 4, sharpest = (span.first + span.end) / 2;
    double most = 0;
    for (int i = span.first + quarter; i <= span.end - quarter; i++) {
        double turn = fabs(bt_vec_angle(bt_curve_chord(curve, i - 1), bt_curve_chord(curve, i)));
        if (turn > most) {
            most = turn;
            sharpest = i;
        }
    }
    return sharpest;
}

static BtVec direction_to_keep(const BtCurve *curve, int point, int end)
{
    BtPiece piece;
    bt_curve_load(curve, point - end, &piece);
    return bt_curve_breaks_at(curve, point) ? bt_vec(0, 0) : bt_piece_direction(&piece, end);
}

/* Whatever defeats the spline lies in one half, and need not spoil the other. */
static BtCurve *fit_halves(const BtSplineFit *fit, const BtSimplifyOptions *options,
                           double handle_cost, int depth)
{
    int middle = sharpest_point(fit->source, fit->intervals);
    BtSplineFit first = *fit, second = *fit;
    first.loop = second.loop = false;
    first.intervals.end = second.intervals.first = middle;
    first.direction[1] = direction_to_keep(fit->source, middle, 1);
    second.direction[0] = direction_to_keep(fit->source, middle, 0);
    if (fit->loop) {
        first.direction[0] = direction_to_keep(fit->source, fit->intervals.first, 0);
        second.direction[1] = direction_to_keep(fit->source, fit->intervals.end, 1);
    }
    g_autoptr(BtCurve) head = fit_run(first, options, handle_cost, depth + 1);
    g_autoptr(BtCurve) tail = head ? fit_run(second, options, handle_cost, depth + 1) : NULL;
    if (!tail)
        return NULL;
    bt_curve_concatenate(head, tail);
    if (fit->loop)
        bt_curve_close_up(head);
    return g_steal_pointer(&head);
}

static BtCurve *copy_run(const BtSplineFit *fit)
{
    return fit->loop ? bt_curve_copy(fit->source) : bt_curve_extract(fit->source, fit->intervals);
}

/* NULL if nothing keeps the tolerance. */
static BtCurve *fit_run(BtSplineFit fit, const BtSimplifyOptions *options, double handle_cost,
                        int depth)
{
    int count = fit.intervals.end - fit.intervals.first;
    g_autoptr(BtDistanceTarget) target =
        bt_distance_target_new(fit.source, fit.intervals, PRECISION * fit.tolerance);
    /* Only a run that can stay as it is must not grow; the others are judged as a whole. */
    Candidates candidates = {
        fit,  target,      options->scheme,
        NULL, handle_cost, is_native(fit.source) ? count : MAX(count, SHORT_RUN)};
    candidates.most = options->most ? MIN(candidates.most, options->most) : candidates.most;
    fit.loop &= !options->bernstein;
    for (int points = 2;
         options->bernstein && !candidates.best && points <= BT_MAX_BASIS_DEGREE + 1; points++)
        consider(&candidates, bt_bernstein_fit(&fit, points), false);
    if (options->bernstein)
        return candidates.best;
    consider(&candidates, fit_line(&fit), false);
    if (candidates.best)
        return candidates.best;
    bool linear = !(options->scheme->flags & BT_SCHEME_NONLINEAR);
    if (linear)
        consider_spline(&candidates, fit, true);
    if (linear && !fit.loop && cost_of(&candidates, candidates.best) > 2 &&
        (!candidates.best || candidates.best->n_points <= SHORT_RUN))
        consider_spline(&candidates, fit, false);
    bool spline_failed = linear && !candidates.best,
         hopeless = spline_failed && candidates.most < count;
    if (hopeless || bt_progress_is_cancelled(fit.progress))
        return candidates.best;
    if (cost_of(&candidates, candidates.best) > 2)
        consider(&candidates, fit_cubics(&fit), false);
    if (spline_failed && count >= LEAST_TO_CUT && depth < MAX_CUT_DEPTH)
        consider(&candidates, fit_halves(&fit, options, handle_cost, depth), false);
    if (is_native(fit.source))
        consider(&candidates, copy_run(&fit), true);
    if (cost_of(&candidates, candidates.best) > 2 && !options->fewest_points &&
        (!linear || (candidates.best && candidates.best->n_points <= SHORT_RUN)))
        consider_automatic(&candidates);
    return candidates.best;
}

/* Takes the part, and adds it to the result, which starts as NULL. */
static void add_part(BtCurve **result, BtCurve *part)
{
    if (!*result) {
        *result = bt_curve_unshare(&part);
        /* The later parts' x need not be linear, as a graph's is. */
        if (bt_curve_is_graph(part))
            bt_curve_respace(part, bt_param_spacing.initial);
        return;
    }

    bt_curve_concatenate(*result, part);
    bt_curve_unref(part);
}

/* Where a stretch goes on smoothly, into the rest of the curve or into its reflection. */
static BtVec end_direction(const BtCurve *curve, int point, int end)
{
    int interval = point - end;
    curve = bt_curve_resolve(curve, &interval);
    return direction_to_keep(curve, interval + end, end);
}

static bool add_runs(BtCurve **result, const BtCurve *source, BtSpan span, bool whole,
                     const BtSimplifyOptions *options, double handle_cost)
{
    g_auto(BtIndexSet) corners = bt_curve_find_corners(source, span, options->tolerance);
    bool ring = whole && source->settings.closed;
    int first = ring ? MAX(bt_index_set_next(&corners, 0), 0) : span.first,
        end = first + span.end - span.first;
    for (int at = first, next; at < end; at = next) {
        next = bt_index_set_next(&corners, at + 1);
        next = next < 0 ? end : next;
        BtSplineFit fit = {.source = source,
                           .intervals = {at, next},
                           .tolerance =
                               options->tolerance * (source->varies_width ? CENTRE_SHARE : 1),
                           .loop = ring && corners.n_spans == 0,
                           .progress = options->progress};
        fit.corner[0] = ring || at > 0 || source->settings.closed;
        fit.corner[1] = ring || next < bt_curve_n_intervals(source) || source->settings.closed;
        if (!ring && at == first)
            fit.direction[0] = end_direction(source, at, 0);
        if (!ring && next == end)
            fit.direction[1] = end_direction(source, next, 1);
        BtCurve *part =
            bt_progress_report(options->progress, (double)(at - first) / (end - first), NULL)
                ? fit_run(fit, options, handle_cost, 0)
                : NULL;
        if (!part)
            return false;
        add_part(result, part);
        if (options->most && (*result)->n_points > options->most)
            return false;
    }
    return true;
}

/* An end on the axis stays exactly there, and stays a corner if it was one. */
static void keep_mirror(BtCurve *result, const BtCurve *source)
{
    for (int end = 0; end < 2 && bt_curve_joins_reflection(source); end++) {
        const BtPoint *old = bt_curve_point(source, -end);
        BtPoint point = *bt_curve_point(result, -end);
        if (!bt_axis_line_holds(source->mirror, old->pos))
            continue;
        *bt_axis_coordinate(source->mirror.axis, &point.pos) = source->mirror.at;
        point.corner = old->corner || !(bt_point_has_handle(&point) || bt_point_is_aimed(&point));
        bt_curve_set_point(result, -end, &point);
    }
    bt_curve_set_mirror(result, source->mirror);
}

static bool keep_widths(BtCurve *result, const BtCurve *source, const BtSimplifyOptions *options)
{
    bt_curve_solve(result);
    return is_native(result)
               ? bt_curve_follow_widths(result, source, options->half_width,
                                        (1 - 2 * PRECISION) * options->tolerance, source->n_points)
               : bt_simplify_error(source, result, options) <= options->tolerance;
}

/* The stretches to fit, in order. On a closed curve, one that passes point 0 is a single stretch.
 */
static GArray *list_stretches(const BtCurve *curve, const BtIndexSet *intervals)
{
    int n = bt_curve_n_intervals(curve);
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(BtSpan));
    if (!intervals)
        return g_array_append_vals(stretches, &(BtSpan){0, n}, 1);
    g_array_append_vals(stretches, intervals->spans, intervals->n_spans);
    BtSpan *first = &g_array_index(stretches, BtSpan, 0), *last = first + stretches->len - 1;
    if (curve->settings.closed && last > first && first->first == 0 && last->end == n) {
        last->end += first->end;
        g_array_remove_index(stretches, 0);
    }
    return stretches;
}

static BtCurve *simplify(const BtCurve *self, const BtIndexSet *intervals,
                         const BtSimplifyOptions *given, double handle_cost)
{
    int n = bt_curve_n_intervals(self);
    BtSimplifyOptions own = *given, *options = &own;
    if (n == 0 || (intervals && intervals->n_spans == 0))
        return NULL;
    bool whole =
        !intervals || !is_native(self) || options->bernstein || bt_index_set_count(intervals) >= n;
    if (!whole || !own.scheme)
        own.scheme = is_native(self) ? self->settings.scheme : bt_scheme_default();
    g_autoptr(GArray) stretches = list_stretches(self, whole ? NULL : intervals);
    g_autoptr(BtCurve) result = NULL;
    /* A closed curve starts anew with its first stretch. */
    int start = self->settings.closed ? g_array_index(stretches, BtSpan, 0).first : 0, at = start;
    for (guint i = 0; i < stretches->len; i++) {
        BtSpan span = g_array_index(stretches, BtSpan, i);
        if (span.first > at)
            add_part(&result, bt_curve_extract(self, (BtSpan){at, span.first}));
        if (!add_runs(&result, self, span, whole, options, handle_cost) || !result)
            return NULL;
        at = span.end;
    }
    if (at < start + n)
        add_part(&result, bt_curve_extract(self, (BtSpan){at, start + n}));
    g_assert(result);
    if (self->settings.closed && !result->settings.closed)
        bt_curve_close_up(result);
    keep_mirror(result, self);
    return result->n_points <= self->n_points && bt_curve_check(result, NULL, NULL) &&
                   (!self->varies_width || keep_widths(result, self, options))
               ? g_steal_pointer(&result)
               : NULL;
}

static double handle_cost_of(const BtSimplifyOptions *options)
{
    if (options->shun_handles)
        return SHUNNED_HANDLE_COST;
    return options->fewest_points ? CHEAP_HANDLE_COST : HANDLE_COST;
}

static BtCurve *solved_or_copy(BtCurve *result, const BtCurve *original)
{
    result = result ? result : bt_curve_copy(original);
    bt_curve_solve(result);
    return result;
}

BtCurve *bt_curve_simplify(const BtCurve *self, const BtIndexSet *intervals,
                           const BtSimplifyOptions *options)
{
    BtCurve *result = simplify(self, intervals, options, handle_cost_of(options));
    if (!result && !is_native(self) && !options->bernstein)
        result = simplify(self, intervals, options, 0);
    return solved_or_copy(result, self);
}

/* The count falls with about the fourth root of the tolerance, which guides the search. */
static BtCurve *search_tolerance(const BtCurve *source, int count, BtSimplifyOptions options)
{
    double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&source->tree))),
           tight = 1e-7 * size, loose = 4 * size;
    BtCurve *best = NULL;
    options.tolerance = size / count / count;
    options.most = 2 * count + SHORT_RUN;
    options.fewest_points = true;
    for (int step = 0; step < MAX_SEARCH_STEPS && loose > 1.1 * tight; step++) {
        g_autoptr(BtCurve) result = simplify(source, NULL, &options, handle_cost_of(&options));
        int got = result ? result->n_points : options.most;
        if (got > count) {
            tight = options.tolerance;
        } else {
            loose = options.tolerance;
            g_clear_pointer(&best, bt_curve_unref);
            best = g_steal_pointer(&result);
        }
        double guess = options.tolerance * pow((got - 0.5) / count, 4) * (got <= count ? 0.7 : 1.4);
        options.tolerance = guess > tight && guess < loose && step < MAX_SEARCH_STEPS / 2
                                ? guess
                                : sqrt(tight * loose);
    }
    return best;
}

static int longest_interval(const BtCurve *curve)
{
    int longest = 0;
    for (int i = 1; i < bt_curve_n_intervals(curve); i++)
        if (bt_vec_length(bt_curve_chord(curve, i)) > bt_vec_length(bt_curve_chord(curve, longest)))
            longest = i;
    return longest;
}

BtCurve *bt_curve_simplify_to(const BtCurve *source, int count, const BtSimplifyOptions *options)
{
    BtCurve *result = NULL;
    if (count < source->n_points && options->bernstein) {
        double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&source->tree)));
        result = bt_bernstein_fit(&(BtSplineFit){.source = source,
                                                 .intervals = {0, bt_curve_n_intervals(source)},
                                                 .tolerance = 1e-3 * size},
                                  MIN(count + source->settings.closed, BT_MAX_BASIS_DEGREE + 1));
        if (result && source->settings.closed)
            bt_curve_close_up(result);
    } else if (count < source->n_points) {
        result = search_tolerance(source, count, *options);
    }
    while (result && result->n_points < count)
        bt_curve_insert(result, longest_interval(result), 0.5);
    return solved_or_copy(result, source);
}
