/* Shared by capture.c and the files here.
 *
 * librsvg 2.54 lacks much that browsers draw. These files put such things in terms that it knows: a
 * value is respelled, and an element gives way to a substitute, which is SVG text that is captured
 * in its place. Substitutes are plain SVG, so other programs draw an export alike too. */
#pragma once

#include "io/svg/capture.h"
#include "io/svg/extent.h"

/* Definitions within definitions. */
#define BT_MAX_LINK_DEPTH 16

struct BtCapture {
    const BtXml *xml;
    BtCss *css;
    BtImages *images;
    BtSvgMetrics metrics;
    GHashTable *definitions; /* by element */
    GHashTable *values;      /* markup, by kind and value */
    GPtrArray *unlinked;
    BtTextNotes *text_notes;
    int depth; /* of definitions */
    int substitute_depth;
    double work;
};

/* An element being written. */
typedef struct {
    GString *text;
    GPtrArray *defs;
    double cost;
    double paint_cost, marker_cost; /* of what it inherits */
    BtMarkupExtent extent;
    bool in_viewport; /* of its own, which percentages then refer to */
} BtCapturePart;

/* capture.c */
BtCapturePart bt_capture_part(GString *text, GPtrArray *defs);
/* Whether an element is one that markup can hold as a child. */
bool bt_capture_is_content(const BtXmlNode *node);
/* Gives the value with each url() renamed, and adds what drawing those costs. */
char *bt_capture_rename_references(BtCapture *self, BtCapturePart *part, const char *value,
                                   double *cost);
/* Writes an element's href, unless that leads outside the file. */
void bt_capture_write_link(BtCapture *self, BtCapturePart *part, const BtXmlNode *node);

/* In the following, `values` are the element's own. `inherited` is its computed style if it is to
 * stand by itself, and else NULL. `is_node` leaves out what a node holds itself, such as opacity.
 */

/* attributes.c */
/* Whether it stays one value inside a style attribute. */
bool bt_css_is_one_value(const char *value);
void bt_capture_write_geometry(const BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                               const char *const *values);
void bt_capture_write_transform(const BtCapture *self, BtCapturePart *part,
                                const char *const *values);
/* Writes those attributes that are not properties. */
void bt_capture_write_attributes(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                                 const BtSvgStyle *inherited, bool is_node);
void bt_capture_write_style(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                            const char *const *values, const BtSvgStyle *inherited, bool is_node);

/* element.c */
/* Its style comes last in the start tag, and it always has an end tag. */
void bt_capture_write_element(BtCapture *self, BtCapturePart *part, BtXmlNode *node,
                              const BtSvgStyle *inherited, bool is_node);
/* Writes an element of another document, which was found inside the one being captured. */
void bt_capture_inner(BtCapture *self, BtCapturePart *part, const BtXml *xml, BtXmlNode *element,
                      BtVec viewport);

/* Whether an element is named as the primitives of a filter and their parts are. */
static inline bool bt_is_filter_primitive(const BtXmlNode *node)
{
    return g_str_has_prefix(node->name, "fe") && g_ascii_isupper(node->name[2]);
}

/* spelling.c. Each gives a new string with the same meaning, in a spelling that librsvg knows. */
char *bt_respell_property(BtCssProperty property, const char *value, const BtSvgMetrics *metrics);
/* Appends an attribute that is no property, or nothing where that is the better spelling. */
void bt_append_respelled(GString *text, const BtXmlNode *node, const char *name, const char *value,
                         const BtSvgMetrics *metrics, BtSvgDirection direction);
/* Starts an `svg` element that cuts its content to a frame, and lets it inherit no style. The start
 * tag is left open for more attributes. */
void bt_open_viewport(GString *text, BtBox frame);

/* A substitute is one element, whose children stand in for the original or for its content. Any
 * `defs` element among them holds what they refer to. Each function gives NULL if it has none. */

/* drop-shadow.c: the primitives that an feDropShadow is short for. */
char *bt_substitute_drop_shadow(const BtXmlNode *node, const char *const *values);
/* angular.c: the content of a foreignObject that is filled with a CSS conic gradient. */
char *bt_substitute_angular_gradient(const BtXmlNode *node, BtBox frame);
/* pictures.c: the content of an image that is an SVG, is stored turned, or does not give its size.
 */
char *bt_substitute_image(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                          const char *const *values);

/* Writes the link of an image or feImage that embeds its file, and notes whether it can be drawn.
 */
void bt_capture_embedded(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                         GBytes *bytes);
