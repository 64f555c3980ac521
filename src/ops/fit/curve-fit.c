/* A curve is cut at its corners and at the ends of its straight sides, each run is fitted, and the
 * parts are joined again. A run that leaves a side smoothly must keep the side's direction. */
#include "ops/fit/curve-fit.h"

#include "curve/measure/distance.h"
#include "curve/run.h"
#include "curve/transform.h"
#include "ops/edit/splice.h"
#include "ops/fit/corners.h"
#include "ops/fit/sides.h"
#include "ops/parallel.h"
#include "ops/stroke/widths.h"

/* Where the width varies, the centre line gets this share of the tolerance. */
#define CENTRE_SHARE 0.7
/* Radians. A handle this near to the line of a straight side continues it, as in an imported path.
 */
#define SMOOTH_ANGLE 0.02

double bt_simplify_error(const BtCurve *before, const BtCurve *after,
                         const BtSimplifyOptions *options)
{
    if (bt_curve_equal(before, after))
        return 0;
    return fmax(bt_curve_distance(before, after, BT_FIT_PRECISION * options->tolerance, INFINITY),
                bt_curve_width_error(before, after, options->half_width, options->tolerance));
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
    return bt_direction_to_keep(curve, interval + end, end);
}

typedef struct {
    const BtFitMethod *method;
    GArray *fits; /* BtSplineFits */
    BtCurve **parts;
    atomic_int ended, intervals;
    atomic_bool failed;
} Runs;

/* Cuts a run between corners at the ends of its straight sides, and adds the pieces. */
static void add_pieces(GArray *fits, BtSplineFit run, const BtFitMethod *method)
{
    double tolerance =
        method->side_tolerance > 0 ? fmin(run.tolerance, method->side_tolerance) : run.tolerance;
    g_autoptr(GArray) sides = bt_curve_find_sides(run.source, run.intervals, run.loop, tolerance);
    if (run.loop && sides->len > 0) {
        const BtStraightSide *first = &g_array_index(sides, BtStraightSide, 0);
        run.intervals =
            (BtSpan){first->intervals.first, first->intervals.first + run.source->n_points};
        run.direction[1] = bt_vec_scale(first->direction, first->smooth[0]);
        run.loop = false;
    }
    for (guint i = 0; i < sides->len; i++) {
        const BtStraightSide *side = &g_array_index(sides, BtStraightSide, i);
        BtSplineFit before = run, line = run;
        before.intervals.end = side->intervals.first;
        before.direction[1] = bt_vec_scale(side->direction, side->smooth[0]);
        before.corner[1] = true;
        if (before.intervals.first < before.intervals.end)
            g_array_append_val(fits, before);
        line.intervals = side->intervals;
        line.direction[0] = line.direction[1] = bt_vec(0, 0);
        g_array_append_val(fits, line);
        run.intervals.first = side->intervals.end;
        run.direction[0] = bt_vec_scale(side->direction, side->smooth[1]);
        run.corner[0] = true;
    }
    if (run.intervals.first < run.intervals.end)
        g_array_append_val(fits, run);
}

static GArray *list_runs(const BtCurve *source, BtSpan span, bool whole, const BtFitMethod *method)
{
    const BtSimplifyOptions *options = &method->options;
    g_auto(BtIndexSet) corners = bt_curve_find_corners(source, span, options->tolerance);
    GArray *fits = g_array_new(FALSE, FALSE, sizeof(BtSplineFit));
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
                           .progress = options->progress,
                           .quick = method->quick};
        fit.corner[0] = ring || at > 0 || source->settings.closed;
        fit.corner[1] = ring || next < bt_curve_n_intervals(source) || source->settings.closed;
        if (!ring && at == first)
            fit.direction[0] = end_direction(source, at, 0);
        if (!ring && next == end)
            fit.direction[1] = end_direction(source, next, 1);
        add_pieces(fits, fit, method);
    }
    return fits;
}

/* Where no fit can keep the direction of a side, the run ends as it does in the source. */
static BtCurve *fit_or_relax(BtSplineFit fit, const BtFitMethod *method)
{
    BtCurve *part = bt_run_fit(fit, &method->options, method->handle_cost);
    bool relaxed = false;
    for (int end = 0; end < 2 && !part; end++) {
        BtVec own = end_direction(fit.source, end ? fit.intervals.end : fit.intervals.first, end);
        if (bt_vec_is_zero(fit.direction[end]) || bt_vec_equal(fit.direction[end], own))
            continue;
        fit.direction[end] = own;
        relaxed = true;
    }
    return relaxed ? bt_run_fit(fit, &method->options, method->handle_cost) : part;
}

static void fit_run(int index, void *data)
{
    Runs *self = data;
    const BtSimplifyOptions *options = &self->method->options;
    if (!self->failed && !bt_progress_is_cancelled(options->progress))
        self->parts[index] =
            fit_or_relax(g_array_index(self->fits, BtSplineFit, index), self->method);
    if (self->parts[index])
        self->intervals += bt_curve_n_intervals(self->parts[index]);
    if (!self->parts[index] || (options->most && self->intervals > options->most))
        self->failed = true;
    if (self->method->reports)
        bt_progress_report(options->progress, (double)++self->ended / self->fits->len, NULL);
}

/* A point of the result where two parts meet, and the point of the source that it stands for. */
typedef struct {
    int index, source_index;
} Joint;

static void note_joint(GArray *joints, const BtCurve *result, int source_index)
{
    g_array_append_vals(joints, &(Joint){result ? result->n_points - 1 : 0, source_index}, 1);
}

/* Whether a straight interval on one side of a point goes on into a handle on the other. */
static bool continues_a_line(const BtCurve *curve, int index, BtSide handle_side)
{
    int line = index - (handle_side == BT_SIDE_OUT), other = index - (handle_side == BT_SIDE_IN);
    BtVec handle = bt_curve_point(curve, index)->handle[handle_side];
    return bt_curve_has_interval(curve, line) && bt_curve_has_interval(curve, other) &&
           bt_curve_point(curve, line)->tension == BT_STRAIGHT &&
           bt_curve_point(curve, other)->tension != BT_STRAIGHT && !bt_vec_is_zero(handle) &&
           fabs(bt_vec_angle(bt_curve_chord(curve, line),
                             bt_vec_scale(handle, handle_side == BT_SIDE_OUT ? 1 : -1))) <=
               SMOOTH_ANGLE;
}

/* Parts are joined by corners unless both have a handle, which a straight side lacks. A true corner
 * keeps its radius. */
static void mend_joints(BtCurve *result, const BtCurve *source, const GArray *joints)
{
    for (guint i = 0; i < joints->len; i++) {
        Joint joint = g_array_index(joints, Joint, i);
        BtPoint point = *bt_curve_point(result, joint.index);
        if (continues_a_line(result, joint.index, BT_SIDE_IN) ||
            continues_a_line(result, joint.index, BT_SIDE_OUT))
            point.corner = false;
        else if (point.corner)
            point.radius = bt_curve_point(source, joint.source_index)->radius;
        bt_curve_set_point(result, joint.index, &point);
    }
}

static bool add_runs(BtCurve **result, GArray *joints, const BtCurve *source, BtSpan span,
                     bool whole, const BtFitMethod *method)
{
    g_autoptr(GArray) fits = list_runs(source, span, whole, method);
    g_autofree BtCurve **parts = g_new0(BtCurve *, fits->len);
    Runs runs = {.method = method, .fits = fits, .parts = parts};
    bt_parallel_for((int)fits->len, fit_run, &runs);
    for (guint i = 0; i < fits->len; i++) {
        if (runs.failed) {
            g_clear_pointer(&parts[i], bt_curve_unref);
            continue;
        }
        note_joint(joints, *result, g_array_index(fits, BtSplineFit, i).intervals.first);
        add_part(result, parts[i]);
    }
    if (!whole)
        note_joint(joints, *result, span.end);
    return !runs.failed;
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
    return bt_curve_is_native(result)
               ? bt_curve_follow_widths(result, source, options->half_width,
                                        (1 - 2 * BT_FIT_PRECISION) * options->tolerance,
                                        source->n_points)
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

BtCurve *bt_fit_curve(const BtCurve *self, const BtIndexSet *intervals, BtFitMethod method)
{
    int n = bt_curve_n_intervals(self);
    BtSimplifyOptions *options = &method.options;
    if (n == 0 || (intervals && intervals->n_spans == 0))
        return NULL;
    bool whole = !intervals || !bt_curve_is_native(self) || options->bernstein ||
                 bt_index_set_count(intervals) >= n;
    if (!whole || !options->scheme)
        options->scheme = bt_curve_is_native(self) ? self->settings.scheme : bt_scheme_default();
    g_autoptr(GArray) stretches = list_stretches(self, whole ? NULL : intervals);
    g_autoptr(GArray) joints = g_array_new(FALSE, FALSE, sizeof(Joint));
    g_autoptr(BtCurve) result = NULL;
    /* A closed curve starts anew with its first stretch. */
    int start = self->settings.closed ? g_array_index(stretches, BtSpan, 0).first : 0, at = start;
    for (guint i = 0; i < stretches->len; i++) {
        BtSpan span = g_array_index(stretches, BtSpan, i);
        if (span.first > at)
            add_part(&result, bt_curve_extract(self, (BtSpan){at, span.first}));
        if (!add_runs(&result, joints, self, span, whole, &method) || !result)
            return NULL;
        at = span.end;
    }
    if (at < start + n)
        add_part(&result, bt_curve_extract(self, (BtSpan){at, start + n}));
    g_assert(result);
    if (self->settings.closed && !result->settings.closed)
        bt_curve_close_up(result);
    mend_joints(result, self, joints);
    keep_mirror(result, self);
    return result->n_points <= self->n_points && bt_curve_check(result, NULL, NULL) &&
                   (!self->varies_width || keep_widths(result, self, options))
               ? g_steal_pointer(&result)
               : NULL;
}
