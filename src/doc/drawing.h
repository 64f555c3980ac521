/* A drawing: what a file holds. Its nodes stand in a table by id, and groups list their members'
 * ids. Copies share the table, a block at a time, until they edit it. */
#pragma once

#include "doc/page.h"
#include "doc/shape.h"

#define BT_MAX_POINTS 2000000
/* Nodes and curves together. */
#define BT_MAX_PARTS 1000000
/* Of groups and clips within each other. */
#define BT_MAX_DEPTH 250
/* The position of a clip in the node that it clips. */
#define BT_CLIP_POSITION (-1)

typedef struct {
    BtPage page;
    GBytes *source; /* the SVG file that it was read from, or NULL */

    /*< private >*/
    GPtrArray *blocks;
    int n_ids;
} BtDrawing;

typedef struct {
    int shape, curve;
} BtCurveRef;

/* NULL gives the default page. */
BtDrawing *bt_drawing_new(const BtPage *page);
/* Cheap. The copy of a solved drawing may go to another thread. */
BtDrawing *bt_drawing_copy(const BtDrawing *self);
void bt_drawing_free(BtDrawing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtDrawing, bt_drawing_free)

/* Every id is below this. A deleted node keeps its id, for undo, but is no longer in the tree. */
static inline int bt_drawing_n_ids(const BtDrawing *self)
{
    return self->n_ids;
}

const BtNode *bt_drawing_node(const BtDrawing *self, int id);
/* The group that it is in, the node that it clips, or BT_NO_NODE. */
int bt_drawing_parent(const BtDrawing *self, int id);
int bt_drawing_position(const BtDrawing *self, int id);
BtNode *bt_drawing_edit_node(BtDrawing *self, int id);

/* Takes over a node, gives it the next id and puts it on top in a group, or with BT_NO_NODE nowhere
 * yet. */
int bt_drawing_add(BtDrawing *self, int group, BtNode *node);
/* Gives back the node with the last id, which must be in no group. */
BtNode *bt_drawing_pop(BtDrawing *self);

typedef struct {
    int position, id;
} BtPlace;

/* Puts loose nodes into a parent, or takes them out. The places are in rising order, and count as
 * they do with the nodes in. A clip comes alone. */
void bt_drawing_link(BtDrawing *self, int parent, const BtPlace *places, int count);
void bt_drawing_unlink(BtDrawing *self, int parent, const BtPlace *places, int count);
/* Makes a loose group the clip of a node that has none. */
void bt_drawing_set_clip(BtDrawing *self, int id, int clip);

/* Solves what was edited, at a cost that follows that. `damaged` may be NULL. */
void bt_drawing_solve_reporting(BtDrawing *self, BtDamageFunc damaged, void *data);
void bt_drawing_solve(BtDrawing *self);
/* Solves a part that need not be in the tree. */
void bt_drawing_solve_node(BtDrawing *self, int id);

/* In the page's unit. */
static inline double bt_drawing_tolerance(const BtDrawing *self)
{
    return BT_DEFAULT_TOLERANCE / self->page.unit->pixels;
}

static inline bool bt_drawing_is_empty(const BtDrawing *self)
{
    return bt_node_n_members(bt_drawing_node(self, BT_ROOT)) == 0;
}

static inline const BtCurve *bt_drawing_curve(const BtDrawing *self, BtCurveRef ref)
{
    return bt_shape_curve(bt_drawing_node(self, ref.shape), ref.curve);
}

static inline bool bt_curve_ref_equal(BtCurveRef a, BtCurveRef b)
{
    return a.shape == b.shape && a.curve == b.curve;
}
