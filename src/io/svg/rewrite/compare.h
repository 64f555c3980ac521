/* Whether two nodes are the same but for rounding, each in a user space of its own. */
#pragma once

#include "doc/tree.h"
#include "render/svg/attributes.h"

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

BtSvgDescription bt_compared_describe(const BtCompared *self);
bool bt_same_value(const char *a, const char *b);
/* Also where either description lacks it. */
bool bt_same_attribute(const BtSvgDescription *a, const BtSvgDescription *b,
                       BtSvgAttribute attribute);
/* Curves, words, an image or markup. */
bool bt_same_content(const BtCompared *a, const BtCompared *b);
/* The curves' boxes, within a tolerance on the first one's page. */
bool bt_same_bounds(const BtCompared *a, const BtCompared *b, double tolerance);
/* With all that is in them. */
bool bt_same_members(const BtCompared *a, const BtCompared *b);
bool bt_same_clips(const BtCompared *a, const BtCompared *b);
bool bt_same_number(double a, double b);
/* Whether `b`, through a map, is `a` to within `slack`. */
bool bt_same_curve(const BtCurve *a, const BtCurve *b, BtAffine map, double slack);
