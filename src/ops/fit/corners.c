#include "ops/fit/corners.h"

#include "curve/run.h"

/* Turning is measured between places this many tolerances away, which noise cannot fake. */
#define ARM 5
#define LEAST_RADIUS 2
#define MAX_ARM_POINTS 256
/* Radians. */
#define SHARP 0.7
#define LEAST_KINK 0.02
/* On a round turn the angle grows with the arms. At a corner most of it is there already. */
#define CONCENTRATION 0.72
/* Where the points are sparse, as on an airfoil's nose, there is no noise to allow for. */
#define SPARSE_CONCENTRATION 0.9

/* From a point to the first one at least `length` away, or to the end. *steps is how many. */
static BtVec arm(const BtCurve *curve, int point, int direction, double length, int *steps)
{
    BtVec origin = bt_curve_knot(curve, point), chord = {0, 0};
    int most = MIN(MAX_ARM_POINTS, curve->settings.closed ? curve->n_points / 3 : G_MAXINT);
    for (*steps = 0; *steps < most && bt_vec_dot(chord, chord) < length * length &&
                     bt_curve_has_interval(curve, point + direction * *steps - (direction < 0));)
        chord = bt_vec_sub(bt_curve_knot(curve, point + direction * ++*steps), origin);
    return bt_vec_scale(chord, direction);
}

static double turning(const BtCurve *curve, int point, double length, int steps[2])
{
    BtVec in = arm(curve, point, -1, length, &steps[0]),
          out = arm(curve, point, 1, length, &steps[1]);
    return MIN(bt_vec_length(in), bt_vec_length(out)) < length / 2 ? 0
                                                                   : fabs(bt_vec_angle(in, out));
}

static double kink_at(const BtCurve *curve, int point)
{
    BtPiece before, after;
    bt_curve_load(curve, point - 1, &before);
    bt_curve_load(curve, point, &after);
    return fabs(bt_vec_angle(bt_piece_direction(&before, 1), bt_piece_direction(&after, 0)));
}

/* A turn whose radius would show at this tolerance is meant to be round. */
static bool is_rounded(const BtCurve *curve, int point, double tolerance)
{
    BtJet jet = bt_curve_eval(curve, point);
    return fabs(bt_jet_curvature(&jet)) * LEAST_RADIUS * tolerance < 1;
}

static bool is_corner(const BtCurve *curve, int point, double tolerance)
{
    int near[2], far[2];
    double kink = kink_at(curve, point),
           shorter = MIN(bt_vec_length(bt_curve_chord(curve, point - 1)),
                         bt_vec_length(bt_curve_chord(curve, point)));
    /* Rounding off a polygon's vertex moves its sides by about an eighth of this. */
    if (kink > LEAST_KINK && kink * shorter > 8 * tolerance)
        return true;
    double angle = turning(curve, point, ARM * tolerance, near);
    if (angle < SHARP || (kink <= LEAST_KINK && bt_point_has_handle(bt_curve_point(curve, point))))
        return false;
    /* Between points that are far apart, a smooth curve turns gently however its polygon does. */
    double wider = turning(curve, point, 2 * MAX(ARM * tolerance, shorter), far);
    bool sparse = kink <= LEAST_KINK && near[0] + near[1] <= 3;
    if (angle < (sparse ? SPARSE_CONCENTRATION : CONCENTRATION) * wider ||
        (kink <= LEAST_KINK &&
         (shorter > 2 * ARM * tolerance || wider == 0 || is_rounded(curve, point, tolerance))))
        return false;
    /* The nearest rivals come first, since one of them nearly always wins. */
    for (int i = 1; i < MAX(near[0], near[1]); i++)
        if ((i < near[0] && turning(curve, point - i, ARM * tolerance, far) >= angle) ||
            (i < near[1] && turning(curve, point + i, ARM * tolerance, far) > angle))
            return false;
    return true;
}

BtIndexSet bt_curve_find_corners(const BtCurve *self, BtSpan intervals, double tolerance)
{
    BtIndexSet corners = {0};
    bool whole = self->settings.closed && intervals.end - intervals.first == self->n_points;
    for (int i = intervals.first + !whole; i < intervals.end; i++)
        if (is_corner(self, i, tolerance))
            bt_index_set_add(&corners, i, i + 1);
    return corners;
}
