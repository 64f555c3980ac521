/* The edges of an ink, placed to a fraction of a pixel. */
#pragma once

#include "geom/vec.h"
#include "ops/trace/separation.h"

/* The side that an inked pixel shares with one that is not. */
typedef struct {
    int x, y;   /* The inked pixel. */
    int dx, dy; /* The step from there to the other one. */
} BtCrack;

/* A place on an edge or a centreline. */
typedef struct {
    BtVec p;
    float length; /* of the stretch that it stands for */
    float trust;  /* from 0 to 1 */
    float width;  /* of a stroke */
    /* Pixels: how near a curve must pass, or 0 if the corridor's radius is enough. It is set where
     * the ink or the gap is so thin that a looser fit would pinch it shut. */
    float room;
} BtMeasure;

typedef struct {
    GArray *measures;
    bool closed;
    int ink;
    /* What was fitted to it: BtLinks. */
    GArray *links;
} BtTrack;

/* An empty list of BtTracks, which frees them. */
GArray *bt_tracks_new(void);
/* Sets each measure's length from its neighbours. */
void bt_track_measure(const BtTrack *self);
/* The area inside a closed track, which is negative for a hole. */
double bt_track_area(const BtTrack *self);

/* Pixels: a picture with less blur than this has only what its own pixels add. */
#define BT_SHARP_BLUR 0.45

typedef struct {
    double blur;   /* the standard deviation of the picture's, in pixels */
    bool bilevel;  /* edges are not smoothed at all */
    gint64 length; /* of all edges, roughly */
} BtSharpness;

BtSharpness bt_separation_sharpness(const BtSeparation *self);
/* Adds the loops round an ink, with it on their side toward bt_vec_perp(). It leaves out islands
 * and holes of less than `speck` square pixels. */
void bt_separation_find_edges(const BtSeparation *self, int ink, BtSharpness sharpness,
                              double speck, GArray *tracks);
/* How far the measures stray from a smooth line, as a standard deviation. */
double bt_tracks_noise(const GArray *tracks);
