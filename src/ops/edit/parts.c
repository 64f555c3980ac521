/* The parts are cut into intervals with exact, pinned handles. Points that were automatic in the
 * result's own scheme are then made so again, by paces or by trims. */
#include "ops/edit/parts.h"

#include "curve/hold.h"
#include "curve/run.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "ops/fit/fitter.h"
#include "ops/stroke/profile.h"

/* In u: less than this is no interval. */
#define LEAST_SHARE 1e-9
/* Radians. */
#define SMOOTH_ANGLE 1e-3
/* Of the tolerance: for fitting, and how far from one line two straight parts may be to merge. */
#define FIT_SHARE 0.3
#define IN_LINE_SHARE 0.1

/* An interval of the result. Arrays are by end. */
typedef struct {
    BtVec p[2], handle[2];
    double tension, step, width[2];
    bool arc;
    bool is_point[2]; /* the end is a point of its curve */
    bool starts_part;
    /* If the start is a point inside a part: that point, as the part passes it, and whether it is
     * in the result's scheme. */
    BtPoint origin;
    bool has_origin, native;
} Interval;

typedef struct {
    const BtScheme *scheme;
    double tolerance;
    GArray *intervals;
} Assembly;

typedef struct {
    const BtPiece *whole;
    double from, to;
} Excerpt;

static BtJet excerpt_eval(const BtPiece *piece, double t)
{
    const Excerpt *self = BT_PIECE_DATA(const Excerpt, piece);
    double share = self->to - self->from;
    BtJet jet = bt_piece_eval(self->whole, t == 1 ? self->to : self->from + t * share);
    return (BtJet){jet.p, bt_vec_scale(jet.d1, share), bt_vec_scale(jet.d2, share * share)};
}

static bool needs_default_scheme(const BtPart *part)
{
    if (part->curve->settings.scheme != bt_scheme_default())
        return false;
    for (int i = (int)floor(fmin(part->from, part->to)); i < fmax(part->from, part->to); i++)
        if (bt_curve_point(part->curve, i)->tension > 0 &&
            bt_curve_point(part->curve, i)->tension != BT_STRAIGHT)
            return true;
    return false;
}

static const BtScheme *choose_scheme(const BtPart *parts, int count)
{
    bool drawn = false;
    for (int i = 0; i < count; i++)
        drawn |= parts[i].curve->settings.scheme == bt_scheme_for_drawing();
    for (int i = 0; i < count && drawn; i++)
        drawn = !needs_default_scheme(&parts[i]);
    return drawn ? bt_scheme_for_drawing() : bt_scheme_default();
}

static void add_fitted(const Assembly *self, const BtPiece *piece, const double t[2],
                       Interval whole)
{
    static const BtPieceClass excerpt_class = {excerpt_eval, bt_piece_sampled_hull};
    BtPiece excerpt;
    excerpt.klass = &excerpt_class;
    *BT_PIECE_DATA(Excerpt, &excerpt) = (Excerpt){piece, t[0], t[1]};
    BtFitter *fitter = bt_fitter_new(FIT_SHARE * self->tolerance, BT_FIT_KEEP_ENDS);
    bt_fitter_add(&excerpt, fitter);
    g_autoptr(GArray) segments = bt_fitter_finish(fitter);
    for (guint i = 0; i < segments->len; i++) {
        const BtSegment *segment = &g_array_index(segments, BtSegment, i);
        const BtVec *p = segment->cubic.p;
        Interval interval = i == 0 ? whole : (Interval){0};
        for (int end = 0; end < 2; end++) {
            interval.p[end] = p[end ? 3 : 0];
            interval.handle[end] = bt_vec_sub(p[1 + end], interval.p[end]);
            interval.width[end] =
                whole.width[0] + (whole.width[1] - whole.width[0]) * (i + end) / segments->len;
        }
        interval.tension = segment->line ? BT_STRAIGHT : 0;
        g_array_append_val(self->intervals, interval);
    }
}

/* Gives the interval the tension that makes it the piece, and the handles to go with that. False if
 * the result's scheme has none. */
static bool take_tension(const Assembly *self, const BtCurve *curve, int index,
                         const BtPiece *piece, const double t[2], Interval *interval)
{
    const BtPoint *point = bt_curve_point(curve, index);
    const BtCubic *cubic = bt_piece_get_cubic(piece);
    bool same_scheme = curve->settings.scheme == self->scheme, whole = fabs(t[1] - t[0]) == 1,
         tense = curve->settings.scheme == bt_scheme_default() ||
                 (curve->settings.scheme == bt_scheme_for_drawing() && !cubic);
    if (cubic &&
        bt_cubic_is_line(cubic, 1e-12 * bt_vec_magnitude(cubic->p[0]) +
                                    1e-12 * bt_vec_magnitude(cubic->p[3])) &&
        (point->tension == BT_STRAIGHT || !same_scheme)) {
        interval->tension = BT_STRAIGHT;
    } else if (tense) {
        interval->tension = point->tension * fabs(t[1] - t[0]);
        interval->arc = interval->tension < 0 && (self->scheme->flags & BT_SCHEME_FULLNESS);
    } else if (same_scheme && whole) {
        interval->tension = point->tension;
        for (int end = 0; end < 2; end++)
            bt_curve_get_handle(curve, index + (int)t[end], t[end] ? BT_SIDE_IN : BT_SIDE_OUT,
                                &interval->handle[end]);
    } else if (same_scheme && point->tension > 0) {
        interval->tension = point->tension * fabs(t[1] - t[0]);
        for (int end = 0; end < 2; end++)
            interval->handle[end] =
                bt_vec_scale(interval->handle[end], 1 / bt_tension_bulge(interval->tension));
    }
    return cubic || tense;
}

static BtPoint origin_of(const BtCurve *curve, int index, bool backward)
{
    const BtPoint *point = bt_curve_point(curve, index);
    BtPoint origin = *point;
    origin.corner = bt_curve_is_corner(curve, index);
    for (int side = 0; side < 2 && backward; side++)
        bt_point_copy_side(&origin, side, point, bt_side_other(side));
    return origin;
}

static void add_interval(const Assembly *self, const BtCurve *curve, int index, const double t[2],
                         bool starts_part)
{
    BtPiece piece;
    Interval interval = {.starts_part = starts_part,
                         .has_origin = !starts_part,
                         .native = curve->settings.scheme == self->scheme,
                         .step = bt_curve_step(curve, index) * fabs(t[1] - t[0])};
    bt_curve_load(curve, index, &piece);
    for (int end = 0; end < 2; end++) {
        BtJet jet = bt_piece_eval(&piece, t[end]);
        interval.p[end] = jet.p;
        interval.handle[end] = bt_vec_scale(jet.d1, (t[!end] - t[end]) / 3);
        interval.width[end] = curve->varies_width ? bt_curve_width_at(curve, index, t[end]) : 1;
        interval.is_point[end] = t[end] == 0 || t[end] == 1;
    }
    if (!starts_part)
        interval.origin = origin_of(curve, index + (int)t[0], t[1] < t[0]);
    if (take_tension(self, curve, index, &piece, t, &interval))
        g_array_append_val(self->intervals, interval);
    else
        add_fitted(self, &piece, t, interval);
}

/* An interval between coincident points is a single point, so a loop needs two. */
static bool is_loop(const BtCurve *curve, int index, const double t[2], double tolerance)
{
    BtVec start = bt_curve_eval_in(curve, index, t[0]).p;
    return bt_vec_distance(start, bt_curve_eval_in(curve, index, t[1]).p) < 0.5 * tolerance &&
           bt_vec_distance(start, bt_curve_eval_in(curve, index, (t[0] + t[1]) / 2).p) >
               0.5 * tolerance;
}

static void add_part(const Assembly *self, const BtPart *part)
{
    bool forward = part->to > part->from, starts = true;
    int first = (int)floor(fmin(part->from, part->to)),
        count = (int)ceil(fmax(part->from, part->to)) - first;
    for (int k = 0; k < count; k++) {
        int index = forward ? first + k : first + count - 1 - k;
        double t[2] = {CLAMP(part->from - index, 0, 1), CLAMP(part->to - index, 0, 1)},
               middle = (t[0] + t[1]) / 2;
        if (fabs(t[1] - t[0]) < LEAST_SHARE)
            continue;
        if (count == 1 && is_loop(part->curve, index, t, self->tolerance)) {
            add_interval(self, part->curve, index, (double[]){t[0], middle}, true);
            t[0] = middle;
        }
        add_interval(self, part->curve, index, t, starts);
        starts = false;
    }
}

static bool is_straight(const Interval *interval)
{
    return interval->tension == BT_STRAIGHT;
}

/* Makes two intervals share an end: a point of either stays, and a level or upright line stays so.
 */
static void meet(Interval *before, Interval *after)
{
    BtVec a = before->p[1], b = after->p[0];
    bool take_first = before->is_point[1] && !after->is_point[0];
    BtVec p = take_first ? a : b;
    const Interval *line = take_first ? after : before;
    if (is_straight(line) && !line->is_point[!take_first]) {
        p.x = line->p[0].x == line->p[1].x ? line->p[0].x : p.x;
        p.y = line->p[0].y == line->p[1].y ? line->p[0].y : p.y;
    }
    before->p[1] = after->p[0] = p;
}

static bool continues_line(const Assembly *self, const Interval *before, const Interval *after)
{
    return after->starts_part && is_straight(before) && is_straight(after) &&
           before->width[0] == after->width[1] &&
           bt_segment_distance(before->p[0], after->p[1], after->p[0]) <=
               IN_LINE_SHARE * self->tolerance;
}

static void extend_line(Interval *before, const Interval *after)
{
    double length = bt_vec_distance(before->p[0], before->p[1]);
    before->p[1] = after->p[1];
    before->step *= length > 0 ? bt_vec_distance(before->p[0], before->p[1]) / length : 1;
    /* The next point can no longer count on this line's own step. */
    before->native = false;
}

static void join_intervals(const Assembly *self, bool closed)
{
    Interval *all = &g_array_index(self->intervals, Interval, 0);
    int count = (int)self->intervals->len, kept = 1;
    for (int i = !closed; i < count; i++)
        meet(&all[(i + count - 1) % count], &all[i]);
    for (int i = 1; i < count; i++) {
        if (continues_line(self, &all[kept - 1], &all[i]))
            extend_line(&all[kept - 1], &all[i]);
        else if (!bt_vec_equal(all[i].p[0], all[i].p[1]))
            all[kept++] = all[i];
    }
    g_array_set_size(self->intervals, kept);
    if (closed && kept > 2 && continues_line(self, &all[kept - 1], &all[0])) {
        extend_line(&all[kept - 1], &all[0]);
        g_array_remove_index(self->intervals, 0);
    }
}

static BtVec direction_of(const Interval *interval, int end)
{
    BtVec chord = bt_vec_sub(interval->p[1], interval->p[0]);
    return is_straight(interval) ? chord : bt_vec_scale(interval->handle[end], end ? -1 : 1);
}

static bool is_corner(const Interval *before, const Interval *after)
{
    BtVec in = direction_of(before, 1), out = direction_of(after, 0);
    if (after->has_origin && (after->origin.corner || after->native))
        return after->origin.corner;
    return (is_straight(before) && is_straight(after)) || !(bt_vec_dot(in, out) > 0) ||
           fabs(bt_vec_angle(in, out)) > SMOOTH_ANGLE;
}

/* The point between two intervals, either of which may be NULL. */
static BtPoint point_between(const Interval *before, const Interval *after)
{
    const Interval *sides[] = {[BT_SIDE_IN] = before, [BT_SIDE_OUT] = after};
    g_assert(before || after);
    BtPoint point = bt_point(after ? after->p[0] : before->p[1]);
    point.width = after ? after->width[0] : before->width[1];
    point.corner = before && after && is_corner(before, after);
    bool automatic = before && after && after->has_origin && before->native && after->native;
    for (int side = 0; side < 2; side++) {
        /* A pin on a straight side still steers the other side. */
        if (automatic && (!after->origin.pinned[side] || is_straight(sides[side])))
            bt_point_copy_side(&point, side, &after->origin, side);
        else if (sides[side] && !is_straight(sides[side]))
            bt_point_pin(&point, side, sides[side]->handle[side == BT_SIDE_IN]);
    }
    if (after) {
        point.tension = after->tension;
        point.arc = after->arc;
    }
    return point;
}

static BtVec exact_handle(int point, BtSide side, const void *data)
{
    const GArray *intervals = data;
    int end = side == BT_SIDE_IN;
    return g_array_index(intervals, Interval, (point - end + intervals->len) % intervals->len)
        .handle[end];
}

/* Steps matter only beside a smooth point with a side that is not pinned. */
static bool feels_steps(const BtCurve *curve, int index)
{
    const BtPoint *point = bt_curve_point(curve, index);
    for (int side = 0; side < 2 && !bt_curve_breaks_at(curve, index); side++)
        if (!point->pinned[side] &&
            bt_curve_point(curve, index - (side == BT_SIDE_IN))->tension != BT_STRAIGHT)
            return true;
    return false;
}

/* For what steps cannot bring back, as beside a step that is past its range. */
static void pin_strays(BtCurve *curve, const GArray *intervals, double tolerance)
{
    g_autoptr(BtCurve) solved = bt_curve_copy(curve);
    bt_curve_solve(solved);
    for (int i = 0; i < (int)intervals->len; i++) {
        const Interval *interval = &g_array_index(intervals, Interval, i);
        for (int end = 0; end < 2 && !is_straight(interval); end++) {
            BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
            int index = (i + end) % curve->n_points;
            BtPoint point = curve->points[index];
            BtVec handle;
            if (point.pinned[side] || !bt_curve_get_handle(solved, index, side, &handle) ||
                bt_vec_distance(handle, interval->handle[end]) <= FIT_SHARE * tolerance)
                continue;
            bt_point_pin(&point, side, interval->handle[end]);
            bt_curve_set_point(curve, index, &point);
        }
    }
}

static void keep_shape(BtCurve *curve, const GArray *intervals)
{
    g_auto(BtIndexSet) all = {0};
    bt_index_set_add(&all, 0, curve->n_points);
    if (bt_curve_has(curve, BT_SCHEME_NONLINEAR))
        bt_curve_hold(curve, &all, 1e-9, exact_handle, intervals);
    for (int i = 0; i < (int)intervals->len && bt_curve_has(curve, BT_SCHEME_STEPS); i++)
        if (feels_steps(curve, i) || feels_steps(curve, i + 1))
            bt_curve_set_step(curve, i, g_array_index(intervals, Interval, i).step);
}

BtCurve *bt_curve_from_parts(const BtPart *parts, int count, bool closed, double tolerance)
{
    g_autoptr(GArray) intervals = g_array_new(FALSE, FALSE, sizeof(Interval));
    Assembly assembly = {choose_scheme(parts, count), tolerance, intervals};
    BtCurve *curve = bt_curve_new(&(BtCurveSettings){.scheme = assembly.scheme, .closed = closed});
    for (int i = 0; i < count; i++)
        add_part(&assembly, &parts[i]);
    if (intervals->len > 0) {
        join_intervals(&assembly, closed);
        const Interval *all = &g_array_index(intervals, Interval, 0),
                       *last = all + intervals->len - 1;
        for (guint i = 0; i < intervals->len; i++)
            bt_curve_append(curve, point_between(i > 0    ? &all[i - 1]
                                                 : closed ? last
                                                          : NULL,
                                                 &all[i]));
        if (!closed)
            bt_curve_append(curve, point_between(last, NULL));
        keep_shape(curve, intervals);
        if (!bt_curve_has(curve, BT_SCHEME_NONLINEAR))
            pin_strays(curve, intervals, tolerance);
    }
    bt_curve_solve(curve);
    return curve;
}

void bt_parts_extend(GArray *parts, BtPart part)
{
    BtPart *last = parts->len ? &g_array_index(parts, BtPart, parts->len - 1) : NULL;
    if (last && last->to >= part.from)
        last->to = part.to;
    else
        g_array_append_val(parts, part);
}

void bt_parts_make_curves(const GArray *parts, double tolerance, GPtrArray *curves)
{
    if (parts->len == 0)
        return;
    const BtPart *first = &g_array_index(parts, BtPart, 0), *last = first + parts->len - 1;
    bool reaches_both_ends = first->from == 0 && last->to == bt_curve_n_intervals(last->curve);
    if (reaches_both_ends && first == last) {
        g_ptr_array_add(curves, bt_curve_ref(first->curve));
        return;
    }
    bool wraps = reaches_both_ends && first->curve->settings.closed;
    for (const BtPart *each = wraps ? first + 1 : first; each <= last; each++) {
        BtPart part = *each;
        if (wraps && each == last)
            part.to += first->to;
        g_ptr_array_add(curves, bt_curve_from_parts(&part, 1, false, tolerance));
    }
}

void bt_parts_reverse(BtPart *parts, int count)
{
    for (int i = 0, k = count - 1; i <= k; i++, k--) {
        BtPart first = parts[i], last = parts[k];
        parts[i] = (BtPart){last.curve, last.to, last.from};
        parts[k] = (BtPart){first.curve, first.to, first.from};
    }
}

BtCurve *bt_curve_copy_plain(const BtCurve *self, bool reversed)
{
    BtCurve *copy = bt_curve_new(&self->settings);
    bt_curve_splice(copy, 0, 0, self->points, self->n_points);
    if (reversed)
        bt_curve_reverse(copy);
    bt_curve_solve(copy);
    return copy;
}
