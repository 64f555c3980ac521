/* fontconfig answers every request with some font, so it cannot say that one is missing. This file
 * therefore keeps an index of the installed families and faces, and goes through a list as a
 * browser does: the first name that is installed wins. Unlike a browser, it also takes PostScript
 * names, which Illustrator writes, and unquoted names with a number in them. */
#include "render/text/fonts.h"

#include <fontconfig/fontconfig.h>
#include <string.h>

typedef struct {
    const char *family;
    int weight; /* 0 for a whole family */
    double stretch;
    bool italic;
} Face;

/* Each generic family, as a key, and fontconfig's name for it. */
static const char *const generics[][2] = {
    {"serif", "serif"},           {"sansserif", "sans-serif"},
    {"sans", "sans-serif"},       {"monospace", "monospace"},
    {"mono", "monospace"},        {"cursive", "cursive"},
    {"fantasy", "fantasy"},       {"systemui", "system-ui"},
    {"applesystem", "system-ui"}, {"blinkmacsystemfont", "system-ui"},
    {"uiserif", "serif"},         {"uisansserif", "sans-serif"},
    {"uirounded", "sans-serif"},  {"uimonospace", "monospace"},
    {"emoji", "emoji"},           {"math", "math"},
    {"fangsong", "serif"}};

/* The families of each row have the same letter widths, so one keeps the layout of another. */
static const char *const alike[][8] = {
    {"Arial", "Helvetica", "Liberation Sans", "Arimo", "Nimbus Sans", "TeX Gyre Heros"},
    {"Arial Narrow", "Helvetica Narrow", "Liberation Sans Narrow", "Nimbus Sans Narrow"},
    {"Times New Roman", "Times", "Liberation Serif", "Tinos", "Nimbus Roman", "TeX Gyre Termes"},
    {"Courier New", "Courier", "Liberation Mono", "Cousine", "Nimbus Mono PS", "TeX Gyre Cursor"},
    {"Calibri", "Carlito"},
    {"Cambria", "Caladea"},
    {"Georgia", "Gelasio"},
    {"Palatino", "Palatino Linotype", "P052", "TeX Gyre Pagella"},
    {"Bitstream Vera Sans", "DejaVu Sans"},
    {"Bitstream Vera Sans Mono", "DejaVu Sans Mono"},
    {"Bitstream Vera Serif", "DejaVu Serif"}};

/* A name without its case, blanks and hyphens. */
static char *key_of(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    char *key = g_utf8_casefold(valid, -1), *end = key;
    for (const char *at = key; *at; at++)
        if (!strchr(" -_", *at))
            *end++ = *at;
    *end = '\0';
    return key;
}

static void index_names(GHashTable *index, const FcPattern *font, const char *object, Face face)
{
    FcChar8 *name;
    for (int i = 0; FcPatternGetString(font, object, i, &name) == FcResultMatch; i++) {
        g_autofree char *key = key_of((const char *)name);
        Face own = face;
        own.family = face.family ? face.family : g_intern_string((const char *)name);
        if (!g_hash_table_contains(index, key))
            g_hash_table_insert(index, g_steal_pointer(&key), g_memdup2(&own, sizeof own));
    }
}

static void index_face(GHashTable *index, const FcPattern *font)
{
    FcChar8 *family;
    int weight = FC_WEIGHT_REGULAR, slant = FC_SLANT_ROMAN, width = FC_WIDTH_NORMAL;
    if (FcPatternGetString(font, FC_FAMILY, 0, &family) != FcResultMatch)
        return;
    FcPatternGetInteger(font, FC_WEIGHT, 0, &weight);
    FcPatternGetInteger(font, FC_SLANT, 0, &slant);
    FcPatternGetInteger(font, FC_WIDTH, 0, &width);
    Face face = {g_intern_string((const char *)family), FcWeightToOpenType(weight), width,
                 slant != FC_SLANT_ROMAN};
    index_names(index, font, FC_POSTSCRIPT_NAME, face);
    index_names(index, font, FC_FULLNAME, face);
}

static void *make_index(void *unused)
{
    GHashTable *index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    FcPattern *any = FcPatternCreate();
    FcObjectSet *objects = FcObjectSetBuild(FC_FAMILY, FC_POSTSCRIPT_NAME, FC_FULLNAME, FC_WEIGHT,
                                            FC_SLANT, FC_WIDTH, NULL);
    FcFontSet *fonts = FcFontList(NULL, any, objects);
    for (guint i = 0; i < G_N_ELEMENTS(generics); i++)
        g_hash_table_insert(index, g_strdup(generics[i][0]),
                            g_memdup2(&(Face){.family = generics[i][1]}, sizeof(Face)));
    /* A family wins over a face of the same name. */
    for (int i = 0; fonts && i < fonts->nfont; i++)
        index_names(index, fonts->fonts[i], FC_FAMILY, (Face){0});
    for (int i = 0; fonts && i < fonts->nfont; i++)
        index_face(index, fonts->fonts[i]);
    g_clear_pointer(&fonts, FcFontSetDestroy);
    FcObjectSetDestroy(objects);
    FcPatternDestroy(any);
    return index;
}

static const Face *find(const char *name)
{
    static GOnce index = G_ONCE_INIT;
    g_autofree char *key = key_of(name);
    return g_hash_table_lookup(g_once(&index, make_index, NULL), key);
}

bool bt_font_is_installed(const char *name)
{
    return find(name) != NULL;
}

static bool is_generic(const char *name)
{
    g_autofree char *key = key_of(name);
    for (guint i = 0; i < G_N_ELEMENTS(generics); i++)
        if (g_str_equal(key, generics[i][0]))
            return true;
    return false;
}

static const Face *find_stand_in(const char *name)
{
    g_autofree char *key = key_of(name);
    for (guint row = 0; row < G_N_ELEMENTS(alike); row++) {
        bool listed = false;
        for (const char *const *each = alike[row]; *each && !listed; each++) {
            g_autofree char *other = key_of(*each);
            listed = g_str_equal(key, other);
        }
        for (const char *const *each = alike[row]; listed && *each; each++)
            if (find(*each))
                return find(*each);
    }
    return NULL;
}

/* Takes the style from a PostScript name such as "Arial-BoldItalicMT", and gives its family. A name
 * that does not end in a style is its own family. */
static char *split_style(const char *name, Face *style)
{
    static const struct {
        const char *word;
        int weight;
    } weights[] = {{"thin", 100},     {"extralight", 200}, {"light", 300},     {"medium", 500},
                   {"semibold", 600}, {"demi", 600},       {"extrabold", 800}, {"bold", 700},
                   {"black", 900},    {"heavy", 900},      {"regular", 400},   {"roman", 400},
                   {"book", 400}};
    const char *hyphen = strrchr(name, '-');
    g_autofree char *words = key_of(hyphen ? hyphen : "");
    for (guint i = 0; i < G_N_ELEMENTS(weights) && !style->weight; i++)
        style->weight = strstr(words, weights[i].word) ? weights[i].weight : 0;
    style->italic =
        strstr(words, "italic") || strstr(words, "oblique") || g_str_has_suffix(words, "it");
    char *family = hyphen && (style->weight || style->italic) ? g_strndup(name, hyphen - name)
                                                              : g_strdup(name);
    for (const char *const *mark = (const char *const[]){"MT", "PS", NULL}; *mark; mark++)
        if (g_str_has_suffix(family, *mark))
            family[strlen(family) - strlen(*mark)] = '\0';
    return family;
}

/* Leaves the face's family NULL for a font that is missing. */
static BtFontMatch resolve(const char *name, Face *face)
{
    const Face *found = find(name);
    *face = found ? *found : (Face){0};
    if (found)
        return BT_FONT_FOUND;
    g_autofree char *family = split_style(name, face);
    const Face *own = find(family);
    found = own ? own : find_stand_in(family);
    face->family = found ? found->family : NULL;
    return own ? BT_FONT_FOUND : found ? BT_FONT_STAND_IN : BT_FONT_MISSING;
}

/* Reads one character of a name, which CSS may have escaped. */
static const char *read_character(const char *at, GString *name)
{
    gunichar code = 0;
    int digits = 0;
    at += *at == '\\' && at[1] && !g_ascii_isxdigit(at[1]);
    if (*at != '\\' || !g_ascii_isxdigit(at[1])) {
        g_string_append_c(name, *at);
        return at + 1;
    }
    for (at++; digits < 6 && g_ascii_isxdigit(*at); digits++)
        code = 16 * code + g_ascii_xdigit_value(*at++);
    g_string_append_unichar(name, code >= ' ' && g_unichar_validate(code) ? code : 0xfffd);
    return at + (*at == ' ');
}

static char **split_list(const char *list)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    while (*(list += strspn(list, ", \t\r\n"))) {
        g_autoptr(GString) name = g_string_new(NULL);
        char end = (char)(*list == '"' || *list == '\'' ? *list++ : ',');
        while (*list && *list != end)
            list = read_character(list, name);
        list += strcspn(list, ",");
        if (*g_strstrip(g_strdelimit(name->str, "\t\r\n", ' ')))
            g_strv_builder_add(names, name->str);
    }
    return g_strv_builder_end(names);
}

BtFontChoice bt_font_choose(const char *list)
{
    g_auto(GStrv) names = split_list(list);
    g_autoptr(GString) missing = g_string_new(NULL);
    GString *found = g_string_new(NULL);
    BtFontChoice self = {.wanted = g_strdup(names[0] ? names[0] : "")};
    for (int i = 0; names[i]; i++) {
        Face face;
        BtFontMatch match = resolve(names[i], &face);
        self.match = i == 0 ? match : self.match;
        self.ends_generic = is_generic(names[i]);
        if (i == 0 || (found->len == 0 && face.weight)) {
            self.weight = face.weight;
            self.stretch = face.stretch;
            self.italic = face.italic;
        }
        g_string_append_printf(face.family ? found : missing, "%s,",
                               face.family ? face.family : names[i]);
    }
    /* fontconfig may know whether a missing font has serifs, so its name goes last. */
    g_string_append(found, names[0] ? missing->str : "serif,");
    self.families = g_string_free(g_string_truncate(found, found->len - 1), FALSE);
    return self;
}

void bt_font_choice_clear(BtFontChoice *self)
{
    g_clear_pointer(&self->families, g_free);
    g_clear_pointer(&self->wanted, g_free);
}

/* CSS takes a name without quotes only if each of its words is an identifier. */
static bool needs_quotes(const char *name)
{
    for (const char *at = name; *at; at++)
        if (g_ascii_isdigit(*at) ? at == name || at[-1] == ' '
                                 : g_ascii_ispunct(*at) && !strchr("-_", *at))
            return true;
    return false;
}

char *bt_font_list_quote(const char *list)
{
    g_auto(GStrv) names = split_list(list);
    bool changed = false;
    for (char **name = names; *name; name++) {
        if (!needs_quotes(*name))
            continue;
        GString *quoted = g_string_new(*name);
        g_string_replace(quoted, "\\", "\\\\", 0);
        g_string_replace(quoted, "'", "\\'", 0);
        g_free(*name);
        *name = g_string_free(g_string_append_c(g_string_prepend_c(quoted, '\''), '\''), FALSE);
        changed = true;
    }
    return changed ? g_strjoinv(", ", names) : g_strdup(list);
}

static const struct {
    const char *keyword;
    double percentage;
} widths[] = {{"ultra-condensed", 50},  {"extra-condensed", 62.5}, {"condensed", 75},
              {"narrower", 75},         {"semi-condensed", 87.5},  {"normal", 100},
              {"semi-expanded", 112.5}, {"expanded", 125},         {"wider", 125},
              {"extra-expanded", 150},  {"ultra-expanded", 200}};

const char *bt_font_stretch_name(double percentage)
{
    for (guint i = 0; i < G_N_ELEMENTS(widths); i++)
        if (widths[i].percentage == percentage)
            return widths[i].keyword;
    return NULL;
}

double bt_font_stretch_of(const char *keyword)
{
    for (guint i = 0; i < G_N_ELEMENTS(widths); i++)
        if (g_ascii_strcasecmp(widths[i].keyword, keyword) == 0)
            return widths[i].percentage;
    return 0;
}
