/* The spline against GSL's, and how fitting grows with the number of points. */
#include "bench.h"
#include "ops/fit/fitter.h"
#include "ops/fit/simplify.h"

#include <gsl/gsl_spline.h>
#include <malloc.h>

#define COUNT 100000

typedef struct {
    BtCurve *curve;
    int per;
    BtVec *places;
} Sampling;

static void sample_ours(int step, void *data)
{
    const Sampling *self = data;
    /* As if every point had just been read. */
    self->curve->all_edited = true;
    bt_curve_solve(self->curve);
    bt_curve_sample(self->curve, (BtSpan){0, COUNT - 1}, self->per, self->places);
}

static void sample_gsl(int step, void *data)
{
    const Sampling *self = data;
    g_autofree double *knots = g_new0(double, COUNT), *values = g_new(double, COUNT);
    for (int i = 1; i < COUNT; i++) {
        BtVec chord = bt_curve_chord(self->curve, i - 1);
        knots[i] = knots[i - 1] + sqrt(sqrt(bt_vec_dot(chord, chord)));
    }
    for (int axis = 0; axis < 2; axis++) {
        gsl_interp *spline = gsl_interp_alloc(gsl_interp_cspline, COUNT);
        gsl_interp_accel *cache = gsl_interp_accel_alloc();
        for (int i = 0; i < COUNT; i++)
            values[i] = axis ? self->curve->points[i].pos.y : self->curve->points[i].pos.x;
        gsl_interp_init(spline, knots, values, COUNT);
        BtVec *place = self->places;
        for (int i = 0; i < COUNT - 1; i++)
            for (int k = 0; k < self->per; k++, place++) {
                /* Spares GSL its search for the interval. */
                cache->cache = i;
                double value =
                    gsl_interp_eval(spline, knots, values,
                                    knots[i] + (knots[i + 1] - knots[i]) * k / self->per, cache);
                if (axis)
                    place->y = value;
                else
                    place->x = value;
            }
        gsl_interp_accel_free(cache);
        gsl_interp_free(spline);
    }
}

static void compare_with_gsl(int per)
{
    g_autoptr(BtCurve) curve = spiral(COUNT);
    g_autofree BtVec *ours = g_new0(BtVec, (size_t)COUNT * per),
                     *theirs = g_new0(BtVec, (size_t)COUNT * per);
    g_autofree char *what = g_strdup_printf("solve, and sample %d in each interval", per);
    double time = median_time(sample_ours, &(Sampling){curve, per, ours}, 15);
    print_ratio(what, time, "GSL's cspline",
                median_time(sample_gsl, &(Sampling){curve, per, theirs}, 15));
    for (int i = 0; i < COUNT * per; i++)
        assert_vec(ours[i], theirs[i], 1e-7);
}

/* The same wave however long, so that the work for each point is the same. */
static BtCurve *wave(int count, double step, double tension)
{
    BtCurve *curve = bt_curve_new(NULL);
    for (int i = 0; i < count; i++)
        bt_curve_append(
            curve, bt_point(bt_vec(step * i, 40 * sin(step * i / 50) + 15 * sin(step * i / 21))));
    set_all_tensions(curve, tension);
    return curve;
}

static void fit(int step, void *curve)
{
    g_array_unref(
        bt_curve_fit(curve, (BtSpan){0, bt_curve_n_intervals(curve)}, 0.05, BT_FIT_KEEP_EXACT));
}

static void simplify(int step, void *curve)
{
    bt_curve_unref(bt_curve_simplify(curve, NULL, &(BtSimplifyOptions){.tolerance = 0.1}));
}

static void compare_sizes(const char *what, StepFunc func, int count, double step, double tension)
{
    g_autoptr(BtCurve) small = wave(count / 10, step, tension);
    g_autoptr(BtCurve) large = wave(count, step, tension);
    double base = median_time(func, small, 3);
    print_ratio(what, median_time(func, large, 1), "that of a tenth as many", base);
}

int main(void)
{
    /* Freed memory is kept, or page faults would decide the race, by who allocated what before. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    compare_with_gsl(4);
    compare_with_gsl(16);
    compare_sizes("fit Béziers to 10,000 tense intervals", fit, 10000, 30, 3);
    compare_sizes("simplify 100,000 samples", simplify, COUNT, 1, 0);
    return 0;
}
