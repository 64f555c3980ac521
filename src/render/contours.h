/* Curves and the outlines of strokes as lines and cubics, for formats that hold nothing else. */
#pragma once

#include "doc/drawing.h"
#include "ops/fit/fitter.h"
#include "ops/progress.h"

typedef struct {
    BtVec start;
    GArray *segments; /* BtSegments; none for a curve of no length */
    bool closed;
    BtCurve *curve; /* that it stands for */
} BtContour;

typedef enum {
    BT_NODES_FEWEST,
    BT_NODES_POINTS /* every point is a node, and numbers are no longer than they need be */
} BtNodes;

/* Under BT_NODES_POINTS, the share of the tolerance that is left for rounding. */
#define BT_BRIEF_ROUNDING_SHARE 0.15

typedef struct {
    double tolerance; /* of which a share is left for rounding */
    BtNodes nodes;
    BtProgress *progress;
    double done, total; /* in points */
} BtFitting;

/* For going once through a drawing. */
BtFitting bt_fitting(const BtDrawing *drawing, double tolerance, BtNodes nodes,
                     BtProgress *progress);
/* Each gives the BtContours of some solved curves, or NULL with the error. */
GArray *bt_fit_contours(BtFitting *self, const GPtrArray *curves, GError **error);
GArray *bt_fit_outlines(BtFitting *self, const GPtrArray *curves, const BtStyle *style,
                        GError **error);

static inline const BtSegment *bt_contour_segment(const BtContour *self, guint index)
{
    return &g_array_index(self->segments, BtSegment, index);
}
