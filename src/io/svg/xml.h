/* An XML file as a small tree of elements. libxml2 parses; it never reads anything but the input,
 * and what entities may add is limited. */
#pragma once

#include "io/input.h"

typedef struct {
    /* Bare, or after the usual prefix of its namespace, such as "inkscape:label". */
    const char *name;
    const char *value;
} BtXmlAttribute;

typedef struct BtXmlNode BtXmlNode;

struct BtXmlNode {
    const char *name; /* empty for an element that is not SVG's */
    BtXmlNode *parent, *first_child, *next, *previous;
    GString *text; /* kept for style and title only */
    BtXmlAttribute *attributes;
    int n_attributes;
    int line;
    /* For the tree's user. `cache` is freed with g_free(). */
    void *cache;
    bool active;
};

typedef struct {
    GPtrArray *nodes; /* in document order, the root first */
    GHashTable *ids;
    GStringChunk *strings;
} BtXml;

/* Inflates gzip and converts the encoding first. */
BtXml *bt_xml_read(const BtInput *input, GError **error);
void bt_xml_free(BtXml *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtXml, bt_xml_free)

const char *bt_xml_get(const BtXmlNode *node, const char *name);
/* The element that "#id" or "url(#id)" names, or NULL. */
BtXmlNode *bt_xml_resolve(const BtXml *self, const char *reference);
BtXmlNode *bt_xml_follow_href(const BtXml *self, const BtXmlNode *node);

static inline bool bt_xml_is(const BtXmlNode *node, const char *name)
{
    return g_str_equal(node->name, name);
}
