#include "ops/stroke/widths.h"

#include "curve/measure/measure.h"
#include "ops/edit/splice.h"
#include "ops/stroke/outline.h"

/* Of the scale or the tolerance. */
#define PRECISION 0.005
#define MAX_STEPS 32
#define MAX_ROUNDS 40
/* A new point keeps this share of its interval between itself and either end. */
#define LEAST_SHARE 0.01

/* A place on the copy, and the width that the source has there. */
typedef struct {
    BtNearest at;
    double width, error;
} Miss;

static bool look_in(const BtCurve *curve, int interval, BtVec p, double precision,
                    BtNearest *nearest)
{
    BtPiece piece;
    if (!bt_curve_has_interval(curve, interval))
        return false;
    bt_curve_load(curve, interval, &piece);
    if (!bt_piece_nearest(&piece, p, precision, nearest))
        return false;
    nearest->interval = bt_curve_wrap(curve, interval);
    return true;
}

/* Where a curve crosses itself the nearest place may be on the wrong branch, so the intervals about
 * the last one found compete with it. */
static Miss miss_at(const BtCurve *copy, BtVec p, double width, double half_width, double precision,
                    int last)
{
    Miss best = {.error = INFINITY};
    for (int k = 0; k < 3; k++) {
        BtNearest at = {.distance = best.error};
        if (!(k < 2 ? look_in(copy, last + k, p, precision, &at)
                    : bt_curve_nearest(copy, p, precision, &at)))
            continue;
        double error =
            at.distance + half_width * fabs(width - bt_curve_width_at(copy, at.interval, at.t));
        if (error < best.error)
            best = (Miss){at, width, error};
    }
    return best;
}

/* The worst miss in each interval of the copy. */
static Miss *find_misses(const BtCurve *source, const BtCurve *copy, double half_width,
                         double scale)
{
    Miss *worst = g_new0(Miss, copy->n_points), miss = {0};
    for (int i = 0; i < bt_curve_n_intervals(source); i++) {
        BtPiece piece;
        bt_curve_load(source, i, &piece);
        double size = bt_vec_length(bt_box_size(bt_piece_rough_bounds(&piece)));
        int steps = (int)CLAMP(ceil(size / scale), 1, MAX_STEPS);
        for (int k = i > 0; k <= steps; k++) {
            double t = (double)k / steps;
            miss = miss_at(copy, bt_piece_eval(&piece, t).p, bt_curve_width_at(source, i, t),
                           half_width, PRECISION * scale, miss.at.interval);
            if (miss.error > worst[miss.at.interval].error)
                worst[miss.at.interval] = miss;
        }
    }
    return worst;
}

double bt_curve_width_error(const BtCurve *source, const BtCurve *copy, double half_width,
                            double scale)
{
    if (!source->varies_width || bt_curve_n_intervals(copy) == 0)
        return 0;
    g_autofree Miss *misses = find_misses(source, copy, half_width, scale);
    double error = 0;
    for (int i = 0; i < copy->n_points; i++)
        error = MAX(error, misses[i].error);
    return error;
}

/* The width where the source, from *interval on, first passes by p. */
static double next_width(const BtCurve *source, BtVec p, double tolerance, int *interval)
{
    BtNearest at = {.interval = *interval, .distance = INFINITY};
    for (int k = 0; k < bt_curve_n_intervals(source); k++)
        if (!look_in(source, *interval + k, p, PRECISION * tolerance, &at) &&
            at.distance <= tolerance)
            break;
    *interval = at.interval;
    for (int end = 0; end < 2; end++)
        if (bt_vec_distance(bt_curve_pos(source, at.interval + end), p) == 0)
            return bt_curve_point(source, at.interval + end)->width;
    return bt_curve_width_at(source, at.interval, at.t);
}

static void set_width(BtCurve *curve, int index, double width)
{
    BtPoint point = curve->points[index];
    point.width = width;
    bt_curve_set_point(curve, index, &point);
}

bool bt_curve_follow_widths(BtCurve *copy, const BtCurve *source, double half_width,
                            double tolerance, int most)
{
    for (int i = 0, interval = 0; i < copy->n_points; i++)
        set_width(copy, i, next_width(source, copy->points[i].pos, tolerance, &interval));
    for (int round = 0; round < MAX_ROUNDS && copy->n_points <= most; round++) {
        bt_curve_solve(copy);
        int count = copy->n_points;
        g_autofree Miss *misses = find_misses(source, copy, half_width, tolerance);
        for (int i = bt_curve_n_intervals(copy) - 1; i >= 0; i--)
            if (misses[i].error > tolerance)
                set_width(
                    copy,
                    bt_curve_insert(copy, i, CLAMP(misses[i].at.t, LEAST_SHARE, 1 - LEAST_SHARE)),
                    misses[i].width);
        if (copy->n_points == count)
            return true;
    }
    return false;
}
