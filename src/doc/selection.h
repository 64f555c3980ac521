/* What is selected: curves, and some of their points and intervals. */
#pragma once

#include "doc/drawing.h"

typedef struct {
    BtCurveRef ref;
    BtIndexSet points, intervals;
} BtSelected;

/* Zero-initialised is empty. The items are in drawing order. */
typedef struct {
    BtSelected *items;
    int count;
} BtSelection;

void bt_selection_clear(BtSelection *self);
BtSelection bt_selection_copy(const BtSelection *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSelection, bt_selection_clear)

BtSelected *bt_selection_find(const BtSelection *self, BtCurveRef ref);
/* The curve's item, new if need be. It is valid until the next change. */
BtSelected *bt_selection_add(BtSelection *self, BtCurveRef ref);
void bt_selection_add_point(BtSelection *self, BtCurveRef ref, int point);
void bt_selection_add_shape(BtSelection *self, const BtDrawing *drawing, int shape);
void bt_selection_remove_shape(BtSelection *self, int shape);
/* Keeps the curves selected, and none of their points or intervals. */
void bt_selection_clear_parts(BtSelection *self);

bool bt_selection_has_shape(const BtSelection *self, int shape);
/* The shapes with a selected curve. */
BtIndexSet bt_selection_shapes(const BtSelection *self);
int bt_selection_count_points(const BtSelection *self);
bool bt_selection_has_parts(const BtSelection *self);
/* The intervals that a command on the selection means in one item: the selected ones and those
 * between selected points; failing that, those beside the selected points; and all of them if
 * nothing smaller than a curve is selected anywhere. */
BtIndexSet bt_selected_intervals(const BtSelected *item, const BtCurve *curve, bool has_parts);

/* Follows a change in the list of shapes, or with shape >= 0 in that shape's list of curves. */
void bt_selection_splice(BtSelection *self, int shape, int at, int removed, int added);

#define BT_SELECTION_FOREACH(item, selection)                                                      \
    for (BtSelected * (item) = (selection)->items;                                                 \
         (item) && (item) < (selection)->items + (selection)->count; (item)++)
