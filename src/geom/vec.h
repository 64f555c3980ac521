/* Points and displacements in the plane. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} BtVec;

static inline BtVec bt_vec(double x, double y)
{
    return (BtVec){x, y};
}

static inline BtVec bt_vec_add(BtVec a, BtVec b)
{
    return bt_vec(a.x + b.x, a.y + b.y);
}

static inline BtVec bt_vec_sub(BtVec a, BtVec b)
{
    return bt_vec(a.x - b.x, a.y - b.y);
}

static inline BtVec bt_vec_scale(BtVec a, double k)
{
    return bt_vec(a.x * k, a.y * k);
}

/* a + k b */
static inline BtVec bt_vec_madd(BtVec a, double k, BtVec b)
{
    return bt_vec(a.x + k * b.x, a.y + k * b.y);
}

/* j a + k b */
static inline BtVec bt_vec_mix(double j, BtVec a, double k, BtVec b)
{
    return bt_vec(j * a.x + k * b.x, j * a.y + k * b.y);
}

/* Exact at both ends, and wherever a and b agree. */
static inline BtVec bt_vec_lerp(BtVec a, BtVec b, double t)
{
    BtVec d = bt_vec_sub(b, a);
    return t <= 0.5 ? bt_vec_madd(a, t, d) : bt_vec_madd(b, t - 1, d);
}

static inline double bt_vec_dot(BtVec a, BtVec b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double bt_vec_cross(BtVec a, BtVec b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double bt_vec_length(BtVec a)
{
    return sqrt(bt_vec_dot(a, a));
}

static inline double bt_vec_distance(BtVec a, BtVec b)
{
    return bt_vec_length(bt_vec_sub(a, b));
}

/* The zero vector stays zero. */
static inline BtVec bt_vec_unit(BtVec a)
{
    double length = bt_vec_length(a);
    return length > 0 ? bt_vec(a.x / length, a.y / length) : bt_vec(0, 0);
}

/* A quarter turn from +x toward +y. */
static inline BtVec bt_vec_perp(BtVec a)
{
    return bt_vec(-a.y, a.x);
}

static inline BtVec bt_vec_polar(double length, double angle)
{
    return bt_vec(length * cos(angle), length * sin(angle));
}

/* By an angle from +x toward +y. */
static inline BtVec bt_vec_rotate(BtVec a, double angle)
{
    return bt_vec_mix(cos(angle), a, sin(angle), bt_vec_perp(a));
}

/* The signed angle from a to b, in (-π, π]. */
static inline double bt_vec_angle(BtVec a, BtVec b)
{
    return atan2(bt_vec_cross(a, b), bt_vec_dot(a, b));
}

static inline bool bt_vec_equal(BtVec a, BtVec b)
{
    return a.x == b.x && a.y == b.y;
}

static inline bool bt_vec_is_zero(BtVec a)
{
    return a.x == 0 && a.y == 0;
}

/* The larger of |x| and |y|. */
static inline double bt_vec_magnitude(BtVec a)
{
    return MAX(fabs(a.x), fabs(a.y));
}

/* The fraction of the way from a to b at which that segment comes nearest to p. */
static inline double bt_segment_project(BtVec a, BtVec b, BtVec p)
{
    BtVec edge = bt_vec_sub(b, a);
    double along = bt_vec_dot(bt_vec_sub(p, a), edge), square = bt_vec_dot(edge, edge);
    if (along <= 0)
        return 0;
    return along >= square ? 1 : along / square;
}

static inline double bt_segment_distance(BtVec a, BtVec b, BtVec p)
{
    return bt_vec_distance(p, bt_vec_lerp(a, b, bt_segment_project(a, b, p)));
}
