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

static bool is_gradient(const BtXmlNode *node)
{
    return bt_xml_is(node, "linearGradient") || bt_xml_is(node, "radialGradient");
}

static void parse_paint(const char *text, const BtXml *xml, BtSvgPaint *paint)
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
    parsed.current = g_ascii_strcasecmp(text, "currentColor") == 0;
    parsed.paint.on = parsed.current || bt_svg_parse_colour(text, &parsed.paint.colour);
    *paint = parsed;
}

/* A list with a negative length means a solid line. */
static void parse_dashes(const char *text, BtSvgStyle *self)
{
    BtDashes *dashes = &self->pen.dashes;
    bool solid = g_str_equal(text, "none");
    dashes->count = 0;
    for (double length; dashes->count < BT_MAX_DASHES &&
                        bt_svg_scan_length(&text, &self->metrics, BT_ALONG_DIAGONAL, &length);
         solid |= length < 0)
        dashes->lengths[dashes->count++] = length;
    self->odd_dashes = *text && dashes->count == BT_MAX_DASHES;
    if (solid || bt_dashes_period(dashes) == 0)
        dashes->count = 0;
}

static void apply_pen(BtSvgStyle *self, BtCssProperty property, const char *text)
{
    BtPen *pen = &self->pen;
    if (property == BT_CSS_STROKE_WIDTH) {
        bt_svg_parse_length(text, &self->metrics, BT_ALONG_DIAGONAL, &pen->width);
    } else if (property == BT_CSS_LINECAP) {
        pen->cap = (BtCap)bt_keyword_find(bt_cap_names, text);
    } else if (property == BT_CSS_LINEJOIN) {
        int join = bt_keyword_find(bt_join_names, text);
        pen->join = join >= 0 ? (BtJoin)join : BT_JOIN_MITER;
        self->odd_join = join < 0;
    } else if (property == BT_CSS_MITERLIMIT && bt_number_parse(text, &pen->miter_limit)) {
        pen->miter_limit = CLAMP(pen->miter_limit, 1, BT_MAX_COORDINATE);
    } else if (property == BT_CSS_DASHARRAY) {
        parse_dashes(text, self);
    } else if (property == BT_CSS_DASHOFFSET) {
        bt_svg_parse_length(text, &self->metrics, BT_ALONG_DIAGONAL, &pen->dashes.offset);
    }
}

static void apply(BtSvgStyle *self, const BtXml *xml, BtCssProperty property, const char *text)
{
    BtSvgMetrics font = self->metrics;
    switch (property) {
    case BT_CSS_FONT_SIZE:
        font.viewport.x = font.font_size;
        bt_svg_parse_length(text, &font, BT_ALONG_X, &self->metrics.font_size);
        return;
    case BT_CSS_COLOR:
        bt_svg_parse_colour(text, &self->colour);
        return;
    case BT_CSS_FILL:
    case BT_CSS_STROKE:
        parse_paint(text, xml, property == BT_CSS_FILL ? &self->fill : &self->stroke);
        return;
    case BT_CSS_FILL_OPACITY:
    case BT_CSS_STROKE_OPACITY:
        bt_svg_parse_opacity(text, property == BT_CSS_FILL_OPACITY ? &self->fill.opacity
                                                                   : &self->stroke.opacity);
        return;
    case BT_CSS_FILL_RULE:
        self->fill_rule = g_str_equal(text, "evenodd") ? BT_FILL_EVENODD : BT_FILL_NONZERO;
        return;
    case BT_CSS_VISIBILITY:
        self->invisible = g_str_equal(text, "hidden") || g_str_equal(text, "collapse");
        return;
    case BT_CSS_PAINT_ORDER:
        self->stroke_first =
            strstr(text, "stroke") &&
            (!strstr(text, "fill") || strstr(text, "stroke") < strstr(text, "fill"));
        return;
    case BT_CSS_MARKER:
    case BT_CSS_MARKER_START:
    case BT_CSS_MARKER_MID:
    case BT_CSS_MARKER_END: {
        guint bits = property == BT_CSS_MARKER ? 7 : 1u << (property - BT_CSS_MARKER_START);
        self->markers = bt_xml_resolve(xml, text) ? self->markers | bits : self->markers & ~bits;
        return;
    }
    default:
        apply_pen(self, property, text);
    }
}

void bt_svg_style_apply(BtSvgStyle *self, const BtXml *xml,
                        const char *const values[BT_CSS_N_PROPERTIES])
{
    for (BtCssProperty property = 0; property < BT_CSS_N_PROPERTIES; property++)
        if (values[property] && !g_str_equal(values[property], "inherit"))
            apply(self, xml, property, values[property]);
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
            bt_svg_parse_colour(values[BT_CSS_STOP_COLOR] ? values[BT_CSS_STOP_COLOR] : "black",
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
