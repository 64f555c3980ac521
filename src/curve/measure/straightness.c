#include "curve/measure/straightness.h"

#include "curve/run.h"

/* Radians. A handle this near to a chord lies on it, since files round their numbers. */
#define HANDLE_SLACK 1e-3
/* Radians. Neighbouring chords of dense data differ by little, so only rounding is allowed for. */
#define CHORD_SLACK 1e-9
/* In a scheme that solves a whole run, a bend this many intervals away is too faint to see. */
#define SOLVED_REACH 8

double bt_curve_bulge(const BtCurve *self, int interval)
{
    BtPiece piece;
    bt_curve_load(self, interval, &piece);
    BtVec from = bt_piece_eval(&piece, 0).p, to = bt_piece_eval(&piece, 1).p;
    double bulge = 0;
    for (int k = 1; k <= 3; k++)
        bulge = fmax(bulge, bt_segment_distance(from, to, bt_piece_eval(&piece, k / 4.0).p));
    return bulge;
}

static bool strays(BtVec direction, BtVec chord, double slack)
{
    return fabs(bt_vec_cross(direction, chord)) > slack * bt_vec_dot(direction, chord);
}

/* The direction that a point's handles give to the curve on one side of it, or zero. */
static BtVec given_direction(const BtCurve *self, int index, BtSide side)
{
    const BtPoint *point = bt_curve_point(self, index);
    bool aims = bt_curve_has(self, BT_SCHEME_DIRECTIONS);
    BtSide other = bt_side_other(side);
    if (point->pinned[side] || (aims && point->aimed[side]))
        return point->handle[side];
    if (!bt_curve_breaks_at(self, index) && (point->pinned[other] || (aims && point->aimed[other])))
        return bt_vec_scale(point->handle[other], -1);
    return bt_vec(0, 0);
}

/* Whether anything bends an interval from its start (end 0) or its end (1): a handle that is off
 * its line, or a point that is, before the run ends. */
static bool bends_at(const BtCurve *self, int interval, int end)
{
    const BtScheme *scheme = self->settings.scheme;
    BtSide inner = end ? BT_SIDE_IN : BT_SIDE_OUT;
    BtVec chord = bt_curve_chord(self, interval), inward = bt_vec_scale(chord, end ? -1 : 1);
    int reach =
        scheme->solve ? SOLVED_REACH : scheme->support - bt_curve_has(self, BT_SCHEME_INTERPOLATES);
    for (int k = 0, index = interval + end; k < reach; k++, index += end ? 1 : -1) {
        const BtPoint *point = bt_curve_point(self, index);
        BtVec handle = bt_curve_has(self, BT_SCHEME_HANDLES) ? given_direction(self, index, inner)
                                                             : bt_vec(0, 0);
        if (strays(handle, inward, HANDLE_SLACK) || (point->higher && scheme->order) ||
            (bt_curve_has(self, BT_SCHEME_NONLINEAR) && point->trim[inner].turn != 0))
            return true;
        /* A local scheme may look past a handle, for a curvature or for the tangent at a corner. */
        if (bt_curve_breaks_at(self, index) || (scheme->solve && !bt_vec_is_zero(handle)))
            return false;
        if (strays(bt_curve_chord(self, index - !end), chord, CHORD_SLACK))
            return true;
    }
    return false;
}

bool bt_curve_feels_tension(const BtCurve *self, int interval)
{
    self = bt_curve_resolve(self, &interval);
    return bt_curve_has(self, BT_SCHEME_TENSION) &&
           (bends_at(self, interval, 0) || bends_at(self, interval, 1));
}
