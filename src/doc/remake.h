/* Plain shapes made from others: outlined strokes, cut pieces and built regions.
 *
 * The slow part reads solved nodes whose results are up to date, and may run in any thread. It
 * gives the shapes that are to stand in a node's place: NULL after an error, and none to leave it
 * be. */
#pragma once

#include "doc/edit.h"
#include "doc/visible.h"

/* An empty list that holds a reference on each of its nodes. */
GPtrArray *bt_nodes_new(void);
/* A shape in a node's style, with its gradients where they were, and with other curves. */
BtNode *bt_shape_like(const BtNode *model, const GPtrArray *curves);

/* Solved curves round what a stroked node's pen covers, or NULL after the job's error. */
GPtrArray *bt_node_stroke_region(const BtNode *self, const BtRegionJob *job);
/* What else the node paints, if anything, and its stroke as a filled shape, in painting order. */
GPtrArray *bt_node_outline_stroke(const BtNode *self, const BtRegionJob *job);
/* The pieces that a line cuts it into. Open curves without a fill are cut as lines. */
GPtrArray *bt_node_cut(const BtNode *self, BtVec from, BtVec to, const BtRegionJob *job);

/* Puts shapes in the place of a node, each with its clip, and adds their ids to `ids`, which may be
 * NULL. Shapes without curves are left out. With `as_one`, several share the node's opacity, blend
 * mode, clip and effects in a group. It needs an open step. */
void bt_document_replace(BtDocument *self, int id, const GPtrArray *shapes, bool as_one,
                         GArray *ids);

/* Makes a loose group clip a node, besides any clip that it has. */
void bt_document_add_clip(BtDocument *self, int id, int clip);
/* The same with a copy of another node's clip, if that has one. */
void bt_document_copy_clip(BtDocument *self, int from, int to);
void bt_document_drop_clip(BtDocument *self, int id);
/* Puts a shape just above a solved one, with the stroked lines of that one and with its clip. It
 * gives the new id, or BT_NO_NODE if there are no such lines. */
int bt_document_copy_lines(BtDocument *self, int id);
