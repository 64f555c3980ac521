#include "io/svg/stored.h"

#include "curve/measure/distance.h"
#include "io/batten/batten.h"
#include "io/svg/geometry.h"
#include "io/svg/svg.h"

/* Leaves room for the other program's rounding. */
#define TOLERANCE_SLACK 1.25

static BtShape *parse_stored(const BtXmlNode *node)
{
    const char *text = bt_xml_get(node, "batten:shape");
    return text ? bt_batten_parse_shape(text, NULL) : NULL;
}

static bool has_digest(const BtXmlNode *node, const char *data)
{
    g_autofree char *digest = bt_svg_digest(data);
    return g_strcmp0(digest, bt_xml_get(node, "batten:digest")) == 0;
}

static bool looks_like(BtShape *shape, const char *data, double tolerance)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_shape_solve(shape, NULL, NULL);
    if (!bt_svg_build_path(&builder, data) || bt_builder_finish(&builder)->len != shape->drawn->len)
        return false;
    for (int i = 0; i < bt_shape_n_drawn(shape); i++) {
        const BtCurve *stored = bt_shape_drawn(shape, i);
        BtCurve *visible = builder.curves->pdata[i];
        if (visible->settings.closed != stored->settings.closed ||
            !bt_curve_check(visible, NULL, NULL))
            return false;
        bt_curve_solve(visible);
        double size = bt_vec_magnitude(bt_box_size(
            bt_box_union(bt_box_tree_bounds(&visible->tree), bt_box_tree_bounds(&stored->tree))));
        double precision = MAX(tolerance / 10, 1e-7 * size);
        if (bt_vec_distance(bt_curve_eval(stored, 0).p, visible->points[0].pos) > tolerance ||
            bt_curve_distance(stored, visible, precision, tolerance + precision) >
                tolerance + precision)
            return false;
    }
    return true;
}

BtShape *bt_svg_stored_path(const BtXmlNode *path, double tolerance)
{
    const char *data = bt_xml_get(path, "d");
    g_autoptr(BtShape) shape = data ? parse_stored(path) : NULL;
    return shape && (has_digest(path, data) || looks_like(shape, data, TOLERANCE_SLACK * tolerance))
               ? g_steal_pointer(&shape)
               : NULL;
}

BtShape *bt_svg_stored_outline(const BtXmlNode *group)
{
    if (!bt_xml_get(group, "batten:shape"))
        return NULL;
    g_autoptr(GString) data = g_string_new(NULL);
    for (const BtXmlNode *child = group->first_child; child; child = child->next) {
        if (bt_xml_is(child, "path") && bt_xml_get(child, "d") && !bt_xml_get(child, "transform"))
            g_string_append(data, bt_xml_get(child, "d"));
        else if (!bt_xml_is(child, "title"))
            return NULL;
    }
    return data->len && has_digest(group, data->str) ? parse_stored(group) : NULL;
}
