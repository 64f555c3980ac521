/* What shows of a drawing, as paths for a machine to follow: text as outlines, dashes one by one,
 * and all of it trimmed to its clips. */
#pragma once

#include "io/format.h"

/* The paths of one paint of one shape. */
typedef struct {
    const char *name; /* of the shape, or else of the nearest group that has one; or NULL */
    BtColour colour;
    bool filled;       /* Each curve encloses an area, so an open one is to be closed. */
    GPtrArray *curves; /* They are solved. A dot in a dash pattern is a curve of one point. */
} BtCut;

/* False stops the work, and needs an error. */
typedef bool (*BtCutFunc)(const BtCut *cut, void *data, GError **error);

/* Goes through a drawing whose results are up to date, in painting order, and warns of what paths
 * cannot hold. */
bool bt_export_cuts(const BtDrawing *drawing, const BtWriteOptions *options, double tolerance,
                    BtCutFunc func, void *data, GError **error);
