#include "doc/markup.h"

#include <string.h>

#define BLANKS " \t\r\n"

BtMarkup *bt_markup_new(const char *text, GPtrArray *defs, BtMarkupExtent extent)
{
    BtMarkup *self = g_atomic_rc_box_new(BtMarkup);
    *self = (BtMarkup){g_strdup(text), g_ptr_array_ref(defs), extent};
    return self;
}

BtMarkup *bt_markup_ref(BtMarkup *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_markup(void *data)
{
    BtMarkup *self = data;
    g_free(self->text);
    g_ptr_array_unref(self->defs);
}

void bt_markup_unref(BtMarkup *self)
{
    g_atomic_rc_box_release_full(self, clear_markup);
}

bool bt_markup_equal(const BtMarkup *a, const BtMarkup *b)
{
    return a == b || (a && b && g_str_equal(a->text, b->text));
}

void bt_append_escaped(GString *xml, const char *text, char quote)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '<')
            g_string_append(xml, "&lt;");
        else if (c == '>')
            g_string_append(xml, "&gt;");
        else if (c == '&')
            g_string_append(xml, "&amp;");
        else if (c == (gunichar)quote || c == '\n' || c == '\r' || c == '\t')
            g_string_append_printf(xml, "&#%u;", c);
        else
            g_string_append_unichar(xml, c < 0x20 || c == 0xfffe || c == 0xffff ? 0xfffd : c);
    }
}

static const char *after(const char *at, const char *limit, const char *mark)
{
    const char *found = memmem(at, limit - at, mark, strlen(mark));
    return found ? found + strlen(mark) : limit;
}

/* Passes over a tag, a comment, or a title or description with its content. */
static const char *skip_tag(const char *at, const char *limit)
{
    if (g_str_has_prefix(at, "<!--"))
        return after(at, limit, "-->");
    bool aside = g_str_has_prefix(at, "<title") || g_str_has_prefix(at, "<desc");
    for (; at < limit && *at != '>'; at++)
        if (*at == '"' || *at == '\'')
            at = after(at + 1, limit, *at == '"' ? "\"" : "'") - 1;
    if (at < limit && aside && at[-1] != '/')
        return after(after(at, limit, "</"), limit, ">");
    return MIN(at + 1, limit);
}

size_t bt_xml_next_run(const char **start, const char *limit)
{
    const char *at = *start;
    while (at < limit &&
           (strchr(BLANKS, *at) || (*at == '<' && !g_str_has_prefix(at, "<![CDATA["))))
        at = *at == '<' ? skip_tag(at, limit) : at + 1;
    const char *end = *start = at;
    while (end < limit && (*end != '<' || g_str_has_prefix(end, "<![CDATA[")))
        end = *end == '<' ? after(end, limit, "]]>") : end + 1;
    while (end > at && strchr(BLANKS, end[-1]))
        end--;
    return end - at;
}

char *bt_markup_words(const BtMarkup *self)
{
    static const char *const entities[][2] = {{"&lt;", "<"},  {"&gt;", ">"},  {"&#9;", " "},
                                              {"&#10;", " "}, {"&#13;", " "}, {"&amp;", "&"}};
    if (!g_str_has_prefix(self->text, "<text"))
        return NULL;
    GString *words = g_string_new(NULL);
    const char *at = self->text, *limit = at + strlen(at);
    for (size_t length; (length = bt_xml_next_run(&at, limit)); at += length) {
        g_string_append(words, words->len ? "\n" : "");
        g_string_append_len(words, at, (gssize)length);
    }
    for (guint i = 0; i < G_N_ELEMENTS(entities); i++)
        g_string_replace(words, entities[i][0], entities[i][1], 0);
    return g_string_free(words, FALSE);
}

char *bt_xml_reword(const char *element, size_t length, const char *words)
{
    GString *result = g_string_new(NULL);
    const char *limit = element + length, *done = element, *at = element;
    for (size_t run; (run = bt_xml_next_run(&at, limit)); done = at += run) {
        const char *ahead = at + run;
        size_t taken = bt_xml_next_run(&ahead, limit) ? strcspn(words, "\n") : strlen(words);
        g_autofree char *line = g_strdelimit(g_strndup(words, taken), "\n", ' ');
        g_string_append_len(result, done, at - done);
        bt_append_escaped(result, line, 0);
        words += taken + (words[taken] != '\0');
    }
    g_string_append_len(result, done, limit - done);
    return g_string_free(result, FALSE);
}
