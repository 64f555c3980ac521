#include "doc/tree.h"

#include "doc/transform.h"

typedef struct {
    const BtDrawing *drawing;
    const BtNode *group;
    const BtWalker *walker;
} Visit;

static bool visit_members(BtBox box, int first, int end, bool leaf, void *data)
{
    const Visit *visit = data;
    if (!bt_box_touches(box, *visit->walker->box))
        return false;
    if (leaf)
        bt_drawing_walk(visit->drawing, bt_node_member(visit->group, first), visit->walker);
    return true;
}

void bt_drawing_walk(const BtDrawing *self, int id, const BtWalker *walker)
{
    const BtNode *node = bt_drawing_node(self, id);
    if (!walker->enter(node, id, walker->data))
        return;
    if (walker->box)
        bt_box_tree_visit(&node->boxes, visit_members, &(Visit){self, node, walker});
    for (int i = 0; !walker->box && i < bt_node_n_members(node); i++)
        bt_drawing_walk(self, bt_node_member(node, i), walker);
    if (walker->leave)
        walker->leave(node, id, walker->data);
}

typedef struct {
    const BtDrawing *drawing;
    BtListFlags flags;
    GArray *ids;
    BtWalker walker;
} Listing;

static bool list_node(const BtNode *node, int id, void *data)
{
    Listing *self = data;
    if ((node->props.hidden && !(self->flags & BT_LIST_HIDDEN)) ||
        (node->props.locked && !(self->flags & BT_LIST_LOCKED)))
        return false;
    bool leaf = node->kind != BT_GROUP || (node->props.boolean && (self->flags & BT_LIST_RESULTS));
    if (leaf || (self->flags & BT_LIST_GROUPS))
        g_array_append_val(self->ids, id);
    if (node->clip != BT_NO_NODE && (self->flags & BT_LIST_CLIPS))
        bt_drawing_walk(self->drawing, node->clip, &self->walker);
    return !leaf;
}

GArray *bt_ids_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(int));
}

static GArray *list(const BtDrawing *self, int id, const BtBox *box, BtListFlags flags)
{
    Listing listing = {self, flags, bt_ids_new(), {list_node, NULL, &listing, box}};
    bt_drawing_walk(self, id, &listing.walker);
    return listing.ids;
}

GArray *bt_drawing_list(const BtDrawing *self, int id, BtListFlags flags)
{
    return list(self, id, NULL, flags);
}

GArray *bt_drawing_list_in(const BtDrawing *self, BtBox box, BtListFlags flags)
{
    return list(self, BT_ROOT, &box, flags);
}

static int depth_of(const BtDrawing *self, int id)
{
    int depth = 0;
    while ((id = bt_drawing_parent(self, id)) != BT_NO_NODE)
        depth++;
    return depth;
}

static int compare_order(const void *first, const void *second, void *data)
{
    const BtDrawing *self = data;
    int a = *(const int *)first, b = *(const int *)second,
        deeper = depth_of(self, a) - depth_of(self, b);
    for (int i = 0; i < deeper; i++)
        a = bt_drawing_parent(self, a);
    for (int i = 0; i > deeper; i--)
        b = bt_drawing_parent(self, b);
    while (bt_drawing_parent(self, a) != bt_drawing_parent(self, b)) {
        a = bt_drawing_parent(self, a);
        b = bt_drawing_parent(self, b);
    }
    return a == b ? deeper : bt_drawing_position(self, a) - bt_drawing_position(self, b);
}

GArray *bt_drawing_sort(const BtDrawing *self, const BtIndexSet *ids)
{
    GArray *sorted = bt_ids_new();
    BT_INDEX_SET_FOREACH (id, ids)
        g_array_append_val(sorted, id);
    g_array_sort_with_data(sorted, compare_order, (void *)self);
    return sorted;
}

bool bt_drawing_is_within(const BtDrawing *self, int id, int outer)
{
    while (id != outer && id != BT_NO_NODE)
        id = bt_drawing_parent(self, id);
    return id == outer;
}

bool bt_drawing_is_editable(const BtDrawing *self, int id)
{
    for (; id >= 0; id = bt_drawing_parent(self, id))
        if (bt_drawing_node(self, id)->props.hidden || bt_drawing_node(self, id)->props.locked)
            return false;
    return id == BT_ROOT;
}

bool bt_drawing_is_in_clip(const BtDrawing *self, int id)
{
    while (id >= 0 && bt_drawing_position(self, id) != BT_CLIP_POSITION)
        id = bt_drawing_parent(self, id);
    return id >= 0;
}

static BtBox bounds_of(const BtDrawing *self, int id, bool ink)
{
    const BtNode *node = bt_drawing_node(self, id);
    BtBox box = ink ? bt_node_ink_bounds(node) : bt_node_bounds(node);
    if (ink && bt_node_is_container(node) && node->props.effects[BT_EFFECT_FILTER])
        box = node->rough_bounds;
    for (int i = 0; i < bt_node_n_painted_members(node); i++) {
        const BtNode *member = bt_drawing_node(self, bt_node_member(node, i));
        if (!member->props.hidden && !bt_box_encloses(box, member->rough_bounds))
            box = bt_box_union(box, bounds_of(self, bt_node_member(node, i), ink));
    }
    if (node->clip == BT_NO_NODE)
        return box;
    box = bt_box_intersect(box, bounds_of(self, node->clip, false));
    return bt_box_is_empty(box) ? BT_BOX_EMPTY : box;
}

BtBox bt_drawing_bounds(const BtDrawing *self, int id)
{
    return bounds_of(self, id, false);
}

BtBox bt_drawing_ink_bounds(const BtDrawing *self)
{
    return bounds_of(self, BT_ROOT, true);
}

bool bt_subtrees_equal(const BtDrawing *first, int first_id, const BtDrawing *second, int second_id)
{
    if (first_id == BT_NO_NODE || second_id == BT_NO_NODE)
        return first_id == second_id;
    const BtNode *a = bt_drawing_node(first, first_id), *b = bt_drawing_node(second, second_id);
    if (!bt_node_equal(a, b) || bt_node_n_members(a) != bt_node_n_members(b))
        return false;
    for (int i = 0; i < bt_node_n_members(a); i++)
        if (!bt_subtrees_equal(first, bt_node_member(a, i), second, bt_node_member(b, i)))
            return false;
    return bt_subtrees_equal(first, a->clip, second, b->clip);
}

bool bt_drawing_equal(const BtDrawing *a, const BtDrawing *b)
{
    return bt_page_equal(&a->page, &b->page) && bt_subtrees_equal(a, BT_ROOT, b, BT_ROOT);
}

int bt_drawing_graft(BtDrawing *self, int group, const BtDrawing *from, int id)
{
    const BtNode *node = bt_drawing_node(from, id);
    BtNode *copy = bt_node_copy_alone(node);
    bt_node_forget_idle_matrix(copy);
    int own = bt_drawing_add(self, group, copy);
    if (node->clip != BT_NO_NODE)
        bt_drawing_set_clip(self, own, bt_drawing_graft(self, BT_NO_NODE, from, node->clip));
    for (int i = 0; i < bt_node_n_members(node); i++)
        bt_drawing_graft(self, own, from, bt_node_member(node, i));
    return own;
}

void bt_drawing_transform(BtDrawing *self, int id, BtAffine map)
{
    g_autoptr(GArray) ids = bt_drawing_list(self, id, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (each, ids)
        bt_node_transform(bt_drawing_edit_node(self, *each), map);
}

void bt_drawing_convert(BtDrawing *self, const BtUnit *unit)
{
    BtPage *page = &self->page;
    double k = page->unit->pixels / unit->pixels;
    BtBox box = page->reference.box;
    page->unit = unit;
    page->width *= k;
    page->height *= k;
    page->grid *= k;
    page->reference.box = (BtBox){box.x0 * k, box.y0 * k, box.x1 * k, box.y1 * k};
    for (int i = 0; i < page->n_guides; i++)
        page->guides[i].at *= k;
    g_autoptr(GArray) ids =
        k == 1 ? bt_ids_new() : bt_drawing_list(self, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids) {
        BtNode *node = bt_drawing_edit_node(self, *id);
        bt_node_carry(node, bt_affine_scale(k, k));
        if (node->props.style.unscaled)
            bt_style_scale(&bt_node_edit_props(node)->style, k);
    }
    bt_drawing_solve(self);
}
