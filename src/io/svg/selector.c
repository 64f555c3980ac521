#include "io/svg/selector.h"

#include "io/svg/css/syntax.h"

#define MAX_PARTS 32
/* Of :not() and the like within each other. */
#define MAX_DEPTH 4
#define MAX_INDEX 100000000

/* A test on one element, or with one of " >+~" as its sign the step to another element. */
typedef struct {
    char sign; /* also '#', '.', ':', '[', or 't' for a type */
    char *name, *value;
    char comparison;   /* of an attribute with the value: one of "=~|^$*" */
    int step, offset;  /* The nth-… classes match at the places step × n + offset. */
    GPtrArray *others; /* the selectors in :not(), :is() or :where() */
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

static gunichar take_escape(const char **text)
{
    gunichar c = 0;
    int n_digits = 0;
    for (; n_digits < 6 && g_ascii_isxdigit(**text); n_digits++)
        c = 16 * c + g_ascii_xdigit_value(*(*text)++);
    if (n_digits == 0) {
        c = g_utf8_get_char(*text);
        *text = g_utf8_next_char(*text);
    }
    *text += n_digits > 0 && **text == ' ';
    return c && g_unichar_validate(c) ? c : 0xfffd;
}

static char *take_name(const char **text)
{
    GString *name = g_string_new(NULL);
    for (char c; (c = **text);) {
        if (c == '\\' && (*text)[1]) {
            (*text)++;
            g_string_append_unichar(name, take_escape(text));
        } else if (g_ascii_isalnum(c) || c == '-' || c == '_' || (guchar)c >= 0x80) {
            g_string_append_c(name, *(*text)++);
        } else {
            break;
        }
    }
    return g_string_free(name, name->len == 0);
}

static bool parse_attribute(const char **text, Part *part)
{
    const char *at = *text, *end = bt_css_find(at, "]");
    if (!*end)
        return false;
    *text = end + 1;
    if (at == end)
        return true;
    part->comparison = *at;
    at += strchr("~|^$*", *at) != NULL;
    if (*at++ != '=')
        return false;
    gssize quoted = end - at >= 2 && strchr("\"'", *at);
    part->value = g_strndup(at + quoted, end - at - 2 * quoted);
    return !quoted || end[-1] == *at;
}

/* Reads "odd", "even", or such as "3", "2n" and "-n + 3". */
static bool parse_places(const char *text, Part *part)
{
    g_autoptr(GString) terse = g_string_new(g_str_equal(text, "odd")    ? "2n+1"
                                            : g_str_equal(text, "even") ? "2n"
                                                                        : text);
    g_string_replace(terse, " ", "", 0);
    char *n = strchr(terse->str, 'n'), *offset = n ? n + 1 : terse->str;
    gint64 a = 0, b = 0;
    if (n) {
        *n = '\0';
        a = *terse->str == '-' ? -1 : 1;
    }
    bool has_step = n && strspn(terse->str, "+-") < strlen(terse->str);
    if ((has_step && !g_ascii_string_to_signed(terse->str, 10, -MAX_INDEX, MAX_INDEX, &a, NULL)) ||
        (*offset && !g_ascii_string_to_signed(offset, 10, -MAX_INDEX, MAX_INDEX, &b, NULL)))
        return false;
    part->step = (int)a;
    part->offset = (int)b;
    return true;
}

static BtSelector *parse_selector(const char *text, int depth);

static bool parse_others(const char *text, Part *part, int depth)
{
    g_auto(GStrv) pieces = bt_css_split(text, ",");
    part->others = g_ptr_array_new_with_free_func((GDestroyNotify)bt_selector_free);
    for (char **piece = pieces; *piece; piece++) {
        BtSelector *other = depth < MAX_DEPTH ? parse_selector(*piece, depth + 1) : NULL;
        if (!other)
            return false;
        g_ptr_array_add(part->others, other);
    }
    return true;
}

static bool parse_pseudo_class(const char **text, Part *part, int depth)
{
    static const char *const logical[] = {"not", "is", "where", NULL},
                             *const counted[] = {"nth-child", "nth-last-child", "nth-of-type",
                                                 "nth-last-of-type", NULL},
                             *const outermost[] = {"first-child",  "last-child", "first-of-type",
                                                   "last-of-type", "root",       NULL};
    /* Nothing in a still picture is in one of these states, or has one of these parts. */
    static const char *const never[] = {"hover",        "active",    "focus",   "focus-visible",
                                        "focus-within", "target",    "visited", "before",
                                        "after",        "selection", NULL};
    part->offset = 1;
    if (**text != '(')
        return g_strv_contains(outermost, part->name) || g_strv_contains(never, part->name);
    const char *start = *text + 1, *end = bt_css_find(start, ")");
    g_autofree char *arguments = g_strstrip(g_strndup(start, end - start));
    *text = end + (*end != '\0');
    if (g_strv_contains(logical, part->name))
        return parse_others(arguments, part, depth);
    return g_strv_contains(counted, part->name) && parse_places(arguments, part);
}

static guint32 specificity_of(const Part *part)
{
    guint32 greatest = 0;
    if (!part->others)
        return part->sign == '#' ? 1 << 16 : part->sign == 't' ? 1 : part->name ? 1 << 8 : 0;
    for (guint i = 0; i < part->others->len && !g_str_equal(part->name, "where"); i++)
        greatest = MAX(greatest, bt_selector_specificity(part->others->pdata[i]));
    return greatest;
}

static bool parse_part(const char **text, Part *part, int depth)
{
    size_t gap = strspn(*text, " \t\n>+~");
    *part = (Part){.sign = (char)(gap ? ' ' : strchr("#.:[*", **text) ? **text : 't')};
    for (size_t i = 0; i < gap; i++)
        part->sign = (char)(g_ascii_isspace((*text)[i]) ? part->sign : (*text)[i]);
    *text += gap ? gap : part->sign != 't';
    if (gap || part->sign == '*')
        return true;
    *text += part->sign == ':' && **text == ':';
    if (!(part->name = take_name(text)))
        return false;
    if (part->sign == ':')
        return parse_pseudo_class(text, part, depth);
    return part->sign != '[' || parse_attribute(text, part);
}

static BtSelector *parse_selector(const char *text, int depth)
{
    Part parts[MAX_PARTS];
    int count = 0;
    bool fine = *text != '\0';
    while (fine && *text)
        fine = count < MAX_PARTS && parse_part(&text, &parts[count++], depth);
    BtSelector *self = g_malloc0(sizeof *self + count * sizeof(Part));
    const Part *key = NULL;
    for (self->count = 0; self->count < count; self->count++) {
        const Part *part = memcpy(&self->parts[self->count], &parts[self->count], sizeof(Part));
        self->specificity = MIN(self->specificity + specificity_of(part), G_MAXINT32 / 2);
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

BtSelector *bt_selector_parse(const char *text)
{
    return parse_selector(text, 0);
}

void bt_selector_free(BtSelector *self)
{
    for (int i = 0; i < self->count; i++) {
        g_free(self->parts[i].name);
        g_free(self->parts[i].value);
        g_clear_pointer(&self->parts[i].others, g_ptr_array_unref);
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

static bool compares(const Part *part, const char *value, gint64 *steps)
{
    if (!part->comparison || part->comparison == '=')
        return !part->value || g_str_equal(value, part->value);
    size_t length = strlen(part->value);
    *steps -= (gint64)strlen(value) / 16;
    switch (length > 0 ? part->comparison : 0) {
    case '~':
        return has_word(value, part->value, steps);
    case '|':
        return g_str_has_prefix(value, part->value) && (!value[length] || value[length] == '-');
    case '^':
        return g_str_has_prefix(value, part->value);
    case '$':
        return g_str_has_suffix(value, part->value);
    case '*':
        return strstr(value, part->value) != NULL;
    default:
        return false;
    }
}

static bool is_in_place(const Part *part, const BtXmlNode *node, gint64 *steps)
{
    bool from_end = strstr(part->name, "last"), of_type = g_str_has_suffix(part->name, "-of-type");
    int place = 1;
    /* With no step, counting can stop at the offset. */
    for (const BtXmlNode *other = node; (part->step || place <= part->offset) &&
                                        (other = from_end ? other->next : other->previous);
         (*steps)--)
        place += !of_type || g_str_equal(other->local_name, node->local_name);
    int beyond = place - part->offset;
    return part->step ? beyond % part->step == 0 && beyond / part->step >= 0 : beyond == 0;
}

static bool is_of_pseudo_class(const Part *part, const BtXmlNode *node, gint64 *steps)
{
    if (part->others) {
        bool any = false;
        for (guint i = 0; i < part->others->len && !any; i++)
            any = bt_selector_matches(part->others->pdata[i], node, steps);
        return any != g_str_equal(part->name, "not");
    }
    if (g_str_has_suffix(part->name, "-child") || g_str_has_suffix(part->name, "-of-type"))
        return is_in_place(part, node, steps);
    return g_str_equal(part->name, "root") && !node->parent;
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
        return bt_xml_get(node, part->name) && compares(part, bt_xml_get(node, part->name), steps);
    case ':':
        return is_of_pseudo_class(part, node, steps);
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
