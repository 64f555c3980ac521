#include "io/svg/style.h"

#include "doc/number.h"

#define MEDIUM_FONT_SIZE 16
#define FONT_SIZE_STEP 1.2

BtSvgStyle bt_svg_style_initial(void)
{
    return (BtSvgStyle){
        .fill = {.paint = bt_paint_of(BT_BLACK), .opacity = 1},
        .stroke = {.paint = {.colour = BT_BLACK}, .opacity = 1},
        .colour = BT_BLACK,
        .pen = {.width = 1, .cap = BT_CAP_BUTT, .join = BT_JOIN_MITER, .miter_limit = 4},
        .metrics = {.font_size = MEDIUM_FONT_SIZE, .root_font_size = MEDIUM_FONT_SIZE},
        .font_weight = 400};
}

static void parse_paint(const char *text, const BtXml *xml, BtSvgPaint *paint)
{
    BtSvgPaint parsed = {.paint = paint->paint, .opacity = paint->opacity};
    if (g_ascii_strncasecmp(text, "url(", 4) == 0) {
        BtXmlNode *server = bt_xml_resolve(xml, text);
        const char *fallback = bt_svg_skip_url(text);
        bool paints = server && (bt_svg_is_gradient(server) || bt_xml_is(server, "pattern")) &&
                      (server->first_child || bt_xml_follow_href(xml, server));
        parsed.server = paints ? server : NULL;
        text = parsed.server ? "black" : *fallback ? fallback : "none";
    }
    parsed.current = g_ascii_strcasecmp(text, "currentColor") == 0;
    parsed.paint.on = parsed.current || bt_svg_parse_colour(text, &parsed.paint.colour);
    *paint = parsed;
}

static void apply_paint(BtSvgStyle *self, const BtXml *xml, BtCssProperty property,
                        const char *text)
{
    BtSvgPaint *paint = property == BT_CSS_FILL ? &self->fill : &self->stroke;
    bool of_fill = g_str_equal(text, "context-fill");
    if (!self->context || !(of_fill || g_str_equal(text, "context-stroke"))) {
        parse_paint(text, xml, paint);
        return;
    }
    double opacity = paint->opacity;
    *paint = of_fill ? self->context->fill : self->context->stroke;
    paint->opacity = opacity;
    self->spelled[property] = self->context->spelled[of_fill ? BT_CSS_FILL : BT_CSS_STROKE];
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
        pen->width = fmax(pen->width, 0);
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

static void apply_font_size(BtSvgMetrics *metrics, const char *text)
{
    static const char *const sizes[] = {"xx-small", "x-small", "small",    "medium",
                                        "large",    "x-large", "xx-large", NULL};
    BtSvgMetrics font = *metrics;
    int named = bt_keyword_find(sizes, text);
    font.viewport.x = font.font_size;
    if (named >= 0)
        metrics->font_size = MEDIUM_FONT_SIZE * pow(FONT_SIZE_STEP, named - 3);
    else if (g_str_equal(text, "larger"))
        metrics->font_size *= FONT_SIZE_STEP;
    else if (g_str_equal(text, "smaller"))
        metrics->font_size /= FONT_SIZE_STEP;
    else
        bt_svg_parse_length(text, &font, BT_ALONG_X, &metrics->font_size);
    metrics->font_size = fmax(metrics->font_size, 0);
}

static int font_weight(const char *text, int inherited)
{
    double weight = g_str_equal(text, "bold") ? 700 : 400;
    if (g_str_equal(text, "bolder"))
        weight = inherited < 350 ? 400 : inherited < 550 ? 700 : 900;
    else if (g_str_equal(text, "lighter"))
        weight = inherited < 550 ? 100 : inherited < 750 ? 400 : 700;
    else if (g_ascii_isdigit(*text))
        bt_number_parse(text, &weight);
    return (int)CLAMP(weight, 1, 1000);
}

static void apply(BtSvgStyle *self, const BtXml *xml, BtCssProperty property, const char *text)
{
    switch (property) {
    case BT_CSS_FONT_SIZE:
        apply_font_size(&self->metrics, text);
        return;
    case BT_CSS_FONT_WEIGHT:
        self->font_weight = font_weight(text, self->font_weight);
        return;
    case BT_CSS_LETTER_SPACING:
        self->letter_spacing = 0;
        bt_svg_parse_length(text, &self->metrics, BT_ALONG_X, &self->letter_spacing);
        return;
    case BT_CSS_WHITE_SPACE:
        self->keeps_blanks |= g_str_has_prefix(text, "pre");
        return;
    case BT_CSS_COLOR:
        bt_svg_parse_colour(text, &self->colour);
        return;
    case BT_CSS_FILL:
    case BT_CSS_STROKE:
        apply_paint(self, xml, property, text);
        return;
    case BT_CSS_FILL_OPACITY:
    case BT_CSS_STROKE_OPACITY:
        bt_svg_parse_opacity(text, property == BT_CSS_FILL_OPACITY ? &self->fill.opacity
                                                                   : &self->stroke.opacity);
        return;
    case BT_CSS_MARKER:
        self->spelled[BT_CSS_MARKER] = NULL;
        for (int i = BT_CSS_MARKER_START; i <= BT_CSS_MARKER_END; i++)
            self->spelled[i] = text;
        return;
    default:
        apply_pen(self, property, text);
    }
}

void bt_svg_style_apply(BtSvgStyle *self, const BtXml *xml, const BtXmlNode *node,
                        const char *const values[BT_CSS_N_PROPERTIES])
{
    const char *blanks = bt_xml_get(node, "xml:space");
    self->keeps_blanks = blanks ? g_str_equal(blanks, "preserve") : self->keeps_blanks;
    for (BtCssProperty property = 0; property < BT_CSS_N_PROPERTIES; property++) {
        if (!values[property] || g_str_equal(values[property], "inherit") ||
            !bt_css_property_is_inherited(property))
            continue;
        self->spelled[property] = values[property];
        apply(self, xml, property, values[property]);
    }
}

static void apply_from_root(BtSvgStyle *self, const BtXml *xml, BtCss *css, BtXmlNode *node)
{
    if (node->parent)
        apply_from_root(self, xml, css, node->parent);
    const char *values[BT_CSS_N_PROPERTIES];
    bt_css_cascade(css, node, values);
    bt_svg_style_apply(self, xml, node, values);
}

BtSvgStyle bt_svg_style_in_place(const BtXml *xml, BtCss *css, BtXmlNode *node, BtVec viewport)
{
    BtSvgStyle style = bt_svg_style_initial();
    style.metrics.viewport = style.metrics.root_viewport = viewport;
    apply_from_root(&style, xml, css, node);
    return style;
}

static BtPaint resolve_paint(const BtSvgStyle *self, const BtSvgPaint *source)
{
    BtPaint paint = source->paint;
    if (source->current)
        paint.colour = self->colour;
    paint.colour.alpha *= source->opacity;
    return paint;
}

/* What the list leaves out follows in the usual order. */
static int paint_order(const char *text)
{
    static const char *const orders[] = {"fsm", "sfm", "mfs", "fms", "smf", "msf", NULL};
    g_autofree char *list = g_strconcat(text ? text : "", " fill stroke markers", NULL);
    g_auto(GStrv) words = g_strsplit_set(list, " \t\n", -1);
    char order[4] = "";
    for (char **word = words; *word; word++)
        if (**word && strchr("fsm", **word) && !strchr(order, **word))
            order[strlen(order)] = **word;
    return bt_keyword_find(orders, order);
}

BtStyle bt_svg_style_resolve(const BtSvgStyle *self)
{
    return (BtStyle){
        .stroke = resolve_paint(self, &self->stroke),
        .fill = resolve_paint(self, &self->fill),
        .pen = self->pen,
        .fill_rule =
            bt_svg_style_is(self, BT_CSS_FILL_RULE, "evenodd") ? BT_FILL_EVENODD : BT_FILL_NONZERO,
        .paint_order =
            self->spelled[BT_CSS_PAINT_ORDER] ? paint_order(self->spelled[BT_CSS_PAINT_ORDER]) : 0,
        .crisp = bt_svg_style_is(self, BT_CSS_SHAPE_RENDERING, "crispedges") ||
                 bt_svg_style_is(self, BT_CSS_SHAPE_RENDERING, "optimizespeed"),
        .opacity = 1};
}
