/* Levenberg–Marquardt on a curve's own values, for any scheme in which a point shapes only the
 * intervals near it. Time is linear in the number of points. */
#pragma once

#include "curve/curve.h"

/* What may change at a point; as flags, BT_VARIES(). */
typedef enum {
    BT_VARY_X,
    BT_VARY_Y,
    BT_VARY_ANGLE,    /* of the leaving handle, and at a smooth point of both */
    BT_VARY_IN_ANGLE, /* of the arriving one alone */
    BT_VARY_IN_ARM,
    BT_VARY_OUT_ARM,
    BT_VARY_TENSION,
    BT_N_VARIABLES
} BtVariable;

#define BT_VARIES(variable) (1 << (variable))
#define BT_VARIES_POSITION (BT_VARIES(BT_VARY_X) | BT_VARIES(BT_VARY_Y))

typedef struct {
    BtCurve *curve;
    const guint8 *varies; /* for each point */
    /* How many intervals, beyond its own two, feel a point enough to count. */
    int support;
    int n_residuals; /* for each interval */
    /* Both are given a solved curve. `prepare` comes before each step, to renew whatever
     * `residuals` then holds fixed. */
    void (*prepare)(const BtCurve *curve, int interval, void *data);
    void (*residuals)(const BtCurve *curve, int interval, double *residuals, void *data);
    void *data;
} BtOptimiser;

/* Lowers the sum of squares, for `steps` steps or until one gains little. It solves the curve. */
void bt_optimiser_run(const BtOptimiser *self, int steps);

/* A place that a piece should pass through, and where the piece now comes nearest to it. */
typedef struct {
    BtVec target, normal;
    double t;
} BtFoot;

/* Moves the foot from its t to the nearest place, and gives the distance. */
double bt_foot_project(BtFoot *self, const BtPiece *piece);

/* The signed distance, to first order, once the piece has moved. */
static inline double bt_foot_offset(const BtFoot *self, const BtPiece *piece)
{
    return bt_vec_dot(bt_vec_sub(bt_piece_eval(piece, self->t).p, self->target), self->normal);
}
