#include "ops/edit/builder.h"

#include "curve/transform.h"
#include "ops/fit/fitter.h"

/* Radians. Files round their numbers, so the handles of a smooth point are seldom quite in line. */
#define SMOOTH_ANGLE 0.02

void bt_builder_init(BtBuilder *self, BtAffine map)
{
    *self = (BtBuilder){.map = map, .curves = bt_curves_new()};
}

void bt_builder_clear(BtBuilder *self)
{
    g_clear_pointer(&self->open, bt_curve_unref);
    g_clear_pointer(&self->curves, g_ptr_array_unref);
}

static BtVec side_direction(const BtCurve *curve, int index, BtSide side)
{
    const BtPoint *point = &curve->points[index];
    if (point->pinned[side])
        return bt_vec_scale(point->handle[side], side == BT_SIDE_IN ? -1 : 1);
    return bt_curve_chord(curve, side == BT_SIDE_IN ? index - 1 : index);
}

static void find_corners(BtCurve *curve)
{
    for (int i = 0; i < curve->n_points; i++) {
        if (!bt_curve_has_interval(curve, i - 1) || !bt_curve_has_interval(curve, i))
            continue;
        BtPoint point = curve->points[i];
        BtVec in = side_direction(curve, i, BT_SIDE_IN),
              out = side_direction(curve, i, BT_SIDE_OUT);
        double along = bt_vec_dot(in, out);
        point.corner = !bt_point_has_handle(&point) || along <= 0 ||
                       fabs(bt_vec_cross(in, out)) > SMOOTH_ANGLE * along;
        bt_curve_set_point(curve, i, &point);
    }
}

static void end_curve(BtBuilder *self)
{
    g_autoptr(BtCurve) curve = g_steal_pointer(&self->open);
    if (!curve || !self->drawn)
        return;
    /* A segment of no length still shows its caps. */
    if (curve->n_points == 1)
        bt_curve_append(curve, bt_point(curve->points[0].pos));
    find_corners(curve);
    g_ptr_array_add(self->curves, g_steal_pointer(&curve));
}

void bt_builder_move(BtBuilder *self, BtVec to)
{
    end_curve(self);
    self->start = self->current = to;
    self->drawn = false;
}

static void ensure_open(BtBuilder *self)
{
    if (!self->open) {
        self->open = bt_curve_new(NULL);
        bt_curve_append(self->open, bt_point(bt_affine_point(self->map, self->current)));
        self->n_points++;
    }
    self->drawn = true;
}

/* `arms` are the two handles, or NULL for a line. */
static void add_interval(BtBuilder *self, double tension, const BtVec *arms, BtVec to)
{
    ensure_open(self);
    BtPoint from = self->open->points[self->open->n_points - 1],
            end = bt_point(bt_affine_point(self->map, to));
    self->current = to;
    if (bt_vec_equal(from.pos, end.pos))
        return;
    from.tension = tension;
    if (arms) {
        bt_point_pin(&from, BT_SIDE_OUT, bt_affine_direction(self->map, arms[0]));
        bt_point_pin(&end, BT_SIDE_IN, bt_affine_direction(self->map, arms[1]));
    }
    bt_curve_set_point(self->open, self->open->n_points - 1, &from);
    bt_curve_append(self->open, end);
    self->n_points++;
}

void bt_builder_line(BtBuilder *self, BtVec to)
{
    add_interval(self, BT_STRAIGHT, NULL, to);
}

void bt_builder_interval(BtBuilder *self, const BtCurve *curve, int interval)
{
    const BtPoint *from = bt_curve_point(curve, interval),
                  *to = bt_curve_point(curve, interval + 1);
    const BtVec arms[] = {from->handle[BT_SIDE_OUT], to->handle[BT_SIDE_IN]};
    add_interval(self, from->tension, from->tension == BT_STRAIGHT ? NULL : arms, to->pos);
}

static void add_cubic(BtBuilder *self, BtCubic cubic)
{
    add_interval(self, 0,
                 (BtVec[]){bt_vec_sub(cubic.p[1], cubic.p[0]), bt_vec_sub(cubic.p[2], cubic.p[3])},
                 cubic.p[3]);
}

static bool nearly_equal(BtVec a, BtVec b)
{
    return bt_vec_magnitude(bt_vec_sub(a, b)) <= 1e-12 * (1 + bt_vec_magnitude(a));
}

void bt_builder_cubic(BtBuilder *self, BtVec first, BtVec second, BtVec to)
{
    BtCubic cubic = {{self->current, first, second, to}};
    if (!nearly_equal(self->current, to)) {
        add_cubic(self, cubic);
        return;
    }
    /* An interval between coincident points is a single point, so a loop needs two. */
    add_cubic(self, bt_cubic_part(&cubic, 0, 0.4));
    add_cubic(self, bt_cubic_part(&cubic, 0.4, 1));
}

/* Below zero an interval is made of sines and cosines, so each quarter is exact. */
void bt_builder_arc(BtBuilder *self, BtVec centre, BtVec u, BtVec v, double start, double sweep,
                    BtVec to)
{
    int count = MAX((int)ceil(fabs(sweep) / G_PI_2 - 1e-6), 1);
    double step = sweep / count;
    for (int i = 1; i <= count; i++) {
        BtVec a = bt_vec_polar(1, start + (i - 1) * step), b = bt_vec_polar(1, start + i * step);
        BtVec arms[] = {bt_vec_mix(-a.y * step / 3, u, a.x * step / 3, v),
                        bt_vec_mix(b.y * step / 3, u, -b.x * step / 3, v)};
        add_interval(self, -fabs(step), arms,
                     i == count ? to : bt_vec_add(centre, bt_vec_mix(b.x, u, b.y, v)));
    }
}

void bt_builder_bend(BtBuilder *self, double sweep, BtVec to)
{
    BtVec arm = bt_vec_scale(bt_vec_sub(to, self->current),
                             sweep == 0 ? 1.0 / 3 : sweep / (6 * sin(sweep / 2)));
    add_interval(
        self, -fabs(sweep),
        (BtVec[]){bt_vec_rotate(arm, -sweep / 2), bt_vec_rotate(bt_vec_scale(arm, -1), sweep / 2)},
        to);
}

void bt_builder_close(BtBuilder *self)
{
    if (!nearly_equal(self->current, self->start))
        bt_builder_line(self, self->start);
    ensure_open(self);
    BtCurve *curve = self->open;
    if (curve->n_points > 2) {
        BtPoint first = curve->points[0];
        const BtPoint *last = &curve->points[curve->n_points - 1];
        if (last->pinned[BT_SIDE_IN])
            bt_point_pin(&first, BT_SIDE_IN, last->handle[BT_SIDE_IN]);
        bt_curve_set_point(curve, 0, &first);
        bt_curve_splice(curve, curve->n_points - 1, 1, NULL, 0);
        bt_curve_set_closed(curve, true);
        self->n_points--;
    }
    bt_builder_move(self, self->start);
}

void bt_builder_ellipse(BtBuilder *self, BtVec centre, BtVec radii)
{
    static const BtVec spokes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    BtCurve *curve = bt_curve_new(NULL);
    for (int i = 0; i < 4; i++) {
        BtPoint point =
            bt_point(bt_vec(centre.x + spokes[i].x * radii.x, centre.y + spokes[i].y * radii.y));
        point.tension = -G_PI_2;
        bt_curve_append(curve, point);
    }
    bt_curve_set_closed(curve, true);
    bt_curve_transform(curve, self->map);
    end_curve(self);
    g_ptr_array_add(self->curves, curve);
    self->n_points += 4;
}

GPtrArray *bt_builder_finish(BtBuilder *self)
{
    end_curve(self);
    return self->curves;
}

BtCurve *bt_curve_from_segments(const GArray *segments, bool closed)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    for (guint i = 0; i < segments->len; i++) {
        const BtSegment *segment = &g_array_index(segments, BtSegment, i);
        const BtVec *p = segment->cubic.p;
        BtVec end = closed && i + 1 == segments->len && i > 0 ? builder.start : p[3];
        if (i == 0)
            bt_builder_move(&builder, p[0]);
        if (segment->line)
            bt_builder_line(&builder, end);
        else
            bt_builder_cubic(&builder, p[1], p[2], end);
    }
    if (closed && segments->len > 0)
        bt_builder_close(&builder);
    GPtrArray *curves = bt_builder_finish(&builder);
    return curves->len ? bt_curve_ref(curves->pdata[0]) : bt_curve_new(NULL);
}
