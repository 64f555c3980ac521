#include "ops/mend/box-index.h"

#include <stdlib.h>

/* The budget, in boxes looked at. One search of a million scattered boxes looks at about 100. */
#define BASE_BUDGET 20000000
#define BUDGET_FOR_EACH 600

typedef struct {
    guint64 code;
    int number;
} Key;

static guint64 morton_code(BtVec place, BtBox all)
{
    double side = bt_vec_magnitude(bt_box_size(all));
    BtVec cell =
        bt_vec_scale(bt_vec_sub(place, bt_box_origin(all)), side > 0 ? G_MAXINT / side : 0);
    guint64 x = (guint64)fmin(fmax(cell.x, 0), G_MAXINT),
            y = (guint64)fmin(fmax(cell.y, 0), G_MAXINT), code = 0;
    for (int bit = 0; bit < 31; bit++)
        code |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << (2 * bit + 1);
    return code;
}

static int compare_keys(const void *first, const void *second)
{
    const Key *a = first, *b = second;
    return a->code != b->code ? (a->code > b->code ? 1 : -1) : a->number - b->number;
}

void bt_box_index_init(BtBoxIndex *self, const BtBox *boxes, int count)
{
    *self = (BtBoxIndex){.order = g_new(int, count + 1),
                         .budget = BASE_BUDGET + (gint64)BUDGET_FOR_EACH * count,
                         .found = g_array_new(FALSE, FALSE, sizeof(int))};
    g_autofree Key *keys = g_new(Key, count + 1);
    BtBox all = BT_BOX_EMPTY;
    for (int i = 0; i < count; i++)
        all = bt_box_union(all, boxes[i]);
    for (int i = 0; i < count; i++)
        keys[i] = (Key){morton_code(bt_box_centre(boxes[i]), all), i};
    qsort(keys, count, sizeof *keys, compare_keys);
    bt_box_tree_splice(&self->tree, 0, 0, count);
    for (int i = 0; i < count; i++) {
        self->order[i] = keys[i].number;
        self->tree.boxes[i] = boxes[keys[i].number];
    }
    bt_box_tree_refresh(&self->tree, 0, count);
}

void bt_box_index_clear(BtBoxIndex *self)
{
    bt_box_tree_clear(&self->tree);
    g_clear_pointer(&self->order, g_free);
    g_clear_pointer(&self->found, g_array_unref);
}

typedef struct {
    BtBoxIndex *index;
    BtBox box;
} Search;

static bool visit(BtBox box, int first, int end, bool leaf, void *data)
{
    const Search *search = data;
    if (--search->index->budget <= 0 || !bt_box_touches(box, search->box))
        return false;
    if (leaf)
        g_array_append_val(search->index->found, search->index->order[first]);
    return true;
}

GArray *bt_box_index_find(BtBoxIndex *self, BtBox box)
{
    g_array_set_size(self->found, 0);
    bt_box_tree_visit(&self->tree, visit, &(Search){self, box});
    return self->found;
}
