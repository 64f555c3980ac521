#include "curve/schemes/fair-interval.h"

#include <glib.h>
#include <math.h>

/* Where the end angles differ, type designers draw both arms shorter than a circle's, and the one
 * at the steeper end shorter still. These weights were fitted to their outlines. */
#define EVEN_WEIGHT 3.0
#define ODD_WEIGHT 0.5
/* In chords. An arc of 245° needs this much, and a longer arm would only make a balloon. */
#define MAX_ARM 1.4
#define MIN_ARM 1e-3
/* A longer pinned arm would turn the sign of the far end's response to its own angle. */
#define MAX_FELT_ARM 0.8
/* Radians. Past this mean angle an interval resists turning further. */
#define WIDE_ANGLE 2.0

/* The arm of the cubic that passes through the middle of a circular arc. */
static double circle_arm(double mean_cosine)
{
    return 2 / MAX(3 + 3 * mean_cosine, 2 / MAX_ARM);
}

static void arms_from(const double angle[2], const double sine[2], const double cosine[2],
                      double arm[2])
{
    double mean = (angle[0] + angle[1]) / 2, half_difference = (angle[0] - angle[1]) / 2;
    double skew = half_difference * mean / (1 + mean * mean + half_difference * half_difference);
    double even = circle_arm((cosine[0] + cosine[1]) / 2) / (1 + EVEN_WEIGHT * skew * skew);
    arm[0] = even * (1 - ODD_WEIGHT * skew);
    arm[1] = even * (1 + ODD_WEIGHT * skew);
    /* Where an S ends in a hook, an arm that crossed the line of the hook's tangent would loop. */
    double turn_sine = fabs(sine[0] * cosine[1] + cosine[0] * sine[1]);
    for (int end = 0; end < 2 && angle[0] * angle[1] < 0; end++) {
        double room = fabs(sine[!end]) + MAX(cosine[!end], 0);
        if (arm[end] * turn_sine > room)
            arm[end] = MAX(room / turn_sine, MIN_ARM);
    }
}

void bt_fair_arms(const double angle[2], double arm[2])
{
    arms_from(angle, (double[]){sin(angle[0]), sin(angle[1])},
              (double[]){cos(angle[0]), cos(angle[1])}, arm);
}

static double cubic_curvature(double sine, double turn_sine, double near_arm, double far_arm)
{
    return 2 * (sine - far_arm * turn_sine) / (3 * near_arm * near_arm);
}

void bt_fair_curvatures(const BtFairInterval *self, double curvature[2])
{
    const double *angle = self->angle;
    double s[2] = {sin(angle[0] / 2), sin(angle[1] / 2)},
           c[2] = {cos(angle[0] / 2), cos(angle[1] / 2)};
    double mean = (angle[0] + angle[1]) / 2, mean_sine = s[0] * c[1] + c[0] * s[1],
           mean_cosine = c[0] * c[1] - s[0] * s[1], turn_sine = 2 * mean_sine * mean_cosine;
    double arm[2], round_arm = circle_arm(mean_cosine);
    double sine[2] = {2 * s[0] * c[0], 2 * s[1] * c[1]};
    arms_from(angle, sine, (double[]){1 - 2 * s[0] * s[0], 1 - 2 * s[1] * s[1]}, arm);
    for (int end = 0; end < 2; end++)
        arm[end] = self->pinned[end] < 0 ? arm[end] * self->scale[end]
                                         : CLAMP(self->pinned[end], 1e-9, MAX_FELT_ARM);

    double circle = 2 * mean_sine,
           correction = circle - cubic_curvature(mean_sine, turn_sine, round_arm, round_arm);
    double size = (angle[0] * angle[0] + angle[1] * angle[1]) / 4,
           trust = 1 / (1 + size * size * size * size);
    double resistance = copysign(4 * MAX(fabs(mean) - WIDE_ANGLE, 0), mean);
    for (int end = 0; end < 2; end++) {
        double exact = correction + cubic_curvature(sine[end], turn_sine, arm[end], arm[!end]);
        /* Hobby's mock curvature, with the sine that makes it right for circles. */
        double near = self->scale[end], mock = circle + 3 * (angle[end] - angle[!end]) +
                                               6 * (1 / (near * near) - 1) * angle[end] -
                                               4 * (self->scale[!end] / (near * near) - 1) * mean;
        curvature[end] = trust * exact + (1 - trust) * mock + resistance;
    }
}
