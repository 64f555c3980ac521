#include "io/svg/gradient.h"

#define MAX_LINKS 16

/* With a `kind`, only elements of that name count. */
static const char *get_linked(const BtXml *xml, const BtXmlNode *node, const char *name,
                              const char *kind)
{
    for (int link = 0; node && link < MAX_LINKS; link++, node = bt_xml_follow_href(xml, node))
        if (bt_xml_get(node, name) && (!kind || bt_xml_is(node, kind)))
            return bt_xml_get(node, name);
    return NULL;
}

const char *bt_svg_get_linked(const BtXml *xml, const BtXmlNode *node, const char *name)
{
    return get_linked(xml, node, name, NULL);
}
static BtStop read_stop(const BtXml *xml, BtCss *css, BtXmlNode *node)
{
    const char *values[BT_CSS_N_PROPERTIES], *outer[BT_CSS_N_PROPERTIES];
    BtStop stop = {0, BT_BLACK};
    double opacity = 1;
    bt_css_cascade(css, node, values);
    bt_css_cascade(css, node->parent, outer);
    for (int i = BT_CSS_STOP_COLOR; i <= BT_CSS_STOP_OPACITY; i++)
        values[i] = g_strcmp0(values[i], "inherit") == 0 ? outer[i] : values[i];
    if (g_strcmp0(values[BT_CSS_STOP_COLOR], "currentcolor") == 0)
        stop.colour = bt_svg_style_in_place(xml, css, node, bt_vec(0, 0)).colour;
    else if (values[BT_CSS_STOP_COLOR])
        bt_svg_parse_colour(values[BT_CSS_STOP_COLOR], &stop.colour);
    bt_svg_parse_opacity(values[BT_CSS_STOP_OPACITY], &opacity);
    bt_svg_parse_opacity(bt_xml_get(node, "offset"), &stop.offset);
    stop.colour.alpha *= opacity;
    return stop;
}

static BtGradient *read_stops(const BtXml *xml, BtCss *css, const BtXmlNode *node)
{
    g_autoptr(GArray) stops = g_array_new(FALSE, FALSE, sizeof(BtStop));
    for (int link = 0; node && bt_svg_is_gradient(node) && stops->len == 0 && link < MAX_LINKS;
         link++, node = bt_xml_follow_href(xml, node))
        for (BtXmlNode *child = node->first_child; child && stops->len < BT_MAX_STOPS;
             child = child->next)
            if (bt_xml_is(child, "stop")) {
                BtStop stop = read_stop(xml, css, child);
                g_array_append_val(stops, stop);
            }
    BtGradient *gradient = stops->len ? bt_gradient_new((int)stops->len) : NULL;
    for (guint i = 0; i < stops->len; i++) {
        gradient->stops[i] = g_array_index(stops, BtStop, i);
        if (i > 0)
            gradient->stops[i].offset =
                MAX(gradient->stops[i].offset, gradient->stops[i - 1].offset);
    }
    return gradient;
}

typedef struct {
    const BtXml *xml;
    const BtXmlNode *node;
    BtSvgMetrics metrics;
} Source;

static double length_of(const Source *self, const char *name, BtSvgDirection direction,
                        const char *otherwise)
{
    double length = NAN;
    if (!bt_svg_parse_length(get_linked(self->xml, self->node, name, self->node->name),
                             &self->metrics, direction, &length))
        bt_svg_parse_length(otherwise, &self->metrics, direction, &length);
    return length;
}

static void read_circles(const Source *self, BtGradient *gradient)
{
    BtVec focus =
        bt_vec(length_of(self, "fx", BT_ALONG_X, NULL), length_of(self, "fy", BT_ALONG_Y, NULL));
    gradient->radial = true;
    gradient->end =
        bt_vec(length_of(self, "cx", BT_ALONG_X, "50%"), length_of(self, "cy", BT_ALONG_Y, "50%"));
    gradient->start = bt_vec(isnan(focus.x) ? gradient->end.x : focus.x,
                             isnan(focus.y) ? gradient->end.y : focus.y);
    gradient->end_radius = fmax(length_of(self, "r", BT_ALONG_DIAGONAL, "50%"), 0);
    gradient->start_radius = fmax(length_of(self, "fr", BT_ALONG_DIAGONAL, "0"), 0);
}

BtGradient *bt_svg_read_gradient(const BtXml *xml, BtCss *css, BtXmlNode *node, BtVec viewport)
{
    BtGradient *gradient = read_stops(xml, css, node);
    if (!gradient)
        return NULL;
    const char *spread = bt_svg_get_linked(xml, node, "spreadMethod"),
               *transform = bt_svg_get_linked(xml, node, "gradientTransform");
    Source source = {xml, node, bt_svg_style_initial().metrics};
    gradient->element = node->number;
    gradient->box_units =
        g_strcmp0(bt_svg_get_linked(xml, node, "gradientUnits"), "userSpaceOnUse") != 0;
    gradient->spread = spread ? MAX(bt_keyword_find(bt_spread_names, spread), 0) : BT_SPREAD_PAD;
    source.metrics.viewport = source.metrics.root_viewport =
        gradient->box_units ? bt_vec(1, 1) : viewport;
    if (transform && bt_svg_parse_transform(transform, &source.metrics, &gradient->transform) &&
        !bt_matrix_in_range(gradient->transform))
        gradient->transform = BT_AFFINE_IDENTITY;
    if (bt_xml_is(node, "radialGradient")) {
        read_circles(&source, gradient);
    } else {
        gradient->start = bt_vec(length_of(&source, "x1", BT_ALONG_X, "0"),
                                 length_of(&source, "y1", BT_ALONG_Y, "0"));
        gradient->end = bt_vec(length_of(&source, "x2", BT_ALONG_X, "100%"),
                               length_of(&source, "y2", BT_ALONG_Y, "0"));
    }
    /* Some programs write lengths far past any page for a gradient that is one colour. */
    BtBox range = bt_box_grow((BtBox){0}, BT_MAX_COORDINATE);
    gradient->start = bt_box_clamp(range, gradient->start);
    gradient->end = bt_box_clamp(range, gradient->end);
    gradient->start_radius = MIN(gradient->start_radius, BT_MAX_COORDINATE);
    gradient->end_radius = MIN(gradient->end_radius, BT_MAX_COORDINATE);
    return gradient;
}
