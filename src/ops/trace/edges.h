/* The edges of an ink, placed to a fraction of a pixel. */
#pragma once

#include "geom/vec.h"
#include "ops/trace/separation.h"

/* A place on an edge or a centreline. */
typedef struct {
    BtVec p;
    float length; /* of the stretch that it stands for */
    float trust;  /* from 0 to 1 */
    float width;  /* of a stroke */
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
