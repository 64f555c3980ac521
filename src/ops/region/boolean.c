#include "ops/region/region.h"

const char *const bt_boolean_names[] = {"none", "union", "subtract", "intersect", "exclude", NULL};

typedef struct {
    BtBoolean boolean;
    int n_operands;
} Rule;

static bool is_kept(int face, const bool *inside, int count, const void *data)
{
    const Rule *rule = data;
    switch (rule->boolean) {
    case BT_BOOLEAN_SUBTRACT:
        return inside[0] && count == 1;
    case BT_BOOLEAN_INTERSECT:
        return count == rule->n_operands;
    case BT_BOOLEAN_EXCLUDE:
        return count % 2 == 1;
    default:
        return count > 0;
    }
}

GPtrArray *bt_region_combine(const BtOperand *operands, int count, BtBoolean boolean,
                             const BtRegionJob *job)
{
    g_autoptr(BtArrangement) arrangement =
        bt_arrangement_new(operands, count, BT_DETAIL_WHERE_CROWDED, job);
    if (!arrangement)
        return NULL;
    g_autofree bool *kept = bt_arrangement_choose(arrangement, is_kept, &(Rule){boolean, count});
    return bt_arrangement_outline(arrangement, kept);
}
