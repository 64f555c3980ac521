/* Matches nodes with elements, and keeps the list of changes to each. */
#include "doc/live.h"
#include "io/svg/rewrite/private.h"

static void clear_patch(void *data)
{
    BtPatch *patch = data;
    g_free(patch->name);
    g_free(patch->value);
    g_clear_pointer(&patch->defs, g_ptr_array_unref);
}

BtPlan *bt_plan_new(BtRewriter *self, int id, int element)
{
    BtPlan *plan = g_new(BtPlan, 1);
    *plan = (BtPlan){.id = id,
                     .element = element,
                     .patches = g_array_new(FALSE, TRUE, sizeof(BtPatch)),
                     .fresh = element == 0,
                     .offset = BT_NOT_EMITTED};
    g_array_set_clear_func(plan->patches, clear_patch);
    g_ptr_array_add(self->plans, plan);
    if (id != BT_NO_NODE)
        self->by_id[id - BT_ROOT] = plan;
    if (element)
        self->by_element[element] = plan;
    return plan;
}

void bt_plan_free(void *data)
{
    BtPlan *plan = data;
    g_array_unref(plan->patches);
    g_free(plan->content);
    g_free(plan);
}

/* A switch shows one child, so it can hold nothing but what it had. If it was kept as an operand,
 * the original node does not say what that was. */
static bool breaks_switch(const BtRewriter *self, const BtNode *node, const BtNode *original)
{
    if (!bt_source_is(self->source, node->props.element, "switch"))
        return false;
    int id = self->original_ids[node->props.element];
    if (bt_drawing_painted_as(self->original->drawing, id) != id ||
        bt_node_n_members(node) != bt_node_n_members(original))
        return true;
    return bt_node_n_members(node) > 0 &&
           bt_drawing_node(self->drawing, bt_node_member(node, 0))->props.element !=
               bt_drawing_node(self->original->drawing, bt_node_member(original, 0))->props.element;
}

/* The node of the original reading whose element a node may have, or NULL. An element goes to one
 * node only, and a group's cannot serve for a shape or the other way round. */
static const BtNode *find_original(const BtRewriter *self, const BtNode *node)
{
    int element = node->props.element;
    if (element > self->original->n_elements || !bt_element_was_node(self, element) ||
        self->by_element[element])
        return NULL;
    const BtNode *original = bt_drawing_node(self->original->drawing, self->original_ids[element]);
    return bt_node_is_container(original) == bt_node_is_container(node) ? original : NULL;
}

static void plan_node(BtRewriter *self, int id)
{
    const BtNode *node = bt_drawing_node(self->drawing, id), *original = find_original(self, node);
    int parent_id = bt_drawing_parent(self->drawing, id);
    const BtPlan *parent = bt_plan_of(self, parent_id);
    BtPlan *plan = bt_plan_new(self, id, original ? node->props.element : 0);
    plan->operand = parent->operand || bt_drawing_node(self->drawing, parent_id)->props.boolean;
    plan->space = original ? node->props.matrix : bt_svg_choose_space(node, parent->space);
    if (original && !plan->operand)
        plan->fresh = original->kind != node->kind || breaks_switch(self, node, original);
}

void bt_rewriter_plan_nodes(BtRewriter *self)
{
    const BtDrawing *original = self->original->drawing;
    g_autoptr(GArray) ids = bt_drawing_list(self->drawing, BT_ROOT, BT_LIST_NODES);
    double units = original->page.unit->pixels / self->drawing->page.unit->pixels;
    bt_plan_new(self, BT_ROOT, 1)->space = bt_affine_then(
        bt_drawing_node(original, BT_ROOT)->props.matrix, bt_affine_scale(units, units));
    BT_IDS_FOREACH (id, ids)
        if (*id != BT_ROOT)
            plan_node(self, *id);
}

BtPatch *bt_plan_find(const BtPlan *self, const char *name)
{
    for (guint i = 0; i < self->patches->len; i++)
        if (g_str_equal(g_array_index(self->patches, BtPatch, i).name, name))
            return &g_array_index(self->patches, BtPatch, i);
    return NULL;
}

void bt_plan_set(BtPlan *self, const char *name, const char *value, BtSetting setting)
{
    BtPatch patch = {g_strdup(name), g_strdup(value), setting, NULL},
            *old = bt_plan_find(self, name);
    if (old) {
        clear_patch(old);
        *old = patch;
    } else {
        g_array_append_val(self->patches, patch);
    }
}

void bt_rewriter_write_afresh(BtRewriter *self, BtPlan *plan)
{
    self->stuck |= plan->fresh || plan->id == BT_ROOT;
    self->changed = true;
    g_array_set_size(plan->patches, 0);
    g_clear_pointer(&plan->content, g_free);
    plan->rename = NULL;
    plan->clip_in_place = plan->clip_replaced = false;
    plan->fresh = true;
}

/* Another program may have given Batten's namespace a prefix of its own. The attribute under that
 * prefix is the same attribute, and must not stay beside the new one. */
static void remove_alias(const BtRewriter *self, GString *tag, const char *name)
{
    g_autofree char *alias = bt_source_alias(self->source, name);
    if (alias)
        bt_tag_set(tag, alias, NULL);
}

void bt_rewriter_apply(BtRewriter *self, const BtPlan *plan, GString *tag)
{
    if (plan->rename)
        bt_tag_rename(tag, plan->rename);
    for (guint i = 0; i < plan->patches->len; i++) {
        const BtPatch *patch = &g_array_index(plan->patches, BtPatch, i);
        g_autoptr(GString) value = g_string_new(patch->value);
        bt_svg_writer_need(&self->writer, patch->defs);
        if (patch->defs)
            bt_source_avoid_ids(self->source, value);
        remove_alias(self, tag, patch->name);
        if (patch->setting == BT_SET_ATTRIBUTE)
            bt_tag_set(tag, patch->name, patch->value ? value->str : NULL);
        else if (patch->setting == BT_SET_PROPERTY &&
                 !bt_tag_has_declaration(tag->str, patch->name))
            bt_tag_set(tag, patch->name, value->len ? value->str : NULL);
        else
            bt_tag_declare(tag, patch->name, value->str, patch->setting == BT_SET_IMPORTANT);
    }
}
