/* A gesture from press to release. The editor opens its step, and before every move rewinds it, so
 * `move` always works from the document as it was at the press. */
#pragma once

#include "tools/editor.h"

#include <glib/gi18n.h>

typedef struct {
    /* The undo step's name, translatable. Without one the drag edits nothing. */
    const char *label;
    const char *hint; /* translatable */
    /* Whether the press itself is the first move. Otherwise the pointer must go a few pixels. */
    bool immediate;
    /* Whether it only moves or turns the selected nodes, so that their lengths stay the same. */
    bool rigid;
    void (*move)(BtDrag *self, BtEditor *editor, const BtPointer *pointer);
    /* The rest may be NULL. `click` is a release without a move; `finish` comes before the commit.
     */
    void (*click)(BtDrag *self, BtEditor *editor);
    void (*finish)(BtDrag *self, BtEditor *editor);
    void (*draw)(BtDrag *self, BtEditor *editor, BtOverlay *overlay);
    void (*clear)(BtDrag *self);
} BtDragClass;

/* The first member of each kind's own struct. */
struct BtDrag {
    const BtDragClass *klass;
    BtPointer press;
    BtHit hit;
    bool started; /* `move` has run */
    bool moved;   /* the pointer has left the place of the press */
};

/* A zeroed struct of that size, on the editor's last press and what it hit. */
void *bt_drag_new(const BtDragClass *klass, size_t size, const BtEditor *editor);

/* Where the thing that was hit would now be, if it kept its offset from the pointer. */
static inline BtVec bt_drag_target(const BtDrag *self, const BtPointer *pointer)
{
    return bt_vec_add(self->hit.pos, bt_vec_sub(pointer->pos, self->press.pos));
}

/* The drags that more than one tool has, each on the editor's hit. */
BtDrag *bt_drag_points(BtEditor *editor);
BtDrag *bt_drag_handle(BtEditor *editor);
BtDrag *bt_drag_higher(BtEditor *editor);
BtDrag *bt_drag_width(BtEditor *editor);
BtDrag *bt_drag_radius(BtEditor *editor);
BtDrag *bt_drag_offset(BtEditor *editor);
BtDrag *bt_drag_grip(BtEditor *editor);
BtDrag *bt_drag_curve(BtEditor *editor);
/* A guide, or a mirror's axis. A guide with index -1 is new, with its axis in `detail`. */
BtDrag *bt_drag_line(BtEditor *editor);
/* Selects the points in a box, or with `shapes` the whole shapes. */
BtDrag *bt_drag_band(BtEditor *editor, bool shapes);
/* Sets the box of the editor's `framing`. */
BtDrag *bt_drag_framing(BtEditor *editor);
