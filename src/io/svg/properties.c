#include "io/svg/properties.h"

#include "doc/colour.h"
#include "doc/number.h"
#include "io/svg/values.h"

#include <string.h>

#define BLANKS " \t\n\r\f"
/* No keyword is longer. Path data is not looked at. */
#define MAX_KEYWORD 24

typedef struct {
    const char *name;
    BtCssGrammar grammar;
    bool inherited;
    const char *keywords;
} Property;

#define ENTRY(id, name, grammar, inherited, keywords)                                              \
    {name, BT_GRAMMAR_##grammar, inherited, keywords},
static const Property properties[] = {BT_CSS_PROPERTIES(ENTRY)};

/* Any size will do to tell whether a length is valid. */
static const BtSvgMetrics some_metrics = {{1, 1}, {1, 1}, 1, 1};

const char *bt_css_property_name(BtCssProperty property)
{
    return properties[property].name;
}

BtCssGrammar bt_css_property_grammar(BtCssProperty property)
{
    return properties[property].grammar;
}

bool bt_css_property_is_style_only(BtCssProperty property)
{
#define PLUS_ONE(...) +1 /* NOLINT(bugprone-macro-parentheses) */
    return property < 0 BT_CSS_STYLE_ONLY_PROPERTIES(PLUS_ONE);
}

bool bt_css_is_property(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(properties); i++)
        if (g_str_equal(properties[i].name, name))
            return !bt_css_property_is_style_only(i);
    return false;
}

bool bt_css_property_is_inherited(BtCssProperty property)
{
    return properties[property].inherited;
}

static bool is_keyword(const char *keywords, const char *word)
{
    size_t wanted = strlen(word);
    for (size_t length; *keywords; keywords += length + (keywords[length] != '\0')) {
        length = strcspn(keywords, " ");
        if (length == wanted && g_ascii_strncasecmp(keywords, word, length) == 0)
            return true;
    }
    return false;
}

static bool is_length(const char *text, double least)
{
    double length;
    return bt_svg_parse_length(text, &some_metrics, BT_ALONG_X, &length) && length >= least;
}

static bool is_dash_list(const char *text)
{
    double length;
    while (*text)
        if (!bt_svg_scan_length(&text, &some_metrics, BT_ALONG_X, &length))
            return false;
    return true;
}

static bool is_word_list(const char *text, const char *keywords)
{
    g_auto(GStrv) words = g_strsplit_set(text, BLANKS, -1);
    for (char **word = words; *word; word++)
        if (**word && !is_keyword(keywords, *word) && !is_length(*word, -INFINITY))
            return false;
    return true;
}

static bool follows_grammar(const Property *property, const char *text)
{
    double number;
    switch (property->grammar) {
    case BT_GRAMMAR_ANY:
        return true;
    case BT_GRAMMAR_LENGTH:
        return is_length(text, -INFINITY);
    case BT_GRAMMAR_SIZE:
        /* The sign of a calculation depends on what its percentages refer to. */
        return is_length(text, strchr(text, '(') ? -INFINITY : 0);
    case BT_GRAMMAR_NUMBER:
        return bt_number_parse(text, &number);
    case BT_GRAMMAR_OPACITY:
        return bt_svg_parse_opacity(text, &number);
    case BT_GRAMMAR_COLOUR:
        return bt_svg_parse_colour(text, &(BtColour){0});
    case BT_GRAMMAR_PAINT:
        return g_ascii_strncasecmp(text, "url(", 4) == 0 ||
               bt_svg_parse_colour(text, &(BtColour){0});
    case BT_GRAMMAR_DASHES:
        return is_dash_list(text);
    case BT_GRAMMAR_TRANSFORM:
        return bt_svg_parse_transform(text, &some_metrics, &(BtAffine){0});
    case BT_GRAMMAR_WORDS:
        return is_word_list(text, property->keywords);
    default:
        return false;
    }
}

static const char *keep_lower_case(const char *text, gssize length, GStringChunk *strings)
{
    g_autofree char *lower = g_ascii_strdown(text, length);
    return g_string_chunk_insert_const(strings, lower);
}

const char *bt_css_check_value(BtCssProperty id, const char *text, GStringChunk *strings)
{
    const Property *property = &properties[id];
    if (g_ascii_isalpha(*text) && strnlen(text, MAX_KEYWORD) < MAX_KEYWORD) {
        bool unset = is_keyword("unset revert revert-layer", text);
        if (is_keyword("inherit", text) || (unset && property->inherited))
            return "inherit";
        if (unset || is_keyword("initial", text))
            return keep_lower_case(property->keywords, (gssize)strcspn(property->keywords, " "),
                                   strings);
        if (is_keyword(property->keywords, text))
            return keep_lower_case(text, -1, strings);
    }
    if (!*text || !follows_grammar(property, text))
        return NULL;
    return property->grammar == BT_GRAMMAR_WORDS ? keep_lower_case(text, -1, strings) : text;
}
