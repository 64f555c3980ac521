#include "io/dxf/words.h"

#include "io/dxf/colours.h"

#include <string.h>

/* AutoCAD's own limit on braces within braces. */
#define MAX_BRACES 8

/* Fonts */

/* Windows gives the files of a family a short name, and a suffix for the style. */
static bool find_windows_font(const char *stem, BtDxfFont *font)
{
    static const struct {
        const char *stem, *family;
    } families[] = {{"arial", "Arial"},           {"arialn", "Arial Narrow"},
                    {"ariblk", "Arial Black"},    {"arialuni", "Arial Unicode MS"},
                    {"times", "Times New Roman"}, {"cour", "Courier New"},
                    {"calibri", "Calibri"},       {"cambria", "Cambria"},
                    {"comic", "Comic Sans MS"},   {"consola", "Consolas"},
                    {"georgia", "Georgia"},       {"gothic", "Century Gothic"},
                    {"segoeui", "Segoe UI"},      {"tahoma", "Tahoma"},
                    {"trebuc", "Trebuchet MS"},   {"verdana", "Verdana"}};
    static const struct {
        const char *suffix;
        bool bold, italic;
    } styles[] = {{"", false, false},  {"b", true, false}, {"bd", true, false}, {"i", false, true},
                  {"it", false, true}, {"bi", true, true}, {"z", true, true}};
    for (guint i = 0; i < G_N_ELEMENTS(families); i++)
        for (guint k = 0; k < G_N_ELEMENTS(styles); k++) {
            size_t length = strlen(families[i].stem);
            if (g_ascii_strncasecmp(stem, families[i].stem, length) != 0 ||
                g_ascii_strcasecmp(stem + length, styles[k].suffix) != 0)
                continue;
            *font = (BtDxfFont){.bold = styles[k].bold, .italic = styles[k].italic};
            g_strlcpy(font->family, families[i].family, sizeof font->family);
            return true;
        }
    return false;
}

/* A family's name goes into a list as CSS writes it, so it must hold no comma and no quote. */
BtDxfFont bt_dxf_font_of_family(const char *name)
{
    BtDxfFont font = {0};
    const char *end;
    g_strlcpy(font.family, name, sizeof font.family);
    g_utf8_validate(font.family, -1, &end);
    font.family[end - font.family] = '\0';
    if (!*g_strstrip(g_strdelimit(font.family, ",'\"\\;", ' ')))
        g_strlcpy(font.family, "sans-serif", sizeof font.family);
    return font;
}

BtDxfFont bt_dxf_font_in_file(const char *file)
{
    for (const char *slash; (slash = strpbrk(file, "/\\"));)
        file = slash + 1;
    const char *dot = strrchr(file, '.');
    g_autofree char *stem = dot ? g_strndup(file, dot - file) : g_strdup(*file ? file : "txt");
    BtDxfFont font = {0};
    if (find_windows_font(stem, &font))
        return font;
    if (g_str_has_suffix(stem, "-Regular"))
        stem[strlen(stem) - strlen("-Regular")] = '\0';
    font = bt_dxf_font_of_family(stem);
    font.plotted =
        !dot || g_ascii_strcasecmp(dot, ".shx") == 0 || g_ascii_strcasecmp(dot, ".lff") == 0;
    return font;
}

/* Codes that both kinds of text have */

/* Appends the letter at `at` or what its code stands for, and gives the place after that. */
static const char *append_letter(GString *words, const char *at, bool *lost)
{
    static const struct {
        char code;
        const char *sign;
    } signs[] = {{'d', "°"}, {'p', "±"}, {'c', "Ø"}, {'%', "%"}};
    if (at[0] == '^' && at[1] && strchr(" IJM", at[1])) {
        g_string_append(words, at[1] == ' ' ? "^" : at[1] == 'M' ? "" : " ");
        return at + 2;
    }
    int code = g_str_has_prefix(at, "%%") ? g_ascii_tolower(at[2]) : 0;
    for (guint i = 0; i < G_N_ELEMENTS(signs); i++)
        if (code == signs[i].code) {
            g_string_append(words, signs[i].sign);
            return at + 3;
        }
    if (code && strchr("uok", code)) {
        *lost = true;
        return at + 3;
    }
    if (g_ascii_isdigit(code) && g_ascii_isdigit(at[3]) && g_ascii_isdigit(at[4])) {
        gunichar letter = 100 * (at[2] - '0') + 10 * (at[3] - '0') + at[4] - '0';
        g_string_append_unichar(words, g_unichar_isprint(letter) ? letter : '?');
        return at + 5;
    }
    g_string_append_len(words, at, g_utf8_next_char(at) - at);
    return g_utf8_next_char(at);
}

char *bt_dxf_line_words(const char *text, bool *lost)
{
    GString *words = g_string_new(NULL);
    while (*text)
        text = append_letter(words, text, lost);
    return g_string_free(words, FALSE);
}

/* Paragraphs */

typedef struct {
    GString *words;
    BtDxfFormat format, first;
    bool started; /* whether there has been a first letter */
    bool *lost;
} Parser;

static bool look_alike(const BtDxfFormat *a, const BtDxfFormat *b)
{
    return g_ascii_strcasecmp(a->font.family, b->font.family) == 0 &&
           a->font.bold == b->font.bold && a->font.italic == b->font.italic &&
           a->height == b->height && a->width_factor == b->width_factor &&
           a->oblique == b->oblique && bt_colour_equal(a->colour, b->colour);
}

static void note_letter(Parser *self)
{
    if (!self->started)
        self->first = self->format;
    self->started = true;
    *self->lost |= !look_alike(&self->first, &self->format);
}

/* \f names a family and \F a file, as in "Arial|b1|i0". */
static void read_font(BtDxfFont *font, char code, char *value)
{
    bool bold = strstr(value, "|b1"), italic = strstr(value, "|i1");
    value[strcspn(value, "|")] = '\0';
    if (!*value)
        return;
    *font = code == 'F' || strchr(value, '.') ? bt_dxf_font_in_file(value)
                                              : bt_dxf_font_of_family(value);
    font->bold |= bold;
    font->italic |= italic;
}

/* A number that ends in x is a factor. */
static void read_size(double *size, const char *value)
{
    char *end;
    double number = g_ascii_strtod(value, &end);
    if (number > 0)
        *size = g_ascii_tolower(*end) == 'x' ? *size * number : number;
}

/* A stack such as a fraction or a tolerance goes on one line. */
static void append_stack(Parser *self, char *value)
{
    char *bar = strpbrk(value, "/#^");
    const char *lower = bar ? bar + 1 + (*bar == '^' && bar[1] == ' ') : "";
    if (bar)
        *bar = '\0';
    if (*value && *lower && self->words->len &&
        g_ascii_isdigit(self->words->str[self->words->len - 1]))
        g_string_append_c(self->words, ' ');
    g_autofree char *joined = g_strconcat(value, *value && *lower ? "/" : "", lower, NULL),
                    *plain = bt_dxf_line_words(joined, self->lost);
    g_string_append(self->words, plain);
}

static void apply_code(Parser *self, char code, char *value)
{
    BtDxfFormat *format = &self->format;
    double number = g_ascii_strtod(value, NULL);
    const char *alignment = strchr(value, 'q');
    if (code == 'f' || code == 'F')
        read_font(&format->font, code, value);
    else if (code == 'H' || code == 'W')
        read_size(code == 'H' ? &format->height : &format->width_factor, value);
    else if (code == 'Q')
        format->oblique = number;
    else if (code == 'C' && number >= 1 && number <= 255)
        format->colour = bt_dxf_colour((int)number);
    else if (code == 'c' && number >= 0 && number <= G_MAXINT)
        format->colour =
            (BtColour){(int)number & 255, (int)number >> 8 & 255, (int)number >> 16 & 255, 1};
    else if (code == 'p' && alignment && alignment[1] && strchr("lcr", alignment[1]))
        format->alignment = alignment[1] == 'l' ? 0 : alignment[1] == 'c' ? 1 : 2;
    else if (code == 'S')
        append_stack(self, value);
    else if (code == 'T')
        *self->lost |= number != 1;
}

/* `at` is just after a backslash. It gives the place after the code. */
static const char *read_code(Parser *self, const char *at)
{
    if (strchr("fFHWQCcpSTA", *at)) {
        size_t length = strcspn(at + 1, ";");
        g_autofree char *value = g_strndup(at + 1, length);
        apply_code(self, *at, value);
        return at + 1 + length + (at[1 + length] == ';');
    }
    if (strchr("PNX", *at))
        g_string_append_c(self->words, '\n');
    else if (*at == '~')
        g_string_append_unichar(self->words, 0xa0);
    else if (strchr("LOK", *at))
        *self->lost = true;
    else if (strchr("\\{}", *at))
        g_string_append_c(self->words, *at);
    else if (!strchr("lok", *at)) {
        g_string_append_c(self->words, '\\');
        return at;
    }
    return at + 1;
}

char *bt_dxf_paragraph_words(const char *text, BtDxfFormat *format, bool *lost)
{
    Parser parser = {g_string_new(NULL), *format, *format, false, lost};
    BtDxfFormat outer[MAX_BRACES];
    int depth = 0;
    while (*text) {
        if (*text == '\\' && text[1]) {
            text = read_code(&parser, text + 1);
        } else if (*text == '{') {
            if (depth++ < MAX_BRACES)
                outer[depth - 1] = parser.format;
            text++;
        } else if (*text == '}') {
            if (depth > 0 && --depth < MAX_BRACES)
                parser.format = outer[depth];
            text++;
        } else if (g_str_has_prefix(text, "^J")) {
            g_string_append_c(parser.words, '\n');
            text += 2;
        } else {
            if (*text != ' ')
                note_letter(&parser);
            text = append_letter(parser.words, text, lost);
        }
    }
    *format = parser.first;
    return g_string_free(parser.words, FALSE);
}
