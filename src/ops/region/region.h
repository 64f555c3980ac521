/* Booleans, offsets and the outlines of strokes.
 *
 * Each gives a list of solved curves that wind once round the result and never cross, so either
 * fill rule reads them alike; or NULL, with the job's error. */
#pragma once

#include "ops/region/arrangement.h"
#include "ops/stroke/outline.h"

typedef enum {
    BT_BOOLEAN_NONE,
    BT_BOOLEAN_UNION,
    BT_BOOLEAN_SUBTRACT, /* the others from the first */
    BT_BOOLEAN_INTERSECT,
    BT_BOOLEAN_EXCLUDE /* what lies in an odd number */
} BtBoolean;

/* By enumerator; NULL-terminated. */
extern const char *const bt_boolean_names[];

typedef struct {
    double distance; /* outward; 0 for none */
    BtJoin join;
} BtOffset;

/* Wherever the outline is untouched it keeps its points, as bt_curve_from_parts() does. */
GPtrArray *bt_region_combine(const BtOperand *operands, int count, BtBoolean boolean,
                             const BtRegionJob *job);
/* Lines stay lines and arcs stay arcs. A miter past the limit of 4 is a bevel. */
GPtrArray *bt_region_offset(const BtOperand *operand, BtOffset offset, const BtRegionJob *job);
/* The open curves at that distance from an open one, on its left as the page shows it. They leave
 * out whatever would come nearer to it. */
GPtrArray *bt_curve_parallel(const BtCurve *self, BtOffset offset, const BtRegionJob *job);
/* With `dashed` the curves must be measured. */
GPtrArray *bt_region_of_stroke(const GPtrArray *curves, const BtPen *pen, bool dashed,
                               const BtRegionJob *job);
