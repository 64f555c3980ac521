#include "io/svg/css/transform.h"

#include "doc/style.h"
#include "io/svg/css/syntax.h"

bool bt_css_has_transform(const char *const values[BT_CSS_N_PROPERTIES])
{
    return values[BT_CSS_TRANSFORM] || values[BT_CSS_TRANSLATE] || values[BT_CSS_ROTATE] ||
           values[BT_CSS_SCALE];
}

BtVec bt_css_position(const char *text, const BtSvgMetrics *metrics)
{
    static const char *const words[] = {"left", "center", "right", "top", "center", "bottom", NULL};
    g_auto(GStrv) parts = bt_css_split(text, BT_CSS_BLANKS);
    double place[] = {metrics->viewport.x / 2, metrics->viewport.y / 2},
           whole[] = {metrics->viewport.x, metrics->viewport.y};
    for (int i = 0; i < 2 && parts[i]; i++) {
        int word = bt_keyword_find(words, parts[i]);
        if (word < 0)
            bt_svg_parse_length(parts[i], metrics, i ? BT_ALONG_Y : BT_ALONG_X, &place[i]);
        else if (word != 1)
            place[word / 3] = whole[word / 3] * (word % 3) / 2;
    }
    return bt_vec(place[0], place[1]);
}

bool bt_css_transform(const char *const values[BT_CSS_N_PROPERTIES], BtSvgMetrics metrics,
                      BtBox box, BtAffine *map)
{
    /* These act after `transform`, in this order. Each is like the function of its name. */
    static const BtCssProperty singles[] = {BT_CSS_SCALE, BT_CSS_ROTATE, BT_CSS_TRANSLATE};
    BtAffine whole = BT_AFFINE_IDENTITY;
    BtVec origin = bt_box_origin(box);
    bool understood = true;
    metrics.viewport = bt_box_size(box);
    if (values[BT_CSS_TRANSFORM])
        bt_svg_parse_transform(values[BT_CSS_TRANSFORM], &metrics, &whole);
    for (guint i = 0; i < G_N_ELEMENTS(singles); i++) {
        const char *value = values[singles[i]];
        if (!value || g_str_equal(value, "none"))
            continue;
        g_autofree char *call = g_strdup_printf("%s(%s)", bt_css_property_name(singles[i]), value);
        BtAffine part = BT_AFFINE_IDENTITY;
        understood &= bt_svg_parse_transform(call, &metrics, &part);
        whole = bt_affine_then(whole, part);
    }
    if (values[BT_CSS_TRANSFORM_ORIGIN])
        origin = bt_vec_add(origin, bt_css_position(values[BT_CSS_TRANSFORM_ORIGIN], &metrics));
    *map = bt_affine_about(whole, origin);
    return understood;
}
