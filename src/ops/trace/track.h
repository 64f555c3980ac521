/* A track is one outline or one centreline, as a list of samples about a pixel apart. It is what
 * the picture is reduced to, and all that curves are fitted to. */
#pragma once

#include "geom/vec.h"

/* A place on an edge or a centreline. */
typedef struct {
    BtVec p;
    float length; /* The length of track that it stands for, in pixels. */
    float trust;  /* From 0 to 1. Its weight in a fit is this times its length. */
    float width;  /* The stroke's width there, or 0 on an outline. */
    /* Pixels: how near a curve must pass, or 0 if the corridor's radius is enough. It is set where
     * the ink or the gap is so thin that a looser fit would pinch it shut. */
    float room;
} BtTrackSample;

typedef struct {
    GArray *samples;
    bool closed;
    int ink;
    /* The BtLinks that were fitted to it, or NULL until then. */
    GArray *links;
} BtTrack;

/* An empty list of BtTracks, which frees them. */
GArray *bt_tracks_new(void);
/* Sets each sample's length from its neighbours. */
void bt_track_set_lengths(const BtTrack *self);
/* The area inside a closed track, which is negative for a hole. */
double bt_track_area(const BtTrack *self);

/* How far the samples stray from a smooth line, as a standard deviation in pixels. */
double bt_tracks_noise(const GArray *tracks);
