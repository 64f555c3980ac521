#include "ops/fit/least-squares.h"

#include "ops/numerics.h"
#include "ops/parallel.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

/* The weight of an error along the curve, against one across it. */
#define ALONG_WEIGHT 0.0004
/* The weight that makes an end condition hold, against one datum's. */
#define CONDITION_WEIGHT 1e7
/* Ties each coefficient to the next, far too weakly to matter where there are data. */
#define TETHER 1e-14
#define PROJECTION_STEPS 2

/* The normal equations, as a symmetric band. x and y of one coefficient are neighbours. */
typedef struct {
    const BtBasis *basis;
    BtVec origin;
    size_t size, width;
    double *band, *right;
} System;

/* A closed curve's coefficients are taken from both ends in turn, which keeps its matrix a band. */
static size_t slot_of(const BtBasis *basis, int function)
{
    int index = bt_basis_index(basis, function), period = basis->period;
    return 2 * (size_t)(!period              ? index
                        : 2 * index < period ? 2 * index
                                             : 2 * (period - 1 - index) + 1);
}

#define MAX_FUNCTIONS (BT_MAX_BASIS_DEGREE + 1)

/* A symmetric 2 × 2 matrix. */
typedef struct {
    double xx, xy, yy;
} Metric;

/* even I + across n nᵀ */
static inline Metric metric_of(double even, double across, BtVec n)
{
    return (Metric){even + across * n.x * n.x, across * n.x * n.y, even + across * n.y * n.y};
}

/* The part of the equations for `count` functions in a row: one right side for each, and one
 * matrix for each pair i ≤ j. */
typedef struct {
    BtVec *right;
    Metric *pairs;
} Sums;

static inline size_t count_pairs(int count)
{
    return (size_t)count * (count + 1) / 2;
}

/* Adds (Σ weights × coefficients - target)ᵀ M (the same). */
static inline void sum_term(Sums sums, const double *weights, int count, BtVec target, Metric m)
{
    BtVec pull = {m.xx * target.x + m.xy * target.y, m.xy * target.x + m.yy * target.y};
    Metric *pair = sums.pairs;
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        sums.right[i] = bt_vec_madd(sums.right[i], weights[i], pull);
#pragma GCC unroll 4
        for (int j = i; j < count; j++, pair++) {
            double product = weights[i] * weights[j];
            pair->xx += product * m.xx;
            pair->xy += product * m.xy;
            pair->yy += product * m.yy;
        }
    }
}

static void add_pair(System *self, size_t a, size_t b, Metric m)
{
    size_t gap = MAX(a, b) - MIN(a, b);
    double *x_row = self->band + MIN(a, b) * self->width, *y_row = x_row + self->width;
    x_row[gap] += m.xx;
    x_row[gap + 1] += m.xy;
    y_row[gap] += m.yy;
    if (gap > 0)
        y_row[gap - 1] += m.xy;
}

static void add_sums(System *self, int first, int count, Sums sums)
{
    size_t slots[MAX_FUNCTIONS];
    for (int i = 0; i < count; i++)
        slots[i] = slot_of(self->basis, first + i);
    for (int i = 0; i < count; i++) {
        self->right[slots[i]] += sums.right[i].x;
        self->right[slots[i] + 1] += sums.right[i].y;
        for (int j = i; j < count; j++, sums.pairs++) {
            add_pair(self, slots[i], slots[j], *sums.pairs);
            /* Round a short loop two functions share a coefficient, and both orders count. */
            if (j > i && slots[j] == slots[i])
                add_pair(self, slots[i], slots[j], *sums.pairs);
        }
    }
}

static void add_term(System *self, int first, const double *weights, int count, BtVec target,
                     double even, double across, BtVec n)
{
    BtVec right[MAX_FUNCTIONS];
    Metric pairs[MAX_FUNCTIONS * MAX_FUNCTIONS];
    memset(right, 0, count * sizeof *right);
    memset(pairs, 0, count_pairs(count) * sizeof *pairs);
    sum_term((Sums){right, pairs}, weights, count, target, metric_of(even, across, n));
    add_sums(self, first, count, (Sums){right, pairs});
}

static void add_condition(System *self, const BtLeastSquares *fit, int end)
{
    const BtBasis *basis = self->basis;
    const BtEndCondition *condition = &fit->ends[end];
    const BtVec zero = {0, 0};
    int count = basis->degree + 1;
    double weight = CONDITION_WEIGHT * fit->count / basis->count;
    BtBasisRow row = {0};
    bt_basis_eval(basis, basis->knots[end ? basis->count : basis->degree], 2, &row);
    double slope = row.value[1][end ? count - 1 : 0], bend = row.value[2][end ? count - 1 : 0];
    if (condition->through)
        add_term(self, row.first, row.value[0], count,
                 bt_vec_sub(fit->data[end ? fit->count - 1 : 0].p, self->origin), weight, 0, zero);
    if (condition->natural && bend != 0)
        add_term(self, row.first, row.value[2], count, zero, weight / (bend * bend), 0, zero);
    add_term(self, row.first, row.value[1], count, zero, 0, weight / (slope * slope),
             bt_vec_perp(condition->direction));
}

typedef struct {
    const BtLeastSquares *fit;
    Sums all; /* those of each span in turn */
} Summing;

static Sums sums_of_span(const Summing *self, int span)
{
    int count = self->fit->basis->degree + 1;
    return (Sums){self->all.right + (size_t)span * count,
                  self->all.pairs + span * count_pairs(count)};
}

/* Takes the data from `datum` on that are in the span, and gives the next. */
G_ALWAYS_INLINE static inline const BtDatum *sum_span(const Summing *self, int span,
                                                      const BtDatum *datum, int count)
{
    const BtBasis *basis = self->fit->basis;
    const BtDatum *end = self->fit->data + self->fit->count;
    const double *powers = bt_basis_powers(basis, span), middle = bt_basis_middle(basis, span),
                 limit = span + 1 < bt_basis_n_spans(basis) ? basis->knots[count + span] : HUGE_VAL;
    Sums sums = sums_of_span(self, span);
    BtVec origin = self->fit->data[0].p;
    do {
        double weights[MAX_FUNCTIONS], x = datum->u - middle;
#pragma GCC unroll 4
        for (int k = 0; k < count; k++) {
            weights[k] = powers[k * count + count - 1];
#pragma GCC unroll 4
            for (int power = count - 2; power >= 0; power--)
                weights[k] = weights[k] * x + powers[k * count + power];
        }
        sum_term(sums, weights, count, bt_vec_sub(datum->p, origin),
                 metric_of(datum->weight * (bt_vec_is_zero(datum->tangent) ? 1 : ALONG_WEIGHT),
                           datum->weight, bt_vec_perp(datum->tangent)));
    } while (++datum < end && datum->u < limit);
    return datum;
}

/* A span belongs to the block that has its first datum. */
static void sum_block(int block, void *data)
{
    const Summing *self = data;
    const BtBasis *basis = self->fit->basis;
    const BtDatum *datum = self->fit->data + (size_t)block * BT_DATA_BLOCK,
                  *end = self->fit->data + MIN((block + 1) * BT_DATA_BLOCK, self->fit->count);
    int span = block > 0 ? bt_basis_search(basis, datum[-1].u) : 0;
    while (block > 0 && datum < end && bt_basis_find(basis, datum->u, span) == span)
        datum++;
    while (datum < end) {
        span = bt_basis_search(basis, datum->u);
        /* With a constant count, the compiler unrolls the usual case. */
        datum = basis->degree == 3 ? sum_span(self, span, datum, 4)
                                   : sum_span(self, span, datum, basis->degree + 1);
    }
}

static void add_data(System *self, const BtLeastSquares *fit)
{
    int count = self->basis->degree + 1, spans = bt_basis_n_spans(self->basis);
    g_autofree BtVec *right = g_new0(BtVec, (size_t)spans * count);
    g_autofree Metric *pairs = g_new0(Metric, spans * count_pairs(count));
    Summing summing = {fit, {right, pairs}};
    bt_parallel_for(bt_count_data_blocks(fit->count), sum_block, &summing);
    for (int span = 0; span < spans; span++)
        add_sums(self, span, count, sums_of_span(&summing, span));
    for (int i = 0; i + 1 < self->basis->count; i++)
        add_term(self, i, (double[]){1, -1}, 2, bt_vec(0, 0), TETHER, 0, bt_vec(0, 0));
    for (int end = 0; end < 2 && !self->basis->period; end++)
        add_condition(self, fit, end);
}

bool bt_least_squares_solve(BtLeastSquares *self)
{
    const BtBasis *basis = self->basis;
    int count = bt_basis_n_coefficients(basis);
    size_t size = 2 * (size_t)count,
           width = MIN((basis->period ? 4 : 2) * (size_t)basis->degree + 2, size);
    g_autofree double *band = g_new0(double, size *width + 1), *right = g_new0(double, size);
    System system = {basis, self->data[0].p, size, width, band, right};
    add_data(&system, self);
    gsl_matrix_view matrix = gsl_matrix_view_array(band, size, width);
    gsl_vector_view vector = gsl_vector_view_array(right, size);
    bt_gsl_init();
    if (gsl_linalg_ldlt_band_decomp(&matrix.matrix) != GSL_SUCCESS ||
        gsl_linalg_ldlt_band_svx(&matrix.matrix, &vector.vector) != GSL_SUCCESS)
        return false;
    bool finite = true;
    for (int i = 0; i < count; i++) {
        self->coefficients[i] = bt_vec_add(
            system.origin, bt_vec(right[slot_of(basis, i)], right[slot_of(basis, i) + 1]));
        finite &= isfinite(self->coefficients[i].x + self->coefficients[i].y);
    }
    return finite;
}

typedef struct {
    const BtLeastSquares *fit;
    BtSpline spline;
} Correcting;

/* Moves a datum's u, no lower than `low`, for up to `steps` steps. */
static inline void project(const BtSpline *spline, BtDatum *datum, double low, int steps, int *span)
{
    const double *knots = spline->basis->knots + spline->basis->degree;
    datum->u = MAX(datum->u, low);
    for (int step = 0;; step++) {
        BtJet jet = bt_spline_eval(spline, datum->u, span);
        BtVec gap = bt_vec_sub(datum->p, jet.p);
        double speed = bt_vec_length(jet.d1), inverse = speed > 0 ? 1 / speed : 0;
        datum->tangent = bt_vec_scale(jet.d1, inverse);
        datum->error = bt_vec_length(gap);
        double along = bt_vec_dot(gap, datum->tangent);
        if (step == steps || !(fabs(along) > 0.1 * datum->error))
            return;
        double most = (knots[*span + 1] - knots[*span]) / 4,
               u = datum->u + CLAMP(along * inverse, -most, most);
        datum->u = CLAMP(u, low, knots[bt_basis_n_spans(spline->basis)]);
    }
}

static int steps_for(const BtLeastSquares *self, int index)
{
    return !self->basis->period && (index == 0 || index == self->count - 1) ? 0 : PROJECTION_STEPS;
}

static void correct_block(int block, void *data)
{
    const Correcting *self = data;
    const BtLeastSquares *fit = self->fit;
    double low = fit->basis->knots[fit->basis->degree];
    int span = 0;
    for (int i = block * BT_DATA_BLOCK; i < MIN((block + 1) * BT_DATA_BLOCK, fit->count); i++) {
        project(&self->spline, &fit->data[i], low, steps_for(fit, i), &span);
        low = fit->data[i].u;
    }
}

double bt_least_squares_correct(BtLeastSquares *self)
{
    g_auto(BtSpline) spline = bt_spline_of(self->basis, self->coefficients);
    double worst = 0;
    int span = 0;
    bt_parallel_for(bt_count_data_blocks(self->count), correct_block, &(Correcting){self, spline});
    for (int i = 0; i < self->count; i++) {
        /* Only at the start of a block. */
        if (i > 0 && self->data[i].u < self->data[i - 1].u)
            project(&spline, &self->data[i], self->data[i - 1].u, steps_for(self, i), &span);
        worst = MAX(worst, self->data[i].error);
    }
    return worst;
}

void bt_least_squares_reweight(BtLeastSquares *self)
{
    double mean = 0, sum = 0;
    for (int i = 0; i < self->count; i++)
        mean += self->data[i].error / self->count;
    for (int i = 0; i < self->count; i++)
        sum += self->data[i].weight *= self->data[i].error + mean;
    for (int i = 0; i < self->count; i++)
        self->data[i].weight *= self->count / sum;
}
