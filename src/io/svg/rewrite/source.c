#include "io/svg/rewrite/source.h"

#include "io/svg/rewrite/tag.h"
#include "io/svg/svg.h"
#include "io/svg/xml.h"

#define MAX_ENTITY_DEPTH 16

/* What follows the next `mark`, or the end of the text. */
static const char *after(const char *at, const char *mark)
{
    const char *found = strstr(at, mark);
    return found ? found + strlen(mark) : at + strlen(at);
}

const char *bt_skip_markup(const char *at)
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
        end = bt_skip_markup(at);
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

/* Copies text with each entity replaced by its value, and learns the entities on the way. */
static void expand_into(GString *result, const char *text, GHashTable *entities, int depth)
{
    while (*text && result->len <= 2 * BT_MAX_FILE_SIZE) {
        const char *end = *text == '<'   ? bt_skip_markup(text)
                          : *text == '&' ? after(text, ";")
                                         : text + strcspn(text, "<&");
        g_autofree char *name = *text == '&' ? g_strndup(text + 1, strcspn(text + 1, ";")) : NULL;
        const char *value =
            name && depth < MAX_ENTITY_DEPTH ? g_hash_table_lookup(entities, name) : NULL;
        if (strncmp(text, "<!ENTITY", 8) == 0) {
            const char *key = text + 8 + strspn(text + 8, BT_XML_BLANKS),
                       *gap = key + strcspn(key, BT_XML_BLANKS),
                       *quote = gap + strspn(gap, BT_XML_BLANKS);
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

/* Counts every #id in a link, a url() or a selector. It may count too many, as in a colour or a
 * comment, which only makes the rewriter more careful. */
static void count_mentions(BtSource *self)
{
    for (const char *at = self->text + 1; (at = strchr(at, '#')); at++) {
        if (!strchr("(\"'; ", at[-1]))
            continue;
        char *id = g_strndup(at + 1, strcspn(at + 1, "\"')&#<{" BT_XML_BLANKS));
        int count = GPOINTER_TO_INT(g_hash_table_lookup(self->mentions, id));
        g_hash_table_insert(self->mentions, id, GINT_TO_POINTER(count + 1));
    }
}

static void index_ids(BtSource *self)
{
    for (int element = (int)self->elements->len - 1; element > 0; element--) {
        char *id = bt_source_get(self, element, "id");
        if (id)
            g_hash_table_insert(self->owners, id, GINT_TO_POINTER(element));
    }
}

static char *find_other_data_prefix(const BtSource *self)
{
    g_auto(GStrv) names = bt_tag_list_names(bt_source_tag(self, 1));
    for (char **name = names; *name; name++) {
        g_autofree char *value = bt_source_get(self, 1, *name);
        if (g_str_has_prefix(*name, "xmlns:") && !g_str_equal(*name, "xmlns:batten") &&
            g_str_equal(value, BT_DATA_NAMESPACE))
            return g_strdup(*name + strlen("xmlns:"));
    }
    return NULL;
}

BtSource *bt_source_new(const char *text)
{
    BtSource *self = g_new(BtSource, 1);
    *self = (BtSource){.text = g_strdup(text),
                       .elements = find_elements(text),
                       .owners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       .mentions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return self;
}

char *bt_decode_xml(GBytes *file, char **encoding)
{
    BtInput input = bt_input("", file, NULL);
    g_autoptr(GBytes) inflated = bt_xml_inflate(&input, NULL);
    if (!inflated)
        return NULL;
    input = bt_input("", inflated, NULL);
    *encoding = bt_xml_encoding(&input);
    return g_convert(input.bytes, (gssize)input.size, "UTF-8", *encoding, NULL, NULL, NULL);
}

BtSource *bt_source_decode(GBytes *file, int n_elements)
{
    g_autofree char *encoding = NULL, *text = bt_decode_xml(file, &encoding);
    g_autoptr(BtSource) self = bt_source_new(text ? text : "");
    if ((int)self->elements->len != n_elements + 1) {
        g_autofree char *expanded = expand_entities(self->text);
        bt_source_free(self);
        self = bt_source_new(expanded);
    }
    if ((int)self->elements->len != n_elements + 1)
        return NULL;
    self->encoding = g_steal_pointer(&encoding);
    self->other_data_prefix = find_other_data_prefix(self);
    index_ids(self);
    count_mentions(self);
    return g_steal_pointer(&self);
}

void bt_source_free(BtSource *self)
{
    g_free(self->text);
    g_free(self->encoding);
    g_array_unref(self->elements);
    g_free(self->other_data_prefix);
    g_hash_table_unref(self->owners);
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
    g_autofree char *name = g_strndup(start, strcspn(start, "/>" BT_XML_BLANKS));
    return g_strv_contains(names, strchr(name, ':') ? strchr(name, ':') + 1 : name);
}

int bt_source_element_at(const BtSource *self, size_t offset)
{
    int low = 1, high = (int)self->elements->len;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (bt_source_span(self, middle)->start <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

char *bt_source_alias(const BtSource *self, const char *name)
{
    return self->other_data_prefix && g_str_has_prefix(name, "batten:")
               ? g_strconcat(self->other_data_prefix, strchr(name, ':'), NULL)
               : NULL;
}

char *bt_source_get(const BtSource *self, int element, const char *name)
{
    g_autofree char *alias = bt_source_alias(self, name);
    char *value = bt_tag_get(bt_source_tag(self, element), name);
    return value || !alias ? value : bt_tag_get(bt_source_tag(self, element), alias);
}

int bt_source_owner(const BtSource *self, const char *id)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(self->owners, id));
}

int bt_source_count_mentions(const BtSource *self, int element)
{
    g_autofree char *id = bt_source_get(self, element, "id");
    return id && bt_source_owner(self, id) == element
               ? GPOINTER_TO_INT(g_hash_table_lookup(self->mentions, id))
               : 0;
}

bool bt_source_uses_id(const BtSource *self, const char *id)
{
    return g_hash_table_contains(self->owners, id) || g_hash_table_contains(self->mentions, id);
}

static bool follows(const GString *text, size_t at, const char *before)
{
    return at >= strlen(before) &&
           strncmp(text->str + at - strlen(before), before, strlen(before)) == 0;
}

void bt_source_avoid_ids(const BtSource *self, GString *markup)
{
    const char *found;
    for (size_t end = 0; (found = strstr(markup->str + end, BT_ID_PREFIX));) {
        size_t start = found - markup->str;
        end = start + strlen(BT_ID_PREFIX);
        end += strspn(markup->str + end, "0123456789abcdef");
        if (!follows(markup, start, "url(#") && !follows(markup, start, " id=\"") &&
            !follows(markup, start, "href=\"#"))
            continue;
        size_t length = end - start;
        g_autoptr(GString) id = g_string_new_len(found, (gssize)length);
        for (int n = 2; bt_source_uses_id(self, id->str); n++)
            g_string_append_printf(g_string_truncate(id, length), "%d", n);
        g_string_insert(markup, (gssize)end, id->str + length);
    }
}
