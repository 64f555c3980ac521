/* The basic shapes. */
#include "io/svg/geometry.h"

#include "doc/drawing.h"

double bt_svg_length(const BtXmlNode *node, const char *name, const BtSvgMetrics *metrics,
                     BtSvgDirection direction, double otherwise)
{
    bt_svg_parse_length(bt_xml_get(node, name), metrics, direction, &otherwise);
    return otherwise;
}

static BtVec pair(const BtSvgElement *element, const char *x, const char *y, double otherwise)
{
    BtVec value = {otherwise, otherwise};
    bt_svg_parse_length(x, element->metrics, BT_ALONG_X, &value.x);
    bt_svg_parse_length(y, element->metrics, BT_ALONG_Y, &value.y);
    return value;
}

static BtVec properties(const BtSvgElement *element, BtCssProperty x, BtCssProperty y,
                        double otherwise)
{
    return pair(element, element->values[x], element->values[y], otherwise);
}

static BtVec attributes(const BtSvgElement *element, const char *x, const char *y)
{
    return pair(element, bt_xml_get(element->node, x), bt_xml_get(element->node, y), 0);
}

/* A radius that is missing or negative takes the other's value. */
static BtVec radii_of(const BtSvgElement *element)
{
    BtVec r = properties(element, BT_CSS_RX, BT_CSS_RY, -1);
    return bt_vec(r.x >= 0 ? r.x : r.y, r.y >= 0 ? r.y : r.x);
}

static bool build_rect(BtBuilder *builder, const BtSvgElement *element)
{
    BtVec at = properties(element, BT_CSS_X, BT_CSS_Y, 0),
          size = properties(element, BT_CSS_WIDTH, BT_CSS_HEIGHT, 0), r = radii_of(element);
    if (!(size.x > 0 && size.y > 0))
        return true;
    r = r.x > 0 && r.y > 0 ? bt_vec(MIN(r.x, size.x / 2), MIN(r.y, size.y / 2)) : bt_vec(0, 0);
    double left = at.x + r.x, top = at.y + r.y,
           right = 2 * r.x == size.x ? left : at.x + size.x - r.x,
           bottom = 2 * r.y == size.y ? top : at.y + size.y - r.y;
    const BtVec centres[] = {{right, top}, {right, bottom}, {left, bottom}, {left, top}},
                spokes[] = {{0, -r.y}, {r.x, 0}, {0, r.y}, {-r.x, 0}, {0, -r.y}};
    bt_builder_move(builder, bt_vec_add(centres[3], spokes[0]));
    for (int i = 0; i < 4; i++) {
        bt_builder_line(builder, bt_vec_add(centres[i], spokes[i]));
        if (r.x > 0)
            bt_builder_arc(builder, centres[i], spokes[i], spokes[i + 1], 0, G_PI_2,
                           bt_vec_add(centres[i], spokes[i + 1]));
    }
    bt_builder_close(builder);
    return true;
}

static bool build_ellipse(BtBuilder *builder, const BtSvgElement *element)
{
    double r = 0;
    bt_svg_parse_length(element->values[BT_CSS_R], element->metrics, BT_ALONG_DIAGONAL, &r);
    BtVec radii = bt_xml_is(element->node, "circle") ? bt_vec(r, r) : radii_of(element);
    if (radii.x > 0 && radii.y > 0)
        bt_builder_ellipse(builder, properties(element, BT_CSS_CX, BT_CSS_CY, 0), radii);
    return true;
}

static bool build_line(BtBuilder *builder, const BtSvgElement *element)
{
    bt_builder_move(builder, attributes(element, "x1", "y1"));
    bt_builder_line(builder, attributes(element, "x2", "y2"));
    return true;
}

static bool build_polygon(BtBuilder *builder, const BtSvgElement *element)
{
    const char *text = bt_xml_get(element->node, "points");
    int count = 0, scanned = 0;
    for (double v[2]; text && builder->n_points <= BT_MAX_POINTS &&
                      (scanned = bt_svg_scan_numbers(&text, v, 2)) == 2;
         count++)
        if (count)
            bt_builder_line(builder, bt_vec(v[0], v[1]));
        else
            bt_builder_move(builder, bt_vec(v[0], v[1]));
    if (count > 1 && bt_xml_is(element->node, "polygon"))
        bt_builder_close(builder);
    return !text || (!*text && scanned == 0);
}

static bool build_path(BtBuilder *builder, const BtSvgElement *element)
{
    const char *data = element->values[BT_CSS_D];
    if (data && g_str_has_prefix(data, "path(")) {
        data += strlen("path(") + strspn(data + strlen("path("), " \"'");
        g_autofree char *quoted = g_strndup(data, strcspn(data, "\"'"));
        return bt_svg_build_path(builder, quoted);
    }
    return !data || g_str_equal(data, "none") || bt_svg_build_path(builder, data);
}

typedef bool (*BuildFunc)(BtBuilder *builder, const BtSvgElement *element);

static BuildFunc builder_for(const BtXmlNode *node)
{
    static const struct {
        const char *name;
        BuildFunc build;
    } shapes[] = {{"path", build_path},       {"rect", build_rect}, {"circle", build_ellipse},
                  {"ellipse", build_ellipse}, {"line", build_line}, {"polyline", build_polygon},
                  {"polygon", build_polygon}};
    for (guint i = 0; i < G_N_ELEMENTS(shapes); i++)
        if (bt_xml_is(node, shapes[i].name))
            return shapes[i].build;
    return NULL;
}

bool bt_svg_is_shape(const BtXmlNode *node)
{
    return builder_for(node) != NULL;
}

bool bt_svg_build_shape(BtBuilder *builder, const BtSvgElement *element)
{
    return builder_for(element->node)(builder, element);
}
