#include "curve/mirror.h"

#include "curve/run.h"
#include "curve/transform.h"

/* The point where the halves meet. A smooth one can only cross the line at a right angle. */
static BtPoint seam(const BtPoint *arriving, const BtPoint *leaving, BtAxisLine line)
{
    BtPoint point = *leaving;
    bt_point_copy_side(&point, BT_SIDE_IN, arriving, BT_SIDE_IN);
    for (int side = 0; side < 2 && !point.corner; side++) {
        *bt_axis_coordinate(line.axis == BT_AXIS_VERTICAL ? BT_AXIS_HORIZONTAL : BT_AXIS_VERTICAL,
                            &point.handle[side]) = 0;
    }
    return point;
}

BtCurve *bt_curve_reflect(const BtCurve *half, BtAxisLine line, int *offset)
{
    int n = half->n_points;
    g_autoptr(BtCurve) twin = bt_curve_new(&half->settings);
    bt_curve_splice(twin, 0, 0, half->points, n);
    bt_curve_reverse(twin);
    bt_curve_transform(twin, bt_axis_line_reflection(line));
    bool open = n >= 2 && !half->settings.closed;
    bool at_start = open && bt_axis_line_holds(line, half->points[0].pos),
         at_end = open && bt_axis_line_holds(line, half->points[n - 1].pos);
    *offset = at_end ? 0 : at_start ? n - 1 : -1;
    if (*offset < 0)
        return g_steal_pointer(&twin);

    const BtCurve *first = at_end ? half : twin, *second = at_end ? twin : half;
    BtCurve *whole = bt_curve_new(&half->settings);
    bt_curve_splice(whole, 0, 0, first->points, n - 1);
    bt_curve_append(whole, seam(&first->points[n - 1], &second->points[0], line));
    bt_curve_splice(whole, n, 0, second->points + 1, n - 1 - (at_start && at_end));
    if (at_start && at_end) {
        BtPoint start = seam(&second->points[n - 1], &first->points[0], line);
        bt_curve_set_point(whole, 0, &start);
        bt_curve_set_closed(whole, true);
    }
    return whole;
}
