#include "io/points/units.h"

#include <glib.h>
#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    double size;
} Prefix;

static const Prefix prefixes[] = {{"", 1},        {"f", 1e-15},   {"p", 1e-12},  {"n", 1e-9},
                                  {"u", 1e-6},    {"µ", 1e-6},    {"μ", 1e-6},   {"m", 1e-3},
                                  {"c", 1e-2},    {"d", 0.1},     {"h", 100},    {"k", 1e3},
                                  {"K", 1e3},     {"M", 1e6},     {"G", 1e9},    {"T", 1e12},
                                  {"Ki", 0x1p10}, {"Mi", 0x1p20}, {"Gi", 0x1p30}};

/* Units that are not a prefix and a base, in terms of a base. */
static const struct {
    const char *name, *base;
    double size;
} others[] = {{"in", "m", 0.0254},      {"\"", "m", 0.0254},        {"ft", "m", 0.3048},
              {"yd", "m", 0.9144},      {"mi", "m", 1609.344},      {"mil", "m", 2.54e-5},
              {"pt", "m", 0.0254 / 72}, {"px", "m", 0.0254 / 96},   {"sec", "s", 1},
              {"min", "s", 60},         {"h", "s", 3600},           {"hr", "s", 3600},
              {"d", "s", 86400},        {"deg", "rad", G_PI / 180}, {"°", "rad", G_PI / 180},
              {"lb", "g", 453.59237},   {"oz", "g", 28.349523125},  {"t", "g", 1e6},
              {"bar", "Pa", 1e5},       {"mbar", "Pa", 100},        {"ohm", "Ω", 1},
              {"‰", "%", 0.1}};

#define MAX_READINGS 4

typedef struct {
    const char *base;
    double size;
} Reading;

/* "m" may be metres or a bare milli, and "min" minutes or milli-inches. The likelier comes first.
 */
static int list_readings(const char *suffix, Reading *readings)
{
    int count = 0;
    for (guint i = 0; i < G_N_ELEMENTS(others); i++)
        if (g_str_equal(suffix, others[i].name))
            readings[count++] = (Reading){others[i].base, others[i].size};
    for (guint i = 0; i < G_N_ELEMENTS(prefixes) && count < MAX_READINGS; i++)
        if (g_str_has_prefix(suffix, prefixes[i].name))
            readings[count++] = (Reading){suffix + strlen(prefixes[i].name), prefixes[i].size};
    return count;
}

/* "hz" is "Hz", but a single letter's case tells seconds from siemens. */
static bool is_same_base(const char *a, const char *b)
{
    return strlen(a) > 1 ? g_ascii_strcasecmp(a, b) == 0 : g_str_equal(a, b);
}

double bt_suffix_ratio(const char *from, const char *to)
{
    Reading own[MAX_READINGS], theirs[MAX_READINGS];
    int n_own = list_readings(from, own), n_theirs = list_readings(to, theirs);
    for (int i = 0; i < n_own; i++)
        for (int k = 0; k < n_theirs; k++)
            if (is_same_base(own[i].base, theirs[k].base))
                return own[i].size / theirs[k].size;
    return NAN;
}

bool bt_suffix_is_length(const char *suffix)
{
    return !isnan(bt_suffix_ratio(suffix, "in"));
}
