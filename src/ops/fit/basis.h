/* The B-spline basis on any knots, by de Boor's algorithm. With no inner knots it is Bernstein's.
 */
#pragma once

#include "geom/cubic.h"

#define BT_MAX_BASIS_DEGREE 15

/* `count` functions on count + degree + 1 knots, which never fall and may repeat. The domain is
 * from knots[degree] to knots[count]. */
typedef struct {
    int degree, count;
    double *knots;
    /* If not 0, coefficient i + period is coefficient i, which closes the curve. */
    int period;
    double *powers; /* see bt_basis_powers() */
} BtBasis;

/* From `n_breaks` breakpoints that include both ends. A repeated inner one is a multiple knot. */
BtBasis bt_basis_clamped(int degree, const double *breaks, int n_breaks);
BtBasis bt_basis_periodic(int degree, const double *breaks, int n_breaks);
void bt_basis_clear(BtBasis *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtBasis, bt_basis_clear)

/* The degree + 1 functions that are not zero at a place, and their first two derivatives. */
typedef struct {
    int first;
    double value[3][BT_MAX_BASIS_DEGREE + 1];
} BtBasisRow;

/* Fills in derivatives up to `order`. row->first is also a hint: a place near the last is quick. */
void bt_basis_eval(const BtBasis *self, double u, int order, BtBasisRow *row);
BtVec bt_basis_combine(const BtBasis *self, const BtBasisRow *row, int order,
                       const BtVec *coefficients);

/* The first function that is not zero at u, which also numbers the span. A right hint is quick. */
int bt_basis_search(const BtBasis *self, double u);

static inline int bt_basis_find(const BtBasis *self, double u, int hint)
{
    const double *t = self->knots + self->degree + hint;
    return t[0] <= u && u < t[1] ? hint : bt_basis_search(self, u);
}

static inline int bt_basis_n_spans(const BtBasis *self)
{
    return self->count - self->degree;
}

static inline double bt_basis_middle(const BtBasis *self, int span)
{
    return (self->knots[self->degree + span] + self->knots[self->degree + span + 1]) / 2;
}

/* A span's functions as polynomials in the distance from its middle, one after the other, each from
 * its constant term up. That is far quicker for many places in one span. */
static inline double *bt_basis_powers(const BtBasis *self, int span)
{
    return self->powers + (size_t)span * (self->degree + 1) * (self->degree + 1);
}

static inline int bt_basis_n_coefficients(const BtBasis *self)
{
    return self->period ? self->period : self->count;
}

static inline int bt_basis_index(const BtBasis *self, int function)
{
    return self->period ? function % self->period : function;
}
