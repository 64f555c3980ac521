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

/* PDF readers find no words among letters that each lean their own way. Such letters are painted as
 * outlines, and their words are added in level lines. */
static bool is_scattered(const BtText *text)
{
    guint32 given = 0;
    for (int i = 0; i < bt_text_n_spans(text); i++)
        given |= bt_text_span(text, i)->given;
    return (given & (1U << BT_TEXT_ALONG | 1U << BT_TEXT_ROTATE)) &&
           !(given & 1U << BT_TEXT_HIDDEN) && !bt_text_has_pictures(text);
}

void bt_painter_fill_glyphs(BtPainter *self, const BtNode *node)
{
    bool as_text = self->fitting && !is_scattered(node->props.text);
    cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_WINDING);
    if (!as_text) {
        bt_painter_add_glyphs(self, node, self->part);
        cairo_fill(self->cr);
    }
    show_with(self, node, self->part, as_text ? bt_text_show : bt_text_show_pictures);
}

/* The words of a text in its own font and level lines, made small enough to lie in its box. */
static void show_level(const BtText *text, int unused, cairo_t *cr)
{
    BtTextSpec spec = text->spec;
    spec.spans = NULL;
    spec.letter_spacing = 0;
    g_autoptr(BtText) level = bt_text_set(&spec);
    if (bt_cairo_transform(cr, bt_affine_fit(level->box, text->box, NULL)))
        bt_text_show(level, BT_ALL_PARTS, cr);
}

/* cairo has no way to stroke glyphs as text, nor to write text that is not painted. */
static void add_unseen_words(BtPainter *self, const BtNode *node, int part)
{
    const BtText *text = node->props.text;
    if (bt_text_has_pictures(text) || bt_text_n_parts(text) == 0)
        return;
    cairo_set_source_rgba(self->cr, 0.5, 0.5, 0.5, UNSEEN_ALPHA);
    show_with(self, node, part, is_scattered(text) ? show_level : bt_text_show);
}

void bt_paint_text(BtPainter *self, const BtNode *node, double alpha)
{
    const BtText *text = node->props.text;
    BtNode styled = *node;
    const BtStyle *style = &styled.props.style;
    bool scattered = self->fitting && is_scattered(text);
    if (scattered)
        add_unseen_words(self, node, BT_ALL_PARTS);
    for (self->part = 0; self->part < bt_text_n_parts(text); self->part++) {
        styled.props.style = bt_text_span_style(text, bt_text_part_span(text, self->part),
                                                &node->props.style, node->props.matrix);
        bool layered = style->opacity < 1 && style->fill.on && bt_style_strokes(style);
        if (self->fitting && !scattered && !style->fill.on && bt_style_strokes(style))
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
