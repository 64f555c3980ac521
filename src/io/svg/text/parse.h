/* Makes a BtText of a text element, for the reader, for captured markup and for old .batten files.
 */
#pragma once

#include "doc/text.h"
#include "io/svg/capture.h"

/* What librsvg and browsers take for a text that names no font. */
#define BT_SVG_DEFAULT_FAMILY "Times New Roman"

/* What a text asks for and does not get. */
typedef enum {
    BT_TEXT_GAP_WRAPPING = 1 << 0,
    BT_TEXT_GAP_SPAN_EFFECT = 1 << 1,
    BT_TEXT_GAP_SHADOW = 1 << 2,
    BT_TEXT_GAP_SIZE_ADJUST = 1 << 3,
    BT_TEXT_GAP_LINE_STYLE = 1 << 4,
    BT_TEXT_GAP_BENDING = 1 << 5,
    BT_TEXT_GAP_LOST_LINK = 1 << 6,
    BT_TEXT_GAP_TOO_LONG = 1 << 7
} BtTextGaps;

typedef struct {
    const BtXml *xml;
    BtCss *css;
    BtCapture *capture;
    /* Gives an element's paints, which the caller releases, and its pen in user units. If it is
     * NULL, gradients and patterns are read through the three above. */
    BtStyle (*read_style)(BtXmlNode *element, const BtSvgStyle *style, void *data);
    void *data;
} BtSvgTextSource;

typedef struct {
    BtText *text;  /* NULL if it has no characters, or is past the limits */
    BtStyle style; /* of the text as a whole, with the pen in user units */
    bool hidden;   /* `visibility` hides all of it */
    bool names_font;
    BtTextGaps gaps;
    size_t work; /* roughly the bytes that it took */
} BtSvgText;

/* `style` is the element's computed style. */
BtSvgText bt_svg_parse_text(const BtSvgTextSource *source, BtXmlNode *element,
                            const BtSvgStyle *style);
void bt_svg_text_clear(BtSvgText *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSvgText, bt_svg_text_clear)
