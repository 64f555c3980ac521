/* Turns an element's CSS values and attributes into the properties of a span. */
#include "io/svg/text/element.h"

#include "curve/transform.h"
#include "doc/number.h"
#include "io/svg/geometry.h"
#include "render/text.h"

#define BLANKS " \t\r\n"
/* As shares of the parent's font size. Inkscape and librsvg take the same. */
#define SUPERSCRIPT_SHIFT 0.4
#define SUBSCRIPT_SHIFT (-0.2)
/* In sizes. Some programs write a line height of 0, and leave the spacing to each line. */
#define MIN_LINE_SPACING 0.1

static bool is(const char *value, const char *keyword)
{
    return value && g_ascii_strcasecmp(value, keyword) == 0;
}

/* Whether a list of keywords has this one. */
static bool mentions(const char *value, const char *keyword)
{
    size_t length = strlen(keyword);
    for (const char *at = value; at && (at = strcasestr(at, keyword)); at++)
        if ((at == value || strchr(BLANKS, at[-1])) && strchr(BLANKS, at[length]))
            return true;
    return false;
}

static bool is_set(const char *value, const char *initial)
{
    return value && !is(value, initial) && !is(value, "inherit");
}

/* The index of a value among a row's keywords, or 0. */
static int keyword_of(BtTextProperty property, const char *value)
{
    for (int i = 0; bt_text_rows[property].keywords[i]; i++)
        if (is(value, bt_text_rows[property].keywords[i]))
            return i;
    return 0;
}

/* A percentage is one of the font size. */
static double font_length(const BtTextElement *self, const char *value, double otherwise)
{
    BtSvgMetrics metrics = self->style.metrics;
    metrics.viewport.x = metrics.font_size;
    bt_svg_parse_length(value, &metrics, BT_ALONG_X, &otherwise);
    return otherwise;
}

static double stretch_of(const char *value)
{
    double percentage = value ? bt_font_stretch_of(value) : 0;
    return percentage > 0 || (value && bt_number_scan(&value, &percentage)) ? percentage : 100;
}

/* All the properties that stand for OpenType features, as one font-feature-settings. */
static char *features_of(const char *const *spelled)
{
    static const char *const variants[][2] = {{"no-common-ligatures", "'liga' 0, 'clig' 0"},
                                              {"none", "'liga' 0, 'clig' 0, 'calt' 0"},
                                              {"no-contextual", "'calt' 0"},
                                              {"discretionary-ligatures", "'dlig'"},
                                              {"historical-ligatures", "'hlig'"},
                                              {"all-small-caps", "'c2sc'"},
                                              {"titling-caps", "'titl'"},
                                              {"lining-nums", "'lnum'"},
                                              {"oldstyle-nums", "'onum'"},
                                              {"proportional-nums", "'pnum'"},
                                              {"tabular-nums", "'tnum'"},
                                              {"diagonal-fractions", "'frac'"},
                                              {"ordinal", "'ordn'"},
                                              {"slashed-zero", "'zero'"}};
    g_autoptr(GStrvBuilder) features = g_strv_builder_new();
    if (is(spelled[BT_CSS_FONT_KERNING], "none") || is_set(spelled[BT_CSS_KERNING], "auto"))
        g_strv_builder_add(features, "'kern' 0");
    for (guint i = 0; i < G_N_ELEMENTS(variants); i++)
        if (mentions(spelled[BT_CSS_FONT_VARIANT], variants[i][0]) ||
            mentions(spelled[BT_CSS_FONT_VARIANT_CAPS], variants[i][0]) ||
            mentions(spelled[BT_CSS_FONT_VARIANT_LIGATURES], variants[i][0]) ||
            mentions(spelled[BT_CSS_FONT_VARIANT_NUMERIC], variants[i][0]))
            g_strv_builder_add(features, variants[i][1]);
    if (is_set(spelled[BT_CSS_FONT_FEATURE_SETTINGS], "normal"))
        g_strv_builder_add(features, spelled[BT_CSS_FONT_FEATURE_SETTINGS]);
    g_auto(GStrv) list = g_strv_builder_end(features);
    return g_strjoinv(", ", list);
}

static void set_string(BtTextSpan *span, BtTextProperty property, const char *string)
{
    bt_span_set(span, property, (BtTextValue){.string = string});
}

static void read_font(const BtTextElement *self, BtTextSpan *span)
{
    const char *const *spelled = self->style.spelled,
                      *variations = spelled[BT_CSS_FONT_VARIATION_SETTINGS];
    const char *caps = is_set(spelled[BT_CSS_FONT_VARIANT_CAPS], "normal")
                           ? spelled[BT_CSS_FONT_VARIANT_CAPS]
                           : spelled[BT_CSS_FONT_VARIANT];
    g_autofree char *features = features_of(spelled);
    set_string(span, BT_TEXT_FAMILY,
               spelled[BT_CSS_FONT_FAMILY] ? spelled[BT_CSS_FONT_FAMILY] : BT_SVG_DEFAULT_FAMILY);
    set_string(span, BT_TEXT_FEATURES, features);
    set_string(span, BT_TEXT_VARIATIONS, is_set(variations, "normal") ? variations : "");
    bt_span_set_number(span, BT_TEXT_SIZE, self->style.metrics.font_size);
    bt_span_set_number(span, BT_TEXT_WEIGHT, self->style.font_weight);
    bt_span_set_number(span, BT_TEXT_ITALIC, is_set(spelled[BT_CSS_FONT_STYLE], "normal"));
    bt_span_set_number(span, BT_TEXT_STRETCH, stretch_of(spelled[BT_CSS_FONT_STRETCH]));
    bt_span_set_number(span, BT_TEXT_SMALL_CAPS,
                       caps && strcasestr(caps, "-caps") && !strcasestr(caps, "titling"));
}

/* `otherwise` serves for a value that names no baseline. */
static BtBaseline baseline_of(const char *value, BtBaseline otherwise)
{
    if (is(value, "text-top") || is(value, "before-edge") || is(value, "top"))
        return BT_BASELINE_TOP;
    if (is(value, "text-bottom") || is(value, "after-edge") || is(value, "bottom") ||
        is(value, "ideographic"))
        return BT_BASELINE_BOTTOM;
    int index = is(value, "center") ? BT_BASELINE_CENTRAL : keyword_of(BT_TEXT_BASELINE, value);
    return index ? (BtBaseline)index : otherwise;
}

static BtWritingMode writing_mode_of(const char *value)
{
    if (is(value, "tb") || is(value, "tb-rl") || is(value, "sideways-rl"))
        return BT_WRITING_VERTICAL_RL;
    return (BtWritingMode)keyword_of(BT_TEXT_WRITING_MODE, value);
}

bool bt_text_element_is_vertical(const BtTextElement *self)
{
    return writing_mode_of(self->style.spelled[BT_CSS_WRITING_MODE]) != BT_WRITING_HORIZONTAL;
}

static void read_flow(BtTextElement *self, BtTextSpan *span)
{
    const char *const *spelled = self->style.spelled, *const *values = self->values;
    if (values[BT_CSS_WORD_SPACING] && !is(values[BT_CSS_WORD_SPACING], "inherit"))
        self->word_spacing = font_length(self, values[BT_CSS_WORD_SPACING], 0);
    self->baseline = baseline_of(values[BT_CSS_ALIGNMENT_BASELINE],
                                 baseline_of(values[BT_CSS_DOMINANT_BASELINE], self->baseline));
    if (self->span == 0 && !self->baseline)
        self->baseline = baseline_of(spelled[BT_CSS_DOMINANT_BASELINE], BT_BASELINE_AUTO);
    /* SVG 1.1's kerning, if it is a length, takes the place of the font's own. */
    bt_span_set_number(span, BT_TEXT_LETTER_SPACING,
                       self->style.letter_spacing + font_length(self, spelled[BT_CSS_KERNING], 0));
    bt_span_set_number(span, BT_TEXT_WORD_SPACING, self->word_spacing);
    bt_span_set_number(span, BT_TEXT_BASELINE, self->baseline);
    bt_span_set_number(span, BT_TEXT_ALIGN, keyword_of(BT_TEXT_ALIGN, spelled[BT_CSS_TEXT_ANCHOR]));
    bt_span_set_number(span, BT_TEXT_CASE,
                       keyword_of(BT_TEXT_CASE, spelled[BT_CSS_TEXT_TRANSFORM]));
    bt_span_set_number(span, BT_TEXT_DIRECTION,
                       is(spelled[BT_CSS_DIRECTION], "rtl") ? BT_DIRECTION_RTL : BT_DIRECTION_LTR);
    bt_span_set_number(span, BT_TEXT_ORIENTATION,
                       is(spelled[BT_CSS_WRITING_MODE], "sideways-rl")
                           ? BT_ORIENTATION_SIDEWAYS
                           : keyword_of(BT_TEXT_ORIENTATION, spelled[BT_CSS_TEXT_ORIENTATION]));
    bt_span_set_number(span, BT_TEXT_HIDDEN, is_set(spelled[BT_CSS_VISIBILITY], "visible"));
    if (self->span == 0)
        bt_span_set_number(span, BT_TEXT_WRITING_MODE,
                           writing_mode_of(spelled[BT_CSS_WRITING_MODE]));
}

GArray *bt_text_element_list(const BtTextElement *self, BtTextProperty property)
{
    const char *text = bt_xml_get(self->node, bt_text_rows[property].svg);
    BtSvgDirection direction =
        property == BT_TEXT_Y || property == BT_TEXT_DY ? BT_ALONG_Y : BT_ALONG_X;
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(double));
    for (double number; text && list->len < BT_MAX_TEXT &&
                        bt_svg_scan_length(&text, &self->style.metrics, direction, &number);) {
        number = fmin(fmax(number, -BT_MAX_COORDINATE), BT_MAX_COORDINATE);
        g_array_append_val(list, number);
    }
    return list->len ? g_steal_pointer(&list) : NULL;
}

/* Shifts of nothing, which some programs write on every span, say nothing. */
static void read_lists(const BtTextElement *self, BtTextSpan *span)
{
    for (BtTextProperty property = BT_TEXT_X; property <= BT_TEXT_ROTATE; property++) {
        g_autoptr(GArray) list = bt_text_element_list(self, property);
        bool idle = list && property >= BT_TEXT_DX;
        for (guint i = 0; idle && i < list->len; i++)
            idle = g_array_index(list, double, i) == 0;
        for (const BtXmlNode *outer = self->node; idle && !bt_xml_is(outer, "text");) {
            outer = outer->parent;
            idle = !bt_xml_get(outer, bt_text_rows[property].svg);
        }
        if (list && !idle)
            bt_span_set(span, property, (BtTextValue){.list = list});
    }
}

static void set_unless_initial(BtTextSpan *span, BtTextProperty property, double number)
{
    if (number != bt_text_rows[property].initial)
        bt_span_set_number(span, property, number);
}

static const char *decoration_of(const BtTextElement *self)
{
    const char *lines = self->values[BT_CSS_TEXT_DECORATION_LINE];
    return lines ? lines : self->values[BT_CSS_TEXT_DECORATION];
}

/* The text element's own opacity belongs to its node, and it has no parent's baseline to leave. */
static void read_own(const BtTextElement *self, BtTextSpan *span)
{
    const char *lines = decoration_of(self), *shift = self->values[BT_CSS_BASELINE_SHIFT];
    double opacity = 1,
           length = bt_svg_length(self->node, "textLength", &self->style.metrics, BT_ALONG_X, 0);
    set_unless_initial(span, BT_TEXT_DECORATION,
                       (mentions(lines, "underline") ? BT_UNDERLINE : 0) |
                           (mentions(lines, "overline") ? BT_OVERLINE : 0) |
                           (mentions(lines, "line-through") ? BT_LINE_THROUGH : 0));
    set_unless_initial(span, BT_TEXT_BIDI,
                       keyword_of(BT_TEXT_BIDI, self->values[BT_CSS_UNICODE_BIDI]));
    set_unless_initial(span, BT_TEXT_LENGTH, fmax(length, 0));
    set_unless_initial(span, BT_TEXT_STRETCH_GLYPHS,
                       length > 0 &&
                           is(bt_xml_get(self->node, "lengthAdjust"), "spacingAndGlyphs"));
    if (!bt_xml_is(self->node, "textPath") && !bt_xml_is(self->node, "a"))
        read_lists(self, span);
    if (self->span == 0)
        return;
    bt_svg_parse_opacity(self->values[BT_CSS_OPACITY], &opacity);
    set_unless_initial(span, BT_TEXT_OPACITY, opacity);
    set_unless_initial(span, BT_TEXT_SHIFT,
                       is(shift, "super") ? SUPERSCRIPT_SHIFT * self->outer_size
                       : is(shift, "sub") ? SUBSCRIPT_SHIFT * self->outer_size
                                          : font_length(self, shift, 0));
}

static BtTextGaps find_gaps(const BtTextElement *self)
{
    const char *const *values = self->values, *const *spelled = self->style.spelled;
    const char *lines = values[BT_CSS_TEXT_DECORATION];
    bool effects = self->span > 0 &&
                   (is_set(values[BT_CSS_FILTER], "none") || is_set(values[BT_CSS_MASK], "none") ||
                    is_set(values[BT_CSS_CLIP_PATH], "none") ||
                    is_set(values[BT_CSS_BLEND_MODE], "normal")),
         styled = mentions(lines, "wavy") || mentions(lines, "double") ||
                  mentions(lines, "dotted") || mentions(lines, "dashed");
    return (effects ? BT_TEXT_GAP_SPAN_EFFECT : 0) | (styled ? BT_TEXT_GAP_LINE_STYLE : 0) |
           (is_set(spelled[BT_CSS_TEXT_SHADOW], "none") ? BT_TEXT_GAP_SHADOW : 0) |
           (is_set(spelled[BT_CSS_FONT_SIZE_ADJUST], "none") ? BT_TEXT_GAP_SIZE_ADJUST : 0) |
           (is(bt_xml_get(self->node, "method"), "stretch") ? BT_TEXT_GAP_BENDING : 0);
}

BtTextGaps bt_text_element_read(BtTextElement *self, BtTextSpan *span)
{
    read_font(self, span);
    read_flow(self, span);
    read_own(self, span);
    return find_gaps(self);
}

double bt_text_element_line_spacing(const BtTextElement *self, double otherwise)
{
    const char *value = self->style.spelled[BT_CSS_LINE_HEIGHT];
    double spacing;
    if (!value || !bt_number_parse(value, &spacing))
        spacing = font_length(self, value, 0) / self->style.metrics.font_size;
    return spacing >= MIN_LINE_SPACING && spacing <= BT_MAX_COORDINATE ? spacing : otherwise;
}

/* A shape lies in the text's user space, through its own transform but not its parents'. */
static void build_path(const BtTextElement *self, const BtSvgTextSource *source, BtXmlNode *shape,
                       BtBuilder *builder)
{
    const char *values[BT_CSS_N_PROPERTIES];
    bt_css_cascade(source->css, shape, values);
    if (values[BT_CSS_TRANSFORM])
        bt_svg_parse_transform(values[BT_CSS_TRANSFORM], &self->style.metrics, &builder->map);
    bt_svg_build_shape(builder, &(BtSvgElement){shape, values, &self->style.metrics});
}

static void reverse_path(GPtrArray *curves)
{
    for (guint i = 0; i < curves->len; i++)
        bt_curve_reverse(curves->pdata[i]);
    for (guint i = 0, k = curves->len - 1; i < k; i++, k--) {
        void *first = curves->pdata[i];
        curves->pdata[i] = curves->pdata[k];
        curves->pdata[k] = first;
    }
}

bool bt_text_element_read_path(const BtTextElement *self, const BtSvgTextSource *source,
                               BtTextSpan *span, size_t *work)
{
    const char *data = bt_xml_get(self->node, "path"),
               *offset = bt_xml_get(self->node, "startOffset");
    BtXmlNode *shape = data ? NULL : bt_xml_follow_href(source->xml, self->node);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    if (data)
        bt_svg_build_path(&builder, data);
    else if (shape && bt_svg_is_shape(shape))
        build_path(self, source, shape, &builder);
    GPtrArray *curves = bt_builder_finish(&builder);
    *work += (size_t)builder.n_points * sizeof(BtPoint);
    for (guint i = 0; i < curves->len; i++)
        if (!bt_curve_check(curves->pdata[i], NULL, NULL))
            return false;
    if (curves->len > 0 && is(bt_xml_get(self->node, "side"), "right"))
        reverse_path(curves);
    for (guint i = 0; i < curves->len; i++)
        bt_curve_solve(curves->pdata[i]);
    BtSvgMetrics metrics = self->style.metrics;
    double length = bt_text_path_length(curves), start = 0,
           declared = shape ? bt_svg_length(shape, "pathLength", &metrics, BT_ALONG_X, 0) : 0;
    if (!(length > 0))
        return false;
    metrics.viewport.x = declared > 0 ? declared : length;
    bt_svg_parse_length(offset, &metrics, BT_ALONG_X, &start);
    bt_span_set(span, BT_TEXT_ALONG, (BtTextValue){.curves = curves});
    set_unless_initial(span, BT_TEXT_START, start / metrics.viewport.x);
    return true;
}
