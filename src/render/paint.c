#include "render/paint.h"

#include "render/path.h"

/* Device pixels. A finer pattern is painted solid, as pale as it would look. */
#define MIN_DASH_PERIOD 0.5
/* Device pixels. cairo's fixed-point stroker overflows on much wider pens. */
#define MAX_CAIRO_RADIUS 65536

void bt_set_source_colour(cairo_t *cr, BtColour colour)
{
    cairo_set_source_rgba(cr, colour.r / 255.0, colour.g / 255.0, colour.b / 255.0, colour.alpha);
}

void bt_set_pen(cairo_t *cr, const BtPen *pen, double scale)
{
    static const cairo_line_cap_t caps[] = {[BT_CAP_BUTT] = CAIRO_LINE_CAP_BUTT,
                                            [BT_CAP_ROUND] = CAIRO_LINE_CAP_ROUND,
                                            [BT_CAP_SQUARE] = CAIRO_LINE_CAP_SQUARE};
    static const cairo_line_join_t joins[] = {[BT_JOIN_MITER] = CAIRO_LINE_JOIN_MITER,
                                              [BT_JOIN_ROUND] = CAIRO_LINE_JOIN_ROUND,
                                              [BT_JOIN_BEVEL] = CAIRO_LINE_JOIN_BEVEL};
    cairo_set_line_width(cr, pen->width * scale);
    cairo_set_line_cap(cr, caps[pen->cap]);
    cairo_set_line_join(cr, joins[pen->join]);
    cairo_set_miter_limit(cr, pen->miter_limit);
}

void bt_set_fill_rule(cairo_t *cr, BtFillRule rule)
{
    cairo_set_fill_rule(cr, rule == BT_FILL_EVENODD ? CAIRO_FILL_RULE_EVEN_ODD
                                                    : CAIRO_FILL_RULE_WINDING);
}

static bool needs_group(const BtStyle *style)
{
    return style->opacity < 1 && style->fill.on && bt_style_strokes(style);
}

double bt_begin_shape(cairo_t *cr, const BtStyle *style)
{
    if (!needs_group(style))
        return style->opacity;
    cairo_push_group(cr);
    return 1;
}

void bt_end_shape(cairo_t *cr, const BtStyle *style)
{
    if (!needs_group(style))
        return;
    cairo_pop_group_to_source(cr);
    cairo_paint_with_alpha(cr, style->opacity);
}

void bt_set_source_faded(cairo_t *cr, BtColour colour, double alpha)
{
    colour.alpha *= alpha;
    bt_set_source_colour(cr, colour);
}

static void paint_fill(BtPathBuilder *path, const BtShape *shape, double alpha)
{
    for (int i = 0; i < bt_shape_n_drawn(shape); i++)
        bt_path_add_fill(path, bt_shape_drawn(shape, i));
    bt_set_source_faded(path->cr, shape->props.style.fill.colour, alpha);
    bt_set_fill_rule(path->cr, shape->props.style.fill_rule);
    cairo_fill(path->cr);
}

static void paint_stroke(BtPathBuilder *path, const BtShape *shape, double alpha)
{
    const BtStyle *style = &shape->props.style;
    const BtPen *pen = &style->pen;
    double scale = path->view.scale;
    bool dashed = bt_style_is_dashed(style),
         outlined =
             bt_shape_varies_width(shape) || bt_style_radius(style) * scale > MAX_CAIRO_RADIUS;
    /* Beside a wide pen even a coarse pattern is fine: thousands of dashes would touch each tile.
     */
    if (dashed && bt_dashes_period(&pen->dashes) <
                      MAX(MIN_DASH_PERIOD / scale, pen->width / 1000) * pen->dashes.count / 2) {
        alpha *= bt_dashes_coverage(&pen->dashes, pen->cap == BT_CAP_BUTT ? 0 : pen->width);
        dashed = false;
    }
    for (int i = 0; i < bt_shape_n_drawn(shape); i++)
        if (outlined)
            bt_path_add_outline(path, bt_shape_drawn(shape, i), style, dashed);
        else
            bt_path_add_stroke(path, bt_shape_drawn(shape, i), style, dashed);
    bt_set_source_faded(path->cr, style->stroke.colour, alpha);
    bt_set_fill_rule(path->cr, BT_FILL_NONZERO);
    bt_set_pen(path->cr, pen, scale);
    if (outlined)
        cairo_fill(path->cr);
    else
        cairo_stroke(path->cr);
}

int bt_paint_shapes(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    BtPathBuilder path = {
        .cr = cr, .view = view, .clip = bt_box_grow(clip, 1), .polyline = polyline};
    BtBox visible = bt_view_invert_box(view, path.clip);
    cairo_set_tolerance(cr, BT_PAINT_TOLERANCE);
    for (int i = 0; i < bt_drawing_n_shapes(drawing); i++) {
        const BtShape *shape = bt_drawing_shape(drawing, i);
        const BtStyle *style = &shape->props.style;
        if (!bt_box_touches(shape->rough_bounds, visible) || shape->props.hidden)
            continue;
        double alpha = bt_begin_shape(cr, style);
        if (style->fill.on)
            paint_fill(&path, shape, alpha);
        if (bt_style_strokes(style))
            paint_stroke(&path, shape, alpha);
        bt_end_shape(cr, style);
    }
    return path.depth;
}
