#include "ops/edit/refit.h"

#include "curve/run.h"
#include "ops/numerics.h"

#include <gsl/gsl_multifit_nlinear.h>

/* Intervals on each side that adding or removing a point disturbs enough to matter. */
#define MARGIN 3
#define MIN_PLACES 48
#define MAX_PLACES 192
#define PLACES_PER_INTERVAL 16
#define MAX_ITERATIONS 30
/* Holds a value near where it began, against a fit that does not depend on it. */
#define STIFFNESS 0.01
#define MIN_ARM_FACTOR 0.02

GArray *bt_curve_sample_stretch(const BtCurve *self, BtSpan intervals)
{
    int span = intervals.end - intervals.first,
        per = MAX(PLACES_PER_INTERVAL, MIN_PLACES / MAX(span, 1));
    int count = CLAMP(span * per, 1, MAX_PLACES);
    GArray *target = g_array_sized_new(FALSE, FALSE, sizeof(BtVec), count + 1);
    for (int k = 0; k <= count; k++) {
        double along = (double)span * k / count;
        int offset = MAX(MIN((int)along, span - 1), 0);
        BtPiece piece;
        bt_curve_load(self, intervals.first + offset, &piece);
        BtVec p = bt_piece_eval(&piece, along - offset).p;
        g_array_append_val(target, p);
    }
    return target;
}

/* Signed by the side, so that it is smooth through zero. */
static double offset_from(const GArray *target, BtVec p)
{
    const BtVec *v = (const BtVec *)(void *)target->data;
    double least = INFINITY, side = 1;
    for (guint i = 1; i < target->len; i++) {
        BtVec gap =
            bt_vec_sub(p, bt_vec_lerp(v[i - 1], v[i], bt_segment_project(v[i - 1], v[i], p)));
        if (bt_vec_dot(gap, gap) < least) {
            least = bt_vec_dot(gap, gap);
            side = bt_vec_cross(bt_vec_sub(v[i], v[i - 1]), gap);
        }
    }
    return copysign(sqrt(least), side);
}

/* Writes one for each place of both polylines, and gives their count. */
static guint offsets(BtCurve *curve, BtSpan intervals, const GArray *target, double *out)
{
    bt_curve_solve(curve);
    g_autoptr(GArray) own = bt_curve_sample_stretch(curve, intervals);
    for (guint i = 0; i < own->len; i++)
        *out++ = offset_from(target, g_array_index(own, BtVec, i));
    for (guint i = 0; i < target->len; i++)
        *out++ = offset_from(own, g_array_index(target, BtVec, i));
    return own->len + target->len;
}

double bt_curve_misfit(BtCurve *self, BtSpan intervals, const GArray *target)
{
    double values[2 * MAX_PLACES + 2], worst = 0;
    for (guint i = offsets(self, intervals, target, values); i-- > 0;)
        worst = MAX(worst, fabs(values[i]));
    return worst;
}

typedef struct {
    BtCurve *curve;
    BtSpan intervals;
    const GArray *target;
    const BtFreedom *freedoms;
    BtVec start[BT_MAX_FREEDOMS];
    int count;
    double size;
} Problem;

static BtVec *value_of(BtPoint *point, const BtFreedom *freedom)
{
    return freedom->kind == BT_FREE_POSITION ? &point->pos : &point->handle[freedom->side];
}

/* Each freedom has two unknowns: a shift from its start, as a share of the target's size. */
static void apply(const Problem *self, const gsl_vector *x)
{
    for (size_t i = 0; i < (size_t)self->count; i++) {
        const BtFreedom *freedom = &self->freedoms[i];
        BtPoint point = *bt_curve_point(self->curve, freedom->point);
        BtVec shift = bt_vec(gsl_vector_get(x, 2 * i), gsl_vector_get(x, 2 * i + 1));
        if (freedom->kind == BT_FREE_ARM)
            *value_of(&point, freedom) =
                bt_vec_scale(self->start[i], MAX(1 + 3 * shift.x, MIN_ARM_FACTOR));
        else
            *value_of(&point, freedom) = bt_vec_madd(self->start[i], self->size, shift);
        bt_curve_set_point(self->curve, freedom->point, &point);
    }
}

static int residuals(const gsl_vector *x, void *data, gsl_vector *f)
{
    const Problem *self = data;
    double values[2 * MAX_PLACES + 2];
    apply(self, x);
    guint count = offsets(self->curve, self->intervals, self->target, values);
    for (guint i = 0; i < f->size; i++)
        gsl_vector_set(
            f, i, i < count ? values[i] / self->size : STIFFNESS * gsl_vector_get(x, i - count));
    return GSL_SUCCESS;
}

void bt_curve_refit(BtCurve *self, BtSpan intervals, const GArray *target,
                    const BtFreedom *freedoms, int count)
{
    Problem problem = {.curve = self,
                       .intervals = intervals,
                       .target = target,
                       .freedoms = freedoms,
                       .count = count};
    for (guint i = 1; i < target->len; i++)
        problem.size +=
            bt_vec_distance(g_array_index(target, BtVec, i - 1), g_array_index(target, BtVec, i));
    if (count == 0 || !(problem.size > 0))
        return;
    for (int i = 0; i < count; i++) {
        BtPoint point = *bt_curve_point(self, freedoms[i].point);
        problem.start[i] = *value_of(&point, &freedoms[i]);
    }
    double values[2 * MAX_PLACES + 2], zeros[2 * BT_MAX_FREEDOMS] = {0};
    size_t unknowns = 2 * (size_t)count;
    gsl_multifit_nlinear_fdf function = {.f = residuals,
                                         .n = offsets(self, intervals, target, values) + unknowns,
                                         .p = unknowns,
                                         .params = &problem};
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    parameters.scale = gsl_multifit_nlinear_scale_levenberg;
    parameters.h_df = 1e-5;
    gsl_multifit_nlinear_workspace *solver =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, function.n, function.p);
    gsl_vector_view start = gsl_vector_view_array(zeros, unknowns);
    int reason;
    bt_gsl_init();
    gsl_multifit_nlinear_init(&start.vector, &function, solver);
    gsl_multifit_nlinear_driver(MAX_ITERATIONS, 1e-4, 1e-12, 0, NULL, NULL, &reason, solver);
    const gsl_vector *found = gsl_multifit_nlinear_position(solver);
    apply(&problem, isfinite(gsl_vector_sum(found)) ? found : &start.vector);
    gsl_multifit_nlinear_free(solver);
}

BtSpan bt_curve_surroundings(const BtCurve *self, BtSpan intervals)
{
    int n = bt_curve_n_intervals(self);
    if (!self->settings.closed)
        return (BtSpan){MAX(intervals.first - MARGIN, 0), MIN(intervals.end + MARGIN, n)};
    int room = n - (intervals.end - intervals.first), before = MIN(MARGIN, room / 2);
    return (BtSpan){intervals.first - before, intervals.end + MIN(MARGIN, room - before)};
}

void bt_curve_follow_with_points(BtCurve *self, BtSpan intervals, const GArray *target)
{
    BtFreedom freedoms[BT_MAX_FREEDOMS];
    int count = 0;
    for (int i = intervals.first + 1;
         i < intervals.end + self->settings.closed && count < BT_MAX_FREEDOMS; i++)
        if (!bt_curve_breaks_at(self, i))
            freedoms[count++] = (BtFreedom){.kind = BT_FREE_POSITION, .point = i};
    bt_curve_refit(self, intervals, target, freedoms, count);
}
