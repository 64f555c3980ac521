#include "doc/drawing.h"

#include "doc/live.h"

#define BLOCK_SIZE 256

typedef struct {
    BtNode *node;
    int parent, position;
} Slot;

typedef struct {
    gatomicrefcount refs;
    Slot slots[BLOCK_SIZE];
} Block;

static void block_unref(void *data)
{
    Block *block = data;
    if (!g_atomic_ref_count_dec(&block->refs))
        return;
    for (int i = 0; i < BLOCK_SIZE && block->slots[i].node; i++)
        bt_node_unref(block->slots[i].node);
    g_free(block);
}

static const Slot *slot_of(const BtDrawing *self, int id)
{
    g_assert(id >= BT_ROOT && id < self->n_ids);
    const Block *block = self->blocks->pdata[(id - BT_ROOT) / BLOCK_SIZE];
    return &block->slots[(id - BT_ROOT) % BLOCK_SIZE];
}

static Slot *own_slot(BtDrawing *self, int id)
{
    Block **block = (Block **)&self->blocks->pdata[(id - BT_ROOT) / BLOCK_SIZE];
    if (!g_atomic_ref_count_compare(&(*block)->refs, 1)) {
        Block *copy = g_new0(Block, 1);
        g_atomic_ref_count_init(&copy->refs);
        for (int i = 0; i < BLOCK_SIZE && (*block)->slots[i].node; i++) {
            copy->slots[i] = (*block)->slots[i];
            bt_node_ref(copy->slots[i].node);
        }
        block_unref(*block);
        *block = copy;
    }
    return (Slot *)slot_of(self, id);
}

BtDrawing *bt_drawing_new(const BtPage *page)
{
    BtDrawing *self = g_new(BtDrawing, 1);
    *self = (BtDrawing){.page = page ? bt_page_retain(page) : bt_page_default(),
                        .blocks = g_ptr_array_new_with_free_func(block_unref),
                        .n_ids = BT_ROOT};
    bt_drawing_add(self, BT_NO_NODE, bt_node_new(BT_GROUP, NULL));
    return self;
}

BtDrawing *bt_drawing_copy(const BtDrawing *self)
{
    BtDrawing *copy = g_new(BtDrawing, 1);
    *copy =
        (BtDrawing){bt_page_retain(&self->page), self->source ? g_bytes_ref(self->source) : NULL,
                    g_ptr_array_copy(self->blocks, NULL, NULL), self->n_ids};
    for (guint i = 0; i < self->blocks->len; i++)
        g_atomic_ref_count_inc(&((Block *)self->blocks->pdata[i])->refs);
    return copy;
}

void bt_drawing_free(BtDrawing *self)
{
    bt_page_release(&self->page);
    g_clear_pointer(&self->source, g_bytes_unref);
    g_ptr_array_unref(self->blocks);
    g_free(self);
}

const BtNode *bt_drawing_node(const BtDrawing *self, int id)
{
    return slot_of(self, id)->node;
}

int bt_drawing_parent(const BtDrawing *self, int id)
{
    return slot_of(self, id)->parent;
}

int bt_drawing_position(const BtDrawing *self, int id)
{
    return slot_of(self, id)->position;
}

/* An edited node's parent is edited too and knows of it, so solving finds it from the root. */
BtNode *bt_drawing_edit_node(BtDrawing *self, int id)
{
    Slot *slot = own_slot(self, id);
    BtNode *node = bt_node_unshare(&slot->node);
    if (!node->edited && slot->parent != BT_NO_NODE) {
        BtNode *parent = bt_drawing_edit_node(self, slot->parent);
        if (slot->position != BT_CLIP_POSITION && !parent->rearranged)
            g_array_append_val(parent->pending, id);
    }
    node->edited = true;
    return node;
}

int bt_drawing_add(BtDrawing *self, int group, BtNode *node)
{
    int id = self->n_ids++;
    if ((guint)(id - BT_ROOT) / BLOCK_SIZE == self->blocks->len) {
        Block *block = g_new0(Block, 1);
        g_atomic_ref_count_init(&block->refs);
        g_ptr_array_add(self->blocks, block);
    }
    *own_slot(self, id) = (Slot){node, BT_NO_NODE, 0};
    if (group != BT_NO_NODE)
        bt_drawing_link(self, group,
                        &(BtPlace){bt_node_n_members(bt_drawing_node(self, group)), id}, 1);
    return id;
}

BtNode *bt_drawing_pop(BtDrawing *self)
{
    BtNode *node = g_steal_pointer(&own_slot(self, self->n_ids - 1)->node);
    self->n_ids--;
    return node;
}

static void place(BtDrawing *self, int id, int parent, int position)
{
    Slot *slot = own_slot(self, id);
    slot->parent = parent;
    slot->position = position;
}

void bt_drawing_link(BtDrawing *self, int parent, const BtPlace *places, int count)
{
    BtNode *node = bt_drawing_edit_node(self, parent);
    if (places[0].position == BT_CLIP_POSITION) {
        node->clip = places[0].id;
        node->restyled = true;
        place(self, node->clip, parent, BT_CLIP_POSITION);
        return;
    }
    int *ids = (int *)(void *)g_array_set_size(node->members, node->members->len + count)->data;
    node->rearranged = true;
    for (int at = bt_node_n_members(node) - 1; count > 0; at--) {
        ids[at] = places[count - 1].position == at ? places[--count].id : ids[at - count];
        place(self, ids[at], parent, at);
    }
}

void bt_drawing_unlink(BtDrawing *self, int parent, const BtPlace *places, int count)
{
    BtNode *node = bt_drawing_edit_node(self, parent);
    for (int i = 0; i < count; i++)
        place(self, places[i].id, BT_NO_NODE, 0);
    if (places[0].position == BT_CLIP_POSITION) {
        node->clip = BT_NO_NODE;
        node->restyled = true;
        return;
    }
    int *ids = (int *)(void *)node->members->data, gone = 0;
    for (int at = places[0].position; at < bt_node_n_members(node); at++) {
        if (gone < count && places[gone].position == at) {
            gone++;
        } else {
            ids[at - gone] = ids[at];
            place(self, ids[at], parent, at - gone);
        }
    }
    g_array_set_size(node->members, node->members->len - count);
    node->rearranged = true;
}

void bt_drawing_set_clip(BtDrawing *self, int id, int clip)
{
    bt_drawing_link(self, id, &(BtPlace){BT_CLIP_POSITION, clip}, 1);
}

typedef struct {
    BtDrawing *drawing;
    BtDamageFunc damaged;
    void *data;
} Solver;

static void solve(const Solver *self, int id, bool in_clip);

static void solve_member(const Solver *self, BtNode *group, int id, bool in_clip)
{
    solve(self, id, in_clip);
    const Slot *slot = slot_of(self->drawing, id);
    group->boxes.boxes[slot->position] = slot->node->rough_bounds;
    group->blends |= slot->node->blends;
    group->outdated |= slot->node->outdated;
}

/* Gives the bounds of what the group draws itself. Only when a member has caught up must all be
 * asked whether the group has. */
static BtBox solve_result(const Solver *self, BtNode *group, bool had_outdated)
{
    if (group->props.boolean) {
        bt_boolean_solve(group, self->drawing, self->damaged, self->data);
    } else {
        bt_node_forget_result(group);
        g_ptr_array_set_size(group->drawn, 0);
    }
    for (int i = 0; had_outdated && !group->outdated && i < bt_node_n_members(group); i++)
        group->outdated = bt_drawing_node(self->drawing, bt_node_member(group, i))->outdated;
    return bt_shape_measure_drawn(group);
}

static void solve_group(const Solver *self, BtNode *group, bool in_clip)
{
    /* The members of a boolean are not painted. */
    const Solver *inner = group->props.boolean ? &(Solver){.drawing = self->drawing} : self;
    int count = bt_node_n_members(group);
    if (group->rearranged) {
        group->blends = false;
        bt_box_tree_splice(&group->boxes, 0, bt_box_tree_count(&group->boxes), count);
        for (int i = 0; i < count; i++)
            solve_member(inner, group, bt_node_member(group, i), in_clip);
        bt_box_tree_refresh(&group->boxes, 0, count);
    }
    for (guint i = 0; !group->rearranged && i < group->pending->len; i++) {
        int id = g_array_index(group->pending, int, i),
            position = bt_drawing_position(self->drawing, id);
        solve_member(inner, group, id, in_clip);
        bt_box_tree_refresh(&group->boxes, position, position + 1);
    }
    g_array_set_size(group->pending, 0);
    group->blends |= group->props.style.blend_mode != 0;
    BtBox own = solve_result(self, group, group->outdated);
    bt_node_finish_solve(group, bt_box_union(own, bt_box_tree_bounds(&group->boxes)), self->damaged,
                         self->data);
}

static void solve(const Solver *self, int id, bool in_clip)
{
    if (!bt_drawing_node(self->drawing, id)->edited)
        return;
    BtNode *node = bt_node_unshare(&own_slot(self->drawing, id)->node);
    /* A clip's shapes count as filled, which the damage of their curves does not know. A clip that
     * has lost its last shape hides everything. */
    node->restyled |= in_clip;
    node->tolerance = bt_drawing_tolerance(self->drawing);
    if (node->clip != BT_NO_NODE) {
        node->restyled |= bt_drawing_node(self->drawing, node->clip)->rearranged;
        solve(self, node->clip, true);
    }
    if (node->kind == BT_GROUP)
        solve_group(self, node, in_clip);
    else
        bt_node_solve(node, self->damaged, self->data);
    node->outdated |=
        node->clip != BT_NO_NODE && bt_drawing_node(self->drawing, node->clip)->outdated;
}

void bt_drawing_solve_reporting(BtDrawing *self, BtDamageFunc damaged, void *data)
{
    solve(&(Solver){self, damaged, data}, BT_ROOT, false);
}

void bt_drawing_solve(BtDrawing *self)
{
    bt_drawing_solve_node(self, BT_ROOT);
}

void bt_drawing_solve_node(BtDrawing *self, int id)
{
    solve(&(Solver){.drawing = self}, id, false);
}
