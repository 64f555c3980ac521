/* Overlays that show how good a curve is and how it is made: the curvature comb, a point's
 * influence, the scheme's construction, and the open ends of all curves. */
#pragma once

#include "curve/measure/influence.h"
#include "tools/editor.h"

void bt_draw_insights(BtEditor *editor, BtOverlay *overlay);
/* Of the one selected point, for the order in the options. False if there is no such point. */
bool bt_editor_influence(const BtEditor *editor, BtInfluence *influence, int *point);
