#include "io/svg/css/basic-shape.h"

#include "doc/drawing.h"
#include "io/svg/css/syntax.h"
#include "io/svg/css/transform.h"

/* Ends the text before a keyword, and gives what follows that, or else `otherwise`. */
static const char *cut_at_word(char *text, const char *word, const char *otherwise)
{
    char *found = strstr(text, word);
    if (!found || (found > text && !g_ascii_isspace(found[-1])))
        return otherwise;
    *found = '\0';
    return g_strstrip(found + strlen(word));
}

/* `distances` are those from the centre to the sides that count. */
static bool parse_radius(const char *text, const BtSvgMetrics *metrics, BtSvgDirection direction,
                         const double *distances, int n_distances, double *radius)
{
    bool farthest = g_strcmp0(text, "farthest-side") == 0;
    if (text && !farthest && !g_str_equal(text, "closest-side"))
        return bt_svg_parse_length(text, metrics, direction, radius);
    *radius = fabs(distances[0]);
    for (int i = 1; i < n_distances; i++)
        *radius = (farthest ? fmax : fmin)(*radius, fabs(distances[i]));
    return true;
}

static bool build_round(BtBuilder *builder, char *arguments, const BtSvgMetrics *metrics,
                        bool circle)
{
    g_auto(GStrv) place = bt_css_split(cut_at_word(arguments, "at", "center"), BT_CSS_BLANKS),
                  words = bt_css_split(arguments, BT_CSS_BLANKS);
    g_autofree char *position = g_strjoinv(" ", place);
    BtVec centre = bt_css_position(position, metrics), rest = bt_vec_sub(metrics->viewport, centre),
          radii;
    const double sides[] = {centre.x, rest.x, centre.y, rest.y};
    if (g_strv_length(place) > 2 ||
        !parse_radius(words[0], metrics, circle ? BT_ALONG_DIAGONAL : BT_ALONG_X, sides,
                      circle ? 4 : 2, &radii.x))
        return false;
    radii.y = radii.x;
    if (!circle &&
        !parse_radius(words[0] ? words[1] : NULL, metrics, BT_ALONG_Y, sides + 2, 2, &radii.y))
        return false;
    if (radii.x > 0 && radii.y > 0)
        bt_builder_ellipse(builder, centre, radii);
    return true;
}

typedef enum {
    INSET, /* top, right, bottom and left, inward from those sides */
    RECT,  /* the same, from the top and the left */
    XYWH
} BoxNotation;

static bool build_box(BtBuilder *builder, char *arguments, const BtSvgMetrics *metrics,
                      BoxNotation notation)
{
    const char *radius = cut_at_word(arguments, "round", "0");
    g_auto(GStrv) words = bt_css_split(arguments, BT_CSS_BLANKS);
    guint count = g_strv_length(words);
    BtVec radii, size = metrics->viewport;
    double v[4];
    if (count < (notation == INSET ? 1 : 4) || count > 4 ||
        !bt_svg_parse_length(radius, metrics, BT_ALONG_X, &radii.x) ||
        !bt_svg_parse_length(radius, metrics, BT_ALONG_Y, &radii.y))
        return false;
    for (guint i = 0; i < 4; i++) {
        /* A side that is left out is like the opposite one, or else like the top. */
        const char *word = words[i < count ? i : i % 2 < count ? i % 2 : 0];
        bool across = (i % 2 == 0) == (notation == XYWH);
        if (!bt_svg_parse_length(word, metrics, across ? BT_ALONG_X : BT_ALONG_Y, &v[i]))
            return false;
    }
    const BtBox boxes[] = {[INSET] = {v[3], v[0], size.x - v[1], size.y - v[2]},
                           [RECT] = {v[3], v[0], v[1], v[2]},
                           [XYWH] = {v[0], v[1], v[0] + v[2], v[1] + v[3]}};
    BtBox box = boxes[notation];
    bt_svg_build_rect(builder, bt_box_origin(box), bt_vec(box.x1 - box.x0, box.y1 - box.y0), radii);
    return true;
}

/* Gives what follows any fill rule. */
static const char *take_fill_rule(char *arguments, bool *even_odd)
{
    *even_odd = g_str_has_prefix(arguments, "evenodd");
    return *even_odd || g_str_has_prefix(arguments, "nonzero")
               ? g_strstrip(bt_css_cut(arguments, ","))
               : arguments;
}

static bool build_polygon(BtBuilder *builder, const char *text, const BtSvgMetrics *metrics)
{
    int count = 0;
    for (BtVec corner; *text && builder->n_points <= BT_MAX_POINTS; count++) {
        if (!bt_svg_scan_length(&text, metrics, BT_ALONG_X, &corner.x) ||
            !bt_svg_scan_length(&text, metrics, BT_ALONG_Y, &corner.y))
            return false;
        (count ? bt_builder_line : bt_builder_move)(builder, corner);
    }
    if (count > 1)
        bt_builder_close(builder);
    return count > 0;
}

bool bt_css_build_basic_shape(BtBuilder *builder, const char *text, const BtSvgMetrics *metrics,
                              bool *even_odd)
{
    static const char *const boxes[] = {[INSET] = "inset", [RECT] = "rect", [XYWH] = "xywh", NULL};
    g_autofree char *name = g_ascii_strdown(text, (gssize)strcspn(text, "(")),
                    *arguments = bt_css_arguments(text, name);
    *even_odd = false;
    if (!arguments)
        return false;
    if (g_str_equal(name, "circle") || g_str_equal(name, "ellipse"))
        return build_round(builder, arguments, metrics, g_str_equal(name, "circle"));
    if (g_strv_contains(boxes, name))
        return build_box(builder, arguments, metrics, (BoxNotation)bt_keyword_find(boxes, name));
    const char *rest = take_fill_rule(arguments, even_odd);
    if (g_str_equal(name, "polygon"))
        return build_polygon(builder, rest, metrics);
    g_autofree char *data = g_strdelimit(g_strdup(rest), "\"'", ' ');
    return g_str_equal(name, "path") && bt_svg_build_path(builder, g_strstrip(data));
}
