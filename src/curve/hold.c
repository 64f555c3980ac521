#include "curve/hold.h"

#include "curve/run.h"

/* A larger trim would make a wild handle once the points are dragged to where none is needed. */
#define LARGE_STRETCH 1.1
#define LARGE_TURN 0.7
#define MAX_PINNING_ROUNDS 4
/* No edit moves a handle beyond this many points. */
#define MARGIN 12

typedef struct {
    BtCurve *curve;
    double slack;
    BtWantedHandleFunc wanted;
    const void *data;
} Holder;

/* The trims that the automatic sides of a point need. False if it can do without. */
static bool find_trims(const Holder *self, int index, BtTrim trims[2])
{
    const BtPoint *point = &self->curve->points[index];
    bool needed = false;
    for (int side = 0; side < 2; side++) {
        BtVec now;
        trims[side] = point->trim[side];
        if (point->pinned[side] || !bt_curve_get_handle(self->curve, index, side, &now) ||
            bt_vec_is_zero(now))
            continue;
        BtVec wanted = self->wanted(index, side, self->data);
        double stretch = log(MAX(bt_vec_length(wanted) / bt_vec_length(now), 1e-12));
        needed |= bt_vec_distance(now, wanted) > self->slack * bt_vec_length(now);
        trims[side].stretch = CLAMP(trims[side].stretch + stretch, -BT_MAX_TRIM, BT_MAX_TRIM);
        if (fabs(bt_vec_angle(now, wanted)) > 1e-14)
            trims[side].turn = remainder(trims[side].turn + bt_vec_angle(now, wanted), 2 * G_PI);
    }
    return needed;
}

static bool is_large(BtTrim trim)
{
    return fabs(trim.stretch) > LARGE_STRETCH || fabs(trim.turn) > LARGE_TURN;
}

static void pin_point(const Holder *self, int index, const BtTrim trims[2], BtPoint *point)
{
    for (int side = 0; side < 2; side++)
        if ((is_large(trims[side]) || !bt_curve_breaks_at(self->curve, index)) &&
            bt_curve_get_handle(self->curve, index, side, &(BtVec){0, 0}))
            bt_point_pin(point, side, self->wanted(index, side, self->data));
}

/* Changes wait until every point has been looked at, so that the order cannot matter. */
static bool correct(const Holder *self, const BtIndexSet *points, bool pinning)
{
    g_autoptr(GArray) changed = g_array_new(FALSE, FALSE, sizeof(BtPoint));
    g_auto(BtIndexSet) indices = {0};
    BT_INDEX_SET_FOREACH (i, points) {
        BtPoint point = self->curve->points[i];
        BtTrim trims[2];
        if (!find_trims(self, i, trims) || (pinning && !is_large(trims[0]) && !is_large(trims[1])))
            continue;
        point.trim[0] = trims[0];
        point.trim[1] = trims[1];
        if (pinning) {
            point = self->curve->points[i];
            pin_point(self, i, trims, &point);
        }
        g_array_append_val(changed, point);
        bt_index_set_add(&indices, i, i + 1);
    }
    int next = 0;
    BT_INDEX_SET_FOREACH (i, &indices)
        bt_curve_set_point(self->curve, i, &g_array_index(changed, BtPoint, next++));
    bt_curve_solve(self->curve);
    return next > 0;
}

void bt_curve_hold(BtCurve *self, const BtIndexSet *points, double slack, BtWantedHandleFunc wanted,
                   const void *data)
{
    Holder holder = {self, slack, wanted, data};
    bt_curve_solve(self);
    for (int round = 0; round < MAX_PINNING_ROUNDS; round++)
        if (!correct(&holder, points, true))
            break;
    correct(&holder, points, false);
}

typedef struct {
    const BtCurve *curve, *source;
    BtSpan span;
    int offset;
} Likeness;

static BtVec handle_of_source(int point, BtSide side, const void *data)
{
    const Likeness *self = data;
    int interval = self->span.first +
                   bt_curve_wrap(self->curve, point - (side == BT_SIDE_IN) - self->span.first);
    BtVec offset = {0, 0};
    if (interval < self->span.end)
        bt_curve_get_handle(self->source, interval + (side == BT_SIDE_IN) + self->offset, side,
                            &offset);
    else
        bt_curve_get_handle(self->curve, point, side, &offset);
    return offset;
}

void bt_curve_hold_ends(BtCurve *self, BtSpan span, const BtCurve *source, int offset)
{
    if (!bt_curve_has(self, BT_SCHEME_NONLINEAR) || span.first >= span.end)
        return;
    g_auto(BtIndexSet) points = {0};
    bt_index_set_add_cyclic(&points, (BtSpan){span.first, MIN(span.first + MARGIN, span.end) + 1},
                            self->n_points);
    bt_index_set_add_cyclic(&points, (BtSpan){MAX(span.end - MARGIN, span.first), span.end + 1},
                            self->n_points);
    bt_curve_hold(self, &points, BT_HOLD_EXACTLY, handle_of_source,
                  &(Likeness){self, source, span, offset});
}

void bt_curve_add_margin(const BtCurve *self, int interval, BtIndexSet *points)
{
    BtSpan span = {interval - MARGIN, interval + 2 + MARGIN};
    if (self->settings.closed)
        bt_index_set_add_cyclic(points, span, self->n_points);
    else
        bt_index_set_add(points, MAX(span.first, 0), MIN(span.end, self->n_points));
}
