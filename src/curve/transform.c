#include "curve/transform.h"

#include "curve/hold.h"
#include "curve/run.h"

/* A map that keeps angles this closely scales all steps alike, and needs no paces. */
#define SIMILARITY 1e-14

static BtSpacing spacing_of(const BtCurve *self)
{
    return bt_curve_param(self, &bt_param_spacing);
}

static double keep_pace(double pace)
{
    return fabs(pace - 1) < 1e-14 ? 1 : CLAMP(pace, BT_MIN_PACE, BT_MAX_PACE);
}

void bt_curve_set_step(BtCurve *self, int interval, double step)
{
    BtPoint point = *bt_curve_point(self, interval);
    double natural = bt_spacing_step(spacing_of(self), bt_curve_chord(self, interval));
    if (natural > 0 && step > 0)
        point.pace = keep_pace(step / natural);
    bt_curve_set_point(self, interval, &point);
}

void bt_curve_respace(BtCurve *self, BtSpacing spacing)
{
    BtSpacing old = spacing_of(self);
    BtCurveSettings settings = self->settings;
    bt_curve_settings_set(&settings, &bt_param_spacing, spacing);
    bt_curve_set_settings(self, &settings);
    for (int i = 0; i < bt_curve_n_intervals(self); i++)
        bt_curve_set_step(self, i,
                          self->points[i].pace * bt_spacing_step(old, bt_curve_chord(self, i)));
}

static BtHigher *map_higher(const BtHigher *higher, BtAffine map)
{
    if (!higher)
        return NULL;
    BtHigher values = *higher;
    for (int k = 2; k <= BT_MAX_ORDER; k++)
        values.value[k] = bt_affine_direction(map, values.value[k]);
    return bt_higher_new(&values);
}

/* Multiplies each pace by the old step over the new, less the factor that all of them share. */
static void cancel_stretch(BtCurve *self, BtAffine map)
{
    BtSpacing spacing = spacing_of(self);
    double common = bt_spacing_step(spacing, bt_vec(sqrt(fabs(bt_affine_determinant(map))), 0));
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        BtVec chord = bt_curve_chord(self, i);
        BtPoint point = self->points[i];
        double after = bt_spacing_step(spacing, bt_affine_direction(map, chord));
        if (after > 0)
            point.pace = keep_pace(point.pace * (common > 0 ? common : 1) *
                                   bt_spacing_step(spacing, chord) / after);
        bt_curve_set_point(self, i, &point);
    }
}

static void map_points(BtCurve *self, BtAffine map)
{
    if (spacing_of(self) == BT_SPACING_X && !(map.c == 0 && map.a > 0))
        bt_curve_respace(self, BT_SPACING_UNIFORM);
    if (bt_curve_has(self, BT_SCHEME_STEPS) && spacing_of(self) != BT_SPACING_X &&
        spacing_of(self) != BT_SPACING_UNIFORM && !bt_affine_is_similarity(map, SIMILARITY))
        cancel_stretch(self, map);
    for (int i = 0; i < self->n_points; i++) {
        BtPoint point = self->points[i];
        g_autoptr(BtHigher) higher = map_higher(point.higher, map);
        point.pos = bt_affine_point(map, point.pos);
        point.higher = higher;
        if (point.radius > 0)
            point.radius *= bt_affine_mean_scale(map);
        for (int side = 0; side < 2; side++) {
            point.handle[side] = bt_affine_direction(map, point.handle[side]);
            if (point.aimed[side]) {
                point.handle[side] = bt_vec_unit(point.handle[side]);
                point.aimed[side] = !bt_vec_is_zero(point.handle[side]);
            }
            if (point.trim[side].turn != 0 && bt_affine_determinant(map) < 0)
                point.trim[side].turn *= -1;
        }
        bt_curve_set_point(self, i, &point);
    }
}

typedef struct {
    const BtCurve *source;
    BtAffine map;
} Mapping;

static BtVec mapped_handle(int point, BtSide side, const void *data)
{
    const Mapping *self = data;
    BtVec offset = {0, 0};
    bt_curve_get_handle(self->source, point, side, &offset);
    return bt_affine_direction(self->map, offset);
}

/* A stretch and its inverse leave trims that are only rounding. */
static void drop_idle_trims(BtPoint *point)
{
    for (int side = 0; side < 2; side++)
        if (fabs(point->trim[side].stretch) + fabs(point->trim[side].turn) < 1e-11)
            point->trim[side] = (BtTrim){0, 0};
}

/* Copies do the solving, so that the curve's own next solve still reports all that moved. */
static void map_and_hold(BtCurve *self, BtAffine map)
{
    g_autoptr(BtCurve) source = bt_curve_copy(self);
    g_autoptr(BtCurve) mapped = bt_curve_copy(self);
    g_auto(BtIndexSet) all = {0};
    bt_curve_solve(source);
    map_points(mapped, map);
    bt_curve_set_measured(mapped, false);
    bt_curve_set_mirror(mapped, bt_axis_line_map(self->mirror, map));
    bt_index_set_add(&all, 0, self->n_points);
    bt_curve_hold(mapped, &all, BT_HOLD_EXACTLY, mapped_handle, &(Mapping){source, map});
    bt_curve_set_settings(self, &mapped->settings);
    for (int i = 0; i < self->n_points; i++) {
        BtPoint point = mapped->points[i];
        drop_idle_trims(&point);
        bt_curve_set_point(self, i, &point);
    }
}

void bt_curve_transform(BtCurve *self, BtAffine map)
{
    if (bt_curve_has(self, BT_SCHEME_NONLINEAR) && !bt_affine_is_similarity(map, 1e-12))
        map_and_hold(self, map);
    else
        map_points(self, map);
}

/* Whether an interval's tension below 0 is there to make an arc, of a circle or an ellipse. */
static bool is_arc(const BtCurve *self, int interval)
{
    double angle = -self->points[interval].tension;
    BtPiece piece;
    if (!(angle > 0))
        return false;
    bt_curve_load(self, interval, &piece);
    BtJet from = bt_piece_eval(&piece, 0), to = bt_piece_eval(&piece, 1);
    BtVec drift =
        bt_vec_madd(bt_vec_sub(to.p, from.p), 1 / (angle * angle), bt_vec_sub(to.d2, from.d2));
    return bt_vec_length(drift) <= 1e-3 * bt_vec_distance(from.p, to.p);
}

void bt_curve_switch_scheme(BtCurve *self, const BtScheme *scheme)
{
    BtCurveSettings settings = self->settings;
    if ((scheme->flags & BT_SCHEME_FULLNESS) && bt_curve_has(self, BT_SCHEME_CIRCLES) &&
        !bt_curve_has(self, BT_SCHEME_FULLNESS)) {
        g_autoptr(BtCurve) solved = bt_curve_copy(self);
        bt_curve_solve(solved);
        for (int i = 0; i < bt_curve_n_intervals(self); i++) {
            BtPoint point = self->points[i];
            point.arc = is_arc(solved, i);
            bt_curve_set_point(self, i, &point);
        }
    }
    settings.scheme = scheme;
    bt_curve_set_settings(self, &settings);
}

/* Higher derivatives belong to the leaving interval, which reversal makes the arriving one. */
static BtHigher *reversed_higher(const BtCurve *self, int index)
{
    const BtPoint *point = &self->points[index];
    BtVec in, out;
    if (bt_curve_breaks_at(self, index))
        return bt_higher_rescaled(point->higher, -1);
    double ratio = bt_curve_step(self, index - 1) / bt_curve_step(self, index);
    if (bt_curve_pinned_tangent(self, index, BT_SIDE_IN, &in) &&
        bt_curve_pinned_tangent(self, index, BT_SIDE_OUT, &out) && !bt_vec_is_zero(out))
        ratio = bt_vec_length(in) / bt_vec_length(out);
    g_autoptr(BtHigher) higher = bt_higher_rescaled(point->higher, -ratio);
    if (bt_curve_handle_order(self) < 2 || bt_point_has_higher(point, 2) ||
        !point->pinned[BT_SIDE_IN] || !point->pinned[BT_SIDE_OUT])
        return g_steal_pointer(&higher);
    /* Between two pinned handles the automatic one is that of the leaving side, which changes. */
    BtVec second = bt_curve_derivative(self, index, BT_SIDE_IN, 2);
    return bt_higher_with(higher, 2, &second);
}

void bt_curve_reverse(BtCurve *self)
{
    int n = self->n_points;
    if (spacing_of(self) == BT_SPACING_X)
        bt_curve_respace(self, BT_SPACING_UNIFORM);
    g_autofree BtPoint *points = g_new(BtPoint, n);
    for (int i = 0; i < n; i++) {
        int from = bt_curve_wrap(self, self->settings.closed ? n - i : n - 1 - i);
        const BtPoint *old = &self->points[from], *before = bt_curve_point(self, from - 1);
        points[i] = *old;
        points[i].tension = before->tension;
        points[i].pace = before->pace;
        points[i].higher = reversed_higher(self, from);
        points[i].arc = before->arc;
        for (int side = 0; side < 2; side++)
            bt_point_copy_side(&points[i], side, old, bt_side_other(side));
    }
    bt_curve_splice(self, 0, n, points, n);
    bt_points_release(points, n);
}

void bt_curve_rotate_start(BtCurve *self, int start)
{
    int n = self->n_points;
    g_autofree BtPoint *points = g_new(BtPoint, n);
    for (int i = 0; i < n; i++)
        points[i] = *bt_curve_point(self, start + i);
    if (bt_curve_has(self, BT_SCHEME_SEAM) && bt_curve_wrap(self, start) != 0 &&
        !bt_curve_run(self, 0, G_MAXINT).has_start)
        points[bt_curve_wrap(self, -start)].corner = true;
    bt_points_retain(points, n);
    bt_curve_splice(self, 0, n, points, n);
    bt_points_release(points, n);
}
