/* A stride is one interval of a curve that a BtBuilder made, as a plain value. A list of strides
 * can be reordered and thinned, and then connected into a curve though its strides do not quite
 * meet. */
#pragma once

#include "ops/mend/mend.h"

typedef struct {
    BtVec from, to;
    BtVec out, in;  /* the handles at those two ends */
    double tension; /* BT_STRAIGHT, 0 for a cubic, or below 0 for an arc of an ellipse */
} BtStride;

BtStride bt_stride_of(const BtCurve *curve, int interval, bool reversed);
/* The part from t0 to t1 of an interval of a solved curve. */
BtStride bt_stride_part(const BtCurve *curve, int interval, double t0, double t1);
/* The cubic with the same handles, which strays from a quarter circle by 1.5% of its radius. */
BtCubic bt_stride_cubic(const BtStride *self);

/* The sum of its chords, for which it need not be solved. */
double bt_curve_chord_length(const BtCurve *curve);

GArray *bt_strides_new(void);
void bt_strides_append(GArray *strides, const BtCurve *curve, bool reversed);
/* The signed area within the strides, closed by a line, and their length: both to about 2%. */
double bt_strides_area(const GArray *strides, double *length);
/* Takes out slivers, and stretches that are gone over again. It gives whether anything changed, and
 * leaves at least one stride. */
bool bt_strides_tidy(GArray *strides, bool *closed, BtMending *mending);
/* Strides that do not meet are extended or cut back to where their tangents cross, if that is near.
 * Otherwise a line gives way to whatever it meets. The list must not be empty. */
BtCurve *bt_strides_connect(const GArray *strides, bool closed);

static inline BtStride *bt_stride_at(const GArray *strides, guint index)
{
    return &g_array_index(strides, BtStride, index);
}
