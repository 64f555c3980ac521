/* Cutting and joining. */
#include "ops/edit/splice.h"

#include "curve/hold.h"
#include "curve/run.h"
#include "curve/transform.h"

/* Radians. Handles that meet within this make a smooth point. */
#define SMOOTH_ANGLE 1e-6
/* As a share of the longer chord beside it: a bridge this short closes a gap, and is no side. */
#define SHORT_BRIDGE 0.05

void bt_curve_hold_handle(BtCurve *self, int point, const BtCurve *source, int source_point,
                          BtSide side)
{
    BtPoint held = *bt_curve_point(self, point);
    BtVec offset;
    if (bt_curve_get_handle(source, source_point, side, &offset))
        bt_point_pin(&held, side, offset);
    bt_curve_set_point(self, point, &held);
}

BtCurve *bt_curve_extract(const BtCurve *self, BtSpan intervals)
{
    BtCurve *part = bt_curve_new(&self->settings);
    bt_curve_set_closed(part, false);
    for (int i = intervals.first; i <= intervals.end; i++)
        bt_curve_append(part, *bt_curve_point(self, i));
    for (int end = 0; end < 2; end++) {
        int index = end ? part->n_points - 1 : 0, source = intervals.first + index;
        BtSide inner = end ? BT_SIDE_IN : BT_SIDE_OUT;
        BtPoint point = part->points[index];
        bt_point_unpin(&point, bt_side_other(inner));
        if (end) {
            bt_point_set_tension(&point, 0);
            point.pace = 1;
        }
        bt_curve_set_point(part, index, &point);
        if (!bt_curve_breaks_at(self, source))
            bt_curve_hold_handle(part, index, self, source, inner);
    }
    bt_curve_hold_ends(part, (BtSpan){0, part->n_points - 1}, self, intervals.first);
    return part;
}

static bool coincide(BtVec a, BtVec b)
{
    return bt_vec_distance(a, b) <= 1e-9 * (1 + bt_vec_magnitude(a));
}

/* Each side keeps its shape: it is a corner unless handles already carry the curve through. */
static BtPoint merge_ends(const BtPoint *arriving, const BtPoint *leaving)
{
    BtPoint point = *leaving;
    bt_point_copy_side(&point, BT_SIDE_IN, arriving, BT_SIDE_IN);
    BtVec in = bt_vec_scale(point.handle[BT_SIDE_IN], -1), out = point.handle[BT_SIDE_OUT];
    point.corner = !(bt_vec_dot(in, out) > 0 && fabs(bt_vec_angle(in, out)) < SMOOTH_ANGLE);
    return point;
}

/* Whether an end of an open curve would take another direction as a corner. */
static bool is_loose_end(const BtCurve *curve, int end)
{
    if (curve->n_points < 2 || !bt_curve_has(curve, BT_SCHEME_NONLINEAR))
        return false;
    const BtPoint *point = bt_curve_point(curve, -end);
    BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
    return !point->corner && !point->pinned[side] && !point->aimed[side];
}

/* A solved copy to hold an edited curve to, or NULL if none is needed. */
static BtCurve *snapshot(const BtCurve *curve, bool needed)
{
    if (!needed)
        return NULL;
    BtCurve *copy = bt_curve_copy(curve);
    bt_curve_solve(copy);
    return copy;
}

static void append_curve(BtCurve *self, const BtCurve *next)
{
    int n = self->n_points;
    bool merges =
        n > 0 && next->n_points > 0 && coincide(self->points[n - 1].pos, next->points[0].pos);
    if (merges) {
        BtPoint joint = merge_ends(&self->points[n - 1], &next->points[0]);
        bt_curve_set_point(self, n - 1, &joint);
    }
    if (next->n_points > merges)
        bt_curve_splice(self, n, 0, next->points + merges, next->n_points - merges);
    /* Under another spacing, the added intervals keep the steps that they had. */
    BtSpacing spacing = bt_curve_param(next, &bt_param_spacing);
    for (int i = 0;
         spacing != (BtSpacing)bt_curve_param(self, &bt_param_spacing) && i + 1 < next->n_points;
         i++)
        bt_curve_set_step(self, n - merges + i,
                          next->points[i].pace * bt_spacing_step(spacing, bt_curve_chord(next, i)));
}

void bt_curve_concatenate(BtCurve *self, const BtCurve *next)
{
    const BtScheme *scheme = self->settings.scheme;
    int n = self->n_points;
    g_autoptr(BtCurve) switched = bt_curve_ref(next);
    if ((scheme->flags & BT_SCHEME_FULLNESS) && next->settings.scheme != scheme)
        bt_curve_switch_scheme(bt_curve_unshare(&switched), scheme);
    g_autoptr(BtCurve) head = snapshot(self, is_loose_end(self, 1));
    g_autoptr(BtCurve) tail =
        snapshot(next, next->settings.scheme == scheme && is_loose_end(next, 0));
    append_curve(self, switched);
    if (self->n_points != n + next->n_points - 1)
        return;
    if (head)
        bt_curve_hold_ends(self, (BtSpan){0, n - 1}, head, 0);
    if (tail)
        bt_curve_hold_ends(self, (BtSpan){n - 1, self->n_points - 1}, tail, 1 - n);
}

void bt_curve_close_up(BtCurve *self)
{
    g_autoptr(BtCurve) open = snapshot(self, is_loose_end(self, 0) || is_loose_end(self, 1));
    int n = self->n_points;
    if (n > 2 && coincide(self->points[0].pos, self->points[n - 1].pos)) {
        BtPoint joint = merge_ends(&self->points[n - 1], &self->points[0]);
        bt_curve_set_point(self, 0, &joint);
        bt_curve_splice(self, n - 1, 1, NULL, 0);
    }
    bt_curve_set_closed(self, true);
    if (open && self->n_points < n)
        bt_curve_hold_ends(self, (BtSpan){0, self->n_points}, open, 0);
}

void bt_curve_straighten_short_bridge(BtCurve *self, int interval)
{
    if (!bt_curve_has_interval(self, interval - 1) || !bt_curve_has_interval(self, interval + 1))
        return;
    BtPoint from = *bt_curve_point(self, interval), to = *bt_curve_point(self, interval + 1);
    bool fixed_sides =
        (from.pinned[BT_SIDE_IN] || bt_curve_point(self, interval - 1)->tension == BT_STRAIGHT) &&
        (to.pinned[BT_SIDE_OUT] || to.tension == BT_STRAIGHT);
    double beside = MAX(bt_vec_length(bt_curve_chord(self, interval - 1)),
                        bt_vec_length(bt_curve_chord(self, interval + 1)));
    if (!fixed_sides || bt_vec_distance(from.pos, to.pos) > SHORT_BRIDGE * beside)
        return;
    from.corner = to.corner = true;
    bt_point_set_tension(&from, BT_STRAIGHT);
    bt_curve_set_point(self, interval, &from);
    bt_curve_set_point(self, interval + 1, &to);
}
