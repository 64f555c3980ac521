/* A section across a stroke gives its middle as the centroid of the ink, and its width as the
 * amount. */
#include "ops/trace/paper.h"
#include "ops/trace/strokes.h"

/* Pixels. */
#define STEP 0.5
#define MAX_MEDIAN_SPAN 12
#define FAINT 0.1
/* A section this much wider than its neighbours runs along some other stroke. */
#define OUTLIER 1.25
#define OUTLIER_TRUST 0.03F

static double coverage_at(const BtSeparation *self, int ink, BtVec p)
{
    int x = (int)floor(p.x - 0.5), y = (int)floor(p.y - 0.5);
    double s = p.x - 0.5 - x, t = p.y - 0.5 - y, sum = 0;
    for (int k = 0; k < 4; k++)
        sum += (k % 2 ? s : 1 - s) * (k / 2 ? t : 1 - t) *
               bt_separation_coverage(self, x + k % 2, y + k / 2, ink);
    return sum / 255;
}

double bt_ink_run(const BtSeparation *self, int ink, BtVec from, BtVec direction, double limit)
{
    double last = coverage_at(self, ink, from), half = last / 2;
    for (int k = 1; k * STEP < limit; k++) {
        double coverage = coverage_at(self, ink, bt_vec_madd(from, k * STEP, direction));
        if (coverage < half)
            return STEP * (k - (half - coverage) / (last - coverage));
        last = coverage;
    }
    return limit;
}

/* It stops where the ink fades, or gets stronger again toward a neighbour. */
static void take_section(const BtSeparation *self, int ink, BtVec normal, double limit,
                         BtMeasure *measure)
{
    double middle = coverage_at(self, ink, measure->p), amount = middle, moment = 0;
    for (int side = -1; side <= 1; side += 2) {
        double last = middle, most = middle;
        for (int k = 1; k * STEP < limit && last > FAINT * most; k++) {
            double coverage =
                coverage_at(self, ink, bt_vec_madd(measure->p, side * k * STEP, normal));
            if (coverage > last && last < most / 2)
                break;
            amount += coverage;
            moment += side * k * STEP * coverage;
            most = MAX(most, coverage);
            last = coverage;
        }
    }
    measure->p = bt_vec_madd(measure->p, amount > 0 ? moment / amount : 0, normal);
    measure->width = (float)(amount * STEP);
}

static const BtMeasure *measure_at(const BtTrack *self, const BtMeasure *measures, int index)
{
    int n = (int)self->measures->len;
    return &measures[self->closed ? (index % n + n) % n : CLAMP(index, 0, n - 1)];
}

static void centre_all(const BtTrack *self, const BtSeparation *separation, double radius)
{
    int n = (int)self->measures->len, span = MIN(2 + (int)radius, MAX(n / 4, 1));
    BtMeasure *measures = &g_array_index(self->measures, BtMeasure, 0);
    g_autofree BtMeasure *old = g_memdup2(measures, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        BtVec along = bt_vec_unit(
            bt_vec_sub(measure_at(self, old, i + span)->p, measure_at(self, old, i - span)->p));
        if (measures[i].trust == 1)
            take_section(separation, self->ink,
                         bt_vec_is_zero(along) ? bt_vec(1, 0) : bt_vec_perp(along), 4 * radius + 4,
                         &measures[i]);
    }
}

/* A running median. Measures that were not taken have no width, and get their neighbours'. */
static void even_widths(const BtTrack *self, double radius)
{
    int n = (int)self->measures->len, span = MIN(4 + 2 * (int)radius, MAX_MEDIAN_SPAN);
    BtMeasure *measures = &g_array_index(self->measures, BtMeasure, 0);
    g_autofree BtMeasure *old = g_memdup2(measures, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        float widths[2 * MAX_MEDIAN_SPAN + 1];
        int count = 0;
        for (int k = -span; k <= span; k++)
            if (measure_at(self, old, i + k)->width > 0)
                widths[count++] = measure_at(self, old, i + k)->width;
        measures[i].width = count > 0 ? bt_median(widths, count) : 2 * (float)radius;
        if (old[i].width > OUTLIER * measures[i].width + 0.3)
            measures[i].trust = OUTLIER_TRUST;
    }
}

/* Grain makes a pencil's width flicker. Toward an open end the mean is over less, which keeps a
 * taper. */
static void smooth_widths(const BtTrack *self, double radius)
{
    int n = (int)self->measures->len;
    BtMeasure *measures = &g_array_index(self->measures, BtMeasure, 0);
    g_autofree BtMeasure *old = g_memdup2(measures, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        int span = MIN(6 + 3 * (int)radius, self->closed ? n / 2 : MIN(i, n - 1 - i));
        float sum = 0;
        for (int k = -span; k <= span; k++)
            sum += measure_at(self, old, i + k)->width;
        measures[i].width = sum / (float)(2 * span + 1);
    }
}

/* Thinning bends toward a corner of the cap, so the last stretch is replaced. */
static void finish_tip(const BtTrack *self, const BtSeparation *separation, int end)
{
    GArray *measures = self->measures;
    int n = (int)measures->len, step = end ? -1 : 1, tip = end ? n - 1 : 0;
    int cut = MIN(1 + (int)g_array_index(measures, BtMeasure, tip).width, (n - 2) / 3),
        span = MIN(3 + cut, n - 1 - cut);
    BtMeasure last = g_array_index(measures, BtMeasure, tip + step * cut);
    BtVec out = bt_vec_unit(
        bt_vec_sub(last.p, g_array_index(measures, BtMeasure, tip + step * (cut + span)).p));
    double beyond = bt_ink_run(separation, self->ink, last.p, out, 2.0 * cut + 2 * last.width + 2) -
                    last.width / 2;
    if (cut == 0)
        return;
    g_array_remove_range(measures, end ? n - cut : 0, cut);
    last.p = bt_vec_madd(last.p, beyond, out);
    BtMeasure section = last;
    take_section(separation, self->ink, bt_vec_perp(out), 2 * last.width + 2, &section);
    last.width = CLAMP(section.width, last.width / 2, last.width);
    if (beyond > STEP)
        g_array_insert_val(measures, end ? measures->len : 0, last);
}

void bt_track_centre(const BtTrack *self, const BtSeparation *separation, double radius,
                     const bool tips[2])
{
    /* The second time has better normals. */
    centre_all(self, separation, radius);
    centre_all(self, separation, radius);
    even_widths(self, radius);
    smooth_widths(self, radius);
    for (int end = 0; end < 2 && self->measures->len > 4; end++)
        if (tips[end])
            finish_tip(self, separation, end);
    bt_track_measure(self);
}
