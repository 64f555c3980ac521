/* A point of a curve, with the settings of the interval that leaves it. */
#pragma once

#include "geom/vec.h"

#define BT_MAX_COORDINATE 1e9
#define BT_MAX_ORDER 8
#define BT_MIN_TENSION (-3.0)
#define BT_MAX_TENSION 1e6
#define BT_STRAIGHT ((double)INFINITY)
#define BT_MIN_PACE 1e-30
#define BT_MAX_PACE 1e30
#define BT_MAX_WIDTH 1e6

/* Pinned derivatives of order 2 and up, indexed by order. Immutable and reference counted, since
 * few points have any and every point would pay for the room. */
typedef struct {
    BtVec value[BT_MAX_ORDER + 1];
    bool pinned[BT_MAX_ORDER + 1];
} BtHigher;

typedef enum {
    BT_SIDE_IN,
    BT_SIDE_OUT
} BtSide;

/* A plain value. Containers hold a reference on `higher`; a copy on the stack only borrows it. */
typedef struct {
    BtVec pos;
    BtVec handle[2]; /* by BtSide: offsets from pos, zero unless pinned */
    double tension;  /* σ, or BT_STRAIGHT */
    double pace;
    double width;
    BtHigher *higher;
    bool pinned[2];
    bool corner;
} BtPoint;

static inline BtPoint bt_point(BtVec pos)
{
    return (BtPoint){.pos = pos, .pace = 1, .width = 1};
}

static inline void bt_point_pin(BtPoint *self, BtSide side, BtVec offset)
{
    self->pinned[side] = true;
    self->handle[side] = offset;
}

static inline void bt_point_unpin(BtPoint *self, BtSide side)
{
    self->pinned[side] = false;
    self->handle[side] = bt_vec(0, 0);
}

static inline bool bt_point_has_handle(const BtPoint *self)
{
    return self->pinned[BT_SIDE_IN] || self->pinned[BT_SIDE_OUT];
}

static inline bool bt_point_has_higher(const BtPoint *self, int order)
{
    return self->higher && self->higher->pinned[order];
}

static inline BtSide bt_side_other(BtSide side)
{
    return side == BT_SIDE_IN ? BT_SIDE_OUT : BT_SIDE_IN;
}

bool bt_point_equal(const BtPoint *a, const BtPoint *b);
void bt_points_retain(const BtPoint *points, int count);
void bt_points_release(const BtPoint *points, int count);

/* A shared copy of `values`, or NULL if nothing in it is pinned. */
BtHigher *bt_higher_new(const BtHigher *values);
/* `base`, which may be NULL, with one order pinned to *value, or freed if value is NULL. */
BtHigher *bt_higher_with(const BtHigher *base, int order, const BtVec *value);
/* `base` for a parameter that runs `factor` times as fast. */
BtHigher *bt_higher_rescaled(const BtHigher *base, double factor);
void bt_higher_unref(BtHigher *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtHigher, bt_higher_unref)
