/* What lies under the shapes on the canvas: the desk, the page, the reference image and the grid.
 */
#pragma once

#include "render/paint.h"

typedef struct {
    BtColour desk, edge;
    bool show_grid;
    bool outlines;     /* curves are hairlines, without their paint */
    double pixel_size; /* in page units, to show the drawing in an export's pixels; or 0 */
} BtStage;

void bt_paint_stage(cairo_t *cr, const BtPage *page, const BtStage *stage, BtView view, BtBox clip);
/* The stage and the drawing on it. Gives the deepest subdivision. */
int bt_paint_canvas(cairo_t *cr, const BtDrawing *drawing, const BtStage *stage,
                    const BtFocus *focus, BtView view, BtBox clip);
/* The page's grid step, times 2, 5 or 10 as often as it takes to be `least` page units wide. */
double bt_visible_step(double step, double least);
