/* Has Pango turn a chunk's letters into glyphs. Kerning and joining go on across spans that change
 * only the paint, as they do in a browser. */
#include "render/text/layout.h"

#include <string.h>

/* Unicode's invisible controls. */
#define NON_JOINER "\u200c"
#define LEFT_EMBEDDING 0x202a
#define LEFT_OVERRIDE 0x202d
#define LEFT_ISOLATE 0x2066
#define FIRST_STRONG_ISOLATE 0x2068
#define END_EMBEDDING 0x202c
#define END_ISOLATE 0x2069

/* The letters below this are Latin, where no ligature is needed for reading. */
#define END_OF_LATIN 0x250
#define NO_BREAK_SPACE 0xa0

static PangoDirection base_direction(const char *text, int length)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    bool leftward = pango_find_base_dir(text, length) == PANGO_DIRECTION_RTL;
    G_GNUC_END_IGNORE_DEPRECATIONS
    return leftward ? PANGO_DIRECTION_RTL : PANGO_DIRECTION_LTR;
}

bool bt_text_has_leftward(const char *words)
{
    for (const char *at = words; *at; at = g_utf8_next_char(at))
        if (base_direction(at, (int)(g_utf8_next_char(at) - at)) == PANGO_DIRECTION_RTL)
            return true;
    return false;
}

/* A chunk as Pango gets it: in the case that shows, and with controls for its spans' directions. */
typedef struct {
    BtSetter *setter;
    GString *text;
    GArray *letters; /* for each byte, the letter that it stands for, or -1 for a control */
    PangoAttrList *attributes;
    int open; /* the innermost span that has been entered, or -1 */
} Paragraph;

/* Marks the bytes that have been added since the last call. */
static void claim_bytes(Paragraph *self, int letter)
{
    while (self->letters->len < self->text->len)
        g_array_append_val(self->letters, letter);
}

static void add_controls(Paragraph *self, int span, bool opening)
{
    BtBidi bidi = (BtBidi)bt_setter_number(self->setter, span, BT_TEXT_BIDI);
    bool leftward = bt_setter_number(self->setter, span, BT_TEXT_DIRECTION) == BT_DIRECTION_RTL,
         overrides = bidi == BT_BIDI_OVERRIDE || bidi == BT_BIDI_ISOLATE_OVERRIDE,
         embeds = overrides || bidi == BT_BIDI_EMBED,
         isolates = bidi != BT_BIDI_NORMAL && bidi != BT_BIDI_EMBED && bidi != BT_BIDI_OVERRIDE;
    if (opening && isolates)
        g_string_append_unichar(self->text, bidi == BT_BIDI_PLAINTEXT ? FIRST_STRONG_ISOLATE
                                                                      : LEFT_ISOLATE + leftward);
    if (embeds)
        g_string_append_unichar(self->text,
                                opening ? (overrides ? LEFT_OVERRIDE : LEFT_EMBEDDING) + leftward
                                        : END_EMBEDDING);
    if (!opening && isolates)
        g_string_append_unichar(self->text, END_ISOLATE);
}

static void enter_span(Paragraph *self, int span)
{
    if (span == self->open)
        return;
    enter_span(self, bt_text_span(self->setter->text, span)->parent);
    add_controls(self, span, true);
    self->open = span;
}

static void leave_spans_before(Paragraph *self, int letter)
{
    for (; self->open > 0 && self->setter->spans[self->open].end_letter <= letter;
         self->open = bt_text_span(self->setter->text, self->open)->parent)
        add_controls(self, self->open, false);
}

/* Whether a ligature would hide that a letter has its own paint or place. */
static bool stands_apart(const BtLetter *letter)
{
    return letter->character < END_OF_LATIN && letter[-1].character < END_OF_LATIN &&
           (letter->span != letter[-1].span || letter->dx != 0 || letter->dy != 0 ||
            letter->rotate != 0 || letter[-1].rotate != 0);
}

static void add_letter(Paragraph *self, int index)
{
    const BtLetter *letter = &self->setter->letters[index];
    BtTextCase wanted = (BtTextCase)bt_setter_number(self->setter, letter->span, BT_TEXT_CASE);
    GUnicodeType type = g_unichar_type(letter->character);
    bool blank = type == G_UNICODE_CONTROL || type == G_UNICODE_LINE_SEPARATOR ||
                 type == G_UNICODE_PARAGRAPH_SEPARATOR;
    gunichar c = blank ? ' ' : letter->character;
    if (wanted == BT_CASE_UPPER) {
        char bytes[8] = "";
        g_autofree char *upper = g_utf8_strup(bytes, g_unichar_to_utf8(c, bytes));
        g_string_append(self->text, upper);
    } else if (wanted == BT_CASE_CAPITALS &&
               (index == 0 || g_unichar_isspace(letter[-1].character))) {
        g_string_append_unichar(self->text, g_unichar_totitle(c));
    } else {
        g_string_append_unichar(self->text, wanted == BT_CASE_LOWER ? g_unichar_tolower(c) : c);
    }
    claim_bytes(self, index);
}

static void add_attribute(Paragraph *self, PangoAttribute *attribute, size_t start)
{
    attribute->start_index = (guint)start;
    attribute->end_index = (guint)self->text->len;
    pango_attr_list_insert(self->attributes, attribute);
}

static bool is_upright(const BtSetter *self, const BtLetter *letter)
{
    double orientation = bt_setter_number(self, letter->span, BT_TEXT_ORIENTATION);
    return self->vertical &&
           (orientation == BT_ORIENTATION_UPRIGHT ||
            (orientation == BT_ORIENTATION_MIXED && g_unichar_iswide(letter->character)));
}

/* Adds the letters from `first` on that are shaped alike, and gives the one after them. */
static int add_run(Paragraph *self, const BtChunk *chunk, int first)
{
    BtSetter *setter = self->setter;
    const BtLetter *letters = setter->letters;
    int span = setter->spans[letters[first].span].font_span, end = first;
    bool upright = is_upright(setter, &letters[first]), spaced = false;
    size_t start = self->text->len;
    for (; end < chunk->end_letter && setter->spans[letters[end].span].font_span == span &&
           (is_upright(setter, &letters[end]) == upright || !letters[end].starts_grapheme);
         end++) {
        leave_spans_before(self, end);
        enter_span(self, letters[end].span);
        if (end > first && stands_apart(&letters[end]))
            g_string_append(self->text, NON_JOINER);
        claim_bytes(self, -1);
        add_letter(self, end);
    }
    for (int i = letters[first].span; i >= 0; i = bt_text_span(setter->text, i)->parent)
        spaced |= bt_setter_number(setter, i, BT_TEXT_LENGTH) > 0 &&
                  bt_setter_number(setter, i, BT_TEXT_STRETCH_GLYPHS) == 0;
    spaced |= upright || bt_setter_number(setter, span, BT_TEXT_LETTER_SPACING) != 0;
    g_autofree char *features =
        g_strconcat(spaced ? "liga 0,clig 0," : "", upright ? "vert,kern 0," : "",
                    setter->spans[span].values[BT_TEXT_FEATURES].string, NULL);
    add_attribute(self, pango_attr_font_desc_new(bt_setter_font(setter, span)), start);
    if (*features)
        add_attribute(self, pango_attr_font_features_new(features), start);
    return end;
}

static BtCluster *add_cluster(BtSetter *self, int letter)
{
    GArray *clusters = self->layout->clusters;
    BtCluster cluster = {.start = self->letters[letter].start,
                         .end = self->letters[letter].start,
                         .letter = letter,
                         .span = self->letters[letter].span,
                         .first_glyph = (int)self->glyphs->len,
                         .stretch = 1};
    self->letters[letter].cluster = (int)clusters->len;
    g_array_append_val(clusters, cluster);
    return bt_layout_cluster(self->layout, (int)clusters->len - 1);
}

static void add_glyph(BtSetter *self, const PangoItem *item, const PangoGlyphInfo *info, int letter)
{
    BtTextLayout *layout = self->layout;
    cairo_scaled_font_t *font = bt_scaled_font(item->analysis.font);
    int index = (int)layout->clusters->len - 1;
    BtCluster *cluster = index >= 0 && bt_layout_cluster(layout, index)->letter == letter
                             ? bt_layout_cluster(layout, index)
                             : add_cluster(self, letter);
    double scale = bt_setter_number(self, cluster->span, BT_TEXT_SIZE) / BT_EM,
           unit = scale / PANGO_SCALE;
    PangoRectangle ink, cell;
    pango_font_get_glyph_extents(item->analysis.font, info->glyph, &ink, &cell);
    BtTextMark mark = {font,
                       info->glyph,
                       {scale, 0, 0, scale, cluster->advance + unit * info->geometry.x_offset,
                        unit * info->geometry.y_offset},
                       {pango_units_to_double(ink.x), pango_units_to_double(ink.y),
                        pango_units_to_double(ink.x + ink.width),
                        pango_units_to_double(ink.y + ink.height)},
                       self->letters[letter].cluster,
                       info->attr.is_color};
    cluster->advance += unit * info->geometry.width;
    cluster->ascent = MAX(cluster->ascent, -unit * cell.y);
    cluster->descent = MAX(cluster->descent, unit * (cell.y + cell.height));
    cluster->leftward = item->analysis.level % 2;
    if (info->glyph == PANGO_GLYPH_EMPTY || !font)
        return;
    if (info->glyph & PANGO_GLYPH_UNKNOWN_FLAG) {
        if (!layout->missing && g_unichar_isgraph(self->letters[letter].character))
            layout->missing = self->letters[letter].character;
        return;
    }
    if (ink.width == 0 && ink.height == 0)
        mark.ink = BT_BOX_EMPTY;
    if (!g_ptr_array_find(layout->fonts, font, NULL))
        g_ptr_array_add(layout->fonts, cairo_scaled_font_reference(font));
    g_array_append_val(self->glyphs, mark);
    cluster->n_glyphs++;
}

static void shape_item(const Paragraph *self, const BtChunk *chunk, PangoItem *item)
{
    PangoGlyphString *glyphs = pango_glyph_string_new();
    const char *text = self->text->str;
    pango_shape_with_flags(text + item->offset, item->length, text, (int)self->text->len,
                           &item->analysis, glyphs, PANGO_SHAPE_NONE);
    for (int i = 0; i < glyphs->num_glyphs; i++) {
        int letter = g_array_index(self->letters, int, item->offset + glyphs->log_clusters[i]);
        while (letter > chunk->first_letter && !self->setter->letters[letter].starts_grapheme)
            letter--;
        if (letter >= 0)
            add_glyph(self->setter, item, &glyphs->glyphs[i], letter);
    }
    pango_glyph_string_free(glyphs);
}

/* A column is set as a line that is then turned, so an upright letter is turned back, into a cell
 * as long as the font's size. */
static void stand_upright(BtSetter *self, BtCluster *cluster)
{
    double size = bt_setter_number(self, cluster->span, BT_TEXT_SIZE),
           middle = (cluster->ascent - cluster->descent) / 2;
    BtAffine turn = {0, -1, 1, 0, size / 2 + middle, cluster->advance / 2 - middle};
    for (int i = 0; i < cluster->n_glyphs; i++) {
        BtTextMark *glyph = &g_array_index(self->glyphs, BtTextMark, cluster->first_glyph + i);
        glyph->map = bt_affine_then(glyph->map, turn);
    }
    cluster->advance = size;
}

/* The later letters of a ligature or a grapheme join the cluster of the first. */
static void finish_clusters(BtSetter *self, const BtChunk *chunk)
{
    for (int i = chunk->first_letter; i < chunk->end_letter; i++) {
        BtLetter *letter = &self->letters[i];
        letter->cluster = letter->cluster >= 0 ? letter->cluster : letter[-1].cluster;
        bt_layout_cluster(self->layout, letter->cluster)->end = letter[1].start;
    }
    for (int i = chunk->first_cluster; i < chunk->end_cluster; i++) {
        BtCluster *cluster = bt_layout_cluster(self->layout, i);
        gunichar c = self->letters[cluster->letter].character;
        if (cluster->ascent + cluster->descent == 0) {
            cluster->ascent = bt_setter_metrics(self, cluster->span)->ascent;
            cluster->descent = bt_setter_metrics(self, cluster->span)->descent;
        }
        if (cluster->end > cluster->start && is_upright(self, &self->letters[cluster->letter]))
            stand_upright(self, cluster);
        if (c == ' ' || c == NO_BREAK_SPACE)
            cluster->advance += bt_setter_number(self, cluster->span, BT_TEXT_WORD_SPACING);
        if (i + 1 < chunk->end_cluster && cluster->advance != 0)
            cluster->gap = bt_setter_number(self, cluster->span, BT_TEXT_LETTER_SPACING);
    }
}

void bt_shape_chunk(BtSetter *self, BtChunk *chunk)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) letters = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    Paragraph paragraph = {self, text, letters, attributes, -1};
    for (int next = chunk->first_letter; next < chunk->end_letter;)
        next = add_run(&paragraph, chunk, next);
    PangoDirection direction = chunk->direction == BT_DIRECTION_RTL ? PANGO_DIRECTION_RTL
                               : chunk->direction == BT_DIRECTION_LTR
                                   ? PANGO_DIRECTION_LTR
                                   : base_direction(text->str, (int)text->len);
    GList *items = pango_itemize_with_base_dir(self->context, direction, text->str, 0,
                                               (int)text->len, attributes, NULL),
          *ordered = pango_reorder_items(items);
    chunk->first_cluster = (int)self->layout->clusters->len;
    for (GList *each = ordered; each; each = each->next)
        shape_item(&paragraph, chunk, each->data);
    if (self->letters[chunk->first_letter].cluster < 0)
        add_cluster(self, chunk->first_letter);
    chunk->end_cluster = (int)self->layout->clusters->len;
    finish_clusters(self, chunk);
    g_list_free(ordered);
    g_list_free_full(items, (GDestroyNotify)pango_item_free);
}
