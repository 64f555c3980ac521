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
/* Bounds both parts of a trim. */
#define BT_MAX_TRIM 30.0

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

/* Corrects an automatic handle, in a scheme that is not linear, where an edit must keep the shape.
 * Zero changes nothing. */
typedef struct {
    double stretch; /* the logarithm of a factor on its length */
    double turn;    /* radians, from +x toward +y */
} BtTrim;

/* A plain value. Containers hold a reference on `higher`; a copy on the stack only borrows it. */
typedef struct {
    BtVec pos;
    BtVec handle[2]; /* by BtSide: offsets from pos, zero unless pinned or aimed */
    BtTrim trim[2];
    double tension; /* σ, or BT_STRAIGHT */
    double pace;
    double width;
    double radius; /* that a corner is rounded to where it is drawn, or 0 */
    BtHigher *higher;
    bool pinned[2];
    bool aimed[2]; /* the handle is a unit vector, and pins the direction alone */
    bool corner;
    bool arc; /* under BT_SCHEME_FULLNESS, a tension below 0 still is the angle of a true arc */
} BtPoint;

static inline BtPoint bt_point(BtVec pos)
{
    return (BtPoint){.pos = pos, .pace = 1, .width = 1};
}

static inline void bt_point_unpin(BtPoint *self, BtSide side)
{
    self->pinned[side] = self->aimed[side] = false;
    self->handle[side] = bt_vec(0, 0);
    self->trim[side] = (BtTrim){0, 0};
}

static inline void bt_point_pin(BtPoint *self, BtSide side, BtVec offset)
{
    bt_point_unpin(self, side);
    self->pinned[side] = true;
    self->handle[side] = offset;
}

/* Pins the direction of a handle. A zero offset has none, and frees it. */
static inline void bt_point_aim(BtPoint *self, BtSide side, BtVec offset)
{
    bt_point_unpin(self, side);
    self->handle[side] = bt_vec_unit(offset);
    self->aimed[side] = !bt_vec_is_zero(self->handle[side]);
}

static inline void bt_point_copy_side(BtPoint *self, BtSide side, const BtPoint *source,
                                      BtSide source_side)
{
    self->pinned[side] = source->pinned[source_side];
    self->aimed[side] = source->aimed[source_side];
    self->handle[side] = source->handle[source_side];
    self->trim[side] = source->trim[source_side];
}

static inline bool bt_trim_is_zero(BtTrim trim)
{
    return trim.stretch == 0 && trim.turn == 0;
}

static inline bool bt_point_is_aimed(const BtPoint *self)
{
    return self->aimed[BT_SIDE_IN] || self->aimed[BT_SIDE_OUT];
}

static inline bool bt_point_is_trimmed(const BtPoint *self)
{
    return !bt_trim_is_zero(self->trim[BT_SIDE_IN]) || !bt_trim_is_zero(self->trim[BT_SIDE_OUT]);
}

static inline void bt_point_set_tension(BtPoint *self, double tension)
{
    self->tension = tension;
    self->arc = false;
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
