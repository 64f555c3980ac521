/* The smallest edits. A change holds whatever is not in the drawing just now, so doing, undoing
 * and redoing it are all the same swap, and history never keeps a copy of what did not change. */
#pragma once

#include "doc/selection.h"

typedef enum {
    BT_CHANGE_POINTS,
    BT_CHANGE_SETTINGS,
    BT_CHANGE_CURVES,
    BT_CHANGE_NODES,  /* at the end of the table */
    BT_CHANGE_PLACES, /* `count` nodes to link into a parent, or `present` ones to unlink */
    BT_CHANGE_PROPS,
    BT_CHANGE_PAGE
} BtChangeKind;

typedef struct {
    BtChangeKind kind;
    BtCurveRef ref;
    /* For lists: the drawing's `present` items from `at` on swap with the `count` held ones. */
    int at, present, count;
    /* Owned: BtPoints, a BtCurveSettings, BtCurve or BtNode pointers, BtPlaces, a BtProps or a
     * BtPage.
     */
    void *held;
    GBytes *delta; /* stands in for held points, as their difference from the present ones */
} BtChange;

/* Keeps the selection on the same points and curves. Reports the damage that solving would not
 * find. */
void bt_change_swap(BtChange *self, BtDrawing *drawing, BtSelection *selection,
                    BtDamageFunc damaged, void *data);
void bt_change_clear(BtChange *self);
/* Roughly the bytes that it keeps alive. */
size_t bt_change_size(const BtChange *self);
