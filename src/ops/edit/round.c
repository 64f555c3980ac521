#include "ops/edit/round.h"

#include "curve/run.h"
#include "curve/transform.h"

/* Whether a straight line that stays as it is runs smoothly into this end of the interval. */
static bool meets_line(const BtCurve *curve, const BtIndexSet *intervals, int i, int end)
{
    int neighbour = end ? i + 1 : i - 1;
    return !bt_curve_breaks_at(curve, i + end) &&
           bt_curve_point(curve, neighbour)->tension == BT_STRAIGHT &&
           !bt_index_set_contains(intervals, bt_curve_wrap(curve, neighbour));
}

/* The signed angle of an interval's arc: twice what it subtends at the next point on either side.
 * What lies beyond the stretch is heard only if there is no point within it; the arc then touches
 * a line there, as a fillet does. */
static double arc_angle(const BtCurve *curve, const BtIndexSet *intervals, int i)
{
    double angles[2];
    int count = 0;
    for (int pass = 0; pass < 2 && count == 0; pass++)
        for (int side = 0; side < 2; side++) {
            int neighbour = side ? i + 1 : i - 1;
            bool within = !bt_curve_breaks_at(curve, i + side) &&
                          bt_index_set_contains(intervals, bt_curve_wrap(curve, neighbour));
            if (!bt_curve_has_interval(curve, neighbour) || (pass == 0 && !within))
                continue;
            if (meets_line(curve, intervals, i, side)) {
                angles[count++] = 2 * bt_vec_angle(bt_curve_chord(curve, i - !side),
                                                   bt_curve_chord(curve, i + side));
                continue;
            }
            BtVec eye = bt_curve_pos(curve, side ? i + 2 : i - 1);
            angles[count++] = 2 * bt_vec_angle(bt_vec_sub(bt_curve_pos(curve, i), eye),
                                               bt_vec_sub(bt_curve_pos(curve, i + 1), eye));
        }
    double angle = count ? (angles[0] + angles[count - 1]) / 2 : 0;
    return CLAMP(angle, BT_MIN_TENSION, -BT_MIN_TENSION);
}

static double arc_length(BtVec chord, double angle)
{
    return bt_vec_length(chord) * (angle == 0 ? 1 : angle / 2 / sin(angle / 2));
}

static void set_end(BtCurve *curve, const BtIndexSet *intervals, int i, int end, double angle)
{
    BtPoint point = *bt_curve_point(curve, i + end);
    BtVec chord = bt_curve_chord(curve, i);
    BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
    bt_point_unpin(&point, side);
    if (bt_curve_breaks_at(curve, i + end) ||
        !bt_index_set_contains(intervals, bt_curve_wrap(curve, end ? i + 1 : i - 1))) {
        BtVec arm = bt_vec_scale(bt_vec_unit(chord), arc_length(chord, angle) / (end ? -3 : 3));
        arm = bt_vec_rotate(arm, end ? angle / 2 : -angle / 2);
        /* A handle along an axis is exactly so. */
        bt_point_pin(&point, side,
                     bt_vec(fabs(arm.x) > 1e-14 * fabs(arm.y) ? arm.x : 0,
                            fabs(arm.y) > 1e-14 * fabs(arm.x) ? arm.y : 0));
        if (!point.corner)
            bt_point_unpin(&point, bt_side_other(side));
    }
    bt_curve_set_point(curve, i + end, &point);
}

void bt_curve_make_round(BtCurve *self, const BtIndexSet *intervals)
{
    double steps = 0, lengths = 0;
    BT_INDEX_SET_FOREACH (i, intervals) {
        steps += bt_spacing_step(bt_curve_param(self, &bt_param_spacing), bt_curve_chord(self, i));
        lengths += arc_length(bt_curve_chord(self, i), arc_angle(self, intervals, i));
    }
    BT_INDEX_SET_FOREACH (i, intervals) {
        double angle = arc_angle(self, intervals, i);
        BtPoint point = self->points[i];
        point.tension = angle == 0 ? 0 : -fabs(angle);
        point.arc = angle != 0 && bt_curve_has(self, BT_SCHEME_FULLNESS);
        bt_curve_set_point(self, i, &point);
        if (bt_curve_has(self, BT_SCHEME_STEPS) && lengths > 0)
            bt_curve_set_step(self, i,
                              arc_length(bt_curve_chord(self, i), angle) * steps / lengths);
        set_end(self, intervals, i, 0, angle);
        set_end(self, intervals, i, 1, angle);
    }
}
