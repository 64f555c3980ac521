/* Cubic Bézier segments. */
#pragma once

#include "geom/box.h"

typedef struct {
    BtVec p[4];
} BtCubic;

/* A position with its first and second derivatives. */
typedef struct {
    BtVec p, d1, d2;
} BtJet;

/* The cubic with these ends and these derivatives there. */
static inline BtCubic bt_cubic_hermite(BtVec p0, BtVec d0, BtVec p1, BtVec d1)
{
    return (BtCubic){{p0, bt_vec_madd(p0, 1.0 / 3, d0), bt_vec_madd(p1, -1.0 / 3, d1), p1}};
}

static inline BtCubic bt_cubic_line(BtVec from, BtVec to)
{
    BtVec chord = bt_vec_sub(to, from);
    return bt_cubic_hermite(from, chord, to, chord);
}

static inline BtJet bt_cubic_eval(const BtCubic *self, double t)
{
    BtVec a = bt_vec_sub(self->p[1], self->p[0]), b = bt_vec_sub(self->p[2], self->p[1]);
    BtVec c = bt_vec_sub(self->p[3], self->p[2]);
    double s = 1 - t;
    BtVec ab = bt_vec_mix(s, a, t, b), bc = bt_vec_mix(s, b, t, c), abc = bt_vec_mix(s, ab, t, bc);
    BtVec p = t == 1 ? self->p[3] : bt_vec_madd(self->p[0], t, bt_vec_add(a, bt_vec_add(ab, abc)));
    return (BtJet){p, bt_vec_scale(abc, 3), bt_vec_scale(bt_vec_sub(bc, ab), 6)};
}

/* Writes the very places that bt_cubic_eval() gives at t = 0, 1/count, and so on, short of 1. */
void bt_cubic_sample(const BtCubic *self, int count, BtVec *places);
/* The part from t0 to t1, as a cubic of its own. */
BtCubic bt_cubic_part(const BtCubic *self, double t0, double t1);
/* Whether both inner control points are within `tolerance` of the chord. */
bool bt_cubic_is_line(const BtCubic *self, double tolerance);
/* The unit direction of travel at the start (end 0) or at the end (1). Zero for a single point. */
BtVec bt_cubic_direction(const BtCubic *self, int end);
/* Signed curvature, positive when turning from +x toward +y. Zero where the speed is. */
double bt_jet_curvature(const BtJet *self);
