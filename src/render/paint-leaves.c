/* Fills and strokes of shapes and text, and images. */
#include "render/image.h"
#include "render/painter.h"
#include "render/text.h"

/* Device pixels. A finer pattern is painted solid, as pale as it would look. */
#define MIN_DASH_PERIOD 0.5
/* Device pixels. cairo's fixed-point stroker overflows on much wider pens. */
#define MAX_CAIRO_RADIUS 65536
/* cairo gives a line of no length round caps only, so for square ones it gets this length. */
#define DOT_LENGTH 0.01
#define PLACEHOLDER_GREY ((BtColour){128, 128, 128, 1})

static BtAffine to_user(const BtPainter *self, BtAffine to_page)
{
    return bt_affine_then(to_page, bt_view_affine(self->view));
}

static cairo_pattern_t *pattern_of(const BtGradient *gradient, double alpha)
{
    static const cairo_extend_t extends[] = {[BT_SPREAD_PAD] = CAIRO_EXTEND_PAD,
                                             [BT_SPREAD_REFLECT] = CAIRO_EXTEND_REFLECT,
                                             [BT_SPREAD_REPEAT] = CAIRO_EXTEND_REPEAT};
    BtVec a = gradient->start, b = gradient->end;
    cairo_pattern_t *pattern = gradient->radial
                                   ? cairo_pattern_create_radial(a.x, a.y, gradient->start_radius,
                                                                 b.x, b.y, gradient->end_radius)
                                   : cairo_pattern_create_linear(a.x, a.y, b.x, b.y);
    for (const BtStop *stop = gradient->stops; stop < gradient->stops + gradient->n_stops; stop++)
        cairo_pattern_add_color_stop_rgba(pattern, stop->offset, stop->colour.r / 255.0,
                                          stop->colour.g / 255.0, stop->colour.b / 255.0,
                                          stop->colour.alpha * alpha);
    cairo_pattern_set_extend(pattern, extends[gradient->spread]);
    return pattern;
}

static void set_source(BtPainter *self, const BtNode *node, BtPaint paint, double alpha)
{
    const BtGradient *gradient = paint.gradient;
    if (!gradient) {
        bt_set_source_faded(self->cr, paint.colour, alpha);
        return;
    }
    BtAffine map = to_user(self, bt_node_gradient_map(node, gradient));
    alpha *= bt_affine_is_regular(map) ? paint.colour.alpha : 0;
    if (alpha == 0 || (gradient->radial ? gradient->end_radius == 0
                                        : bt_vec_equal(gradient->start, gradient->end))) {
        bt_set_source_faded(self->cr, gradient->stops[gradient->n_stops - 1].colour, alpha);
        return;
    }
    cairo_pattern_t *pattern = pattern_of(gradient, alpha);
    cairo_matrix_t matrix = bt_cairo_matrix(bt_affine_invert(map));
    cairo_pattern_set_matrix(pattern, &matrix);
    cairo_set_source(self->cr, pattern);
    cairo_pattern_destroy(pattern);
}

void bt_set_pen(cairo_t *cr, const BtPen *pen, double scale, bool with_dashes)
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
    if (!with_dashes)
        return;
    double lengths[BT_MAX_DASHES], period = bt_dashes_period(&pen->dashes);
    for (int i = 0; i < pen->dashes.count; i++)
        lengths[i] = scale * pen->dashes.lengths[i];
    cairo_set_dash(cr, lengths, pen->dashes.count,
                   scale * (pen->dashes.offset - period * floor(pen->dashes.offset / period)));
}

static void add_contours(cairo_t *cr, const GArray *contours)
{
    for (guint i = 0; contours && i < contours->len; i++) {
        const BtContour *contour = &g_array_index(contours, BtContour, i);
        cairo_move_to(cr, contour->start.x, contour->start.y);
        for (guint k = 0; k < contour->segments->len; k++) {
            const BtVec *p = bt_contour_segment(contour, k)->cubic.p;
            if (bt_contour_segment(contour, k)->line)
                cairo_line_to(cr, p[3].x, p[3].y);
            else
                cairo_curve_to(cr, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
        }
        BtVec dot = {DOT_LENGTH, 0};
        cairo_device_to_user_distance(cr, &dot.x, &dot.y);
        if (contour->segments->len == 0 && cairo_get_line_cap(cr) == CAIRO_LINE_CAP_SQUARE)
            cairo_rel_line_to(cr, bt_vec_length(dot), 0);
        else if (contour->closed || contour->segments->len == 0)
            cairo_close_path(cr);
    }
}

/* For curves that `stretch` takes to the page, once the context has that stretch too. */
static BtPathBuilder builder_for(const BtPainter *self, BtAffine stretch)
{
    BtAffine undo = bt_affine_invert(stretch);
    return (BtPathBuilder){.cr = self->cr,
                           .view = {self->view.scale, bt_affine_point(undo, self->view.offset)},
                           .clip = bt_affine_box(undo, self->clip),
                           .tolerance = BT_PAINT_TOLERANCE / bt_affine_max_scale(stretch),
                           .polyline = self->polyline};
}

void bt_painter_add_area(BtPainter *self, const BtNode *node)
{
    BtPathBuilder path = builder_for(self, BT_AFFINE_IDENTITY);
    if (node->props.text) {
        bt_painter_add_glyphs(self, node, BT_ALL_PARTS);
    } else if (!self->fitting) {
        for (int i = 0; i < bt_shape_n_drawn(node); i++)
            bt_path_add_fill(&path, bt_shape_drawn(node, i));
    } else if (!self->error) {
        g_autoptr(GArray) contours = bt_fit_contours(self->fitting, node->drawn, &self->error);
        add_contours(self->cr, contours);
    }
    self->depth = MAX(self->depth, path.depth);
    cairo_set_fill_rule(self->cr,
                        node->props.style.fill_rule == BT_FILL_EVENODD && !node->props.text
                            ? CAIRO_FILL_RULE_EVEN_ODD
                            : CAIRO_FILL_RULE_WINDING);
}

static void paint_fill(BtPainter *self, const BtNode *node, double alpha)
{
    set_source(self, node, node->props.style.fill, alpha);
    if (bt_can_draft(self, node)) {
        bt_draft_fill(self, node);
        return;
    }
    if (node->props.text) {
        bt_painter_fill_glyphs(self, node);
        return;
    }
    bt_painter_add_area(self, node);
    cairo_fill(self->cr);
}

static void add_stroke(BtPainter *self, const BtNode *shape, BtAffine stretch, bool outlined,
                       bool dashed)
{
    const BtStyle *style = &shape->props.style;
    const GPtrArray *curves = shape->unstretched ? shape->unstretched : shape->drawn;
    BtPathBuilder path = builder_for(self, stretch);
    for (guint i = 0; !self->fitting && i < curves->len; i++) {
        if (outlined)
            bt_path_add_outline(&path, curves->pdata[i], style, dashed);
        else
            bt_path_add_stroke(&path, curves->pdata[i], style, dashed);
    }
    self->depth = MAX(self->depth, path.depth);
    if (!self->fitting || self->error)
        return;
    g_autoptr(GArray) contours = outlined
                                     ? bt_fit_outlines(self->fitting, curves, style, &self->error)
                                     : bt_fit_contours(self->fitting, curves, &self->error);
    add_contours(self->cr, contours);
}

static void paint_stroke(BtPainter *self, const BtNode *node, double alpha)
{
    const BtStyle *style = &node->props.style;
    const BtPen *pen = &style->pen;
    double scale = self->view.scale;
    bool dashed = bt_style_is_dashed(style), pixels = !self->fitting,
         shape = bt_node_draws_curves(node),
         outlined = bt_shape_varies_width(node) ||
                    (shape && pixels && bt_style_radius(style) * scale > MAX_CAIRO_RADIUS);
    /* Beside a wide pen even a coarse pattern is fine: thousands of dashes would touch each tile.
     */
    if (dashed && pixels &&
        bt_dashes_period(&pen->dashes) <
            MAX(MIN_DASH_PERIOD / scale, pen->width / 1000) * pen->dashes.count / 2) {
        alpha *= bt_dashes_coverage(&pen->dashes, pen->cap == BT_CAP_BUTT ? 0 : pen->width);
        dashed = false;
    }
    BtAffine stretch;
    /* cairo takes any upright matrix that keeps areas for no stretch at all, so this one must not.
     */
    double enlargement = bt_node_get_stretch(node, &stretch) ? 2 : 1;
    set_source(self, node, style->stroke, alpha);
    if (!dashed && !outlined && !node->unstretched && bt_can_draft(self, node)) {
        bt_draft_stroke(self, node);
        return;
    }
    cairo_save(self->cr);
    bt_set_pen(self->cr, pen, scale / enlargement, dashed && !(shape && pixels));
    if (!shape)
        bt_painter_add_glyphs(self, node, self->part);
    bt_cairo_transform(self->cr, stretch);
    if (shape)
        add_stroke(self, node, stretch, outlined, dashed);
    cairo_scale(self->cr, enlargement, enlargement);
    cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_WINDING);
    if (outlined)
        cairo_fill(self->cr);
    else
        cairo_stroke(self->cr);
    cairo_restore(self->cr);
}

void bt_paint_shape_or_text(BtPainter *self, const BtNode *node, double alpha)
{
    const BtStyle *style = &node->props.style;
    bool strokes = bt_style_strokes(style), first = strokes && bt_style_strokes_first(style);
    if (style->crisp)
        cairo_set_antialias(self->cr, CAIRO_ANTIALIAS_NONE);
    if (first)
        paint_stroke(self, node, alpha);
    if (style->fill.on)
        paint_fill(self, node, alpha);
    if (strokes && !first)
        paint_stroke(self, node, alpha);
}

static void add_frame(BtPainter *self, BtBox box, BtAffine to_page)
{
    const BtVec corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    BtPathBuilder path = builder_for(self, BT_AFFINE_IDENTITY);
    BtVec places[4];
    for (int i = 0; i < 4; i++)
        places[i] = bt_affine_point(to_page, corners[i]);
    bt_path_add_polygon(&path, places, 4);
}

void bt_paint_placeholder(BtPainter *self, const BtNode *node)
{
    if (!self->placeholders || bt_box_is_empty(bt_node_frame(node)))
        return;
    add_frame(self, bt_node_frame(node), node->props.matrix);
    bt_set_source_faded(self->cr, PLACEHOLDER_GREY, 0.2);
    cairo_fill_preserve(self->cr);
    bt_set_source_colour(self->cr, PLACEHOLDER_GREY);
    cairo_set_line_width(self->cr, 1);
    cairo_stroke(self->cr);
}

void bt_paint_hairlines(BtPainter *self, const BtNode *node)
{
    BtPathBuilder path = builder_for(self, BT_AFFINE_IDENTITY);
    BtStyle style = bt_style_default();
    style.pen.width = 1 / self->view.scale;
    if (node->props.text)
        bt_painter_add_glyphs(self, node, BT_ALL_PARTS);
    else if (node->kind == BT_IMAGE || node->kind == BT_FOREIGN)
        bt_paint_placeholder(self, node);
    for (int i = 0; i < bt_shape_n_drawn(node); i++)
        bt_path_add_stroke(&path, bt_shape_drawn(node, i), &style, false);
    self->depth = MAX(self->depth, path.depth);
    cairo_set_source_rgb(self->cr, 0, 0, 0);
    bt_set_pen(self->cr, &style.pen, self->view.scale, false);
    cairo_stroke(self->cr);
}

void bt_paint_image(BtPainter *self, const BtNode *node, double alpha)
{
    const BtPicture *picture = node->props.picture;
    BtVec size;
    if (!picture->image || !bt_image_get_size(picture->image, &size)) {
        bt_paint_placeholder(self, node);
        return;
    }
    BtBox whole = {0, 0, size.x, size.y};
    BtAffine fit = bt_affine_fit(whole, picture->frame, picture->aspect);
    BtImageQuality quality = picture->pixelated ? BT_PIXELATED : BT_SMOOTH;
    cairo_save(self->cr);
    add_frame(self, bt_box_intersect(bt_affine_box(fit, whole), picture->frame),
              node->props.matrix);
    cairo_clip(self->cr);
    bt_image_paint(picture->image, self->cr, to_user(self, bt_affine_then(fit, node->props.matrix)),
                   self->fitting ? BT_WHOLE : quality, alpha);
    cairo_restore(self->cr);
}
