/* Writes a text's spans as tspan and textPath elements, or its outlines as paths. SVG has no line
 * ends, so each line is a tspan with a place, and a span that crosses lines is written once in
 * each.
 */
#include "render/svg/text.h"

#include "render/svg/path-data.h"
#include "render/text.h"
#include "render/text/shapes.h"

static bool is_for_editing(const BtSvgWriter *writer)
{
    return writer->annotate != NULL;
}

/* librsvg 2.54 takes only the first number of a list, and none of these properties. */
static bool places_letters(const BtTextSpan *span, bool whole)
{
    const guint32 unknown = 1U << BT_TEXT_ALONG | 1U << BT_TEXT_ROTATE | 1U << BT_TEXT_LENGTH |
                            1U << BT_TEXT_WORD_SPACING | 1U << BT_TEXT_WRITING_MODE |
                            1U << BT_TEXT_CASE | 1U << BT_TEXT_SMALL_CAPS |
                            (whole ? 0 : 1U << BT_TEXT_BASELINE);
    for (BtTextProperty list = BT_TEXT_X; list <= BT_TEXT_DY; list++)
        if (bt_span_has(span, list) && span->values[list].list->len > 1)
            return true;
    return span->given & unknown;
}

bool bt_svg_outlines_text(const BtSvgWriter *writer, const BtText *text)
{
    for (int i = 0; !is_for_editing(writer) && i < bt_text_n_spans(text); i++)
        if (places_letters(bt_text_span(text, i), i == 0))
            return true;
    return bt_svg_writer_paints(writer);
}

static BtSvgDescription describe_style(const BtSvgWriter *writer, const BtNode *node, BtStyle style)
{
    BtNode styled = *node;
    BtAffine space = node->props.matrix;
    styled.props.style = style;
    return bt_svg_describe(&styled,
                           &(BtSvgContext){space, space, 1 / writer->drawing->page.unit->pixels,
                                           false, !is_for_editing(writer)});
}

/* The attributes in which one style of a text differs from the one that it would inherit. */
static void append_paints(BtSvgWriter *writer, const BtNode *node, BtStyle style, BtStyle inherited)
{
    for (BtPaint *const *paint = (BtPaint *const[]){&style.fill, &style.stroke, NULL};
         bt_svg_writer_paints(writer) && *paint; paint++)
        (*paint)->on &= !(*paint)->pattern || !(*paint)->pattern->extent.too_costly;
    g_auto(BtSvgDescription) own = describe_style(writer, node, style),
                             outer = describe_style(writer, node, inherited);
    for (BtSvgAttribute i = BT_SVG_FILL; i <= BT_SVG_PAINT_ORDER; i++) {
        bool unscaled = i == BT_SVG_VECTOR_EFFECT && style.unscaled;
        if (!own.values[i] || (!unscaled && g_strcmp0(own.values[i], outer.values[i]) == 0))
            continue;
        bt_svg_writer_need(writer, own.defs[i]);
        bt_append_attribute(writer->text, bt_svg_attribute_name(i), own.values[i]);
    }
}

typedef struct {
    GString *text;
    const BtText *source;
} Pictures;

static void append_picture(const char *characters, int span, BtAffine map, void *data)
{
    const Pictures *self = data;
    g_autofree char *transform = bt_svg_format_transform(map),
                    *family = bt_font_list_quote(
                        bt_text_value(self->source, span, BT_TEXT_FAMILY).string);
    g_string_append(self->text, "<text text-anchor=\"start\"");
    bt_append_attribute(self->text, "transform", *transform ? transform : "scale(1)");
    bt_append_attribute(self->text, "font-family", family);
    bt_append_numbers(self->text, "font-size",
                      &(double){bt_text_value(self->source, span, BT_TEXT_SIZE).number}, 1);
    bt_append_escaped(g_string_append_c(self->text, '>'), characters, 0);
    g_string_append(self->text, "</text>");
}

void bt_svg_append_outlines(BtSvgWriter *writer, const BtNode *node, const BtStyle *inherited)
{
    const BtText *text = node->props.text;
    for (int part = 0; part < (writer->in_clip ? 1 : bt_text_n_parts(text)); part++) {
        g_autofree char *data = bt_text_path_data(text, writer->in_clip ? BT_ALL_PARTS : part);
        g_autoptr(BtNode) model = writer->in_clip ? NULL : bt_text_part_model(node, part);
        if (!*data && model)
            continue;
        bt_append_attribute(g_string_append(writer->text, "<path"), "d", data);
        if (model)
            append_paints(writer, node, model->props.style, *inherited);
        if (model && model->props.style.opacity != 1)
            bt_append_numbers(writer->text, "opacity", &model->props.style.opacity, 1);
        g_string_append(writer->text, "/>");
    }
    if (!writer->in_clip)
        bt_text_foreach_picture(text, append_picture, &(Pictures){writer->text, text});
}

/* A plain file has the whole text's baseline worked into its places, for programs that know no
 * baselines. */
static double baked_drop(const BtSvgWriter *writer, const BtText *text)
{
    return is_for_editing(writer) ? 0 : bt_text_baseline_drop(text);
}

static bool is_only_css(BtTextProperty property)
{
    return property == BT_TEXT_FEATURES || property == BT_TEXT_VARIATIONS ||
           property == BT_TEXT_CASE || property == BT_TEXT_ORIENTATION ||
           property == BT_TEXT_WRITING_MODE || property == BT_TEXT_BIDI;
}

static void declare(GString *css, const char *name, const char *value)
{
    g_autofree char *safe =
        g_strcanon(g_strdup(value), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS " '\",.-", ' ');
    g_string_append_printf(css, "%s%s:%s", css->len ? ";" : "", name, *safe ? safe : "normal");
}

/* `skipped` is how many of the span's characters have been written in earlier lines. */
static char *format_value(BtTextProperty property, BtTextValue value, guint skipped, double drop)
{
    const BtTextRow *row = &bt_text_rows[property];
    if (property == BT_TEXT_DIRECTION)
        return g_strdup(value.number == BT_DIRECTION_RTL ? "rtl" : "ltr");
    if (property == BT_TEXT_STRETCH && bt_font_stretch_name(value.number))
        return g_strdup(bt_font_stretch_name(value.number));
    if (row->keywords)
        return g_strdup(row->keywords[(int)value.number]);
    if (row->type == BT_TEXT_TYPE_STRING)
        return property == BT_TEXT_FAMILY ? bt_font_list_quote(value.string)
                                          : g_strdup(value.string);
    GString *text = g_string_new(NULL);
    if (row->type == BT_TEXT_TYPE_NUMBER) {
        bt_append_rounded(text, value.number);
        return g_string_free(g_string_append(text, property == BT_TEXT_STRETCH ? "%" : ""), FALSE);
    }
    for (guint i = property == BT_TEXT_ROTATE ? MIN(skipped, value.list->len - 1) : skipped;
         i < value.list->len; i++)
        bt_append_rounded(g_string_append(text, text->len ? " " : ""),
                          g_array_index(value.list, double, i) +
                              (property == BT_TEXT_Y ? drop : 0));
    return g_string_free(text, FALSE);
}

static void append_properties(BtSvgWriter *writer, const BtText *text, int index, guint skipped,
                              GString *css)
{
    const BtTextSpan *span = bt_text_span(text, index);
    double drop = baked_drop(writer, text);
    for (BtTextProperty i = 0; i < BT_TEXT_ALONG; i++) {
        if (!bt_span_has(span, i) || (i == BT_TEXT_BASELINE && drop != 0))
            continue;
        g_autofree char *value = format_value(i, span->values[i], skipped, drop);
        if (is_only_css(i))
            declare(css, bt_text_rows[i].svg, value);
        else if (*value)
            bt_append_attribute(writer->text, bt_text_rows[i].svg, value);
    }
}

static void append_place(BtSvgWriter *writer, const BtText *text, BtVec place, guint32 given)
{
    place.y += baked_drop(writer, text);
    if (!(given & 1U << BT_TEXT_X))
        bt_append_numbers(writer->text, "x", &place.x, 1);
    if (!(given & 1U << BT_TEXT_Y))
        bt_append_numbers(writer->text, "y", &place.y, 1);
}

void bt_svg_open_text(BtSvgWriter *writer, const BtText *text, GString *css)
{
    const BtTextSpan *whole = bt_text_span(text, 0);
    g_string_append(writer->text, "<text xml:space=\"preserve\"");
    append_place(writer, text, text->spec.origin, whole->given);
    append_properties(writer, text, 0, 0, css);
    if (bt_span_number(whole, BT_TEXT_DIRECTION) == BT_DIRECTION_AUTO &&
        !bt_span_has(whole, BT_TEXT_BIDI) && bt_text_has_leftward(text->spec.words))
        declare(css, "unicode-bidi", "plaintext");
}

static void open_path(BtSvgWriter *writer, const BtNode *node, const BtTextSpan *span)
{
    const GPtrArray *curves = span->values[BT_TEXT_ALONG].curves;
    BtFitting fitting = {.tolerance =
                             writer->fitting.tolerance / bt_affine_max_scale(node->props.matrix),
                         .total = 1};
    g_autofree char *data = bt_svg_format_literally(curves, bt_svg_decimals(fitting.tolerance));
    g_autoptr(GArray) contours =
        data || writer->error ? NULL : bt_fit_contours(&fitting, curves, &writer->error);
    g_autoptr(GString) path = g_string_new("<path");
    g_autoptr(GPtrArray) defs = bt_defs_new();
    data = contours ? bt_svg_format_contours(contours, &fitting) : data;
    bt_append_attribute(path, "d", data ? data : "");
    g_autofree char *id = bt_svg_define(defs, g_string_append(path, "/>")->str);
    bt_svg_writer_need(writer, defs);
    g_string_append_printf(writer->text, "<textPath xlink:href=\"#%s\" startOffset=\"", id);
    bt_append_rounded(writer->text, 100 * bt_span_number(span, BT_TEXT_START));
    g_string_append(writer->text, "%\"");
}

/* The bytes from `start` up to `end`, which are written without a place in between. */
typedef struct {
    BtSvgWriter *writer;
    const BtNode *node;
    int start, end;
} Line;

static void append_words(const Line *self, int from, int to, bool on_path)
{
    g_autoptr(GString) words =
        g_string_new_len(self->node->props.text->spec.words + from, to - from);
    g_string_replace(words, "\n", on_path ? " " : "", 0);
    bt_append_escaped(self->writer->text, words->str, 0);
}

static BtStyle style_of(const BtNode *node, int span)
{
    return bt_text_span_style(node->props.text, span, &node->props.style, node->props.matrix);
}

static int append_content(const Line *self, int index, bool on_path);

/* Gives the index of the next span that is not in this one. */
static int append_span(const Line *self, int index, bool on_path)
{
    BtSvgWriter *writer = self->writer;
    const BtText *text = self->node->props.text;
    const BtTextSpan *span = bt_text_span(text, index);
    g_autoptr(GString) css = g_string_new(NULL);
    bool follows = bt_span_has(span, BT_TEXT_ALONG),
         lists = span->given >> BT_TEXT_X & ((1U << (BT_TEXT_ALONG - BT_TEXT_X)) - 1);
    guint skipped = 0;
    for (int at = span->start; at < self->start; at++)
        skipped += text->spec.words[at] != '\n' && (text->spec.words[at] & 0xc0) != 0x80;
    if (follows)
        open_path(writer, self->node, span);
    /* A textPath takes no lists. */
    if (!follows || lists)
        g_string_append(writer->text, follows ? "><tspan" : "<tspan");
    append_properties(writer, text, index, skipped, css);
    if (span->paints && !writer->in_clip)
        append_paints(writer, self->node, style_of(self->node, index),
                      style_of(self->node, span->parent));
    if (css->len)
        bt_append_attribute(writer->text, "style", css->str);
    g_string_append_c(writer->text, '>');
    int next = append_content(self, index, on_path || follows);
    g_string_append(writer->text, !follows || lists ? "</tspan>" : "");
    g_string_append(writer->text, follows ? "</textPath>" : "");
    return next;
}

static int append_content(const Line *self, int index, bool on_path)
{
    const BtText *text = self->node->props.text;
    const BtTextSpan *span = bt_text_span(text, index);
    int done = MAX(span->start, self->start), end = MIN(span->end, self->end), next = index + 1;
    while (next < bt_text_n_spans(text) && bt_text_span(text, next)->start < end) {
        const BtTextSpan *inner = bt_text_span(text, next);
        if (inner->end <= done) {
            next++;
            continue;
        }
        append_words(self, done, MAX(inner->start, done), on_path);
        done = MIN(inner->end, end);
        next = append_span(self, next, on_path);
    }
    append_words(self, done, end, on_path);
    return next;
}

/* Where the line from `start` on ends: at a line end whose next letter has no place of its own. */
static int find_line_end(const BtText *text, int start, int *row)
{
    const char *words = text->spec.words;
    int end = start + (int)strcspn(words + start, "\n");
    while (words[end] &&
           (bt_text_is_on_path(text, end) || isnan(bt_text_line_origin(text, ++*row).x)))
        end += 1 + (int)strcspn(words + end + 1, "\n");
    return end;
}

void bt_svg_close_text(BtSvgWriter *writer, const BtNode *node)
{
    const BtText *text = node->props.text;
    const BtTextSpan *whole = bt_text_span(text, 0);
    bool follows = bt_span_has(whole, BT_TEXT_ALONG);
    if (follows) {
        open_path(writer, node, whole);
        g_string_append_c(writer->text, '>');
    }
    for (int start = 0, row = 0; start <= whole->end;) {
        BtVec origin = bt_text_line_origin(text, row);
        Line line = {writer, node, start, find_line_end(text, start, &row)};
        bool placed = (start > 0 || line.end < whole->end) && !bt_text_is_on_path(text, start);
        if (placed) {
            g_string_append(writer->text, "<tspan");
            append_place(writer, text, origin, 0);
            g_string_append_c(writer->text, '>');
        }
        append_content(&line, 0, follows);
        g_string_append(writer->text, placed ? "</tspan>" : "");
        start = line.end + 1;
    }
    g_string_append(writer->text, follows ? "</textPath></text>" : "</text>");
}
