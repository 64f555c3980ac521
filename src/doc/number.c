#include "doc/number.h"

#include "ops/formula/formula.h"

#include <locale.h>
#include <string.h>

/* Below this, whole numbers are exact in a double with room to spare. */
#define EXACT_WHOLE 1e15
#define MAX_DECIMALS 15

static const double tens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static const char *format_scaled(double scaled, int decimals, char *buffer)
{
    gint64 digits = llabs((gint64)scaled);
    char reversed[BT_NUMBER_SIZE], *out = buffer;
    int count = 0;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    for (; digits > 0 || count <= decimals; digits /= 10)
        reversed[count++] = (char)('0' + digits % 10);
    if (scaled < 0)
        *out++ = '-';
    while (count-- > 0) {
        *out++ = reversed[count];
        if (count == decimals && count > 0)
            *out++ = '.';
    }
    *out = '\0';
    return buffer;
}

const char *bt_number_format(double value, char buffer[BT_NUMBER_SIZE])
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    /* Most numbers have few decimals. Dividing two exact doubles rounds just as reading does. */
    double scaled = round(value * 1e6);
    if (fabs(scaled) < EXACT_WHOLE && scaled / 1e6 == value)
        return format_scaled(scaled, 6, buffer);
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strtod(g_ascii_formatd(buffer, BT_NUMBER_SIZE, formats[i], value), NULL) ==
            value)
            break;
    return buffer;
}

const char *bt_number_format_fixed(double value, int decimals, char buffer[BT_NUMBER_SIZE])
{
    decimals = CLAMP(decimals, 0, MAX_DECIMALS);
    while (decimals > 0 && fabs(value) * tens[decimals] >= 1000 * EXACT_WHOLE)
        decimals--;
    if (!(fabs(value) < 1000 * EXACT_WHOLE))
        return bt_number_format(value, buffer);
    return format_scaled(round(value * tens[decimals]), decimals, buffer);
}

const char *bt_number_display(double value, int decimals, char buffer[BT_NUMBER_SIZE])
{
    bt_number_format_fixed(value, decimals, buffer);
    return g_strdelimit(buffer, ".", *localeconv()->decimal_point == ',' ? ',' : '.');
}

bool bt_number_scan(const char **text, double *value)
{
    const char *start = *text, *at = start + (*start == '-' || *start == '+');
    double whole = 0;
    int digits = 0, decimals = -1;
    for (; g_ascii_isdigit(*at) || (*at == '.' && decimals < 0); at++) {
        decimals += decimals >= 0 || *at == '.';
        if (*at != '.' && ++digits <= MAX_DECIMALS)
            whole = 10 * whole + (*at - '0');
    }
    if (digits == 0)
        return false;
    bool exponent =
        (*at == 'e' || *at == 'E') && g_ascii_isdigit(at[1 + (at[1] == '-' || at[1] == '+')]);
    if (exponent || digits > MAX_DECIMALS) {
        *value = g_ascii_strtod(start, (char **)text);
        return true;
    }
    *value = (*start == '-' ? -whole : whole) / tens[MAX(decimals, 0)];
    *text = at;
    return true;
}

bool bt_number_parse(const char *text, double *value)
{
    return bt_number_scan(&text, value) && !*text && isfinite(*value);
}

/* A unit is a constant of the formula: 3mm is a product. */
bool bt_number_parse_typed(const char *text, const BtUnit *unit, double *value)
{
    BtConstant constants[BT_N_UNITS + 1] = {{0}};
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_autoptr(GString) typed = g_string_new(text);
    if (bt_number_parse(g_strdelimit(typed->str, ",", '.'), value))
        return true;
    g_string_replace(typed, unit ? "\"" : "%", unit ? "in " : " ", 0);
    g_string_replace(typed, "°", unit ? "°" : " ", 0);
    for (int i = 0; unit && i < BT_N_UNITS; i++)
        constants[i] = (BtConstant){bt_units[i].name, bt_units[i].pixels / unit->pixels};
    if (!bt_formula_compute(typed->str, constants, value, NULL, NULL))
        return false;
    /* Rounded, so that 12 cm is 120 mm and not a hair less. */
    *value = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.14g", *value), NULL);
    return isfinite(*value);
}

int bt_number_parse_list(const char *text, const BtUnit *unit, double *values, int most)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        char next = at[strspn(at, " ")];
        /* A unit belongs to the number before it. */
        if (*at != ' ' || !(g_ascii_isalpha(next) || next == '"'))
            g_string_append_c(joined, *at);
    }
    g_auto(GStrv) words = g_strsplit_set(joined->str, " ;", -1);
    int count = 0;
    for (char **word = words; *word; word++) {
        if (g_str_has_suffix(*word, ","))
            (*word)[strlen(*word) - 1] = '\0';
        if (**word && (count == most || !bt_number_parse_typed(*word, unit, &values[count++])))
            return -1;
    }
    return count;
}

void bt_append_number(GString *text, double value)
{
    char buffer[BT_NUMBER_SIZE];
    g_string_append(text, bt_number_format(value, buffer));
}

void bt_append_fixed(GString *text, double value, int decimals)
{
    char buffer[BT_NUMBER_SIZE];
    g_string_append(text, bt_number_format_fixed(value, decimals, buffer));
}
