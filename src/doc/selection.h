/* What is selected: curves with some of their points and intervals, and nodes that have no curves.
 * Selecting a group selects all that is in it too. */
#pragma once

#include "doc/tree.h"

typedef struct {
    BtCurveRef ref;
    BtIndexSet points, intervals;
} BtSelected;

/* Zero-initialised is empty. The items are in the order of their references. */
typedef struct {
    BtSelected *items;
    int count;
    BtIndexSet others; /* ids */
} BtSelection;

static inline bool bt_selection_is_empty(const BtSelection *self)
{
    return self->count == 0 && self->others.n_spans == 0;
}

void bt_selection_clear(BtSelection *self);
BtSelection bt_selection_copy(const BtSelection *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSelection, bt_selection_clear)

BtSelected *bt_selection_find(const BtSelection *self, BtCurveRef ref);
/* The curve's item, new if need be. It is valid until the next change. */
BtSelected *bt_selection_add(BtSelection *self, BtCurveRef ref);
void bt_selection_add_point(BtSelection *self, BtCurveRef ref, int point);
void bt_selection_add_node(BtSelection *self, const BtDrawing *drawing, int id);
/* The same for a list of ids, in any order. */
void bt_selection_add_nodes(BtSelection *self, const BtDrawing *drawing, const GArray *ids);
/* The groups around it are then no longer selected whole. */
void bt_selection_remove_node(BtSelection *self, const BtDrawing *drawing, int id);
/* Forgets nodes that have left the tree. */
void bt_selection_prune(BtSelection *self, const BtDrawing *drawing);
/* Keeps the curves selected, and none of their points or intervals. */
void bt_selection_clear_parts(BtSelection *self);

bool bt_selection_has_node(const BtSelection *self, int id);
/* Every node that is selected, and those of them that are in none of the others. */
BtIndexSet bt_selection_nodes(const BtSelection *self);
BtIndexSet bt_selection_roots(const BtSelection *self, const BtDrawing *drawing);
/* The shapes with a selected curve. */
BtIndexSet bt_selection_shapes(const BtSelection *self);
int bt_selection_count_points(const BtSelection *self);
bool bt_selection_has_parts(const BtSelection *self);
/* The intervals that a command on the selection means in one item: the selected ones and those
 * between selected points; failing that, those beside the selected points; and all of them if
 * nothing smaller than a curve is selected anywhere. */
BtIndexSet bt_selected_intervals(const BtSelected *item, const BtCurve *curve, bool has_parts);

/* Follows a change in a shape's list of curves. */
void bt_selection_splice(BtSelection *self, int shape, int at, int removed, int added);

#define BT_SELECTION_FOREACH(item, selection)                                                      \
    for (BtSelected * (item) = (selection)->items;                                                 \
         (item) && (item) < (selection)->items + (selection)->count; (item)++)
