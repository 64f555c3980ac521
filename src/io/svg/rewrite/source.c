#include "io/svg/rewrite/source.h"

#include "io/svg/rewrite/tag.h"
#include "io/svg/xml.h"

#define BLANKS " \t\r\n"
#define MAX_ENTITY_DEPTH 16

static const char *after(const char *at, const char *mark)
{
    const char *found = strstr(at, mark);
    return found ? found + strlen(mark) : at + strlen(at);
}

/* Passes over a tag, a comment or the like. A document type ends where its declarations start. */
static const char *skip_markup(const char *at)
{
    if (g_str_has_prefix(at, "<!--"))
        return after(at + 4, "-->");
    if (at[1] == '!' && at[2] == '[')
        return after(at, "]]>");
    if (at[1] == '?')
        return after(at, "?>");
    const char *stops = at[1] == '!' ? "\"'>[" : "\"'>";
    while (*(at += strcspn(at, stops)) == '"' || *at == '\'')
        at = after(at + 1, *at == '"' ? "\"" : "'");
    return at + (*at != '\0');
}

static GArray *find_elements(const char *text)
{
    GArray *spans = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(BtElementSpan)), 1);
    int open = 0, closed = 0;
    for (const char *at = text, *end; (at = strchr(at, '<')); at = end) {
        BtElementSpan *all = &g_array_index(spans, BtElementSpan, 0);
        end = skip_markup(at);
        if (at[1] == '/') {
            all[open].content_end = at - text;
            all[open].end = end - text;
            closed = open;
            open = all[open].parent;
        } else if (at[1] != '!' && at[1] != '?') {
            int number = (int)spans->len;
            BtElementSpan span = {at - text, end - text, end - text, end - text, open, 0, 0};
            if (closed)
                all[closed].next = number;
            else
                all[open].first_child = number;
            g_array_append_val(spans, span);
            closed = end[-2] == '/' ? number : 0;
            open = closed ? open : number;
        }
    }
    return spans;
}

static void expand_into(GString *result, const char *text, GHashTable *entities, int depth)
{
    while (*text && result->len <= 2 * BT_MAX_FILE_SIZE) {
        const char *end = *text == '<'   ? skip_markup(text)
                          : *text == '&' ? after(text, ";")
                                         : text + strcspn(text, "<&");
        g_autofree char *name = *text == '&' ? g_strndup(text + 1, strcspn(text + 1, ";")) : NULL;
        const char *value =
            name && depth < MAX_ENTITY_DEPTH ? g_hash_table_lookup(entities, name) : NULL;
        if (strncmp(text, "<!ENTITY", 8) == 0) {
            const char *key = text + 8 + strspn(text + 8, BLANKS),
                       *gap = key + strcspn(key, BLANKS), *quote = gap + strspn(gap, BLANKS);
            if (*quote == '"' || *quote == '\'')
                g_hash_table_insert(
                    entities, g_strndup(key, gap - key),
                    g_strndup(quote + 1, strcspn(quote + 1, *quote == '"' ? "\"" : "'")));
        }
        g_autofree char *copy = g_strdup(value);
        if (copy)
            expand_into(result, copy, entities, depth + 1);
        else
            g_string_append_len(result, text, end - text);
        text = end;
    }
}

static char *expand_entities(const char *text)
{
    g_autoptr(GHashTable) entities = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    GString *result = g_string_new(NULL);
    expand_into(result, text, entities, 0);
    return g_string_free(result, FALSE);
}

static void count_mentions(BtSource *self)
{
    for (const char *at = self->text + 1; (at = strchr(at, '#')); at++) {
        if (!strchr("(\"'; ", at[-1]))
            continue;
        char *id = g_strndup(at + 1, strcspn(at + 1, "\"')&#<{" BLANKS));
        g_hash_table_insert(
            self->mentions, id,
            GINT_TO_POINTER(GPOINTER_TO_INT(g_hash_table_lookup(self->mentions, id)) + 1));
    }
}

BtSource *bt_source_new(const char *text)
{
    BtSource *self = g_new(BtSource, 1);
    *self = (BtSource){g_strdup(text), NULL, find_elements(text),
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return self;
}

BtSource *bt_source_decode(GBytes *file, int n_elements)
{
    BtInput input = bt_input("", file, NULL);
    g_autoptr(GBytes) inflated = bt_xml_inflate(&input, NULL);
    if (!inflated)
        return NULL;
    input = bt_input("", inflated, NULL);
    g_autofree char *encoding = bt_xml_encoding(&input),
                    *text = g_convert(input.bytes, (gssize)input.size, "UTF-8", encoding, NULL,
                                      NULL, NULL);
    g_autoptr(BtSource) self = bt_source_new(text ? text : "");
    if ((int)self->elements->len != n_elements + 1) {
        g_autofree char *expanded = expand_entities(self->text);
        bt_source_free(self);
        self = bt_source_new(expanded);
    }
    if ((int)self->elements->len != n_elements + 1)
        return NULL;
    self->encoding = g_steal_pointer(&encoding);
    count_mentions(self);
    return g_steal_pointer(&self);
}

void bt_source_free(BtSource *self)
{
    g_free(self->text);
    g_free(self->encoding);
    g_array_unref(self->elements);
    g_hash_table_unref(self->mentions);
    g_free(self);
}

void bt_source_encode(const BtSource *self, const GString *text, GString *bytes)
{
    GIConv converter = g_iconv_open(self->encoding, "UTF-8");
    char *in = text->str;
    for (size_t left = text->len; left > 0;) {
        char buffer[4096], *out = buffer, *start = in;
        size_t room = sizeof buffer;
        g_iconv(converter, &in, &left, &out, &room);
        g_string_append_len(bytes, buffer, out - buffer);
        if (in > start)
            continue;
        /* The encoding lacks this character. */
        g_string_append_printf(bytes, "&#%u;", g_utf8_get_char(in));
        left -= g_utf8_next_char(in) - in;
        in = g_utf8_next_char(in);
    }
    g_iconv_close(converter);
}

GString *bt_source_start_tag(const BtSource *self, int element)
{
    const BtElementSpan *span = bt_source_span(self, element);
    return g_string_new_len(self->text + span->start, (gssize)(span->content - span->start));
}

bool bt_source_is_one_of(const BtSource *self, int element, const char *const *names)
{
    const char *start = self->text + bt_source_span(self, element)->start + 1;
    g_autofree char *name = g_strndup(start, strcspn(start, "/>" BLANKS));
    return g_strv_contains(names, strchr(name, ':') ? strchr(name, ':') + 1 : name);
}

int bt_source_count_mentions(const BtSource *self, int element)
{
    g_autofree char *id = bt_tag_get(self->text + bt_source_span(self, element)->start, "id");
    return id ? GPOINTER_TO_INT(g_hash_table_lookup(self->mentions, id)) : 0;
}
