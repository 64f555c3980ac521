/* One cubic through a stretch of a fine polyline, with its error proved. */
#pragma once

#include "geom/cubic.h"

typedef struct {
    BtVec p;
    BtVec direction; /* unit */
    double length;   /* along the polyline */
} BtSample;

/* A shape can have up to three cubics that fit it well: an even one and two lopsided ones. */
typedef enum {
    BT_STARTS_ALL,
    BT_STARTS_FIRST, /* the given arms, or else even ones */
    BT_STARTS_OTHERS,
} BtCubicStarts;

typedef struct {
    const BtSample *samples; /* the cubic runs from the first to the last */
    int count;
    BtVec start_direction;
    /* Whether the end may leave the last sample's direction. */
    bool free_end;
    /* Whether the arms must be of a length that is pleasant to edit. */
    bool bounded_arms;
    double tolerance;
    /* The arms, as shares of the length, to try first. A success leaves its own here. */
    double arms[2];
    BtCubicStarts starts;
    /* Whether to go by a few probes alone. Success is then likely, and not proved. */
    bool estimate;
    /* Out: the root mean square error of the least-squares cubic, which says how near it came. */
    double error;
} BtCubicFit;

/* True only if the cubic and the polyline are each within the tolerance of the other. */
bool bt_cubic_fit(BtCubicFit *self, BtCubic *cubic);
