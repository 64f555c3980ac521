#include "doc/blend.h"
#include "doc/transform.h"

enum {
    OUTSIDE_CLIPS,
    INSIDE_CLIPS,
    N_LISTS
};

struct BtTreeBlend {
    int count;
    BtDrawing *drawings[BT_MAX_MASTERS];
    int ids[BT_MAX_MASTERS];
    BtBox bounds[BT_MAX_MASTERS];
    GPtrArray *blends[N_LISTS]; /* empty where the masters' counts differ */
};

static int list_of(const BtDrawing *drawing, int id)
{
    return bt_drawing_is_in_clip(drawing, id) ? INSIDE_CLIPS : OUTSIDE_CLIPS;
}

static GPtrArray *list_shapes(BtMaster master, int which)
{
    g_autoptr(GArray) ids = bt_drawing_list(master.drawing, master.id, BT_LIST_EVERYTHING);
    GPtrArray *shapes = g_ptr_array_new();
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(master.drawing, *id);
        if (node->kind == BT_SHAPE && list_of(master.drawing, *id) == which)
            g_ptr_array_add(shapes, (BtNode *)node);
    }
    return shapes;
}

int bt_master_count_shapes(BtMaster master)
{
    g_autoptr(GPtrArray) shapes = list_shapes(master, OUTSIDE_CLIPS);
    return (int)shapes->len;
}

static GPtrArray *blend_list(const BtMaster *masters, int count, int which, BtPairing pairing,
                             double tolerance)
{
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    GPtrArray *blends = g_ptr_array_new_with_free_func((GDestroyNotify)bt_blend_free);
    guint length = 0;
    for (int i = 0; i < count; i++) {
        GPtrArray *shapes = list_shapes(masters[i], which);
        g_ptr_array_add(lists, shapes);
        if (i > 0 && shapes->len != length)
            return blends;
        length = shapes->len;
    }
    for (guint k = 0; k < length; k++) {
        const BtNode *shapes[BT_MAX_MASTERS];
        for (int i = 0; i < count; i++)
            shapes[i] = ((GPtrArray *)lists->pdata[i])->pdata[k];
        g_ptr_array_add(blends, bt_blend_new(shapes, count, pairing, tolerance));
    }
    return blends;
}

BtTreeBlend *bt_tree_blend_new(const BtMaster *masters, int count, BtPairing pairing,
                               double tolerance)
{
    BtTreeBlend *self = g_new0(BtTreeBlend, 1);
    self->count = count;
    for (int i = 0; i < count; i++) {
        self->drawings[i] = bt_drawing_copy(masters[i].drawing);
        self->ids[i] = masters[i].id;
        self->bounds[i] = bt_drawing_bounds(masters[i].drawing, masters[i].id);
    }
    for (int which = 0; which < N_LISTS; which++)
        self->blends[which] = blend_list(masters, count, which, pairing, tolerance);
    return self;
}

void bt_tree_blend_free(BtTreeBlend *self)
{
    for (int i = 0; i < self->count; i++)
        bt_drawing_free(self->drawings[i]);
    for (int which = 0; which < N_LISTS; which++)
        g_ptr_array_unref(self->blends[which]);
    g_free(self);
}

/* From the heaviest master's box to the mix of all their boxes. */
static BtAffine follow_boxes(const BtTreeBlend *self, const double *weights, int heaviest)
{
    BtBox mix = {0};
    for (int i = 0; i < self->count; i++) {
        BtBox box = self->bounds[i];
        mix = (BtBox){mix.x0 + weights[i] * box.x0, mix.y0 + weights[i] * box.y0,
                      mix.x1 + weights[i] * box.x1, mix.y1 + weights[i] * box.y1};
    }
    BtAffine map = bt_affine_fit(self->bounds[heaviest], mix, "none");
    return bt_affine_is_regular(map) ? map : BT_AFFINE_IDENTITY;
}

typedef struct {
    const BtTreeBlend *blend;
    const double *weights;
    const BtDrawing *model;
    BtDrawing *result;
    BtAffine map;
    guint used[N_LISTS];
} Builder;

static int build(Builder *self, int group, int id)
{
    const BtNode *node = bt_drawing_node(self->model, id);
    int which = list_of(self->model, id);
    const GPtrArray *blends = self->blend->blends[which];
    bool blended = node->kind == BT_SHAPE && blends->len > 0;
    g_autoptr(BtNode) mixed =
        blended ? bt_blend_at(blends->pdata[self->used[which]++], self->weights) : NULL;
    BtNode *copy = bt_node_copy_alone(blended ? mixed : node);
    if (!blended)
        bt_node_carry(copy, self->map);
    bt_node_forget_idle_matrix(copy);
    int own = bt_drawing_add(self->result, group, copy);
    if (node->clip != BT_NO_NODE)
        bt_drawing_set_clip(self->result, own, build(self, BT_NO_NODE, node->clip));
    for (int i = 0; i < bt_node_n_members(node); i++)
        build(self, own, bt_node_member(node, i));
    return own;
}

void bt_tree_blend_add(const BtTreeBlend *self, const double *weights, BtDrawing *drawing)
{
    int heaviest = bt_heaviest(weights, self->count), id = self->ids[heaviest];
    Builder builder = {
        self, weights, self->drawings[heaviest], drawing, follow_boxes(self, weights, heaviest),
        {0}};
    const BtNode *model = bt_drawing_node(builder.model, id);
    if (id != BT_ROOT || !bt_group_is_plain(model)) {
        build(&builder, BT_ROOT, id);
        return;
    }
    for (int i = 0; i < bt_node_n_members(model); i++)
        build(&builder, BT_ROOT, bt_node_member(model, i));
}
