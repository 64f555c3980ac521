#include "io/svg/rewrite/text.h"

#include "io/svg/rewrite/compare.h"
#include "render/text.h"

/* Of the length of a path: how far its points may be off after a trip through a file. */
#define PATH_SLACK 1e-7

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

char *bt_text_runs(const BtText *text)
{
    const char *words = text->spec.words;
    size_t length = strlen(words);
    g_autofree bool *cuts = g_new0(bool, length + 1);
    GString *runs = g_string_new(NULL);
    for (int i = 0; i < bt_text_n_spans(text); i++)
        cuts[bt_text_span(text, i)->start] = cuts[bt_text_span(text, i)->end] = true;
    for (size_t start = 0, at = 1; at <= length; at++) {
        if (!cuts[at] && words[at] != '\n')
            continue;
        g_autofree char *run = g_strstrip(g_strndup(words + start, at - start));
        if (*run)
            g_string_append(g_string_append(runs, runs->len ? "\n" : ""), run);
        start = at;
    }
    return g_string_free(runs, FALSE);
}
