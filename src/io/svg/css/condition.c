/* Conditions are evaluated in three-valued logic, where "and" takes the least of its operands and
 * "or" the greatest. */
#include "io/svg/css/condition.h"

#include "io/svg/css/colour.h"
#include "io/svg/css/syntax.h"

#include <string.h>

/* Bytes. This also limits how deeply brackets can be nested. */
#define MAX_CONDITION_LENGTH 512

static const char *const features[][2] = {
    {"prefers-color-scheme", "light"},     {"prefers-reduced-motion", "no-preference"},
    {"prefers-contrast", "no-preference"}, {"forced-colors", "none"},
    {"inverted-colors", "none"},           {"color-gamut", "srgb"}};

static BtCondition known(bool truth)
{
    return truth ? BT_CONDITION_TRUE : BT_CONDITION_FALSE;
}

static BtCondition evaluate_brackets(char *text)
{
    if (*text == '(' || g_str_has_prefix(text, "not "))
        return bt_css_evaluate(text);
    const char *value = g_strstrip(bt_css_cut(text, ":")), *name = g_strstrip(text);
    for (guint i = 0; i < G_N_ELEMENTS(features); i++)
        if (g_str_equal(name, features[i][0]))
            return known(*value ? g_str_equal(value, features[i][1])
                                : !g_str_has_prefix(features[i][1], "no"));
    /* This is how a file asks whether a colour function is supported. */
    return bt_css_parse_colour(value, &(BtColour){0}) ? BT_CONDITION_TRUE : BT_CONDITION_UNKNOWN;
}

static BtCondition evaluate_term(const char *word)
{
    g_autofree char *inside = bt_css_arguments(word, "");
    if (inside)
        return evaluate_brackets(inside);
    if (strchr(word, '('))
        return BT_CONDITION_UNKNOWN;
    return known(g_str_equal(word, "all") || g_str_equal(word, "screen"));
}

static BtCondition evaluate_query(const char *query)
{
    g_auto(GStrv) words = bt_css_split(query, BT_CSS_BLANKS);
    BtCondition result = BT_CONDITION_TRUE;
    bool negated = false, either = false;
    for (char **word = words; *word; word++) {
        if (g_str_equal(*word, "not")) {
            negated = true;
        } else if (g_str_equal(*word, "or")) {
            either = true;
        } else if (!g_str_equal(*word, "and") && !g_str_equal(*word, "only")) {
            BtCondition term = evaluate_term(*word);
            result = either ? MAX(result, term) : MIN(result, term);
        }
    }
    return negated ? BT_CONDITION_TRUE - result : result;
}

BtCondition bt_css_evaluate(const char *text)
{
    if (strlen(text) > MAX_CONDITION_LENGTH)
        return BT_CONDITION_UNKNOWN;
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_auto(GStrv) queries = bt_css_split(lower, ",");
    BtCondition result = known(!*queries);
    for (char **query = queries; *query; query++) {
        BtCondition one = evaluate_query(*query);
        result = MAX(result, one);
    }
    return result;
}
