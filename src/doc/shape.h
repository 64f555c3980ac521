/* A shape: one or more curves under one style. Like a curve, it is shared until it is edited. */
#pragma once

#include "doc/style.h"
#include "ops/deform/warp.h"

/* A plain value. The name is a GRefString or NULL, and a copy on the stack borrows it. */
typedef struct {
    char *name;
    BtStyle style;
    BtAxisLine mirror;
    bool hidden, locked;
} BtShapeProps;

typedef struct {
    BtShapeProps props;
    GPtrArray *curves;

    /* From the last solve: the curves that are painted, which a mirror adds to, and a box that
     * holds all their ink and points. */
    GPtrArray *drawn;
    BtBox rough_bounds;

    /*< private >*/
    gatomicrefcount refs;
    bool edited, restyled;
} BtShape;

BtShapeProps bt_shape_props_default(void);
BtShapeProps bt_shape_props_retain(const BtShapeProps *self);
void bt_shape_props_release(BtShapeProps *self);
bool bt_shape_props_equal(const BtShapeProps *a, const BtShapeProps *b);

/* NULL gives the defaults. */
BtShape *bt_shape_new(const BtShapeProps *props);
/* A new shape that shares the curves. */
BtShape *bt_shape_copy(const BtShape *self);
BtShape *bt_shape_ref(const BtShape *self);
void bt_shape_unref(BtShape *self);
BtShape *bt_shape_unshare(BtShape **self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtShape, bt_shape_unref)

/* The properties, for changing. */
BtShapeProps *bt_shape_edit_props(BtShape *self);
/* The list of curves, for changing. */
GPtrArray *bt_shape_edit_curves(BtShape *self);
BtCurve *bt_shape_edit_curve(BtShape *self, int index);
void bt_shape_set_name(BtShape *self, const char *name);
/* Takes over the caller's reference. */
void bt_shape_add_curve(BtShape *self, BtCurve *curve);
/* Maps the curves exactly. A mirror that the map would tilt is first made into plain curves. */
void bt_shape_transform(BtShape *self, BtAffine map);
/* Warps the curves within a tolerance, after making a mirror into plain curves. */
void bt_shape_warp(BtShape *self, const BtWarp *warp, double tolerance);
/* Replaces the mirror by the curves that it gives. */
void bt_shape_apply_mirror(BtShape *self);

/* The damage includes the stroke. */
void bt_shape_solve(BtShape *self, BtDamageFunc damaged, void *data);
bool bt_shape_equal(const BtShape *a, const BtShape *b);
/* The least box around the curves themselves. */
BtBox bt_shape_bounds(const BtShape *self);
/* The least box around the ink. */
BtBox bt_shape_ink_bounds(const BtShape *self);
/* Whether its stroke must be drawn as an outline. */
bool bt_shape_varies_width(const BtShape *self);
bool bt_shape_fill_contains(const BtShape *self, BtVec p, double tolerance);

static inline int bt_shape_n_curves(const BtShape *self)
{
    return (int)self->curves->len;
}

static inline const BtCurve *bt_shape_curve(const BtShape *self, int index)
{
    return self->curves->pdata[index];
}

static inline int bt_shape_n_drawn(const BtShape *self)
{
    return (int)self->drawn->len;
}

static inline const BtCurve *bt_shape_drawn(const BtShape *self, int index)
{
    return self->drawn->pdata[index];
}

static inline bool bt_shape_is_editable(const BtShape *self)
{
    return !self->props.hidden && !self->props.locked;
}
