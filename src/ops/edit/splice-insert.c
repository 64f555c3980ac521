/* Inserting a point. */
#include "curve/hold.h"
#include "curve/run.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "ops/edit/refit.h"
#include "ops/edit/splice.h"
#include "ops/stroke/outline.h"

typedef struct {
    const BtCurve *old;
    int interval;
    double t;
} Cut;

/* Where the end of one of the new intervals lies on the old curve, and what share of that old
 * interval the new one is. */
static double locate(const Cut *cut, const BtCurve *curve, int interval, int end, int *old_interval,
                     double *t)
{
    interval = bt_curve_wrap(curve, interval);
    int offset = interval - cut->interval;
    *old_interval = offset > 0 ? interval - 1 : interval;
    *t = offset + end == 1 ? cut->t : end;
    return offset == 0 ? cut->t : offset == 1 ? 1 - cut->t : 1;
}

/* The derivative that a handle there must stand for if the curve is to stay. */
static BtVec wanted_derivative(const Cut *cut, const BtCurve *curve, int interval, int end,
                               int order)
{
    int source;
    double t, share = locate(cut, curve, interval, end, &source, &t);
    if (share == 1)
        return bt_curve_derivative(cut->old, source + end, end ? BT_SIDE_IN : BT_SIDE_OUT, order);
    BtPiece piece;
    bt_curve_load(cut->old, source, &piece);
    BtJet jet = bt_piece_eval(&piece, t);
    double r = bt_curve_has(curve, BT_SCHEME_SHRINKS_HANDLES)
                   ? bt_tension_bulge(bt_curve_point(curve, interval)->tension)
                   : 1;
    return bt_vec_scale(order == 1 ? jet.d1 : jet.d2, pow(share / r, order));
}

static bool differs(BtVec a, BtVec b, BtVec place)
{
    return bt_vec_distance(a, b) > 1e-11 * bt_vec_magnitude(a) + 1e-14 * bt_vec_magnitude(place);
}

/* Pins whatever the scheme would otherwise get wrong at one point. Gives whether it did. */
static bool hold_point(const Cut *cut, BtCurve *curve, int index)
{
    BtPoint point = *bt_curve_point(curve, index);
    g_autoptr(BtHigher) higher = NULL;
    BtVec wanted[2], offset;
    bool used[2], wrong[2];
    for (int side = 0; side < 2; side++) {
        int end = side == BT_SIDE_IN;
        used[side] = bt_curve_get_handle(curve, index, side, &offset);
        wanted[side] = used[side] ? bt_vec_scale(wanted_derivative(cut, curve, index - end, end, 1),
                                                 end ? -1.0 / 3 : 1.0 / 3)
                                  : bt_vec(0, 0);
        wrong[side] = used[side] && differs(wanted[side], offset, point.pos);
    }
    for (int side = 0; side < 2; side++)
        if (wrong[side] || (used[side] && wrong[!side] && !point.corner))
            bt_point_pin(&point, side, wanted[side]);
    if (bt_curve_handle_order(curve) >= 2 && used[BT_SIDE_OUT] && wrong[BT_SIDE_OUT]) {
        BtVec second = wanted_derivative(cut, curve, index, 0, 2);
        higher = bt_higher_with(point.higher, 2, &second);
        point.higher = higher;
    }
    bt_curve_set_point(curve, index, &point);
    return wrong[0] || wrong[1];
}

/* The point that lies on a solved curve, with the stroke's width there. */
static BtPoint point_on(const BtCurve *curve, int interval, double t)
{
    BtPoint point = bt_point(bt_curve_eval(curve, interval + t).p);
    point.width = bt_curve_width_at(curve, interval, t);
    return point;
}

/* Shares out interval i between itself and a new point. The curve need not be solved. */
static void split_values(BtCurve *curve, int i, double t, BtPoint added)
{
    double natural =
        bt_spacing_step(bt_curve_param(curve, &bt_param_spacing), bt_curve_chord(curve, i));
    BtPoint from = curve->points[i];
    g_autoptr(BtHigher) higher = bt_higher_rescaled(from.higher, t);
    double step = from.pace * natural;
    added.tension = from.tension * (1 - t);
    added.arc = from.arc;
    from.tension *= t;
    if (from.pinned[BT_SIDE_OUT])
        from.handle[BT_SIDE_OUT] = bt_vec_scale(from.handle[BT_SIDE_OUT], t);
    from.higher = higher;
    bt_curve_set_point(curve, i, &from);
    BtPoint to = *bt_curve_point(curve, i + 1);
    g_autoptr(BtHigher) last_higher =
        bt_higher_rescaled(to.higher, bt_curve_has_interval(curve, i + 1) ? 1 : 1 - t);
    if (to.pinned[BT_SIDE_IN])
        to.handle[BT_SIDE_IN] = bt_vec_scale(to.handle[BT_SIDE_IN], 1 - t);
    to.higher = last_higher;
    bt_curve_set_point(curve, i + 1, &to);
    bt_curve_splice(curve, i + 1, 0, &added, 1);
    if (bt_curve_has(curve, BT_SCHEME_STEPS)) {
        bt_curve_set_step(curve, i, step * t);
        bt_curve_set_step(curve, i + 1, step * (1 - t));
    }
}

/* Handles are kept only if they help. */
static void hold_with_handles(const Cut *cut, BtCurve *curve, BtSpan span, const GArray *target)
{
    g_autoptr(BtCurve) held = bt_curve_copy(curve);
    bool pinned = false;
    for (int i = span.first; i <= span.end; i++) {
        bt_curve_solve(held);
        if (i >= cut->interval - 1 && i <= cut->interval + 3)
            pinned |= hold_point(cut, held, i);
    }
    bt_curve_solve(held);
    BtPiece piece;
    bt_curve_load(held, cut->interval, &piece);
    if (pinned && (bt_piece_get_cubic(&piece) ||
                   bt_curve_misfit(held, span, target) < bt_curve_misfit(curve, span, target)))
        for (int i = span.first; i <= span.end; i++)
            bt_curve_set_point(curve, i, bt_curve_point(held, i));
}

static int insert_in_linear(BtCurve *self, int interval, double t)
{
    if (self->settings.scheme->elevate)
        return self->settings.scheme->elevate(self, interval);
    bt_curve_solve(self);
    BtSpan span = bt_curve_surroundings(self, (BtSpan){interval, interval + 1});
    g_autoptr(BtCurve) old = bt_curve_has(self, BT_SCHEME_SPLITS) ? NULL : bt_curve_copy(self);
    g_autoptr(GArray) target = old ? bt_curve_sample_stretch(old, span) : NULL;
    Cut cut = {old, interval, t};
    split_values(self, interval, t, point_on(self, interval, t));
    span.end++;
    if (old && bt_curve_has(self, BT_SCHEME_HANDLES))
        hold_with_handles(&cut, self, span, target);
    else if (old && !bt_curve_has(self, BT_SCHEME_INTERPOLATES))
        bt_curve_follow_with_points(self, span, target);
    return interval + 1;
}

/* The place of a cut within what the cuts before it have left of its interval. */
static double remaining_t(const GArray *cuts, guint index)
{
    const BtCut *cut = &g_array_index(cuts, BtCut, index);
    double done = index > 0 && cut[-1].interval == cut->interval ? cut[-1].t : 0;
    return (cut->t - done) / (1 - done);
}

/* The curve is built anew and split near its growing end, where a splice moves few points. */
static void split_all(BtCurve *self, const BtCurve *old, const GArray *cuts, BtIndexSet *added)
{
    int copied = 0;
    bt_curve_splice(self, 0, self->n_points, NULL, 0);
    for (int k = 0; k < (int)cuts->len; k++) {
        const BtCut *cut = &g_array_index(cuts, BtCut, k);
        BtPoint point = point_on(old, cut->interval, cut->t);
        for (; copied < MIN(cut->interval + 3, old->n_points); copied++)
            bt_curve_append(self, old->points[copied]);
        for (int side = 0; side < 2 && bt_curve_has(self, BT_SCHEME_DIRECTIONS); side++)
            bt_point_aim(&point, side, bt_vec_scale(cut->aim, side == BT_SIDE_IN ? -1 : 1));
        split_values(self, cut->interval + k, remaining_t(cuts, k), point);
        bt_index_set_add(added, cut->interval + k + 1, cut->interval + k + 2);
    }
    for (; copied < old->n_points; copied++)
        bt_curve_append(self, old->points[copied]);
}

/* The part of an old interval that a new one is. */
typedef struct {
    int interval;
    double t[2];
} Part;

typedef struct {
    const BtCurve *curve, *old;
    const Part *parts;
} Splitting;

static Part *list_parts(const BtCurve *old, const GArray *cuts)
{
    Part *parts = g_new0(Part, old->n_points + cuts->len), *next = parts;
    guint k = 0;
    for (int i = 0; i < old->n_points; i++) {
        double start = 0;
        for (; k < cuts->len && g_array_index(cuts, BtCut, k).interval == i; k++) {
            *next++ = (Part){i, {start, g_array_index(cuts, BtCut, k).t}};
            start = g_array_index(cuts, BtCut, k).t;
        }
        *next++ = (Part){i, {start, 1}};
    }
    return parts;
}

static BtVec split_handle(int point, BtSide side, const void *data)
{
    const Splitting *self = data;
    int end = side == BT_SIDE_IN, interval = bt_curve_wrap(self->curve, point - end);
    const Part *part = &self->parts[interval];
    double share = part->t[1] - part->t[0], tension = self->curve->points[interval].tension;
    BtVec derivative = bt_curve_derivative(self->old, part->interval + end, side, 1);
    if (share < 1)
        derivative = bt_vec_scale(bt_curve_eval_in(self->old, part->interval, part->t[end]).d1,
                                  share / bt_tension_bulge(MAX(tension, 0)));
    return bt_vec_scale(derivative, end ? -1.0 / 3 : 1.0 / 3);
}

/* How many times as far an interval with fullness can move as one without. It was found by trial.
 */
#define FULLNESS_GAIN 20

/* The slack of a handle is a share of its own length, but the curve must keep within a share of the
 * chords that were cut, which may be far shorter. Fullness magnifies any change of a tangent. */
static double slack_near(const BtCurve *self, const BtIndexSet *points, double shortest_chord)
{
    double reach = shortest_chord;
    BT_INDEX_SET_FOREACH (i, points) {
        const BtPoint *point = &self->points[i];
        double gain = point->tension < 0 && !point->arc ? FULLNESS_GAIN : 1;
        if (bt_curve_has_interval(self, i))
            reach = MAX(reach, gain * bt_vec_length(bt_curve_chord(self, i)));
    }
    return reach > 0 ? BT_HOLD_SLACK * shortest_chord / reach : BT_HOLD_SLACK;
}

/* Fullness cannot be shared out, so the parts' handles take it over. */
static void hold_split(BtCurve *self, const BtCurve *old, const GArray *cuts)
{
    g_autofree Part *parts = list_parts(old, cuts);
    g_auto(BtIndexSet) points = {0};
    Splitting splitting = {self, old, parts};
    double shortest_chord = INFINITY;
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        BtPoint from = self->points[i];
        if (parts[i].t[1] - parts[i].t[0] == 1 || from.tension == BT_STRAIGHT)
            continue;
        if (from.tension < 0 && !from.arc)
            from.tension = 0;
        bt_curve_set_point(self, i, &from);
        for (int end = 0; end < 2; end++) {
            BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
            BtPoint point = *bt_curve_point(self, i + end);
            if (point.pinned[side])
                bt_point_pin(&point, side, split_handle(i + end, side, &splitting));
            bt_curve_set_point(self, i + end, &point);
        }
        bt_curve_add_margin(self, i, &points);
        shortest_chord = MIN(shortest_chord, bt_vec_length(bt_curve_chord(old, parts[i].interval)));
    }
    bt_curve_hold(self, &points, MAX(slack_near(self, &points, shortest_chord), BT_HOLD_EXACTLY),
                  split_handle, &splitting);
}

bool bt_curve_insert_cuts(BtCurve *self, const GArray *cuts, BtIndexSet *added)
{
    if (bt_curve_has(self, BT_SCHEME_SPLITS | BT_SCHEME_NONLINEAR)) {
        bt_curve_solve(self);
        g_autoptr(BtCurve) old = bt_curve_copy(self);
        split_all(self, old, cuts, added);
        if (bt_curve_has(self, BT_SCHEME_NONLINEAR))
            hold_split(self, old, cuts);
        return true;
    }
    if (cuts->len > BT_MAX_FITTED_INSERTIONS)
        return false;
    for (int k = 0; k < (int)cuts->len; k++) {
        int index = insert_in_linear(self, g_array_index(cuts, BtCut, k).interval + k,
                                     remaining_t(cuts, k));
        bt_index_set_add(added, index, index + 1);
    }
    return true;
}

bool bt_curve_insert_all(BtCurve *self, const BtIndexSet *intervals, double t, BtIndexSet *added)
{
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(BtCut));
    BT_INDEX_SET_FOREACH (i, intervals)
        g_array_append_vals(cuts, &(BtCut){.interval = i, .t = t}, 1);
    return bt_curve_insert_cuts(self, cuts, added);
}

int bt_curve_insert(BtCurve *self, int interval, double t)
{
    if (!bt_curve_has(self, BT_SCHEME_NONLINEAR))
        return insert_in_linear(self, interval, t);
    g_auto(BtIndexSet) one = {0};
    g_auto(BtIndexSet) added = {0};
    bt_index_set_add(&one, interval, interval + 1);
    bt_curve_insert_all(self, &one, t, &added);
    return interval + 1;
}
