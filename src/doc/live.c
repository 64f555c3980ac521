#include "doc/live.h"

#include "doc/tree.h"
#include "ops/edit/parts.h"

void bt_node_forget_result(BtNode *self)
{
    self->restyled |= self->recipe != NULL;
    self->outdated = false;
    g_clear_pointer(&self->recipe, bt_recipe_unref);
    g_clear_pointer(&self->result, g_ptr_array_unref);
    g_clear_pointer(&self->result_recipe, bt_recipe_unref);
    g_clear_pointer(&self->shown, g_ptr_array_unref);
}

/* Takes the curves. */
static void set_result(BtNode *self, GPtrArray *curves, BtRecipe *recipe)
{
    bt_recipe_ref(recipe);
    g_clear_pointer(&self->result, g_ptr_array_unref);
    g_clear_pointer(&self->result_recipe, bt_recipe_unref);
    self->result = curves;
    self->result_recipe = recipe;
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

/* The stand-in for a result that was never made has no lengths for dashes. */
static GPtrArray *stand_in(const BtNode *self)
{
    bool usable = self->result && self->result_recipe->measured == self->recipe->measured;
    if (usable)
        return g_ptr_array_ref(self->result);
    return self->recipe->measured ? bt_curves_new() : bt_recipe_list_curves(self->recipe);
}

/* Takes the recipe. With `waiting`, some of its ingredients are themselves outdated. */
static void follow(BtNode *self, BtRecipe *recipe, bool waiting, BtDamageFunc damaged, void *data)
{
    g_autoptr(GPtrArray) before = g_steal_pointer(&self->shown);
    g_clear_pointer(&self->recipe, bt_recipe_unref);
    self->recipe = recipe;
    self->outdated = waiting || !self->result || !bt_recipe_equal(recipe, self->result_recipe);
    GPtrArray *curves = self->outdated && !waiting && bt_recipe_is_quick(recipe)
                            ? bt_recipe_follow(recipe, NULL, NULL)
                            : NULL;
    if (curves) {
        set_result(self, curves, recipe);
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
                                     .offset = props->offset,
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

void bt_boolean_solve(BtNode *self, const BtDrawing *drawing, BtDamageFunc damaged, void *data)
{
    BtRecipe *recipe = recipe_for(self);
    bool waiting = false;
    for (int i = 0; i < bt_node_n_members(self); i++) {
        g_autoptr(GArray) ids =
            bt_drawing_list(drawing, bt_node_member(self, i), BT_LIST_LOCKED | BT_LIST_RESULTS);
        BT_IDS_FOREACH (id, ids) {
            const BtNode *member = bt_drawing_node(drawing, *id);
            waiting |= member->outdated;
            if (bt_node_draws_curves(member))
                bt_recipe_add(recipe, member->drawn, bt_node_area(member).rule, i);
        }
    }
    follow(self, recipe, waiting, damaged, data);
}

static bool needs_result(const BtNode *node)
{
    return node->recipe && (!node->result || !bt_recipe_equal(node->recipe, node->result_recipe));
}

static bool finish(BtDrawing *self, int id, BtProgress *progress, GError **error)
{
    if (id == BT_NO_NODE || !bt_drawing_node(self, id)->outdated)
        return true;
    for (int i = 0; i < bt_node_n_members(bt_drawing_node(self, id)); i++)
        if (!finish(self, bt_node_member(bt_drawing_node(self, id), i), progress, error))
            return false;
    if (!finish(self, bt_drawing_node(self, id)->clip, progress, error))
        return false;
    bt_drawing_solve_node(self, id);
    const BtNode *node = bt_drawing_node(self, id);
    if (!needs_result(node))
        return true;
    GPtrArray *curves = bt_recipe_follow(node->recipe, progress, error);
    if (curves) {
        BtNode *own = bt_drawing_edit_node(self, id);
        set_result(own, curves, own->recipe);
        bt_drawing_solve_node(self, id);
    }
    return curves != NULL;
}

bool bt_drawing_finish(BtDrawing *self, BtProgress *progress, GError **error)
{
    bool finished = finish(self, BT_ROOT, progress, error);
    bt_drawing_solve(self);
    return finished;
}

static void adopt(BtDrawing *self, int id, const BtDrawing *finished)
{
    if (id == BT_NO_NODE || !bt_drawing_node(self, id)->outdated)
        return;
    const BtNode *done = id < bt_drawing_n_ids(finished) ? bt_drawing_node(finished, id) : NULL;
    if (done && done->result && bt_drawing_node(self, id)->recipe)
        set_result(bt_drawing_edit_node(self, id), g_ptr_array_ref(done->result),
                   done->result_recipe);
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

void bt_shape_apply_effects(BtNode *self)
{
    bt_shape_apply_mirror(self);
    bt_node_solve(self, NULL, NULL);
    if (!self->recipe)
        return;
    g_autoptr(GPtrArray) curves =
        self->outdated ? bt_recipe_follow(self->recipe, NULL, NULL) : g_ptr_array_ref(self->result);
    if (!curves)
        return;
    g_ptr_array_set_size(bt_shape_edit_curves(self), 0);
    for (guint i = 0; i < curves->len; i++)
        bt_shape_add_curve(self, bt_curve_ref(curves->pdata[i]));
    bt_node_edit_props(self)->offset = bt_props_default().offset;
}
