#include "curve/point.h"

static bool higher_equal(const BtHigher *a, const BtHigher *b)
{
    if (a == b || !a || !b)
        return a == b;
    for (int k = 2; k <= BT_MAX_ORDER; k++)
        if (a->pinned[k] != b->pinned[k] ||
            (a->pinned[k] && !bt_vec_equal(a->value[k], b->value[k])))
            return false;
    return true;
}

bool bt_point_equal(const BtPoint *a, const BtPoint *b)
{
    for (int side = 0; side < 2; side++)
        if (a->pinned[side] != b->pinned[side] || a->aimed[side] != b->aimed[side] ||
            !bt_vec_equal(a->handle[side], b->handle[side]) ||
            a->trim[side].stretch != b->trim[side].stretch ||
            a->trim[side].turn != b->trim[side].turn)
            return false;
    return bt_vec_equal(a->pos, b->pos) && a->tension == b->tension && a->pace == b->pace &&
           a->width == b->width && a->radius == b->radius && a->corner == b->corner &&
           a->arc == b->arc && higher_equal(a->higher, b->higher);
}

void bt_points_retain(const BtPoint *points, int count)
{
    for (int i = 0; i < count; i++)
        if (points[i].higher)
            g_atomic_rc_box_acquire(points[i].higher);
}

void bt_points_release(const BtPoint *points, int count)
{
    for (int i = 0; i < count; i++)
        bt_higher_unref(points[i].higher);
}

BtHigher *bt_higher_new(const BtHigher *values)
{
    for (int k = 2; k <= BT_MAX_ORDER; k++)
        if (values->pinned[k])
            return g_atomic_rc_box_dup(sizeof *values, (BtHigher *)values);
    return NULL;
}

BtHigher *bt_higher_with(const BtHigher *base, int order, const BtVec *value)
{
    BtHigher values = base ? *base : (BtHigher){0};
    values.pinned[order] = value != NULL;
    values.value[order] = value ? *value : bt_vec(0, 0);
    return bt_higher_new(&values);
}

BtHigher *bt_higher_rescaled(const BtHigher *base, double factor)
{
    if (!base)
        return NULL;
    BtHigher values = *base;
    for (int k = 2; k <= BT_MAX_ORDER; k++)
        values.value[k] = bt_vec_scale(values.value[k], pow(factor, k));
    return bt_higher_new(&values);
}

void bt_higher_unref(BtHigher *self)
{
    if (self)
        g_atomic_rc_box_release(self);
}
