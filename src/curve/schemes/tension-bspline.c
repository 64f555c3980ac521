/* The paper finds its basis by a dead-beat solve, which loses all precision once σ is large. The
 * same functions come stably from integrating the hyperbolic hat functions twice: the curve is the
 * polygon that has point j at the centroid of hat j, with each kink spread out over its hat. */
#include "curve/schemes/tension-bspline.h"

#include "curve/schemes/schemes.h"
#include "curve/tension.h"

#define SUPPORT 3

/* Of the half of a hat that lies over one interval: its area, and its moment about its knot. */
typedef struct {
    double area, moment;
} HalfHat;

static HalfHat half_hat(double step, double sigma)
{
    if (sigma == 0)
        return (HalfHat){step / 2, step * step / 6};
    double area = step * bt_tension_hat_area(sigma);
    return (HalfHat){area, area * step * bt_tension_arm(sigma)};
}

/* Between two straight intervals a hat has no area, and the kink stays. */
static double share(double amount, const HalfHat *halves)
{
    double area = halves[0].area + halves[1].area;
    return area > 0 ? amount / area : 0;
}

void bt_piece_init_tension_bspline(BtPiece *self, const BtTensionBspline *spline)
{
    HalfHat halves[5];
    double centroid[4];
    BtVec slope[3], place[2], tangent[2];
    for (int k = 0; k < 5; k++)
        halves[k] = half_hat(spline->step[k], spline->sigma[k]);
    for (int j = 0; j < 4; j++)
        centroid[j] = share(halves[j + 1].moment - halves[j].moment, &halves[j]);
    for (int j = 0; j < 3; j++)
        slope[j] = bt_vec_scale(bt_vec_sub(spline->points[j + 1], spline->points[j]),
                                1 / (spline->step[j + 1] + centroid[j + 1] - centroid[j]));
    for (int j = 1; j <= 2; j++) {
        BtVec kink = bt_vec_sub(slope[j], slope[j - 1]);
        place[j - 1] =
            bt_vec_add(spline->points[j], bt_vec_mix(-centroid[j], slope[j - 1],
                                                     share(halves[j].moment, &halves[j]), kink));
        tangent[j - 1] = bt_vec_scale(
            bt_vec_madd(slope[j - 1], share(halves[j].area, &halves[j]), kink), spline->step[2]);
    }
    bt_piece_init_tension(self, spline->sigma[2], place[0], tangent[0], place[1], tangent[1]);
}

static double mirrored_tension(const BtRun *run, const BtCurve *curve, int interval)
{
    if (run->has_start && interval < run->first)
        return mirrored_tension(run, curve, 2 * run->first - 1 - interval);
    if (run->has_end && interval >= run->last)
        return mirrored_tension(run, curve, 2 * run->last - 1 - interval);
    return bt_curve_point(curve, interval)->tension;
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    BtRun run = bt_curve_run(curve, interval, SUPPORT);
    BtTensionBspline spline = {.step = {1, 1, 1, 1, 1}};
    for (int j = 0; j < 4; j++)
        spline.points[j] = bt_run_position(&run, curve, interval - 1 + j);
    for (int k = 0; k < 5; k++)
        spline.sigma[k] = mirrored_tension(&run, curve, interval - 2 + k);
    bt_piece_init_tension_bspline(piece, &spline);
}

static int continuity(const BtCurve *curve)
{
    return 2;
}

const BtScheme bt_scheme_tension_bspline = {
    .name = "tension-bspline",
    .title = N_("Tension B-Spline"),
    .summary = N_("A B-spline that tension pulls in toward its polygon."),
    .flags = BT_SCHEME_TENSION,
    .support = SUPPORT,
    .continuity = continuity,
    .load = load,
};
