/* Deleting points. Each gap is mended against the curve as it was, so the order cannot matter. */
#include "curve/hold.h"
#include "curve/measure/measure.h"
#include "curve/run.h"
#include "curve/transform.h"
#include "ops/edit/refit.h"
#include "ops/edit/splice.h"

/* Handles are pinned only if they bring the error under this share of what it was. */
#define WORTH_A_HANDLE 0.7
/* Of the gap's length: an error that needs no mending. */
#define GOOD_ENOUGH 1e-3

/* One new interval, and the old ones that it replaces. */
typedef struct {
    int interval;
    BtSpan old;
} Gap;

/* The reverse of inserting: the steps and the tensions add up, and pinned handles grow to match. */
static void bridge(BtCurve *curve, const BtCurve *old, const Gap *gap)
{
    BtSpacing spacing = bt_curve_param(old, &bt_param_spacing);
    double step = 0, tension = 0, ends[2] = {0, 0};
    int straights = 0, arcs = 0, count = gap->old.end - gap->old.first;
    for (int i = gap->old.first; i < gap->old.end; i++) {
        const BtPoint *point = bt_curve_point(old, i);
        double own = bt_curve_has(old, BT_SCHEME_STEPS)
                         ? point->pace * bt_spacing_step(spacing, bt_curve_chord(old, i))
                     : bt_curve_has(old, BT_SCHEME_NONLINEAR)
                         ? bt_vec_length(bt_curve_chord(old, i))
                         : 1;
        step += own;
        ends[i > gap->old.first] = own;
        straights += point->tension == BT_STRAIGHT;
        arcs += point->arc;
        tension += point->tension == BT_STRAIGHT ? 0 : point->tension;
    }
    for (int end = 0; end < 2; end++) {
        BtPoint point = *bt_curve_point(curve, gap->interval + end);
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        double growth = ends[end] > 0 ? MIN(step / ends[end], 1e3) : 1;
        g_autoptr(BtHigher) higher = bt_higher_rescaled(point.higher, end ? 1 : growth);
        if (point.pinned[side])
            point.handle[side] = bt_vec_scale(point.handle[side], growth);
        point.higher = higher;
        if (!end) {
            point.tension =
                straights == count ? BT_STRAIGHT : CLAMP(tension, BT_MIN_TENSION, BT_MAX_TENSION);
            point.arc = arcs == count;
            /* Fullness does not add up, as the angles of arcs do. */
            if (tension < 0 && !point.arc && bt_curve_has(old, BT_SCHEME_FULLNESS))
                point.tension = 0;
        }
        bt_curve_set_point(curve, gap->interval + end, &point);
    }
    if (bt_curve_has(old, BT_SCHEME_STEPS))
        bt_curve_set_step(curve, gap->interval, step);
}

static double polyline_length(const GArray *target)
{
    double length = 0;
    for (guint i = 1; i < target->len; i++)
        length +=
            bt_vec_distance(g_array_index(target, BtVec, i - 1), g_array_index(target, BtVec, i));
    return length;
}

/* Holds the curve outside the gap as it was, and starts the inner handle along the old tangent. */
static BtFreedom free_handle(BtCurve *curve, const BtCurve *old, const Gap *gap, int end,
                             double length)
{
    int index = gap->interval + end, source = end ? gap->old.end : gap->old.first;
    BtSide inner = end ? BT_SIDE_IN : BT_SIDE_OUT;
    bool corner = bt_curve_breaks_at(old, source);
    if (!corner && !bt_curve_point(curve, index)->pinned[bt_side_other(inner)])
        bt_curve_hold_handle(curve, index, old, source, bt_side_other(inner));
    BtPiece piece;
    BtPoint point = *bt_curve_point(curve, index);
    bt_curve_load(old, source - end, &piece);
    bt_point_pin(&point, inner,
                 bt_vec_scale(bt_piece_direction(&piece, end), length / (end ? -3 : 3)));
    bt_curve_set_point(curve, index, &point);
    return (BtFreedom){corner ? BT_FREE_HANDLE : BT_FREE_ARM, index, inner};
}

/* The misfit compares polylines, which overstates it where a curve turns tightly. */
static bool passes_through(const BtCurve *curve, int interval, const GArray *target,
                           double tolerance)
{
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    for (guint i = 0; i < target->len; i++)
        if (!bt_piece_nearest(&piece, g_array_index(target, BtVec, i), tolerance / 4,
                              &(BtNearest){.distance = tolerance}))
            return false;
    return true;
}

static void mend_with_handles(BtCurve *curve, const BtCurve *old, const Gap *gap)
{
    BtSpan span = {gap->interval, gap->interval + 1};
    g_autoptr(GArray) target = bt_curve_sample_stretch(old, gap->old);
    BtPoint before[2] = {*bt_curve_point(curve, span.first), *bt_curve_point(curve, span.end)};
    double length = polyline_length(target), bridged = bt_curve_misfit(curve, span, target);
    if (before[0].tension == BT_STRAIGHT || bridged <= GOOD_ENOUGH * length ||
        passes_through(curve, gap->interval, target, GOOD_ENOUGH * length))
        return;
    BtFreedom freedoms[2];
    for (int end = 0; end < 2; end++)
        freedoms[end] = free_handle(curve, old, gap, end, length);
    bt_curve_refit(curve, span, target, freedoms, 2);
    if (bt_curve_misfit(curve, span, target) < WORTH_A_HANDLE * bridged)
        return;
    bt_curve_set_point(curve, span.first, &before[0]);
    bt_curve_set_point(curve, span.end, &before[1]);
}

static void mend_with_points(BtCurve *curve, const BtCurve *old, const Gap *gap, const int *sources)
{
    BtSpan span = bt_curve_surroundings(curve, (BtSpan){gap->interval, gap->interval + 1}),
           was = gap->old;
    for (int i = span.first; i < span.end; i++) {
        int at = bt_curve_wrap(curve, i), width = sources[at + 1] - sources[at];
        was.first -= i < gap->interval ? width : 0;
        was.end += i > gap->interval ? width : 0;
    }
    g_autoptr(GArray) target = bt_curve_sample_stretch(old, was);
    bt_curve_follow_with_points(curve, span, target);
}

typedef struct {
    const BtCurve *curve, *old;
    const int *sources;
} Remainder;

/* An interval that was there before keeps its handles. One over a gap keeps their directions, and
 * the lengths that mending gave it. */
static BtVec remaining_handle(int point, BtSide side, const void *data)
{
    const Remainder *self = data;
    int interval = bt_curve_wrap(self->curve, point - (side == BT_SIDE_IN));
    BtVec now = {0, 0}, was;
    bt_curve_get_handle(self->curve, point, side, &now);
    if (!bt_curve_get_handle(self->old, self->sources[point], side, &was))
        return now;
    if (self->sources[interval + 1] - self->sources[interval] == 1)
        return was;
    return bt_curve_breaks_at(self->curve, point)
               ? now
               : bt_vec_scale(bt_vec_unit(was), bt_vec_length(now));
}

static void hold_remainder(BtCurve *curve, const BtCurve *old, const GArray *gaps,
                           const int *sources)
{
    g_auto(BtIndexSet) points = {0};
    for (guint i = 0; i < gaps->len; i++)
        bt_curve_add_margin(curve, g_array_index(gaps, Gap, i).interval, &points);
    bt_curve_hold(curve, &points, BT_HOLD_SLACK, remaining_handle,
                  &(Remainder){curve, old, sources});
}

/* `sources` holds each remaining point's old index, and then the first's once more round. */
static bool mend(BtCurve *curve, const BtCurve *old, const int *sources)
{
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(Gap));
    int last = curve->n_points - 1;
    for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
        Gap gap = {i, {sources[i], sources[i + 1]}};
        if (gap.old.end - gap.old.first > 1) {
            g_array_append_val(gaps, gap);
            bridge(curve, old, &gap);
        }
    }
    if (!curve->settings.closed && !bt_curve_breaks_at(old, sources[0]) &&
        sources[1] == sources[0] + 1)
        bt_curve_hold_handle(curve, 0, old, sources[0], BT_SIDE_OUT);
    if (!curve->settings.closed && !bt_curve_breaks_at(old, sources[last]) &&
        sources[last] == sources[last - 1] + 1)
        bt_curve_hold_handle(curve, last, old, sources[last], BT_SIDE_IN);
    bool refits =
        bt_curve_has(curve, BT_SCHEME_HANDLES) || !bt_curve_has(curve, BT_SCHEME_INTERPOLATES);
    if (refits && gaps->len > BT_MAX_REFITTED_GAPS)
        return false;
    bool holds = bt_curve_has(curve, BT_SCHEME_NONLINEAR);
    if (holds)
        hold_remainder(curve, old, gaps, sources);
    for (guint i = 0; refits && i < gaps->len; i++) {
        if (bt_curve_has(curve, BT_SCHEME_HANDLES))
            mend_with_handles(curve, old, &g_array_index(gaps, Gap, i));
        else
            mend_with_points(curve, old, &g_array_index(gaps, Gap, i), sources);
    }
    if (holds)
        hold_remainder(curve, old, gaps, sources);
    return true;
}

bool bt_curve_delete(BtCurve *self, const BtIndexSet *points, bool keep_shape)
{
    bt_curve_solve(self);
    g_autoptr(BtCurve) old = bt_curve_copy(self);
    g_autofree int *sources = g_new0(int, old->n_points + 1);
    bt_curve_splice(self, 0, self->n_points, NULL, 0);
    for (int i = 0; i < old->n_points; i++)
        if (!bt_index_set_contains(points, i)) {
            sources[self->n_points] = i;
            bt_curve_append(self, old->points[i]);
        }
    sources[self->n_points] = sources[0] + old->n_points;
    return !keep_shape || self->n_points < 2 || mend(self, old, sources);
}
