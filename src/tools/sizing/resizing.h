/* Gives the selection a size that shows, although offsets and corner radii do not stretch with it.
 */
#pragma once

#include "tools/editor.h"

typedef enum {
    BT_RESIZE_REACHED,
    BT_RESIZE_MISSED,    /* the result is the nearest that was found */
    BT_RESIZE_TOO_SMALL, /* the selection would have to shrink to nothing */
    BT_RESIZE_UNCHECKED  /* the result is an estimate, since trying it would take too long */
} BtResizeOutcome;

typedef struct {
    BtAffine map; /* for bt_transform_selected_shapes() */
    BtBox box;    /* that the selection then shows */
    BtResizeOutcome outcome;
} BtResize;

typedef struct BtResizing BtResizing;

/* Takes a snapshot of the editable selection. The document must be solved. */
BtResizing *bt_resizing_new(BtEditor *editor);
void bt_resizing_free(BtResizing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtResizing, bt_resizing_free)

/* Whether a document that has been rewound must be solved before it is transformed. That is so if a
 * boolean has a gradient, since the gradient is placed by the box of the result. */
bool bt_resizing_needs_solving(const BtResizing *self);
/* Finds the map after which the selection shows its old box, scaled about `anchor`. A negative
 * factor flips it, and neither may be zero. With `hurried` it does no more work than suits one
 * move of a drag. */
BtResize bt_resizing_find(const BtResizing *self, BtVec scale, BtVec anchor, bool hurried);
/* Says why a size was not reached, if it was not. */
void bt_resize_explain(const BtResize *self, BtEditor *editor);
