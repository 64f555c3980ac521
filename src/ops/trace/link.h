/* A chain of lines, arcs and cubics that is being fitted to a track.
 *
 * A fit is judged by its energy: the integral of its squared error along the track, in cubic
 * pixels, plus a price for each link and each blemish. */
#pragma once

#include "geom/cubic.h"
#include "ops/trace/edges.h"

typedef enum {
    BT_LINK_LINE,
    BT_LINK_ARC,
    BT_LINK_CUBIC
} BtLinkKind;

/* Arrays are by end. */
typedef struct {
    BtLinkKind kind;
    BtVec p[2];
    double
        angle[2];  /* of travel. bt_link_settle() derives those that the kind does not leave free */
    double arm[2]; /* a cubic's */
    bool smooth;   /* it starts in the direction in which the last one ends */
    bool squared;  /* it starts level or upright */
    int first, count; /* its measures, which on a closed track may wrap */
} BtLink;

typedef struct BtCorridor BtCorridor;

typedef struct {
    const BtMeasure *measures;
    int count;
    bool closed;
    BtVec ends[2];    /* near which an open chain is to end */
    double price;     /* of a cubic */
    double noise;     /* of a measure */
    double blur;      /* see BtSharpness */
    BtBox bounds;     /* that a link's ends keep within */
    double overrun;   /* how much longer than its measures a link may be, to reach a sharp tip */
    double tolerance; /* simplifying takes no link further than this from a measure */
    const BtCorridor *corridor;
    BtProgress *progress;
} BtChainJob;

static inline const BtMeasure *bt_chain_measure(const BtChainJob *self, int index)
{
    while (index >= self->count)
        index -= self->count;
    return &self->measures[index < 0 ? index + self->count : index];
}

/* From -π to π. */
static inline double bt_turn(double from, double to)
{
    return to - from - 2 * G_PI * rint((to - from) / (2 * G_PI));
}

static inline double bt_angle_from_axis(double angle)
{
    return angle - G_PI_2 * rint(angle / G_PI_2);
}

static inline BtVec bt_link_chord(const BtLink *self)
{
    return bt_vec_sub(self->p[1], self->p[0]);
}

/* link.c */

void bt_link_settle(BtLink *self);
/* How far an end's direction is from the chord's, signed so that an arc has the same at both. */
double bt_link_bend(const BtLink *self, int end);
/* The arm of a cubic that is as round as its angles allow. */
double bt_link_natural_arm(const BtLink *self);
/* Keeps its ends and, as far as the kind can, its shape. */
void bt_link_set_kind(BtLink *self, BtLinkKind kind);
/* The arc between its ends that passes a place. */
void bt_link_bend_through(BtLink *self, BtVec place);
/* Exact but for an arc. */
BtCubic bt_link_cubic(const BtLink *self);
/* The place on an arc at a share of its length. */
BtVec bt_link_arc_place(const BtLink *self, double t);
/* The part between two parameters, of the same kind. */
BtLink bt_link_part(const BtLink *self, double from, double to);
double bt_link_curvature(const BtLink *self, int end);
/* Makes squared lines exactly level or upright, and smooth joints exactly smooth. */
void bt_chain_tidy(BtLink *links, int count, bool closed);

/* partition.c */

/* A first chain of lines and arcs with no smooth joints. `summary` gets the few measures that it
 * refers to, which stand for all of the job's. `starts` gets the index of the first that each
 * stands for, and then the end of the last. The chain stays inside the job's corridor. */
GArray *bt_chain_partition(const BtChainJob *job, GArray *summary, GArray *starts);
/* The circle nearest to all the measures, as two arcs. Gives the squared error's integral. */
double bt_chain_fit_circle(const BtChainJob *job, BtLink halves[2]);

/* adjust.c */

#define BT_MAX_STRETCH 5

/* Some links in a row. Unless they are the whole of a closed chain, their outer ends stay put or
 * are loose. */
typedef struct {
    BtLink links[BT_MAX_STRETCH];
    int count;
    bool whole;
    const BtLink *before, *after; /* NULL where there is none to agree with */
    bool loose[2];                /* that end is the chain's own, and may move */
} BtStretch;

typedef struct {
    int steps;
    double stiffness; /* of smooth joints and of level and upright directions, from 1 up */
    bool fair;        /* whether jumps in curvature count */
    double goal;      /* it gives up once the energy cannot get below this */
} BtAdjustment;

typedef struct {
    double energy;   /* without the links' prices; infinite for a stretch that makes no sense */
    double farthest; /* that a trusted measure is */
} BtMisfit;

BtMisfit bt_stretch_adjust(BtStretch *self, const BtChainJob *job, BtAdjustment adjustment);

/* simplify.c */

/* The BtLinks of least energy that could be found. */
GArray *bt_chain_fit(const BtChainJob *job);
