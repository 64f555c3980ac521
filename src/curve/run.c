#include "curve/run.h"

#include <glib/gi18n.h>

static const BtChoice beside_straight_choices[] = {
    [BT_STRAIGHTS_IGNORED] = {"ignore", N_("May kink")},
    [BT_STRAIGHTS_FOLLOWED] = {"follow", N_("Join smoothly")}};

const BtParam bt_param_beside_straight = {
    "beside-straight",     N_("Straights"),      0,
    BT_STRAIGHTS_FOLLOWED, BT_STRAIGHTS_IGNORED, beside_straight_choices};

bool bt_curve_breaks_at(const BtCurve *self, int point)
{
    if (bt_curve_point(self, point)->corner || !bt_curve_has_interval(self, point - 1) ||
        !bt_curve_has_interval(self, point))
        return true;
    if (bt_curve_has(self, BT_SCHEME_NONLINEAR))
        return bt_vec_magnitude(bt_curve_chord(self, point - 1)) < BT_MIN_STEP ||
               bt_vec_magnitude(bt_curve_chord(self, point)) < BT_MIN_STEP;
    if (!bt_curve_has(self, BT_SCHEME_STEPS))
        return false;
    /* Spares the square roots for all but the tiniest chords. */
    if (fabs(bt_curve_chord(self, point - 1).x) > 1e-20 &&
        fabs(bt_curve_chord(self, point).x) > 1e-20)
        return false;
    return bt_curve_step(self, point - 1) == 0 || bt_curve_step(self, point) == 0;
}

BtRun bt_curve_run(const BtCurve *self, int interval, int window)
{
    int limit = MIN(window, self->n_points);
    BtRun run = {interval, interval + 1, false, false};
    while (!(run.has_start = bt_curve_breaks_at(self, run.first)) && interval - run.first < limit)
        run.first--;
    if (!run.has_start && limit == self->n_points)
        return (BtRun){0, self->n_points, false, false};
    while (!(run.has_end = bt_curve_breaks_at(self, run.last)) && run.last - interval <= limit)
        run.last++;
    return run;
}

BtVec bt_run_position(const BtRun *run, const BtCurve *curve, int index)
{
    if (run->has_start && index < run->first)
        return bt_vec_mix(2, bt_curve_pos(curve, run->first), -1,
                          bt_run_position(run, curve, 2 * run->first - index));
    if (run->has_end && index > run->last)
        return bt_vec_mix(2, bt_curve_pos(curve, run->last), -1,
                          bt_run_position(run, curve, 2 * run->last - index));
    return bt_curve_pos(curve, index);
}

bool bt_curve_pinned_tangent(const BtCurve *self, int point, BtSide side, BtVec *tangent)
{
    const BtPoint *p = bt_curve_point(self, point);
    double factor = side == BT_SIDE_OUT ? 3 : -3;
    if (p->pinned[side]) {
        *tangent = bt_vec_scale(p->handle[side], factor);
        return true;
    }
    if (!p->pinned[bt_side_other(side)] || bt_curve_breaks_at(self, point))
        return false;
    double arriving = bt_curve_step(self, point - 1), leaving = bt_curve_step(self, point);
    double ratio = side == BT_SIDE_OUT ? leaving / arriving : arriving / leaving;
    *tangent = bt_vec_scale(p->handle[bt_side_other(side)], -factor * ratio);
    return true;
}

bool bt_curve_follows_straight(const BtCurve *self, int point, BtSide side, BtVec *tangent)
{
    int own = point - (side == BT_SIDE_IN), other = point - (side == BT_SIDE_OUT);
    if (bt_curve_point(self, other)->tension != BT_STRAIGHT ||
        bt_curve_param(self, &bt_param_beside_straight) != BT_STRAIGHTS_FOLLOWED ||
        bt_curve_breaks_at(self, point))
        return false;
    *tangent = bt_vec_scale(bt_curve_chord(self, other),
                            bt_curve_step(self, own) / bt_curve_step(self, other));
    return true;
}

BtJet bt_curve_local_jet(const BtCurve *self, int interval, int end)
{
    int point = interval + end, across = interval + 1 - end;
    BtVec chord = bt_curve_chord(self, interval);
    BtJet jet = {bt_curve_pos(self, point), chord, {0, 0}};
    int centre = bt_curve_breaks_at(self, point) ? across : point;
    if (centre == point || !bt_curve_breaks_at(self, across)) {
        double before = bt_curve_step(self, centre - 1), after = bt_curve_step(self, centre);
        double h = centre == interval ? after : before, scale = 2 * h * h / (before + after);
        jet.d2 = bt_vec_mix(scale / after, bt_curve_chord(self, centre), -scale / before,
                            bt_curve_chord(self, centre - 1));
        jet.d1 = bt_vec_madd(chord, end ? 0.5 : -0.5, jet.d2);
    }
    BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
    if (bt_curve_follows_straight(self, point, side, &jet.d1))
        jet.d2 = bt_vec(0, 0);
    bt_curve_pinned_tangent(self, point, side, &jet.d1);
    return jet;
}
