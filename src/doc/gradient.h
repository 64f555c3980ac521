/* Linear and radial gradients, as SVG has them. */
#pragma once

#include "doc/colour.h"
#include "geom/affine.h"

#define BT_MAX_STOPS 4096

typedef enum {
    BT_SPREAD_PAD,
    BT_SPREAD_REFLECT,
    BT_SPREAD_REPEAT
} BtSpread;

/* SVG's keywords, by enumerator; NULL-terminated. */
extern const char *const bt_spread_names[];

typedef struct {
    double offset;
    BtColour colour;
} BtStop;

/* Reference counted, and immutable once it is shared. */
typedef struct {
    bool radial;
    BtSpread spread;
    /* `transform` maps the gradient to its node's user space, or with `box_units` to a space in
     * which the node's box is the unit square. */
    bool box_units;
    BtAffine transform;
    /* Offset 0 is at `start` and 1 at `end`. A radial gradient has a circle about each: its focus
     * and its rim. */
    BtVec start, end;
    double start_radius, end_radius;
    int element; /* that it was read from, if it was; see BtProps */
    int n_stops;
    BtStop stops[]; /* at least one, in the order of their offsets */
} BtGradient;

/* Linear, from left to right across the box. The stops are still to be set. */
BtGradient *bt_gradient_new(int n_stops);
/* A copy to change, with room for another count of stops. */
BtGradient *bt_gradient_copy(const BtGradient *self, int n_stops);
BtGradient *bt_gradient_ref(BtGradient *self);
void bt_gradient_unref(BtGradient *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtGradient, bt_gradient_unref)

/* Either may be NULL. */
bool bt_gradient_equal(const BtGradient *a, const BtGradient *b);
/* A copy in user units that `map` places, in the stead of its own transform. As much of the map as
 * can be goes into the ends and the radii. */
BtGradient *bt_gradient_place(const BtGradient *self, BtAffine map);
BtColour bt_gradient_colour_at(const BtGradient *self, double offset);
/* What stands for it where only a colour will do. */
BtColour bt_gradient_mean(const BtGradient *self);
