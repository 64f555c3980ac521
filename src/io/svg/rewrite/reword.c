/* Writes a text's edited words into the markup that it was read from.
 *
 * The characters between two tags are a piece. Each piece is first found in the old words, and
 * runs.c says what has become of it. The markup is then copied with the new pieces: an element
 * keeps its attributes, apart from places that have changed; it goes when its last letter does; and
 * a new line continues in a copy of its tspan. This is a best guess, which the rewriter checks by
 * reading it back. */
#include "io/svg/rewrite/private.h"
#include "io/svg/rewrite/runs.h"
#include "render/svg/path-data.h"
#include "render/text.h"

#define N_LISTS (BT_TEXT_ROTATE - BT_TEXT_X + 1)

typedef struct {
    size_t from, to; /* in the source */
    int start, end;  /* in the old words */
    int next;        /* where the next piece with letters starts in them */
} Piece;

/* A text, with the number that each of its lists has for each byte of the words, or NAN. */
typedef struct {
    const char *words;
    double *numbers[N_LISTS];
} Places;

typedef struct {
    const BtSource *source;
    Places old, edited;
    GArray *pieces;
    int *map; /* from positions in the old words to those in the edited ones */
    bool blanks_kept;
    int found;     /* how much of the old words has been found in the source */
    guint written; /* how many pieces have been written */
    GString *text;
} Reworder;

static bool starts_letter(char byte)
{
    return byte != '\n' && (byte & 0xc0) != 0x80;
}

/* A line that no span places gets the x and y that it flows to. */
static Places find_places(const BtText *text)
{
    Places places = {.words = text->spec.words};
    int length = (int)strlen(places.words);
    for (int list = 0; list < N_LISTS; list++) {
        double *numbers = places.numbers[list] = g_new(double, length + 1);
        for (int at = 0, row = 0; at <= length; at++) {
            bool starts_line = list < 2 && (at == 0 || places.words[at - 1] == '\n');
            BtVec origin = starts_line ? bt_text_line_origin(text, row++) : bt_vec(NAN, NAN);
            numbers[at] = list == 0 ? origin.x : origin.y;
        }
        for (int i = 0; i < bt_text_n_spans(text); i++) {
            const BtTextSpan *span = bt_text_span(text, i);
            const GArray *given = span->values[BT_TEXT_X + list].list;
            for (int at = span->start, k = 0; given && at < span->end && k < (int)given->len; at++)
                if (starts_letter(places.words[at]))
                    numbers[at] = g_array_index(given, double, k++);
        }
    }
    return places;
}

/* The list for an element that holds the letters from `start` up to `end`, or NULL for none. It
 * stops with the first line, since the others have elements of their own. */
static char *format_list(const Places *places, int list, int start, int end)
{
    GString *text = g_string_new(NULL);
    for (int at = start; at < end && !(text->len && places->words[at] == '\n'); at++) {
        if (!starts_letter(places->words[at]))
            continue;
        if (isnan(places->numbers[list][at]))
            break;
        bt_append_rounded(g_string_append(text, text->len ? " " : ""), places->numbers[list][at]);
    }
    return g_string_free(text, text->len == 0);
}

static bool is_span(const BtSource *source, int element)
{
    return bt_source_is(source, element, "tspan", "textPath", "a", "altGlyph");
}

/* Where the characters from an offset on end: at a tag, a comment or the like. */
static size_t end_of_piece(const BtSource *source, size_t from)
{
    const char *at = strchr(source->text + from, '<');
    while (g_str_has_prefix(at, "<![CDATA["))
        at = strchr(bt_skip_markup(at), '<');
    return at - source->text;
}

static void add_decoded(GMarkupParseContext *context, const char *text, gsize length, void *data,
                        GError **error)
{
    g_string_append_len(data, text, (gssize)length);
}

/* Gives NULL for characters with an entity of the file's own. */
static char *decode(const char *spelled, size_t length)
{
    static const GMarkupParser parser = {.text = add_decoded};
    GString *characters = g_string_new(NULL);
    g_autofree char *element = g_strdup_printf("<a>%.*s</a>", (int)length, spelled);
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, characters, NULL);
    return g_string_free(characters, !g_markup_parse_context_parse(context, element, -1, NULL));
}

/* Reading may have dropped any blank, and has added the line ends. */
static bool find_piece(Reworder *self, size_t from, size_t to)
{
    const char *words = self->old.words;
    g_autofree char *characters = decode(self->source->text + from, to - from);
    Piece piece = {.from = from, .to = to, .start = self->found};
    if (!characters)
        return false;
    for (const char *at = characters; *at; at++) {
        if (strchr(BT_XML_BLANKS, *at)) {
            self->found += words[self->found] == ' ';
            continue;
        }
        self->found += (int)strspn(words + self->found, " \n");
        if (words[self->found++] != *at)
            return false;
    }
    piece.end = self->found;
    while (piece.start < piece.end && words[piece.start] == '\n')
        piece.start++;
    g_array_append_val(self->pieces, piece);
    return true;
}

static bool find_pieces(Reworder *self, int element)
{
    const BtSource *source = self->source;
    const BtElementSpan *span = bt_source_span(source, element);
    for (size_t at = span->content, child = span->first_child; at < span->content_end;) {
        size_t end = end_of_piece(source, at);
        if (end > at) {
            if (!find_piece(self, at, end))
                return false;
            at = end;
        } else if (child && at == bt_source_span(source, (int)child)->start) {
            if (is_span(source, (int)child) && !find_pieces(self, (int)child))
                return false;
            at = bt_source_span(source, (int)child)->end;
            child = bt_source_span(source, (int)child)->next;
        } else {
            at = bt_skip_markup(source->text + at) - source->text;
        }
    }
    return true;
}

static void link_pieces(Reworder *self)
{
    for (int i = (int)self->pieces->len - 1, next = (int)strlen(self->old.words); i >= 0; i--) {
        Piece *piece = &g_array_index(self->pieces, Piece, i);
        piece->next = next;
        next = piece->start = piece->start < piece->end ? piece->start : next;
    }
}

static void copy(const Reworder *self, size_t from, size_t to)
{
    g_string_append_len(self->text, self->source->text + from, (gssize)(to - from));
}

/* Ends the open tspan, if `element` is one, and starts another for the line at a position. */
static void start_line(const Reworder *self, int element, int start, int end)
{
    g_autoptr(GString) tag = bt_source_start_tag(self->source, element);
    if (bt_source_is(self->source, element, "tspan")) {
        bt_append_end_tag(self->text, tag->str);
        bt_tag_set(tag, "id", NULL);
    } else {
        g_string_assign(tag, "<tspan>");
    }
    for (int list = 0; list < N_LISTS; list++) {
        g_autofree char *value = format_list(&self->edited, list, start, MAX(end, start + 1));
        bt_tag_set(tag, bt_text_rows[BT_TEXT_X + list].svg, value);
    }
    g_string_append(self->text, tag->str);
}

/* Where a piece had line ends of its own, white-space keeps them, and they are written as such. */
static void write_lines(const Reworder *self, int element, int start, int end, bool keeps_lines)
{
    bool wraps = !keeps_lines && !bt_source_is(self->source, element, "tspan");
    for (int at = start, stop; at < end; at = stop + 1) {
        stop = MIN(at + (int)strcspn(self->edited.words + at, "\n"), end);
        g_autofree char *line = g_strndup(self->edited.words + at, stop - at);
        if (at > start && keeps_lines)
            g_string_append_c(self->text, '\n');
        else if (at > start && *line)
            start_line(self, element, at, stop);
        bt_append_escaped(self->text, line, 0);
        if (at > start && *line && wraps)
            g_string_append(self->text, "</tspan>");
    }
}

/* The blanks that only lay out the file stay around the new letters. */
static void write_piece(const Reworder *self, int element, const Piece *piece)
{
    const char *old = self->old.words, *words = self->edited.words, *spelled = self->source->text;
    int start = self->map[piece->start], end = self->map[piece->next],
        length = MAX(piece->end - piece->start, 0);
    while (end > start && words[end - 1] == '\n')
        end--;
    if (!self->blanks_kept && end - start == length &&
        memcmp(old + piece->start, words + start, length) == 0) {
        copy(self, piece->from, piece->to);
        return;
    }
    size_t first = piece->from, last = piece->to;
    if (!self->blanks_kept && old[piece->start] != ' ')
        first += strspn(spelled + first, BT_XML_BLANKS);
    while (!self->blanks_kept && length > 0 && old[piece->end - 1] != ' ' && last > first &&
           strchr(BT_XML_BLANKS, spelled[last - 1]))
        last--;
    copy(self, piece->from, first);
    write_lines(self, element, start, end, memchr(old + piece->start, '\n', length) != NULL);
    copy(self, last, piece->to);
}

/* Where the pieces from an offset of the source on start in the old words. */
static int position_at(const Reworder *self, size_t offset)
{
    for (guint i = self->written; i < self->pieces->len; i++)
        if (g_array_index(self->pieces, Piece, i).from >= offset)
            return g_array_index(self->pieces, Piece, i).start;
    return (int)strlen(self->old.words);
}

/* Gives whether an element for the old words from `start` up to `end` needs another list. One that
 * has left its first letter's place to other elements goes on doing so. */
static bool find_new_list(const Reworder *self, int element, int list, int start, int end,
                          char **value)
{
    g_autofree char *old = format_list(&self->old, list, start, end);
    *value = format_list(&self->edited, list, self->map[start], self->map[end]);
    return g_strcmp0(old, *value) != 0 && (!old || bt_tag_has(bt_source_tag(self->source, element),
                                                              bt_text_rows[BT_TEXT_X + list].svg));
}

static void write_content(Reworder *self, int element);

static void write_span(Reworder *self, int element)
{
    const BtElementSpan *span = bt_source_span(self->source, element);
    int start = position_at(self, span->start), end = position_at(self, span->end);
    size_t before = self->text->len;
    g_autoptr(GString) tag = bt_source_start_tag(self->source, element);
    for (int list = 0; list < N_LISTS && bt_source_is(self->source, element, "tspan"); list++) {
        g_autofree char *value = NULL;
        if (find_new_list(self, element, list, start, end, &value))
            bt_tag_set(tag, bt_text_rows[BT_TEXT_X + list].svg, value);
    }
    /* Reading has turned the dy of an even line into a line end, and the two go together. */
    if (start > 0 && self->old.words[start - 1] == '\n' && self->map[start] > 0 &&
        self->edited.words[self->map[start] - 1] != '\n' &&
        isnan(self->edited.numbers[BT_TEXT_DY - BT_TEXT_X][self->map[start]]))
        bt_tag_set(tag, "dy", NULL);
    g_string_append(self->text, tag->str);
    write_content(self, element);
    copy(self, span->content_end, span->end);
    if (start < end && self->map[start] == self->map[end])
        g_string_truncate(self->text, before);
}

static void write_content(Reworder *self, int element)
{
    const BtElementSpan *span = bt_source_span(self->source, element);
    size_t done = span->content;
    for (int child = span->first_child;; child = bt_source_span(self->source, child)->next) {
        size_t limit = child ? bt_source_span(self->source, child)->start : span->content_end;
        for (; self->written < self->pieces->len; self->written++) {
            const Piece *piece = &g_array_index(self->pieces, Piece, self->written);
            if (piece->from >= limit)
                break;
            copy(self, done, piece->from);
            write_piece(self, element, piece);
            done = piece->to;
        }
        copy(self, done, limit);
        if (!child)
            return;
        done = bt_source_span(self->source, child)->end;
        if (is_span(self->source, child))
            write_span(self, child);
        else
            copy(self, limit, done);
    }
}

static void reworder_clear(Reworder *self)
{
    for (int list = 0; list < N_LISTS; list++) {
        g_free(self->old.numbers[list]);
        g_free(self->edited.numbers[list]);
    }
    g_array_unref(self->pieces);
    g_free(self->map);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reworder, reworder_clear)

bool bt_rewriter_reword(BtRewriter *rewriter, BtPlan *plan)
{
    int element = plan->element, id = rewriter->original_ids[element];
    const BtText *edited = bt_drawing_node(rewriter->drawing, plan->id)->props.text,
                 *old = id == BT_NO_NODE
                            ? NULL
                            : bt_drawing_node(rewriter->original->drawing, id)->props.text;
    if (!old)
        return false;
    g_auto(Reworder) self = {.source = rewriter->source,
                             .old = find_places(old),
                             .edited = find_places(edited),
                             .pieces = g_array_new(FALSE, FALSE, sizeof(Piece)),
                             .map = bt_text_map_positions(old, edited),
                             .blanks_kept = plan->blanks_kept};
    if (!self.map || !find_pieces(&self, element))
        return false;
    link_pieces(&self);
    for (int list = 0; list < N_LISTS; list++) {
        g_autofree char *value = NULL;
        if (bt_span_has(bt_text_span(old, 0), BT_TEXT_X + list) &&
            find_new_list(&self, element, list, 0, (int)strlen(old->spec.words), &value))
            bt_plan_set(plan, bt_text_rows[BT_TEXT_X + list].svg, value, BT_SET_ATTRIBUTE);
    }
    if (plan->blanks_kept)
        bt_plan_set(plan, "xml:space", "preserve", BT_SET_ATTRIBUTE);
    self.text = g_string_new(NULL);
    write_content(&self, element);
    g_free(plan->content);
    plan->content = g_string_free(self.text, FALSE);
    return true;
}
