/* Tells what an element that is not drawn would have shown, so that a warning can name it. Design
 * programs use a foreignObject, which holds HTML, for whatever SVG lacks. */
#include "io/svg/css/syntax.h"
#include "io/svg/gaps/gaps.h"

#include <string.h>

static const char *const media[] = {"video", "canvas", "iframe", "img",      "object", "embed",
                                    "input", "button", "select", "textarea", NULL};

bool bt_svg_meets_conditions(const BtXmlNode *node)
{
    const char *language = bt_xml_get(node, "systemLanguage");
    return !bt_xml_get(node, "requiredExtensions") &&
           (!language || g_str_has_prefix(language, "en") || strstr(language, ",en") ||
            strstr(language, " en"));
}

char *bt_html_style(const BtXmlNode *node, const char *property)
{
    const char *style = bt_xml_get(node, "style");
    g_auto(GStrv) declarations = bt_css_split(style ? style : "", ";");
    const char *found = NULL;
    for (char **name = declarations; *name; name++) {
        char *value = bt_css_cut(*name, ":");
        if (g_ascii_strcasecmp(g_strstrip(*name), property) == 0)
            found = g_strstrip(value);
    }
    return g_strdup(found);
}

static void append_ink(GString *letters, const GString *text)
{
    for (const char *at = text ? text->str : ""; *at; at++)
        if (!g_ascii_isspace(*at))
            g_string_append_c(letters, *at);
}

/* Appends the characters in an element that are not blanks. */
static void gather_letters(GString *letters, const BtXmlNode *node)
{
    if (g_str_equal(node->local_name, "style") || g_str_equal(node->local_name, "script"))
        return;
    append_ink(letters, node->text);
    for (const BtXmlNode *child = node->first_child; child; child = child->next) {
        gather_letters(letters, child);
        append_ink(letters, child->tail);
    }
}

static bool holds(const BtXmlNode *node, bool (*test)(const BtXmlNode *))
{
    for (const BtXmlNode *child = node->first_child; child; child = child->next)
        if (test(child) || holds(child, test))
            return true;
    return false;
}

static bool style_mentions(const BtXmlNode *node, const char *word)
{
    const char *style = bt_xml_get(node, "style");
    return style && strstr(style, word);
}

static bool has_angular_gradient(const BtXmlNode *node)
{
    return style_mentions(node, "conic-gradient(");
}

static bool has_background_blur(const BtXmlNode *node)
{
    return style_mentions(node, "backdrop-filter");
}

static bool shows_by_itself(const BtXmlNode *node)
{
    return g_strv_contains(media, node->local_name) || bt_xml_is(node, "svg") ||
           bt_xml_get(node, "class") || bt_xml_get(node, "controls") ||
           style_mentions(node, "background") || style_mentions(node, "border");
}

/* draw.io wraps every label in three div elements, so only other elements are formatting. */
static bool is_formatting(const BtXmlNode *node)
{
    return !g_str_equal(node->local_name, "div") || node->previous;
}

/* In a switch, the next element whose conditions are met is drawn in its place. */
static const BtXmlNode *fallback_of(const BtXmlNode *node)
{
    if (!bt_xml_is(node->parent, "switch"))
        return NULL;
    do
        node = node->next;
    while (node &&
           (!*node->name || bt_xml_is(node, "foreignObject") || !bt_svg_meets_conditions(node)));
    return node;
}

static BtLosses lost_with_html(const BtXmlNode *node, const GString *letters)
{
    const BtXmlNode *fallback = fallback_of(node);
    if (fallback && bt_xml_is(fallback, "text")) {
        g_autoptr(GString) shown = g_string_new(NULL);
        gather_letters(shown, fallback);
        bool same = g_string_equal(shown, letters) && !holds(node, is_formatting);
        return same ? 0 : BT_LOSS_BIT(BT_LOSS_LABEL);
    }
    if (fallback)
        return 0;
    if (holds(node, has_angular_gradient))
        return BT_LOSS_BIT(BT_LOSS_ANGULAR_GRADIENT);
    if (holds(node, has_background_blur))
        return BT_LOSS_BIT(BT_LOSS_BACKGROUND_BLUR);
    if (letters->len > 0)
        return BT_LOSS_BIT(BT_LOSS_WEB_TEXT);
    return holds(node, shows_by_itself) ? BT_LOSS_BIT(BT_LOSS_WEB_CONTENT) : 0;
}

BtLosses bt_svg_find_omitted(const BtXmlNode *node)
{
    if (g_strv_contains(media, node->local_name) && bt_xml_get(node, "width"))
        return BT_LOSS_BIT(BT_LOSS_WEB_CONTENT);
    bool flowed = bt_xml_is(node, "flowRoot") || bt_xml_is(node, "textArea");
    if (!flowed && !bt_xml_is(node, "foreignObject"))
        return 0;
    /* Illustrator keeps its private data behind an extension that no browser has. */
    const char *extension = bt_xml_get(node, "requiredExtensions");
    if (extension ? !strstr(extension, "www.w3.org/") : !bt_svg_meets_conditions(node))
        return 0;
    g_autoptr(GString) letters = g_string_new(NULL);
    gather_letters(letters, node);
    if (flowed)
        return letters->len > 0 ? BT_LOSS_BIT(BT_LOSS_FLOWED_TEXT) : 0;
    return lost_with_html(node, letters);
}
