/* A node's properties in SVG's terms. Writing an element prints them, and rewriting a file compares
 * them. */
#pragma once

#include "doc/node.h"

/* Each has its name and its initial value. The effects stand in BtEffect's order. */
// clang-format off
#define BT_SVG_ATTRIBUTES(F) \
    F(TRANSFORM, "transform", "") \
    F(FONT_FAMILY, "font-family", "") \
    F(FONT_SIZE, "font-size", "") \
    F(FONT_WEIGHT, "font-weight", "400") \
    F(FONT_STYLE, "font-style", "normal") \
    F(TEXT_ANCHOR, "text-anchor", "start") \
    F(LETTER_SPACING, "letter-spacing", "0") \
    F(FILL, "fill", "") \
    F(FILL_OPACITY, "fill-opacity", "1") \
    F(FILL_RULE, "fill-rule", "nonzero") \
    F(CLIP_RULE, "clip-rule", "nonzero") \
    F(STROKE, "stroke", "none") \
    F(STROKE_OPACITY, "stroke-opacity", "1") \
    F(STROKE_WIDTH, "stroke-width", "1") \
    F(LINECAP, "stroke-linecap", "butt") \
    F(LINEJOIN, "stroke-linejoin", "miter") \
    F(MITERLIMIT, "stroke-miterlimit", "4") \
    F(DASHARRAY, "stroke-dasharray", "none") \
    F(DASHOFFSET, "stroke-dashoffset", "0") \
    F(VECTOR_EFFECT, "vector-effect", "none") \
    F(PAINT_ORDER, "paint-order", "normal") \
    F(SHAPE_RENDERING, "shape-rendering", "auto") \
    F(IMAGE_RENDERING, "image-rendering", "auto") \
    F(OPACITY, "opacity", "1") \
    F(FILTER, "filter", "none") \
    F(MASK, "mask", "none") \
    F(CLIP_PATH, "clip-path", "none") \
    F(MARKER_START, "marker-start", "none") \
    F(MARKER_MID, "marker-mid", "none") \
    F(MARKER_END, "marker-end", "none") \
    F(DISPLAY, "display", "inline") \
    F(BLEND_MODE, "mix-blend-mode", "normal") \
    F(ISOLATION, "isolation", "auto")
// clang-format on

#define BT_SVG_ENUMERATOR(id, name, initial) BT_SVG_##id,
typedef enum {
    BT_SVG_ATTRIBUTES(BT_SVG_ENUMERATOR) BT_SVG_N_ATTRIBUTES
} BtSvgAttribute;

const char *bt_svg_attribute_name(BtSvgAttribute attribute);
const char *bt_svg_attribute_initial(BtSvgAttribute attribute);

/* These have no attribute of their own, and go into `style`. */
static inline bool bt_svg_is_only_css(BtSvgAttribute attribute)
{
    return attribute >= BT_SVG_BLEND_MODE;
}

/* Zero-initialised is empty. */
typedef struct {
    char *values[BT_SVG_N_ATTRIBUTES];    /* NULL where it does not apply */
    GPtrArray *defs[BT_SVG_N_ATTRIBUTES]; /* that a value needs, as in BtMarkup; or NULL */
} BtSvgDescription;

void bt_svg_description_clear(BtSvgDescription *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSvgDescription, bt_svg_description_clear)
/* Takes the value and the definitions, either of which may be NULL. */
void bt_svg_description_set(BtSvgDescription *self, BtSvgAttribute attribute, char *value,
                            GPtrArray *defs);

/* Both spaces map to the page. */
typedef struct {
    BtAffine space, parent_space;
    double pixel; /* a px, in page units */
    bool in_clip;
    bool as_it_looks; /* what only matters to later editing may be left out */
} BtSvgContext;

/* All but the clip that is a node, which takes an element writer. */
BtSvgDescription bt_svg_describe(const BtNode *node, const BtSvgContext *context);
/* The user space that a node is simplest in, inside another. */
BtAffine bt_svg_choose_space(const BtNode *node, BtAffine parent_space);

/* Twelve digits, which hides the rounding of arithmetic. */
void bt_append_rounded(GString *text, double value);
/* A whole attribute, after a blank. */
void bt_append_numbers(GString *text, const char *name, const double *values, int count);
void bt_append_attribute(GString *text, const char *name, const char *value);
/* The attributes x, y, width and height. */
void bt_append_frame(GString *text, BtBox frame);
/* The shortest transform that says it; empty for none. */
char *bt_svg_format_transform(BtAffine map);
/* A gradient's attributes as names and values in turn, without its id. */
char **bt_svg_gradient_attributes(const BtGradient *gradient);
void bt_append_stops(GString *text, const BtGradient *gradient);

/* Gives an element an id that is a hash of it, adds it to a list of definitions unless it is there,
 * and gives the id. */
char *bt_svg_define(GPtrArray *defs, const char *element);
GPtrArray *bt_defs_new(void);
void bt_defs_extend(GPtrArray *defs, const GPtrArray *more);
/* A `defs` element with `gap` after each tag, or nothing for an empty list. */
void bt_append_defs(GString *text, const GPtrArray *defs, const char *gap);
