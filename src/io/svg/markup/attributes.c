/* The attributes of a captured element. Its style sheets are resolved into one style attribute, and
 * whatever could run a script or would depend on the rest of its file is left out. */
#include "doc/number.h"
#include "io/svg/css/transform.h"
#include "io/svg/geometry.h"
#include "io/svg/markup/private.h"
#include "render/svg/writer.h"

bool bt_css_is_one_value(const char *value)
{
    int depth = 0;
    char quote = 0;
    for (const char *c = value; *c && depth >= 0; c++) {
        if (*c == '"' || *c == '\'')
            quote = (char)(!quote ? *c : quote == *c ? 0 : quote);
        else if (!quote)
            depth += (*c == '(') - (*c == ')');
    }
    return depth == 0 && !quote && !strpbrk(value, ";{}[]!\\@") && !strstr(value, "/*") &&
           !strstr(value, "var(");
}

/* The others are written as attributes, or not at all. */
static bool goes_into_style(BtCssProperty property)
{
    return !(property >= BT_CSS_X && property <= BT_CSS_D) &&
           !(property >= BT_CSS_TRANSFORM && property <= BT_CSS_TRANSFORM_BOX) &&
           !bt_css_property_is_style_only(property);
}

static bool belongs_to_node(BtCssProperty property)
{
    return (property >= BT_CSS_VISIBILITY && property <= BT_CSS_TRANSFORM_BOX) ||
           (property >= BT_CSS_CLIP_PATH && property <= BT_CSS_BLEND_MODE) ||
           property == BT_CSS_ISOLATION;
}

static char *value_of(const BtXmlNode *node, BtCssProperty property, const char *own,
                      const BtSvgStyle *inherited)
{
    char number[BT_NUMBER_SIZE];
    bool paints_nothing = bt_svg_is_gradient(node) || bt_xml_is(node, "filter");
    if (!inherited || !bt_css_property_is_inherited(property))
        return g_strdup(own);
    if (paints_nothing && property != BT_CSS_COLOR &&
        property != BT_CSS_COLOR_INTERPOLATION_FILTERS)
        return NULL;
    /* librsvg's default size is not CSS's. */
    if (property == BT_CSS_FONT_SIZE && (inherited->spelled[property] || bt_xml_is(node, "text")))
        return g_strconcat(
            bt_number_format(fmin(inherited->metrics.font_size, BT_MAX_COORDINATE), number), "px",
            NULL);
    if (property == BT_CSS_FONT_WEIGHT && inherited->spelled[property])
        return g_strdup_printf("%d", inherited->font_weight);
    return g_strdup(inherited->spelled[property]);
}

void bt_capture_write_style(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                            const char *const *values, const BtSvgStyle *inherited, bool is_node)
{
    g_autoptr(GString) style = g_string_new(NULL);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++) {
        g_autofree char *value = !goes_into_style(i) || (is_node && belongs_to_node(i))
                                     ? NULL
                                     : value_of(node, i, values[i], inherited);
        if (!value || !bt_css_is_one_value(value))
            continue;
        double *cost = &part->cost;
        if (i == BT_CSS_FILL || i == BT_CSS_STROKE)
            cost = &part->paint_cost;
        else if (i >= BT_CSS_MARKER && i <= BT_CSS_MARKER_END)
            cost = &part->marker_cost;
        g_autofree char *respelled = bt_respell_property(i, value, &self->metrics),
                        *renamed = bt_capture_rename_references(self, part, respelled, cost);
        if (*renamed && bt_css_is_one_value(renamed))
            g_string_append_printf(style, "%s%s:%s", style->len ? ";" : "", bt_css_property_name(i),
                                   renamed);
    }
    if (style->len)
        bt_append_attribute(part->text, "style", style->str);
}

static void write_length(const BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                         const char *name, const char *value)
{
    static const char *const across[] = {"x", "x1", "x2", "cx", "fx", "rx", "dx", "width", NULL},
                             *const down[] = {"y",  "y1", "y2",     "cy", "fy",
                                              "ry", "dy", "height", NULL};
    BtSvgDirection direction = g_strv_contains(across, name) ? BT_ALONG_X
                               : g_strv_contains(down, name) ? BT_ALONG_Y
                                                             : BT_ALONG_DIAGONAL;
    double length;
    if (g_str_has_suffix(value, "%") && !part->in_viewport &&
        (direction != BT_ALONG_DIAGONAL || g_str_equal(name, "r") || g_str_equal(name, "fr")) &&
        bt_svg_has_user_units(self->xml, node) &&
        bt_svg_parse_length(value, &self->metrics, direction, &length) && isfinite(length))
        bt_append_numbers(part->text, name, &length, 1);
    else
        bt_append_respelled(part->text, node, name, value, &self->metrics, direction);
}

/* Defaults that are percentages, which would mean something else in another viewport. */
static const char *default_length(const BtCapture *self, const BtXmlNode *node, const char *name)
{
    bool sized = g_str_equal(name, "width") || g_str_equal(name, "height"),
         placed = g_str_equal(name, "x") || g_str_equal(name, "y");
    if (bt_xml_href(node) || !bt_svg_has_user_units(self->xml, node))
        return NULL;
    if (bt_xml_is(node, "filter") || bt_xml_is(node, "mask"))
        return sized ? "120%" : placed ? "-10%" : NULL;
    if (bt_xml_is(node, "radialGradient"))
        return *name == 'c' || g_str_equal(name, "r") ? "50%" : NULL;
    return NULL;
}

void bt_capture_write_geometry(const BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                               const char *const *values)
{
    g_autofree char *data = values[BT_CSS_D] ? bt_svg_unwrap_path(values[BT_CSS_D]) : NULL;
    for (BtCssProperty i = BT_CSS_X; i <= BT_CSS_D; i++) {
        const char *name = bt_css_property_name(i), *value = i == BT_CSS_D ? data : values[i];
        value = value ? value : bt_xml_get(node, name);
        value = value ? value : default_length(self, node, name);
        if (value)
            write_length(self, part, node, name, value);
    }
}

void bt_capture_write_transform(const BtCapture *self, BtCapturePart *part,
                                const char *const *values)
{
    BtAffine map;
    if (!bt_css_has_transform(values))
        return;
    bt_css_transform(values, self->metrics, bt_box_of(bt_vec(0, 0), self->metrics.viewport), &map);
    /* Any map that flattens the element hides it. */
    g_autofree char *transform =
        bt_matrix_in_range(map) ? bt_svg_format_transform(map) : g_strdup("scale(0)");
    if (*transform)
        bt_append_attribute(part->text, "transform", transform);
}

static bool is_plain_attribute(const char *name)
{
    static const char *const dropped[] = {"", "id", "class", "style", "href", "font", NULL};
    return !g_strv_contains(dropped, name) && !strchr(name, ':') &&
           g_ascii_strncasecmp(name, "on", 2) != 0 && !g_str_has_prefix(name, "data-") &&
           !g_str_has_prefix(name, "aria-") && !bt_css_is_property(name);
}

void bt_capture_write_attributes(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                                 const BtSvgStyle *inherited, bool is_node)
{
    const char *blanks = bt_xml_get(node, "xml:space");
    for (int i = 0; i < node->n_attributes; i++)
        if (is_plain_attribute(node->attributes[i].name))
            write_length(self, part, node, node->attributes[i].name, node->attributes[i].value);
    if (inherited ? inherited->keeps_blanks &&
                        (is_node || bt_xml_is(node, "pattern") || bt_xml_is(node, "mask"))
                  : g_strcmp0(blanks, "preserve") == 0)
        bt_append_attribute(part->text, "xml:space", "preserve");
}
