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
