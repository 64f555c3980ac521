#include "io/points/moment.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define SECONDS_PER_DAY 86400
/* A year of two digits from here on is in the 1900s, as in spreadsheets. */
#define CENTURY_PIVOT 30

/* A number, or the name of a month. */
typedef struct {
    int value, digits; /* no digits for a name */
} Field;

static bool scan_number(const char **text, int most_digits, Field *field)
{
    size_t length = strspn(*text, DIGITS);
    if (length == 0 || length > (size_t)most_digits)
        return false;
    *field = (Field){(int)g_ascii_strtoull(*text, NULL, 10), (int)length};
    *text += length;
    return true;
}

static bool scan_field(const char **text, Field *field)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    size_t length = 0;
    while (g_ascii_isalpha((*text)[length]))
        length++;
    for (guint i = 0; length >= 3 && i < G_N_ELEMENTS(months); i++)
        if (g_ascii_strncasecmp(*text, months[i], length) == 0) {
            *field = (Field){(int)i + 1, 0};
            *text += length;
            return true;
        }
    return scan_number(text, 4, field);
}

static void set_date(BtMoment *self, Field year, Field month, Field day)
{
    self->has_date = year.digits == 4 || year.digits == 2;
    self->year = year.value + (year.digits == 4 ? 0 : year.value < CENTURY_PIVOT ? 2000 : 1900);
    self->month = month.value;
    self->day = day.value;
}

/* Slashes put the month first, as in America, and other marks the day. */
static void order_fields(BtMoment *self, const Field *f, int count, char mark)
{
    const Field first_day = {1, 1};
    bool named = f[0].digits == 0 || f[1].digits == 0;
    if (count == 2 && f[0].digits == 4 && (named || (mark == '-' && f[1].digits == 2)))
        set_date(self, f[0], f[1], first_day);
    else if (count == 2 && f[1].digits == 4 && (named || mark == '/'))
        set_date(self, f[1], f[0], first_day);
    else if (count < 3 || (!named && mark == ' '))
        return;
    else if (f[0].digits == 4)
        set_date(self, f[0], f[1], f[2]);
    else if (f[0].digits == 0 || (!named && mark == '/'))
        set_date(self, f[2], f[0], f[1]);
    else
        set_date(self, f[2], f[1], f[0]);
    self->swappable = count == 3 && !named && f[0].digits != 4;
}

static bool scan_date(const char **text, BtMoment *self)
{
    Field fields[3] = {0};
    const char *at = *text, *end = at;
    char mark = 0;
    int count = 0;
    while (count < 3 && scan_field(&at, &fields[count]) && *at != ':') {
        end = at;
        bool named = fields[0].digits == 0 || fields[count].digits == 0;
        if (count++ == 0)
            mark = *at;
        if (!*at || !strchr(named ? "-/., " : "-/. ", *at) || (*at != mark && !named))
            break;
        at += 1 + (at[1] == ' ' && *at != ' ');
    }
    if (count >= 2)
        order_fields(self, fields, count, mark);
    if (self->has_date)
        *text = end;
    return self->has_date;
}

static void scan_zone(const char **text, BtMoment *self)
{
    const char *at = *text + strspn(*text, " ");
    at += g_str_has_prefix(at, "UTC") || g_str_has_prefix(at, "GMT") ? 3 : *at == 'Z';
    *text = at;
    Field hours, minutes = {0};
    double sign = *at == '-' ? -1 : 1;
    if (!*at || !strchr("+-", *at++) || !scan_number(&at, 4, &hours))
        return;
    if (hours.digits > 2) {
        minutes.value = hours.value % 100;
        hours.value /= 100;
    } else if (*at == ':') {
        at++;
        scan_number(&at, 2, &minutes);
    }
    self->seconds -= sign * (3600 * hours.value + 60 * minutes.value);
    *text = at;
}

static bool scan_time(const char **text, BtMoment *self)
{
    const char *at = *text;
    Field hours, minutes, seconds = {0};
    if (!scan_number(&at, 4, &hours) || *at++ != ':' || !scan_number(&at, 2, &minutes) ||
        minutes.digits != 2 || minutes.value > 59)
        return false;
    bool has_seconds = *at == ':';
    at += has_seconds;
    if (has_seconds && !scan_number(&at, 2, &seconds))
        return false;
    self->seconds = 3600.0 * hours.value + 60 * minutes.value + seconds.value;
    if (*at && strchr(".,", *at) && g_ascii_isdigit(at[1])) {
        /* A stopwatch's 1:05.3 is minutes and seconds. */
        self->seconds /= has_seconds ? 1 : 60;
        for (int place = 1; g_ascii_isdigit(*++at); place++)
            self->seconds += (*at - '0') * pow(10, -place);
    }
    const char *half = at + strspn(at, " ");
    bool afternoon = g_ascii_strncasecmp(half, "pm", 2) == 0;
    if (afternoon || g_ascii_strncasecmp(half, "am", 2) == 0) {
        self->seconds += 12 * 3600 * (afternoon - (hours.value == 12));
        at = half + 2;
    }
    scan_zone(&at, self);
    *text = at;
    return self->has_time = true;
}

bool bt_moment_parse(const char *text, BtMoment *moment)
{
    *moment = (BtMoment){0};
    if (scan_date(&text, moment))
        text += strspn(text, "T_, ");
    if (*text && !scan_time(&text, moment))
        return false;
    return !*text && (moment->has_date || moment->has_time) &&
           !(isnan(bt_moment_value(moment, false)) && isnan(bt_moment_value(moment, true)));
}

double bt_moment_value(const BtMoment *self, bool swapped)
{
    if (!self->has_date)
        return self->seconds;
    swapped &= self->swappable;
    int month = swapped ? self->day : self->month, day = swapped ? self->month : self->day;
    if (month > 12 || day > 31 || !g_date_valid_dmy(day, month, self->year))
        return NAN;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, day, month, self->year);
    return g_date_get_julian(&date) + self->seconds / SECONDS_PER_DAY;
}
