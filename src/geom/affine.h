/* Affine maps of the plane. */
#pragma once

#include "geom/box.h"

/* (x, y) goes to (a x + c y + e, b x + d y + f), as in SVG's matrix(). */
typedef struct {
    double a, b, c, d, e, f;
} BtAffine;

#define BT_AFFINE_IDENTITY ((BtAffine){1, 0, 0, 1, 0, 0})

static inline BtVec bt_affine_direction(BtAffine m, BtVec v)
{
    return bt_vec(m.a * v.x + m.c * v.y, m.b * v.x + m.d * v.y);
}

static inline BtVec bt_affine_point(BtAffine m, BtVec p)
{
    return bt_vec_add(bt_affine_direction(m, p), bt_vec(m.e, m.f));
}

static inline double bt_affine_determinant(BtAffine m)
{
    return m.a * m.d - m.b * m.c;
}

BtAffine bt_affine_translate(BtVec by);
BtAffine bt_affine_scale(double x, double y);
BtAffine bt_affine_rotate(double radians);
/* The map that does `first` and then `second`. */
BtAffine bt_affine_then(BtAffine first, BtAffine second);
/* m, with `centre` in the place of the origin. */
BtAffine bt_affine_about(BtAffine m, BtVec centre);
/* The least box around the image of a box. */
BtBox bt_affine_box(BtAffine m, BtBox box);
BtAffine bt_affine_invert(BtAffine m);
/* Whether it is finite and has a finite inverse. */
bool bt_affine_is_regular(BtAffine m);
bool bt_affine_equal(BtAffine a, BtAffine b);
/* Equal but for rounding. */
bool bt_affine_is_near(BtAffine a, BtAffine b);
/* The most that m lengthens any direction by. */
double bt_affine_max_scale(BtAffine m);
/* The factor of the even scaling that changes areas as m does. */
double bt_affine_mean_scale(BtAffine m);
/* Maps the unit square onto a box. */
BtAffine bt_affine_onto(BtBox box);
/* Maps a box into a frame as SVG's preserveAspectRatio, or its default for NULL, says. */
BtAffine bt_affine_fit(BtBox box, BtBox frame, const char *aspect);
/* Whether m keeps angles, to a relative `tolerance`. */
bool bt_affine_is_similarity(BtAffine m, double tolerance);
