/* The curves of path data and of the basic shapes. */
#pragma once

#include "io/svg/css.h"
#include "io/svg/values.h"
#include "ops/edit/builder.h"

typedef struct {
    const BtXmlNode *node;
    const char *const *values; /* from the cascade, since styles may give geometry too */
    const BtSvgMetrics *metrics;
} BtSvgElement;

bool bt_svg_is_shape(const BtXmlNode *node);
/* As SVG asks, faulty data is drawn up to the fault; false tells of one. Building also stops once
 * the builder is past the limit on points. */
bool bt_svg_build_shape(BtBuilder *builder, const BtSvgElement *element);
bool bt_svg_build_path(BtBuilder *builder, const char *data);
/* A length attribute, or `otherwise`. */
double bt_svg_length(const BtXmlNode *node, const char *name, const BtSvgMetrics *metrics,
                     BtSvgDirection direction, double otherwise);
/* Builds nothing unless the size is positive. Radii that are too large are reduced. */
void bt_svg_build_rect(BtBuilder *builder, BtVec corner, BtVec size, BtVec radii);
/* The path data in a value of the `d` property, which may be path("…") or "none". */
char *bt_svg_unwrap_path(const char *value);

/* Fills in the sides that are NAN, in the proportions of a natural size. */
BtVec bt_svg_complete_size(BtVec size, BtVec natural);
/* The box that x, y, width and height give to something of that natural size. */
BtBox bt_svg_frame(const char *const *values, const BtSvgMetrics *metrics, BtVec natural);
/* Whether it has an area, and lies within the limit on coordinates. */
bool bt_svg_frame_is_usable(BtBox frame);
