#include "ops/edit/dashes.h"

#include "curve/measure/measure.h"
#include "ops/edit/parts.h"

/* As a share of the tolerance: a dash that ends this near to a point ends on it, so that rounding
 * leaves no stub, and one that is no longer than this is a dot. */
#define NEGLIGIBLE 0.01

/* Goes forward along the curve, with a ruler on the interval that it has reached. */
typedef struct {
    const BtCurve *curve;
    double negligible;
    int interval;
    BtPiece piece;
    BtRuler ruler;
    GArray *parts;
    GPtrArray *dots; /* NULL if they are not wanted */
} Walk;

static void enter(Walk *self, int interval)
{
    self->interval = interval;
    bt_curve_load(self->curve, interval, &self->piece);
    bt_ruler_init(&self->ruler, &self->piece);
}

static double advance_to(Walk *self, double length)
{
    const double *lengths = self->curve->lengths;
    int interval = self->interval;
    while (interval + 1 < bt_curve_n_intervals(self->curve) && lengths[interval] < length)
        interval++;
    if (interval != self->interval)
        enter(self, interval);
    double within = interval > 0 ? length - lengths[interval - 1] : length;
    if (within <= self->negligible)
        return interval;
    if (lengths[interval] - length <= self->negligible)
        return interval + 1;
    return interval + bt_ruler_find(&self->ruler, within);
}

static void add_dash(double from, double to, void *data)
{
    Walk *self = data;
    double start = advance_to(self, from);
    if (to - from > self->negligible) {
        bt_parts_extend(self->parts, (BtPart){self->curve, start, advance_to(self, to)});
    } else if (self->dots) {
        BtCurve *dot = bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_default()});
        bt_curve_append(dot, bt_point(bt_curve_eval(self->curve, start).p));
        bt_curve_solve(dot);
        g_ptr_array_add(self->dots, dot);
    }
}

void bt_curve_add_dashes(const BtCurve *self, const BtDashes *dashes, bool dots, double tolerance,
                         GPtrArray *curves)
{
    g_return_if_fail(self->measured && bt_dashes_period(dashes) > 0);
    int n = bt_curve_n_intervals(self);
    if (n == 0)
        return;
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(BtPart));
    Walk walk = {self, NEGLIGIBLE * tolerance, .parts = parts, .dots = dots ? curves : NULL};
    enter(&walk, 0);
    bt_dashes_foreach(dashes, 0, self->lengths[n - 1], add_dash, &walk);
    bt_parts_make_curves(parts, tolerance, curves);
}
