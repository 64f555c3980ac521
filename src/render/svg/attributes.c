#include "render/svg/attributes.h"

#include "doc/shape.h"
#include "render/text/fonts.h"

#define ENTRY(id, name, initial) {name, initial},
static const char *const attributes[][2] = {BT_SVG_ATTRIBUTES(ENTRY)};

const char *bt_svg_attribute_name(BtSvgAttribute attribute)
{
    return attributes[attribute][0];
}

const char *bt_svg_attribute_initial(BtSvgAttribute attribute)
{
    return attributes[attribute][1];
}

void bt_svg_description_set(BtSvgDescription *self, BtSvgAttribute attribute, char *value,
                            GPtrArray *defs)
{
    g_free(self->values[attribute]);
    g_clear_pointer(&self->defs[attribute], g_ptr_array_unref);
    self->values[attribute] = value;
    self->defs[attribute] = defs;
}

void bt_svg_description_clear(BtSvgDescription *self)
{
    for (BtSvgAttribute i = 0; i < BT_SVG_N_ATTRIBUTES; i++)
        bt_svg_description_set(self, i, NULL, NULL);
}

static void set_word(BtSvgDescription *self, BtSvgAttribute attribute, const char *word)
{
    bt_svg_description_set(self, attribute, g_strdup(word), NULL);
}

static void set_numbers(BtSvgDescription *self, BtSvgAttribute attribute, const double *values,
                        int count, double factor)
{
    GString *text = g_string_new(count ? "" : "none");
    for (int i = 0; i < count; i++) {
        g_string_append(text, i ? " " : "");
        bt_append_rounded(text, values[i] * factor);
    }
    bt_svg_description_set(self, attribute, g_string_free(text, FALSE), NULL);
}

static void set_number(BtSvgDescription *self, BtSvgAttribute attribute, double value)
{
    set_numbers(self, attribute, &value, 1, 1);
}

static void set_markup(BtSvgDescription *self, BtSvgAttribute attribute, const BtMarkup *markup)
{
    bt_svg_description_set(self, attribute, g_strdup(markup ? markup->text : "none"),
                           markup ? g_ptr_array_ref(markup->defs) : NULL);
}

static bool goes_without_saying(const BtGradient *gradient, const char *name, const char *value,
                                char *const *all)
{
    if (g_str_equal(name, "fx") || g_str_equal(name, "fy"))
        return g_str_equal(all[3], all[9]) && g_str_equal(all[5], all[11]);
    return !*value || g_str_equal(value, "pad") || g_str_equal(value, "objectBoundingBox") ||
           (g_str_equal(name, "fr") && gradient->start_radius == 0);
}

static void set_gradient(BtSvgDescription *self, BtSvgAttribute attribute,
                         const BtGradient *gradient)
{
    const char *name = gradient->radial ? "radialGradient" : "linearGradient";
    g_autoptr(GString) element = g_string_append(g_string_new("<"), name);
    g_auto(GStrv) pairs = bt_svg_gradient_attributes(gradient);
    GPtrArray *defs = bt_defs_new();
    for (char **pair = pairs; *pair; pair += 2)
        if (!goes_without_saying(gradient, pair[0], pair[1], pairs))
            bt_append_attribute(element, pair[0], pair[1]);
    bt_append_stops(g_string_append_c(element, '>'), gradient);
    g_string_append_printf(element, "</%s>", name);
    g_autofree char *id = bt_svg_define(defs, element->str);
    bt_svg_description_set(self, attribute, g_strdup_printf("url(#%s)", id), defs);
}

/* The opacity is the attribute that follows. */
static void describe_paint(BtSvgDescription *self, BtSvgAttribute attribute, BtPaint paint,
                           const BtNode *node, BtAffine space)
{
    char hex[BT_COLOUR_HEX_SIZE];
    set_word(self, attribute, paint.on ? bt_colour_format(paint.colour, hex) : "none");
    if (!paint.on)
        return;
    set_number(self, attribute + 1, paint.colour.alpha);
    if (paint.pattern)
        set_markup(self, attribute, paint.pattern);
    if (!paint.gradient)
        return;
    /* An outline's box is not its curve's. */
    bool as_it_is = bt_affine_is_near(space, node->props.matrix) &&
                    !(paint.gradient->box_units && bt_shape_varies_width(node));
    BtAffine map =
        bt_affine_then(bt_node_gradient_map(node, paint.gradient), bt_affine_invert(space));
    g_autoptr(BtGradient) placed = as_it_is || !bt_affine_is_regular(map)
                                       ? bt_gradient_ref(paint.gradient)
                                       : bt_gradient_place(paint.gradient, map);
    set_gradient(self, attribute, placed);
}

static void describe_pen(BtSvgDescription *self, const BtNode *node, const BtSvgContext *context)
{
    const BtStyle *style = &node->props.style;
    const BtPen *pen = &style->pen;
    bool unscaled =
        style->unscaled && !(context->as_it_looks && bt_affine_is_similarity(context->space, 1e-9));
    double factor = 1 / (unscaled ? context->pixel : bt_affine_mean_scale(context->space));
    for (int i = BT_EFFECT_MARKER_START; i <= BT_EFFECT_MARKER_END; i++)
        if (node->props.effects[i] || style->stroke.on)
            set_number(self, BT_SVG_STROKE_WIDTH, pen->width * factor);
    if (!style->stroke.on)
        return;
    set_word(self, BT_SVG_LINECAP, bt_cap_names[pen->cap]);
    set_word(self, BT_SVG_LINEJOIN, bt_join_names[pen->join]);
    set_number(self, BT_SVG_MITERLIMIT, pen->miter_limit);
    set_numbers(self, BT_SVG_DASHARRAY, pen->dashes.lengths, pen->dashes.count, factor);
    set_number(self, BT_SVG_DASHOFFSET, pen->dashes.offset * factor);
    set_word(self, BT_SVG_VECTOR_EFFECT, unscaled ? "non-scaling-stroke" : "none");
}

static void describe_font(BtSvgDescription *self, const BtTextSpec *spec)
{
    bt_svg_description_set(self, BT_SVG_FONT_FAMILY, bt_font_list_quote(spec->family), NULL);
    set_number(self, BT_SVG_FONT_SIZE, spec->size);
    set_number(self, BT_SVG_FONT_WEIGHT, spec->weight);
    set_word(self, BT_SVG_FONT_STYLE, spec->italic ? "italic" : "normal");
    set_word(self, BT_SVG_TEXT_ANCHOR, bt_align_names[spec->align]);
    set_number(self, BT_SVG_LETTER_SPACING, spec->letter_spacing);
}

static void describe_style(BtSvgDescription *self, const BtNode *node, const BtSvgContext *context)
{
    const BtStyle *style = &node->props.style;
    describe_paint(self, BT_SVG_FILL, style->fill, node, context->space);
    describe_paint(self, BT_SVG_STROKE, style->stroke, node, context->space);
    describe_pen(self, node, context);
    if (style->fill.on)
        set_word(self, BT_SVG_FILL_RULE, bt_fill_rule_names[style->fill_rule]);
    set_word(self, BT_SVG_PAINT_ORDER, bt_paint_order_names[style->paint_order]);
    if (bt_node_draws_curves(node))
        set_word(self, BT_SVG_SHAPE_RENDERING, style->crisp ? "crispEdges" : "auto");
}

BtSvgDescription bt_svg_describe(const BtNode *node, const BtSvgContext *context)
{
    const BtProps *props = &node->props;
    BtSvgDescription self = {0};
    bt_svg_description_set(&self, BT_SVG_TRANSFORM,
                           bt_svg_format_transform(bt_affine_then(
                               context->space, bt_affine_invert(context->parent_space))),
                           NULL);
    set_word(&self, BT_SVG_DISPLAY, props->hidden ? "none" : "inline");
    set_markup(&self, BT_SVG_CLIP_PATH, props->effects[BT_EFFECT_CLIP]);
    if (props->text)
        describe_font(&self, &props->text->spec);
    if (context->in_clip) {
        if (bt_node_is_painted(node))
            set_word(&self, BT_SVG_CLIP_RULE, bt_fill_rule_names[props->style.fill_rule]);
        return self;
    }
    if (bt_node_is_painted(node))
        describe_style(&self, node, context);
    if (props->picture)
        set_word(&self, BT_SVG_IMAGE_RENDERING,
                 props->picture->pixelated ? "optimizeSpeed" : "auto");
    for (int i = 0; i < (bt_node_draws_curves(node) ? BT_N_EFFECTS : BT_EFFECT_MARKER_START); i++)
        set_markup(&self, BT_SVG_FILTER + i, props->effects[i]);
    set_number(&self, BT_SVG_OPACITY, props->style.opacity);
    set_word(&self, BT_SVG_BLEND_MODE, bt_blend_mode_names[props->style.blend_mode]);
    set_word(&self, BT_SVG_ISOLATION, props->style.isolated ? "isolate" : "auto");
    return self;
}

BtAffine bt_svg_choose_space(const BtNode *node, BtAffine parent_space)
{
    if (bt_node_needs_matrix(node))
        return node->props.matrix;
    bool round_pen = bt_node_draws_curves(node) && node->props.style.stroke.on;
    return round_pen && !bt_affine_is_similarity(parent_space, 1e-9) ? BT_AFFINE_IDENTITY
                                                                     : parent_space;
}
