/* The cascade: which value each property has on an element, from its attributes, the style sheets
 * and its style attribute. */
#pragma once

#include "io/svg/xml.h"

/* The properties that the reader heeds or reports. */
#define BT_CSS_PROPERTIES(F)                                                                       \
    F(FONT_SIZE, "font-size")                                                                      \
    F(X, "x")                                                                                      \
    F(Y, "y")                                                                                      \
    F(WIDTH, "width")                                                                              \
    F(HEIGHT, "height")                                                                            \
    F(CX, "cx")                                                                                    \
    F(CY, "cy")                                                                                    \
    F(R, "r")                                                                                      \
    F(RX, "rx")                                                                                    \
    F(RY, "ry")                                                                                    \
    F(D, "d")                                                                                      \
    F(COLOR, "color")                                                                              \
    F(FILL, "fill")                                                                                \
    F(FILL_OPACITY, "fill-opacity")                                                                \
    F(FILL_RULE, "fill-rule")                                                                      \
    F(STROKE, "stroke")                                                                            \
    F(STROKE_OPACITY, "stroke-opacity")                                                            \
    F(STROKE_WIDTH, "stroke-width")                                                                \
    F(LINECAP, "stroke-linecap")                                                                   \
    F(LINEJOIN, "stroke-linejoin")                                                                 \
    F(MITERLIMIT, "stroke-miterlimit")                                                             \
    F(DASHARRAY, "stroke-dasharray")                                                               \
    F(DASHOFFSET, "stroke-dashoffset")                                                             \
    F(VISIBILITY, "visibility")                                                                    \
    F(DISPLAY, "display")                                                                          \
    F(OPACITY, "opacity")                                                                          \
    F(OVERFLOW, "overflow")                                                                        \
    F(TRANSFORM, "transform")                                                                      \
    F(TRANSFORM_ORIGIN, "transform-origin")                                                        \
    F(TRANSFORM_BOX, "transform-box")                                                              \
    F(STOP_COLOR, "stop-color")                                                                    \
    F(STOP_OPACITY, "stop-opacity")                                                                \
    F(CLIP_PATH, "clip-path")                                                                      \
    F(MASK, "mask")                                                                                \
    F(FILTER, "filter")                                                                            \
    F(MARKER, "marker")                                                                            \
    F(MARKER_START, "marker-start")                                                                \
    F(MARKER_MID, "marker-mid")                                                                    \
    F(MARKER_END, "marker-end")                                                                    \
    F(BLEND_MODE, "mix-blend-mode")                                                                \
    F(PAINT_ORDER, "paint-order")                                                                  \
    F(VECTOR_EFFECT, "vector-effect")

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
