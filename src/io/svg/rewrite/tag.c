#include "io/svg/rewrite/tag.h"

#include "doc/number.h"
#include "io/svg/values.h"
#include "render/svg/attributes.h"

#include <string.h>

/* Where an attribute stands, as offsets into its tag. */
typedef struct {
    size_t gap; /* The blanks before the name. */
    size_t name, value;
    size_t end; /* The closing quote. */
} Attribute;

/* An empty attribute just after the element's name, from which to go on to the first. */
static Attribute before_attributes(const char *tag)
{
    size_t at = strcspn(tag, "/>" BT_XML_BLANKS);
    return (Attribute){at, at, at, at - 1};
}

/* Leaves the attribute as it is, and gives false, if it is the last. */
static bool next_attribute(const char *tag, Attribute *attribute)
{
    size_t gap = attribute->end + 1, name = gap + strspn(tag + gap, BT_XML_BLANKS);
    if (strchr("/>", tag[name]))
        return false;
    size_t quote = name + strcspn(tag + name, "\"'");
    const char *end = tag[quote] ? strchr(tag + quote + 1, tag[quote]) : NULL;
    if (end)
        *attribute = (Attribute){gap, name, quote + 1, end - tag};
    return end != NULL;
}

static size_t name_length(const char *tag, const Attribute *attribute)
{
    return strcspn(tag + attribute->name, "=" BT_XML_BLANKS);
}

/* If the tag has none of that name, *found is where a new one would follow. */
static bool find_attribute(const char *tag, const char *name, Attribute *found)
{
    for (*found = before_attributes(tag); next_attribute(tag, found);)
        if (name_length(tag, found) == strlen(name) &&
            strncmp(tag + found->name, name, strlen(name)) == 0)
            return true;
    return false;
}

char **bt_tag_list_names(const char *tag)
{
    GPtrArray *names = g_ptr_array_new();
    for (Attribute attribute = before_attributes(tag); next_attribute(tag, &attribute);)
        g_ptr_array_add(names, g_strndup(tag + attribute.name, name_length(tag, &attribute)));
    g_ptr_array_add(names, NULL);
    return (char **)g_ptr_array_free(names, FALSE);
}

size_t bt_tag_length(const char *tag)
{
    Attribute last;
    find_attribute(tag, "", &last);
    return last.end + 1 + strcspn(tag + last.end + 1, ">") + 1;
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

bool bt_tag_has(const char *tag, const char *name)
{
    return find_attribute(tag, name, &(Attribute){0});
}

void bt_tag_copy(GString *tag, const char *from, const char *name)
{
    g_autofree char *value = bt_tag_get(from, name);
    if (!value || bt_tag_has(tag->str, name))
        return;
    g_autofree char *attribute =
        g_strdup_printf(strchr(value, '"') ? " %s='%s'" : " %s=\"%s\"", name, value);
    g_string_insert(tag, (gssize)before_attributes(tag->str).gap, attribute);
}

void bt_tag_rename(GString *tag, const char *name)
{
    size_t end = strcspn(tag->str, "/>" BT_XML_BLANKS), colon = strcspn(tag->str, ":");
    replace(tag, colon < end ? colon + 1 : 1, end, name);
}

void bt_tag_open(GString *tag)
{
    if (g_str_has_suffix(tag->str, "/>"))
        replace(tag, tag->len - 2, tag->len, ">");
}

void bt_append_end_tag(GString *text, const char *tag)
{
    g_string_append_printf(text, "</%.*s>", (int)strcspn(tag + 1, "/>" BT_XML_BLANKS), tag + 1);
}

/* Finds the semicolon that ends a declaration, passing over any in brackets or in an entity. */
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
        size_t name = at + strspn(tag + at, BT_XML_BLANKS), length = strlen(property);
        end = end_of_declaration(tag, at, whole.end);
        if (g_ascii_strncasecmp(tag + name, property, length) != 0)
            continue;
        size_t colon = name + length + strspn(tag + name + length, BT_XML_BLANKS);
        if (tag[colon] != ':')
            continue;
        style->value = colon + 1 + strspn(tag + colon + 1, BT_XML_BLANKS);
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

/* CSS wants commas and units that attributes do without. */
static char *css_spelling(const char *property, const char *value)
{
    static const char *const lengths[] = {"font-size",
                                          "letter-spacing",
                                          "word-spacing",
                                          "x",
                                          "y",
                                          "width",
                                          "height",
                                          "cx",
                                          "cy",
                                          "r",
                                          "rx",
                                          "ry",
                                          NULL};
    if (g_strv_contains(lengths, property) && bt_number_parse(value, &(double){0}))
        return g_strconcat(value, "px", NULL);
    if (!g_str_equal(property, "transform"))
        return g_strdup(value);
    BtAffine m = BT_AFFINE_IDENTITY;
    bt_svg_parse_transform(value, &(BtSvgMetrics){0}, &m);
    const double numbers[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    GString *text = g_string_new("matrix");
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
        bt_append_rounded(g_string_append_c(text, i ? ',' : '('), numbers[i]);
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}

void bt_tag_declare(GString *tag, const char *property, const char *value, bool important)
{
    Attribute style;
    if (!find_attribute(tag->str, "style", &style))
        bt_tag_set(tag, "style", "");
    if (!find_attribute(tag->str, "style", &style))
        return;
    char quote = tag->str[style.end];
    g_autofree char *spelled = css_spelling(property, value),
                    *full = g_strconcat(spelled, important ? " !important" : "", NULL),
                    *old = g_strndup(tag->str + style.value, style.end - style.value);
    if (find_declaration(tag->str, property, &style)) {
        replace_escaped(tag, style.value, style.end, full, quote);
        return;
    }
    bool ended = !*g_strstrip(old) || (g_str_has_suffix(old, ";") && !strchr(old, '&'));
    g_autofree char *added = g_strconcat(ended ? "" : ";", property, ":", full, NULL);
    replace_escaped(tag, style.end, style.end, added, quote);
}
