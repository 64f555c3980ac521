#include "ops/stroke/dash.h"

#include <glib.h>
#include <math.h>

/* As in SVG, a list of odd length is taken twice. */
static int n_steps(const BtDashes *self)
{
    return self->count % 2 ? 2 * self->count : self->count;
}

double bt_dashes_period(const BtDashes *self)
{
    double period = 0;
    for (int i = 0; i < n_steps(self); i++)
        period += self->lengths[i % self->count];
    return period;
}

double bt_dashes_coverage(const BtDashes *self, double caps)
{
    double gaps = 0;
    for (int i = 1; i < n_steps(self); i += 2)
        gaps += MAX(self->lengths[i % self->count] - caps, 0);
    return gaps > 0 ? 1 - gaps / bt_dashes_period(self) : 1;
}

void bt_dashes_foreach(const BtDashes *self, double from, double to, BtDashFunc func, void *data)
{
    double period = bt_dashes_period(self), offset = fmod(self->offset, period);
    double first = floor((from + offset) / period);
    gint64 cycles = (gint64)((to - from) / period) + 2;
    for (gint64 cycle = 0; cycle < cycles; cycle++) {
        double start = (first + (double)cycle) * period - offset;
        for (int i = 0; i < n_steps(self) && start <= to; i++) {
            double end = start + self->lengths[i % self->count];
            if (i % 2 == 0 && (start >= from || end > from) && (start < to || end == start))
                func(MAX(start, from), MIN(end, to), data);
            start = end;
        }
    }
}
