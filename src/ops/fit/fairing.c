/* Least squares on three things: the jumps in curvature, its rate of change (Moreton and Séquin's
 * minimum variation), and the distance from the original, which meets a wall near the tolerance.
 * The weight on the rate of change rises in stages, and the first stage with the fewest flaws wins.
 */
#include "ops/fit/fairing.h"

#include "curve/hold.h"
#include "curve/measure/distance.h"
#include "curve/run.h"
#include "ops/fit/flaws.h"
#include "ops/fit/optimiser.h"

#include <glib/gi18n.h>

#define FEET 10
#define SAMPLES 8
/* Radians. Files round their numbers, so a tangent this near to an axis is meant to lie on it. */
#define AXIS_SLACK 2e-3
/* Shares of the tolerance: where the wall starts, the most that a sample may be off, and what is
 * left for measuring. */
#define WALL 0.7
#define SAMPLE_LIMIT 0.92
#define PRECISION 0.01
#define WALL_SLOPE 10
#define SLIDE_WEIGHT 0.5
#define STEPS 10
#define MAX_WALL_ROUNDS 6

typedef struct {
    double jump_weight, smoothing;
} Stage;

/* Strong smoothing takes out the last wiggles but opens jumps, which the last stage closes again.
 */
static const Stage stages[] = {{20, 0.001}, {100, 0.001}, {300, 0.003}, {300, 0.02},
                               {300, 0.06}, {300, 0.2},   {300, 0.6},   {300, 2},
                               {300, 6},    {300, 20},    {3000, 2}};

typedef struct {
    const BtCurve *source;
    const BtIndexSet *intervals;
    double tolerance, mean_chord;
    const bool *curved;
    Stage stage;
    BtFoot *feet;
    double *walls;  /* for each interval, the weight on its distances */
    double *scales; /* for each point, the curvature that its jump is a share of */
} Fairing;

static void prepare(const BtCurve *curve, int interval, void *data)
{
    const Fairing *self = data;
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    for (int k = 0; k < FEET; k++) {
        BtFoot *foot = &self->feet[interval * FEET + k];
        foot->t = (k + 0.5) / FEET;
        bt_foot_project(foot, &piece);
    }
}

static double against_wall(double share)
{
    return share + copysign(WALL_SLOPE * fmax(fabs(share) - WALL, 0), share);
}

static void variation(const Fairing *self, const BtPiece *piece, double *values)
{
    double weight = self->stage.smoothing * pow(self->mean_chord, 2.5) / self->tolerance;
    BtJet last = bt_piece_eval(piece, 0);
    for (int k = 0; k < SAMPLES; k++) {
        BtJet jet = bt_piece_eval(piece, (k + 1.0) / SAMPLES);
        values[k] = weight * (bt_jet_curvature(&jet) - bt_jet_curvature(&last)) /
                    sqrt(bt_vec_distance(last.p, jet.p) + 1e-6 * self->mean_chord);
        last = jet;
    }
}

enum {
    SLIDE_X = FEET,
    SLIDE_Y,
    JUMP_AT_START,
    VARIATION,
    N_RESIDUALS = VARIATION + SAMPLES
};

static void residuals(const BtCurve *curve, int interval, double *values, void *data)
{
    const Fairing *self = data;
    double wall = self->walls[interval];
    BtVec slide = bt_vec_sub(curve->points[interval].pos, self->source->points[interval].pos);
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    memset(values, 0, N_RESIDUALS * sizeof *values);
    for (int k = 0; k < FEET; k++)
        values[k] = wall * against_wall(bt_foot_offset(&self->feet[interval * FEET + k], &piece) /
                                        self->tolerance);
    values[SLIDE_X] = wall * SLIDE_WEIGHT * slide.x / self->tolerance;
    values[SLIDE_Y] = wall * SLIDE_WEIGHT * slide.y / self->tolerance;
    if (bt_flaws_is_joint(curve, self->curved, interval)) {
        double jump = (bt_flaws_curvature_at(curve, interval, 0) -
                       bt_flaws_curvature_at(curve, interval - 1, 1)) /
                      self->scales[interval];
        values[JUMP_AT_START] = self->stage.jump_weight * jump;
    }
    if (bt_flaws_is_curved(curve, self->curved, interval))
        variation(self, &piece, values + VARIATION);
}

/* The axis that a handle all but lies on, or the handle's own direction. */
static BtVec snap_to_axis(BtVec handle, double slack, bool *on_axis)
{
    BtVec unit = bt_vec_unit(handle);
    *on_axis = !bt_vec_is_zero(unit) && fmin(fabs(unit.x), fabs(unit.y)) <= slack;
    return *on_axis ? bt_vec(round(unit.x) + 0.0, round(unit.y) + 0.0) : unit;
}

/* Where the curve leaves a point on one side, as a handle points. */
static BtVec outward(const BtCurve *curve, int point, BtSide side)
{
    BtPiece piece;
    int end = side == BT_SIDE_IN;
    bt_curve_load(curve, point - end, &piece);
    return bt_vec_scale(bt_piece_direction(&piece, end), end ? -1 : 1);
}

/* A handle of no length has no curvature to speak of, so it gets a short one. */
static void pin_along(const BtCurve *source, int index, BtSide side, BtVec direction,
                      BtPoint *point)
{
    BtVec offset;
    if (bt_curve_get_handle(source, index, side, &offset))
        bt_point_pin(
            point, side,
            bt_vec_scale(direction, fmax(bt_vec_length(offset),
                                         0.05 * bt_vec_length(bt_curve_chord(
                                                    source, index - (side == BT_SIDE_IN))))));
}

/* Puts the handles of a smooth point exactly in line. One side that must stay rules the other. */
static guint8 free_smooth_point(const BtCurve *source, int index, const bool free[2],
                                BtPoint *point)
{
    BtVec out = outward(source, index, BT_SIDE_OUT), in = outward(source, index, BT_SIDE_IN);
    bool both = free[BT_SIDE_IN] && free[BT_SIDE_OUT], on_axis = false,
         pinned = bt_point_has_handle(point);
    guint8 varies = both ? BT_VARIES_POSITION : 0;
    BtVec direction = bt_vec_mix(free[BT_SIDE_IN], out, -(double)free[BT_SIDE_OUT], in);
    if (both)
        direction = snap_to_axis(direction, pinned ? AXIS_SLACK : 1e-9, &on_axis);
    if (both && !pinned && !on_axis && !bt_curve_has(source, BT_SCHEME_NONLINEAR))
        return varies;
    for (int side = 0; side < 2; side++) {
        if (free[side])
            pin_along(source, index, side,
                      side == BT_SIDE_IN ? bt_vec_sub(bt_vec(0, 0), direction) : direction, point);
        else if (bt_curve_get_handle(source, index, side, &out))
            bt_point_pin(point, side, out);
        varies |= free[side] ? BT_VARIES(side == BT_SIDE_IN ? BT_VARY_IN_ARM : BT_VARY_OUT_ARM) : 0;
    }
    return varies | (both && !on_axis ? BT_VARIES(BT_VARY_ANGLE) : 0);
}

static guint8 free_corner(const BtCurve *source, int index, const bool free[2], BtPoint *point)
{
    guint8 varies = 0;
    for (int side = 0; side < 2; side++) {
        bool on_axis, aimed = point->aimed[side];
        if (!free[side] || !(point->pinned[side] || bt_curve_has(source, BT_SCHEME_NONLINEAR)))
            continue;
        pin_along(source, index, side,
                  snap_to_axis(outward(source, index, side), AXIS_SLACK, &on_axis), point);
        varies |= BT_VARIES(side == BT_SIDE_IN ? BT_VARY_IN_ARM : BT_VARY_OUT_ARM);
        if (!on_axis && !aimed)
            varies |= BT_VARIES(side == BT_SIDE_IN ? BT_VARY_IN_ANGLE : BT_VARY_ANGLE);
    }
    return varies;
}

/* Without handles to hold it, a straight side would follow any point that has a say in it. */
static bool shapes_a_side(const Fairing *self, int index)
{
    int support = self->source->settings.scheme->support;
    for (int step = -1; step <= 1; step += 2)
        for (int k = 0; k < support; k++) {
            int point = index + step * k;
            if (bt_curve_breaks_at(self->source, point))
                break;
            if (!bt_flaws_is_curved(self->source, self->curved, point - (step < 0)))
                return true;
        }
    return false;
}

/* Pins what is to be adjusted at a point, and gives what may vary there. */
static guint8 free_point(const Fairing *self, BtCurve *curve, int index)
{
    const BtCurve *source = self->source;
    BtPoint point = curve->points[index];
    bool free[2], corner = bt_curve_breaks_at(source, index);
    for (int side = 0; side < 2; side++) {
        int interval = index - (side == BT_SIDE_IN);
        free[side] = bt_flaws_is_chosen(source, self->intervals, interval) &&
                     bt_flaws_is_curved(source, self->curved, interval);
    }
    if (!free[0] && !free[1])
        return 0;
    if (!bt_curve_has(source, BT_SCHEME_HANDLES))
        return free[0] && free[1] && !corner && !shapes_a_side(self, index) ? BT_VARIES_POSITION
                                                                            : 0;
    guint8 varies = corner ? free_corner(source, index, free, &point)
                           : free_smooth_point(source, index, free, &point);
    if (source->points[index].aimed[BT_SIDE_OUT] && !corner)
        varies &= ~BT_VARIES(BT_VARY_ANGLE);
    /* An end on a mirror's axis goes on into the reflection. */
    if (bt_curve_joins_reflection(source) && !point.corner &&
        bt_axis_line_holds(source->mirror, point.pos))
        varies &= BT_VARIES(BT_VARY_IN_ARM) | BT_VARIES(BT_VARY_OUT_ARM);
    bt_curve_set_point(curve, index, &point);
    return varies;
}

/* Raises the wall of each interval that is too far off, and says whether there was one. */
static bool raise_walls(const Fairing *self, const BtCurve *curve)
{
    bool raised = false;
    for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
        BtPiece piece;
        double worst = 0;
        bt_curve_load(curve, i, &piece);
        for (int k = 0; k <= BT_FLAW_SAMPLES; k++) {
            BtFoot foot = {.target =
                               bt_curve_eval_in(self->source, i, (double)k / BT_FLAW_SAMPLES).p,
                           .t = (double)k / BT_FLAW_SAMPLES};
            bt_foot_project(&foot, &piece);
            worst = fmax(worst, fabs(bt_foot_offset(&foot, &piece)));
        }
        if (worst > SAMPLE_LIMIT * self->tolerance) {
            self->walls[i] *= CLAMP(2 * worst / self->tolerance, 2, 10);
            raised = true;
        }
    }
    return raised;
}

static void run_stage(Fairing *self, BtCurve *curve, const guint8 *varies)
{
    bool pinned = true;
    for (int i = 0; i < curve->n_points; i++) {
        pinned &= bt_point_has_handle(&curve->points[i]) || bt_curve_breaks_at(curve, i);
        self->scales[i] =
            bt_flaws_is_joint(curve, self->curved, i) ? bt_flaws_jump_scale(curve, i) : 1;
    }
    BtOptimiser optimiser = {curve, varies, pinned ? 1 : 4, N_RESIDUALS, prepare, residuals, self};
    for (int round = 0; round < MAX_WALL_ROUNDS; round++) {
        bt_optimiser_run(&optimiser, STEPS);
        if (!raise_walls(self, curve))
            break;
    }
}

static BtVec faired_handle(int point, BtSide side, const void *faired)
{
    BtVec offset = {0, 0};
    bt_curve_get_handle(faired, point, side, &offset);
    return offset;
}

/* Handles that were automatic become so again, with trims. */
static BtCurve *release(const BtCurve *faired, const BtCurve *source)
{
    BtCurve *curve = bt_curve_copy(faired);
    g_auto(BtIndexSet) all = {0};
    if (!bt_curve_has(curve, BT_SCHEME_NONLINEAR))
        return curve;
    for (int i = 0; i < curve->n_points; i++) {
        BtPoint point = curve->points[i];
        const BtPoint *old = &source->points[i];
        for (int side = 0; side < 2; side++)
            if (!old->pinned[side] && (!bt_point_has_handle(old) || old->corner))
                bt_point_copy_side(&point, side, old, side);
        bt_curve_set_point(curve, i, &point);
    }
    bt_index_set_add(&all, 0, curve->n_points);
    bt_curve_hold(curve, &all, 1e-6, faired_handle, faired);
    return curve;
}

static void measure_source(Fairing *self)
{
    int count = 0;
    for (int i = 0; i < bt_curve_n_intervals(self->source); i++) {
        self->walls[i] = 1;
        for (int k = 0; k < FEET; k++)
            self->feet[i * FEET + k].target = bt_curve_eval_in(self->source, i, (k + 0.5) / FEET).p;
        if (bt_flaws_is_chosen(self->source, self->intervals, i) &&
            bt_flaws_is_curved(self->source, self->curved, i)) {
            self->mean_chord += bt_vec_length(bt_curve_chord(self->source, i));
            count++;
        }
    }
    self->mean_chord /= MAX(count, 1);
}

static bool has_fewer_flaws(BtFlaws a, BtFlaws b)
{
    if (a.jumps != b.jumps)
        return a.jumps < b.jumps;
    return a.wiggles != b.wiggles ? a.wiggles < b.wiggles : a.faint_jumps < b.faint_jumps;
}

static BtCurve *run_stages(Fairing *self, BtCurve *curve, const guint8 *varies,
                           BtProgress *progress, GError **error)
{
    g_autoptr(BtCurve) best = bt_curve_copy(self->source);
    BtFlaws least = bt_flaws_count(best, self->curved, self->intervals);
    double limit = (1 - PRECISION) * self->tolerance;
    for (guint i = 0; i < G_N_ELEMENTS(stages) && least.jumps + least.wiggles > 0; i++) {
        if (!bt_progress_report(progress, (double)i / G_N_ELEMENTS(stages), error))
            return NULL;
        self->stage = stages[i];
        run_stage(self, curve, varies);
        BtFlaws flaws = bt_flaws_count(curve, self->curved, self->intervals);
        if (!has_fewer_flaws(flaws, least) || !bt_curve_check(curve, NULL, NULL))
            continue;
        g_autoptr(BtCurve) candidate = release(curve, self->source);
        if (bt_curve_distance(self->source, candidate, PRECISION * self->tolerance, limit) <=
            limit) {
            bt_curve_unref(best);
            best = g_steal_pointer(&candidate);
            least = flaws;
        }
    }
    return g_steal_pointer(&best);
}

BtCurve *bt_curve_fair(const BtCurve *self, const BtIndexSet *intervals, double tolerance,
                       BtProgress *progress, GError **error)
{
    int n = self->n_points;
    if ((intervals ? bt_index_set_count(intervals) : bt_curve_n_intervals(self)) >
        BT_MAX_FAIRED_INTERVALS) {
        g_set_error_literal(
            error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
            _("a curve is past the limit of 20,000 intervals for fairing; simplify it first"));
        return NULL;
    }
    g_autoptr(BtCurve) curve = bt_curve_copy(self);
    g_autofree guint8 *varies = g_new(guint8, n);
    g_autofree BtFoot *feet = g_new(BtFoot, (size_t)n * FEET);
    g_autofree double *walls = g_new(double, n), *scales = g_new(double, n);
    g_autofree bool *curved = bt_flaws_list_curved(self);
    Fairing fairing = {self,         intervals,      tolerance,       .curved = curved,
                       .feet = feet, .walls = walls, .scales = scales};
    measure_source(&fairing);
    for (int i = 0; i < n; i++)
        varies[i] = free_point(&fairing, curve, i);
    bt_curve_solve(curve);
    return run_stages(&fairing, curve, varies, progress, error);
}
