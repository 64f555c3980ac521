/* What lies under the shapes on the canvas: the desk, the page, the reference image and the grid.
 */
#pragma once

#include "render/paint.h"

typedef struct {
    BtColour desk, edge;
    bool show_grid;
} BtStage;

void bt_paint_stage(cairo_t *cr, const BtPage *page, const BtStage *stage, BtView view, BtBox clip);
/* The page's grid step, times 2, 5 or 10 as often as it takes to be `least` page units wide. */
double bt_visible_step(double step, double least);
