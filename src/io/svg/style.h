/* An element's computed style. */
#pragma once

#include "io/svg/css.h"
#include "io/svg/values.h"

typedef struct {
    BtPaint paint;
    bool current; /* currentColor, which is resolved where it is used */
    BtXmlNode *server;
    double opacity;
} BtSvgPaint;

/* What children inherit. */
typedef struct BtSvgStyle {
    BtSvgPaint fill, stroke;
    const struct BtSvgStyle *context; /* of the `use` that context-fill and context-stroke mean */
    BtColour colour;
    BtPen pen;
    BtSvgMetrics metrics;
    double letter_spacing;
    int font_weight;
    bool odd_join, odd_dashes, keeps_blanks;
    /* Each inherited property as it was last spelled, or NULL. */
    const char *spelled[BT_CSS_N_PROPERTIES];
} BtSvgStyle;

BtSvgStyle bt_svg_style_initial(void);
/* Lays an element's own values over what it inherited. */
void bt_svg_style_apply(BtSvgStyle *self, const BtXml *xml, const BtXmlNode *node,
                        const char *const values[BT_CSS_N_PROPERTIES]);
/* The style of an element where it stands in the file. */
BtSvgStyle bt_svg_style_in_place(const BtXml *xml, BtCss *css, BtXmlNode *node, BtVec viewport);
/* In user units, and with plain colours in the stead of paint servers. */
BtStyle bt_svg_style_resolve(const BtSvgStyle *self);

static inline bool bt_svg_style_is(const BtSvgStyle *self, BtCssProperty property,
                                   const char *keyword)
{
    return g_strcmp0(self->spelled[property], keyword) == 0;
}

static inline bool bt_svg_is_gradient(const BtXmlNode *node)
{
    return bt_xml_is(node, "linearGradient") || bt_xml_is(node, "radialGradient");
}
