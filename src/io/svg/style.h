/* An element's computed style. */
#pragma once

#include "io/svg/css.h"
#include "io/svg/losses.h"
#include "io/svg/values.h"

typedef struct {
    BtPaint paint;
    bool current; /* currentColor, which is resolved where it is used */
    BtXmlNode *server;
    double opacity;
} BtSvgPaint;

/* What children inherit. */
typedef struct {
    BtSvgPaint fill, stroke;
    BtColour colour;
    BtFillRule fill_rule;
    BtPen pen;
    BtSvgMetrics metrics;
    guint markers; /* a bit each for start, middle and end */
    bool invisible, stroke_first, odd_join, odd_dashes;
} BtSvgStyle;

BtSvgStyle bt_svg_style_initial(void);
/* Lays an element's own values over what it inherited. */
void bt_svg_style_apply(BtSvgStyle *self, const BtXml *xml,
                        const char *const values[BT_CSS_N_PROPERTIES]);
/* The nearest style that Batten has, in user units. */
BtStyle bt_svg_style_resolve(const BtSvgStyle *self, const BtXml *xml, BtCss *css,
                             int losses[BT_N_LOSSES]);
