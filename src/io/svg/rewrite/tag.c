#include "io/svg/rewrite/tag.h"

#include "doc/markup.h"

#include <string.h>

#define BLANKS " \t\r\n"

/* Offsets into the tag. */
typedef struct {
    size_t gap, name, value, end; /* `end` is at the closing quote */
} Attribute;

/* If there is none of that name, *found is the last one, or has all its offsets after the tag's
 * name. */
static bool find_attribute(const char *tag, const char *name, Attribute *found)
{
    size_t at = strcspn(tag, "/>" BLANKS);
    *found = (Attribute){at, at, at, at - 1};
    for (size_t start; !strchr("/>", tag[start = at + strspn(tag + at, BLANKS)]);
         at = found->end + 1) {
        size_t length = strcspn(tag + start, "=" BLANKS),
               quote = start + strcspn(tag + start, "\"'");
        const char *end = tag[quote] ? strchr(tag + quote + 1, tag[quote]) : NULL;
        if (!end)
            return false;
        *found = (Attribute){at, start, quote + 1, end - tag};
        if (length == strlen(name) && strncmp(tag + start, name, length) == 0)
            return true;
    }
    return false;
}

static void replace(GString *text, size_t from, size_t to, const char *with)
{
    g_string_insert(g_string_erase(text, (gssize)from, (gssize)(to - from)), (gssize)from, with);
}

static void replace_escaped(GString *tag, size_t from, size_t to, const char *with, char quote)
{
    g_autoptr(GString) escaped = g_string_new(NULL);
    bt_append_escaped(escaped, with, quote);
    replace(tag, from, to, escaped->str);
}

char *bt_tag_get(const char *tag, const char *name)
{
    Attribute found;
    return find_attribute(tag, name, &found) ? g_strndup(tag + found.value, found.end - found.value)
                                             : NULL;
}

/* A new attribute is set off and quoted as the last one is. */
static void add_attribute(GString *tag, Attribute last, const char *name, const char *value)
{
    bool has_last = last.gap < last.name;
    char quote = (char)(has_last ? tag->str[last.end] : '"');
    if (strchr(value, '"'))
        quote = '\'';
    g_autoptr(GString) text =
        has_last ? g_string_new_len(tag->str + last.gap, (gssize)(last.name - last.gap))
                 : g_string_new(" ");
    g_string_append_printf(text, "%s=%c", name, quote);
    bt_append_escaped(text, value, quote);
    g_string_insert(tag, (gssize)last.end + 1, g_string_append_c(text, quote)->str);
}

void bt_tag_set(GString *tag, const char *name, const char *value)
{
    Attribute found;
    bool exists = find_attribute(tag->str, name, &found);
    if (exists && value)
        replace_escaped(tag, found.value, found.end, value, tag->str[found.end]);
    else if (exists)
        replace(tag, found.gap, found.end + 1, "");
    else if (value)
        add_attribute(tag, found, name, value);
}

void bt_tag_rename(GString *tag, const char *name)
{
    size_t end = strcspn(tag->str, "/>" BLANKS), colon = strcspn(tag->str, ":");
    replace(tag, colon < end ? colon + 1 : 1, end, name);
}

void bt_tag_open(GString *tag)
{
    if (g_str_has_suffix(tag->str, "/>"))
        replace(tag, tag->len - 2, tag->len, ">");
}

void bt_append_end_tag(GString *text, const char *tag)
{
    g_string_append_printf(text, "</%.*s>", (int)strcspn(tag + 1, "/>" BLANKS), tag + 1);
}

/* The semicolon that ends a declaration is in no brackets, and ends no entity. */
static size_t end_of_declaration(const char *tag, size_t at, size_t limit)
{
    for (int depth = 0; at < limit && (depth > 0 || tag[at] != ';'); at++) {
        if (tag[at] == '&')
            at += strcspn(tag + at, ";");
        depth += (tag[at] == '(') - (tag[at] == ')');
    }
    return MIN(at, limit);
}

/* Narrows the style attribute's value to that of the property's last declaration. */
static bool find_declaration(const char *tag, const char *property, Attribute *style)
{
    Attribute whole = *style;
    bool found = false;
    for (size_t at = whole.value, end; at < whole.end; at = end + 1) {
        size_t name = at + strspn(tag + at, BLANKS), length = strlen(property);
        end = end_of_declaration(tag, at, whole.end);
        if (g_ascii_strncasecmp(tag + name, property, length) != 0)
            continue;
        size_t colon = name + length + strspn(tag + name + length, BLANKS);
        if (tag[colon] != ':')
            continue;
        style->value = colon + 1 + strspn(tag + colon + 1, BLANKS);
        style->end = end;
        found = true;
    }
    return found;
}

bool bt_tag_has_declaration(const char *tag, const char *property)
{
    Attribute style;
    return find_attribute(tag, "style", &style) && find_declaration(tag, property, &style);
}

void bt_tag_declare(GString *tag, const char *property, const char *value, bool important)
{
    Attribute style;
    if (!find_attribute(tag->str, "style", &style))
        bt_tag_set(tag, "style", "");
    if (!find_attribute(tag->str, "style", &style))
        return;
    char quote = tag->str[style.end];
    g_autofree char *full = g_strconcat(value, important ? " !important" : "", NULL),
                    *old = g_strndup(tag->str + style.value, style.end - style.value);
    if (find_declaration(tag->str, property, &style)) {
        replace_escaped(tag, style.value, style.end, full, quote);
        return;
    }
    bool ended = !*g_strstrip(old) || (g_str_has_suffix(old, ";") && !strchr(old, '&'));
    g_autofree char *added = g_strconcat(ended ? "" : ";", property, ":", full, NULL);
    replace_escaped(tag, style.end, style.end, added, quote);
}
