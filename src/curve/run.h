/* What schemes share: steps, the runs between corners, and what handles pin. */
#pragma once

#include "curve/curve.h"

/* Steps below this count as zero, so that dividing by one cannot overflow. */
#define BT_MIN_STEP 1e-60

static inline bool bt_curve_is_graph(const BtCurve *self)
{
    return bt_curve_has(self, BT_SCHEME_STEPS) &&
           bt_curve_param(self, &bt_param_spacing) == BT_SPACING_X;
}

/* What the spacing makes of a chord: the step at a pace of 1. */
static inline double bt_spacing_step(BtSpacing spacing, BtVec chord)
{
    switch (spacing) {
    case BT_SPACING_CENTRIPETAL:
        return sqrt(bt_vec_length(chord));
    case BT_SPACING_CHORDAL:
        return bt_vec_length(chord);
    case BT_SPACING_X:
        return fabs(chord.x);
    default:
        return 1;
    }
}

/* h: how much of the knot parameter an interval spans. */
static inline double bt_curve_step(const BtCurve *self, int interval)
{
    if (!bt_curve_has(self, BT_SCHEME_STEPS))
        return 1;
    double h =
        bt_curve_point(self, interval)->pace *
        bt_spacing_step(bt_curve_param(self, &bt_param_spacing), bt_curve_chord(self, interval));
    return h >= BT_MIN_STEP ? h : 0;
}

/* Whether runs end at a point: it is a corner, an end, or beside a step of zero. */
bool bt_curve_breaks_at(const BtCurve *self, int point);

/* Whether the curve may change direction at a point: runs end there, or its scheme is never smooth.
 */
static inline bool bt_curve_is_corner(const BtCurve *self, int point)
{
    return bt_curve_breaks_at(self, point) || self->settings.scheme->continuity(self) == 0;
}

/* The points from `first` to `last`, both included, which may wrap. */
typedef struct {
    int first, last;
    bool has_start, has_end; /* false where the search gave up, or round a loop */
} BtRun;

/* The run of an interval, searched for `window` points each way. A closed curve with no corner
 * gives the points 0 to n with neither end, when the window covers it. */
BtRun bt_curve_run(const BtCurve *self, int interval, int window);
/* Point `index` of a run, continued past its ends by point reflection. */
BtVec bt_run_position(const BtRun *run, const BtCurve *curve, int index);

/* The dP/dt that handles pin on one side of a point, directly or through C¹ from the other. */
bool bt_curve_pinned_tangent(const BtCurve *self, int point, BtSide side, BtVec *tangent);

/* The published formulas of the local schemes take no notice of a straight interval, and so leave
 * a kink at a smooth point beside one. This parameter makes the point continue the line instead. */
extern const BtParam bt_param_beside_straight;
enum {
    BT_STRAIGHTS_IGNORED,
    BT_STRAIGHTS_FOLLOWED
};

/* The dP/dt on one side of a smooth point that continues a straight interval on its other side. */
bool bt_curve_follows_straight(const BtCurve *self, int point, BtSide side, BtVec *tangent);
/* The first two derivatives in t at the start (end 0) or the end (1) of an interval, of the
 * parabola through that point and its neighbours in the run, or of a line that it follows. The
 * first is the pinned one, if any.
 */
BtJet bt_curve_local_jet(const BtCurve *self, int interval, int end);
