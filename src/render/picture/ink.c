#include "render/picture/ink.h"

#include "render/paint.h"

/* Pixels. The drawing is measured at between half this size and this size, so that a pass costs
 * about as much as painting the canvas once. */
#define MEASURED_SIDE 1536
/* A pass that finds the ink much smaller than its area is followed by a finer one. */
#define MAX_PASSES 3

BtBox bt_surface_ink(cairo_surface_t *surface)
{
    BtBox ink = BT_BOX_EMPTY;
    cairo_surface_flush(surface);
    for (int y = 0; y < cairo_image_surface_get_height(surface); y++) {
        const guint32 *row = (const void *)(cairo_image_surface_get_data(surface) +
                                            (size_t)y * cairo_image_surface_get_stride(surface));
        int first = 0, end = cairo_image_surface_get_width(surface);
        while (first < end && row[first] >> 24 == 0)
            first++;
        while (first < end && row[end - 1] >> 24 == 0)
            end--;
        if (first < end)
            ink = bt_box_union(ink, (BtBox){first, y, end, y + 1});
    }
    return ink;
}

typedef struct {
    const BtDrawing *drawing;
    BtBox area;        /* known to hold all the ink */
    double resolution; /* in pixels to the page's unit */
} Pass;

static BtBox measure_pixels(const Pass *pass, int id)
{
    BtBox bounds = bt_box_intersect(bt_drawing_node(pass->drawing, id)->rough_bounds, pass->area);
    if (bt_box_is_empty(bounds))
        return BT_BOX_EMPTY;
    BtView view = {.scale = pass->resolution};
    BtBox pixels = bt_view_apply_box(view, bounds);
    view.offset = bt_vec(-floor(pixels.x0), -floor(pixels.y0));
    BtBox whole = {0, 0, ceil(pixels.x1) + view.offset.x, ceil(pixels.y1) + view.offset.y};
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)whole.x1, (int)whole.y1);
    cairo_t *cr = cairo_create(surface);
    bt_paint_node(cr, pass->drawing, id, view, whole);
    cairo_destroy(cr);
    BtBox ink = bt_surface_ink(surface);
    cairo_surface_destroy(surface);
    /* Ink may be too fine to show at this resolution, and must not be cut off for that. */
    return bt_box_is_empty(ink) ? bounds : bt_box_intersect(bounds, bt_view_invert_box(view, ink));
}

static BtBox measure_node(const Pass *pass, int id)
{
    const BtNode *node = bt_drawing_node(pass->drawing, id);
    if (node->props.effects[BT_EFFECT_FILTER] || node->props.effects[BT_EFFECT_MASK])
        return measure_pixels(pass, id);
    BtBox ink = bt_node_ink_bounds(node);
    for (int i = 0; i < bt_node_n_painted_members(node); i++) {
        const BtNode *member = bt_drawing_node(pass->drawing, bt_node_member(node, i));
        if (!member->props.hidden && !bt_box_encloses(ink, member->rough_bounds))
            ink = bt_box_union(ink, measure_node(pass, bt_node_member(node, i)));
    }
    if (node->clip != BT_NO_NODE)
        ink = bt_box_intersect(ink, bt_drawing_bounds(pass->drawing, node->clip));
    return bt_box_is_empty(ink) ? BT_BOX_EMPTY : ink;
}

BtBox bt_measure_shown_ink(const BtDrawing *drawing)
{
    BtBox ink = bt_drawing_ink_bounds(drawing);
    double pixels = drawing->page.unit->pixels, last_side = INFINITY;
    for (int i = 0; i < MAX_PASSES && !bt_box_is_empty(ink); i++) {
        double side = bt_vec_magnitude(bt_box_size(ink));
        if (side < BT_MIN_PAGE_SIDE || side > last_side / 2)
            break;
        /* A power of two to the px, so that an edge on a whole px stays there. */
        Pass pass = {drawing, ink, pixels * exp2(floor(log2(MEASURED_SIDE / (side * pixels))))};
        ink = bt_box_intersect(ink, measure_node(&pass, BT_ROOT));
        last_side = side;
    }
    return ink;
}
