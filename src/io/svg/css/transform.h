/* An element's own transform, which CSS makes of five properties. */
#pragma once

#include "io/svg/properties.h"
#include "io/svg/values.h"

/* Whether any of `translate`, `rotate`, `scale` and `transform` is set. */
bool bt_css_has_transform(const char *const values[BT_CSS_N_PROPERTIES]);
/* Those four about `transform-origin`, which is the corner of `box` unless it is given. Percentages
 * refer to the box too. Gives false if a part was not understood, and leaves that part out. */
bool bt_css_transform(const char *const values[BT_CSS_N_PROPERTIES], BtSvgMetrics metrics,
                      BtBox box, BtAffine *map);
/* A place in a box of the viewport's size: one or two lengths, or words such as "left top". */
BtVec bt_css_position(const char *text, const BtSvgMetrics *metrics);
