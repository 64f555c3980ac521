#include "doc/colour.h"

#include "doc/colour-names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_name(const void *key, const void *entry)
{
    return strcmp(key, ((const BtColourName *)entry)->name);
}

static bool parse_name(const char *text, BtColour *colour)
{
    const BtColourName *found =
        bsearch(text, bt_colour_names, G_N_ELEMENTS(bt_colour_names), sizeof *found, compare_name);
    if (found)
        *colour = (BtColour){found->rgb >> 16, found->rgb >> 8 & 255, found->rgb & 255, 1};
    else if (g_str_equal(text, "transparent"))
        *colour = (BtColour){0};
    else
        return false;
    return true;
}

static bool parse_hex(const char *digits, BtColour *colour)
{
    size_t count = strlen(digits), each = count > 4 ? 2 : 1;
    if (strspn(digits, "0123456789abcdef") != count ||
        (count != 3 && count != 4 && count != 6 && count != 8))
        return false;
    int v[4] = {0, 0, 0, 255};
    for (size_t i = 0; i < count / each; i++)
        v[i] = 16 * g_ascii_xdigit_value(digits[i * each]) +
               g_ascii_xdigit_value(digits[i * each + each - 1]);
    *colour = (BtColour){v[0], v[1], v[2], v[3] / 255.0};
    return true;
}

static guint8 channel(double share)
{
    return (guint8)lround(255 * CLAMP(share, 0, 1));
}

static double hsl_channel(double phase, const double hsl[3])
{
    double k = fmod(phase + (fmod(hsl[0], 360) + 360) / 30, 12), lightness = CLAMP(hsl[2], 0, 1);
    double ramp = MIN(k - 3, 9 - k);
    return lightness - CLAMP(hsl[1], 0, 1) * MIN(lightness, 1 - lightness) * CLAMP(ramp, -1, 1);
}

static bool parse_function(const char *text, bool hsl, BtColour *colour)
{
    double v[4] = {0, 0, 0, 1};
    int count = 0;
    for (text += strspn(text, " \t\r\n"); *text != ')'; text += strspn(text, " \t\r\n,/")) {
        char *end;
        double value = g_ascii_strtod(text, &end);
        if (end == text || count == 4 || !isfinite(value))
            return false;
        bool percent = *end == '%', hue = hsl && count == 0;
        text = end + percent + (hue && g_str_has_prefix(end, "deg") ? 3 : 0);
        v[count] = value / (hue ? 1 : percent ? 100 : count == 3 ? 1 : hsl ? 100 : 255);
        count++;
    }
    if (count < 3 || text[1])
        return false;
    if (hsl)
        *colour = (BtColour){channel(hsl_channel(0, v)), channel(hsl_channel(8, v)),
                             channel(hsl_channel(4, v)), CLAMP(v[3], 0, 1)};
    else
        *colour = (BtColour){channel(v[0]), channel(v[1]), channel(v[2]), CLAMP(v[3], 0, 1)};
    return true;
}

bool bt_colour_parse(const char *text, BtColour *colour)
{
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    char *arguments = strchr(lower, '(');
    if (*lower == '#')
        return parse_hex(lower + 1, colour);
    if (!arguments)
        return parse_name(lower, colour);
    *arguments++ = '\0';
    bool hsl = g_str_equal(lower, "hsl") || g_str_equal(lower, "hsla");
    return (hsl || g_str_equal(lower, "rgb") || g_str_equal(lower, "rgba")) &&
           parse_function(arguments, hsl, colour);
}

const char *bt_colour_format(BtColour self, char buffer[BT_COLOUR_HEX_SIZE])
{
    g_snprintf(buffer, BT_COLOUR_HEX_SIZE, "#%02x%02x%02x", self.r, self.g, self.b);
    return buffer;
}
