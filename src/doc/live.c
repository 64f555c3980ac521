#include "doc/live.h"

#include "doc/tree.h"
#include "ops/edit/parts.h"

#include <glib/gi18n.h>

static void clear_result(BtNode *self)
{
    g_clear_pointer(&self->result, g_ptr_array_unref);
    g_clear_pointer(&self->result_recipe, bt_recipe_unref);
    g_clear_error(&self->failure);
}

void bt_node_forget_result(BtNode *self)
{
    self->restyled |= self->recipe != NULL;
    self->outdated = false;
    clear_result(self);
    g_clear_pointer(&self->recipe, bt_recipe_unref);
    g_clear_pointer(&self->shown, g_ptr_array_unref);
}

/* Takes the curves. With a failure, they are the recipe's input. */
static void set_result(BtNode *self, GPtrArray *curves, BtRecipe *recipe, const GError *failure)
{
    bt_recipe_ref(recipe);
    clear_result(self);
    self->result = curves;
    self->result_recipe = recipe;
    self->failure = failure ? g_error_copy(failure) : NULL;
}

static bool needs_result(const BtNode *node)
{
    return node->recipe && (!node->result || !bt_recipe_equal(node->recipe, node->result_recipe));
}

static bool are_closed_and_even(const GPtrArray *curves)
{
    for (guint i = 0; i < curves->len; i++) {
        const BtCurve *curve = curves->pdata[i];
        if (!curve->settings.closed || curve->varies_width)
            return false;
    }
    return true;
}

/* The last result if that can be drawn in the node's style, and else the input. */
static GPtrArray *stand_in(const BtNode *self)
{
    bool usable = self->result && self->result_recipe->measured == self->recipe->measured;
    return usable ? g_ptr_array_ref(self->result) : bt_recipe_list_input(self->recipe);
}

/* Takes the recipe. With `waiting`, some of its ingredients are themselves outdated. */
static void follow(BtNode *self, BtRecipe *recipe, bool waiting, BtDamageFunc damaged, void *data)
{
    g_autoptr(GPtrArray) before = g_steal_pointer(&self->shown);
    g_clear_pointer(&self->recipe, bt_recipe_unref);
    self->recipe = recipe;
    self->outdated = waiting || needs_result(self);
    if (self->outdated && self->failure)
        clear_result(self);
    GPtrArray *curves = self->outdated && !waiting && bt_recipe_is_quick(recipe)
                            ? bt_recipe_follow(recipe, NULL, NULL)
                            : NULL;
    if (curves) {
        set_result(self, curves, recipe, NULL);
        self->outdated = false;
    }
    self->shown = stand_in(self);
    g_ptr_array_set_size(self->drawn, 0);
    g_ptr_array_extend(self->drawn, self->shown, NULL, NULL);
    if (before == self->shown)
        return;
    self->restyled |= !before || !curves || recipe->measured || !are_closed_and_even(before) ||
                      !are_closed_and_even(self->shown);
    if (damaged && !self->restyled)
        damaged(&(BtDamage){bt_box_grow(bt_curves_difference(before, self->shown),
                                        bt_style_radius(&self->props.style)),
                            INFINITY, false},
                data);
}

static BtRecipe *recipe_for(const BtNode *self)
{
    const BtProps *props = &self->props;
    return bt_recipe_new(&(BtRecipe){.boolean = props->boolean,
                                     .offset = bt_props_orient_offset(props, props->offset),
                                     .filled = props->style.fill.on,
                                     .measured = bt_style_is_dashed(&props->style),
                                     .tolerance = self->tolerance});
}

void bt_shape_solve_effects(BtNode *self, BtDamageFunc damaged, void *data)
{
    BtRecipe *recipe = recipe_for(self);
    bt_recipe_add(recipe, self->drawn, bt_node_area(self).rule, 0);
    follow(self, recipe, false, damaged, data);
}

bool bt_drawing_clip_has_outline(const BtDrawing *self, int id)
{
    int clip = bt_drawing_node(self, id)->clip;
    if (clip == BT_NO_NODE)
        return false;
    g_autoptr(GArray) leaves = bt_drawing_list(self, clip, BT_LIST_LOCKED | BT_LIST_CLIPS);
    BT_IDS_FOREACH (leaf, leaves)
        if (bt_drawing_node(self, *leaf)->kind == BT_TEXT)
            return false;
    return true;
}

static void add_unclipped(BtRecipe *recipe, const BtDrawing *drawing, int id, int member)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    if (bt_node_draws_curves(node))
        bt_recipe_add(recipe, node->drawn, bt_node_area(node).rule, member);
    for (int i = 0; i < bt_node_n_painted_members(node); i++)
        bt_recipe_add_node(recipe, drawing, bt_node_member(node, i), member);
}

void bt_recipe_add_node(BtRecipe *self, const BtDrawing *drawing, int id, int member)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    if (node->props.hidden)
        return;
    if (!bt_drawing_clip_has_outline(drawing, id)) {
        add_unclipped(self, drawing, id, member);
        return;
    }
    g_autoptr(BtRecipe) clipped =
        bt_recipe_new(&(BtRecipe){.boolean = BT_BOOLEAN_INTERSECT, .tolerance = self->tolerance});
    g_autoptr(GPtrArray) nothing = bt_curves_new();
    add_unclipped(clipped, drawing, id, 0);
    guint n_own = clipped->ingredients->len;
    bt_recipe_add_node(clipped, drawing, node->clip, 1);
    /* A clip with no shapes hides everything. */
    if (clipped->ingredients->len == n_own)
        bt_recipe_add(clipped, nothing, BT_WINDING_NONZERO, 1);
    if (n_own > 0)
        bt_recipe_add_nested(self, clipped, member);
}

void bt_boolean_solve(BtNode *self, const BtDrawing *drawing, BtDamageFunc damaged, void *data)
{
    BtRecipe *recipe = recipe_for(self);
    bool waiting = false;
    for (int i = 0; i < bt_node_n_members(self); i++) {
        const BtNode *member = bt_drawing_node(drawing, bt_node_member(self, i));
        waiting |= member->outdated && !member->props.hidden;
        bt_recipe_add_node(recipe, drawing, bt_node_member(self, i), i);
    }
    follow(self, recipe, waiting, damaged, data);
}

char *bt_node_describe_failure(const BtNode *self)
{
    if (!self->failure)
        return NULL;
    if (bt_node_is_cancelled(self))
        return g_strdup(_("Shown without its effects, since working them out was cancelled. Resume "
                          "Effects starts again."));
    return g_strdup_printf(_("Shown without its effects: %s."), self->failure->message);
}

/* Gives false. Only the first failure is reported. */
static bool report_failure(const BtDrawing *self, int id, GError **error)
{
    const BtNode *node = bt_drawing_node(self, id);
    if (!error || *error)
        return false;
    *error = g_error_copy(node->failure);
    if (node->props.name)
        g_prefix_error(error, _("“%s”: "), node->props.name);
    else
        g_prefix_error(error, _("shape %d: "), id + 1);
    return false;
}

static bool work_out(BtDrawing *self, int id, BtProgress *progress, GError **error)
{
    g_autoptr(GError) failure = NULL;
    BtNode *node = bt_drawing_edit_node(self, id);
    GPtrArray *curves = bt_progress_report(progress, 0, &failure)
                            ? bt_recipe_follow(node->recipe, progress, &failure)
                            : NULL;
    set_result(node, curves ? curves : bt_recipe_list_input(node->recipe), node->recipe, failure);
    bt_drawing_solve_node(self, id);
    return curves || report_failure(self, id, error);
}

/* Members and clips come first, since a boolean is made from their results. */
static bool finish(BtDrawing *self, int id, BtProgress *progress, GError **error)
{
    bool finished = true;
    if (id == BT_NO_NODE || !bt_drawing_node(self, id)->outdated)
        return true;
    for (int i = 0; i < bt_node_n_members(bt_drawing_node(self, id)); i++)
        finished &= finish(self, bt_node_member(bt_drawing_node(self, id), i), progress, error);
    finished &= finish(self, bt_drawing_node(self, id)->clip, progress, error);
    bt_drawing_solve_node(self, id);
    if (needs_result(bt_drawing_node(self, id)))
        finished &= work_out(self, id, progress, error);
    return finished;
}

bool bt_drawing_finish(BtDrawing *self, BtProgress *progress, GError **error)
{
    bool finished = finish(self, BT_ROOT, progress, error);
    bt_drawing_solve(self);
    return finished;
}

int bt_drawing_find_failure(const BtDrawing *self, int id)
{
    g_autoptr(GArray) ids =
        bt_drawing_list(self, id, BT_LIST_LOCKED | BT_LIST_GROUPS | BT_LIST_CLIPS);
    BT_IDS_FOREACH (each, ids)
        if (bt_drawing_node(self, *each)->failure)
            return *each;
    return BT_NO_NODE;
}

int bt_drawing_resume_effects(BtDrawing *self, int id)
{
    g_autoptr(GArray) ids = bt_drawing_list(self, id, BT_LIST_EVERYTHING);
    int count = 0;
    BT_IDS_FOREACH (each, ids) {
        if (bt_node_is_cancelled(bt_drawing_node(self, *each))) {
            clear_result(bt_drawing_edit_node(self, *each));
            count++;
        }
    }
    return count;
}

bool bt_drawing_require_results(BtDrawing *self, int id, BtProgress *progress, GError **error)
{
    bt_drawing_resume_effects(self, id);
    bt_drawing_solve_node(self, id);
    finish(self, id, progress, NULL);
    int failed = bt_drawing_find_failure(self, id);
    return failed == BT_NO_NODE || report_failure(self, failed, error);
}

static void adopt(BtDrawing *self, int id, const BtDrawing *finished)
{
    if (id == BT_NO_NODE || !bt_drawing_node(self, id)->outdated)
        return;
    const BtNode *done = id < bt_drawing_n_ids(finished) ? bt_drawing_node(finished, id) : NULL;
    if (done && done->result && bt_drawing_node(self, id)->recipe)
        set_result(bt_drawing_edit_node(self, id), g_ptr_array_ref(done->result),
                   done->result_recipe, done->failure);
    for (int i = 0; i < bt_node_n_members(bt_drawing_node(self, id)); i++)
        adopt(self, bt_node_member(bt_drawing_node(self, id), i), finished);
    adopt(self, bt_drawing_node(self, id)->clip, finished);
}

void bt_drawing_adopt_results(BtDrawing *self, const BtDrawing *finished)
{
    adopt(self, BT_ROOT, finished);
}

int bt_drawing_painted_as(const BtDrawing *self, int id)
{
    int painted = id;
    for (; id >= 0 && bt_drawing_position(self, id) != BT_CLIP_POSITION;
         id = bt_drawing_parent(self, id))
        if (bt_drawing_node(self, id)->props.boolean)
            painted = id;
    return painted;
}

BtNode *bt_node_flatten(const BtNode *self)
{
    BtProps props = self->props;
    props.boolean = BT_BOOLEAN_NONE;
    props.offset = bt_props_default().offset;
    props.mirror = (BtAxisLine){0};
    props.layer = false;
    BtNode *shape = bt_shape_new(&props);
    for (int i = 0; i < bt_shape_n_drawn(self); i++)
        bt_shape_add_curve(shape, bt_curve_copy_plain(bt_shape_drawn(self, i), false));
    return shape;
}

bool bt_shape_apply_effects(BtNode *self, GError **error)
{
    bt_shape_apply_mirror(self);
    bt_node_solve(self, NULL, NULL);
    if (!self->recipe)
        return true;
    g_autoptr(GPtrArray) curves = self->outdated || self->failure
                                      ? bt_recipe_follow(self->recipe, NULL, error)
                                      : g_ptr_array_ref(self->result);
    if (!curves)
        return false;
    g_ptr_array_set_size(bt_shape_edit_curves(self), 0);
    for (guint i = 0; i < curves->len; i++)
        bt_shape_add_curve(self, bt_curve_ref(curves->pdata[i]));
    bt_node_edit_props(self)->offset = bt_props_default().offset;
    return true;
}
