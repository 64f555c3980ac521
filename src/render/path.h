/* Turns the visible part of a curve into a cairo path. All clipping is done here in doubles,
 * because cairo clamps large coordinates. What lands inside the clip never depends on the clip,
 * which is why tiles have no seams. */
#pragma once

#include "curve/measure/flatten.h"
#include "render/paint.h"

typedef struct {
    cairo_t *cr;
    BtView view;
    BtBox clip;       /* in pixels */
    double tolerance; /* in pixels */
    GArray *polyline; /* scratch */
    int depth;        /* the deepest subdivision so far */
} BtPathBuilder;

/* Its corners are on the page. */
void bt_path_add_polygon(BtPathBuilder *self, const BtVec *corners, int count);
/* A path to fill. */
void bt_path_add_fill(BtPathBuilder *self, const BtCurve *curve);
/* A path to stroke, already cut into dashes. */
void bt_path_add_stroke(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                        bool dashed);
/* The stroke as a path to fill by the nonzero rule. */
void bt_path_add_outline(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                         bool dashed);
/* Some intervals of a solid stroke, each stretch with caps of its own. */
void bt_path_add_stretches(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                           const BtIndexSet *intervals);
