/* What the writers of pictures share: the area, and each shape as lines and cubics. */
#pragma once

#include "io/format.h"
#include "ops/fit/fitter.h"

/* The part of the page that is written. It is never empty. */
BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options);
BtPaint bt_export_background(const BtDrawing *drawing, const BtWriteOptions *options);
/* In page units. */
double bt_export_tolerance(const BtDrawing *drawing, const BtWriteOptions *options);

typedef struct {
    BtVec start;
    GArray *segments; /* BtSegments; none for a curve of no length */
    bool closed;
    const BtCurve *curve; /* that it stands for; NULL for an outline */
} BtContour;

typedef struct {
    const BtShape *shape;
    GArray *contours;
    /* If the stroke's width varies: its outline, which stands for it. Otherwise NULL. */
    GArray *outline;
} BtExported;

typedef void (*BtExportFunc)(const BtExported *exported, void *data);

/* Fits each visible shape in turn. It leaves a hundredth of the tolerance for rounding. */
bool bt_export_shapes(const BtDrawing *drawing, const BtWriteOptions *options, BtExportFunc func,
                      void *data, GError **error);

static inline const BtSegment *bt_contour_segment(const BtContour *self, guint index)
{
    return &g_array_index(self->segments, BtSegment, index);
}
