/* The cascade: which value each property has on an element, from its attributes, the style sheets
 * and its style attribute. */
#pragma once

#include "io/svg/xml.h"

/* The properties that the reader heeds or reports. */
#define BT_CSS_PROPERTIES(X)                                                                       \
    X(FONT_SIZE, "font-size")                                                                      \
    X(COLOR, "color")                                                                              \
    X(FILL, "fill")                                                                                \
    X(FILL_OPACITY, "fill-opacity")                                                                \
    X(FILL_RULE, "fill-rule")                                                                      \
    X(STROKE, "stroke")                                                                            \
    X(STROKE_OPACITY, "stroke-opacity")                                                            \
    X(STROKE_WIDTH, "stroke-width")                                                                \
    X(LINECAP, "stroke-linecap")                                                                   \
    X(LINEJOIN, "stroke-linejoin")                                                                 \
    X(MITERLIMIT, "stroke-miterlimit")                                                             \
    X(DASHARRAY, "stroke-dasharray")                                                               \
    X(DASHOFFSET, "stroke-dashoffset")                                                             \
    X(VISIBILITY, "visibility")                                                                    \
    X(DISPLAY, "display")                                                                          \
    X(OPACITY, "opacity")                                                                          \
    X(OVERFLOW, "overflow")                                                                        \
    X(TRANSFORM, "transform")                                                                      \
    X(TRANSFORM_ORIGIN, "transform-origin")                                                        \
    X(TRANSFORM_BOX, "transform-box")                                                              \
    X(STOP_COLOR, "stop-color")                                                                    \
    X(STOP_OPACITY, "stop-opacity")                                                                \
    X(CLIP_PATH, "clip-path")                                                                      \
    X(MASK, "mask")                                                                                \
    X(FILTER, "filter")                                                                            \
    X(MARKER, "marker")                                                                            \
    X(MARKER_START, "marker-start")                                                                \
    X(MARKER_MID, "marker-mid")                                                                    \
    X(MARKER_END, "marker-end")                                                                    \
    X(BLEND_MODE, "mix-blend-mode")                                                                \
    X(PAINT_ORDER, "paint-order")                                                                  \
    X(VECTOR_EFFECT, "vector-effect")

#define BT_CSS_ENUMERATOR(id, name) BT_CSS_##id,
typedef enum {
    BT_CSS_PROPERTIES(BT_CSS_ENUMERATOR) BT_CSS_N_PROPERTIES
} BtCssProperty;

typedef struct BtCss BtCss;

/* Reads every style element of the tree. */
BtCss *bt_css_new(const BtXml *xml);
void bt_css_free(BtCss *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtCss, bt_css_free)

/* Fills in the winning value of each property, or NULL. The strings live as long as the tree. */
void bt_css_cascade(BtCss *self, BtXmlNode *node, const char *values[BT_CSS_N_PROPERTIES]);
/* How many rules and imports were beyond this reader. */
int bt_css_count_unread(const BtCss *self);
/* Whether matching has taken more steps than any real drawing needs. */
bool bt_css_is_exhausted(const BtCss *self);
