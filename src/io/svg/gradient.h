/* Reads gradients. */
#pragma once

#include "io/svg/style.h"

/* An attribute of a gradient, a pattern or a filter, or else of one that its `href` leads to. */
const char *bt_svg_get_linked(const BtXml *xml, const BtXmlNode *node, const char *name);
/* NULL if it has no stops. `viewport` is what percentages refer to. */
BtGradient *bt_svg_read_gradient(const BtXml *xml, BtCss *css, BtXmlNode *node, BtVec viewport);
