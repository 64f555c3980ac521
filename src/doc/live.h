/* Live effects: what a shape draws through its corner radii and its offset, and a group through its
 * boolean.
 *
 * Solving follows a node's recipe only if that is quick. Otherwise the node keeps its last result
 * and is `outdated`, until bt_drawing_finish() has done the work, usually on a copy in another
 * thread. */
#pragma once

#include "doc/drawing.h"
#include "ops/progress.h"

/* Brings every result in a solved drawing up to date. */
bool bt_drawing_finish(BtDrawing *self, BtProgress *progress, GError **error);
/* Takes what results it can use from a finished copy of an earlier state. It must be solved then.
 */
void bt_drawing_adopt_results(BtDrawing *self, const BtDrawing *finished);

static inline bool bt_drawing_is_outdated(const BtDrawing *self)
{
    return bt_drawing_node(self, BT_ROOT)->outdated;
}

/* The outermost boolean around a node, which is what gets painted; or the node itself. */
int bt_drawing_painted_as(const BtDrawing *self, int id);

/* A plain shape that looks like a solved shape or boolean, whose result is up to date. */
BtNode *bt_node_flatten(const BtNode *self);
/* Replaces a shape's mirror, radii and offset by the curves that they give, however long it takes.
 */
void bt_shape_apply_effects(BtNode *self);

/* Parts of solving. Each renews `drawn`, and reports what that changes. */
void bt_shape_solve_effects(BtNode *self, BtDamageFunc damaged, void *data);
void bt_boolean_solve(BtNode *self, const BtDrawing *drawing, BtDamageFunc damaged, void *data);
void bt_node_forget_result(BtNode *self);
