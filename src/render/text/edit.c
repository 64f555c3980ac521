#include "render/text/edit.h"

#include "render/text.h"

#include <pango/pango.h>
#include <string.h>

/* In font sizes: roughly how finely a piece of a line is moved, so that files get short numbers. */
#define PLACE_PRECISION 1e-3

/* The bytes from `from` up to `to` give way to `added`. */
typedef struct {
    const char *words, *added;
    int from, to;
    int model; /* the byte whose spans the added characters join */
} Splice;

static int count_breaks(const char *text, int length)
{
    int count = 0;
    for (int i = 0; i < length; i++)
        count += text[i] == '\n';
    return count;
}

/* The characters that a span's lists have numbers for. */
static int count_letters(const char *text, int length)
{
    return length > 0 ? (int)g_utf8_strlen(text, length) - count_breaks(text, length) : 0;
}

/* Makes the numbers of a list, if the span has it, into factor × number + offset. */
static void map_list(BtTextSpan *span, BtTextProperty property, double factor, double offset)
{
    if (!bt_span_has(span, property) || (factor == 1 && offset == 0))
        return;
    g_autoptr(GArray) list = g_array_copy(span->values[property].list);
    for (guint i = 0; i < list->len; i++)
        g_array_index(list, double, i) = CLAMP(factor * g_array_index(list, double, i) + offset,
                                               -BT_MAX_COORDINATE, BT_MAX_COORDINATE);
    bt_span_set(span, property, (BtTextValue){.list = list});
}

/* Shifts and turns stay with their letters. Places that were made for other letters are dropped, so
 * that the rest flows on. The first number of a list places the span as a whole, and stays. */
static void splice_list(BtTextSpan *span, BtTextProperty property, int at, int removed, int added)
{
    const GArray *old = span->values[property].list;
    if (!bt_span_has(span, property) || (at = MAX(at, 1)) >= (int)old->len)
        return;
    g_autoptr(GArray) list = g_array_copy((GArray *)old);
    double filler = property == BT_TEXT_ROTATE ? g_array_index(old, double, at - 1) : 0;
    bool absolute = property == BT_TEXT_X || property == BT_TEXT_Y;
    g_array_remove_range(list, at, absolute ? old->len - at : MIN((guint)removed, old->len - at));
    for (int i = 0; i < added && at < (int)list->len; i++)
        g_array_insert_val(list, at, filler);
    bt_span_set(span, property, (BtTextValue){.list = list});
}

static void splice_span(BtTextSpan *span, const Splice *splice, bool whole)
{
    const char *words = splice->words;
    int from = splice->from, to = splice->to, length = (int)strlen(splice->added),
        growth = length - (to - from), start = MAX(span->start, from);
    bool joins = whole || (span->start <= splice->model && splice->model < span->end);
    if (!joins && span->end <= splice->model)
        return;
    int removed = count_letters(words + start, MIN(span->end, to) - start),
        added = joins ? count_letters(splice->added, length) : 0;
    for (BtTextProperty list = BT_TEXT_X; (removed || added) && list <= BT_TEXT_ROTATE; list++)
        splice_list(span, list, count_letters(words + span->start, from - span->start), removed,
                    added);
    /* A length is that of one line. */
    if (joins && strchr(splice->added, '\n')) {
        bt_span_unset(span, BT_TEXT_LENGTH);
        bt_span_unset(span, BT_TEXT_STRETCH_GLYPHS);
    }
    span->start = joins ? MIN(span->start, from) : MAX(span->start, to) + growth;
    span->end = MAX(span->end, to) + growth;
}

/* Lines with places of their own make room for new lines, and join the line before when the break
 * between them goes. `end` is where the added characters end in the new words. */
static void follow_breaks(const BtTextSpec *spec, const Splice *splice, int end)
{
    int removed = count_breaks(splice->words + splice->from, splice->to - splice->from),
        added = count_breaks(splice->added, end - splice->from),
        line_end = end + (int)strcspn(spec->words + end, "\n");
    for (int i = 1; i < (int)spec->spans->len; i++) {
        BtTextSpan *span = bt_spans_at(spec->spans, i);
        if (span->start < end || span->start == 0 || span->start >= span->end)
            continue;
        map_list(span, BT_TEXT_Y, 1, (added - removed) * spec->line_spacing * spec->size);
        if (removed == 0 || span->start > line_end || spec->words[span->start - 1] == '\n')
            continue;
        bt_span_unset(span, BT_TEXT_X);
        bt_span_unset(span, BT_TEXT_Y);
        if (span->start == end)
            bt_span_unset(span, BT_TEXT_DY);
    }
}

static double right_edge(const BtText *text, int position)
{
    g_autoptr(GArray) boxes = bt_text_boxes(text, position - 1, position);
    return boxes->len ? g_array_index(boxes, BtBox, 0).x1 : NAN;
}

/* When the first piece of a line is deleted, the piece that comes first instead takes its place. */
static void keep_line_start(const BtText *old, const Splice *splice, GArray *spans)
{
    static const BtTextProperty places[] = {BT_TEXT_X, BT_TEXT_Y, BT_TEXT_DY};
    int from = splice->from;
    const BtTextSpan *gone = NULL;
    if (*splice->added || (from > 0 && splice->words[from - 1] != '\n') ||
        count_breaks(splice->words + from, splice->to - from) > 0)
        return;
    for (int i = 1; i < (int)spans->len; i++) {
        const BtTextSpan *before = bt_text_span(old, i);
        BtTextSpan *span = bt_spans_at(spans, i);
        if (before->start == from && bt_span_has(before, BT_TEXT_X))
            gone = before;
        if (before->start <= from || span->start != from || span->start >= span->end)
            continue;
        bt_span_unset(span, BT_TEXT_X);
        for (guint k = 0; gone && k < G_N_ELEMENTS(places); k++) {
            if (!bt_span_has(gone, places[k]))
                continue;
            g_autoptr(GArray) list = g_array_copy(gone->values[places[k]].list);
            bt_span_set(span, places[k], (BtTextValue){.list = g_array_set_size(list, 1)});
        }
    }
}

/* Illustrator and PDF converters give each piece of a line its own x. The pieces in the line of
 * `end` that started from `first` up to `last` in the old words are moved together, so that they
 * keep their distance from the letter before them. The spec's spans match the old ones by index. */
static void move_pieces(const BtText *old, const BtTextSpec *spec, int end, int first, int last)
{
    int line_end = end + (int)strcspn(spec->words + end, "\n");
    double shift = NAN, step = pow(10, floor(log10(PLACE_PRECISION * spec->size)));
    for (int i = 1; i < (int)spec->spans->len; i++) {
        BtTextSpan *span = bt_spans_at(spec->spans, i);
        int start = bt_text_span(old, i)->start;
        if (start < first || start >= last || span->start >= MIN(span->end, line_end) ||
            span->start == 0 || spec->words[span->start - 1] == '\n' ||
            !bt_span_has(span, BT_TEXT_X))
            continue;
        if (isnan(shift)) {
            g_autoptr(BtText) edited = bt_text_set(spec);
            shift = right_edge(edited, span->start) - right_edge(old, start);
        }
        if (isnan(shift))
            return;
        map_list(span, BT_TEXT_X, 1, step * round(shift / step));
    }
}

BtText *bt_text_replace(const BtText *self, int from, int to, const char *characters)
{
    const char *old = self->spec.words;
    /* A line end from a file lies outside the spans, and so has no style to hand on. */
    bool at_line_end = old[from] == '\n' || !old[from],
         from_before = from > 0 && (at_line_end || (from == to && old[from - 1] != '\n'));
    g_autofree char *added = g_strdup(characters);
    Splice splice = {old, added, from, to, from - from_before};
    if (bt_text_is_on_path(self, splice.model))
        g_strdelimit(added, "\n", ' ');
    g_autofree char *words = g_strdup_printf("%.*s%s%s", from, old, added, old + to);
    if (!bt_text_fits(words))
        return NULL;
    BtTextSpec spec = self->spec;
    g_autoptr(GArray) spans = spec.spans = bt_text_copy_spans(&self->spec);
    int end = from + (int)strlen(added);
    spec.words = words;
    for (int i = 0; i < (int)spans->len; i++)
        splice_span(bt_spans_at(spans, i), &splice, i == 0);
    follow_breaks(&spec, &splice, end);
    keep_line_start(self, &splice, spans);
    /* A piece that has lost its first letters moves by another distance than those after it. */
    move_pieces(self, &spec, end, from + 1, to);
    move_pieces(self, &spec, end, to, G_MAXINT);
    return bt_text_set(&spec);
}

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

static BtText *replace_difference(const BtText *self, const char *words)
{
    const char *old = self->spec.words;
    int from = 0, old_end = (int)strlen(old), end = (int)strlen(words);
    while (from < MIN(old_end, end) && old[from] == words[from])
        from++;
    while (continues_character(old[from]))
        from--;
    for (; MIN(old_end, end) > from && old[old_end - 1] == words[end - 1]; end--)
        old_end--;
    for (; continues_character(old[old_end]); end++)
        old_end++;
    g_autofree char *added = g_strndup(words + from, end - from);
    return bt_text_replace(self, from, old_end, added);
}

BtText *bt_text_reword(const BtText *self, const char *words)
{
    g_auto(GStrv) old = g_strsplit(self->spec.words, " ", -1), wanted = g_strsplit(words, " ", -1);
    if (bt_text_n_spans(self) == 1 || g_strv_length(old) != g_strv_length(wanted))
        return replace_difference(self, words);
    BtText *text = bt_text_ref((BtText *)self);
    for (int i = 0; text && old[i]; i++) {
        if (g_str_equal(old[i], wanted[i]))
            continue;
        g_free(old[i]);
        old[i] = g_strdup(wanted[i]);
        g_autofree char *next = g_strjoinv(" ", old);
        g_autoptr(BtText) before = text;
        text = replace_difference(before, next);
    }
    return text ? text : replace_difference(self, words);
}

void bt_text_find_word(const BtText *self, int position, int *from, int *to)
{
    const char *words = self->spec.words;
    int count = (int)g_utf8_strlen(words, -1);
    g_autofree PangoLogAttr *breaks = g_new0(PangoLogAttr, count + 1);
    pango_get_log_attrs(words, (int)strlen(words), -1, NULL, breaks, count + 1);
    int first = (int)g_utf8_pointer_to_offset(words, words + position),
        last = MIN(first + 1, count);
    while (first > 0 && !breaks[first].is_word_boundary)
        first--;
    while (last < count && !breaks[last].is_word_boundary)
        last++;
    *from = (int)(g_utf8_offset_to_pointer(words, first) - words);
    *to = (int)(g_utf8_offset_to_pointer(words, last) - words);
}

/* Spacing that the text has as a whole stays, as it does in a text of one style. Places scale about
 * the start of the text. */
static void scale_spans(const BtText *self, GArray *spans, double factor)
{
    BtVec centre = self->spec.origin;
    for (int i = 0; i < (int)spans->len && bt_spans_at(spans, i)->start == 0; i++)
        for (BtTextProperty list = BT_TEXT_X; list <= BT_TEXT_Y; list++)
            if (bt_span_has(bt_spans_at(spans, i), list))
                *(list == BT_TEXT_X ? &centre.x : &centre.y) =
                    g_array_index(bt_spans_at(spans, i)->values[list].list, double, 0);
    for (int i = 0; i < (int)spans->len; i++)
        for (BtTextProperty property = 0; property < BT_N_TEXT_PROPERTIES; property++) {
            BtTextSpan *span = bt_spans_at(spans, i);
            double fixed = property == BT_TEXT_X ? centre.x : property == BT_TEXT_Y ? centre.y : 0;
            if (!bt_span_has(span, property) || !bt_text_rows[property].is_length ||
                (i == 0 && bt_text_rows[property].inherited))
                continue;
            if (bt_text_rows[property].type == BT_TEXT_TYPE_LIST)
                map_list(span, property, factor, (1 - factor) * fixed);
            else
                bt_span_set_number(span, property, factor * span->values[property].number);
        }
}

BtText *bt_text_restyle(const BtText *self, BtTextProperty property, BtTextValue value)
{
    BtTextSpec spec = self->spec;
    g_autoptr(GArray) spans = spec.spans = bt_text_copy_spans(&self->spec);
    if (property == BT_TEXT_SIZE) {
        double first = bt_text_value(self, bt_text_span_at(self, 0), property).number;
        scale_spans(self, spans, value.number / first);
        value.number =
            CLAMP(value.number * (spec.size / first), BT_MIN_FONT_SIZE, BT_MAX_COORDINATE);
    }
    for (int i = 0; property != BT_TEXT_SIZE && i < (int)spans->len; i++)
        bt_span_unset(bt_spans_at(spans, i), property);
    bt_text_spec_set(&spec, property, value);
    return bt_text_set(&spec);
}

BtText *bt_text_drop_paints(const BtText *self, BtSpanPaints paints)
{
    BtSpanPaints present = 0;
    for (int i = 0; i < bt_text_n_spans(self); i++)
        present |= bt_text_span(self, i)->paints;
    if (!(present & paints))
        return bt_text_ref((BtText *)self);
    BtTextSpec spec = self->spec;
    g_autoptr(GArray) spans = spec.spans = bt_text_copy_spans(&self->spec);
    for (int i = 0; i < (int)spans->len; i++)
        bt_span_unset_paints(bt_spans_at(spans, i), paints);
    return bt_text_set(&spec);
}
