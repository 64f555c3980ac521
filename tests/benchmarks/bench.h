/* What the benchmarks share. Only ratios within one run mean anything. */
#pragma once

#include "support.h"

#include <stdio.h>
#include <stdlib.h>

typedef void (*StepFunc)(int step, void *data);

static inline int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* In milliseconds. */
static inline double median_time(StepFunc func, void *data, int steps)
{
    g_autofree double *times = g_new(double, steps);
    for (int step = 0; step < steps; step++) {
        gint64 start = g_get_monotonic_time();
        func(step, data);
        times[step] = (double)(g_get_monotonic_time() - start) / 1000;
    }
    qsort(times, steps, sizeof *times, compare_times);
    return times[steps / 2];
}

static inline void print_ratio(const char *what, double value, const char *against, double base)
{
    printf("%-44s %9.2f ms, %7.2f times %s (%.2f ms)\n", what, value, value / base, against, base);
    (void)fflush(stdout);
}

/* Fills most of the default page. The first point ends a tail that leads out into empty space. */
static inline BtCurve *spiral(int count)
{
    BtCurve *curve = bt_curve_new(NULL);
    double turns = MAX(round(sqrt(count) / 5), 1);
    for (int i = 0; i < 3; i++)
        bt_curve_append(curve, bt_point(bt_vec(400, 40 + 80 * i)));
    for (int i = 3; i < count; i++) {
        double u = (i - 3.0) / count, radius = (1 - 0.8 * u) * (1 + 0.25 / turns * sin(1.3 * i));
        bt_curve_append(curve, bt_point(bt_vec(400 + 340 * radius * sin(2 * G_PI * turns * u),
                                               410 - 160 * radius * cos(2 * G_PI * turns * u))));
    }
    bt_curve_solve(curve);
    return curve;
}
