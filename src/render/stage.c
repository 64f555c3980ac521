#include "render/stage.h"

#include "render/image.h"

#define MIN_GRID_PIXELS 8

static void add_box(cairo_t *cr, BtBox box, BtBox clip)
{
    box = bt_box_intersect(box, clip);
    if (!bt_box_is_empty(box))
        cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
}

static void fill_box(cairo_t *cr, BtBox box, BtBox clip, BtColour colour)
{
    add_box(cr, box, clip);
    bt_set_source_colour(cr, colour);
    cairo_fill(cr);
}

static void paint_reference(cairo_t *cr, const BtReference *reference, BtView view, BtBox clip)
{
    BtBox box = bt_view_apply_box(view, reference->box);
    BtVec size;
    if (!bt_box_touches(box, clip) || !bt_image_get_size(reference->image, &size))
        return;
    cairo_save(cr);
    add_box(cr, box, clip);
    cairo_clip(cr);
    bt_image_paint(reference->image, cr, bt_affine_fit((BtBox){0, 0, size.x, size.y}, box, "none"),
                   BT_SMOOTH, reference->opacity);
    cairo_restore(cr);
}

double bt_visible_step(double step, double least)
{
    if (step >= least)
        return step;
    step *= pow(10, floor(log10(least / step)));
    return step * (step >= least ? 1 : 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10);
}

static void paint_grid(cairo_t *cr, const BtPage *page, BtView view, BtBox sheet, BtBox clip)
{
    double step = bt_visible_step(bt_page_grid(page), MIN_GRID_PIXELS / view.scale) * view.scale;
    BtBox area = bt_box_intersect(sheet, clip);
    if (bt_box_is_empty(area))
        return;
    double column = floor((area.x0 - view.offset.x) / step),
           row = floor((area.y0 - view.offset.y) / step);
    for (int i = 0; i <= (int)(bt_vec_magnitude(bt_box_size(area)) / step) + 1; i++) {
        double x = floor((column + i) * step) + view.offset.x,
               y = floor((row + i) * step) + view.offset.y;
        add_box(cr, (BtBox){x, area.y0, x + 1, area.y1}, area);
        add_box(cr, (BtBox){area.x0, y, area.x1, y + 1}, area);
    }
    bt_set_source_colour(cr, (BtColour){90, 120, 170, 0.18});
    cairo_fill(cr);
}

void bt_paint_stage(cairo_t *cr, const BtPage *page, const BtStage *stage, BtView view, BtBox clip)
{
    BtBox sheet = {view.offset.x, view.offset.y, view.offset.x + round(page->width * view.scale),
                   view.offset.y + round(page->height * view.scale)};
    if (!bt_box_encloses(sheet, clip)) {
        fill_box(cr, clip, clip, stage->desk);
        fill_box(cr, bt_box_grow(sheet, 1), clip, stage->edge);
    }
    fill_box(cr, sheet, clip, BT_WHITE);
    if (page->background.on && !stage->outlines)
        fill_box(cr, sheet, clip, page->background.colour);
    if (page->reference.image)
        paint_reference(cr, &page->reference, view, clip);
    if (stage->show_grid)
        paint_grid(cr, page, view, sheet, clip);
}

static int paint_in_pixels(cairo_t *cr, const BtDrawing *drawing, double pixel_size, BtView view,
                           BtBox clip)
{
    BtView enlarge = {pixel_size * view.scale, view.offset};
    BtBox area = bt_view_invert_box(enlarge, clip);
    BtVec corner = bt_vec(floor(area.x0), floor(area.y0)),
          size = bt_vec(ceil(area.x1) - corner.x, ceil(area.y1) - corner.y);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)size.x, (int)size.y);
    cairo_t *small = cairo_create(surface);
    int depth = bt_paint_drawing(small, drawing, (BtView){1 / pixel_size, bt_vec_scale(corner, -1)},
                                 (BtBox){0, 0, size.x, size.y});
    cairo_destroy(small);
    cairo_save(cr);
    corner = bt_view_apply(enlarge, corner);
    cairo_translate(cr, corner.x, corner.y);
    cairo_scale(cr, enlarge.scale, enlarge.scale);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(surface);
    return depth;
}

int bt_paint_canvas(cairo_t *cr, const BtDrawing *drawing, const BtStage *stage,
                    const BtFocus *focus, BtView view, BtBox clip)
{
    bt_paint_stage(cr, &drawing->page, stage, view, clip);
    if (stage->outlines)
        return bt_paint_outlines(cr, drawing, view, clip);
    if (stage->pixel_size * view.scale > 1)
        return paint_in_pixels(cr, drawing, stage->pixel_size, view, clip);
    return bt_paint_tile(cr, drawing, focus, view, clip);
}
