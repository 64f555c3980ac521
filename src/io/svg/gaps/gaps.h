/* Finds what a browser or Inkscape would draw of an element and Batten does not. */
#pragma once

#include "io/svg/css.h"
#include "io/svg/losses.h"

typedef enum {
    BT_DRAWN_BY_BATTEN = 1 << 0,
    BT_DRAWN_BY_LIBRSVG = 1 << 1 /* It is in a pattern, mask, marker, filter or SVG image. */
} BtSvgPainter;

/* The gaps in an element that is drawn, apart from its children. */
BtLosses bt_svg_find_gaps(const BtXml *xml, BtCss *css, BtXmlNode *node, BtSvgPainter painter);
/* What is lost with an element that is passed over, such as a video or a foreignObject. */
BtLosses bt_svg_find_omitted(const BtXmlNode *node);

/* The value of a property in the style attribute of an HTML element, or NULL. */
char *bt_html_style(const BtXmlNode *node, const char *property);
/* Whether its conditions let an element show. No extension is supported, and the language is taken
 * to be English. */
bool bt_svg_meets_conditions(const BtXmlNode *node);
