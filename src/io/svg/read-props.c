/* What a node takes from its element besides its content: paints, a name and effects. */
#include "io/svg/gaps/gaps.h"
#include "io/svg/gradient.h"
#include "io/svg/reader.h"

void bt_svg_count_markup(BtSvgReader *self, const BtSvgScope *scope, const BtMarkup *markup)
{
    const BtLosses of_images = BT_LOSS_BIT(BT_LOSS_IMAGE) | BT_LOSS_BIT(BT_LOSS_IMAGE_FORMAT);
    BtLosses losses = markup->extent.losses;
    if (markup->extent.too_costly && !(losses & of_images))
        losses |= BT_LOSS_BIT(BT_LOSS_COSTLY);
    bt_count_losses(bt_svg_losses(self, scope), losses);
}

BtMarkup *bt_svg_capture(BtSvgReader *self, const BtSvgScope *scope, const char *value,
                         const char *kind)
{
    BtMarkup *markup = self->measuring ? NULL : bt_capture_value(self->capture, value, kind);
    if (markup)
        bt_svg_count_markup(self, scope, markup);
    return markup;
}

static void read_server(BtSvgReader *self, const BtSvgScope *scope, BtCssProperty property,
                        BtPaint *paint)
{
    BtXmlNode *server =
        property == BT_CSS_FILL ? scope->style.fill.server : scope->style.stroke.server;
    if (server && !bt_svg_is_gradient(server))
        paint->on = (paint->pattern = bt_svg_capture(self, scope, scope->style.spelled[property],
                                                     "pattern")) != NULL;
    if (!server || !bt_svg_is_gradient(server))
        return;
    const BtSvgMetrics *metrics = &scope->style.metrics;
    bool shared = bt_vec_equal(metrics->viewport, metrics->root_viewport);
    BtGradient *known = shared ? g_hash_table_lookup(self->gradients, server) : NULL;
    paint->gradient = known ? bt_gradient_ref(known)
                            : bt_svg_read_gradient(self->xml, self->css, server, metrics->viewport);
    paint->on = paint->gradient != NULL;
    if (paint->gradient && !known) {
        self->work += 64 * (size_t)paint->gradient->n_stops;
        bt_count_losses(bt_svg_losses(self, scope),
                        bt_svg_find_gaps(self->xml, self->css, server, BT_DRAWN_BY_BATTEN));
    }
    if (paint->gradient && !known && shared)
        g_hash_table_insert(self->gradients, server, bt_gradient_ref(paint->gradient));
}

BtStyle bt_svg_read_style(BtSvgReader *self, const BtSvgScope *scope)
{
    BtStyle style = bt_svg_style_resolve(&scope->style);
    if (scope->in_clip) {
        style = bt_svg_style_resolve((BtSvgStyle[]){bt_svg_style_initial()});
        style.fill_rule = bt_svg_style_is(&scope->style, BT_CSS_CLIP_RULE, "evenodd")
                              ? BT_FILL_EVENODD
                              : BT_FILL_NONZERO;
        return style;
    }
    read_server(self, scope, BT_CSS_FILL, &style.fill);
    read_server(self, scope, BT_CSS_STROKE, &style.stroke);
    style.unscaled = style.stroke.on &&
                     g_strcmp0(scope->values[BT_CSS_VECTOR_EFFECT], "non-scaling-stroke") == 0;
    bt_style_scale(&style, style.unscaled ? 1 / self->reading.drawing->page.unit->pixels
                                          : bt_affine_mean_scale(scope->map));
    bt_svg_losses(self, scope)[BT_LOSS_STROKE] +=
        bt_style_strokes(&style) &&
        (scope->style.odd_join || scope->style.odd_dashes ||
         (bt_xml_get(scope->node, "pathLength") && bt_style_is_dashed(&style)));
    return style;
}

/* Editors make up ids such as path1234, which are no names. */
static const char *name_of(const BtXmlNode *node)
{
    static const char *const labels[] = {"inkscape:label", "data-name", "serif:id", "aria-label"};
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
        if (bt_xml_get(node, labels[i]))
            return bt_xml_get(node, labels[i]);
    if (node->first_child && bt_xml_is(node->first_child, "title"))
        return g_strstrip(node->first_child->text->str);
    const char *id = bt_xml_get(node, "id");
    bool made_up =
        id && g_str_has_prefix(id, node->name) && g_ascii_isdigit(id[strlen(node->name)]);
    return made_up ? NULL : id;
}

static bool is_set(const char *value)
{
    return value && !g_str_equal(value, "none");
}

bool bt_svg_has_effects(const BtSvgScope *scope)
{
    return is_set(scope->values[BT_CSS_CLIP_PATH]) || is_set(scope->values[BT_CSS_MASK]) ||
           is_set(scope->values[BT_CSS_FILTER]);
}

static void read_effects(BtSvgReader *self, const BtSvgScope *scope, BtNode *node)
{
    BtProps *props = bt_node_edit_props(node);
    const char *const *values = scope->values;
    int mode = values[BT_CSS_BLEND_MODE]
                   ? bt_keyword_find(bt_blend_mode_names, values[BT_CSS_BLEND_MODE])
                   : 0;
    double opacity = 1;
    bt_svg_parse_opacity(values[BT_CSS_OPACITY], &opacity);
    props->style.opacity *= opacity;
    props->style.blend_mode = mode > 0 ? mode : props->style.blend_mode;
    props->style.isolated |= g_strcmp0(values[BT_CSS_ISOLATION], "isolate") == 0;
    if (is_set(values[BT_CSS_FILTER]))
        props->effects[BT_EFFECT_FILTER] =
            bt_svg_capture(self, scope, values[BT_CSS_FILTER], "filter");
    if (is_set(values[BT_CSS_MASK]))
        props->effects[BT_EFFECT_MASK] = bt_svg_capture(self, scope, values[BT_CSS_MASK], "mask");
    bool marked = bt_xml_is_one_of(scope->node,
                                   (const char *[]){"path", "line", "polyline", "polygon", NULL}) ||
                  (bt_xml_is(scope->node, "g") && bt_node_draws_curves(node));
    for (int i = 0; marked && i < 3; i++)
        props->effects[BT_EFFECT_MARKER_START + i] =
            bt_svg_capture(self, scope, scope->style.spelled[BT_CSS_MARKER_START + i], "marker");
}

bool bt_svg_read_props(BtSvgReader *self, const BtSvgScope *scope, int id)
{
    const BtXmlNode *element = scope->node;
    BtNode *node = bt_drawing_edit_node(self->reading.drawing, id);
    BtProps *props = bt_node_edit_props(node);
    const char *name = element->parent ? name_of(element) : NULL;
    bool labelled = bt_xml_get(element, "inkscape:label") || bt_xml_get(element, "data-name");
    if (labelled || (name && (!props->name || bt_xml_is(element, "use"))))
        bt_node_set_name(node, name);
    props->hidden |= g_strcmp0(scope->values[BT_CSS_DISPLAY], "none") == 0;
    if (id != BT_ROOT) {
        props->locked |= g_strcmp0(bt_xml_get(element, "batten:locked"), "true") == 0 ||
                         g_strcmp0(bt_xml_get(element, "sodipodi:insensitive"), "true") == 0;
        props->layer = bt_node_is_container(node) &&
                       g_strcmp0(bt_xml_get(element, "inkscape:groupmode"), "layer") == 0;
    }
    if (!scope->in_clip)
        read_effects(self, scope, node);
    return bt_svg_read_clip(self, scope, id);
}
