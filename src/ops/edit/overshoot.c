/* Faulty intervals are tightened in small steps until none is left. That overdoes it, since a fault
 * often comes from a neighbour, so then each is loosened again as far as it can be. Every round
 * treats all intervals at once, which keeps a symmetric curve symmetric. */
#include "ops/edit/overshoot.h"

#include "curve/run.h"
#include "curve/tension.h"

#define SAMPLES 24
/* A curve made by subdivision can waver between those, which monotone data forbid. */
#define FINE_SAMPLES 256
#define DIP_STEPS 8
#define MAX_TIGHTEN_ROUNDS 80
#define TIGHTEN_FACTOR 0.85
/* With less of its bulge left than this, an interval is made straight. */
#define LEAST_BULGE 2e-3
/* In percent: the last and finest step of loosening. */
#define FINEST_STEP 0.05
/* Intervals this far apart are tried in the same solve, and a trial looks this far for faults. */
#define TRIAL_STRIDE 12
#define TRIAL_MARGIN 4
#define MAX_REVERT_ROUNDS 8
#define MAX_RELEASE_ROUNDS 8
/* Relative to the chord: what counts as no turn, no slope and no bulge. */
#define FLAT 1e-9

/* What the polygon allows on one interval. */
typedef struct {
    gint8 bend[2]; /* the sign of curvature at first, and after the one inflection allowed */
    gint8 rise;    /* the sign that dy must have, or 0 for any */
    bool flat, free;
    double percent;
} Rule;

typedef struct {
    BtCurve *curve;
    Rule *rules;
    int count;
} Fairing;

static int sign_of(double value, double scale)
{
    return value > FLAT * scale ? 1 : value < -FLAT * scale ? -1 : 0;
}

#define NO_JOINT 2

static int turn_at(const BtCurve *curve, int point)
{
    if (bt_curve_breaks_at(curve, point))
        return NO_JOINT;
    BtVec in = bt_curve_chord(curve, point - 1), out = bt_curve_chord(curve, point);
    return sign_of(bt_vec_cross(in, out), fabs(in.x * out.y) + fabs(in.y * out.x));
}

/* Three points in line must be joined by a line, unless they are the middle of an S. */
static void rule_bends(const BtCurve *curve, int i, Rule *rule)
{
    int turn[2] = {turn_at(curve, i), turn_at(curve, i + 1)};
    for (int end = 0; end < 2; end++) {
        int other = turn[!end], beyond = turn[end] == 0 ? turn_at(curve, end ? i + 2 : i - 1) : 0;
        if (turn[end] == 0 && abs(other) == 1 && beyond == -other)
            rule->bend[end] = (gint8)beyond;
        else
            rule->bend[end] = (gint8)(turn[end] == NO_JOINT ? other : turn[end]);
        rule->flat |= rule->bend[end] == 0;
    }
}

static int rise_of(const BtCurve *curve, int interval)
{
    return sign_of(bt_curve_chord(curve, interval).y, 0);
}

static double turning_at(const BtPiece *piece, double t)
{
    BtJet jet = bt_piece_eval(piece, t);
    return bt_vec_cross(jet.d1, jet.d2);
}

/* Where the turning comes nearest to zero between two samples. A pair of inflections starts there.
 */
static double find_dip(const BtPiece *piece, double low, double high, double sign)
{
    for (int step = 0; step < DIP_STEPS; step++) {
        double left = low + 0.4 * (high - low), right = high - 0.4 * (high - low);
        if (sign * turning_at(piece, left) < sign * turning_at(piece, right))
            high = right;
        else
            low = left;
    }
    return (low + high) / 2;
}

static double sample_place(int k, int samples)
{
    return 0.5 - 0.5 * cos(G_PI * k / samples);
}

static bool is_faulty(const Fairing *self, int i)
{
    const Rule *rule = &self->rules[i];
    BtVec chord = bt_curve_chord(self->curve, i);
    double size = bt_vec_length(chord),
           rounding = 1e-5 * bt_vec_magnitude(self->curve->points[i].pos);
    int phase = 0;
    if (self->curve->points[i].tension == BT_STRAIGHT || size == 0)
        return false;
    BtPiece piece;
    bt_curve_load(self->curve, i, &piece);
    int samples =
        self->curve->settings.scheme->constructs_by_depth && rule->rise ? FINE_SAMPLES : SAMPLES;
    double turnings[3] = {0, 0, 0};
    for (int k = 0; k <= samples; k++) {
        BtJet jet = bt_piece_eval(&piece, sample_place(k, samples));
        turnings[0] = turnings[1];
        turnings[1] = turnings[2];
        turnings[2] = bt_vec_cross(jet.d1, jet.d2);
        double sign = sign_of(turnings[1], size * size);
        if (abs(rule->bend[0]) == 1 &&
            sign * turnings[1] < MIN(sign * turnings[0], sign * turnings[2]) &&
            sign * turning_at(&piece, find_dip(&piece, sample_place(k - 2, samples),
                                               sample_place(k, samples), sign)) <
                -FLAT * size * size)
            return true;
        int bend = sign_of(bt_vec_cross(jet.d1, jet.d2),
                           (fabs(jet.d1.x) + rounding) * (fabs(chord.y) + rounding) +
                               fabs(chord.x * jet.d1.y));
        if (rule->flat && sign_of(bt_vec_cross(chord, jet.d1), size * (size + rounding)) != 0)
            return true;
        if (rule->rise * sign_of(jet.d1.y, fabs(chord.y) + rounding) < 0)
            return true;
        if (rule->flat || rule->bend[0] == NO_JOINT || bend == 0 || bend == rule->bend[phase])
            continue;
        if (bend != rule->bend[1])
            return true;
        phase = 1;
    }
    return false;
}

static bool is_faulty_near(const Fairing *self, int centre)
{
    for (int i = centre - TRIAL_MARGIN; i <= centre + TRIAL_MARGIN; i++) {
        int at = bt_curve_wrap(self->curve, i);
        if (bt_curve_has_interval(self->curve, i) && self->rules[at].free && is_faulty(self, at))
            return true;
    }
    return false;
}

static void try_percent(const Fairing *self, int i, double percent)
{
    BtPoint point = self->curve->points[i];
    bt_point_set_tension(&point, bt_tension_from_percent(percent));
    bt_curve_set_point(self->curve, i, &point);
}

static void tighten(const Fairing *self)
{
    for (int round = 0; round < MAX_TIGHTEN_ROUNDS; round++) {
        g_auto(BtIndexSet) faulty = {0};
        bt_curve_solve(self->curve);
        for (int i = 0; i < self->count; i++)
            if (self->rules[i].free && is_faulty(self, i))
                bt_index_set_add(&faulty, i, i + 1);
        if (faulty.n_spans == 0)
            return;
        BT_INDEX_SET_FOREACH (i, &faulty) {
            Rule *rule = &self->rules[i];
            double bulge = TIGHTEN_FACTOR * (1 - rule->percent / 100);
            rule->percent = rule->flat || bulge < LEAST_BULGE ? 100 : 100 * (1 - bulge);
            try_percent(self, i, rule->percent);
        }
    }
}

static double loosened(const Rule *rule, double step)
{
    return MAX(rule->percent - step, 0);
}

/* Finds the intervals that could each be loosened by `step` if the others stayed. */
static BtIndexSet find_slack(const Fairing *self, double step)
{
    g_autofree bool *slack = g_new0(bool, self->count);
    BtIndexSet set = {0};
    for (int first = 0; first < TRIAL_STRIDE; first++) {
        g_auto(BtIndexSet) tried = {0};
        for (int i = first; i < self->count; i += TRIAL_STRIDE)
            if (self->rules[i].free && self->rules[i].percent > 0 &&
                (!self->rules[i].flat || step >= 100)) {
                bt_index_set_add(&tried, i, i + 1);
                try_percent(self, i, loosened(&self->rules[i], step));
            }
        bt_curve_solve(self->curve);
        BT_INDEX_SET_FOREACH (i, &tried)
            slack[i] = !is_faulty_near(self, i);
        BT_INDEX_SET_FOREACH (i, &tried)
            try_percent(self, i, self->rules[i].percent);
    }
    for (int i = 0; i < self->count; i++)
        if (slack[i])
            bt_index_set_add(&set, i, i + 1);
    return set;
}

static void loosen(const Fairing *self, double step)
{
    g_auto(BtIndexSet) slack = find_slack(self, step);
    BT_INDEX_SET_FOREACH (i, &slack)
        try_percent(self, i, loosened(&self->rules[i], step));
    for (int round = 0; round < MAX_REVERT_ROUNDS; round++) {
        g_auto(BtIndexSet) blamed = {0};
        bt_curve_solve(self->curve);
        BT_INDEX_SET_FOREACH (i, &slack)
            if (is_faulty_near(self, i))
                bt_index_set_add(&blamed, i, i + 1);
        if (blamed.n_spans == 0)
            break;
        BT_INDEX_SET_FOREACH (i, &blamed) {
            try_percent(self, i, self->rules[i].percent);
            bt_index_set_remove(&slack, i, i + 1);
        }
    }
    BT_INDEX_SET_FOREACH (i, &slack)
        self->rules[i].percent = loosened(&self->rules[i], step);
}

static bool pinned_direction(const BtCurve *curve, int point, BtSide side, BtVec *tangent)
{
    if (!bt_curve_has(curve, BT_SCHEME_DIRECTIONS) || !bt_curve_point(curve, point)->aimed[side])
        return bt_curve_pinned_tangent(curve, point, side, tangent);
    *tangent =
        bt_vec_scale(bt_curve_point(curve, point)->handle[side], side == BT_SIDE_IN ? -1 : 1);
    return true;
}

/* A pinned handle on the wrong side of the chord would take nothing less than a straight line.
 * A graph's level handles don't count, since they may be those of an earlier run. */
static bool is_bent_on_purpose(const BtCurve *curve, int i, const Rule *rule, bool graph)
{
    BtVec chord = bt_curve_chord(curve, i), tangent;
    for (int end = 0; end < 2 && bt_curve_has(curve, BT_SCHEME_HANDLES); end++) {
        if (!pinned_direction(curve, i + end, end ? BT_SIDE_IN : BT_SIDE_OUT, &tangent) ||
            (graph && tangent.y == 0))
            continue;
        int side = sign_of(bt_vec_cross(tangent, chord), bt_vec_dot(chord, chord)) * (end ? -1 : 1);
        if (side != 0 && (rule->flat || side == -rule->bend[end]))
            return true;
    }
    return false;
}

static void pin_level(BtCurve *curve, int index, BtSide side)
{
    BtPoint point = *bt_curve_point(curve, index);
    double arm = point.pinned[side]    ? point.handle[side].x
                 : side == BT_SIDE_OUT ? bt_curve_chord(curve, index).x / 3
                                       : -bt_curve_chord(curve, index - 1).x / 3;
    bt_point_pin(&point, side, bt_vec(arm, 0));
    if (!point.corner)
        point.handle[bt_side_other(side)].y = 0;
    bt_curve_set_point(curve, index, &point);
}

/* Levels the ends of a graph's interval where the tangent must lead out of its range: at a peak or
 * a trough, and at a handle that points that way. Notes the points that had no handle. */
static void level_ends(BtCurve *curve, int i, BtIndexSet *pinned)
{
    int rise = rise_of(curve, i);
    for (int end = 0; end < 2 && bt_curve_has(curve, BT_SCHEME_HANDLES); end++) {
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        BtVec tangent;
        if (bt_curve_pinned_tangent(curve, i + end, side, &tangent)) {
            if (tangent.y != 0 && sign_of(tangent.y, 0) != rise)
                pin_level(curve, i + end, side);
        } else if (rise != 0 && !bt_curve_breaks_at(curve, i + end) &&
                   rise_of(curve, end ? i + 1 : i - 1) == -rise) {
            int index = bt_curve_wrap(curve, i + end);
            pin_level(curve, index, BT_SIDE_OUT);
            bt_index_set_add(pinned, index, index + 1);
        }
    }
}

static bool is_level(const BtCurve *curve, int point)
{
    for (int side = 0; side < 2; side++) {
        BtVec offset = {0, 0};
        bt_curve_get_handle(curve, point, side, &offset);
        if (sign_of(offset.y, fabs(bt_curve_chord(curve, point).y)) != 0)
            return false;
    }
    return true;
}

/* Takes the new handles away again wherever the curve is as good without, as on an even peak. */
static void release_needless(const Fairing *self, const BtIndexSet *pinned)
{
    g_auto(BtIndexSet) released = bt_index_set_copy(pinned);
    BT_INDEX_SET_FOREACH (i, pinned) {
        BtPoint point = self->curve->points[i];
        bt_point_unpin(&point, BT_SIDE_OUT);
        bt_curve_set_point(self->curve, i, &point);
    }
    for (int round = 0, count = 1; count > 0; round++) {
        g_auto(BtIndexSet) needed = {0};
        bt_curve_solve(self->curve);
        BT_INDEX_SET_FOREACH (i, &released)
            if (round == MAX_RELEASE_ROUNDS || !is_level(self->curve, i) || is_faulty_near(self, i))
                bt_index_set_add(&needed, i, i + 1);
        count = needed.n_spans;
        BT_INDEX_SET_FOREACH (i, &needed) {
            pin_level(self->curve, i, BT_SIDE_OUT);
            bt_index_set_remove(&released, i, i + 1);
        }
    }
}

static Rule make_rule(const BtCurve *curve, int i, bool graph)
{
    Rule rule = {0};
    rule_bends(curve, i, &rule);
    /* A curve near its points already turns no more often than they do. */
    bool interpolates = bt_curve_has(curve, BT_SCHEME_INTERPOLATES),
         bent = is_bent_on_purpose(curve, i, &rule, graph);
    if (graph && bent)
        rule = (Rule){.bend = {NO_JOINT, NO_JOINT}};
    if (graph) {
        rule.rise = (gint8)rise_of(curve, i);
        rule.flat |= rule.rise == 0;
    }
    rule.free = interpolates && (graph || !bent);
    return rule;
}

void bt_curve_remove_overshoot(BtCurve *self, const BtIndexSet *intervals)
{
    int count = bt_curve_has(self, BT_SCHEME_TENSION) ? bt_curve_n_intervals(self) : 0;
    bool graph = bt_curve_param(self, &bt_param_spacing) == BT_SPACING_X;
    g_autofree Rule *rules = g_new0(Rule, count);
    g_auto(BtIndexSet) pinned = {0};
    Fairing fairing = {self, rules, count};
    for (int i = 0; i < count; i++) {
        if (intervals && !bt_index_set_contains(intervals, i))
            continue;
        if (graph)
            level_ends(self, i, &pinned);
        try_percent(&fairing, i, 0);
        rules[i] = make_rule(self, i, graph);
    }
    tighten(&fairing);
    for (int halvings = 0; ldexp(100, -halvings) > FINEST_STEP; halvings++)
        loosen(&fairing, ldexp(100, -halvings));
    tighten(&fairing);
    release_needless(&fairing, &pinned);
}
