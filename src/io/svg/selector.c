#include "io/svg/selector.h"

#define MAX_PARTS 32

/* A test on one element, or with one of " >+~" as its sign the step to another element. */
typedef struct {
    char sign; /* also '#', '.', ':', '[', or 't' for a type */
    char *name, *value;
} Part;

struct BtSelector {
    char *key;
    guint32 specificity;
    int count;
    Part parts[];
};

static bool is_step(char sign)
{
    return sign && strchr(" >+~", sign);
}

static char *take_name(const char **text)
{
    const char *start = *text;
    while (g_ascii_isalnum(**text) || **text == '-' || **text == '_' || (guchar) * *text >= 0x80)
        (*text)++;
    return *text > start ? g_strndup(start, *text - start) : NULL;
}

static bool parse_attribute(const char **text, Part *part)
{
    const char *end = strchr(*text, ']');
    if (!end || (**text != '=' && *text != end))
        return false;
    if (**text == '=') {
        gssize quoted = end - *text > 2 && strchr("\"'", (*text)[1]);
        part->value = g_strndup(*text + 1 + quoted, end - *text - 1 - 2 * quoted);
    }
    *text = end + 1;
    return true;
}

static bool parse_part(const char **text, Part *part)
{
    size_t gap = strspn(*text, " \t\n>+~");
    *part = (Part){.sign = (char)(gap ? ' ' : strchr("#.:[*", **text) ? **text : 't')};
    for (size_t i = 0; i < gap; i++)
        part->sign = (char)(g_ascii_isspace((*text)[i]) ? part->sign : (*text)[i]);
    *text += gap ? gap : part->sign != 't';
    if (gap || part->sign == '*')
        return true;
    if (!(part->name = take_name(text)))
        return false;
    if (part->sign == ':')
        return g_strv_contains(
            (const char *[]){"first-child", "last-child", "root", "hover", "active", "focus", NULL},
            part->name);
    return part->sign != '[' || parse_attribute(text, part);
}

BtSelector *bt_selector_parse(const char *text)
{
    Part parts[MAX_PARTS];
    int count = 0;
    bool fine = *text != '\0';
    while (fine && *text)
        fine = count < MAX_PARTS && parse_part(&text, &parts[count++]);
    BtSelector *self = g_malloc0(sizeof *self + count * sizeof(Part));
    const Part *key = NULL;
    for (self->count = 0; self->count < count; self->count++) {
        const Part *part = memcpy(&self->parts[self->count], &parts[self->count], sizeof(Part));
        self->specificity += part->sign == '#'   ? 1 << 16
                             : part->sign == 't' ? 1
                             : part->name        ? 1 << 8
                                                 : 0;
        key = is_step(part->sign) ? NULL : strchr("#.t", part->sign) ? part : key;
    }
    if (!fine) {
        bt_selector_free(self);
        return NULL;
    }
    self->key = !key               ? g_strdup("*")
                : key->sign == 't' ? g_strdup(key->name)
                                   : g_strdup_printf("%c%s", key->sign, key->name);
    return self;
}

void bt_selector_free(BtSelector *self)
{
    for (int i = 0; i < self->count; i++) {
        g_free(self->parts[i].name);
        g_free(self->parts[i].value);
    }
    g_free(self->key);
    g_free(self);
}

const char *bt_selector_key(const BtSelector *self)
{
    return self->key;
}

guint32 bt_selector_specificity(const BtSelector *self)
{
    return self->specificity;
}

static bool has_word(const char *list, const char *word, gint64 *steps)
{
    for (size_t length; list && *(list += strspn(list, " \t\n")); list += length, (*steps)--) {
        length = strcspn(list, " \t\n");
        if (strncmp(list, word, length) == 0 && !word[length])
            return true;
    }
    return false;
}

static bool passes(const Part *part, const BtXmlNode *node, gint64 *steps)
{
    switch (part->sign) {
    case 't':
        return bt_xml_is(node, part->name);
    case '#':
        return g_strcmp0(bt_xml_get(node, "id"), part->name) == 0;
    case '.':
        return has_word(bt_xml_get(node, "class"), part->name, steps);
    case '[':
        return bt_xml_get(node, part->name) &&
               (!part->value || g_str_equal(bt_xml_get(node, part->name), part->value));
    case ':':
        return (g_str_equal(part->name, "first-child") && !node->previous) ||
               (g_str_equal(part->name, "last-child") && !node->next) ||
               (g_str_equal(part->name, "root") && !node->parent);
    default:
        return true;
    }
}

/* From right to left. */
static bool match(const BtSelector *self, int last, const BtXmlNode *node, gint64 *steps)
{
    for (; last >= 0 && !is_step(self->parts[last].sign); last--)
        if (--*steps <= 0 || !passes(&self->parts[last], node, steps))
            return false;
    if (last < 0)
        return true;
    char sign = self->parts[last].sign;
    bool sibling = sign == '+' || sign == '~';
    while ((node = sibling ? node->previous : node->parent) && *steps > 0) {
        if (match(self, last - 1, node, steps))
            return true;
        if (sign == '>' || sign == '+')
            break;
    }
    return false;
}

bool bt_selector_matches(const BtSelector *self, const BtXmlNode *node, gint64 *steps)
{
    return match(self, self->count - 1, node, steps);
}
