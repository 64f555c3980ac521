/* Live symmetry: a curve stands for itself and its reflection. */
#pragma once

#include "curve/point.h"
#include "geom/affine.h"

typedef struct BtCurve BtCurve;

typedef enum {
    BT_AXIS_NONE,
    BT_AXIS_VERTICAL,
    BT_AXIS_HORIZONTAL
} BtAxis;

/* The line x = at, or y = at. Mirrors and guides are such lines. */
typedef struct {
    BtAxis axis;
    double at;
} BtAxisLine;

static inline bool bt_axis_line_equal(BtAxisLine a, BtAxisLine b)
{
    return a.axis == b.axis && (a.axis == BT_AXIS_NONE || a.at == b.at);
}

/* The coordinate of p that the line fixes. */
static inline double *bt_axis_coordinate(BtAxis axis, BtVec *p)
{
    return axis == BT_AXIS_VERTICAL ? &p->x : &p->y;
}

static inline double bt_axis_line_distance(BtAxisLine self, BtVec p)
{
    return fabs(*bt_axis_coordinate(self.axis, &p) - self.at);
}

/* Whether p lies on the line, but for rounding. */
static inline bool bt_axis_line_holds(BtAxisLine self, BtVec p)
{
    return bt_axis_line_distance(self, p) <= 1e-9 * (1 + fabs(self.at));
}

BtAffine bt_axis_line_reflection(BtAxisLine self);

/* The reflection of `half`, unsolved. If `half` ends on the line, it is instead the one curve that
 * both make together, smooth there unless that end is a corner; *offset is then the index of the
 * half's first point in it, and otherwise -1. */
BtCurve *bt_curve_reflect(const BtCurve *half, BtAxisLine line, int *offset);
