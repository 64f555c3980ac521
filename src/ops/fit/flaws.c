#include "ops/fit/flaws.h"

#include "curve/run.h"
#include "ops/fit/sides.h"

/* The share by which the curvature must leap to count. */
#define JUMP 0.02
/* A leap by this share is not counted, but decides between results that are otherwise as good. */
#define FAINT_JUMP 0.008
/* Radians. A larger change of direction at a smooth point counts as a jump. */
#define KINK 1e-4
/* Radians. A smaller kink at a corner does not show. */
#define SEEN_KINK 0.02
/* The share by which the curvature must turn back to count. */
#define WIGGLE 0.05
/* Curvature that would turn a chord by less than this many radians counts as flat. */
#define FLAT_TURN 0.1

bool bt_flaws_is_chosen(const BtCurve *curve, const BtIndexSet *intervals, int interval)
{
    return bt_curve_has_interval(curve, interval) &&
           (!intervals || bt_index_set_contains(intervals, bt_curve_wrap(curve, interval)));
}

bool *bt_flaws_list_curved(const BtCurve *curve)
{
    bool *curved = g_new0(bool, curve->n_points);
    for (int i = 0; i < bt_curve_n_intervals(curve); i++)
        curved[i] = !bt_vec_is_zero(bt_curve_chord(curve, i)) && !bt_curve_is_straight_at(curve, i);
    return curved;
}

bool bt_flaws_is_curved(const BtCurve *curve, const bool *curved, int interval)
{
    return bt_curve_has_interval(curve, interval) && curved[bt_curve_wrap(curve, interval)];
}

bool bt_flaws_is_joint(const BtCurve *curve, const bool *curved, int point)
{
    return !bt_curve_breaks_at(curve, point) && bt_flaws_is_curved(curve, curved, point - 1) &&
           bt_flaws_is_curved(curve, curved, point);
}

double bt_flaws_curvature_at(const BtCurve *curve, int interval, double t)
{
    BtJet jet = bt_curve_eval_in(curve, interval, t);
    return bt_jet_curvature(&jet);
}

static double flat_curvature(const BtCurve *curve, int interval)
{
    return FLAT_TURN / bt_vec_length(bt_curve_chord(curve, interval));
}

double bt_flaws_jump_scale(const BtCurve *curve, int point)
{
    return fmax(fmax(fabs(bt_flaws_curvature_at(curve, point - 1, 1)),
                     fabs(bt_flaws_curvature_at(curve, point, 0))),
                fmin(flat_curvature(curve, point - 1), flat_curvature(curve, point)));
}

static bool jumps_at(const BtCurve *curve, int point, double share)
{
    BtJet in = bt_curve_eval_in(curve, point - 1, 1), out = bt_curve_eval_in(curve, point, 0);
    return fabs(bt_jet_curvature(&out) - bt_jet_curvature(&in)) >
               share * bt_flaws_jump_scale(curve, point) ||
           fabs(bt_vec_angle(in.d1, out.d1)) > KINK;
}

/* Whether the comb leaps at a point that looks smooth, but that Fair must leave: the end of a
 * straight side, or a corner without a kink. */
static bool keeps_jump_at(const BtCurve *curve, const bool *curved, int point)
{
    if (bt_flaws_is_joint(curve, curved, point) || !bt_curve_has_interval(curve, point - 1) ||
        !bt_curve_has_interval(curve, point) ||
        !(bt_flaws_is_curved(curve, curved, point - 1) || bt_flaws_is_curved(curve, curved, point)))
        return false;
    BtPiece in, out;
    bt_curve_load(curve, point - 1, &in);
    bt_curve_load(curve, point, &out);
    return fabs(bt_vec_angle(bt_piece_direction(&in, 1), bt_piece_direction(&out, 0))) <=
               SEEN_KINK &&
           fabs(bt_flaws_curvature_at(curve, point, 0) -
                bt_flaws_curvature_at(curve, point - 1, 1)) >
               JUMP * bt_flaws_jump_scale(curve, point);
}

BtFlaws bt_flaws_count(const BtCurve *self, const bool *curved, const BtIndexSet *intervals)
{
    BtFlaws flaws = {0};
    double peak = 0;
    int sign = 0;
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        flaws.kept_jumps += (bt_flaws_is_chosen(self, intervals, i - 1) ||
                             bt_flaws_is_chosen(self, intervals, i)) &&
                            keeps_jump_at(self, curved, i);
        if (!bt_flaws_is_chosen(self, intervals, i) || !bt_flaws_is_curved(self, curved, i))
            continue;
        if (bt_flaws_is_joint(self, curved, i)) {
            flaws.jumps += jumps_at(self, i, JUMP);
            flaws.faint_jumps += jumps_at(self, i, FAINT_JUMP);
        }
        if (i == 0 || !bt_flaws_is_joint(self, curved, i) ||
            !bt_flaws_is_chosen(self, intervals, i - 1)) {
            peak = bt_flaws_curvature_at(self, i, 0);
            sign = 0;
        }
        for (int k = 0; k <= BT_FLAW_SAMPLES; k++) {
            double curvature = bt_flaws_curvature_at(self, i, (double)k / BT_FLAW_SAMPLES),
                   change = curvature - peak;
            bool turns = sign * change <= 0 &&
                         fabs(change) > WIGGLE * fmax(fabs(peak), flat_curvature(self, i));
            flaws.wiggles += turns && sign != 0;
            if (turns)
                sign = change > 0 ? 1 : -1;
            if (sign * change > 0)
                peak = curvature;
        }
    }
    return flaws;
}

BtFlaws bt_curve_count_flaws(const BtCurve *self, const BtIndexSet *intervals)
{
    g_autofree bool *curved = bt_flaws_list_curved(self);
    return bt_flaws_count(self, curved, intervals);
}
