/* What shows of a drawing's shapes, for booleans and for cutting: which of their curves enclose an
 * area, what their clips leave of them, and which of their effects have no outline. */
#pragma once

#include "doc/tree.h"
#include "ops/region/stencil.h"

/* `stencil` holds all the clips on the leaf and on the groups around it, and is NULL if there is
 * none. False stops the walk, and needs the job's error. */
typedef bool (*BtVisibleFunc)(int id, const BtStencil *stencil, void *data);

/* Visits the leaves that are not hidden, in painting order. A boolean counts as a leaf. The drawing
 * must be solved and its results up to date; a clip with text in it is passed over. */
bool bt_drawing_foreach_visible(const BtDrawing *self, const BtRegionJob *job, BtVisibleFunc func,
                                void *data);

/* The stencil of one such leaf, for the caller to free. False with the job's error. */
bool bt_drawing_make_stencil(const BtDrawing *self, int id, const BtRegionJob *job,
                             BtStencil **stencil);

/* Whether it has neither a fill nor a stroke, like the frame that many icons have. Such a shape
 * adds nothing to a union, though it can still cut another. */
bool bt_node_is_unpainted(const BtNode *self);
/* Whether a curve of a solved node has an inside. An open one has if it is filled or its ends meet,
 * unless it is straight. Any other is a line. */
bool bt_node_curve_has_area(const BtNode *self, const BtCurve *curve);
/* The drawn curves that have an inside, or the others. */
GPtrArray *bt_node_list_drawn(const BtNode *self, bool with_area);

/* The innermost group that holds all of some nodes. There must be at least one. */
int bt_drawing_common_group(const BtDrawing *self, const GArray *ids);
/* Where something that is made from all of a group's contents can stand, so that no clip, mask or
 * filter of just some of them applies to it: beside the outermost group between `id` and `group`
 * that has one, or else beside `id`. It gives that neighbour. No clip may lie between the two. */
int bt_drawing_step_out_of_clips(const BtDrawing *self, int id, int group);

/* Sentences for the designer about what a boolean passes over. They are NULL if there is nothing to
 * say. */

/* The masks, filters and markers in some nodes, and on the groups between them and `group`. */
char *bt_describe_ignored_effects(const BtDrawing *self, const GArray *ids, int group);
char *bt_describe_open_lines(int count);
