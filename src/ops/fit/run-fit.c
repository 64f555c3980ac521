/* A run is fitted in several ways. Those that truly keep the tolerance compete on their points and
 * their handles. */
#include "ops/fit/run-fit.h"

#include "curve/measure/distance.h"
#include "curve/run.h"
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/edit/splice.h"
#include "ops/fit/automatic-fit.h"
#include "ops/fit/basis.h"
#include "ops/fit/fitter.h"
#include "ops/parallel.h"

/* What an interval with tension costs, in points. */
#define TENSION_COST 0.25
/* What a fit with points aimed at the extrema is let off, as a share of its cost. */
#define EXTREMA_DISCOUNT 0.25
/* Radians. An end that is this near to its direction differs only by rounding. */
#define ALIGNED_ANGLE 1e-9
#define MAX_ATTEMPTS 4
#define STRICTER 0.85
/* A quick fit measures to this share of the tolerance. */
#define QUICK_PRECISION 0.02
/* A run that no spline fits is cut in two, unless it has this few intervals or has been cut this
 * often. */
#define LEAST_TO_CUT 6
#define MAX_CUT_DEPTH 12
/* A run of this many intervals is first surveyed: a few stretches, which make up a share of it, are
 * fitted both ways. A way that loses by more than the doubt is not tried on all of it. */
#define LEAST_TO_SURVEY 4096
#define N_SURVEYED 4
#define SURVEY_RATIO 16
#define SURVEY_DOUBT 1.1
/* Fewer cubics than this in the survey tell nothing. */
#define LEAST_SURVEYED_CUBICS 8
/* Cubics are fitted on all cores in parts of at least this many, as each cut may cost one more. */
#define CUBICS_PER_PART 100
#define MAX_PARTS 64

typedef struct {
    BtSplineFit fit;
    BtDistanceTarget *target; /* the run as it is, once something has been measured */
    const BtScheme *scheme;
    BtCurve *best;
    double handle_cost;
    int most; /* intervals */
} Candidates;

static bool keeps_tolerance(Candidates *self, BtCurve *curve)
{
    const BtSplineFit *fit = &self->fit;
    double limit = (1 - BT_FIT_PRECISION) * fit->tolerance;
    if (!bt_curve_check(curve, NULL, NULL) || bt_progress_is_cancelled(self->fit.progress))
        return false;
    bt_curve_solve(curve);
    if (!self->target)
        self->target = bt_distance_target_new(fit->source, fit->intervals,
                                              (fit->quick ? QUICK_PRECISION : BT_FIT_PRECISION) *
                                                  fit->tolerance);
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

static void release_handles(Candidates *self, BtCurve **curve)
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

/* Cubics and copies leave the ends as the source does, which beside a straight side may be a little
 * off the direction to keep. Gives whether a handle had to be turned. */
static bool turn_ends(const BtSplineFit *fit, BtCurve **curve)
{
    bool turned = false;
    for (int end = 0; end < 2 && (*curve)->n_points > 1; end++) {
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        BtPoint point = *bt_curve_point(*curve, -end);
        BtVec wanted = bt_vec_scale(fit->direction[end], end ? -1 : 1);
        if (bt_vec_is_zero(wanted) || bt_vec_is_zero(point.handle[side]) ||
            fabs(bt_vec_angle(point.handle[side], wanted)) <= ALIGNED_ANGLE)
            continue;
        point.handle[side] = bt_vec_scale(wanted, bt_vec_length(point.handle[side]));
        bt_curve_set_point(bt_curve_unshare(curve), -end, &point);
        turned = true;
    }
    return turned;
}

/* Takes the candidate, which may be NULL. One in another scheme must do without its help. */
static void consider(Candidates *self, BtCurve *candidate, bool known_to_fit)
{
    g_autoptr(BtCurve) curve = candidate;
    if (curve && bt_curve_is_native(curve) && curve->settings.scheme != self->scheme) {
        bt_curve_switch_scheme(bt_curve_unshare(&curve), self->scheme);
        mark_corners(&self->fit, curve);
        known_to_fit = false;
    }
    if (curve && turn_ends(&self->fit, &curve))
        known_to_fit = false;
    if (!curve || curve->n_points < 2 || bt_curve_n_intervals(curve) > self->most ||
        curve->n_points >= cost_of(self, self->best) ||
        !(known_to_fit || keeps_tolerance(self, curve)))
        return;
    if (curve->n_points <= BT_SHORT_RUN && bt_curve_is_native(curve) && !self->fit.quick)
        release_handles(self, &curve);
    if (cost_of(self, curve) < cost_of(self, self->best)) {
        g_clear_pointer(&self->best, bt_curve_unref);
        self->best = g_steal_pointer(&curve);
    }
}

/* The same shape in a scheme that would not find it by itself. It takes the curve. */
static BtCurve *pin_all(BtCurve *taken)
{
    g_autoptr(BtCurve) curve = taken;
    bt_curve_solve(curve);
    g_autoptr(GArray) segments =
        bt_curve_fit(curve, (BtSpan){0, bt_curve_n_intervals(curve)}, 1, BT_FIT_KEEP_EXACT);
    return bt_curve_from_segments(segments, curve->settings.closed);
}

/* A spline keeps the tolerance at its samples. If it misses between them, a stricter one is tried.
 */
static void consider_spline(Candidates *self, BtSplineFit fit, bool natural)
{
    int most = fit.quick ? (int)MIN(self->most, cost_of(self, self->best)) : self->most;
    fit.tolerance *= fit.quick ? 1 - QUICK_PRECISION : 1;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        g_autoptr(BtCurve) curve = bt_spline_fit(&fit, natural, most);
        if (!curve || curve->n_points >= cost_of(self, self->best))
            return;
        if (self->scheme->flags & BT_SCHEME_NONLINEAR)
            curve = pin_all(curve);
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
    BtVec from = bt_curve_eval_in(fit->source, fit->intervals.first, 0).p,
          to = bt_curve_eval_in(fit->source, fit->intervals.end - 1, 1).p;
    for (int i = fit->intervals.first; i < fit->intervals.end; i++)
        if (bt_segment_distance(from, to, bt_curve_eval_in(fit->source, i, 0.5).p) > fit->tolerance)
            return NULL;
    return bt_curve_new_line(from, to);
}

/* One of `count` equal parts of a run. */
static BtSpan part_of(BtSpan span, int index, int count)
{
    gint64 length = span.end - span.first;
    return (BtSpan){span.first + (int)(length * index / count),
                    span.first + (int)(length * (index + 1) / count)};
}

static GArray *fit_segments(const BtSplineFit *fit, BtSpan span)
{
    /* The margin lets the result pass the check of keeps_tolerance(). */
    double margin = BT_FIT_PRECISION + (fit->quick ? QUICK_PRECISION : 2 * BT_FIT_PRECISION);
    return bt_curve_fit(fit->source, span, (1 - margin) * fit->tolerance, BT_FIT_MERGE);
}

typedef struct {
    const BtSplineFit *fit;
    int count;
    GArray *segments[MAX_PARTS];
} Parts;

static void fit_part(int index, void *data)
{
    Parts *self = data;
    if (!bt_progress_is_cancelled(self->fit->progress))
        self->segments[index] =
            fit_segments(self->fit, part_of(self->fit->intervals, index, self->count));
}

/* `expected` is about how many there will be, or 0. */
static BtCurve *fit_cubics(const BtSplineFit *fit, double expected)
{
    Parts parts = {.fit = fit, .count = (int)CLAMP(expected / CUBICS_PER_PART, 1, MAX_PARTS)};
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(BtSegment));
    bt_parallel_for(parts.count, fit_part, &parts);
    for (int i = 0; i < parts.count; i++) {
        g_autoptr(GArray) segments = parts.segments[i];
        if (segments)
            g_array_append_vals(all, segments->data, segments->len);
    }
    return bt_progress_is_cancelled(fit->progress) ? NULL : bt_curve_from_segments(all, fit->loop);
}

/* The intervals that each way needs for the surveyed stretches. */
typedef struct {
    const BtSplineFit *fit;
    double handle_cost;
    atomic_int cubics, spans;
} Survey;

static void survey_stretch(int index, void *data)
{
    Survey *self = data;
    BtSplineFit part = {.source = self->fit->source,
                        .intervals = part_of(part_of(self->fit->intervals, index, N_SURVEYED),
                                             SURVEY_RATIO / 2, SURVEY_RATIO),
                        .tolerance = self->fit->tolerance,
                        .progress = self->fit->progress,
                        .quick = true};
    g_autoptr(GArray) segments = fit_segments(&part, part.intervals);
    int most = (int)(2 * (1 + self->handle_cost) * segments->len);
    g_autoptr(BtCurve) spline = bt_spline_fit(&part, false, most);
    self->cubics += (int)segments->len;
    self->spans += spline ? bt_curve_n_intervals(spline) : most;
}

typedef struct {
    bool cubics, spline; /* whether each may win */
    double expected_cubics;
} Prospects;

static Prospects survey(const Candidates *self)
{
    Survey found = {.fit = &self->fit, .handle_cost = self->handle_cost};
    if (self->fit.intervals.end - self->fit.intervals.first >= LEAST_TO_SURVEY)
        bt_parallel_for(N_SURVEYED, survey_stretch, &found);
    if (found.cubics < LEAST_SURVEYED_CUBICS)
        return (Prospects){true, true, 0};
    /* Each stretch's last interval is cut short. */
    double cubics = found.cubics - N_SURVEYED / 2.0, spans = found.spans - N_SURVEYED / 2.0,
           cost = cubics * (1 + self->handle_cost);
    return (Prospects){cost < SURVEY_DOUBT * spans, spans < SURVEY_DOUBT * cost,
                       cubics * SURVEY_RATIO};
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

BtVec bt_direction_to_keep(const BtCurve *curve, int point, int end)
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
    first.direction[1] = bt_direction_to_keep(fit->source, middle, 1);
    second.direction[0] = bt_direction_to_keep(fit->source, middle, 0);
    if (fit->loop) {
        first.direction[0] = bt_direction_to_keep(fit->source, fit->intervals.first, 0);
        second.direction[1] = bt_direction_to_keep(fit->source, fit->intervals.end, 1);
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

/* Nobody edits so many points one by one, so it is their number that matters. */
static void cheapen_handles(Candidates *self, const BtSimplifyOptions *options)
{
    if (!options->shun_handles)
        self->handle_cost = MIN(self->handle_cost, BT_CHEAP_HANDLE_COST);
}

static void consider_halves(Candidates *self, const BtSimplifyOptions *options, int depth)
{
    if (self->fit.intervals.end - self->fit.intervals.first >= LEAST_TO_CUT &&
        depth < MAX_CUT_DEPTH)
        consider(self, fit_halves(&self->fit, options, self->handle_cost, depth), false);
}

static void compete_thoroughly(Candidates *self, const BtSimplifyOptions *options, int depth)
{
    const BtSplineFit *fit = &self->fit;
    bool linear = !(self->scheme->flags & BT_SCHEME_NONLINEAR);
    if (linear)
        consider_spline(self, *fit, true);
    if (self->best && self->best->n_points > BT_SHORT_RUN)
        cheapen_handles(self, options);
    else if (linear && !fit->loop && cost_of(self, self->best) > 2)
        consider_spline(self, *fit, false);
    bool spline_failed = linear && !self->best,
         hopeless = spline_failed && self->most < fit->intervals.end - fit->intervals.first;
    if (hopeless || bt_progress_is_cancelled(fit->progress))
        return;
    if (cost_of(self, self->best) > 2)
        consider(self, fit_cubics(fit, 0), false);
    if (spline_failed)
        consider_halves(self, options, depth);
    if (bt_curve_is_native(fit->source))
        consider(self, copy_run(fit), true);
    if (cost_of(self, self->best) > 2 && !options->fewest_points &&
        (!linear || (self->best && self->best->n_points <= BT_SHORT_RUN)))
        consider_automatic(self);
}

/* Cubics come with their own proof, and say how many knots a spline is worth trying with. */
static void compete_quickly(Candidates *self, const BtSimplifyOptions *options, int depth)
{
    const BtSplineFit *fit = &self->fit;
    int count = fit->intervals.end - fit->intervals.first;
    cheapen_handles(self, options);
    Prospects prospects = survey(self);
    if (prospects.cubics)
        consider(self, fit_cubics(fit, prospects.expected_cubics), true);
    if (prospects.spline)
        consider_spline(self, *fit, true);
    bool poor = !self->best || (count > BT_SHORT_RUN && 2 * self->best->n_points > count);
    if (poor && self->most >= count)
        consider_halves(self, options, depth);
    if (!self->best && !prospects.cubics)
        consider(self, fit_cubics(fit, prospects.expected_cubics), true);
    if (bt_curve_is_native(fit->source) && count + !fit->loop < cost_of(self, self->best))
        consider(self, copy_run(fit), true);
    if (options->shun_handles && (self->scheme->flags & BT_SCHEME_NONLINEAR))
        consider_automatic(self);
}

static BtCurve *fit_run(BtSplineFit fit, const BtSimplifyOptions *options, double handle_cost,
                        int depth)
{
    int count = fit.intervals.end - fit.intervals.first;
    /* Only a run that can stay as it is must not grow; the others are judged as a whole. */
    Candidates candidates = {fit,
                             NULL,
                             options->scheme,
                             NULL,
                             handle_cost,
                             bt_curve_is_native(fit.source)
                                 ? count
                                 : MAX(count, MIN(fit.source->n_points, BT_SHORT_RUN))};
    candidates.most = options->most ? MIN(candidates.most, options->most) : candidates.most;
    if (options->bernstein) {
        fit.loop = false;
        for (int points = 2;
             !candidates.best && points <= MIN(candidates.most, BT_MAX_BASIS_DEGREE) + 1; points++)
            consider(&candidates, bt_bernstein_fit(&fit, points), false);
    } else {
        consider(&candidates, fit_line(&fit), false);
        if (!candidates.best && fit.quick)
            compete_quickly(&candidates, options, depth);
        else if (!candidates.best)
            compete_thoroughly(&candidates, options, depth);
    }
    g_clear_pointer(&candidates.target, bt_distance_target_free);
    return candidates.best;
}

BtCurve *bt_run_fit(BtSplineFit fit, const BtSimplifyOptions *options, double handle_cost)
{
    return fit_run(fit, options, handle_cost, 0);
}
