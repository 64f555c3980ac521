/* Lays text out by the algorithm of SVG 2, section 11.5, which librsvg has only in part.
 *
 * This file resolves each span's properties and each letter's x, y, dx, dy and rotate, and cuts the
 * letters into anchored chunks. shape.c has Pango choose fonts and glyphs for each chunk, and order
 * them by Unicode's bidirectional algorithm. place.c fits spans to their lengths, aligns the chunks
 * and puts each cluster on its line or its path. marks.c and carets.c then make what is painted and
 * where the caret can stand. Only a glyph's own measures pass through Pango's whole numbers, so the
 * result is the same at any size and place. */
#include "render/text/layout.h"

#include <string.h>

/* A change in one of these ends a run of shaping, and with it kerning and ligatures. */
#define FONT_PROPERTIES                                                                            \
    (1U << BT_TEXT_FAMILY | 1U << BT_TEXT_SIZE | 1U << BT_TEXT_WEIGHT | 1U << BT_TEXT_ITALIC |     \
     1U << BT_TEXT_STRETCH | 1U << BT_TEXT_SMALL_CAPS | 1U << BT_TEXT_FEATURES |                   \
     1U << BT_TEXT_VARIATIONS | 1U << BT_TEXT_LETTER_SPACING | 1U << BT_TEXT_SHIFT |               \
     1U << BT_TEXT_ORIENTATION)

static void list_letters(BtSetter *self)
{
    const char *words = self->text->spec.words, *at = words;
    int count = self->n_letters = (int)g_utf8_strlen(words, -1);
    g_autofree PangoLogAttr *breaks = g_new0(PangoLogAttr, count + 1);
    pango_get_log_attrs(words, (int)strlen(words), -1, NULL, breaks, count + 1);
    self->letters = g_new(BtLetter, count + 1);
    for (int i = 0; i <= count; i++, at = g_utf8_next_char(at))
        self->letters[i] =
            (BtLetter){.character = g_utf8_get_char(at),
                       .start = (int)(at - words),
                       .cluster = -1,
                       .starts_grapheme = breaks[i].is_cursor_position || *at == '\n' || !*at,
                       .x = NAN,
                       .y = NAN};
}

static void resolve_span(BtSetter *self, int index)
{
    const BtTextSpan *span = bt_text_span(self->text, index);
    BtSpanState *state = &self->spans[index];
    const BtSpanState whole = {.path_span = -1},
                      *parent = index > 0 ? &self->spans[span->parent] : &whole;
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (bt_span_has(span, i))
            state->values[i] = span->values[i];
        else if (bt_text_rows[i].inherited)
            state->values[i] =
                index > 0 ? parent->values[i] : bt_text_spec_get(&self->text->spec, i);
    bool paints = span->paints || bt_span_has(span, BT_TEXT_OPACITY);
    state->font_span = span->given & FONT_PROPERTIES ? index : parent->font_span;
    state->paint_span = paints ? index : parent->paint_span;
    state->path_span = bt_span_has(span, BT_TEXT_ALONG) ? index : parent->path_span;
    state->shift = parent->shift + bt_span_number(span, BT_TEXT_SHIFT);
}

static void apply_list(BtSetter *self, const BtSpanState *span, BtTextProperty property)
{
    const GArray *list = span->values[property].list;
    guint used = 0;
    for (int i = span->first_letter; list && list->len > 0 && i < span->end_letter; i++) {
        BtLetter *letter = &self->letters[i];
        double *const places[] = {&letter->x, &letter->y, &letter->dx, &letter->dy,
                                  &letter->rotate};
        if (used >= list->len && property != BT_TEXT_ROTATE)
            break;
        if (letter->character == '\n')
            continue;
        *places[property - BT_TEXT_X] = g_array_index(list, double, MIN(used, list->len - 1));
        used++;
    }
}

/* An inner span comes after those around it, and so overrides them. */
static void resolve_spans(BtSetter *self)
{
    self->spans = g_new0(BtSpanState, bt_text_n_spans(self->text));
    for (int i = 0, first = 0; i < bt_text_n_spans(self->text); i++) {
        const BtTextSpan *span = bt_text_span(self->text, i);
        BtSpanState *state = &self->spans[i];
        resolve_span(self, i);
        while (self->letters[first].start < span->start)
            first++;
        state->first_letter = state->end_letter = first;
        while (self->letters[state->end_letter].start < span->end)
            self->letters[state->end_letter++].span = i;
        for (BtTextProperty list = BT_TEXT_X; list <= BT_TEXT_ROTATE; list++)
            apply_list(self, state, list);
    }
}

static int path_of(const BtSetter *self, int letter)
{
    return self->spans[self->letters[letter].span].path_span;
}

/* A path has only one line, so there a line end is a space. */
static bool ends_line(const BtSetter *self, int letter)
{
    return letter == self->n_letters ||
           (self->letters[letter].character == '\n' && path_of(self, letter) < 0);
}

static bool starts_chunk(const BtSetter *self, int index)
{
    const BtLetter *letter = &self->letters[index];
    double along = self->vertical ? letter->y : letter->x,
           across = self->vertical ? letter->x : letter->y;
    return path_of(self, index) != path_of(self, index - 1) ||
           (letter->starts_grapheme &&
            (!isnan(along) || (!isnan(across) && path_of(self, index) < 0)));
}

/* A span has a say in the direction only if it places the chunk. */
static BtTextDirection direction_at(const BtSetter *self, int letter)
{
    const guint32 placing = 1U << BT_TEXT_X | 1U << BT_TEXT_Y | 1U << BT_TEXT_ALONG;
    int span = self->letters[letter].span;
    while (span > 0 && !(bt_text_span(self->text, span)->given & placing))
        span = bt_text_span(self->text, span)->parent;
    return (BtTextDirection)bt_setter_number(self, span, BT_TEXT_DIRECTION);
}

static void cut_chunks(BtSetter *self)
{
    bool starts_line = true;
    for (int first = 0; first <= self->n_letters;) {
        int end = first;
        while (!ends_line(self, end) && (end == first || !starts_chunk(self, end)))
            end++;
        BtChunk chunk = {first, end, .direction = direction_at(self, first),
                         .starts_line = starts_line};
        bt_shape_chunk(self, &chunk);
        g_array_append_val(self->chunks, chunk);
        starts_line = ends_line(self, end);
        first = end + starts_line;
    }
}

static void measure(BtText *self)
{
    const BtTextLayout *layout = self->layout;
    BtBox off_path = self->box = self->ink = BT_BOX_EMPTY;
    for (int i = 0; i < (int)layout->clusters->len; i++) {
        const BtCluster *cluster = bt_layout_cluster(layout, i);
        BtBox *box = cluster->off_path ? &off_path : &self->box;
        *box = bt_box_union(*box, bt_affine_box(cluster->map, bt_cluster_cell(cluster)));
    }
    /* A text that has slid off its path must still be there to select. */
    self->box = bt_box_is_empty(self->box) ? off_path : self->box;
    for (guint i = 0; i < layout->marks->len; i++) {
        const BtTextMark *mark = &g_array_index(layout->marks, BtTextMark, i);
        self->ink = bt_box_union(self->ink, bt_affine_box(mark->map, mark->ink));
    }
}

static void free_layout(void *data)
{
    BtTextLayout *self = data;
    g_array_unref(self->clusters);
    g_array_unref(self->marks);
    g_array_unref(self->parts);
    g_array_unref(self->carets);
    g_array_unref(self->line_origins);
    g_ptr_array_unref(self->fonts);
    g_free(self);
}

static BtTextLayout *layout_new(void)
{
    BtTextLayout *self = g_new(BtTextLayout, 1);
    *self = (BtTextLayout){
        .clusters = g_array_new(FALSE, FALSE, sizeof(BtCluster)),
        .marks = g_array_new(FALSE, FALSE, sizeof(BtTextMark)),
        .parts = g_array_new(FALSE, FALSE, sizeof(BtTextPart)),
        .carets = g_array_new(FALSE, FALSE, sizeof(BtCaret)),
        .line_origins = g_array_new(FALSE, FALSE, sizeof(BtVec)),
        .fonts = g_ptr_array_new_with_free_func((GDestroyNotify)cairo_scaled_font_destroy)};
    return self;
}

BtText *bt_text_set(const BtTextSpec *spec)
{
    g_assert(spec->size > 0 && bt_text_fits(spec->words));
    BtText *text = bt_text_new(spec);
    g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(BtChunk));
    g_autoptr(GArray) glyphs = g_array_new(FALSE, FALSE, sizeof(BtTextMark));
    text->layout = layout_new();
    text->free_layout = free_layout;
    BtSetter setter = {.text = text,
                       .layout = text->layout,
                       .context = bt_lock_fonts(),
                       .chunks = chunks,
                       .glyphs = glyphs,
                       .vertical = bt_text_spec_get(spec, BT_TEXT_WRITING_MODE).number != 0};
    list_letters(&setter);
    resolve_spans(&setter);
    cut_chunks(&setter);
    bt_place_clusters(&setter);
    bt_gather_marks(&setter);
    bt_unlock_fonts();
    bt_gather_carets(&setter);
    measure(text);
    for (int i = 0; i < bt_text_n_spans(text); i++)
        pango_font_description_free(setter.spans[i].font);
    g_free(setter.spans);
    g_free(setter.letters);
    return text;
}

BtVec bt_text_line_origin(const BtText *self, int line)
{
    const GArray *origins = bt_text_layout(self)->line_origins;
    return g_array_index(origins, BtVec, MIN((guint)line, origins->len - 1));
}

double bt_text_baseline_drop(const BtText *self)
{
    return bt_text_layout(self)->baseline_drop;
}

gunichar bt_text_missing_character(const BtText *self)
{
    return bt_text_layout(self)->missing;
}
