/* Live effects: what a shape draws through its corner radii and its offset, and a group through its
 * boolean.
 *
 * Solving follows a node's recipe only if that is quick. Otherwise the node keeps its last result
 * and is `outdated`, until bt_drawing_finish() has done the work, usually on a copy in another
 * thread.
 *
 * If that work fails or is cancelled, the node gets a `failure` and shows its input. The mark is no
 * edit, so it is not in the history or in a file. It goes when the node's recipe changes. */
#pragma once

#include "doc/drawing.h"
#include "ops/progress.h"

/* Works out every outdated result in a solved drawing, and marks each node for which that fails or
 * is cancelled. It then gives false, with the name of the first such node and the reason. */
bool bt_drawing_finish(BtDrawing *self, BtProgress *progress, GError **error);
/* For work that needs the true outlines of all that shows in a node, such as an export. It also
 * takes up what was cancelled, and gives false if any mark remains. It leaves the groups around
 * the node unsolved. */
bool bt_drawing_require_results(BtDrawing *self, int id, BtProgress *progress, GError **error);
/* The first visible node in `id` that is marked, or BT_NO_NODE. */
int bt_drawing_find_failure(const BtDrawing *self, int id);
/* Makes the cancelled nodes in `id` outdated again, and gives their count. It must be solved then.
 */
int bt_drawing_resume_effects(BtDrawing *self, int id);
/* Takes what results it can use from a finished copy of an earlier state. It must be solved then.
 */
void bt_drawing_adopt_results(BtDrawing *self, const BtDrawing *finished);

static inline bool bt_drawing_is_outdated(const BtDrawing *self)
{
    return bt_drawing_node(self, BT_ROOT)->outdated;
}

static inline bool bt_node_is_cancelled(const BtNode *self)
{
    return g_error_matches(self->failure, BT_CURVE_ERROR, BT_CURVE_ERROR_CANCELLED);
}

/* A sentence for the designer on why a node's effects are not applied, or NULL if they are. */
char *bt_node_describe_failure(const BtNode *self);

/* Whether a node has a clip, and one without text, which this layer cannot outline. */
bool bt_drawing_clip_has_outline(const BtDrawing *self, int id);
/* Adds the area that a solved node covers, as far as such clips in it and on it let that show. */
void bt_recipe_add_node(BtRecipe *self, const BtDrawing *drawing, int id, int member);

/* The outermost boolean around a node, which is what gets painted; or the node itself. */
int bt_drawing_painted_as(const BtDrawing *self, int id);

/* A plain shape that looks like a solved shape or boolean, whose result is up to date. */
BtNode *bt_node_flatten(const BtNode *self);
/* Replaces a shape's mirror, radii and offset by the curves that they give, however long it takes.
 * If that fails, the shape keeps its radii and its offset. */
bool bt_shape_apply_effects(BtNode *self, GError **error);

/* Parts of solving. Each renews `drawn`, and reports what that changes. */
void bt_shape_solve_effects(BtNode *self, BtDamageFunc damaged, void *data);
void bt_boolean_solve(BtNode *self, const BtDrawing *drawing, BtDamageFunc damaged, void *data);
void bt_node_forget_result(BtNode *self);
