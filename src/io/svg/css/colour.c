/* Each colour space is converted to sRGB by the formulas of CSS Color 4. A colour outside sRGB has
 * its channels clipped, as in a browser on an ordinary screen. */
#include "io/svg/css/colour.h"

#include "io/svg/css/syntax.h"
#include "io/svg/values.h"

/* Bytes. This also limits how deeply mixes can be nested. */
#define MAX_COLOUR_LENGTH 256

typedef struct {
    double v[3];
} Triple;

static Triple transform(const double matrix[3][3], Triple in)
{
    Triple out;
    for (int i = 0; i < 3; i++)
        out.v[i] = matrix[i][0] * in.v[0] + matrix[i][1] * in.v[1] + matrix[i][2] * in.v[2];
    return out;
}

static Triple each(double (*function)(double), Triple in)
{
    return (Triple){{function(in.v[0]), function(in.v[1]), function(in.v[2])}};
}

static double to_light(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static double from_light(double light)
{
    return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static double cube(double x)
{
    return x * x * x;
}

static Triple from_srgb(Triple rgb)
{
    return rgb;
}

static Triple from_linear(Triple light)
{
    return each(from_light, light);
}

static Triple from_display_p3(Triple rgb)
{
    static const double to_srgb[3][3] = {
        {1.224940, -0.224940, 0}, {-0.042057, 1.042057, 0}, {-0.019638, -0.078636, 1.098274}};
    return from_linear(transform(to_srgb, each(to_light, rgb)));
}

static Triple from_hsl(Triple hsl)
{
    double lightness = CLAMP(hsl.v[2] / 100, 0, 1),
           reach = CLAMP(hsl.v[1] / 100, 0, 1) * MIN(lightness, 1 - lightness);
    Triple rgb;
    for (int i = 0; i < 3; i++) {
        double degrees_away = fabs(remainder(hsl.v[0] - 120 * i, 360));
        rgb.v[i] = lightness + reach * CLAMP(3 - degrees_away / 30, -1, 1);
    }
    return rgb;
}

static Triple from_hwb(Triple hwb)
{
    double total = MAX(hwb.v[1] + hwb.v[2], 100), white = hwb.v[1] / total,
           black = hwb.v[2] / total;
    Triple rgb = from_hsl((Triple){{hwb.v[0], 100, 50}});
    for (int i = 0; i < 3; i++)
        rgb.v[i] = white + rgb.v[i] * (1 - white - black);
    return rgb;
}

static double lab_to_light(double f)
{
    const double knee = 6 / 29.0;
    return f > knee ? cube(f) : 3 * knee * knee * (f - 4 / 29.0);
}

static Triple from_lab(Triple lab)
{
    /* From XYZ with a D50 white to linear sRGB, by Bradford's adaptation. */
    static const double to_srgb[3][3] = {{3.134136, -1.617386, -0.490662},
                                         {-0.978795, 1.916254, 0.033443},
                                         {0.071955, -0.228977, 1.405386}};
    double y = (lab.v[0] + 16) / 116;
    Triple xyz = {{0.964296 * lab_to_light(y + lab.v[1] / 500), lab_to_light(y),
                   0.825105 * lab_to_light(y - lab.v[2] / 200)}};
    return from_linear(transform(to_srgb, xyz));
}

static Triple from_oklab(Triple lab)
{
    static const double to_cones[3][3] = {{1, 0.396338, 0.215804},
                                          {1, -0.105561, -0.063854},
                                          {1, -0.089484, -1.291486}},
                        to_srgb[3][3] = {{4.076742, -3.307712, 0.230970},
                                         {-1.268438, 2.609757, -0.341319},
                                         {-0.004196, -0.703419, 1.707615}};
    return from_linear(transform(to_srgb, each(cube, transform(to_cones, lab))));
}

static Triple to_oklab(Triple rgb)
{
    static const double to_cones[3][3] = {{0.412221, 0.536333, 0.051446},
                                          {0.211903, 0.680700, 0.107397},
                                          {0.088302, 0.281719, 0.629979}},
                        to_lab[3][3] = {{0.210454, 0.793618, -0.004072},
                                        {1.977998, -2.428592, 0.450594},
                                        {0.025904, 0.782772, -0.808676}};
    return transform(to_lab, each(cbrt, transform(to_cones, each(to_light, rgb))));
}

static Triple from_polar(Triple lch)
{
    double hue = lch.v[2] * G_PI / 180;
    return (Triple){{lch.v[0], lch.v[1] * cos(hue), lch.v[1] * sin(hue)}};
}

static Triple from_lch(Triple lch)
{
    return from_lab(from_polar(lch));
}

static Triple from_oklch(Triple lch)
{
    return from_oklab(from_polar(lch));
}

static Triple from_bytes(Triple rgb)
{
    return (Triple){{rgb.v[0] / 255, rgb.v[1] / 255, rgb.v[2] / 255}};
}

typedef struct {
    const char *function;
    const char *space; /* the first argument of color(), or NULL */
    double whole[3];   /* what 100% stands for */
    Triple (*to_srgb)(Triple);
} Notation;

static const Notation notations[] = {{"rgb", NULL, {255, 255, 255}, from_bytes},
                                     {"rgba", NULL, {255, 255, 255}, from_bytes},
                                     {"hsl", NULL, {360, 100, 100}, from_hsl},
                                     {"hsla", NULL, {360, 100, 100}, from_hsl},
                                     {"hwb", NULL, {360, 100, 100}, from_hwb},
                                     {"lab", NULL, {100, 125, 125}, from_lab},
                                     {"lch", NULL, {100, 150, 360}, from_lch},
                                     {"oklab", NULL, {1, 0.4, 0.4}, from_oklab},
                                     {"oklch", NULL, {1, 0.4, 360}, from_oklch},
                                     {"color", "srgb", {1, 1, 1}, from_srgb},
                                     {"color", "srgb-linear", {1, 1, 1}, from_linear},
                                     {"color", "display-p3", {1, 1, 1}, from_display_p3}};

static BtColour colour_of(Triple rgb, double alpha)
{
    guint8 bytes[3];
    for (int i = 0; i < 3; i++)
        bytes[i] = (guint8)lround(255 * fmin(fmax(rgb.v[i], 0), 1));
    return (BtColour){bytes[0], bytes[1], bytes[2], fmin(fmax(alpha, 0), 1)};
}

static bool parse_component(const char *text, double whole, double *value)
{
    *value = 0;
    return g_ascii_strcasecmp(text, "none") == 0 || bt_svg_parse_share(text, whole, value);
}

static bool parse_notation(const char *text, const Notation *notation, BtColour *colour)
{
    g_autofree char *arguments = bt_css_arguments(text, notation->function);
    if (!arguments)
        return false;
    g_auto(GStrv) words = bt_css_split(arguments, BT_CSS_BLANKS ",/");
    if (notation->space && (!words[0] || g_ascii_strcasecmp(words[0], notation->space) != 0))
        return false;
    char **components = words + (notation->space != NULL);
    guint count = g_strv_length(components);
    Triple values;
    double alpha = 1;
    if (count != 3 && !(count == 4 && parse_component(components[3], 1, &alpha)))
        return false;
    for (int i = 0; i < 3; i++)
        if (!parse_component(components[i], notation->whole[i], &values.v[i]))
            return false;
    *colour = colour_of(notation->to_srgb(values), alpha);
    return true;
}

/* A colour and any percentage, in either order. */
static bool parse_mixed(const char *text, BtColour *colour, double *share)
{
    g_auto(GStrv) words = bt_css_split(text, BT_CSS_BLANKS);
    int n_colours = 0;
    for (char **word = words; *word; word++)
        if (bt_css_parse_colour(*word, colour))
            n_colours++;
        else if (!bt_svg_parse_opacity(*word, share))
            return false;
    return n_colours == 1;
}

static bool parse_mix(const char *arguments, BtColour *colour)
{
    g_auto(GStrv) parts = bt_css_split(arguments, ",");
    BtColour colours[2];
    double shares[2] = {NAN, NAN}, weights[2];
    if (g_strv_length(parts) != 3 || !parse_mixed(parts[1], &colours[0], &shares[0]) ||
        !parse_mixed(parts[2], &colours[1], &shares[1]))
        return false;
    bool in_oklab = g_ascii_strcasecmp(parts[0], "in oklab") == 0;
    if (!in_oklab && g_ascii_strcasecmp(parts[0], "in srgb") != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        if (isnan(shares[i]))
            shares[i] = isnan(shares[!i]) ? 0.5 : 1 - shares[!i];
        weights[i] = shares[i] * colours[i].alpha;
    }
    double weight = weights[0] + weights[1];
    Triple mix = {0};
    for (int i = 0; i < 2 && weight > 0; i++) {
        Triple rgb = from_bytes((Triple){{colours[i].r, colours[i].g, colours[i].b}}),
               part = in_oklab ? to_oklab(rgb) : rgb;
        for (int k = 0; k < 3; k++)
            mix.v[k] += part.v[k] * weights[i] / weight;
    }
    *colour = colour_of(in_oklab ? from_oklab(mix) : mix, weight / MAX(shares[0] + shares[1], 1));
    return true;
}

bool bt_css_parse_colour(const char *text, BtColour *colour)
{
    if (bt_colour_parse(text, colour))
        return true;
    if (strlen(text) > MAX_COLOUR_LENGTH)
        return false;
    /* These are the text and the paper of a light page. */
    if (g_ascii_strcasecmp(text, "CanvasText") == 0 || g_ascii_strcasecmp(text, "Canvas") == 0)
        return bt_colour_parse(strlen(text) > strlen("Canvas") ? "black" : "white", colour);
    g_autofree char *schemes = bt_css_arguments(text, "light-dark"),
                    *mix = bt_css_arguments(text, "color-mix");
    if (schemes) {
        bt_css_cut(schemes, ",");
        return bt_css_parse_colour(g_strchomp(schemes), colour);
    }
    for (guint i = 0; !mix && i < G_N_ELEMENTS(notations); i++)
        if (parse_notation(text, &notations[i], colour))
            return true;
    return mix && parse_mix(mix, colour);
}
