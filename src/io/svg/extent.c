#include "io/svg/extent.h"

#include "io/svg/gradient.h"

#define MAX_OCTAVES 16
#define MAX_KERNEL_SIDE 25
/* A Gaussian is nothing this many deviations out. */
#define BLUR_EXTENT 3

bool bt_svg_has_user_units(const BtXml *xml, const BtXmlNode *node)
{
    static const char *const units[][2] = {{"linearGradient", "gradientUnits"},
                                           {"radialGradient", "gradientUnits"},
                                           {"pattern", "patternUnits"},
                                           {"mask", "maskUnits"},
                                           {"filter", "filterUnits"}};
    for (guint i = 0; i < G_N_ELEMENTS(units); i++)
        if (bt_xml_is(node, units[i][0]))
            return g_strcmp0(bt_svg_get_linked(xml, node, units[i][1]), "userSpaceOnUse") == 0;
    while (g_str_has_prefix(node->name, "fe") && node->parent)
        node = node->parent;
    return g_strcmp0(bt_xml_get(node, "primitiveUnits"), "objectBoundingBox") != 0;
}

static double largest(const BtXmlNode *node, const char *name)
{
    const char *text = bt_xml_get(node, name);
    double values[2] = {0, 0};
    if (text)
        bt_svg_scan_numbers(&text, values, 2);
    return fmax(fabs(values[0]), fabs(values[1]));
}

static void add_primitive(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *node)
{
    double radius = BLUR_EXTENT * largest(node, "stdDeviation") +
                    fmax(largest(node, "dx"), largest(node, "dy")) + largest(node, "radius") +
                    largest(node, "scale") + largest(node, "order");
    extent->radius += bt_xml_is(node, "feTile") || (radius > 0 && !bt_svg_has_user_units(xml, node))
                          ? INFINITY
                          : radius;
    if (bt_xml_is(node, "feMorphology"))
        extent->spread = largest(node, "radius");
    extent->primitives += node->parent && bt_xml_is(node->parent, "filter");
    extent->too_costly |=
        largest(node, "numOctaves") > MAX_OCTAVES || largest(node, "order") > MAX_KERNEL_SIDE;
}

static BtBox box_of(const BtXml *xml, const BtXmlNode *node, BtSvgMetrics metrics, double start,
                    double size)
{
    static const char *const names[] = {"x", "y", "width", "height"};
    if (!bt_svg_has_user_units(xml, node))
        metrics.viewport = bt_vec(1, 1);
    double v[] = {start * metrics.viewport.x, start * metrics.viewport.y, size * metrics.viewport.x,
                  size * metrics.viewport.y};
    for (int i = 0; i < 4; i++)
        bt_svg_parse_length(bt_svg_get_linked(xml, node, names[i]), &metrics,
                            i % 2 ? BT_ALONG_Y : BT_ALONG_X, &v[i]);
    return bt_box_intersect(bt_box_of(bt_vec(v[0], v[1]), bt_vec(v[0] + v[2], v[1] + v[3])),
                            bt_box_grow((BtBox){0}, BT_MAX_COORDINATE));
}

void bt_extent_set_region(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *filter,
                          const BtSvgMetrics *metrics)
{
    BtBox region = box_of(xml, filter, *metrics, -0.1, 1.2);
    extent->box = bt_box_is_empty(region) ? (BtBox){0} : region;
    extent->relative = !bt_svg_has_user_units(xml, filter);
}

static double scale_of(const char *transform, const BtSvgMetrics *metrics)
{
    BtAffine map = BT_AFFINE_IDENTITY;
    if (transform)
        bt_svg_parse_transform(transform, metrics, &map);
    return bt_affine_max_scale(map);
}

/* By how much an inner svg element magnifies its content. */
static double zoom_of(const BtXmlNode *node)
{
    BtBox view;
    if (!bt_xml_is(node, "svg") || !bt_svg_parse_view_box(bt_xml_get(node, "viewBox"), &view))
        return 1;
    double zoom = fmax(largest(node, "width") / (view.x1 - view.x0),
                       largest(node, "height") / (view.y1 - view.y0));
    return zoom > 0 ? fmin(zoom, BT_MAX_COORDINATE) : 1;
}

static void add_pattern(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *node,
                        const BtSvgMetrics *metrics)
{
    double side = bt_vec_magnitude(bt_box_size(box_of(xml, node, *metrics, 0, 0))),
           scale = scale_of(bt_svg_get_linked(xml, node, "patternTransform"), metrics),
           inner = extent->tile;
    bool user_units = bt_svg_has_user_units(xml, node);
    BtBox view;
    if (bt_svg_parse_view_box(bt_svg_get_linked(xml, node, "viewBox"), &view)) {
        side *= fmax(1, inner / fmin(view.x1 - view.x0, view.y1 - view.y0));
        inner = 0;
    }
    bool relative_content =
        g_strcmp0(bt_svg_get_linked(xml, node, "patternContentUnits"), "objectBoundingBox") == 0;
    extent->tile = scale * fmax(user_units ? side : 0, relative_content ? 0 : inner);
    extent->relative_tile = scale * fmax(user_units ? 0 : side, relative_content ? inner : 0);
}

void bt_extent_add_element(BtMarkupExtent *extent, const BtXml *xml, const BtXmlNode *node,
                           const BtSvgMetrics *metrics)
{
    if (g_str_has_prefix(node->name, "fe")) {
        add_primitive(extent, xml, node);
    } else if (bt_xml_is(node, "pattern")) {
        add_pattern(extent, xml, node, metrics);
    } else if (!bt_xml_is(node, "text")) {
        double size = fmax(bt_vec_magnitude(metrics->viewport),
                           fmax(largest(node, "width"), largest(node, "height")));
        double scale = scale_of(bt_xml_get(node, "transform"), metrics) * zoom_of(node);
        extent->tile = fmax(extent->tile, extent->relative_tile * size) * scale;
        extent->radius *= fmax(scale, 1);
        extent->relative_tile = 0;
    }
    extent->too_costly |= extent->primitives > BT_MAX_PRIMITIVES;
}

void bt_extent_merge(BtMarkupExtent *extent, const BtMarkupExtent *part)
{
    bool is_primitive = part->primitives == 1 && bt_box_is_empty(part->box);
    extent->radius =
        is_primitive ? extent->radius + part->radius : fmax(extent->radius, part->radius);
    extent->primitives =
        is_primitive ? extent->primitives + 1 : MAX(extent->primitives, part->primitives);
    extent->spread = fmax(extent->spread, part->spread);
    extent->tile = fmax(extent->tile, part->tile);
    extent->relative_tile = fmax(extent->relative_tile, part->relative_tile);
    extent->too_costly |= part->too_costly;
    extent->losses |= part->losses;
}
