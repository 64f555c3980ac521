/* A curve in a B-spline basis, as one polynomial for each span. */
#pragma once

#include "ops/fit/basis.h"

typedef struct {
    const BtBasis *basis;
    BtVec *terms; /* degree + 1 for each span, as in bt_basis_powers() */
} BtSpline;

BtSpline bt_spline_of(const BtBasis *basis, const BtVec *coefficients);
void bt_spline_clear(BtSpline *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSpline, bt_spline_clear)

/* By Horner's rule. *span is a hint, and is left at the span of u. */
static inline BtJet bt_spline_eval(const BtSpline *self, double u, int *span)
{
    int degree = self->basis->degree;
    *span = bt_basis_find(self->basis, u, *span);
    const BtVec *terms = self->terms + (size_t)*span * (degree + 1);
    double x = u - bt_basis_middle(self->basis, *span);
    BtJet jet = {.p = terms[degree]};
    for (int power = degree - 1; power >= 0; power--) {
        jet.d2 = bt_vec_mix(2, jet.d1, x, jet.d2);
        jet.d1 = bt_vec_madd(jet.p, x, jet.d1);
        jet.p = bt_vec_madd(terms[power], x, jet.p);
    }
    return jet;
}
