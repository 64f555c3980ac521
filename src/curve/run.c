#include "curve/run.h"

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
    bt_curve_pinned_tangent(self, point, end ? BT_SIDE_IN : BT_SIDE_OUT, &jet.d1);
    return jet;
}
