/* The CSS properties that the reader knows, and which values are valid for each. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    BT_GRAMMAR_KEYWORD, /* only its keywords */
    BT_GRAMMAR_ANY,
    BT_GRAMMAR_LENGTH,
    BT_GRAMMAR_SIZE, /* a length that is not negative */
    BT_GRAMMAR_NUMBER,
    BT_GRAMMAR_OPACITY,
    BT_GRAMMAR_COLOUR,
    BT_GRAMMAR_PAINT,
    BT_GRAMMAR_DASHES,
    BT_GRAMMAR_TRANSFORM,
    BT_GRAMMAR_WORDS, /* keywords and lengths, with blanks between them */
} BtCssGrammar;

/* These can be set by a style but not by an attribute, and librsvg knows none of them. Most are
 * read only so that a warning can name them. */
// clang-format off
#define BT_CSS_STYLE_ONLY_PROPERTIES(F) \
    F(TRANSLATE, "translate", ANY, false, "none") \
    F(ROTATE, "rotate", ANY, false, "none") \
    F(SCALE, "scale", ANY, false, "none") \
    F(BACKGROUND, "background", ANY, false, "none") \
    F(BORDER, "border", ANY, false, "none") \
    F(BORDER_RADIUS, "border-radius", ANY, false, "0") \
    F(OUTLINE, "outline", ANY, false, "none") \
    F(MASK_MODE, "mask-mode", ANY, false, "match-source") \
    F(COLOR_INTERPOLATION, "color-interpolation", ANY, false, "auto") \
    F(OFFSET_PATH, "offset-path", ANY, false, "none") \
    F(ANIMATION, "animation", ANY, false, "none") \
    F(ALL, "all", ANY, false, "initial")
// clang-format on

/* Each has its name, its grammar, whether it is inherited, and its initial value followed by any
 * further keywords. Font size and colour come first, since other values refer to them. */
// clang-format off
#define BT_CSS_PROPERTIES(F) \
    BT_CSS_STYLE_ONLY_PROPERTIES(F) \
    F(FONT_SIZE, "font-size", SIZE, true, \
      "medium xx-small x-small small large x-large xx-large smaller larger") \
    F(COLOR, "color", COLOUR, true, "black currentcolor") \
    F(X, "x", LENGTH, false, "0") \
    F(Y, "y", LENGTH, false, "0") \
    F(WIDTH, "width", SIZE, false, "auto") \
    F(HEIGHT, "height", SIZE, false, "auto") \
    F(CX, "cx", LENGTH, false, "0") \
    F(CY, "cy", LENGTH, false, "0") \
    F(R, "r", SIZE, false, "0") \
    F(RX, "rx", SIZE, false, "auto") \
    F(RY, "ry", SIZE, false, "auto") \
    F(D, "d", ANY, false, "none") \
    F(FILL, "fill", PAINT, true, "black none currentcolor context-fill context-stroke") \
    F(FILL_OPACITY, "fill-opacity", OPACITY, true, "1") \
    F(FILL_RULE, "fill-rule", KEYWORD, true, "nonzero evenodd") \
    F(STROKE, "stroke", PAINT, true, "none currentcolor context-fill context-stroke") \
    F(STROKE_OPACITY, "stroke-opacity", OPACITY, true, "1") \
    F(STROKE_WIDTH, "stroke-width", SIZE, true, "1") \
    F(LINECAP, "stroke-linecap", KEYWORD, true, "butt round square") \
    F(LINEJOIN, "stroke-linejoin", KEYWORD, true, "miter round bevel miter-clip arcs") \
    F(MITERLIMIT, "stroke-miterlimit", NUMBER, true, "4") \
    F(DASHARRAY, "stroke-dasharray", DASHES, true, "none") \
    F(DASHOFFSET, "stroke-dashoffset", LENGTH, true, "0") \
    F(VISIBILITY, "visibility", KEYWORD, true, "visible hidden collapse") \
    F(DISPLAY, "display", KEYWORD, false, \
      "inline none block inline-block contents flex inline-flex grid inline-grid flow-root " \
      "list-item run-in compact marker table inline-table table-row table-cell table-column " \
      "table-caption table-row-group table-header-group table-footer-group table-column-group") \
    F(OPACITY, "opacity", OPACITY, false, "1") \
    F(OVERFLOW, "overflow", KEYWORD, false, "visible hidden scroll auto clip") \
    F(TRANSFORM, "transform", TRANSFORM, false, "none") \
    F(TRANSFORM_ORIGIN, "transform-origin", WORDS, false, "0 left center right top bottom") \
    F(TRANSFORM_BOX, "transform-box", KEYWORD, false, \
      "view-box fill-box stroke-box content-box border-box") \
    F(STOP_COLOR, "stop-color", COLOUR, false, "black currentcolor") \
    F(STOP_OPACITY, "stop-opacity", OPACITY, false, "1") \
    F(CLIP_PATH, "clip-path", ANY, false, "none") \
    F(MASK, "mask", ANY, false, "none") \
    F(FILTER, "filter", ANY, false, "none") \
    F(MARKER, "marker", ANY, true, "none") \
    F(MARKER_START, "marker-start", ANY, true, "none") \
    F(MARKER_MID, "marker-mid", ANY, true, "none") \
    F(MARKER_END, "marker-end", ANY, true, "none") \
    F(BLEND_MODE, "mix-blend-mode", KEYWORD, false, \
      "normal multiply screen overlay darken lighten color-dodge color-burn hard-light " \
      "soft-light difference exclusion hue saturation color luminosity plus-lighter plus-darker") \
    F(PAINT_ORDER, "paint-order", WORDS, true, "normal fill stroke markers") \
    F(VECTOR_EFFECT, "vector-effect", KEYWORD, false, "none non-scaling-stroke") \
    F(ISOLATION, "isolation", KEYWORD, false, "auto isolate") \
    F(CLIP_RULE, "clip-rule", KEYWORD, true, "nonzero evenodd") \
    F(SHAPE_RENDERING, "shape-rendering", KEYWORD, true, \
      "auto optimizespeed crispedges geometricprecision") \
    F(IMAGE_RENDERING, "image-rendering", KEYWORD, true, \
      "auto optimizespeed optimizequality pixelated crisp-edges smooth high-quality") \
    F(FONT_FAMILY, "font-family", ANY, true, "serif") \
    F(FONT_WEIGHT, "font-weight", NUMBER, true, "normal bold bolder lighter") \
    F(FONT_STYLE, "font-style", KEYWORD, true, "normal italic oblique") \
    F(TEXT_ANCHOR, "text-anchor", KEYWORD, true, "start middle end") \
    F(LETTER_SPACING, "letter-spacing", LENGTH, true, "normal") \
    F(WHITE_SPACE, "white-space", ANY, true, "normal") \
    F(FONT_VARIANT, "font-variant", ANY, true, "normal") \
    F(FONT_STRETCH, "font-stretch", ANY, true, "normal") \
    F(WORD_SPACING, "word-spacing", LENGTH, true, "normal") \
    F(TEXT_DECORATION, "text-decoration", ANY, false, "none") \
    F(TEXT_TRANSFORM, "text-transform", ANY, true, "none") \
    F(BASELINE_SHIFT, "baseline-shift", ANY, false, "baseline") \
    F(DOMINANT_BASELINE, "dominant-baseline", ANY, true, "auto") \
    F(ALIGNMENT_BASELINE, "alignment-baseline", ANY, false, "auto") \
    F(WRITING_MODE, "writing-mode", ANY, true, "horizontal-tb") \
    F(DIRECTION, "direction", ANY, true, "ltr") \
    F(UNICODE_BIDI, "unicode-bidi", ANY, false, "normal") \
    F(TEXT_ORIENTATION, "text-orientation", ANY, true, "mixed") \
    F(FONT_KERNING, "font-kerning", ANY, true, "auto") \
    F(KERNING, "kerning", ANY, true, "auto") \
    F(FONT_FEATURE_SETTINGS, "font-feature-settings", ANY, true, "normal") \
    F(FONT_VARIATION_SETTINGS, "font-variation-settings", ANY, true, "normal") \
    F(FONT_VARIANT_CAPS, "font-variant-caps", ANY, true, "normal") \
    F(FONT_VARIANT_LIGATURES, "font-variant-ligatures", ANY, true, "normal") \
    F(FONT_VARIANT_NUMERIC, "font-variant-numeric", ANY, true, "normal") \
    F(FONT_SIZE_ADJUST, "font-size-adjust", ANY, true, "none") \
    F(LINE_HEIGHT, "line-height", ANY, true, "normal") \
    F(INLINE_SIZE, "inline-size", ANY, false, "auto") \
    F(SHAPE_INSIDE, "shape-inside", ANY, false, "auto") \
    F(TEXT_DECORATION_LINE, "text-decoration-line", ANY, false, "none") \
    F(TEXT_SHADOW, "text-shadow", ANY, true, "none") \
    F(FLOOD_COLOR, "flood-color", COLOUR, false, "black currentcolor") \
    F(FLOOD_OPACITY, "flood-opacity", OPACITY, false, "1") \
    F(LIGHTING_COLOR, "lighting-color", COLOUR, false, "white currentcolor") \
    F(COLOR_INTERPOLATION_FILTERS, "color-interpolation-filters", ANY, true, "linearRGB") \
    F(MASK_TYPE, "mask-type", KEYWORD, false, "luminance alpha")
// clang-format on

#define BT_CSS_ENUMERATOR(id, name, grammar, inherited, keywords) BT_CSS_##id,
typedef enum {
    BT_CSS_PROPERTIES(BT_CSS_ENUMERATOR) BT_CSS_N_PROPERTIES
} BtCssProperty;

const char *bt_css_property_name(BtCssProperty property);
BtCssGrammar bt_css_property_grammar(BtCssProperty property);
bool bt_css_property_is_style_only(BtCssProperty property);
/* Whether an attribute of that name sets a property. */
bool bt_css_is_property(const char *name);
bool bt_css_property_is_inherited(BtCssProperty property);
/* The value in its usual spelling, or NULL if it is not valid for the property. Keywords come in
 * lower case, and of CSS's own only "inherit" is left. New strings go into `strings`. */
const char *bt_css_check_value(BtCssProperty property, const char *text, GStringChunk *strings);
