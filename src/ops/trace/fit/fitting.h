/* Fits a chain of links to every track of a picture.
 *
 * Nobody should have to choose a tolerance, so it follows from what the picture is like: how
 * exactly its edges can be placed, and how large its shapes are. Tracks are independent, and are
 * fitted on all cores. */
#pragma once

#include "ops/trace/outline/edges.h"
#include "ops/trace/trace.h"

/* Levels of noise above which a picture counts as a scan. */
#define BT_SCAN_NOISE 1
/* The share of the progress bar that comes before fitting. */
#define BT_TRACE_PREPARATION 0.2

typedef struct {
    float noise;   /* The standard deviation of a pixel's luma, in levels. */
    bool ringing;  /* Whether it was saved with loss. */
    bool tiny;     /* Whether it is an icon, in which every pixel counts. */
    bool coloured; /* Whether it has more than two colours. */
    BtSharpness sharpness;
} BtPictureQuality;

/* Sets the links of each BtTrack. If it is cancelled, some tracks are left without. */
void bt_tracks_fit(GArray *tracks, const BtSeparation *separation, const BtTraceOptions *options,
                   const BtPictureQuality *quality, BtProgress *progress);
