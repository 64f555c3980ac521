/* Tells whether two nodes are the same but for rounding. They belong to different drawings, and
 * each is compared as it would be written in its own user space. So a shape that was only moved has
 * the same content as before, and differs in its transform alone. */
#pragma once

#include "doc/tree.h"
#include "render/svg/attributes.h"

/* A node, with the maps to its page from its element's user space and from that of its parent. */
typedef struct {
    const BtDrawing *drawing;
    int id;
    BtAffine space, parent_space;
    bool in_clip;
} BtCompared;

static inline const BtNode *bt_compared_node(const BtCompared *self)
{
    return bt_drawing_node(self->drawing, self->id);
}

/* Its attributes, as the writer would spell them. */
BtSvgDescription bt_compared_describe(const BtCompared *self);
/* Compares two texts character by character, but the numbers in them as numbers. */
bool bt_same_value(const char *a, const char *b);
/* Compares the definitions that it refers to as well. True if it does not apply to either node. */
bool bt_same_attribute(const BtSvgDescription *a, const BtSvgDescription *b,
                       BtSvgAttribute attribute);
/* Compares the curves with their live effects, or the words, the image or the markup. */
bool bt_same_content(const BtCompared *a, const BtCompared *b);
/* Compares the boxes around the curves, within a tolerance on the first node's page. */
bool bt_same_bounds(const BtCompared *a, const BtCompared *b, double tolerance);
/* These two compare whole subtrees, with their attributes. */
bool bt_same_members(const BtCompared *a, const BtCompared *b);
bool bt_same_clips(const BtCompared *a, const BtCompared *b);
bool bt_same_number(double a, double b);
/* Whether `b`, through a map, is `a` to within `slack`. */
bool bt_same_curve(const BtCurve *a, const BtCurve *b, BtAffine map, double slack);
