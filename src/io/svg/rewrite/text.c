#include "io/svg/rewrite/text.h"

#include "io/svg/rewrite/compare.h"
#include "render/text.h"

/* Of the length of a path: how far its points may be off after a trip through a file. */
#define PATH_SLACK 1e-7
/* In font sizes: how far a letter may be off, since reading evens out nearly even lines. */
#define LETTER_SLACK 0.005

static bool same_path(const GPtrArray *a, const GPtrArray *b)
{
    double slack = PATH_SLACK * bt_text_path_length(a);
    bool same = a->len == b->len;
    for (guint i = 0; same && i < a->len; i++)
        same = bt_same_curve(a->pdata[i], b->pdata[i], BT_AFFINE_IDENTITY, slack);
    return same;
}

static bool same_property(BtTextProperty property, BtTextValue a, BtTextValue b)
{
    BtTextType type = bt_text_rows[property].type;
    if (type == BT_TEXT_TYPE_CURVES)
        return same_path(a.curves, b.curves);
    if (type != BT_TEXT_TYPE_LIST)
        return type == BT_TEXT_TYPE_NUMBER ? bt_same_number(a.number, b.number)
                                           : bt_text_value_equal(property, a, b);
    bool same = a.list->len == b.list->len;
    for (guint i = 0; same && i < a.list->len; i++)
        same = bt_same_number(g_array_index(a.list, double, i), g_array_index(b.list, double, i));
    return same;
}

static bool same_span(const BtTextSpan *a, const BtTextSpan *b)
{
    bool same = a->start == b->start && a->end == b->end && a->given == b->given &&
                a->paints == b->paints &&
                !(bt_span_paints_between(&a->style, &b->style) & a->paints);
    for (BtTextProperty i = 0; same && i < BT_N_TEXT_PROPERTIES; i++)
        same = !bt_span_has(a, i) || same_property(i, a->values[i], b->values[i]);
    return same;
}

bool bt_same_text(const BtText *first, const BtText *second)
{
    const BtTextSpec *a = &first->spec, *b = &second->spec;
    bool same = g_str_equal(a->words, b->words) && bt_same_number(a->origin.x, b->origin.x) &&
                bt_same_number(a->origin.y, b->origin.y) && a->spans->len == b->spans->len;
    for (int i = 0; same && i < bt_text_n_spans(first); i++)
        same = same_span(bt_text_span(first, i), bt_text_span(second, i));
    /* The spacing counts only where a line follows it. */
    bool spaced = false;
    for (int at = 0, row = 0; a->words[at] && !spaced; at++)
        spaced = a->words[at] == '\n' && !isnan(bt_text_line_origin(first, ++row).x);
    return same && (!spaced || bt_same_number(a->line_spacing, b->line_spacing));
}

static bool is_place(BtTextProperty property)
{
    return bt_text_rows[property].type == BT_TEXT_TYPE_LIST || property == BT_TEXT_LENGTH ||
           property == BT_TEXT_STRETCH_GLYPHS;
}

/* The nearest span, from this one outward, that sets more than places; or else 0. */
static int find_styled(const BtText *text, int index)
{
    for (; index > 0; index = bt_text_span(text, index)->parent) {
        const BtTextSpan *span = bt_text_span(text, index);
        for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
            if (span->paints || (bt_span_has(span, i) && !is_place(i)))
                return index;
    }
    return 0;
}

bool bt_same_span_look(const BtText *a, int first, const BtText *b, int second)
{
    first = find_styled(a, first);
    second = find_styled(b, second);
    if (first == 0 || second == 0)
        return first == second;
    const BtTextSpan *p = bt_text_span(a, first), *q = bt_text_span(b, second);
    bool same =
        p->paints == q->paints && !(bt_span_paints_between(&p->style, &q->style) & p->paints);
    for (BtTextProperty i = 0; same && i < BT_N_TEXT_PROPERTIES; i++)
        same =
            is_place(i) || (bt_span_has(p, i) == bt_span_has(q, i) &&
                            (!bt_span_has(p, i) || same_property(i, p->values[i], q->values[i])));
    return same && bt_same_span_look(a, p->parent, b, q->parent);
}

static BtStyle style_of(const BtProps *props, int span)
{
    return bt_text_span_style(props->text, span, &props->style, props->matrix);
}

static int decoration_of(const BtText *text, int span)
{
    int lines = 0;
    for (; span >= 0; span = bt_text_span(text, span)->parent)
        lines |= (int)bt_span_number(bt_text_span(text, span), BT_TEXT_DECORATION);
    return lines;
}

/* The direction is left out, since it shows in the letters' places. */
static bool same_letter_style(const BtProps *a, int first, const BtProps *b, int second)
{
    BtStyle p = style_of(a, first), q = style_of(b, second);
    bool same = !(bt_span_paints_between(&p, &q) & (p.stroke.on ? ~0 : ~BT_SPAN_PEN)) &&
                bt_same_number(p.opacity, q.opacity) &&
                decoration_of(a->text, first) == decoration_of(b->text, second);
    for (BtTextProperty i = 0; same && i < BT_N_TEXT_PROPERTIES; i++)
        same =
            !bt_text_rows[i].inherited || i == BT_TEXT_DIRECTION ||
            same_property(i, bt_text_value(a->text, first, i), bt_text_value(b->text, second, i));
    return same;
}

static bool same_letter(const BtProps *a, int at, const BtProps *b, int other)
{
    int first = bt_text_span_at(a->text, at), second = bt_text_span_at(b->text, other);
    double slack = LETTER_SLACK * bt_text_value(a->text, first, BT_TEXT_SIZE).number;
    BtVec p[2], q[2];
    bt_text_caret_ends(a->text, at, p);
    bt_text_caret_ends(b->text, other, q);
    return bt_vec_distance(p[0], q[0]) <= slack && bt_vec_distance(p[1], q[1]) <= slack &&
           same_letter_style(a, first, b, second);
}

bool bt_same_letters(const BtProps *a, const BtProps *b)
{
    const char *ours = a->text->spec.words, *theirs = b->text->spec.words;
    /* Only a text without spans is sure to get its empty lines back from a file. */
    if (bt_text_is_simple(a->text) && !g_str_equal(ours, theirs))
        return false;
    for (int at = 0, other = 0;; at++, other++) {
        at += (int)strspn(ours + at, "\n");
        other += (int)strspn(theirs + other, "\n");
        if (ours[at] != theirs[other] || !ours[at])
            return ours[at] == theirs[other];
        if ((ours[at] & 0xc0) != 0x80 && !same_letter(a, at, b, other))
            return false;
    }
}

void bt_text_find_shared(const BtProps *props, BtTextSpec *spec, BtStyle *style)
{
    const BtText *text = props->text;
    const char *words = text->spec.words;
    int start = (int)strspn(words, "\n"), first = bt_text_span_at(text, start);
    BtStyle model = style_of(props, first);
    BtSpanPaints paints = BT_SPAN_ALL_PAINTS;
    bool differs[BT_N_TEXT_FIELDS] = {false};
    for (int at = start, last = first; words[at]; at++) {
        int span = words[at] == '\n' ? last : bt_text_span_at(text, at);
        if (span == last)
            continue;
        BtStyle own = style_of(props, last = span);
        paints &= ~bt_span_paints_between(&model, &own);
        for (BtTextProperty i = 0; i < BT_N_TEXT_FIELDS; i++)
            differs[i] |= !bt_text_value_equal(i, bt_text_value(text, first, i),
                                               bt_text_value(text, span, i));
    }
    bt_span_paints_copy(style, paints, &model);
    for (BtTextProperty i = 0; i < BT_N_TEXT_FIELDS; i++)
        if (!differs[i])
            bt_text_spec_set(spec, i, bt_text_value(text, first, i));
}
