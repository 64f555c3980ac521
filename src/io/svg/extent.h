/* Estimates from its attributes what one element of markup asks of librsvg. */
#pragma once

#include "io/svg/style.h"

#define BT_MAX_PRIMITIVES 100

/* Adds the element's own part to the extent of what is in it or referred to by it. */
void bt_extent_add_element(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *node,
                           const BtSvgMetrics *metrics);
/* Adds the extent of a part. */
void bt_extent_merge(BtMarkupExtent *extent, const BtMarkupExtent *part);
/* Sets `box` and `relative` to a filter's region. */
void bt_extent_set_region(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *filter,
                          const BtSvgMetrics *metrics);
/* Whether the lengths of a gradient, a pattern, a mask or a filter are in user units, and not
 * shares of a box. True for any other element. */
bool bt_svg_has_user_units(const BtXml *xml, const BtXmlNode *node);
