#include "doc/text/span.h"

#define KEYWORDS(...)                                                                              \
    .keywords = (const char *const[])                                                              \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }
#define ANY_LENGTH .is_length = true, .min = -BT_MAX_COORDINATE, .max = BT_MAX_COORDINATE

G_STATIC_ASSERT(BT_N_TEXT_PROPERTIES <= 32);

const char *const bt_align_names[] = {"start", "middle", "end", NULL};

// clang-format off
const BtTextRow bt_text_rows[] = {
    [BT_TEXT_FAMILY] = {"font-family", "font-family", BT_TEXT_TYPE_STRING, .inherited = true},
    [BT_TEXT_SIZE] = {"font-size", "font-size", BT_TEXT_TYPE_NUMBER, .inherited = true,
        .is_length = true, .initial = 16, .min = BT_MIN_FONT_SIZE, .max = BT_MAX_COORDINATE},
    [BT_TEXT_WEIGHT] = {"font-weight", "font-weight", BT_TEXT_TYPE_NUMBER, .inherited = true,
        .initial = 400, .min = 1, .max = 1000},
    [BT_TEXT_ITALIC] = {"italic", "font-style", BT_TEXT_TYPE_FLAG, .inherited = true,
        KEYWORDS("normal", "italic")},
    [BT_TEXT_ALIGN] = {"text-anchor", "text-anchor", BT_TEXT_TYPE_KEYWORD, .inherited = true,
        .keywords = bt_align_names},
    [BT_TEXT_LETTER_SPACING] = {"letter-spacing", "letter-spacing", BT_TEXT_TYPE_NUMBER,
        .inherited = true, ANY_LENGTH},
    [BT_TEXT_WORD_SPACING] = {"word-spacing", "word-spacing", BT_TEXT_TYPE_NUMBER,
        .inherited = true, ANY_LENGTH},
    [BT_TEXT_STRETCH] = {"font-stretch", "font-stretch", BT_TEXT_TYPE_NUMBER, .inherited = true,
        .initial = 100, .min = 50, .max = 200},
    [BT_TEXT_SMALL_CAPS] = {"small-caps", "font-variant", BT_TEXT_TYPE_FLAG, .inherited = true,
        KEYWORDS("normal", "small-caps")},
    [BT_TEXT_FEATURES] = {"font-feature-settings", "font-feature-settings", BT_TEXT_TYPE_STRING,
        .inherited = true},
    [BT_TEXT_VARIATIONS] = {"font-variation-settings", "font-variation-settings",
        BT_TEXT_TYPE_STRING, .inherited = true},
    [BT_TEXT_CASE] = {"text-transform", "text-transform", BT_TEXT_TYPE_KEYWORD, .inherited = true,
        KEYWORDS("none", "uppercase", "lowercase", "capitalize")},
    [BT_TEXT_DIRECTION] = {"direction", "direction", BT_TEXT_TYPE_KEYWORD, .inherited = true,
        KEYWORDS("auto", "ltr", "rtl")},
    [BT_TEXT_WRITING_MODE] = {"writing-mode", "writing-mode", BT_TEXT_TYPE_KEYWORD,
        .inherited = true, KEYWORDS("horizontal-tb", "vertical-rl", "vertical-lr")},
    [BT_TEXT_ORIENTATION] = {"text-orientation", "text-orientation", BT_TEXT_TYPE_KEYWORD,
        .inherited = true, KEYWORDS("mixed", "upright", "sideways")},
    [BT_TEXT_BASELINE] = {"dominant-baseline", "dominant-baseline", BT_TEXT_TYPE_KEYWORD,
        .inherited = true, KEYWORDS("auto", "alphabetic", "central", "middle", "hanging",
                                    "mathematical", "text-before-edge", "text-after-edge")},
    [BT_TEXT_HIDDEN] = {"hidden", "visibility", BT_TEXT_TYPE_FLAG, .inherited = true,
        KEYWORDS("visible", "hidden")},
    [BT_TEXT_BIDI] = {"unicode-bidi", "unicode-bidi", BT_TEXT_TYPE_KEYWORD,
        KEYWORDS("normal", "embed", "bidi-override", "isolate", "isolate-override", "plaintext")},
    [BT_TEXT_SHIFT] = {"baseline-shift", "baseline-shift", BT_TEXT_TYPE_NUMBER, ANY_LENGTH},
    [BT_TEXT_DECORATION] = {"text-decoration", "text-decoration", BT_TEXT_TYPE_KEYWORD,
        KEYWORDS("none", "underline", "overline", "underline overline", "line-through",
                 "underline line-through", "overline line-through",
                 "underline overline line-through")},
    [BT_TEXT_OPACITY] = {"opacity", "opacity", BT_TEXT_TYPE_NUMBER, .initial = 1, .max = 1},
    [BT_TEXT_LENGTH] = {"text-length", "textLength", BT_TEXT_TYPE_NUMBER, .is_length = true,
        .max = BT_MAX_COORDINATE},
    [BT_TEXT_STRETCH_GLYPHS] = {"stretch-glyphs", "lengthAdjust", BT_TEXT_TYPE_FLAG,
        KEYWORDS("spacing", "spacingAndGlyphs")},
    [BT_TEXT_X] = {"x", "x", BT_TEXT_TYPE_LIST, ANY_LENGTH},
    [BT_TEXT_Y] = {"y", "y", BT_TEXT_TYPE_LIST, ANY_LENGTH},
    [BT_TEXT_DX] = {"dx", "dx", BT_TEXT_TYPE_LIST, ANY_LENGTH},
    [BT_TEXT_DY] = {"dy", "dy", BT_TEXT_TYPE_LIST, ANY_LENGTH},
    [BT_TEXT_ROTATE] = {"rotate", "rotate", BT_TEXT_TYPE_LIST,
        .min = -BT_MAX_COORDINATE, .max = BT_MAX_COORDINATE},
    [BT_TEXT_ALONG] = {"along", "xlink:href", .type = BT_TEXT_TYPE_CURVES},
    [BT_TEXT_START] = {"start", "startOffset", BT_TEXT_TYPE_NUMBER,
        .min = -BT_MAX_COORDINATE, .max = BT_MAX_COORDINATE},
};
// clang-format on

void bt_span_set(BtTextSpan *self, BtTextProperty property, BtTextValue value)
{
    BtTextType type = bt_text_rows[property].type;
    if (type == BT_TEXT_TYPE_STRING)
        value.string = g_strdup(value.string);
    else if (type == BT_TEXT_TYPE_LIST)
        g_array_ref(value.list);
    else if (type == BT_TEXT_TYPE_CURVES)
        g_ptr_array_ref(value.curves);
    bt_span_unset(self, property);
    self->values[property] = value;
    self->given |= 1U << property;
}

void bt_span_set_number(BtTextSpan *self, BtTextProperty property, double number)
{
    const BtTextRow *row = &bt_text_rows[property];
    self->values[property].number = row->keywords ? number : fmin(fmax(number, row->min), row->max);
    self->given |= 1U << property;
}

void bt_span_unset(BtTextSpan *self, BtTextProperty property)
{
    BtTextType type = bt_text_rows[property].type;
    if (!bt_span_has(self, property))
        return;
    if (type == BT_TEXT_TYPE_STRING)
        g_free((char *)self->values[property].string);
    else if (type == BT_TEXT_TYPE_LIST)
        g_array_unref(self->values[property].list);
    else if (type == BT_TEXT_TYPE_CURVES)
        g_ptr_array_unref(self->values[property].curves);
    self->values[property] = (BtTextValue){0};
    self->given &= ~(1U << property);
}

void bt_span_paints_copy(BtStyle *to, BtSpanPaints paints, const BtStyle *from)
{
    if (paints & BT_SPAN_FILL)
        to->fill = from->fill;
    if (paints & BT_SPAN_STROKE)
        to->stroke = from->stroke;
    if (paints & BT_SPAN_PEN) {
        to->pen = from->pen;
        to->paint_order = from->paint_order;
    }
}

BtSpanPaints bt_span_paints_between(const BtStyle *a, const BtStyle *b)
{
    BtStyle other_pen = *a;
    bt_span_paints_copy(&other_pen, BT_SPAN_PEN, b);
    return (bt_paint_equal(a->fill, b->fill) ? 0 : BT_SPAN_FILL) |
           (bt_paint_equal(a->stroke, b->stroke) ? 0 : BT_SPAN_STROKE) |
           (bt_style_equal(a, &other_pen) ? 0 : BT_SPAN_PEN);
}

void bt_span_set_paints(BtTextSpan *self, BtSpanPaints paints, const BtStyle *style)
{
    if (paints & BT_SPAN_FILL)
        bt_paint_retain(&style->fill);
    if (paints & BT_SPAN_STROKE)
        bt_paint_retain(&style->stroke);
    bt_span_unset_paints(self, paints);
    bt_span_paints_copy(&self->style, paints, style);
    self->paints |= paints;
}

void bt_span_unset_paints(BtTextSpan *self, BtSpanPaints paints)
{
    if (paints & BT_SPAN_FILL)
        bt_paint_release(&self->style.fill);
    if (paints & BT_SPAN_STROKE)
        bt_paint_release(&self->style.stroke);
    bt_span_paints_copy(&self->style, paints, &(BtStyle){0});
    self->paints &= ~paints;
}

BtTextSpan bt_span_copy(const BtTextSpan *self)
{
    BtTextSpan copy = {.start = self->start, .end = self->end, .parent = self->parent};
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (bt_span_has(self, i))
            bt_span_set(&copy, i, self->values[i]);
    bt_span_set_paints(&copy, self->paints, &self->style);
    return copy;
}

void bt_span_clear(BtTextSpan *self)
{
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        bt_span_unset(self, i);
    bt_span_unset_paints(self, self->paints);
}

bool bt_text_value_equal(BtTextProperty property, BtTextValue a, BtTextValue b)
{
    bool equal;
    switch (bt_text_rows[property].type) {
    case BT_TEXT_TYPE_STRING:
        return g_str_equal(a.string, b.string);
    case BT_TEXT_TYPE_LIST:
        equal = a.list->len == b.list->len;
        for (guint i = 0; equal && i < a.list->len; i++)
            equal = g_array_index(a.list, double, i) == g_array_index(b.list, double, i);
        return equal;
    case BT_TEXT_TYPE_CURVES:
        equal = a.curves->len == b.curves->len;
        for (guint i = 0; equal && i < a.curves->len; i++)
            equal = bt_curve_equal(a.curves->pdata[i], b.curves->pdata[i]);
        return equal;
    default:
        return a.number == b.number;
    }
}

bool bt_span_equal(const BtTextSpan *a, const BtTextSpan *b)
{
    if (a->start != b->start || a->end != b->end || a->given != b->given || a->paints != b->paints)
        return false;
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (bt_span_has(a, i) && !bt_text_value_equal(i, a->values[i], b->values[i]))
            return false;
    return !(bt_span_paints_between(&a->style, &b->style) & a->paints);
}

GArray *bt_spans_new(void)
{
    GArray *spans = g_array_new(FALSE, TRUE, sizeof(BtTextSpan));
    g_array_set_clear_func(spans, (GDestroyNotify)bt_span_clear);
    return spans;
}

void bt_spans_prune(GArray *spans)
{
    int kept = MIN((int)spans->len, 1);
    for (int i = 1; i < (int)spans->len; i++) {
        BtTextSpan span = *bt_spans_at(spans, i);
        *bt_spans_at(spans, i) = (BtTextSpan){0};
        if (span.start < span.end && (span.given || span.paints))
            *bt_spans_at(spans, kept++) = span;
        else
            bt_span_clear(&span);
    }
    g_array_set_size(spans, kept);
}
