#include "io/svg/style.h"

#include "doc/number.h"

#define MAX_GRADIENT_LINKS 16
#define MAX_STOPS 64
#define PATTERN_GREY ((BtColour){160, 160, 160, 1})

BtSvgStyle bt_svg_style_initial(void)
{
    return (BtSvgStyle){
        .fill = {.paint = {true, BT_BLACK}, .opacity = 1},
        .stroke = {.paint = {false, BT_BLACK}, .opacity = 1},
        .colour = BT_BLACK,
        .pen = {.width = 1, .cap = BT_CAP_BUTT, .join = BT_JOIN_MITER, .miter_limit = 4},
        .metrics = {.font_size = 16, .root_font_size = 16}};
}

bool bt_svg_parse_opacity(const char *text, double *opacity)
{
    double value;
    if (!text || !bt_number_scan(&text, &value) || (*text && !g_str_equal(text, "%")))
        return false;
    value /= *text ? 100 : 1;
    *opacity = CLAMP(value, 0, 1);
    return true;
}

static bool is_gradient(const BtXmlNode *node)
{
    return bt_xml_is(node, "linearGradient") || bt_xml_is(node, "radialGradient");
}

static bool parse_paint(const char *text, const BtXml *xml, BtSvgPaint *paint)
{
    BtSvgPaint parsed = {.paint = paint->paint, .opacity = paint->opacity};
    if (g_ascii_strncasecmp(text, "url(", 4) == 0) {
        BtXmlNode *server = bt_xml_resolve(xml, text);
        const char *fallback =
            bt_svg_skip_separator(text + strcspn(text, ")") + (strchr(text, ')') != NULL));
        bool paints = server && (is_gradient(server) || bt_xml_is(server, "pattern")) &&
                      (server->first_child || bt_xml_follow_href(xml, server));
        parsed.server = paints ? server : NULL;
        text = parsed.server ? "black" : *fallback ? fallback : "none";
    }
    const char *profile = strstr(text, " icc-color");
    g_autofree char *colour = g_strndup(text, profile ? (size_t)(profile - text) : strlen(text));
    parsed.current = g_ascii_strcasecmp(colour, "currentColor") == 0;
    if (!bt_paint_parse(parsed.current ? "black" : colour, &parsed.paint))
        return false;
    *paint = parsed;
    return true;
}

/* A list with a negative length means a solid line. */
static bool parse_dashes(const char *text, BtSvgStyle *self)
{
    BtDashes *dashes = &self->pen.dashes;
    bool solid = g_str_equal(text, "none");
    dashes->count = 0;
    for (double length; dashes->count < BT_MAX_DASHES &&
                        bt_svg_scan_length(&text, &self->metrics, BT_ALONG_DIAGONAL, &length);
         solid |= length < 0)
        dashes->lengths[dashes->count++] = length;
    self->odd_dashes = *text && dashes->count == BT_MAX_DASHES;
    bool fine = solid || !*text || self->odd_dashes;
    if (solid || !fine || bt_dashes_period(dashes) == 0)
        dashes->count = 0;
    return fine;
}

static bool apply_pen(BtSvgStyle *self, BtCssProperty property, const char *text)
{
    BtPen *pen = &self->pen;
    double number;
    int keyword = bt_keyword_find(property == BT_CSS_LINECAP ? bt_cap_names : bt_join_names, text);
    switch (property) {
    case BT_CSS_STROKE_WIDTH:
        if (!bt_svg_parse_length(text, &self->metrics, BT_ALONG_DIAGONAL, &number) || number < 0)
            return false;
        pen->width = number;
        return true;
    case BT_CSS_LINECAP:
        pen->cap = keyword >= 0 ? (BtCap)keyword : pen->cap;
        return keyword >= 0;
    case BT_CSS_LINEJOIN:
        pen->join = keyword >= 0 ? (BtJoin)keyword : BT_JOIN_MITER;
        self->odd_join = keyword < 0;
        return true;
    case BT_CSS_MITERLIMIT:
        if (!bt_number_parse(text, &number))
            return false;
        pen->miter_limit = CLAMP(number, 1, BT_MAX_COORDINATE);
        return true;
    case BT_CSS_DASHARRAY:
        return parse_dashes(text, self);
    case BT_CSS_DASHOFFSET:
        return bt_svg_parse_length(text, &self->metrics, BT_ALONG_DIAGONAL, &pen->dashes.offset);
    default:
        return true;
    }
}

static bool apply(BtSvgStyle *self, const BtXml *xml, BtCssProperty property, const char *text)
{
    BtSvgMetrics font = self->metrics;
    switch (property) {
    case BT_CSS_FONT_SIZE:
        font.viewport.x = font.font_size;
        bt_svg_parse_length(text, &font, BT_ALONG_X, &self->metrics.font_size);
        return true;
    case BT_CSS_COLOR:
        return bt_colour_parse(text, &self->colour) ||
               g_ascii_strcasecmp(text, "currentColor") == 0;
    case BT_CSS_FILL:
    case BT_CSS_STROKE:
        return parse_paint(text, xml, property == BT_CSS_FILL ? &self->fill : &self->stroke);
    case BT_CSS_FILL_OPACITY:
    case BT_CSS_STROKE_OPACITY:
        return bt_svg_parse_opacity(text, property == BT_CSS_FILL_OPACITY ? &self->fill.opacity
                                                                          : &self->stroke.opacity);
    case BT_CSS_FILL_RULE:
        self->fill_rule = g_str_equal(text, "evenodd") ? BT_FILL_EVENODD : BT_FILL_NONZERO;
        return true;
    case BT_CSS_VISIBILITY:
        self->invisible = g_str_equal(text, "hidden") || g_str_equal(text, "collapse");
        return true;
    case BT_CSS_PAINT_ORDER:
        self->stroke_first =
            strstr(text, "stroke") &&
            (!strstr(text, "fill") || strstr(text, "stroke") < strstr(text, "fill"));
        return true;
    case BT_CSS_MARKER:
    case BT_CSS_MARKER_START:
    case BT_CSS_MARKER_MID:
    case BT_CSS_MARKER_END: {
        guint bits = property == BT_CSS_MARKER ? 7 : 1u << (property - BT_CSS_MARKER_START);
        self->markers = bt_xml_resolve(xml, text) ? self->markers | bits : self->markers & ~bits;
        return true;
    }
    default:
        return apply_pen(self, property, text);
    }
}

int bt_svg_style_apply(BtSvgStyle *self, const BtXml *xml,
                       const char *const values[BT_CSS_N_PROPERTIES])
{
    int unread = 0;
    for (BtCssProperty property = 0; property < BT_CSS_N_PROPERTIES; property++)
        if (values[property] && *values[property] && !g_str_equal(values[property], "inherit"))
            unread += !apply(self, xml, property, values[property]);
    return unread;
}

/* The mean of a gradient's stops. Gives whether they differ, which a one-colour swatch's do not. */
static bool average_gradient(const BtSvgStyle *self, const BtXml *xml, BtCss *css,
                             BtXmlNode *gradient, BtPaint *paint)
{
    double sum[4] = {0};
    int count = 0;
    bool varies = false;
    for (int link = 0; gradient && count == 0 && link < MAX_GRADIENT_LINKS;
         link++, gradient = bt_xml_follow_href(xml, gradient)) {
        BtXmlNode *stop = gradient->first_child;
        for (int seen = 0; stop && seen < MAX_STOPS; stop = stop->next, seen++) {
            const char *values[BT_CSS_N_PROPERTIES];
            BtPaint own = {true, self->colour};
            double opacity = 1;
            if (!bt_xml_is(stop, "stop"))
                continue;
            bt_css_cascade(css, stop, values);
            bt_colour_parse(values[BT_CSS_STOP_COLOR] ? values[BT_CSS_STOP_COLOR] : "black",
                            &own.colour);
            bt_svg_parse_opacity(values[BT_CSS_STOP_OPACITY], &opacity);
            own.colour.alpha *= opacity;
            varies |= count++ > 0 && !bt_paint_equal(own, *paint);
            *paint = own;
            const double parts[] = {own.colour.r, own.colour.g, own.colour.b, 1};
            for (int i = 0; i < 4; i++)
                sum[i] += parts[i] * own.colour.alpha;
        }
    }
    paint->on = count > 0;
    if (varies && sum[3] > 0)
        paint->colour = (BtColour){lround(sum[0] / sum[3]), lround(sum[1] / sum[3]),
                                   lround(sum[2] / sum[3]), sum[3] / count};
    return varies;
}

static BtPaint resolve_paint(const BtSvgStyle *self, const BtSvgPaint *source, const BtXml *xml,
                             BtCss *css, int *losses)
{
    BtPaint paint = source->paint;
    if (source->current) {
        paint.colour = self->colour;
    } else if (source->server && is_gradient(source->server)) {
        losses[BT_LOSS_GRADIENT] += average_gradient(self, xml, css, source->server, &paint);
    } else if (source->server) {
        paint.colour = PATTERN_GREY;
        losses[BT_LOSS_PATTERN]++;
    }
    paint.colour.alpha *= source->opacity;
    return paint;
}

BtStyle bt_svg_style_resolve(const BtSvgStyle *self, const BtXml *xml, BtCss *css,
                             int losses[BT_N_LOSSES])
{
    BtStyle style = {resolve_paint(self, &self->stroke, xml, css, losses),
                     resolve_paint(self, &self->fill, xml, css, losses), self->pen, self->fill_rule,
                     1};
    losses[BT_LOSS_MARKER] += self->markers != 0;
    losses[BT_LOSS_PAINT_ORDER] += self->stroke_first && style.fill.on && bt_style_strokes(&style);
    losses[BT_LOSS_STROKE] += (self->odd_join || self->odd_dashes) && bt_style_strokes(&style);
    return style;
}
