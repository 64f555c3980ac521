/* Cutting and joining. */
#include "ops/edit/splice.h"

#include "curve/run.h"
#include "curve/transform.h"

/* Radians. Handles that meet within this make a smooth point. */
#define SMOOTH_ANGLE 1e-6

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
            point.tension = 0;
            point.pace = 1;
        }
        bt_curve_set_point(part, index, &point);
        if (!bt_curve_breaks_at(self, source))
            bt_curve_hold_handle(part, index, self, source, inner);
    }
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
    point.pinned[BT_SIDE_IN] = arriving->pinned[BT_SIDE_IN];
    point.handle[BT_SIDE_IN] = arriving->handle[BT_SIDE_IN];
    BtVec in = bt_vec_scale(point.handle[BT_SIDE_IN], -1), out = point.handle[BT_SIDE_OUT];
    point.corner = !(bt_vec_dot(in, out) > 0 && fabs(bt_vec_angle(in, out)) < SMOOTH_ANGLE);
    return point;
}

void bt_curve_concatenate(BtCurve *self, const BtCurve *next)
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

void bt_curve_close_up(BtCurve *self)
{
    int n = self->n_points;
    if (n > 2 && coincide(self->points[0].pos, self->points[n - 1].pos)) {
        BtPoint joint = merge_ends(&self->points[n - 1], &self->points[0]);
        bt_curve_set_point(self, 0, &joint);
        bt_curve_splice(self, n - 1, 1, NULL, 0);
    }
    bt_curve_set_closed(self, true);
}
