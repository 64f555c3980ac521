#include "doc/text.h"

#include <string.h>

BtTextSpec bt_text_spec_default(void)
{
    return (BtTextSpec){
        .words = "", .family = "sans-serif", .size = 16, .weight = 400, .line_spacing = 1.25};
}

BtTextValue bt_text_spec_get(const BtTextSpec *self, BtTextProperty property)
{
    const BtTextValue fields[BT_N_TEXT_FIELDS] = {
        [BT_TEXT_FAMILY].string = self->family,
        [BT_TEXT_SIZE].number = self->size,
        [BT_TEXT_WEIGHT].number = self->weight,
        [BT_TEXT_ITALIC].number = self->italic,
        [BT_TEXT_ALIGN].number = self->align,
        [BT_TEXT_LETTER_SPACING].number = self->letter_spacing};
    if (property < BT_N_TEXT_FIELDS)
        return fields[property];
    if (self->spans && self->spans->len > 0 && bt_span_has(bt_spans_at(self->spans, 0), property))
        return bt_spans_at(self->spans, 0)->values[property];
    return bt_text_rows[property].type == BT_TEXT_TYPE_STRING
               ? (BtTextValue){.string = ""}
               : (BtTextValue){.number = bt_text_rows[property].initial};
}

void bt_text_spec_set(BtTextSpec *self, BtTextProperty property, BtTextValue value)
{
    g_return_if_fail(property < BT_N_TEXT_FIELDS);
    if (property == BT_TEXT_FAMILY)
        self->family = value.string;
    else if (property == BT_TEXT_SIZE)
        self->size = value.number;
    else if (property == BT_TEXT_WEIGHT)
        self->weight = (int)value.number;
    else if (property == BT_TEXT_ITALIC)
        self->italic = value.number != 0;
    else if (property == BT_TEXT_ALIGN)
        self->align = (BtAlign)value.number;
    else
        self->letter_spacing = value.number;
}

bool bt_text_fits(const char *words)
{
    size_t total = strlen(words);
    for (size_t first = 0, length; first < total; first += length + 1)
        if ((length = strcspn(words + first, "\n")) > BT_MAX_LINE)
            return false;
    return total <= BT_MAX_TEXT;
}

GArray *bt_text_copy_spans(const BtTextSpec *spec)
{
    GArray *spans = bt_spans_new();
    g_array_set_size(spans, spec->spans ? MAX(spec->spans->len, 1) : 1);
    for (int i = 0; spec->spans && i < (int)spec->spans->len; i++)
        *bt_spans_at(spans, i) = bt_span_copy(bt_spans_at(spec->spans, i));
    return spans;
}

static void find_parents(GArray *spans)
{
    bt_spans_at(spans, 0)->parent = -1;
    for (int i = 1; i < (int)spans->len; i++) {
        BtTextSpan *span = bt_spans_at(spans, i);
        span->parent = i - 1;
        while (span->parent > 0 && bt_spans_at(spans, span->parent)->end <= span->start)
            span->parent = bt_spans_at(spans, span->parent)->parent;
        g_assert(span->start >= bt_spans_at(spans, i - 1)->start &&
                 span->end <= bt_spans_at(spans, span->parent)->end);
    }
}

BtText *bt_text_new(const BtTextSpec *spec)
{
    BtText *self = g_atomic_rc_box_new0(BtText);
    self->spec = *spec;
    self->spec.words = g_strdup(spec->words);
    self->spec.family = g_strdup(spec->family);
    self->spec.spans = bt_text_copy_spans(spec);
    bt_spans_at(self->spec.spans, 0)->end = (int)strlen(spec->words);
    bt_spans_prune(self->spec.spans);
    find_parents(self->spec.spans);
    return self;
}

BtText *bt_text_ref(BtText *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_text(void *data)
{
    BtText *self = data;
    g_free((char *)self->spec.words);
    g_free((char *)self->spec.family);
    g_array_unref(self->spec.spans);
    if (self->layout)
        self->free_layout(self->layout);
}

void bt_text_unref(BtText *self)
{
    g_atomic_rc_box_release_full(self, clear_text);
}

bool bt_text_equal(const BtText *first, const BtText *second)
{
    if (first == second || !first || !second)
        return first == second;
    const BtTextSpec *a = &first->spec, *b = &second->spec;
    bool equal = g_str_equal(a->words, b->words) && bt_vec_equal(a->origin, b->origin) &&
                 a->line_spacing == b->line_spacing && a->spans->len == b->spans->len;
    for (BtTextProperty i = 0; equal && i < BT_N_TEXT_FIELDS; i++)
        equal = bt_text_value_equal(i, bt_text_spec_get(a, i), bt_text_spec_get(b, i));
    for (int i = 0; equal && i < bt_text_n_spans(first); i++)
        equal = bt_span_equal(bt_text_span(first, i), bt_text_span(second, i));
    return equal;
}

int bt_text_span_at(const BtText *self, int position)
{
    int span = bt_text_n_spans(self) - 1;
    while (span > 0 && (position < bt_text_span(self, span)->start ||
                        position >= bt_text_span(self, span)->end))
        span--;
    return span;
}

bool bt_text_is_on_path(const BtText *self, int position)
{
    for (int i = bt_text_span_at(self, position); i >= 0; i = bt_text_span(self, i)->parent)
        if (bt_span_has(bt_text_span(self, i), BT_TEXT_ALONG))
            return true;
    return false;
}

bool *bt_text_find_used_spans(const BtText *self)
{
    int count = bt_text_n_spans(self);
    g_autofree int *bytes = g_new0(int, count);
    bool *used = g_new0(bool, count);
    for (int i = count - 1; i >= 0; i--) {
        const BtTextSpan *span = bt_text_span(self, i);
        used[i] = bytes[i] < span->end - span->start;
        if (i > 0)
            bytes[span->parent] += span->end - span->start;
    }
    used[0] |= count == 1;
    return used;
}

BtTextValue bt_text_value(const BtText *self, int span, BtTextProperty property)
{
    for (; span > 0; span = bt_text_span(self, span)->parent)
        if (bt_span_has(bt_text_span(self, span), property))
            return bt_text_span(self, span)->values[property];
    return bt_text_spec_get(&self->spec, property);
}

BtStyle bt_text_span_style(const BtText *self, int span, const BtStyle *style, BtAffine matrix)
{
    BtStyle own = *style;
    BtSpanPaints found = 0;
    own.opacity = 1;
    own.blend_mode = 0;
    own.fill_rule = BT_FILL_NONZERO;
    for (; span > 0; span = bt_text_span(self, span)->parent) {
        const BtTextSpan *each = bt_text_span(self, span);
        bt_span_paints_copy(&own, each->paints & ~found, &each->style);
        found |= each->paints;
        own.opacity *= bt_span_number(each, BT_TEXT_OPACITY);
    }
    if ((found & BT_SPAN_PEN) && !own.unscaled)
        bt_style_scale(&own, bt_affine_mean_scale(matrix));
    return own;
}

double bt_text_stroke_radius(const BtText *self, const BtStyle *style, BtAffine matrix)
{
    double radius = bt_style_radius(style);
    for (int i = 1; i < bt_text_n_spans(self); i++) {
        if (!(bt_text_span(self, i)->paints & (BT_SPAN_STROKE | BT_SPAN_PEN)))
            continue;
        BtStyle own = bt_text_span_style(self, i, style, matrix);
        radius = MAX(radius, bt_style_radius(&own));
    }
    return radius;
}
