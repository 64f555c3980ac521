/* Keeps the source's styles out of the markup that Batten adds to it.
 *
 * The writer spells gradients, clips, masks and texts for a file with no style sheet and nothing to
 * inherit. In someone else's file, a rule such as `stop { stop-color: red }` or a fill on the root
 * would change them. So the cascade is worked out for each added element twice, with the sheets and
 * without, and every property that differs is declared in the element's own style.
 *
 * That takes two more parsings, which are skipped where no style could reach an addition. */
#include "io/svg/rewrite/private.h"

/* Whether a sheet may have a selector that does not end in a class or an id. Additions have neither
 * of their own, so only such a selector can match one. A doubt counts as yes. */
static bool has_general_selector(const char *sheet, size_t length)
{
    g_autofree char *text = g_strndup(sheet, length);
    g_auto(GStrv) selectors = g_regex_split_simple("\\{[^{}]*\\}|,|\\]\\]>", text, 0, 0);
    g_autoptr(GRegex) specific = g_regex_new("^\\s*$|[.#][-\\w]+\\s*$", 0, 0, NULL);
    for (char **selector = selectors; *selector; selector++)
        if (!g_regex_match(specific, *selector, 0, NULL))
            return true;
    return false;
}

static bool has_general_rules(const BtSource *source)
{
    for (int element = 1; element < (int)source->elements->len; element++) {
        const BtElementSpan *span = bt_source_span(source, element);
        if (bt_source_is(source, element, "style") &&
            has_general_selector(source->text + span->content, span->content_end - span->content))
            return true;
    }
    return false;
}

static bool needs_shield(const BtRewriter *self)
{
    for (guint i = 0; i < self->additions->len; i++)
        if (g_array_index(self->additions, BtAddition, i).standalone)
            return true;
    return self->additions->len > 0 && has_general_rules(self->source);
}

/* One parsing of the text, with its cascade. */
typedef struct {
    BtXml *xml;
    BtCss *css;
} Styles;

static void styles_clear(Styles *self)
{
    g_clear_pointer(&self->css, bt_css_free);
    g_clear_pointer(&self->xml, bt_xml_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Styles, styles_clear)

/* Gives no tree if the text is not XML. */
static Styles parse(GBytes *file, bool with_sheets)
{
    BtInput input = bt_input("", file, NULL);
    BtXml *xml = bt_xml_read(&input, NULL);
    for (guint i = 0; xml && !with_sheets && i < xml->nodes->len; i++)
        if (bt_xml_is(xml->nodes->pdata[i], "style"))
            g_string_truncate(((BtXmlNode *)xml->nodes->pdata[i])->text, 0);
    return (Styles){xml, xml ? bt_css_new(xml) : NULL};
}

static BtXmlNode *node_of(const Styles *self, int element)
{
    return self->xml->nodes->pdata[element - 1];
}

/* The values that an element sets itself, with the shorthand for markers spelled out. */
static void get_values(const Styles *self, BtXmlNode *node, const char *values[BT_CSS_N_PROPERTIES])
{
    bt_css_cascade(self->css, node, values);
    for (int i = BT_CSS_MARKER_START; i <= BT_CSS_MARKER_END; i++)
        values[i] = values[i] ? values[i] : values[BT_CSS_MARKER];
    values[BT_CSS_MARKER] = NULL;
}

/* Marks the properties that an element would inherit from those around it. */
static void find_inherited(const Styles *self, int element, bool inherited[BT_CSS_N_PROPERTIES])
{
    for (BtXmlNode *outer = node_of(self, element)->parent; outer; outer = outer->parent) {
        const char *values[BT_CSS_N_PROPERTIES];
        get_values(self, outer, values);
        for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++)
            inherited[i] |= values[i] && bt_css_property_is_inherited(i);
    }
}

static bool matters_to(const BtXmlNode *node, BtCssProperty property)
{
    if (bt_xml_is(node, "stop"))
        return property == BT_CSS_STOP_COLOR || property == BT_CSS_STOP_OPACITY ||
               property == BT_CSS_COLOR;
    if (bt_svg_is_gradient(node))
        return property == BT_CSS_COLOR;
    if (bt_xml_is(node, "defs"))
        return bt_css_property_is_inherited(property);
    if (bt_xml_is(node->parent, "clipPath") && property >= BT_CSS_FILL &&
        property <= BT_CSS_DASHOFFSET)
        return false;
    /* Path data cannot be spelled as a style for every renderer, and `all` would undo the rest. */
    return property != BT_CSS_D && !g_str_equal(bt_css_property_name(property), "all");
}

typedef struct {
    Styles actual, wanted; /* With the sheets and without them. */
    bool important;        /* Whether a sheet may have important rules to outrank. */
} Shield;

static void shield_element(const Shield *self, int element, bool standalone, GString *tag)
{
    const char *actual[BT_CSS_N_PROPERTIES], *wanted[BT_CSS_N_PROPERTIES];
    bool inherited[BT_CSS_N_PROPERTIES] = {false};
    get_values(&self->actual, node_of(&self->actual, element), actual);
    get_values(&self->wanted, node_of(&self->wanted, element), wanted);
    if (standalone)
        find_inherited(&self->actual, element, inherited);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++) {
        bool disturbed = g_strcmp0(actual[i], wanted[i]) != 0 || (inherited[i] && !wanted[i]);
        if (!disturbed || !matters_to(node_of(&self->actual, element), i))
            continue;
        /* Not every renderer knows these two keywords, so what they stand for is written. */
        const char *value = wanted[i] ? wanted[i]
                                      : bt_css_check_value(i, standalone ? "initial" : "unset",
                                                           self->wanted.xml->strings);
        bt_tag_declare(tag, bt_css_property_name(i), value, self->important);
    }
}

void bt_rewriter_shield(BtRewriter *self, GString *text)
{
    self->shielded = false;
    if (!needs_shield(self))
        return;
    g_autoptr(BtSource) emitted = bt_source_new(text->str);
    g_autoptr(GString) encoded = g_string_new(NULL);
    bt_source_encode(self->source, text, encoded);
    g_autoptr(GBytes) file = g_bytes_new_static(encoded->str, encoded->len);
    g_auto(Styles) actual = parse(file, true), wanted = parse(file, false);
    if (!actual.xml || !wanted.xml || actual.xml->nodes->len + 1 != emitted->elements->len)
        return;

    Shield shield = {actual, wanted, strcasestr(self->source->text, "important") != NULL};
    size_t done = 0;
    g_string_truncate(text, 0);
    for (guint i = 0; i < self->additions->len; i++) {
        const BtAddition *addition = &g_array_index(self->additions, BtAddition, i);
        int first = bt_source_element_at(emitted, addition->start - 1) + 1,
            last = bt_source_element_at(emitted, addition->end - 1);
        for (int element = first; element <= last; element++) {
            const BtElementSpan *span = bt_source_span(emitted, element);
            g_autoptr(GString) tag = bt_source_start_tag(emitted, element);
            shield_element(&shield, element, addition->standalone && element == first, tag);
            self->shielded |= tag->len != span->content - span->start;
            g_string_append_len(text, emitted->text + done, (gssize)(span->start - done));
            g_string_append(text, tag->str);
            done = span->content;
        }
    }
    g_string_append(text, emitted->text + done);
}
