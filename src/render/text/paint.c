/* Paints a text part by part, each as if it were a node with that part's style. */
#include "render/painter.h"
#include "render/text.h"

/* The least opacity that cairo does not take for none. It cannot be seen. */
#define UNSEEN_ALPHA 0.004

static void show_with(BtPainter *self, const BtNode *node, int part,
                      void (*show)(const BtText *, int, cairo_t *))
{
    cairo_save(self->cr);
    if (bt_cairo_transform(self->cr,
                           bt_affine_then(node->props.matrix, bt_view_affine(self->view))))
        show(node->props.text, part, self->cr);
    cairo_restore(self->cr);
}

void bt_painter_add_glyphs(BtPainter *self, const BtNode *node, int part)
{
    BtAffine map = bt_affine_then(node->props.matrix, bt_view_affine(self->view)), stretch;
    bt_node_get_stretch(node, &stretch);
    BtBox near = bt_box_grow(self->clip, bt_style_radius(&node->props.style) * self->view.scale *
                                             bt_affine_max_scale(stretch));
    bt_text_add_path(node->props.text, part, self->cr, map,
                     bt_affine_box(bt_affine_invert(map), near));
}

void bt_painter_fill_glyphs(BtPainter *self, const BtNode *node)
{
    cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_WINDING);
    if (!self->fitting) {
        bt_painter_add_glyphs(self, node, self->part);
        cairo_fill(self->cr);
    }
    show_with(self, node, self->part, self->fitting ? bt_text_show : bt_text_show_pictures);
}

/* cairo has no way to stroke glyphs as text, nor to write text that is not painted. */
static void add_unseen_words(BtPainter *self, const BtNode *node, int part)
{
    if (bt_text_has_pictures(node->props.text))
        return;
    cairo_set_source_rgba(self->cr, 0.5, 0.5, 0.5, UNSEEN_ALPHA);
    show_with(self, node, part, bt_text_show);
}

void bt_paint_text(BtPainter *self, const BtNode *node, double alpha)
{
    const BtText *text = node->props.text;
    BtNode styled = *node;
    const BtStyle *style = &styled.props.style;
    for (self->part = 0; self->part < bt_text_n_parts(text); self->part++) {
        styled.props.style = bt_text_span_style(text, bt_text_part_span(text, self->part),
                                                &node->props.style, node->props.matrix);
        bool layered = style->opacity < 1 && style->fill.on && bt_style_strokes(style);
        if (self->fitting && !style->fill.on && bt_style_strokes(style))
            add_unseen_words(self, node, self->part);
        if (layered)
            cairo_push_group(self->cr);
        bt_paint_shape_or_text(self, &styled, layered ? alpha : alpha * style->opacity);
        if (layered) {
            cairo_pop_group_to_source(self->cr);
            cairo_paint_with_alpha(self->cr, style->opacity);
        }
    }
}

static bool enter_unseen(const BtNode *node, int id, void *painter)
{
    if (node->props.text && !node->props.hidden)
        add_unseen_words(painter, node, BT_ALL_PARTS);
    return !node->props.hidden && bt_node_is_container(node);
}

void bt_paint_unseen_words(BtPainter *self, int id)
{
    bt_drawing_walk(self->drawing, id, &(BtWalker){enter_unseen, NULL, self, NULL});
}
