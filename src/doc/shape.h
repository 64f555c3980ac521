/* The curves of a node. */
#pragma once

#include "doc/node.h"

/* NULL gives the defaults. */
static inline BtNode *bt_shape_new(const BtProps *props)
{
    return bt_node_new(BT_SHAPE, props);
}

/* The list of curves, for changing. */
GPtrArray *bt_shape_edit_curves(BtNode *self);
BtCurve *bt_shape_edit_curve(BtNode *self, int index);
/* Takes over the caller's reference. */
void bt_shape_add_curve(BtNode *self, BtCurve *curve);
/* Replaces the mirror by the curves that it gives. */
void bt_shape_apply_mirror(BtNode *self);
/* A shape's part in bt_node_solve(). Gives a box that holds its ink and its points. */
BtBox bt_shape_solve_curves(BtNode *self, BtDamageFunc damaged, void *data);

/* The last step of that, and of a boolean's solve: all that follows from the drawn curves. */
BtBox bt_shape_measure_drawn(BtNode *self);

/* The curves that are painted, through a map, and solved. */
GPtrArray *bt_shape_map_drawn(const BtNode *self, BtAffine map);
/* The least box around the curves, in the space that `space` maps to the page. */
BtBox bt_shape_bounds_in(const BtNode *self, BtAffine space);
/* The least box around the fill and the stroke. */
BtBox bt_shape_ink_bounds(const BtNode *self);
/* Whether its stroke must be drawn as an outline. */
bool bt_shape_varies_width(const BtNode *self);
/* Whether p is inside by its fill rule, be the fill on or off. */
bool bt_shape_encloses(const BtNode *self, BtVec p, double tolerance);

static inline int bt_shape_n_curves(const BtNode *self)
{
    return (int)self->curves->len;
}

static inline const BtCurve *bt_shape_curve(const BtNode *self, int index)
{
    return self->curves->pdata[index];
}

static inline int bt_shape_n_drawn(const BtNode *self)
{
    return (int)self->drawn->len;
}

static inline const BtCurve *bt_shape_drawn(const BtNode *self, int index)
{
    return self->drawn->pdata[index];
}

/* The same curve as the pen sees it, with any stretch undone. */
static inline const BtCurve *bt_shape_stroked(const BtNode *self, int index)
{
    return self->unstretched ? self->unstretched->pdata[index] : self->drawn->pdata[index];
}
