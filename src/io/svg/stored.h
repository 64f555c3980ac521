/* The editing data in an SVG that Batten wrote. It counts only while it still is what one sees. */
#pragma once

#include "io/svg/xml.h"

/* The shape that a path element carries, in the element's own coordinates, or NULL. Another
 * program may have respelled the data, as long as it stayed within `tolerance`. */
BtShape *bt_svg_stored_path(const BtXmlNode *path, double tolerance);
/* The same for the group that holds a stroke of varying width. */
BtShape *bt_svg_stored_outline(const BtXmlNode *group);
