#include "io/svg/css/syntax.h"

#include <string.h>

char *bt_css_find(const char *text, const char *stops)
{
    int depth = 0;
    for (char quote = 0; *text && (quote || depth > 0 || !strchr(stops, *text)); text++) {
        if (quote || *text == '"' || *text == '\'')
            quote = (char)(!quote ? *text : quote == *text ? 0 : quote);
        else
            depth += (strchr("({[", *text) != NULL) - (depth > 0 && strchr(")}]", *text));
    }
    return (char *)text;
}

char *bt_css_cut(char *text, const char *stops)
{
    char *end = bt_css_find(text, stops);
    if (*end)
        *end++ = '\0';
    return end;
}

char **bt_css_split(const char *text, const char *stops)
{
    g_autoptr(GStrvBuilder) pieces = g_strv_builder_new();
    g_autofree char *copy = g_strdup(text);
    for (char *piece = copy, *rest; *piece; piece = rest) {
        rest = bt_css_cut(piece, stops);
        if (*g_strstrip(piece))
            g_strv_builder_add(pieces, piece);
    }
    return g_strv_builder_end(pieces);
}

char *bt_css_arguments(const char *text, const char *function)
{
    size_t length = strlen(function);
    if (g_ascii_strncasecmp(text, function, length) != 0 || text[length] != '(')
        return NULL;
    const char *start = text + length + 1, *end = bt_css_find(start, ")");
    return *end && !end[1] ? g_strstrip(g_strndup(start, end - start)) : NULL;
}
