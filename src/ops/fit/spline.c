#include "ops/fit/spline.h"

BtSpline bt_spline_of(const BtBasis *basis, const BtVec *coefficients)
{
    size_t size = basis->degree + 1;
    BtSpline self = {basis, g_new0(BtVec, bt_basis_n_spans(basis) * size)};
    for (int span = 0; span < bt_basis_n_spans(basis); span++) {
        const double *functions = bt_basis_powers(basis, span);
        /* The functions sum to 1. Measuring from a coefficient keeps precision far from (0, 0). */
        BtVec *terms = self.terms + span * size, origin = coefficients[bt_basis_index(basis, span)];
        for (int k = 1; k <= basis->degree; k++) {
            BtVec offset = bt_vec_sub(coefficients[bt_basis_index(basis, span + k)], origin);
            for (size_t power = 0; power < size; power++)
                terms[power] = bt_vec_madd(terms[power], functions[k * size + power], offset);
        }
        terms[0] = bt_vec_add(terms[0], origin);
    }
    return self;
}

void bt_spline_clear(BtSpline *self)
{
    g_clear_pointer(&self->terms, g_free);
}
