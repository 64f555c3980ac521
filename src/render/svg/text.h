/* The parts of a text element that are not those of any node. */
#pragma once

#include "render/svg/writer.h"

/* Whether the text goes out as outlines. librsvg always gets those, so that a text looks the same
 * under a filter. A plain file gets them where common programs would misplace the letters. */
bool bt_svg_outlines_text(const BtSvgWriter *writer, const BtText *text);
/* The content of a group that stands for a text: a path for each part, with whatever differs from
 * the style that it inherits. In a clip it is one path. */
void bt_svg_append_outlines(BtSvgWriter *writer, const BtNode *node, const BtStyle *inherited);

/* Opens a text element's start tag. What must go into its style attribute goes to `css`. */
void bt_svg_open_text(BtSvgWriter *writer, const BtText *text, GString *css);
/* The element's content and its end tag. */
void bt_svg_close_text(BtSvgWriter *writer, const BtNode *node);
