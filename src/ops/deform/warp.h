/* Deformations of the plane, given by a grid of handles over a box. */
#pragma once

#include "geom/affine.h"
#include "ops/fit/basis.h"

typedef enum {
    BT_WARP_BILINEAR,
    BT_WARP_TRIANGLES,
    BT_WARP_BEZIER,
    BT_WARP_BSPLINE
} BtWarpMethod;

/* By BtWarpMethod; NULL-terminated. */
extern const char *const bt_warp_method_names[];

#define BT_MAX_WARP_SIDE 12

typedef struct {
    BtVec from, to;
} BtPin;

typedef struct {
    BtWarpMethod method;
    BtBox box;
    int columns, rows; /* of handles, each at least 2 */
    BtBasis across, down;
    /* Both row by row: how far each handle has moved, and the displacement's coefficients. */
    BtVec shifts[BT_MAX_WARP_SIDE * BT_MAX_WARP_SIDE];
    BtVec coefficients[BT_MAX_WARP_SIDE * BT_MAX_WARP_SIDE];
} BtWarp;

/* The identity. A box with no height or no width is given some. */
BtWarp *bt_warp_new(BtWarpMethod method, BtBox box, int columns, int rows);
BtWarp *bt_warp_copy(const BtWarp *self);
void bt_warp_free(BtWarp *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtWarp, bt_warp_free)

/* Where a handle lies before any deformation. */
BtVec bt_warp_node(const BtWarp *self, int handle);
/* Makes the deformation pass through its handles, by the two-pass method for grids. */
void bt_warp_solve_cage(BtWarp *self);
/* Sets the handles to the least-squares fit of the pins. What the pins leave free bends least,
 * so one pin translates, two give a similarity and three an affine map. */
void bt_warp_solve_pins(BtWarp *self, const BtPin *pins, int count);

/* The image of p, and of a direction there. */
BtJet bt_warp_apply(const BtWarp *self, BtVec p, BtVec direction);
/* A number for the part of the plane in which the deformation is smooth around p. */
int bt_warp_patch(const BtWarp *self, BtVec p);
bool bt_warp_get_affine(const BtWarp *self, BtAffine *map);
/* Whether it folds the box over, or flattens part of it. */
bool bt_warp_folds(const BtWarp *self);
