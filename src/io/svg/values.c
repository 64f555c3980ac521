#include "io/svg/values.h"

#include "doc/number.h"
#include "io/svg/css/colour.h"
#include "io/svg/css/syntax.h"

#include <string.h>

#define BLANKS BT_CSS_BLANKS
/* Of brackets in calc(). */
#define MAX_CALC_DEPTH 32

const char *bt_svg_skip_separator(const char *text)
{
    text += strspn(text, BLANKS);
    return *text == ',' ? text + 1 + strspn(text + 1, BLANKS) : text;
}

int bt_svg_scan_numbers(const char **text, double *values, int most)
{
    int count = 0;
    for (*text += strspn(*text, BLANKS); count < most && bt_number_scan(text, &values[count]);
         count++)
        *text = bt_svg_skip_separator(*text);
    return count;
}

/* The size of the unit that *text starts with, or NAN. Without a font, its parts are estimated. */
static double scan_unit(const char **text, const BtSvgMetrics *m, BtSvgDirection direction)
{
    BtVec root = bt_vec_scale(m->root_viewport, 0.01);
    double whole = direction == BT_ALONG_X   ? m->viewport.x
                   : direction == BT_ALONG_Y ? m->viewport.y
                                             : bt_vec_length(m->viewport) / G_SQRT2;
    const struct {
        const char *name;
        double size;
    } units[] = {{"", 1},
                 {"px", 1},
                 {"%", whole / 100},
                 {"pt", 96.0 / 72},
                 {"pc", 16},
                 {"mm", 96 / 25.4},
                 {"cm", 96 / 2.54},
                 {"in", 96},
                 {"q", 96 / 101.6},
                 {"em", m->font_size},
                 {"ex", m->font_size / 2},
                 {"ch", m->font_size / 2},
                 {"ic", m->font_size},
                 {"cap", 0.7 * m->font_size},
                 {"lh", 1.2 * m->font_size},
                 {"rem", m->root_font_size},
                 {"vw", root.x},
                 {"vh", root.y},
                 {"vi", root.x},
                 {"vb", root.y},
                 {"vmin", MIN(root.x, root.y)},
                 {"vmax", MAX(root.x, root.y)},
                 {"deg", 1},
                 {"rad", 180 / G_PI},
                 {"grad", 0.9},
                 {"turn", 360}};
    size_t length = 0;
    while (g_ascii_isalpha((*text)[length]) || (*text)[length] == '%')
        length++;
    for (guint i = 0; i < G_N_ELEMENTS(units); i++)
        if (strlen(units[i].name) == length &&
            g_ascii_strncasecmp(*text, units[i].name, length) == 0) {
            *text += length;
            return units[i].size;
        }
    return NAN;
}

/* A length being worked out by recursive descent. A fault makes the result NAN. */
typedef struct {
    const char *at;
    const BtSvgMetrics *metrics;
    BtSvgDirection direction;
    int depth;
} Calculation;

static double calculate_sum(Calculation *self);

static bool take(Calculation *self, const char *word)
{
    if (g_ascii_strncasecmp(self->at, word, strlen(word)) != 0)
        return false;
    self->at += strlen(word);
    return true;
}

/* The arguments and the closing bracket. `first` combines the first two, and `then` any others. */
static double calculate_call(Calculation *self, double (*first)(double, double),
                             double (*then)(double, double))
{
    double value = ++self->depth <= MAX_CALC_DEPTH ? calculate_sum(self) : NAN;
    for (; first && !isnan(value) && take(self, ","); first = then) {
        double next = calculate_sum(self);
        value = isnan(next) ? NAN : first(value, next);
    }
    self->depth--;
    return take(self, ")") ? value : NAN;
}

static double calculate_operand(Calculation *self)
{
    double value;
    if (bt_number_scan(&self->at, &value))
        return value * scan_unit(&self->at, self->metrics, self->direction);
    if (take(self, "calc(") || (self->depth > 0 && take(self, "(")))
        return calculate_call(self, NULL, NULL);
    if (take(self, "min("))
        return calculate_call(self, fmin, fmin);
    if (take(self, "max("))
        return calculate_call(self, fmax, fmax);
    return take(self, "clamp(") ? calculate_call(self, fmax, fmin) : NAN;
}

static double calculate_factor(Calculation *self)
{
    self->at += strspn(self->at, BLANKS);
    double value = calculate_operand(self);
    self->at += strspn(self->at, BLANKS);
    return value;
}

static double calculate_product(Calculation *self)
{
    double value = calculate_factor(self);
    while (!isnan(value) && (*self->at == '*' || *self->at == '/'))
        value =
            *self->at++ == '*' ? value * calculate_factor(self) : value / calculate_factor(self);
    return value;
}

static double calculate_sum(Calculation *self)
{
    double value = calculate_product(self);
    while (!isnan(value) && (*self->at == '+' || *self->at == '-'))
        value =
            *self->at++ == '+' ? value + calculate_product(self) : value - calculate_product(self);
    return isfinite(value) ? value : NAN;
}

bool bt_svg_scan_length(const char **text, const BtSvgMetrics *metrics, BtSvgDirection direction,
                        double *length)
{
    Calculation calculation = {*text, metrics, direction, 0};
    double value = calculate_operand(&calculation);
    if (calculation.at == *text)
        return false;
    *length = value;
    *text = bt_svg_skip_separator(calculation.at);
    return !isnan(value);
}

bool bt_svg_parse_length(const char *text, const BtSvgMetrics *metrics, BtSvgDirection direction,
                         double *length)
{
    double value;
    if (!text || !bt_svg_scan_length(&text, metrics, direction, &value) || *text)
        return false;
    *length = value;
    return true;
}

bool bt_svg_parse_opacity(const char *text, double *opacity)
{
    double value;
    if (!text || !bt_number_scan(&text, &value) || (*text && !g_str_equal(text, "%")))
        return false;
    value /= *text ? 100 : 1;
    *opacity = CLAMP(value, 0, 1);
    return true;
}

bool bt_svg_parse_share(const char *text, double whole, double *value)
{
    return bt_svg_parse_length(text, &(BtSvgMetrics){.viewport = {whole, whole}}, BT_ALONG_X,
                               value);
}

const char *bt_svg_skip_url(const char *text)
{
    const char *end = bt_css_find(text + strlen("url("), ")");
    return end + (*end != '\0') + strspn(end + (*end != '\0'), BLANKS);
}

bool bt_svg_parse_colour(const char *text, BtColour *colour)
{
    const char *end = strstr(text, " icc-color");
    end = end ? end : strstr(text, " device-cmyk");
    g_autofree char *part = g_strndup(text, end ? (size_t)(end - text) : strlen(text));
    return bt_css_parse_colour(part, colour);
}

/* CSS's functions in three dimensions, where they leave the page flat. */
static bool make_flat_transform(const char *name, const double *v, int count, BtAffine *map)
{
    if (g_str_equal(name, "translate3d") && count == 3)
        *map = bt_affine_translate(bt_vec(v[0], v[1]));
    else if (g_str_equal(name, "scale3d") && count == 3)
        *map = bt_affine_scale(v[0], v[1]);
    else if ((g_str_equal(name, "translatez") || g_str_equal(name, "scalez")) && count == 1)
        *map = BT_AFFINE_IDENTITY;
    else if (g_str_equal(name, "rotatez") && count == 1)
        *map = bt_affine_rotate(v[0] * G_PI / 180);
    else if ((g_str_equal(name, "rotatex") || g_str_equal(name, "rotatey")) && count == 1 &&
             fmod(v[0], 180) == 0)
        *map = name[6] == 'x' ? bt_affine_scale(1, cos(v[0] * G_PI / 180))
                              : bt_affine_scale(cos(v[0] * G_PI / 180), 1);
    else
        return false;
    return true;
}

static bool make_transform(const char *name, const double *v, int count, BtAffine *map)
{
    double radians = v[0] * G_PI / 180;
    bool one = count == 1, pair = one || count == 2;
    if (g_str_equal(name, "matrix") && count == 6)
        *map = (BtAffine){v[0], v[1], v[2], v[3], v[4], v[5]};
    else if ((g_str_equal(name, "translate") && pair) || (g_str_equal(name, "translatex") && one))
        *map = bt_affine_translate(bt_vec(v[0], v[1]));
    else if (g_str_equal(name, "translatey") && one)
        *map = bt_affine_translate(bt_vec(0, v[0]));
    else if (g_str_equal(name, "scale") && pair)
        *map = bt_affine_scale(v[0], v[count - 1]);
    else if ((g_str_equal(name, "scalex") || g_str_equal(name, "scaley")) && one)
        *map = name[5] == 'x' ? bt_affine_scale(v[0], 1) : bt_affine_scale(1, v[0]);
    else if (g_str_equal(name, "rotate") && (one || count == 3))
        *map = bt_affine_about(bt_affine_rotate(radians), bt_vec(v[1], v[2]));
    else if ((g_str_equal(name, "skewx") || g_str_equal(name, "skewy")) && one)
        *map = name[4] == 'x' ? (BtAffine){1, 0, tan(radians), 1, 0, 0}
                              : (BtAffine){1, tan(radians), 0, 1, 0, 0};
    else if (g_str_equal(name, "skew") && pair)
        *map = (BtAffine){1, tan(v[1] * G_PI / 180), tan(radians), 1, 0, 0};
    else
        return make_flat_transform(name, v, count, map);
    return true;
}

bool bt_svg_parse_transform(const char *text, const BtSvgMetrics *metrics, BtAffine *map)
{
    BtAffine whole = BT_AFFINE_IDENTITY, part;
    while (*(text = bt_svg_skip_separator(text)) && g_ascii_strcasecmp(text, "none") != 0) {
        char name[16];
        double v[6] = {0};
        int count = 0;
        size_t length = strcspn(text, "(" BLANKS);
        g_strlcpy(name, text, MIN(length + 1, sizeof name));
        for (char *c = name; *c; c++)
            *c = g_ascii_tolower(*c);
        text += length + strspn(text + length, BLANKS);
        if (*text != '(')
            return false;
        text += 1 + strspn(text + 1, BLANKS);
        const BtSvgMetrics factors = {.viewport = {1, 1}};
        while (count < 6 &&
               bt_svg_scan_length(
                   &text, g_str_has_prefix(name, "scale") ? &factors : metrics,
                   count || g_str_equal(name, "translatey") ? BT_ALONG_Y : BT_ALONG_X, &v[count]))
            count++;
        if (*text++ != ')' || !make_transform(name, v, count, &part))
            return false;
        whole = bt_affine_then(part, whole);
    }
    *map = whole;
    return true;
}

bool bt_svg_parse_view_box(const char *text, BtBox *box)
{
    double v[4];
    if (!text || bt_svg_scan_numbers(&text, v, 4) != 4 || !(v[2] > 0 && v[3] > 0))
        return false;
    *box = (BtBox){v[0], v[1], v[0] + v[2], v[1] + v[3]};
    return true;
}
