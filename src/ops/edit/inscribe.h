/* Fits an arc into a corner, so that it touches both sides. */
#pragma once

#include "ops/stroke/legs.h"

/* All the legs of a curve. Round a closed one their indices wrap. */
typedef struct {
    const BtCurve *curve;
    GArray *legs;
    BtLegLimits limits;
} BtCourse;

typedef struct {
    int leg;
    double t;
} BtCoursePlace;

/* Arrays are by BtSide. */
typedef struct {
    int leg;                /* the one that leaves the corner */
    double turn;            /* radians, from +x toward +y */
    double radius;          /* that is wanted */
    double room;            /* the length of the shorter side, up to its limit */
    BtCoursePlace limit[2]; /* beyond which the arc may not touch */
} BtCorner;

typedef struct {
    double u[2]; /* where it touches; these go on counting past the ends of a closed curve */
    BtVec ends[2];
    double sweep;
} BtFillet;

/* A leg whose interval, like its index, goes on counting past the ends of a closed curve. */
static inline BtLeg bt_course_leg(const BtCourse *self, int index)
{
    int count = (int)self->legs->len, laps = (int)floor((double)index / count);
    BtLeg leg = g_array_index(self->legs, BtLeg, index - laps * count);
    leg.interval += laps * self->curve->n_points;
    return leg;
}

/* The arc has the wanted radius if that fits, and else is about as large as fits. False if there is
 * no room for any. The corner must turn, by less than half a turn. */
bool bt_course_inscribe(const BtCourse *self, const BtCorner *corner, BtFillet *fillet);
