#include "ops/fit/least-squares.h"

#include "ops/numerics.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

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

/* Adds (Σ weights × coefficients - target)ᵀ M (the same), with M = even I + across n nᵀ. */
static void add_term(System *self, int first, const double *weights, int count, BtVec target,
                     double even, double across, BtVec n)
{
    double xx = even + across * n.x * n.x, xy = across * n.x * n.y, yy = even + across * n.y * n.y;
    size_t slots[BT_MAX_BASIS_DEGREE + 1];
    for (int i = 0; i < count; i++)
        slots[i] = slot_of(self->basis, first + i);
    for (int i = 0; i < count; i++) {
        double *x_row = self->band + slots[i] * self->width, *y_row = x_row + self->width;
        self->right[slots[i]] += weights[i] * (xx * target.x + xy * target.y);
        self->right[slots[i] + 1] += weights[i] * (xy * target.x + yy * target.y);
        for (int j = 0; j < count; j++) {
            if (slots[j] < slots[i])
                continue;
            size_t gap = slots[j] - slots[i];
            double product = weights[i] * weights[j];
            x_row[gap] += product * xx;
            x_row[gap + 1] += product * xy;
            y_row[gap] += product * yy;
            if (gap > 0)
                y_row[gap - 1] += product * xy;
        }
    }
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

static void add_data(System *self, const BtLeastSquares *fit)
{
    BtBasisRow row = {0};
    for (const BtDatum *datum = fit->data; datum < fit->data + fit->count; datum++) {
        bt_basis_eval(self->basis, datum->u, 0, &row);
        add_term(self, row.first, row.value[0], self->basis->degree + 1,
                 bt_vec_sub(datum->p, self->origin),
                 datum->weight * (bt_vec_is_zero(datum->tangent) ? 1 : ALONG_WEIGHT), datum->weight,
                 bt_vec_perp(datum->tangent));
    }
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

double bt_least_squares_correct(BtLeastSquares *self)
{
    const BtBasis *basis = self->basis;
    double low = basis->knots[basis->degree], high = basis->knots[basis->count], worst = 0;
    BtBasisRow row = {0};
    for (int i = 0; i < self->count; i++) {
        BtDatum *datum = &self->data[i];
        bool fixed = !basis->period && (i == 0 || i == self->count - 1);
        datum->u = MAX(datum->u, low);
        for (int step = 0;; step++) {
            bt_basis_eval(basis, datum->u, 1, &row);
            BtVec gap = bt_vec_sub(datum->p, bt_basis_combine(basis, &row, 0, self->coefficients)),
                  d1 = bt_basis_combine(basis, &row, 1, self->coefficients);
            datum->tangent = bt_vec_unit(d1);
            datum->error = bt_vec_length(gap);
            double along = bt_vec_dot(gap, datum->tangent);
            if (fixed || step == PROJECTION_STEPS || fabs(along) <= 0.1 * datum->error)
                break;
            double most = (basis->knots[row.first + basis->degree + 1] -
                           basis->knots[row.first + basis->degree]) /
                          4;
            double u = datum->u + CLAMP(along / bt_vec_length(d1), -most, most);
            datum->u = CLAMP(u, low, high);
        }
        low = datum->u;
        worst = MAX(worst, datum->error);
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
