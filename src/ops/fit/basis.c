#include "ops/fit/basis.h"

#include <string.h>

/* The Cox–de Boor recurrence, on polynomials. */
static void expand_span(const BtBasis *self, int span)
{
    const double *t = self->knots + self->degree + span, middle = bt_basis_middle(self, span);
    double *functions = bt_basis_powers(self, span);
    size_t size = self->degree + 1;
    functions[0] = 1;
    for (int k = 1; k <= self->degree && t[0] < t[1]; k++)
        for (int r = k - 1; r >= 0; r--) {
            double left = t[r + 1 - k] - middle, right = t[r + 1] - middle,
                   inverse = 1 / (right - left), *own = functions + r * size, *next = own + size;
            for (int power = k; power >= 0; power--) {
                double same = own[power] * inverse, lower = power ? own[power - 1] * inverse : 0;
                next[power] += lower - left * same;
                own[power] = right * same - lower;
            }
        }
}

static BtBasis make_basis(int degree, const double *breaks, int n_breaks, bool periodic)
{
    int spans = n_breaks - 1;
    BtBasis self = {degree, spans + degree, g_new(double, n_breaks + 2 * degree),
                    periodic ? spans : 0,
                    g_new0(double, (size_t)spans *(degree + 1) * (degree + 1))};
    for (int i = -degree; i <= spans + degree; i++) {
        int turns = periodic ? (int)floor((double)i / spans) : 0, at = i - turns * spans;
        self.knots[i + degree] = breaks[CLAMP(at, 0, spans)] + turns * (breaks[spans] - breaks[0]);
    }
    for (int span = 0; span < spans; span++)
        expand_span(&self, span);
    return self;
}

BtBasis bt_basis_clamped(int degree, const double *breaks, int n_breaks)
{
    return make_basis(degree, breaks, n_breaks, false);
}

BtBasis bt_basis_periodic(int degree, const double *breaks, int n_breaks)
{
    return make_basis(degree, breaks, n_breaks, true);
}

void bt_basis_clear(BtBasis *self)
{
    g_clear_pointer(&self->knots, g_free);
    g_clear_pointer(&self->powers, g_free);
}

int bt_basis_search(const BtBasis *self, double u)
{
    const double *t = self->knots;
    int low = self->degree, high = self->count - 1;

    while (low < high) {
        int middle = (low + high + 1) / 2;
        if (t[middle] <= u)
            low = middle;
        else
            high = middle - 1;
    }
    return low - self->degree;
}

/* From the functions of degree k - 1 to those of degree k, or to their derivatives. */
static void raise_degree(const double *t, int k, double u, bool differentiate, double *n)
{
    double carried = 0;
    for (int r = 0; r < k; r++) {
        double left = t[r + 1 - k], right = t[r + 1], share = n[r] / (right - left);
        n[r] = carried + (differentiate ? -k : right - u) * share;
        carried = (differentiate ? k : u - left) * share;
    }
    n[k] = carried;
}

void bt_basis_eval(const BtBasis *self, double u, int order, BtBasisRow *row)
{
    int degree = self->degree, span = degree + bt_basis_find(self, u, row->first);
    row->first = span - degree;
    row->value[0][0] = 1;
    for (int d = 1; d <= order; d++)
        memset(row->value[d], 0, (degree + 1) * sizeof(double));
    for (int k = 1; k <= degree; k++) {
        int lacking = degree - k + 1;
        if (lacking <= order)
            memcpy(row->value[lacking], row->value[0], k * sizeof(double));
        for (int d = 0; d <= order; d++)
            if (d == 0 || d >= lacking)
                raise_degree(self->knots + span, k, u, d > 0, row->value[d]);
    }
}

BtVec bt_basis_combine(const BtBasis *self, const BtBasisRow *row, int order,
                       const BtVec *coefficients)
{
    BtVec sum = {0, 0};
    for (int k = 0; k <= self->degree; k++)
        sum = bt_vec_madd(sum, row->value[order][k],
                          coefficients[bt_basis_index(self, row->first + k)]);
    return sum;
}
