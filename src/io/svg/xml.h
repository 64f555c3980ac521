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
    const char *name;       /* empty for an element that is not SVG's */
    const char *local_name; /* of any element */
    BtXmlNode *parent, *first_child, *next, *previous;
    /* The characters before its first child, and after its end. They are kept for style and title,
     * and in text, flowed text and foreign objects; else they are NULL. */
    GString *text, *tail;
    int number; /* from 1, in document order */
    BtXmlAttribute *attributes;
    int n_attributes;
    int line;
    /* For the tree's user. `cache` is freed with g_free(). */
    void *cache;
    BtXmlNode *host; /* the `use` whose copy of it is being read */
    bool active;
};

typedef struct {
    GPtrArray *nodes; /* in document order, the root first */
    GHashTable *ids;
    GStringChunk *strings;
} BtXml;

/* The file's bytes, inflated if they are gzip. */
GBytes *bt_xml_inflate(const BtInput *input, GError **error);
/* The name of the encoding that inflated bytes are read in. */
char *bt_xml_encoding(const BtInput *input);

/* Inflates gzip and converts the encoding first. */
BtXml *bt_xml_read(const BtInput *input, GError **error);
/* Parses SVG elements as the children of a bare root. NULL if they are not well formed. */
BtXml *bt_xml_read_fragment(const char *elements);
void bt_xml_free(BtXml *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtXml, bt_xml_free)

const char *bt_xml_get(const BtXmlNode *node, const char *name);
/* The element that "#id" or "url(#id)" names, or NULL. */
BtXmlNode *bt_xml_resolve(const BtXml *self, const char *reference);
const char *bt_xml_href(const BtXmlNode *node);
BtXmlNode *bt_xml_follow_href(const BtXml *self, const BtXmlNode *node);

/* `names` is NULL-terminated. */
static inline bool bt_xml_is_one_of(const BtXmlNode *node, const char *const *names)
{
    return g_strv_contains(names, node->name);
}

static inline bool bt_xml_is(const BtXmlNode *node, const char *name)
{
    return g_str_equal(node->name, name);
}
