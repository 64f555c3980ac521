/* Text in the markup that librsvg draws. */
#pragma once

#include "doc/props.h"
#include "io/images.h"
#include "io/svg/text/parse.h"

static inline bool bt_svg_is_in_clip(const BtXmlNode *element)
{
    return element->parent && bt_xml_is(element->parent, "clipPath");
}

/* For a text in a mask, a pattern or a marker that librsvg would get wrong: a group of its
 * outlines, which inherit the element's paints, and of the definitions that they need. A clip holds
 * no groups, so there it is just path data. NULL for a text that can stay as it is. */
char *bt_svg_outline_text(const BtSvgTextSource *source, BtXmlNode *element,
                          const BtSvgStyle *style, size_t *work);

/* Version 2 of the .batten format kept a text in several styles as markup. If the properties hold
 * such a text, this gives them the text itself and its paints instead, and says so. */
bool bt_svg_adopt_text(BtProps *props, BtImages *images);
