#include "curve/mirror.h"

#include "curve/run.h"
#include "curve/transform.h"

/* A reflected point depends on the points this near to its original. */
#define SUPPORT 3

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

/* Takes the curve. */
static BtCurve *reversed_and_reflected(BtCurve *curve, BtAxisLine line)
{
    bt_curve_reverse(curve);
    bt_curve_transform(curve, bt_axis_line_reflection(line));
    return curve;
}

static bool end_joins(const BtCurve *half, BtAxisLine line, int end)
{
    return half->n_points >= 2 && !half->settings.closed &&
           bt_axis_line_holds(line, bt_curve_pos(half, -end));
}

BtCurve *bt_curve_reflect(const BtCurve *half, BtAxisLine line, int *offset)
{
    int n = half->n_points;
    BtCurve *copy = bt_curve_new(&half->settings);
    bt_curve_splice(copy, 0, 0, half->points, n);
    g_autoptr(BtCurve) twin = reversed_and_reflected(copy, line);
    bool at_start = end_joins(half, line, 0), at_end = end_joins(half, line, 1);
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

/* On a closed curve, the span wraps. */
static BtSpan grow_span(const BtCurve *curve, BtSpan span, int by)
{
    span = (BtSpan){span.first - by, span.end + by};
    return curve->settings.closed ? span
                                  : (BtSpan){MAX(span.first, 0), MIN(span.end, curve->n_points)};
}

static void patch_point(const BtCurve *half, int index, const BtPoint *twin)
{
    BtCurve *whole = half->reflection;
    const BtPoint *own = bt_curve_point(half, index);
    int last = half->n_points - 1;
    if (half->offset < 0) {
        bt_curve_set_point(whole, half->settings.closed ? -index : last - index, twin);
        return;
    }
    int own_at = half->offset + index,
        twin_at = bt_curve_wrap(whole, (half->offset == 0 ? 2 * last : last) - index);
    if (own_at == twin_at) {
        BtPoint point = index == 0 ? seam(twin, own, half->mirror) : seam(own, twin, half->mirror);
        bt_curve_set_point(whole, own_at, &point);
    } else {
        bt_curve_set_point(whole, own_at, own);
        bt_curve_set_point(whole, twin_at, twin);
    }
}

/* A window of the curve is reflected, wide enough for its cut ends not to matter. */
static void patch_span(const BtCurve *half, BtSpan edited)
{
    BtSpan changed = grow_span(half, edited, SUPPORT), window = grow_span(half, changed, SUPPORT);
    BtCurve *copy = bt_curve_new(&half->settings);
    bt_curve_set_closed(copy, false);
    for (int i = window.first; i < window.end; i++)
        bt_curve_append(copy, *bt_curve_point(half, i));
    g_autoptr(BtCurve) twin = reversed_and_reflected(copy, half->mirror);
    for (int i = changed.first; i < changed.end; i++)
        patch_point(half, i, &twin->points[window.end - 1 - i]);
}

static bool joins_as_before(const BtCurve *half)
{
    bool at_start = end_joins(half, half->mirror, 0), at_end = end_joins(half, half->mirror, 1);
    if (half->offset < 0)
        return !at_start && !at_end;
    return at_end == (half->offset == 0) &&
           at_start == (half->offset > 0 || half->reflection->settings.closed);
}

bool bt_curve_patch_reflection(BtCurve *half)
{
    if (!half->reflection || half->all_edited || half->spliced || !joins_as_before(half) ||
        bt_index_set_count(&half->edited) + 4 * SUPPORT * half->edited.n_spans > half->n_points)
        return false;
    bt_curve_unshare(&half->reflection);
    for (int i = 0; i < half->edited.n_spans; i++)
        patch_span(half, half->edited.spans[i]);
    return true;
}
