/* A leg is one interval of a curve that a BtBuilder made, as a plain value. A list of legs can be
 * reordered and thinned, and then connected into a curve though its legs do not quite meet. */
#pragma once

#include "ops/mend/mend.h"

typedef struct {
    BtVec from, to;
    BtVec out, in;  /* the handles at those two ends */
    double tension; /* BT_STRAIGHT, 0 for a cubic, or below 0 for an arc of an ellipse */
} BtLeg;

BtLeg bt_leg_of(const BtCurve *curve, int interval, bool reversed);
/* The part from t0 to t1 of an interval of a solved curve. */
BtLeg bt_leg_part(const BtCurve *curve, int interval, double t0, double t1);
/* The cubic with the same handles, which strays from a quarter circle by 1.5% of its radius. */
BtCubic bt_leg_cubic(const BtLeg *self);

/* The sum of its chords, for which it need not be solved. */
double bt_curve_chord_length(const BtCurve *curve);

GArray *bt_legs_new(void);
void bt_legs_append(GArray *legs, const BtCurve *curve, bool reversed);
/* The signed area within the legs, closed by a line, and their length: both to about 2%. */
double bt_legs_area(const GArray *legs, double *length);
/* Takes out slivers, and stretches that are gone over again. It gives whether anything changed, and
 * leaves at least one leg. */
bool bt_legs_tidy(GArray *legs, bool *closed, BtMending *mending);
/* Legs that do not meet are extended or cut back to where their tangents cross, if that is near.
 * Otherwise a line gives way to whatever it meets. The list must not be empty. */
BtCurve *bt_legs_connect(const GArray *legs, bool closed);

static inline BtLeg *bt_leg_at(const GArray *legs, guint index)
{
    return &g_array_index(legs, BtLeg, index);
}
