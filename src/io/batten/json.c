#include "io/batten/json.h"

#include "doc/number.h"

#include <glib/gi18n.h>

/* No point, page or style comes near this, and Jansson's tree of it stays small. */
#define MAX_VALUE_SIZE (1 << 20)

BtJson bt_json(const BtInput *input, const char *text, GError **error)
{
    return (BtJson){input, text, text, text + strlen(text), text, error};
}

int bt_json_line(const BtJson *self)
{
    return bt_line_of(self->text, self->mark);
}

static char peek(BtJson *self)
{
    while (*self->at == ' ' || *self->at == '\n' || *self->at == '\t')
        self->at++;
    self->mark = self->at;
    return *self->at;
}

static bool unexpected(BtJson *self, const char *wanted)
{
    g_autofree char *found = bt_excerpt(self->at);
    if (!*self->at)
        return bt_json_fail(self, _("the file ends too soon: %s is missing"), wanted);
    return bt_json_fail(self, _("expected %s before “%s”"), wanted, found);
}

static const char *skip_string(const char *at)
{
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return at + (*at != '\0');
}

bool bt_json_skip(BtJson *self)
{
    int depth = 0;
    peek(self);
    do {
        char c = *self->at;
        if (!c)
            return peek(self) || unexpected(self, depth ? _("a closing bracket") : _("a value"));
        if (c == '"')
            self->at = skip_string(self->at);
        else if (c == '{' || c == '[' || (depth > 0 && (c == '}' || c == ']')))
            depth += *self->at++ == '{' || c == '[' ? 1 : -1;
        else
            self->at += strcspn(self->at, depth ? "\"{}[]" : ",}]");
        if (depth > BT_MAX_NESTING)
            return bt_json_fail(self, _("brackets are nested past the limit of %d"),
                                BT_MAX_NESTING);
    } while (depth > 0);
    return true;
}

json_t *bt_json_value(BtJson *self)
{
    json_error_t fault;
    size_t size = self->end - self->at, most = peek(self) == '"' ? size : MIN(size, MAX_VALUE_SIZE);
    json_t *value = json_loadb(self->at, MIN(most, (size_t)(self->end - self->at)),
                               JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL |
                                   JSON_REJECT_DUPLICATES,
                               &fault);
    if (value && fault.position < 2 * BT_MAX_NESTING) {
        self->at += fault.position;
        return value;
    }
    /* Only a long value can be nested too deeply, and Jansson's own limit is higher. */
    if (value) {
        const char *end = self->at + fault.position;
        if (!bt_json_skip(self))
            g_clear_pointer(&value, json_decref);
        self->at = end;
        return value;
    }
    self->mark = self->at + MAX(fault.position - 1, 0);
    const char *cause = fault.text;
    if (json_error_code(&fault) == json_error_stack_overflow)
        bt_json_fail(self, _("brackets are nested past the limit of %d"), BT_MAX_NESTING);
    else if (json_error_code(&fault) == json_error_numeric_overflow)
        bt_json_fail(self, _("a number is not finite, and past the limit of ±1e9 (%s)"), cause);
    else
        bt_json_fail(self, _("not valid JSON: %s"), cause);
    return NULL;
}

/* `before`, then a number in a form that JSON allows and that is no larger than a coordinate. */
static bool scan_member(const char **at, const char *before, double *value)
{
    if (strncmp(*at, before, strlen(before)) != 0)
        return false;
    *at += strlen(before);
    const char *digits = *at + (**at == '-'), *after = digits + strspn(digits, "0123456789");
    return after > digits && (*digits != '0' || after == digits + 1) &&
           (*after != '.' || g_ascii_isdigit(after[1])) && bt_number_scan(at, value) &&
           fabs(*value) <= BT_MAX_COORDINATE;
}

bool bt_json_plain_place(BtJson *self, BtVec *place)
{
    peek(self);
    const char *at = self->at;
    BtVec found;
    if (!scan_member(&at, "{\"x\": ", &found.x) || !scan_member(&at, ", \"y\": ", &found.y) ||
        *at != '}')
        return false;
    *place = found;
    self->at = at + 1;
    return true;
}

static bool read_member(BtJson *self, GHashTable *seen, BtJsonFunc func, void *data)
{
    if (peek(self) != '"')
        return unexpected(self, _("a key in double quotes"));
    g_autoptr(json_t) key = bt_json_value(self);
    if (!key)
        return false;
    if (!g_hash_table_add(seen, g_strdup(json_string_value(key)))) {
        g_autofree char *name = bt_excerpt(json_string_value(key));
        return bt_json_fail(self, _("the key “%s” stands twice"), name);
    }
    if (peek(self) != ':')
        return unexpected(self, "“:”");
    self->at++;
    peek(self);
    return func(self, json_string_value(key), data);
}

static bool read_items(BtJson *self, GHashTable *seen, BtJsonFunc func, void *data)
{
    char close = seen ? '}' : ']';
    self->at++;
    for (bool more = peek(self) != close; more;) {
        if (!(seen ? read_member(self, seen, func, data) : func(self, NULL, data)))
            return false;
        more = peek(self) == ',';
        if (!more && *self->at != close)
            return unexpected(self, seen ? _("“,” or “}”") : _("“,” or “]”"));
        self->at += more;
    }
    self->at++;
    return true;
}

bool bt_json_object(BtJson *self, const char *what, BtJsonFunc member, void *data)
{
    if (!peek(self))
        return unexpected(self, _("a value"));
    if (*self->at != '{')
        return bt_json_fail(self, _("%s must be a JSON object, in { }"), what);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return read_items(self, seen, member, data);
}

bool bt_json_array(BtJson *self, const char *what, BtJsonFunc element, void *data)
{
    if (!peek(self))
        return unexpected(self, _("a value"));
    if (*self->at != '[')
        return bt_json_fail(self, _("“%s” must be a list, in [ ]"), what);
    return read_items(self, NULL, element, data);
}

bool bt_json_finish(BtJson *self)
{
    return !peek(self) || unexpected(self, _("the end of the file"));
}

void bt_append_json_string(GString *text, const char *value)
{
    g_string_append_c(text, '"');
    for (const char *at = value; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '"' || c == '\\')
            g_string_append_c(text, '\\');
        /* The last three cannot stand in XML, or would be taken for a byte-order mark. */
        if (c < 0x20 || c == 0xfffe || c == 0xffff || c == 0xfeff)
            g_string_append_printf(text, "\\u%04x", c);
        else
            g_string_append_unichar(text, c);
    }
    g_string_append_c(text, '"');
}
