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

void bt_svg_build_rect(BtBuilder *builder, BtVec corner, BtVec size, BtVec radii)
{
    if (!(size.x > 0 && size.y > 0))
        return;
    BtVec r = radii.x > 0 && radii.y > 0
                  ? bt_vec(MIN(radii.x, size.x / 2), MIN(radii.y, size.y / 2))
                  : bt_vec(0, 0);
    double left = corner.x + r.x, top = corner.y + r.y,
           right = 2 * r.x == size.x ? left : corner.x + size.x - r.x,
           bottom = 2 * r.y == size.y ? top : corner.y + size.y - r.y;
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
}

static bool build_rect(BtBuilder *builder, const BtSvgElement *element)
{
    bt_svg_build_rect(builder, properties(element, BT_CSS_X, BT_CSS_Y, 0),
                      properties(element, BT_CSS_WIDTH, BT_CSS_HEIGHT, 0), radii_of(element));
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

char *bt_svg_unwrap_path(const char *value)
{
    if (!g_str_has_prefix(value, "path("))
        return g_strdup(g_str_equal(value, "none") ? "" : value);
    value += strlen("path(") + strspn(value + strlen("path("), " \"'");
    return g_strndup(value, strcspn(value, "\"'"));
}

static bool build_path(BtBuilder *builder, const BtSvgElement *element)
{
    const char *value = element->values[BT_CSS_D];
    g_autofree char *data = value ? bt_svg_unwrap_path(value) : NULL;
    return !data || !*data || bt_svg_build_path(builder, data);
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

BtVec bt_svg_complete_size(BtVec size, BtVec natural)
{
    if (isnan(size.x))
        size.x = isnan(size.y) ? natural.x : size.y * natural.x / natural.y;
    if (isnan(size.y))
        size.y = size.x * natural.y / natural.x;
    return size;
}

BtBox bt_svg_frame(const char *const *values, const BtSvgMetrics *metrics, BtVec natural)
{
    const BtSvgElement element = {NULL, values, metrics};
    BtVec corner = properties(&element, BT_CSS_X, BT_CSS_Y, 0),
          size =
              bt_svg_complete_size(properties(&element, BT_CSS_WIDTH, BT_CSS_HEIGHT, NAN), natural);
    return (BtBox){corner.x, corner.y, corner.x + size.x, corner.y + size.y};
}

bool bt_svg_frame_is_usable(BtBox frame)
{
    return frame.x0 < frame.x1 && frame.y0 < frame.y1 &&
           bt_box_encloses(bt_box_grow((BtBox){0}, BT_MAX_COORDINATE), frame);
}
