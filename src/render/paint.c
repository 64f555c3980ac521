/* The tree: groups, opacity, blend modes and clips. */
#include "render/foreign.h"
#include "render/painter.h"

void bt_set_source_colour(cairo_t *cr, BtColour colour)
{
    cairo_set_source_rgba(cr, colour.r / 255.0, colour.g / 255.0, colour.b / 255.0, colour.alpha);
}

void bt_set_source_faded(cairo_t *cr, BtColour colour, double alpha)
{
    colour.alpha *= alpha;
    bt_set_source_colour(cr, colour);
}

/* cairo has the blend modes in CSS's order. */
static cairo_operator_t operator_of(const BtStyle *style)
{
    return style->blend_mode ? CAIRO_OPERATOR_MULTIPLY + style->blend_mode - 1
                             : CAIRO_OPERATOR_OVER;
}

static const BtNode *node_of(const BtPainter *self, int id)
{
    return bt_drawing_node(self->drawing, id);
}

/* A clip of one shape is a cairo clip. Any other is the union of its shapes, and needs a mask. */
static const BtNode *single_shape(const BtPainter *self, const BtNode *clip)
{
    const BtNode *only =
        bt_node_n_members(clip) == 1 ? node_of(self, bt_node_member(clip, 0)) : NULL;
    return only && bt_node_is_painted(only) && !only->props.hidden && only->clip == BT_NO_NODE
               ? only
               : NULL;
}

static bool needs_mask(const BtPainter *self, const BtNode *node)
{
    /* In a PDF, cairo 1.16 loses the blend mode whenever the clip changes. */
    if (self->fitting && node->blends && node->clip != BT_NO_NODE)
        return true;
    for (int clip = node->clip; clip != BT_NO_NODE; clip = node_of(self, clip)->clip)
        if (!single_shape(self, node_of(self, clip)))
            return true;
    return false;
}

static cairo_pattern_t *make_mask(BtPainter *self, int clip);

static void add_to_mask(BtPainter *self, int id)
{
    const BtNode *node = node_of(self, id);
    if (node->props.hidden ||
        !bt_box_touches(bt_view_apply_box(self->view, node->rough_bounds), self->clip))
        return;
    if (node->clip != BT_NO_NODE)
        cairo_push_group(self->cr);
    if (bt_node_is_painted(node)) {
        bt_painter_add_area(self, node);
        cairo_set_source_rgb(self->cr, 0, 0, 0);
        cairo_fill(self->cr);
    }
    for (int i = 0; i < bt_node_n_painted_members(node); i++)
        add_to_mask(self, bt_node_member(node, i));
    if (node->clip == BT_NO_NODE)
        return;
    cairo_pattern_t *mask = make_mask(self, node->clip);
    cairo_pop_group_to_source(self->cr);
    cairo_mask(self->cr, mask);
    cairo_pattern_destroy(mask);
}

static cairo_pattern_t *make_mask(BtPainter *self, int clip)
{
    cairo_push_group(self->cr);
    add_to_mask(self, clip);
    return cairo_pop_group(self->cr);
}

/* Whether the node must be painted by itself first. The drawing never blends with the page. */
static bool needs_layer(const BtNode *node, bool top)
{
    const BtStyle *style = &node->props.style;
    bool one_coat =
        node->kind == BT_IMAGE || (bt_node_draws_curves(node) && !bt_node_is_foreign(node) &&
                                   !(style->fill.on && bt_style_strokes(style)));
    return style->blend_mode || (style->opacity < 1 && !one_coat) ||
           (node->blends && (top || style->isolated || node->clip != BT_NO_NODE));
}

static void begin_node(BtPainter *self, const BtNode *node, int id)
{
    bool masked = needs_mask(self, node);
    cairo_save(self->cr);
    for (int clip = node->clip; !masked && clip != BT_NO_NODE; clip = node_of(self, clip)->clip) {
        bt_painter_add_area(self, single_shape(self, node_of(self, clip)));
        cairo_clip(self->cr);
    }
    if (needs_layer(node, id == self->top) || masked)
        cairo_push_group(self->cr);
}

static void end_node(const BtNode *node, int id, void *data)
{
    BtPainter *self = data;
    bool masked = needs_mask(self, node), layered = needs_layer(node, id == self->top);
    if (masked) {
        cairo_pattern_t *mask = make_mask(self, node->clip), *picture = cairo_pop_group(self->cr);
        cairo_push_group(self->cr);
        cairo_set_source(self->cr, picture);
        cairo_mask(self->cr, mask);
        cairo_pattern_destroy(mask);
        cairo_pattern_destroy(picture);
    }
    if (layered || masked) {
        cairo_pop_group_to_source(self->cr);
        cairo_set_operator(self->cr,
                           id == self->top ? CAIRO_OPERATOR_OVER : operator_of(&node->props.style));
        cairo_paint_with_alpha(self->cr, layered ? node->props.style.opacity : 1);
    }
    cairo_restore(self->cr);
}

static void paint_foreign(BtPainter *self, const BtNode *node, int id)
{
    if (self->fitting)
        bt_paint_unseen_words(self, id);
    if (node->props.markup && node->props.markup->extent.too_costly)
        bt_paint_placeholder(self, node);
    else if (self->fitting)
        bt_foreign_paint_vectors(self->cr, self->drawing, id, self->clip, self->fitting->tolerance,
                                 self->print_resolution);
    else
        bt_foreign_paint(self->cr, self->drawing, id, self->view, self->clip, self->focus != NULL);
}

static bool enter(const BtNode *node, int id, void *data)
{
    static void (*const painters[BT_N_KINDS])(BtPainter *, const BtNode *,
                                              double) = {[BT_SHAPE] = bt_paint_shape_or_text,
                                                         [BT_GROUP] = bt_paint_shape_or_text,
                                                         [BT_TEXT] = bt_paint_text,
                                                         [BT_IMAGE] = bt_paint_image};
    BtPainter *self = data;
    bool shown = !node->props.hidden || (id == self->top && id != BT_ROOT);
    if (!shown || self->error || node->props.style.opacity == 0 ||
        (node->clip != BT_NO_NODE &&
         !bt_box_touches(bt_view_apply_box(self->view, node_of(self, node->clip)->rough_bounds),
                         self->clip)))
        return false;
    const BtSpan *focus = self->focus ? bt_focus_span(self->focus, id) : NULL;
    begin_node(self, node, id);
    if (bt_node_is_foreign(node))
        paint_foreign(self, node, id);
    else if (bt_node_is_container(node) && focus)
        bt_paint_around_focus(self, node, *focus, needs_layer(node, id == self->top));
    else if (bt_node_is_container(node))
        return true;
    else
        painters[node->kind](self, node,
                             needs_layer(node, id == self->top) ? 1 : node->props.style.opacity);
    end_node(node, id, self);
    return false;
}

void bt_painter_walk(BtPainter *self, int id)
{
    BtBox visible = bt_view_invert_box(self->view, self->clip);
    bt_drawing_walk(self->drawing, id,
                    &(BtWalker){enter, end_node, self, self->fitting ? NULL : &visible});
}

static int paint_pixels(BtPainter painter)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    painter.polyline = polyline;
    painter.clip = bt_box_grow(painter.clip, 1);
    cairo_set_tolerance(painter.cr, BT_PAINT_TOLERANCE);
    bt_painter_walk(&painter, painter.top);
    return painter.depth;
}

int bt_paint_drawing(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip)
{
    return paint_pixels((BtPainter){cr, drawing, view, clip, .top = BT_ROOT});
}

int bt_paint_node(cairo_t *cr, const BtDrawing *drawing, int id, BtView view, BtBox clip)
{
    return paint_pixels((BtPainter){cr, drawing, view, clip, .placeholders = true, .top = id});
}

int bt_paint_tile(cairo_t *cr, const BtDrawing *drawing, const BtFocus *focus, BtView view,
                  BtBox clip)
{
    return paint_pixels(
        (BtPainter){cr, drawing, view, clip, .placeholders = true, .top = BT_ROOT, .focus = focus});
}

static bool enter_outline(const BtNode *node, int id, void *painter)
{
    if (!node->props.hidden && !bt_node_is_container(node))
        bt_paint_hairlines(painter, node);
    return !node->props.hidden && bt_node_is_container(node);
}

int bt_paint_outlines(cairo_t *cr, const BtDrawing *drawing, BtView view, BtBox clip)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    BtPainter painter = {
        cr, drawing, view, bt_box_grow(clip, 1), .placeholders = true, .polyline = polyline};
    BtBox visible = bt_view_invert_box(view, painter.clip);
    bt_drawing_walk(drawing, BT_ROOT, &(BtWalker){enter_outline, NULL, &painter, &visible});
    return painter.depth;
}

bool bt_paint_vectors(cairo_t *cr, const BtDrawing *drawing, BtBox area, double tolerance,
                      BtNodes nodes, BtProgress *progress, GError **error)
{
    BtFitting fitting = bt_fitting(drawing, tolerance, nodes, progress);
    BtPainter painter = {cr, drawing, {.scale = 1}, area, .top = BT_ROOT, .fitting = &fitting};
    painter.print_resolution = bt_foreign_print_resolution(drawing, area);
    bt_painter_walk(&painter, BT_ROOT);
    if (painter.error)
        g_propagate_error(error, painter.error);
    return !painter.error;
}
