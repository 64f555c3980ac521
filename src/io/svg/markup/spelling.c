#include "io/svg/css/syntax.h"
#include "io/svg/markup/private.h"
#include "render/svg/attributes.h"

static bool append_colour(GString *text, const char *value)
{
    BtColour colour;
    char hex[BT_COLOUR_HEX_SIZE];
    if (!bt_svg_parse_colour(value, &colour))
        return false;
    if (colour.alpha == 1) {
        g_string_append(text, bt_colour_format(colour, hex));
        return true;
    }
    g_string_append_printf(text, "rgba(%d,%d,%d,", colour.r, colour.g, colour.b);
    bt_append_rounded(text, colour.alpha);
    g_string_append_c(text, ')');
    return true;
}

/* Whether a length has a function in it, or a unit that is newer than SVG 1.1. */
static bool is_modern_length(const char *value)
{
    static const char *const old_units[] = {"",   "px", "%",  "pt", "pc", "mm",
                                            "cm", "in", "em", "ex", NULL};
    const char *unit = value + strlen(value);
    while (unit > value && (g_ascii_isalpha(unit[-1]) || unit[-1] == '%'))
        unit--;
    return strchr(value, '(') || !g_strv_contains(old_units, unit);
}

static bool append_length(GString *text, const char *value, const BtSvgMetrics *metrics,
                          BtSvgDirection direction)
{
    double length;
    if (!bt_svg_parse_length(value, metrics, direction, &length) || !isfinite(length))
        return false;
    bt_append_rounded(text, length);
    return true;
}

static void append_shadow(GString *text, const char *arguments, const BtSvgMetrics *metrics)
{
    g_auto(GStrv) words = bt_css_split(arguments, BT_CSS_BLANKS);
    g_string_append(text, "drop-shadow(");
    for (char **word = words; *word; word++) {
        g_string_append(text, word == words ? "" : " ");
        if (append_length(text, *word, metrics, BT_ALONG_X))
            g_string_append(text, "px");
        else if (!append_colour(text, *word))
            g_string_append(text, *word);
    }
    g_string_append_c(text, ')');
}

static void append_filters(GString *text, const char *value, const BtSvgMetrics *metrics)
{
    g_auto(GStrv) functions = bt_css_split(value, BT_CSS_BLANKS);
    for (char **function = functions; *function; function++) {
        g_autofree char *shadow = bt_css_arguments(*function, "drop-shadow"),
                        *blur = bt_css_arguments(*function, "blur");
        double radius;
        g_string_append(text, function == functions ? "" : " ");
        if (shadow) {
            append_shadow(text, shadow, metrics);
        } else if (bt_svg_parse_length(blur, metrics, BT_ALONG_X, &radius) && isfinite(radius)) {
            bt_append_rounded(g_string_append(text, "blur("), radius);
            g_string_append(text, "px)");
        } else {
            g_string_append(text, *function);
        }
    }
}

char *bt_respell_property(BtCssProperty property, const char *value, const BtSvgMetrics *metrics)
{
    GString *text = g_string_new(NULL);
    switch (bt_css_property_grammar(property)) {
    case BT_GRAMMAR_COLOUR:
    case BT_GRAMMAR_PAINT:
        if (*value != '#' || strchr(value, '('))
            append_colour(text, value);
        break;
    case BT_GRAMMAR_LENGTH:
    case BT_GRAMMAR_SIZE:
        if (is_modern_length(value) && append_length(text, value, metrics, BT_ALONG_DIAGONAL))
            g_string_append(text, "px");
        break;
    default:
        if (property == BT_CSS_FILTER)
            append_filters(text, value, metrics);
    }
    return g_string_free(text->len ? text : g_string_append(text, value), FALSE);
}

/* Whether a filter primitive's input is one of SVG's own, or the result of an earlier primitive. */
static bool is_known_input(const BtXmlNode *node, const char *name)
{
    static const char *const standard[] = {
        "SourceGraphic", "SourceAlpha", "BackgroundImage", "BackgroundAlpha", "FillPaint",
        "StrokePaint",   NULL};
    if (!node->parent)
        return true;
    const BtXmlNode *earlier = (bt_xml_is(node, "feMergeNode") ? node->parent : node)->previous;
    for (int i = 0; earlier && i <= BT_MAX_PRIMITIVES; earlier = earlier->previous, i++)
        if (bt_is_filter_primitive(earlier) && g_strcmp0(bt_xml_get(earlier, "result"), name) == 0)
            return true;
    /* In a substitute, the filter's `result` tells of one that comes before the substitute. */
    return earlier || g_strcmp0(bt_xml_get(node->parent, "result"), name) == 0 ||
           g_strv_contains(standard, name);
}

static bool is_addition(const BtXmlNode *node)
{
    return bt_xml_is(node, "feComposite") &&
           g_strcmp0(bt_xml_get(node, "operator"), "lighter") == 0;
}

void bt_append_respelled(GString *text, const BtXmlNode *node, const char *name, const char *value,
                         const BtSvgMetrics *metrics, BtSvgDirection direction)
{
    static const char *const lengths[] = {"x",  "y",     "x1",     "y1",     "x2", "y2",
                                          "cx", "cy",    "r",      "rx",     "ry", "fx",
                                          "fy", "width", "height", "orient", NULL};
    g_autoptr(GString) number = g_string_new(NULL);
    /* An input that names nothing is the default input, where librsvg would draw nothing. */
    if ((g_str_equal(name, "in") || g_str_equal(name, "in2")) && !is_known_input(node, value))
        return;
    if (is_addition(node) && (*name == 'k' || g_str_equal(name, "operator")))
        g_string_append(text, *name == 'k' ? "" : " operator=\"arithmetic\" k2=\"1\" k3=\"1\"");
    else if (g_strv_contains(lengths, name) && is_modern_length(value) &&
             append_length(number, value, metrics, direction))
        bt_append_attribute(text, name, number->str);
    else
        bt_append_attribute(text, name, value);
}

void bt_open_viewport(GString *text, BtBox frame)
{
    g_autoptr(GString) style = g_string_new(NULL);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++)
        if (bt_css_property_is_inherited(i) && i != BT_CSS_VISIBILITY)
            g_string_append_printf(style, "%s:initial;", bt_css_property_name(i));
    g_string_append(text, "<svg");
    bt_append_frame(text, frame);
    bt_append_attribute(text, "style", style->str);
}
