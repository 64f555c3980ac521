#include "io/dxf/records.h"

#include "doc/number.h"
#include "io/input.h"

#include <glib/gi18n.h>

#define BINARY_MARK "AutoCAD Binary DXF\r\n\x1a"
#define COMMENT 999
#define MAX_CODE 1071
/* Bytes. DXF allows 255 letters, and a name is copied to each shape that it applies to. */
#define MAX_NAME 1024
/* Going over this many bytes costs as much as looking at one tag. */
#define BYTES_FOR_A_TAG 32

typedef enum {
    TEXT = 0,
    BYTE = 1,
    SHORT = 2,
    LONG = 4,
    LONG_LONG = 8,
    REAL,
    CHUNK
} Kind;

static Kind kind_of(int code)
{
    static const struct {
        int first, last;
        Kind kind;
    } ranges[] = {
        {10, 59, REAL},        {60, 79, SHORT},     {90, 99, LONG},    {110, 149, REAL},
        {160, 169, LONG_LONG}, {170, 179, SHORT},   {210, 239, REAL},  {270, 289, SHORT},
        {290, 299, BYTE},      {310, 319, CHUNK},   {370, 389, SHORT}, {400, 409, SHORT},
        {420, 429, LONG},      {440, 459, LONG},    {460, 469, REAL},  {1004, 1004, CHUNK},
        {1010, 1059, REAL},    {1060, 1070, SHORT}, {1071, 1071, LONG}};
    for (guint i = 0; i < G_N_ELEMENTS(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return ranges[i].kind;
    return TEXT;
}

/* Little-endian. It gives 0 past the end. */
static guint64 take(const guint8 **at, const guint8 *end, int size)
{
    guint64 value = 0;
    for (int i = 0; i < size && *at < end; i++)
        value |= (guint64) * (*at)++ << 8 * i;
    return value;
}

static void append_binary_value(GString *text, Kind kind, const guint8 **at, const guint8 *end)
{
    if (kind == TEXT) {
        for (char c; (c = (char)take(at, end, 1));)
            g_string_append_c(text, c == '\n' || c == '\r' ? ' ' : c);
    } else if (kind == CHUNK) {
        for (guint64 left = take(at, end, 1); left > 0; left--)
            take(at, end, 1);
    } else if (kind == REAL) {
        union {
            guint64 bits;
            double real;
        } value = {take(at, end, 8)};
        bt_append_number(text, value.real);
    } else {
        guint64 value = take(at, end, kind);
        g_string_append_printf(text, "%d", kind == SHORT ? (gint16)value : (gint32)value);
    }
}

/* Up to release 12 a code is one byte, and 255 announces a longer one. */
static char *text_of_binary(const BtInput *input)
{
    const guint8 *at = (const guint8 *)input->bytes + sizeof BINARY_MARK,
                 *end = (const guint8 *)input->bytes + input->size;
    GString *text = g_string_new(NULL);
    int size = at[1] == 0 ? 2 : 1;
    while (at < end && text->len < 4 * BT_MAX_FILE_SIZE) {
        int code = (int)take(&at, end, size);
        code = size == 1 && code == 255 ? (int)take(&at, end, 2) : code;
        g_string_append_printf(text, "%d\n", code);
        append_binary_value(text, kind_of(code), &at, end);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

/* Cuts the next line out of the text, or gives NULL. Only words keep the blanks at their ends. */
static char *next_line(char **at, bool words)
{
    char *line = *at, *end = line + strcspn(line, "\r\n");
    if (!*line)
        return NULL;
    size_t returns = strspn(end, "\r");
    *at = end + (end[returns] == '\n' ? returns + 1 : returns > 0);
    while (!words && end > line && g_ascii_isspace(end[-1]))
        end--;
    *end = '\0';
    return words ? line : line + strspn(line, " \t");
}

static bool check_value(const BtInput *input, const BtDxfTag *tag, char *value, GError **error)
{
    Kind kind = kind_of(tag->code);
    /* Some programs write their locale's decimal mark. */
    if (kind == TEXT || kind == CHUNK || tag->code >= 1000 ||
        bt_number_parse(g_strdelimit(value, ",", '.'), &(double){0}))
        return true;
    g_autofree char *excerpt = bt_excerpt(value);
    return bt_input_fail(input, tag->line + 1, error, _("group code %d needs a number, not “%s”"),
                         tag->code, excerpt);
}

/* Whether a code names a table's entry: a block, a line type, a style or a layer. */
static bool is_name(int code)
{
    return code == 2 || (code >= 6 && code <= 8);
}

static bool split_tags(const BtDxfFile *self, const BtInput *input, char *at, GError **error)
{
    int line = 1;
    bool in_text = false;
    for (char *code; (code = next_line(&at, false)); line += 2) {
        guint64 number;
        if (!*code) {
            line--;
            continue;
        }
        if (!g_ascii_string_to_unsigned(code, 10, 0, MAX_CODE, &number, NULL)) {
            g_autofree char *excerpt = bt_excerpt(code);
            return bt_input_fail(input, line, error,
                                 self->tags->len
                                     ? _("“%s” is no group code")
                                     : _("this is not a DXF file, since it starts with “%s”"),
                                 excerpt);
        }
        char *value = next_line(&at, in_text && (number == 1 || number == 3));
        BtDxfTag tag = {value, (int)number, line};
        if (!value)
            break;
        if (!check_value(input, &tag, value, error))
            return false;
        if (is_name(tag.code) && strlen(value) > MAX_NAME)
            value[MAX_NAME] = '\0';
        if (tag.code == 0)
            in_text =
                g_ascii_strcasecmp(value, "TEXT") == 0 || g_ascii_strcasecmp(value, "MTEXT") == 0;
        if (tag.code != COMMENT)
            g_array_append_val(self->tags, tag);
        if (tag.code == 0 && g_ascii_strcasecmp(value, "EOF") == 0)
            return true;
    }
    const BtDxfTag *last =
        self->tags->len ? &g_array_index(self->tags, BtDxfTag, self->tags->len - 1) : NULL;
    return (last && g_ascii_strcasecmp(last->value, "ENDSEC") == 0) ||
           bt_input_fail(input, line, error,
                         last ? _("the file is cut short") : _("the file is empty"));
}

static void list_records(const BtDxfFile *self)
{
    const BtDxfTag *tags = &g_array_index(self->tags, BtDxfTag, 0);
    for (guint i = 0, end; i < self->tags->len; i = end) {
        for (end = i + 1; end < self->tags->len && tags[end].code != 0;)
            end++;
        if (tags[i].code == 0)
            g_array_append_vals(
                self->records,
                &(BtDxfRecord){tags[i].value, tags + i + 1, tags + end, tags[i].line + 1}, 1);
    }
}

/* A stray zero byte becomes a blank, so that it does not end the text. */
static char *copy_text(const char *bytes, size_t size)
{
    char *text = g_malloc(size + 1);
    for (size_t i = 0; i < size; i++)
        text[i] = (char)(bytes[i] ? bytes[i] : ' ');
    text[size] = '\0';
    return text;
}

bool bt_dxf_file_init(BtDxfFile *self, const BtInput *input, GError **error)
{
    size_t mark = 0;
    *self = (BtDxfFile){.tags = g_array_new(FALSE, FALSE, sizeof(BtDxfTag)),
                        .records = g_array_new(FALSE, FALSE, sizeof(BtDxfRecord))};
    if (input->size > sizeof BINARY_MARK + 2 &&
        memcmp(input->bytes, BINARY_MARK, sizeof BINARY_MARK) == 0)
        self->text = text_of_binary(input);
    else if (bt_input_wide_encoding(input, &mark))
        self->text = bt_input_decode(input, false, error);
    else
        self->text = copy_text(input->bytes + mark, input->size - mark);
    if (!self->text || !split_tags(self, input, self->text, error))
        return false;
    list_records(self);
    const char *codepage = bt_dxf_variable(self, "$DWGCODEPAGE"),
               *digits = codepage ? strpbrk(codepage, "0123456789") : NULL;
    self->codepage =
        g_strdup_printf("CP%d", digits ? (int)g_ascii_strtoull(digits, NULL, 10) : 1252);
    return true;
}

void bt_dxf_file_clear(BtDxfFile *self)
{
    g_clear_pointer(&self->tags, g_array_unref);
    g_clear_pointer(&self->records, g_array_unref);
    g_free(self->text);
    g_free(self->codepage);
}

const char *bt_dxf_variable(const BtDxfFile *self, const char *name)
{
    const BtDxfTag *tags = &g_array_index(self->tags, BtDxfTag, 0);
    for (guint i = 1; i + 1 < self->tags->len && tags[i].code != 0; i++)
        if (tags[i].code == 9 && g_ascii_strcasecmp(tags[i].value, name) == 0)
            return tags[i + 1].value;
    return NULL;
}

/* Files before release 2007 are in a codepage, and spell other letters as \U+00E4. Some are in
 * UTF-8 whatever they say. */
char *bt_dxf_decode(const BtDxfFile *self, const char *text)
{
    g_autofree char *converted =
                        g_utf8_validate(text, -1, NULL)
                            ? NULL
                            : g_convert(text, -1, "UTF-8", self->codepage, NULL, NULL, NULL),
                    *valid = g_utf8_make_valid(converted ? converted : text, -1);
    GString *plain = g_string_new(NULL);
    for (const char *at = valid; *at; at++) {
        gunichar c = 0;
        int digits = 0;
        while (g_str_has_prefix(at, "\\U+") && digits < 4 && g_ascii_isxdigit(at[3 + digits]))
            c = 16 * c + g_ascii_xdigit_value(at[3 + digits++]);
        if (digits == 4 && g_unichar_isprint(c)) {
            g_string_append_unichar(plain, c);
            at += 6;
        } else {
            g_string_append_c(plain, g_ascii_iscntrl(*at) ? ' ' : *at);
        }
    }
    return g_string_free(plain, FALSE);
}

gint64 bt_dxf_cost(const BtDxfRecord *self)
{
    if (self->tags == self->end)
        return 0;
    const char *last = self->end[-1].value;
    return MAX(self->end - self->tags, (strchr(last, '\0') - self->type) / BYTES_FOR_A_TAG);
}

bool bt_dxf_take_section(BtDxfRecord *rest, int code, BtDxfRecord *section)
{
    while (rest->tags < rest->end && rest->tags->code != code)
        rest->tags++;
    if (rest->tags >= rest->end)
        return false;
    *section = *rest;
    do
        rest->tags++;
    while (rest->tags < rest->end && rest->tags->code != code);
    section->end = rest->tags;
    return true;
}

const char *bt_dxf_text(const BtDxfRecord *self, int code, const char *otherwise)
{
    for (const BtDxfTag *tag = self->tags; tag < self->end; tag++)
        if (tag->code == code)
            return tag->value;
    return otherwise;
}

double bt_dxf_real(const BtDxfRecord *self, int code, double otherwise)
{
    const char *text = bt_dxf_text(self, code, NULL);
    return text ? g_ascii_strtod(text, NULL) : otherwise;
}

int bt_dxf_whole(const BtDxfRecord *self, int code, int otherwise)
{
    return (int)CLAMP(bt_dxf_real(self, code, otherwise), G_MININT, G_MAXINT);
}
