/* The part of the tree that is being edited. What lies under and over it stays as it is from one
 * frame to the next, so painting keeps those as layers. */
#pragma once

#include "doc/selection.h"

/* Immutable and reference counted. */
typedef struct BtFocus BtFocus;

/* NULL if nothing is selected. */
BtFocus *bt_focus_new(const BtDrawing *drawing, const BtSelection *selection);
BtFocus *bt_focus_ref(BtFocus *self);
void bt_focus_unref(BtFocus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtFocus, bt_focus_unref)

/* The positions of a group's members from the first that holds something selected to the last; or
 * NULL if none does. */
const BtSpan *bt_focus_span(const BtFocus *self, int group);
