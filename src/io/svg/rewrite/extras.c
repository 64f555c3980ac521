/* Takes stock of what would be lost if an SVG file were replaced by one written afresh. */
#include "io/svg/rewrite/rewrite.h"
#include "io/svg/rewrite/source.h"
#include "io/svg/xml.h"

#include <glib/gi18n.h>

typedef enum {
    COMMENTS,
    METADATA,
    DESCRIPTIONS,
    STYLE_SHEETS,
    SCRIPTS,
    LINKS,
    CLONES,
    UNSHOWN,
    IDS,
    N_EXTRAS
} Extra;

/* The empty name stands for any element outside the namespace of SVG. */
static const struct {
    const char *element;
    Extra extra;
} kinds[] = {{"metadata", METADATA},
             {"", METADATA},
             {"desc", DESCRIPTIONS},
             {"style", STYLE_SHEETS},
             {"script", SCRIPTS},
             {"animate", SCRIPTS},
             {"animateTransform", SCRIPTS},
             {"animateMotion", SCRIPTS},
             {"set", SCRIPTS},
             {"a", LINKS},
             {"use", CLONES},
             {"flowRoot", UNSHOWN},
             {"foreignObject", UNSHOWN},
             {"font", UNSHOWN}};

static char *describe(Extra extra, int n)
{
    switch (extra) {
    case COMMENTS:
        return g_strdup_printf(ngettext("%d comment", "%d comments", n), n);
    case METADATA:
        return g_strdup(_("metadata and other programs’ data"));
    case DESCRIPTIONS:
        return g_strdup_printf(ngettext("%d description", "%d descriptions", n), n);
    case STYLE_SHEETS:
        return g_strdup_printf(ngettext("%d style sheet", "%d style sheets", n), n);
    case SCRIPTS:
        return g_strdup_printf(ngettext("%d animation or script", "%d animations or scripts", n),
                               n);
    case LINKS:
        return g_strdup_printf(ngettext("%d hyperlink", "%d hyperlinks", n), n);
    case CLONES:
        return g_strdup_printf(ngettext("the tie of %d clone to its original",
                                        "the ties of %d clones to their originals", n),
                               n);
    case UNSHOWN:
        return g_strdup_printf(ngettext("%d embedded font, flowed text or foreign object",
                                        "%d embedded fonts, flowed texts or foreign objects", n),
                               n);
    default:
        return g_strdup_printf(ngettext("the id, class or data of %d element",
                                        "the ids, classes or data of %d elements", n),
                               n);
    }
}

static bool is_labelled(const BtXmlNode *node)
{
    for (int i = 0; i < node->n_attributes; i++) {
        const char *name = node->attributes[i].name;
        if (g_str_equal(name, "id") || g_str_equal(name, "class") ||
            (g_str_has_prefix(name, "data-") && !g_str_equal(name, "data-name")))
            return true;
    }
    return false;
}

/* Batten's own definitions are passed over, since a fresh file has them too. */
static void count_elements(const BtXmlNode *node, int counts[N_EXTRAS])
{
    const char *id = bt_xml_get(node, "id");
    if (id && g_str_has_prefix(id, BT_ID_PREFIX))
        return;
    counts[IDS] += is_labelled(node);
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++)
        counts[kinds[i].extra] += bt_xml_is(node, kinds[i].element);
    for (const BtXmlNode *child = node->first_child; child; child = child->next)
        count_elements(child, counts);
}

char *bt_svg_describe_extras(GBytes *file)
{
    BtInput input = bt_input("", file, NULL);
    g_autoptr(BtXml) xml = bt_xml_read(&input, NULL);
    g_autofree char *encoding = NULL, *text = xml ? bt_decode_xml(file, &encoding) : NULL;
    int counts[N_EXTRAS] = {0};
    if (!text)
        return NULL;
    for (const char *at = text; (at = strchr(at, '<')); at = bt_skip_markup(at))
        counts[COMMENTS] += strncmp(at, "<!--", 4) == 0;
    count_elements(xml->nodes->pdata[0], counts);
    GString *list = g_string_new(NULL);
    for (Extra extra = 0; extra < N_EXTRAS; extra++) {
        g_autofree char *part = counts[extra] ? describe(extra, counts[extra]) : NULL;
        if (part)
            g_string_append_printf(list, "%s%s", list->len ? "; " : "", part);
    }
    return g_string_free(list, list->len == 0);
}
