/* Walking a drawing's tree, and what follows from that. */
#pragma once

#include "doc/drawing.h"

typedef struct {
    /* Gives whether to go on into the node's members and then leave it. */
    bool (*enter)(const BtNode *node, int id, void *data);
    void (*leave)(const BtNode *node, int id, void *data); /* or NULL */
    void *data;
    /* If given, only nodes whose rough bounds touch it are met. */
    const BtBox *box;
} BtWalker;

/* Meets a node and all that is in it, in painting order. Clips are left to the walker. */
void bt_drawing_walk(const BtDrawing *self, int id, const BtWalker *walker);

/* Without any of these, a list has the leaves that are visible and not locked. */
typedef enum {
    BT_LIST_EDITABLE = 0,
    BT_LIST_LOCKED = 1 << 0,
    BT_LIST_HIDDEN = 1 << 1,
    BT_LIST_GROUPS = 1 << 2,  /* each before its members */
    BT_LIST_CLIPS = 1 << 3,   /* each after the node that it clips */
    BT_LIST_RESULTS = 1 << 4, /* a boolean counts as a leaf, and its members are left out */
    BT_LIST_LEAVES = BT_LIST_LOCKED | BT_LIST_HIDDEN,
    BT_LIST_NODES = BT_LIST_LEAVES | BT_LIST_GROUPS,
    BT_LIST_EVERYTHING = BT_LIST_NODES | BT_LIST_CLIPS,
} BtListFlags;

GArray *bt_ids_new(void);
/* The ids of a node and of what is in it, in painting order. */
GArray *bt_drawing_list(const BtDrawing *self, int id, BtListFlags flags);
/* The same for all the nodes whose rough bounds touch a box. */
GArray *bt_drawing_list_in(const BtDrawing *self, BtBox box, BtListFlags flags);
/* A set's ids in painting order. */
GArray *bt_drawing_sort(const BtDrawing *self, const BtIndexSet *ids);

#define BT_IDS_FOREACH(id, ids)                                                                    \
    for (const int *(id) = (const int *)(void *)(ids)->data;                                       \
         (id) && (id) < &g_array_index((ids), int, (ids)->len); (id)++)

/* Whether `id` is `outer`, or lies in it or in its clip. */
bool bt_drawing_is_within(const BtDrawing *self, int id, int outer);
/* Whether it is in the tree, and neither it nor anything around it is hidden or locked. */
bool bt_drawing_is_editable(const BtDrawing *self, int id);
bool bt_drawing_is_in_clip(const BtDrawing *self, int id);

/* The least box around a node's curves, text and frames, as far as its clips let them show. */
BtBox bt_drawing_bounds(const BtDrawing *self, int id);
/* The same around all visible ink. */
BtBox bt_drawing_ink_bounds(const BtDrawing *self);

/* Whether the pages and the trees are the same, whatever the ids and the sources. */
bool bt_drawing_equal(const BtDrawing *a, const BtDrawing *b);
/* The same for two nodes with all that is in them. Either id may be BT_NO_NODE. */
bool bt_subtrees_equal(const BtDrawing *first, int first_id, const BtDrawing *second,
                       int second_id);
/* Adds a copy of a node of another drawing, with all that is in it, as bt_drawing_add() does. */
int bt_drawing_graft(BtDrawing *self, int group, const BtDrawing *from, int id);
/* Applies bt_node_transform() to a node, to all that is in it and to its clip. */
void bt_drawing_transform(BtDrawing *self, int id, BtAffine map);
/* Gives the same drawing, at the same size, in another unit. */
void bt_drawing_convert(BtDrawing *self, const BtUnit *unit);
