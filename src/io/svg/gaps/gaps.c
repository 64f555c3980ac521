/* The table of what is not drawn. Each row is a test on one element, the loss that it stands for,
 * and the painters that have the gap. docs/svg.md lists the same for users. */
#include "io/svg/gaps/gaps.h"

#include "io/svg/css/syntax.h"
#include "io/svg/css/transform.h"
#include "io/svg/style.h"

typedef struct {
    const BtXml *xml;
    BtCss *css;
    BtXmlNode *node;
    const char *values[BT_CSS_N_PROPERTIES];
    const BtXmlNode *paints[2]; /* what its own fill and stroke refer to, or NULL */
} Subject;

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool is_one_of(const char *value, const char *const *words)
{
    for (; value && *words; words++)
        if (g_ascii_strcasecmp(value, *words) == 0)
            return true;
    return false;
}

static bool is_set(const char *value)
{
    return value && !is_one_of(value, NAMES("none", "0", "0px", "inherit"));
}

static bool is_url(const char *value)
{
    return value && g_ascii_strncasecmp(value, "url(", 4) == 0;
}

static bool paints_with(const Subject *self, const char *const *elements)
{
    return (self->paints[0] && is_one_of(self->paints[0]->name, elements)) ||
           (self->paints[1] && is_one_of(self->paints[1]->name, elements));
}

static bool has_mesh(const Subject *self)
{
    return paints_with(self, NAMES("meshgradient", "mesh"));
}

static bool has_hatch(const Subject *self)
{
    return paints_with(self, NAMES("hatch"));
}

static bool has_swatch(const Subject *self)
{
    return paints_with(self, NAMES("solidcolor"));
}

/* A browser paints nothing either, but the designer has lost a shape. */
static bool has_missing_paint(const Subject *self)
{
    const char *const *servers = NAMES("linearGradient", "radialGradient", "pattern",
                                       "meshgradient", "mesh", "hatch", "solidcolor");
    for (int i = 0; i < 2; i++) {
        const char *value = self->values[i ? BT_CSS_STROKE : BT_CSS_FILL];
        if (is_url(value) && !*bt_svg_skip_url(value) &&
            !(self->paints[i] && is_one_of(self->paints[i]->name, servers)))
            return true;
    }
    return false;
}

static bool has_outside_effect(const Subject *self)
{
    for (BtCssProperty i = BT_CSS_CLIP_PATH; i <= BT_CSS_MARKER_END; i++) {
        const char *value = self->values[i];
        if (is_url(value) && value[4 + strspn(value + 4, " \"'")] != '#')
            return true;
    }
    return false;
}

static bool shades_in_linear_light(const Subject *self)
{
    const char *value = self->values[BT_CSS_COLOR_INTERPOLATION];
    return (bt_svg_is_gradient(self->node) || bt_xml_is(self->node, "mask")) &&
           is_one_of(value ? value : bt_xml_get(self->node, "color-interpolation"),
                     NAMES("linearRGB"));
}

/* librsvg applies these functions in linear RGB, where CSS asks for sRGB. */
static bool has_colour_filter(const Subject *self)
{
    const char *const *names = NAMES("invert(", "hue-rotate(", "saturate(", "sepia(", "grayscale(",
                                     "brightness(", "contrast(");
    for (; self->values[BT_CSS_FILTER] && *names; names++)
        if (strcasestr(self->values[BT_CSS_FILTER], *names))
            return true;
    return false;
}

static bool is_pixelated(const Subject *self)
{
    return is_one_of(self->values[BT_CSS_IMAGE_RENDERING], NAMES("pixelated", "crisp-edges"));
}

static bool has_page_decoration(const Subject *self)
{
    const char *background = self->values[BT_CSS_BACKGROUND];
    return !self->node->parent &&
           ((is_set(background) && !bt_svg_parse_colour(background, &(BtColour){0})) ||
            is_set(self->values[BT_CSS_BORDER]) || is_set(self->values[BT_CSS_BORDER_RADIUS]));
}

static bool has_page_colour(const Subject *self)
{
    const char *background = self->values[BT_CSS_BACKGROUND];
    BtColour colour;
    return !self->node->parent && background && bt_svg_parse_colour(background, &colour) &&
           colour.alpha > 0;
}

static bool takes_backdrop(const Subject *self)
{
    const char *const *backdrops = NAMES("BackgroundImage", "BackgroundAlpha");
    return is_one_of(bt_xml_get(self->node, "in"), backdrops) ||
           is_one_of(bt_xml_get(self->node, "in2"), backdrops);
}

static bool blurs_backdrop(const Subject *self)
{
    return bt_xml_is(self->node, "feGaussianBlur") && takes_backdrop(self);
}

static bool filters_backdrop(const Subject *self)
{
    return g_str_has_prefix(self->node->name, "fe") && takes_backdrop(self) &&
           !blurs_backdrop(self);
}

static bool has_additive_blend(const Subject *self)
{
    return is_one_of(self->values[BT_CSS_BLEND_MODE], NAMES("plus-lighter", "plus-darker"));
}

static bool has_clip_shape(const Subject *self)
{
    return is_set(self->values[BT_CSS_CLIP_PATH]) && !is_url(self->values[BT_CSS_CLIP_PATH]);
}

static bool has_css_mask(const Subject *self)
{
    const char *mask = self->values[BT_CSS_MASK], *mode = self->values[BT_CSS_MASK_MODE];
    return is_set(mask) && (!is_url(mask) || *bt_svg_skip_url(mask) ||
                            (mode && !g_str_equal(mode, "match-source")));
}

static bool has_odd_transform(const Subject *self)
{
    const char *transform = self->values[BT_CSS_TRANSFORM];
    if (bt_svg_is_gradient(self->node) || bt_xml_is(self->node, "pattern"))
        return is_set(transform) && transform != bt_xml_get(self->node, "transform");
    return is_set(self->values[BT_CSS_OFFSET_PATH]) ||
           ((self->values[BT_CSS_TRANSLATE] || self->values[BT_CSS_ROTATE] ||
             self->values[BT_CSS_SCALE]) &&
            !bt_css_transform(self->values, bt_svg_style_initial().metrics, (BtBox){0},
                              &(BtAffine){0}));
}

static bool transforms_about_own_box(const Subject *self)
{
    const char *box = self->values[BT_CSS_TRANSFORM_BOX];
    return bt_css_has_transform(self->values) && box && !g_str_equal(box, "view-box");
}

static bool has_odd_stroke(const Subject *self)
{
    return is_one_of(self->values[BT_CSS_LINEJOIN], NAMES("miter-clip", "arcs")) ||
           (bt_xml_get(self->node, "pathLength") && is_set(self->values[BT_CSS_DASHARRAY]));
}

static bool has_unscaled_stroke(const Subject *self)
{
    return is_set(self->values[BT_CSS_VECTOR_EFFECT]);
}

static bool is_animated(const Subject *self)
{
    return is_set(self->values[BT_CSS_ANIMATION]);
}

static bool has_unread_style(const Subject *self)
{
    return is_set(self->values[BT_CSS_OUTLINE]) || self->values[BT_CSS_ALL];
}

/* librsvg takes a symbol's place and size from `use` alone, and a copy's variables from where the
 * original stands. */
static bool is_intricate_clone(const Subject *self)
{
    const BtXmlNode *target =
        bt_xml_is(self->node, "use") ? bt_xml_follow_href(self->xml, self->node) : NULL;
    return target && (bt_css_sets_variables(self->css, self->node) ||
                      (bt_xml_is(target, "symbol") &&
                       (is_set(bt_xml_get(target, "x")) || is_set(bt_xml_get(target, "y")) ||
                        (bt_xml_get(target, "width") && !bt_xml_get(self->node, "width")))));
}

#define EITHER (BT_DRAWN_BY_BATTEN | BT_DRAWN_BY_LIBRSVG)

static const struct {
    bool (*applies)(const Subject *subject);
    BtLoss loss;
    unsigned painters;
} gaps[] = {
    {has_mesh, BT_LOSS_MESH_GRADIENT, EITHER},
    {has_hatch, BT_LOSS_HATCH, EITHER},
    {has_swatch, BT_LOSS_SWATCH, EITHER},
    {has_missing_paint, BT_LOSS_LINK, EITHER},
    {has_outside_effect, BT_LOSS_LINK, EITHER},
    {shades_in_linear_light, BT_LOSS_LINEAR_LIGHT, EITHER},
    {has_colour_filter, BT_LOSS_COLOUR_FILTER, EITHER},
    {has_page_decoration, BT_LOSS_BACKGROUND, EITHER},
    {has_additive_blend, BT_LOSS_BLEND_MODE, EITHER},
    {has_css_mask, BT_LOSS_MASK, EITHER},
    {has_odd_transform, BT_LOSS_TRANSFORM, EITHER},
    {is_animated, BT_LOSS_ANIMATION, EITHER},
    {has_unread_style, BT_LOSS_STYLE, EITHER},
    {has_page_colour, BT_LOSS_BACKGROUND, BT_DRAWN_BY_LIBRSVG},
    {blurs_backdrop, BT_LOSS_BACKGROUND_BLUR, BT_DRAWN_BY_LIBRSVG},
    {filters_backdrop, BT_LOSS_BACKDROP, BT_DRAWN_BY_LIBRSVG},
    {is_pixelated, BT_LOSS_PIXELATED, BT_DRAWN_BY_LIBRSVG},
    {has_clip_shape, BT_LOSS_CLIP, BT_DRAWN_BY_LIBRSVG},
    {transforms_about_own_box, BT_LOSS_TRANSFORM, BT_DRAWN_BY_LIBRSVG},
    {has_odd_stroke, BT_LOSS_STROKE, BT_DRAWN_BY_LIBRSVG},
    {has_unscaled_stroke, BT_LOSS_UNSCALED_STROKE, BT_DRAWN_BY_LIBRSVG},
    {is_intricate_clone, BT_LOSS_STYLE, BT_DRAWN_BY_LIBRSVG},
};

BtLosses bt_svg_find_gaps(const BtXml *xml, BtCss *css, BtXmlNode *node, BtSvgPainter painter)
{
    Subject subject = {.xml = xml, .css = css, .node = node};
    BtLosses losses = 0;
    bt_css_cascade(css, node, subject.values);
    for (int i = 0; i < 2; i++) {
        const char *paint = subject.values[i ? BT_CSS_STROKE : BT_CSS_FILL];
        subject.paints[i] = is_url(paint) ? bt_xml_resolve(xml, paint) : NULL;
    }
    for (guint i = 0; i < G_N_ELEMENTS(gaps); i++)
        if (gaps[i].painters & painter && gaps[i].applies(&subject))
            losses |= BT_LOSS_BIT(gaps[i].loss);
    return losses;
}
