#include "io/points/cell.h"

#include "doc/number.h"

#include <string.h>

#define MAX_NUMBER_LENGTH 80
/* The bytes of the blank at `at`, or 0. No-break and thin spaces count. */
static int blank_at(const char *at)
{
    if (*at == ' ' || *at == '\t')
        return 1;
    if ((guchar)*at < 0xc2)
        return 0;
    gunichar c = g_utf8_get_char(at);
    return g_unichar_isspace(c) || c == 0x200b ? (int)(g_utf8_next_char(at) - at) : 0;
}

static const char *skip_blanks(const char *at, char separator)
{
    while (blank_at(at) && (*at != separator || separator == ' '))
        at += blank_at(at);
    return at;
}

static bool ends_cell(const char *at, char separator)
{
    return !*at || *at == '\n' || (separator == ' ' ? blank_at(at) > 0 : *at == separator);
}

/* In columns of fixed width a minus sign may fill the gap, as in 0.5-0.04. Both numbers have a
 * decimal point, which tells them from a date or from Fortran's 1.0-100. */
static bool starts_next_number(const char *cell, const char *at)
{
    size_t length = at - cell;
    return *at == '-' && length > 0 && length <= MAX_NUMBER_LENGTH &&
           (g_ascii_isdigit(at[-1]) || at[-1] == '.') &&
           at[1 + strspn(at + 1, "0123456789")] == '.' && memchr(cell, '.', length) &&
           strspn(cell, "0123456789+-.eEdD") > length;
}

/* Copies one cell to *out, and gives where it ended in the line. */
static const char *copy_cell(const char *at, char separator, char **out)
{
    const char *start = at;
    char *kept = *out, quote = *at == '"' ? '"' : '\0';
    for (at += quote != '\0'; quote && *at && *at != '\n'; at++) {
        if (*at == quote && *++at != quote)
            break;
        *(*out)++ = *at;
        kept = *out;
    }
    for (int blank = 0; !ends_cell(at, separator); at++) {
        if (separator == ' ' && starts_next_number(start, at))
            break;
        blank = blank > 1 ? blank - 1 : blank_at(at);
        if (*at == '#' && (at[-1] == ' ' || at[-1] == '\t') && at[1] == ' ') {
            at += strcspn(at, "\n");
            break;
        }
        *(*out)++ = *at;
        kept = blank ? kept : *out;
    }
    *kept = '\0';
    *out = kept + 1;
    return at;
}

/* What a spreadsheet writes for a formula that failed. */
static bool starts_with_error(const char *text)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    for (guint i = 0; *text == '#' && i < G_N_ELEMENTS(errors); i++)
        if (g_str_has_prefix(text, errors[i]))
            return true;
    return false;
}

void bt_row_split(BtRow *self, const char *line, char separator)
{
    const char *at = skip_blanks(line, separator);
    if (!self->text)
        self->text = g_string_new(NULL);
    char *out = g_string_set_size(self->text, 2 * strcspn(line, "\n") + 2)->str;
    self->comment = (*at == '#' && !starts_with_error(at)) || *at == '%' || *at == '!' ||
                    g_str_has_prefix(at, "//");
    /* A lone # before a separator names a column of row numbers. */
    if (self->comment && (separator == ' ' || at[1] != separator))
        at += strspn(at, "#%!/");
    self->count = 0;
    for (int column = 0; column < BT_MAX_COLUMNS; column++) {
        at = skip_blanks(at, separator);
        self->cells[column] = out;
        if (separator == ' ' && column > 0 && *at == '#' && !starts_with_error(at))
            break;
        if (at == line && *at == '#')
            *out++ = *at++;
        at = copy_cell(at, separator, &out);
        self->count = *self->cells[column] ? column + 1 : self->count;
        if (!*at || *at == '\n')
            break;
        at += separator != ' ';
    }
}

void bt_row_clear(BtRow *self)
{
    if (self->text)
        g_string_free(g_steal_pointer(&self->text), TRUE);
}

static bool is_missing(const char *text)
{
    static const char *const words[] = {"na", "n/a", "#n/a", "nan", "null", "none", "–", "—"};
    for (guint i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return true;
    return starts_with_error(text) || text[strspn(text, ".-?* ")] == '\0';
}

static bool starts_group(const char *at)
{
    return strspn(at, "0123456789") == 3;
}

/* Copies the digits and marks, without the blanks or apostrophes that group thousands. */
static const char *copy_digits(const char *at, char *digits)
{
    int length = 0;
    while (length < MAX_NUMBER_LENGTH) {
        int gap = *at == '\'' ? 1 : g_str_has_prefix(at, "’") ? 3 : *at == '\t' ? 0 : blank_at(at);
        if (g_ascii_isdigit(*at) || *at == '.' || *at == ',')
            digits[length++] = *at++;
        else if (gap && length > 0 && length <= 9 && !memchr(digits, '.', length) &&
                 !memchr(digits, ',', length) && starts_group(at + gap))
            at += gap;
        else
            break;
    }
    digits[length] = '\0';
    return at;
}

/* Whether `mark` can be what groups the thousands in `digits`. */
static bool can_group(const char *digits, char mark)
{
    size_t lead = strspn(digits, "0123456789");
    if (lead < 1 || lead > 3 || *digits == '0' || digits[lead] != mark)
        return false;
    for (digits += lead; *digits == mark; digits += 4)
        if (!starts_group(digits + 1))
            return false;
    return !strchr(digits, mark);
}

/* Finds which mark is the decimal one, and rewrites the digits with a point for it alone. */
static BtCellKind settle_marks(char *digits, char decimal, char *shows)
{
    const char *point = strrchr(digits, '.'), *comma = strrchr(digits, ','),
               *last = !comma || (point && point > comma) ? point : comma;
    if (!last)
        return BT_CELL_NUMBER;
    char mark = *last, other = mark == '.' ? ',' : '.';
    bool repeated = strchr(digits, mark) != last,
         doubtful = !(point && comma) && !repeated && can_group(digits, mark);
    if ((point && comma && (repeated || !can_group(digits, other))) ||
        (repeated && !can_group(digits, mark)))
        return BT_CELL_TEXT;
    if (!doubtful)
        decimal = *shows = (char)(repeated ? other : mark);
    char *out = digits;
    for (const char *in = digits; *in; in++)
        if (g_ascii_isdigit(*in) || *in == decimal || !decimal)
            *out++ = (char)(g_ascii_isdigit(*in) ? *in : '.');
    *out = '\0';
    return decimal ? BT_CELL_NUMBER : BT_CELL_AMBIGUOUS;
}

/* What may follow a number: closing brackets, and a short unit with no digits. */
static bool read_suffix(const char *at, BtCell *cell)
{
    at = skip_blanks(at, ' ');
    size_t length = strcspn(at, ")]}");
    if (at[length + strspn(at + length, ")]},; ")] || length >= BT_SUFFIX_SIZE ||
        strcspn(at, "0123456789.,;:|=+- \t") < length)
        return false;
    /* The letter O is a mistyped zero, not a unit. */
    if (length > 0 && strspn(at, "Oo") == length)
        return false;
    g_strlcpy(cell->suffix, at, length + 1);
    return true;
}

static const char *skip_sign(const char *at, double *sign)
{
    int length = *at == '-' ? 1 : g_str_has_prefix(at, "−") || g_str_has_prefix(at, "–") ? 3 : 0;
    *sign = length ? -1 : 1;
    return at + length + (*at == '+');
}

BtCell bt_cell_read(const char *text, char decimal)
{
    BtCell cell = {.kind = BT_CELL_TEXT};
    char digits[MAX_NUMBER_LENGTH + 16];
    double sign, exponent_sign = 1;
    /* Spreadsheets put an apostrophe before a number that is to stay text. */
    const char *start = skip_sign(text + strspn(text, "([{' "), &sign),
               *at = copy_digits(start, digits);
    if (!strpbrk(digits, "0123456789")) {
        bool infinite =
            g_ascii_strcasecmp(start, "inf") == 0 || g_ascii_strcasecmp(start, "infinity") == 0;
        cell.value = INFINITY;
        if (infinite || is_missing(text))
            cell.kind = infinite ? BT_CELL_NUMBER : BT_CELL_MISSING;
        return cell;
    }
    /* Fortran writes D for the exponent. A number that has one has no thousands. */
    const char *power = *at && strchr("eEdD", *at) ? skip_sign(at + 1, &exponent_sign) : "";
    BtCellKind kind = settle_marks(digits,
                                   (char)(!g_ascii_isdigit(*power) ? decimal
                                          : strchr(digits, ',')    ? ','
                                                                   : '.'),
                                   &cell.shows);
    if (g_ascii_isdigit(*power)) {
        guint64 exponent = g_ascii_strtoull(power, (char **)&at, 10);
        g_snprintf(digits + strlen(digits), 16, "e%d",
                   (int)exponent_sign * (int)MIN(exponent, 9999));
    }
    const char *scan = digits;
    if (kind == BT_CELL_TEXT || !read_suffix(at, &cell) || !bt_number_scan(&scan, &cell.value))
        return cell;
    cell.kind = kind;
    cell.bracketed = *text == '(' && start == text + 1 && g_str_has_suffix(text, ")");
    cell.value *= sign;
    if (g_str_equal(cell.suffix, "k")) {
        cell.value *= 1000;
        *cell.suffix = '\0';
    }
    return cell;
}
