/* Walks a text element, gathers its characters by SVG's rules for white space, and makes a span of
 * each element in it.
 *
 * SVG has no lines: editors write a tspan with an x and a y for each. Where such lines are evenly
 * spaced, they become plain lines, which flow as they are edited. Other lines keep their places,
 * and get a line end only so that their words do not run together in the editor. */
#include "io/svg/gradient.h"
#include "io/svg/text/element.h"
#include "render/text.h"

#define BLANKS " \t\r\n"
/* In font sizes: how far a line may be from its even place, since files round their numbers. */
#define EVEN_LINES 0.005
/* In font sizes: a smaller step down is a subscript, and not a new line. */
#define MIN_LINE_STEP 0.7
/* Roughly the bytes that a text takes, and that each byte of its words adds. */
#define TEXT_WORK 1024
#define BYTE_WORK 256

typedef struct {
    const BtSvgTextSource *source;
    BtSvgText *result;
    GString *words;
    GArray *spans, *used;
    bool even_lines;  /* the text element's children are those lines */
    bool has_lines;   /* some element in it has an x or a y */
    bool after_space; /* a space that may collapse would do so */
    bool loose_space; /* the words end in such a space */
    bool wants_break; /* the next character starts a line with a place of its own */
    double y, line_y; /* roughly where the pen is, and where its line is */
    double line_size;
} Parser;

static bool is_span(const BtXmlNode *node)
{
    return bt_xml_is_one_of(node,
                            (const char *[]){"tspan", "textPath", "tref", "a", "altGlyph", NULL});
}

static bool is_too_long(const Parser *self)
{
    return self->words->len > BT_MAX_TEXT || self->spans->len > BT_MAX_SPANS;
}

static BtTextElement enter(const Parser *self, BtXmlNode *node, const BtTextElement *parent)
{
    BtTextElement element = *parent;
    element.node = node;
    element.outer_size = parent->style.metrics.font_size;
    element.span = (int)self->spans->len;
    bt_css_cascade(self->source->css, node, element.values);
    bt_svg_style_apply(&element.style, self->source->xml, node, element.values);
    return element;
}

static void read_server(const BtSvgTextSource *source, const BtSvgStyle *style,
                        BtCssProperty property, BtPaint *paint)
{
    BtXmlNode *server = property == BT_CSS_FILL ? style->fill.server : style->stroke.server;
    if (server && bt_svg_is_gradient(server))
        paint->gradient =
            bt_svg_read_gradient(source->xml, source->css, server, style->metrics.viewport);
    else if (server)
        paint->pattern = bt_capture_value(source->capture, style->spelled[property], "pattern");
    paint->on = server ? paint->gradient || paint->pattern : paint->on;
}

static BtStyle read_style(const BtSvgTextSource *source, const BtTextElement *element)
{
    if (source->read_style)
        return source->read_style(element->node, &element->style, source->data);
    BtStyle style = bt_svg_style_resolve(&element->style);
    read_server(source, &element->style, BT_CSS_FILL, &style.fill);
    read_server(source, &element->style, BT_CSS_STROKE, &style.stroke);
    return style;
}

static void append(Parser *self, const BtTextElement *element, char byte)
{
    int length = (int)self->words->len;
    if (self->wants_break) {
        g_string_append_c(self->words, '\n');
        for (int i = element->span; i > 0 && bt_spans_at(self->spans, i)->start == length;
             i = bt_spans_at(self->spans, i)->parent)
            bt_spans_at(self->spans, i)->start++;
        self->wants_break = false;
    }
    g_string_append_c(self->words, byte);
    g_array_index(self->used, bool, element->span) = true;
}

static void drop_loose_space(Parser *self)
{
    if (!self->loose_space)
        return;
    int length = (int)g_string_truncate(self->words, self->words->len - 1)->len;
    for (int i = 0; i < (int)self->spans->len; i++) {
        BtTextSpan *span = bt_spans_at(self->spans, i);
        span->start = MIN(span->start, length);
        span->end = MIN(span->end, length);
    }
    self->loose_space = false;
}

static void end_line(Parser *self)
{
    drop_loose_space(self);
    g_string_append_c(self->words, '\n');
    self->after_space = true;
}

/* Where white-space keeps line ends, Inkscape and Figma also give each line its place, for programs
 * that know no better. Those places then count, and the line ends do not. */
static void add_characters(Parser *self, const BtTextElement *element, const GString *characters)
{
    const char *mode = element->style.spelled[BT_CSS_WHITE_SPACE];
    bool only_lines = g_strcmp0(mode, "pre-line") == 0,
         keeps_lines = mode && (g_str_has_prefix(mode, "pre") || g_str_equal(mode, "break-spaces")),
         keeps_spaces = (keeps_lines || element->style.keeps_blanks) && !only_lines;
    for (const char *at = characters ? characters->str : ""; *at && !is_too_long(self); at++) {
        bool blank = strchr(BLANKS, *at) != NULL, collapses = blank && !keeps_spaces;
        if (*at == '\n' && keeps_lines && !self->has_lines) {
            end_line(self);
        } else if (!(collapses && self->after_space) && !(*at == '\n' && keeps_lines && !at[1])) {
            append(self, element, (char)(blank ? ' ' : *at));
            self->after_space = self->loose_space = collapses;
        }
    }
}

static void add_referenced(Parser *self, const BtTextElement *element, const BtXmlNode *node)
{
    self->result->work += sizeof *node;
    add_characters(self, element, node->text);
    for (const BtXmlNode *child = node->first_child; child; child = child->next) {
        add_referenced(self, element, child);
        add_characters(self, element, child->tail);
    }
}

static double first_of(const BtTextSpan *span, BtTextProperty list, double otherwise)
{
    return bt_span_has(span, list) ? g_array_index(span->values[list].list, double, 0) : otherwise;
}

static void follow_lines(Parser *self, const BtTextElement *element, const BtTextSpan *span)
{
    double size = element->style.metrics.font_size;
    self->y = first_of(span, BT_TEXT_Y, self->y) + first_of(span, BT_TEXT_DY, 0);
    bool first = self->words->len == 0,
         steps = bt_span_has(span, BT_TEXT_X) &&
                 fabs(self->y - self->line_y) >= MIN_LINE_STEP * MAX(size, self->line_size);
    for (const BtXmlNode *outer = element->node; !bt_xml_is(outer, "text"); outer = outer->parent)
        steps &= !bt_xml_is(outer, "textPath");
    self->wants_break |= steps && !first && !bt_text_element_is_vertical(element);
    if (first || steps) {
        self->line_y = self->y;
        self->line_size = size;
    }
}

static void add_element(Parser *self, BtTextElement *element, int parent);

static void add_content(Parser *self, const BtTextElement *element)
{
    bool lines = self->even_lines && element->span == 0, first = true;
    if (bt_xml_is(element->node, "tref")) {
        const BtXmlNode *target = bt_xml_follow_href(self->source->xml, element->node);
        if (target && target->text)
            add_referenced(self, element, target);
        else
            self->result->gaps |= BT_TEXT_GAP_LOST_LINK;
        return;
    }
    add_characters(self, element, lines ? NULL : element->node->text);
    for (BtXmlNode *child = element->node->first_child; child && !is_too_long(self);
         child = child->next) {
        if (is_span(child)) {
            BtTextElement inner = enter(self, child, element);
            if (lines && !first)
                end_line(self);
            first = false;
            if (g_strcmp0(inner.values[BT_CSS_DISPLAY], "none") != 0)
                add_element(self, &inner, element->span);
        }
        add_characters(self, element, lines ? NULL : child->tail);
    }
}

static void add_element(Parser *self, BtTextElement *element, int parent)
{
    BtTextSpan span = {.start = (int)self->words->len, .parent = parent};
    BtSvgText *result = self->result;
    bool wanted_break = self->wants_break;
    result->work += sizeof span;
    if (bt_xml_is(element->node, "textPath") &&
        !bt_text_element_read_path(element, self->source, &span, &result->work)) {
        result->gaps |= BT_TEXT_GAP_LOST_LINK;
        return;
    }
    result->gaps |= bt_text_element_read(element, &span);
    result->names_font |= element->style.spelled[BT_CSS_FONT_FAMILY] != NULL;
    for (BtTextProperty list = BT_TEXT_X; self->even_lines && list <= BT_TEXT_DY; list++)
        bt_span_unset(&span, list);
    for (BtTextProperty list = BT_TEXT_X; list <= BT_TEXT_ROTATE; list++)
        result->work += bt_span_has(&span, list) ? sizeof(double) * span.values[list].list->len : 0;
    follow_lines(self, element, &span);
    /* The span takes over the paints. */
    span.style = read_style(self->source, element);
    span.paints = BT_SPAN_ALL_PAINTS;
    g_array_append_val(self->spans, span);
    g_array_set_size(self->used, self->spans->len);
    add_content(self, element);
    bt_spans_at(self->spans, element->span)->end = (int)self->words->len;
    self->wants_break &= wanted_break;
}

static bool has_inner(const BtXmlNode *node, const char *const *attributes)
{
    for (const BtXmlNode *child = node->first_child; child; child = child->next) {
        for (const char *const *name = attributes; *name; name++)
            if (bt_xml_get(child, *name))
                return true;
        if (bt_xml_is(child, "textPath") || has_inner(child, attributes))
            return true;
    }
    return false;
}

static bool is_blank(const GString *text)
{
    return !text || text->str[strspn(text->str, BLANKS)] == '\0';
}

/* Kept spaces at either end of a text take room, unlike the indentation between its lines. */
static bool has_kept_spaces(const BtTextElement *text, const GString *characters)
{
    return text->style.keeps_blanks && characters && characters->len > 0 &&
           strspn(characters->str, " ") == characters->len;
}

/* Reads a list that must have at most one number. */
static bool read_single(const BtTextElement *element, BtTextProperty property, double *number)
{
    g_autoptr(GArray) list = bt_text_element_list(element, property);
    *number = list ? g_array_index(list, double, 0) : *number;
    return !list || list->len == 1;
}

/* Moves *place to where an element starts. False if it places more than its first letter. */
static bool read_place(const BtTextElement *element, BtVec *place)
{
    BtVec shift = {0, 0};
    bool single =
        read_single(element, BT_TEXT_X, &place->x) && read_single(element, BT_TEXT_Y, &place->y) &&
        read_single(element, BT_TEXT_DX, &shift.x) && read_single(element, BT_TEXT_DY, &shift.y);
    place->y += shift.y;
    return single && shift.x == 0;
}

/* Whether the text is nothing but evenly spaced lines. If so, gives the first one's place and the
 * step between them. */
static bool find_even_lines(const Parser *self, const BtTextElement *text, BtVec *origin,
                            double *step)
{
    static const char *const places[] = {"x", "y", "dx", "dy", NULL};
    BtVec place = {0, 0};
    double dy = 0;
    int count = 0;
    if (!is_blank(text->node->text) || has_kept_spaces(text, text->node->text) ||
        !read_place(text, &place) || !read_single(text, BT_TEXT_DY, &dy) || dy != 0 ||
        bt_xml_get(text->node, "rotate"))
        return false;
    for (BtXmlNode *child = text->node->first_child; child; child = child->next) {
        if (!is_blank(child->tail) || (!child->next && has_kept_spaces(text, child->tail)))
            return false;
        if (!is_span(child))
            continue;
        BtTextElement line = enter(self, child, text);
        if (!bt_xml_is(child, "tspan") || has_inner(child, places) || !read_place(&line, &place) ||
            (count > 0 && !bt_xml_get(child, "x")))
            return false;
        *origin = count == 0 ? place : *origin;
        *step = count == 1 ? place.y - origin->y : *step;
        if (count > 0 &&
            !(*step > 0 && fabs(place.x - origin->x) + fabs(place.y - origin->y - count * *step) <=
                               EVEN_LINES * line.style.metrics.font_size))
            return false;
        count++;
    }
    return count > 0;
}

/* The text element's first x and y are the origin, so a list of one says no more. */
static BtVec take_origin(BtTextSpan *whole)
{
    BtVec origin = {first_of(whole, BT_TEXT_X, 0), first_of(whole, BT_TEXT_Y, 0)};
    for (BtTextProperty list = BT_TEXT_X; list <= BT_TEXT_Y; list++)
        if (bt_span_has(whole, list) && whole->values[list].list->len == 1)
            bt_span_unset(whole, list);
    return origin;
}

static bool asks_for_wrapping(const BtTextElement *text)
{
    const char *shape = text->values[BT_CSS_SHAPE_INSIDE];
    double width = 0;
    bt_svg_parse_length(text->values[BT_CSS_INLINE_SIZE], &text->style.metrics, BT_ALONG_X, &width);
    return width > 0 || (shape && strchr(shape, '('));
}

static void finish(Parser *self, const BtTextElement *text, BtVec origin, double step)
{
    BtTextSpec spec = bt_text_spec_default();
    spec.words = self->words->str;
    spec.spans = self->spans;
    spec.origin = self->even_lines ? origin : take_origin(bt_spans_at(self->spans, 0));
    self->result->style = bt_spans_at(self->spans, 0)->style;
    bt_text_reduce(&spec, (const bool *)self->used->data, self->result);
    if (self->even_lines && step > 0)
        spec.line_spacing = MIN(step / spec.size, BT_MAX_COORDINATE);
    else if (!self->has_lines && strchr(spec.words, '\n'))
        spec.line_spacing = bt_text_element_line_spacing(text, spec.line_spacing);
    if (!self->has_lines && asks_for_wrapping(text))
        self->result->gaps |= BT_TEXT_GAP_WRAPPING;
    self->result->text = bt_text_set(&spec);
    g_free((char *)spec.family);
}

BtSvgText bt_svg_parse_text(const BtSvgTextSource *source, BtXmlNode *element,
                            const BtSvgStyle *style)
{
    g_autoptr(GString) words = g_string_new(NULL);
    g_autoptr(GArray) spans = bt_spans_new(), used = g_array_new(FALSE, TRUE, sizeof(bool));
    BtSvgText result = {0};
    Parser self = {source,
                   &result,
                   words,
                   spans,
                   used,
                   .after_space = true,
                   .has_lines = has_inner(element, (const char *[]){"x", "y", NULL})};
    BtTextElement text = {.node = element, .style = *style};
    BtVec origin = {0, 0};
    double step = 0;
    bt_css_cascade(source->css, element, text.values);
    text.values[BT_CSS_WORD_SPACING] = style->spelled[BT_CSS_WORD_SPACING];
    self.even_lines = !bt_text_element_is_vertical(&text) &&
                      find_even_lines(&self, &text, &origin, &step) &&
                      step < BT_MAX_COORDINATE * style->metrics.font_size;
    add_element(&self, &text, -1);
    drop_loose_space(&self);
    result.work += TEXT_WORK + BYTE_WORK * words->len;
    if (is_too_long(&self) || !bt_text_fits(words->str))
        result.gaps |= BT_TEXT_GAP_TOO_LONG;
    /* Empty lines alone count only when they are evenly spaced, as the Text tool saves them. */
    else if (self.even_lines ? words->len > 0 : words->str[strspn(words->str, "\n")] != '\0')
        finish(&self, &text, origin, step);
    return result;
}

void bt_svg_text_clear(BtSvgText *self)
{
    g_clear_pointer(&self->text, bt_text_unref);
    bt_paint_release(&self->style.fill);
    bt_paint_release(&self->style.stroke);
}
