/* The Jacobian comes from finite differences, with points that are far enough apart nudged in the
 * same solve. The normal equations are banded; a closed curve is folded in half to keep them so. */
#include "ops/fit/optimiser.h"

#include "curve/tension.h"
#include "ops/numerics.h"

#include <gsl/gsl_linalg.h>

/* Variables are in chords, radians, logarithms of lengths and shares of the tension slider. */
#define NUDGE 1e-6
#define MAX_STEP 0.3
#define FIRST_DAMPING 1e-4
#define MAX_ATTEMPTS 7
#define LEAST_GAIN 0.02
#define MAX_PERCENT 90
#define PROJECTION_STEPS 4

typedef struct {
    int point;
    BtVariable kind;
} Unknown;

typedef struct {
    const BtOptimiser *problem;
    BtCurve *curve;
    BtIndexSet intervals; /* that feel any unknown */
    Unknown *unknowns;
    int count, window;
    BtPoint *start;
    double *base;     /* residuals at the start, by interval */
    double *jacobian; /* for each unknown, the residuals of the intervals in its window */
    double damping;
} Solver;

double bt_foot_project(BtFoot *self, const BtPiece *piece)
{
    BtJet jet = bt_piece_eval(piece, self->t);
    for (int step = 0; step < PROJECTION_STEPS; step++) {
        double square = bt_vec_dot(jet.d1, jet.d1);
        double change =
            square > 0 ? bt_vec_dot(bt_vec_sub(self->target, jet.p), jet.d1) / square : 0;
        self->t = CLAMP(self->t + CLAMP(change, -0.2, 0.2), 0, 1);
        jet = bt_piece_eval(piece, self->t);
    }
    self->normal = bt_vec_perp(bt_vec_unit(jet.d1));
    return bt_vec_distance(jet.p, self->target);
}

static double chord_at(const Solver *self, int point)
{
    int n = self->curve->n_points;
    double least = INFINITY;
    for (int i = point - 1; i <= point; i++)
        if (bt_curve_has_interval(self->curve, i))
            least = fmin(
                least, bt_vec_distance(self->start[(i + n) % n].pos, self->start[(i + 1) % n].pos));
    return least;
}

static void vary(const Solver *self, const Unknown *unknown, double by)
{
    BtPoint point = self->curve->points[unknown->point];
    BtVec *in = &point.handle[BT_SIDE_IN], *out = &point.handle[BT_SIDE_OUT];
    const BtScheme *scheme = self->curve->settings.scheme;
    if (unknown->kind == BT_VARY_X)
        point.pos.x += by * chord_at(self, unknown->point);
    else if (unknown->kind == BT_VARY_Y)
        point.pos.y += by * chord_at(self, unknown->point);
    else if (unknown->kind == BT_VARY_IN_ARM)
        *in = bt_vec_scale(*in, exp(by));
    else if (unknown->kind == BT_VARY_OUT_ARM)
        *out = bt_vec_scale(*out, exp(by));
    else if (unknown->kind == BT_VARY_TENSION)
        bt_point_set_tension_percent(
            &point, scheme, fmin(bt_point_tension_percent(&point, scheme) + 100 * by, MAX_PERCENT));
    if (unknown->kind == BT_VARY_ANGLE)
        *out = bt_vec_rotate(*out, by);
    if (unknown->kind == BT_VARY_IN_ANGLE || (unknown->kind == BT_VARY_ANGLE && !point.corner))
        *in = bt_vec_rotate(*in, by);
    bt_curve_set_point(self->curve, unknown->point, &point);
}

/* Setting every point of a stretch also has the curve solve it in one go. */
static void restore(const Solver *self)
{
    BT_INDEX_SET_FOREACH (i, &self->intervals) {
        bt_curve_set_point(self->curve, i, &self->start[i]);
        bt_curve_set_point(self->curve, i + 1, &self->start[bt_curve_wrap(self->curve, i + 1)]);
    }
}

/* The interval in one slot of a point's window, or -1. */
static int interval_at(const Solver *self, int point, int slot)
{
    int interval = point - self->window / 2 + slot;
    return bt_curve_has_interval(self->curve, interval) ? bt_curve_wrap(self->curve, interval) : -1;
}

/* Points of one colour have windows that do not overlap. */
static int colour_of(const Solver *self, int point)
{
    int whole = self->curve->n_points / self->window * self->window;
    return self->curve->settings.closed && point >= whole ? self->window + point - whole
                                                          : point % self->window;
}

static double *column_of(const Solver *self, int unknown, int slot)
{
    return self->jacobian + ((size_t)unknown * self->window + slot) * self->problem->n_residuals;
}

static double *base_of(const Solver *self, int interval)
{
    return self->base + (size_t)interval * self->problem->n_residuals;
}

static void difference(const Solver *self, int unknown)
{
    const BtOptimiser *problem = self->problem;
    for (int slot = 0; slot < self->window; slot++) {
        int interval = interval_at(self, self->unknowns[unknown].point, slot);
        double *column = column_of(self, unknown, slot);
        if (interval < 0)
            continue;
        problem->residuals(self->curve, interval, column, problem->data);
        for (int k = 0; k < problem->n_residuals; k++)
            column[k] = (column[k] - base_of(self, interval)[k]) / NUDGE;
    }
}

static void find_jacobian(const Solver *self)
{
    g_autofree int *batch = g_new(int, self->count);
    for (int colour = 0; colour < 2 * self->window; colour++)
        for (BtVariable kind = 0; kind < BT_N_VARIABLES; kind++) {
            int size = 0;
            for (int i = 0; i < self->count; i++)
                if (self->unknowns[i].kind == kind &&
                    colour_of(self, self->unknowns[i].point) == colour)
                    batch[size++] = i;
            if (size == 0)
                continue;
            restore(self);
            for (int i = 0; i < size; i++)
                vary(self, &self->unknowns[batch[i]], NUDGE);
            bt_curve_solve(self->curve);
            for (int i = 0; i < size; i++)
                difference(self, batch[i]);
        }
}

static double dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

static double column_product(const Solver *self, int first, int second)
{
    int shift = self->unknowns[first].point - self->unknowns[second].point;
    double sum = 0;
    for (int slot = 0; slot < self->window; slot++) {
        int other =
            self->curve->settings.closed ? bt_curve_wrap(self->curve, slot + shift) : slot + shift;
        if (other >= 0 && other < self->window)
            sum += dot(column_of(self, first, slot), column_of(self, second, other),
                       self->problem->n_residuals);
    }
    return sum;
}

static void form_normal_equations(const Solver *self, gsl_matrix *band, gsl_vector *right)
{
    for (int i = 0; i < self->count; i++) {
        double gradient = 0;
        for (int slot = 0; slot < self->window; slot++) {
            int interval = interval_at(self, self->unknowns[i].point, slot);
            if (interval >= 0)
                gradient += dot(column_of(self, i, slot), base_of(self, interval),
                                self->problem->n_residuals);
        }
        gsl_vector_set(right, i, -gradient);
        for (int k = 0; k < (int)band->size2; k++)
            gsl_matrix_set(band, i, k, i + k < self->count ? column_product(self, i, i + k) : 0);
    }
}

static double cost(const Solver *self, bool at_start)
{
    const BtOptimiser *problem = self->problem;
    g_autofree double *scratch = g_new(double, problem->n_residuals);
    double sum = 0;
    bt_curve_solve(self->curve);
    BT_INDEX_SET_FOREACH (i, &self->intervals) {
        double *residuals = at_start ? base_of(self, i) : scratch;
        problem->prepare(self->curve, i, problem->data);
        problem->residuals(self->curve, i, residuals, problem->data);
        sum += dot(residuals, residuals, problem->n_residuals);
    }
    return sum;
}

static bool try_step(const Solver *self, const gsl_matrix *band, const gsl_vector *right)
{
    gsl_matrix *factor = gsl_matrix_alloc(band->size1, band->size2);
    gsl_vector *step = gsl_vector_alloc(right->size);
    gsl_matrix_memcpy(factor, band);
    for (int i = 0; i < self->count; i++)
        *gsl_matrix_ptr(factor, i, 0) += self->damping * (gsl_matrix_get(band, i, 0) + 1);
    bool solved = gsl_linalg_cholesky_band_decomp(factor) == GSL_SUCCESS &&
                  gsl_linalg_cholesky_band_solve(factor, right, step) == GSL_SUCCESS &&
                  isfinite(gsl_vector_sum(step));
    restore(self);
    for (int i = 0; solved && i < self->count; i++)
        vary(self, &self->unknowns[i], CLAMP(gsl_vector_get(step, i), -MAX_STEP, MAX_STEP));
    gsl_matrix_free(factor);
    gsl_vector_free(step);
    return solved;
}

/* Gives the share of the cost that the step removed. */
static double take_step(Solver *self, gsl_matrix *band, gsl_vector *right)
{
    memcpy(self->start, self->curve->points, self->curve->n_points * sizeof(BtPoint));
    double before = cost(self, true);
    find_jacobian(self);
    form_normal_equations(self, band, right);
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++, self->damping *= 10) {
        double after = try_step(self, band, right) ? cost(self, false) : HUGE_VAL;
        if (after < before) {
            self->damping /= 10;
            return 1 - after / before;
        }
    }
    restore(self);
    return 0;
}

/* Gives the most unknowns that one point has. */
static int list_unknowns(Solver *self)
{
    int n = self->curve->n_points, most = 0;
    self->unknowns = g_new(Unknown, (size_t)n * BT_N_VARIABLES);
    for (int k = 0; k < n; k++) {
        int folded = k % 2 ? n - 1 - k / 2 : k / 2,
            point = self->curve->settings.closed ? folded : k, first = self->count;
        for (BtVariable kind = 0; kind < BT_N_VARIABLES; kind++)
            if (self->problem->varies[point] & BT_VARIES(kind))
                self->unknowns[self->count++] = (Unknown){point, kind};
        most = MAX(most, self->count - first);
        for (int slot = 0; slot < self->window && self->count > first; slot++) {
            int interval = interval_at(self, point, slot);
            if (interval >= 0)
                bt_index_set_add(&self->intervals, interval, interval + 1);
        }
    }
    return most;
}

void bt_optimiser_run(const BtOptimiser *self, int steps)
{
    BtCurve *curve = self->curve;
    int n = curve->n_points, window = 2 * self->support + 2;
    Solver solver = {.problem = self,
                     .curve = curve,
                     .damping = FIRST_DAMPING,
                     .window = curve->settings.closed ? MIN(window, n) : window};
    int per_point = list_unknowns(&solver),
        width = per_point * window * (curve->settings.closed ? 2 : 1);
    if (solver.count > 0) {
        gsl_matrix *band = gsl_matrix_alloc(solver.count, MIN(width, solver.count));
        gsl_vector *right = gsl_vector_alloc(solver.count);
        solver.start = g_new(BtPoint, n);
        solver.base = g_new(double, (size_t)n * self->n_residuals);
        solver.jacobian = g_new0(double, (size_t)solver.count *solver.window * self->n_residuals);
        bt_gsl_init();
        for (int step = 0; step < steps; step++)
            if (!(take_step(&solver, band, right) > LEAST_GAIN))
                break;
        gsl_matrix_free(band);
        gsl_vector_free(right);
    }
    bt_curve_solve(curve);
    bt_index_set_clear(&solver.intervals);
    g_free(solver.unknowns);
    g_free(solver.start);
    g_free(solver.base);
    g_free(solver.jacobian);
}
