/* Editors repeat the whole style on every tspan, and often override all of the text element's. What
 * counts is how each letter looks, so spans are reduced to the least that says the same. A text in
 * one style then has no spans at all, however it was spelled. */
#include "io/svg/text/element.h"
#include "render/text.h"

/* The first span with letters, if all the others with letters agree with it; else NULL. */
static const BtTextSpan *find_shared(const GArray *spans, const bool *used, BtTextProperty property)
{
    const BtTextSpan *first = NULL;
    for (int i = 0; i < (int)spans->len; i++) {
        const BtTextSpan *span = bt_spans_at(spans, i);
        if (used[i] && first &&
            !bt_text_value_equal(property, first->values[property], span->values[property]))
            return NULL;
        first = used[i] && !first ? span : first;
    }
    return first;
}

/* Going backward, each span is compared with a parent that is still whole. */
static void reduce_property(GArray *spans, const bool *used, BtTextProperty property)
{
    const BtTextSpan *shared = find_shared(spans, used, property);
    if (shared)
        bt_span_set(bt_spans_at(spans, 0), property, shared->values[property]);
    for (int i = (int)spans->len - 1; i > 0; i--) {
        BtTextSpan *span = bt_spans_at(spans, i);
        if (shared || bt_text_value_equal(property, span->values[property],
                                          bt_spans_at(spans, span->parent)->values[property]))
            bt_span_unset(span, property);
    }
}

static void reduce_paints(GArray *spans, const bool *used)
{
    const BtTextSpan *first = NULL;
    BtSpanPaints shared = BT_SPAN_ALL_PAINTS;
    for (int i = 0; i < (int)spans->len; i++) {
        BtTextSpan *span = bt_spans_at(spans, i);
        /* The pen of a stroke that is off makes no difference. */
        if (i > 0 && !span->style.stroke.on)
            bt_span_set_paints(span, BT_SPAN_PEN, &bt_spans_at(spans, span->parent)->style);
        first = used[i] && !first ? span : first;
        if (used[i])
            shared &= ~bt_span_paints_between(&first->style, &span->style);
    }
    if (first && first != bt_spans_at(spans, 0))
        bt_span_set_paints(bt_spans_at(spans, 0), shared, &first->style);
    for (int i = (int)spans->len - 1; i > 0; i--) {
        BtTextSpan *span = bt_spans_at(spans, i);
        BtSpanPaints own =
            bt_span_paints_between(&span->style, &bt_spans_at(spans, span->parent)->style);
        bt_span_unset_paints(span, span->paints & (shared | ~own));
    }
}

/* Left to right is the same as no direction for letters that all run that way, and for a text that
 * asks to follow its first letter. */
static void reduce_direction(const BtTextSpec *spec)
{
    BtTextSpan *whole = bt_spans_at(spec->spans, 0);
    BtBidi bidi = (BtBidi)bt_span_number(whole, BT_TEXT_BIDI);
    bool automatic = bidi == BT_BIDI_PLAINTEXT || !bt_text_has_leftward(spec->words);
    for (int i = 0; automatic && i < (int)spec->spans->len; i++)
        if (bt_span_number(bt_spans_at(spec->spans, i), BT_TEXT_DIRECTION) == BT_DIRECTION_LTR)
            bt_span_set_number(bt_spans_at(spec->spans, i), BT_TEXT_DIRECTION, BT_DIRECTION_AUTO);
    if (bidi != BT_BIDI_OVERRIDE && bidi != BT_BIDI_ISOLATE_OVERRIDE)
        bt_span_unset(whole, BT_TEXT_BIDI);
}

/* Moves what the spec and the node hold out of the first span, and drops its initial values. */
static void empty_whole(BtTextSpec *spec, BtSvgText *result)
{
    BtTextSpan *whole = bt_spans_at(spec->spans, 0);
    const BtTextSpec initial = bt_text_spec_default();
    bt_span_paints_copy(&result->style, whole->paints, &whole->style);
    bt_paint_retain(&result->style.fill);
    bt_paint_retain(&result->style.stroke);
    bt_span_unset_paints(whole, whole->paints);
    if (!bt_span_number(whole, BT_TEXT_WRITING_MODE)) {
        bt_span_unset(whole, BT_TEXT_ORIENTATION);
        if (bt_span_number(whole, BT_TEXT_BASELINE) == BT_BASELINE_ALPHABETIC)
            bt_span_unset(whole, BT_TEXT_BASELINE);
    }
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++) {
        BtTextValue value = whole->values[i];
        if (i == BT_TEXT_FAMILY)
            value.string = g_strdup(value.string);
        if (i < BT_N_TEXT_FIELDS)
            bt_text_spec_set(spec, i, value);
        if (i < BT_N_TEXT_FIELDS || (bt_text_rows[i].inherited && bt_span_has(whole, i) &&
                                     bt_text_value_equal(i, value, bt_text_spec_get(&initial, i))))
            bt_span_unset(whole, i);
    }
}

void bt_text_reduce(BtTextSpec *spec, const bool *used, BtSvgText *result)
{
    const BtTextSpan *hiding = find_shared(spec->spans, used, BT_TEXT_HIDDEN);
    result->hidden = hiding && bt_span_number(hiding, BT_TEXT_HIDDEN) != 0;
    reduce_direction(spec);
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (bt_text_rows[i].inherited && i != BT_TEXT_WRITING_MODE)
            reduce_property(spec->spans, used, i);
    if (result->hidden)
        bt_span_unset(bt_spans_at(spec->spans, 0), BT_TEXT_HIDDEN);
    reduce_paints(spec->spans, used);
    empty_whole(spec, result);
}
