/* Text in one style and in even lines is Batten's own. Any other is left to librsvg. */
#include "io/svg/reader.h"
#include "render/text.h"

#define DEFAULT_FAMILY "Times New Roman"
/* In sizes. Files round the places of their lines. */
#define EVEN_LINES 0.005
/* From here on characters are pictures, which have no outlines. */
#define FIRST_EMOJI 0x1f000

static bool is_usual(const char *value)
{
    static const char *const usual[] = {
        "normal", "none",          "auto", "baseline", "alphabetic", "ltr",     "lr",
        "lr-tb",  "horizontal-tb", "0",    "0px",      "0em",        "inherit", NULL};
    return !value || g_strv_contains(usual, value);
}

static bool is_simple(const BtSvgScope *scope)
{
    static const char *const attributes[] = {"dx", "dy", "rotate", "textLength"};
    for (BtCssProperty i = BT_CSS_FONT_VARIANT; i <= BT_CSS_UNICODE_BIDI; i++)
        if (!is_usual(scope->values[i]) || !is_usual(scope->style.spelled[i]))
            return false;
    for (guint i = 0; i < G_N_ELEMENTS(attributes); i++)
        if (!is_usual(bt_xml_get(scope->node, attributes[i])))
            return false;
    return scope->style.metrics.font_size >= BT_MIN_FONT_SIZE &&
           scope->style.metrics.font_size <= BT_MAX_COORDINATE;
}

/* False for a list of places. */
static bool read_place(const BtSvgScope *scope, BtVec *place)
{
    const char *x = bt_xml_get(scope->node, "x"), *y = bt_xml_get(scope->node, "y");
    return (!x || bt_svg_parse_length(x, &scope->style.metrics, BT_ALONG_X, &place->x)) &&
           (!y || bt_svg_parse_length(y, &scope->style.metrics, BT_ALONG_Y, &place->y));
}

static bool is_blank(const GString *text)
{
    return !text || text->str[strspn(text->str, " \t\r\n")] == '\0';
}

static bool append_line(GString *words, const BtSvgScope *scope)
{
    g_autofree char *line = g_strdelimit(g_strdup(scope->node->text->str), "\t\r\n", ' ');
    bool keep = scope->style.keeps_blanks;
    for (const char *at = keep ? line : g_strstrip(line); *at; at = g_utf8_next_char(at)) {
        if (g_utf8_get_char(at) >= FIRST_EMOJI)
            return false;
        if (keep || *at != ' ' || at[1] != ' ')
            g_string_append_unichar(words, g_utf8_get_char(at));
    }
    return true;
}

static bool look_alike(const BtSvgStyle *a, const BtSvgStyle *b)
{
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++)
        if (g_strcmp0(a->spelled[i], b->spelled[i]) != 0)
            return false;
    return true;
}

static BtTextSpec spec_of(const BtSvgStyle *style, BtVec origin)
{
    BtTextSpec spec = bt_text_spec_default();
    spec.family =
        style->spelled[BT_CSS_FONT_FAMILY] ? style->spelled[BT_CSS_FONT_FAMILY] : DEFAULT_FAMILY;
    spec.origin = origin;
    spec.size = style->metrics.font_size;
    spec.weight = style->font_weight;
    spec.italic =
        style->spelled[BT_CSS_FONT_STYLE] && !bt_svg_style_is(style, BT_CSS_FONT_STYLE, "normal");
    spec.align = style->spelled[BT_CSS_TEXT_ANCHOR]
                     ? bt_keyword_find(bt_align_names, style->spelled[BT_CSS_TEXT_ANCHOR])
                     : BT_ALIGN_START;
    spec.letter_spacing = style->letter_spacing;
    return spec;
}

typedef struct {
    BtSvgScope first; /* whose style they all have */
    BtTextSpec spec;
    GString *words;
    int count;
} Lines;

static bool add_line(Lines *self, const BtSvgScope *line, BtVec place)
{
    if (!is_simple(line) || !read_place(line, &place))
        return false;
    if (self->count == 0) {
        self->first = *line;
        self->spec = spec_of(&line->style, place);
    } else {
        BtVec offset = bt_vec_scale(bt_vec_sub(place, self->spec.origin), 1 / self->spec.size);
        self->spec.line_spacing = self->count == 1 ? offset.y : self->spec.line_spacing;
        if (!bt_xml_get(line->node, "x") || !bt_xml_get(line->node, "y") ||
            !look_alike(&line->style, &self->first.style) ||
            !(offset.y > 0 && offset.y < BT_MAX_COORDINATE &&
              fabs(offset.x) + fabs(offset.y - self->count * self->spec.line_spacing) <=
                  EVEN_LINES))
            return false;
        g_string_append_c(self->words, '\n');
    }
    self->count++;
    return append_line(self->words, line);
}

static bool gather_lines(BtSvgReader *self, const BtSvgScope *scope, Lines *lines)
{
    BtVec place = {0, 0};
    if (!is_simple(scope) || !read_place(scope, &place))
        return false;
    if (!scope->node->first_child)
        return add_line(lines, scope, place);
    for (BtXmlNode *child = scope->node->first_child; child; child = child->next) {
        BtSvgScope line;
        double opacity = 1;
        if (!bt_xml_is(child, "tspan") || child->first_child || !is_blank(child->tail))
            return false;
        bt_svg_enter(self, child, scope, &line);
        bt_svg_parse_opacity(line.values[BT_CSS_OPACITY], &opacity);
        if (opacity < 1 || line.hidden != scope->hidden || bt_svg_has_effects(&line) ||
            !add_line(lines, &line, place))
            return false;
    }
    return is_blank(scope->node->text);
}

int bt_svg_read_foreign(BtSvgReader *self, const BtSvgScope *scope)
{
    BtNode *node = bt_node_new(BT_FOREIGN, NULL);
    node->props.markup = bt_capture_element(self->capture, scope->node, &scope->style);
    self->work += strlen(node->props.markup->text);
    bt_svg_losses(self, scope)[BT_LOSS_COSTLY] += node->props.markup->extent.too_costly;
    return bt_svg_add(self, scope, node);
}

int bt_svg_read_text(BtSvgReader *self, const BtSvgScope *scope)
{
    g_autoptr(GString) words = g_string_new(NULL);
    Lines lines = {.words = words};
    if (!gather_lines(self, scope, &lines) || !bt_text_fits(words->str))
        return bt_svg_read_foreign(self, scope);
    if (words->len == 0)
        return BT_NO_NODE;
    BtNode *node = bt_node_new(BT_TEXT, NULL);
    lines.spec.words = words->str;
    lines.first.map = scope->map;
    lines.first.values[BT_CSS_VECTOR_EFFECT] = scope->values[BT_CSS_VECTOR_EFFECT];
    self->work += 1024 + 128 * words->len;
    node->props.text = bt_text_set(&lines.spec);
    node->props.style = bt_svg_read_style(self, &lines.first);
    node->props.style.crisp = false;
    return bt_svg_add(self, scope, node);
}
