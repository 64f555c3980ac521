/* A chain of lines, arcs and cubics that is being fitted to a track. Each of them is a link.
 *
 * A fit is judged by its energy: the integral of its squared error along the track, in cubic
 * pixels, plus a price for each link and each blemish. The price of one cubic is the unit, and is
 * the square of the tolerance. partition.c finds a first chain, adjust.c moves links to fit their
 * samples, and simplify.c changes the chain itself. */
#pragma once

#include "geom/cubic.h"
#include "ops/progress.h"
#include "ops/trace/track.h"

typedef enum {
    BT_LINK_LINE,
    BT_LINK_ARC,
    BT_LINK_CUBIC
} BtLinkKind;

/* Each array has an entry for the start and one for the end. */
typedef struct {
    BtLinkKind kind;
    BtVec p[2];
    /* The directions of travel. bt_link_settle() derives those that the kind does not leave free.
     */
    double angle[2];
    double arm[2];    /* The lengths of a cubic's handles. */
    bool smooth;      /* Whether it starts in the direction in which the last one ends. */
    bool squared;     /* Whether it starts level or upright. */
    int first, count; /* Its samples, which may wrap round a closed track. */
} BtLink;

typedef struct BtCorridor BtCorridor;

typedef struct {
    const BtTrackSample *samples;
    int count;
    bool closed;
    BtVec ends[2];    /* The places near which an open chain must end. */
    double price;     /* The energy that one more cubic costs. */
    double noise;     /* The standard deviation of a sample's place, in pixels. */
    double blur;      /* The standard deviation of the picture's blur, in pixels. */
    BtBox bounds;     /* Every link's ends stay inside this box. */
    double overrun;   /* How much longer than its samples a link may be, to reach a sharp tip. */
    double tolerance; /* Simplifying takes no link further than this from a sample. */
    const BtCorridor *corridor;
    BtProgress *progress;
} BtChainJob;

static inline const BtTrackSample *bt_chain_sample(const BtChainJob *self, int index)
{
    while (index >= self->count)
        index -= self->count;
    return &self->samples[index < 0 ? index + self->count : index];
}

/* The turn from one direction to another, from -π to π. */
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

/* Derives the angles that follow from the rest: both of a line, and the second of an arc. */
void bt_link_settle(BtLink *self);
/* How far an end's direction is from the chord's, signed so that an arc has the same at both. */
double bt_link_bend(const BtLink *self, int end);
/* The length of handle that makes a cubic as near to an arc as its angles allow. */
double bt_link_natural_arm(const BtLink *self);
/* Changes the kind. It keeps its ends and, as far as the kind can, its shape. */
void bt_link_set_kind(BtLink *self, BtLinkKind kind);
/* Makes it the arc between its ends that passes through a place. */
void bt_link_bend_through(BtLink *self, BtVec place);
/* The link as a cubic. That is exact for a line or a cubic, and approximate for an arc. */
BtCubic bt_link_cubic(const BtLink *self);
/* The place on an arc at a share of its length. */
BtVec bt_link_arc_place(const BtLink *self, double t);
/* The part between two parameters, of the same kind. */
BtLink bt_link_part(const BtLink *self, double from, double to);
double bt_link_curvature(const BtLink *self, int end);
/* Makes squared lines exactly level or upright, and smooth joints exactly smooth. */
void bt_chain_tidy(BtLink *links, int count, bool closed);

/* partition.c */

/* A first chain of lines and arcs with no smooth joints. `summary` gets the few samples that it
 * refers to, which stand for all of the job's. `starts` gets the index of the first that each
 * stands for, and then the end of the last. The chain stays inside the job's corridor. */
GArray *bt_chain_partition(const BtChainJob *job, GArray *summary, GArray *starts);
/* The circle nearest to all the samples, as two arcs. Gives the squared error's integral. */
double bt_chain_fit_circle(const BtChainJob *job, BtLink halves[2]);

/* adjust.c */

#define BT_MAX_STRETCH 5

/* Some links in a row. Unless they are the whole of a closed chain, their outer ends stay put or
 * are loose. */
typedef struct {
    BtLink links[BT_MAX_STRETCH];
    int count;
    bool whole;
    const BtLink *before, *after; /* The fixed links beyond its ends, or NULL. */
    bool loose[2];                /* Whether that end is an open chain's own, and so may move. */
} BtStretch;

typedef struct {
    int steps;        /* The most iterations. With 0, the stretch is only judged. */
    double stiffness; /* From 1 up: how firmly smooth joints and level directions are held. */
    bool fair;        /* Whether jumps in curvature add to the energy. */
    double goal;      /* It gives up once the energy cannot get below this. */
} BtAdjustment;

typedef struct {
    double energy;   /* Without the links' prices. It is infinite if the links make no sense. */
    double farthest; /* The largest distance to a sample, times that sample's trust. */
} BtMisfit;

/* Moves the links to lower their energy, and gives what is left of it. */
BtMisfit bt_stretch_adjust(BtStretch *self, const BtChainJob *job, BtAdjustment adjustment);

/* simplify.c */

/* Gives the BtLinks of least energy that could be found. The job must have 4 samples or more. */
GArray *bt_chain_fit(const BtChainJob *job);
