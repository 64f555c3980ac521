#include "doc/gradient.h"

#include <string.h>

#define MEAN_SAMPLES 16

const char *const bt_spread_names[] = {"pad", "reflect", "repeat", NULL};

BtGradient *bt_gradient_new(int n_stops)
{
    g_assert(n_stops > 0);
    BtGradient *self = g_atomic_rc_box_alloc0(sizeof *self + n_stops * sizeof(BtStop));
    self->box_units = true;
    self->transform = BT_AFFINE_IDENTITY;
    self->end = bt_vec(1, 0);
    self->n_stops = n_stops;
    return self;
}

BtGradient *bt_gradient_copy(const BtGradient *self, int n_stops)
{
    BtGradient *copy = bt_gradient_new(n_stops);
    memcpy(copy, self, sizeof *self + MIN(n_stops, self->n_stops) * sizeof(BtStop));
    copy->n_stops = n_stops;
    return copy;
}

BtGradient *bt_gradient_ref(BtGradient *self)
{
    return g_atomic_rc_box_acquire(self);
}

void bt_gradient_unref(BtGradient *self)
{
    g_atomic_rc_box_release(self);
}

bool bt_gradient_equal(const BtGradient *a, const BtGradient *b)
{
    if (a == b || !a || !b || a->n_stops != b->n_stops)
        return a == b;
    for (int i = 0; i < a->n_stops; i++)
        if (a->stops[i].offset != b->stops[i].offset ||
            !bt_colour_equal(a->stops[i].colour, b->stops[i].colour))
            return false;
    return a->radial == b->radial && a->spread == b->spread && a->box_units == b->box_units &&
           bt_affine_equal(a->transform, b->transform) && bt_vec_equal(a->start, b->start) &&
           bt_vec_equal(a->end, b->end) &&
           (!a->radial || (a->start_radius == b->start_radius && a->end_radius == b->end_radius));
}

BtGradient *bt_gradient_place(const BtGradient *self, BtAffine map)
{
    BtGradient *copy = bt_gradient_copy(self, self->n_stops);
    copy->box_units = false;
    copy->transform = map;
    if (self->radial && !bt_affine_is_similarity(map, 1e-9))
        return copy;
    copy->transform = BT_AFFINE_IDENTITY;
    copy->start = bt_affine_point(map, self->start);
    copy->end = bt_affine_point(map, self->end);
    copy->start_radius *= bt_affine_mean_scale(map);
    copy->end_radius *= bt_affine_mean_scale(map);
    if (!self->radial && !bt_affine_is_similarity(map, 1e-9)) {
        /* Lines of one colour stay at right angles to the axis, which therefore turns. */
        BtVec level = bt_affine_direction(map, bt_vec_perp(bt_vec_sub(self->end, self->start))),
              axis = bt_vec_unit(bt_vec_perp(level));
        copy->end =
            bt_vec_madd(copy->start, bt_vec_dot(bt_vec_sub(copy->end, copy->start), axis), axis);
    }
    return copy;
}

static guint8 mix_channel(guint8 a, guint8 b, double t)
{
    return (guint8)lround(a + t * (b - a));
}

BtColour bt_gradient_colour_at(const BtGradient *self, double offset)
{
    int next = 0;
    while (next < self->n_stops && self->stops[next].offset <= offset)
        next++;
    if (next == 0 || next == self->n_stops)
        return self->stops[MAX(next - 1, 0)].colour;
    const BtStop *from = &self->stops[next - 1], *to = &self->stops[next];
    double t = (offset - from->offset) / (to->offset - from->offset);
    BtColour a = from->colour, b = to->colour;
    return (BtColour){mix_channel(a.r, b.r, t), mix_channel(a.g, b.g, t), mix_channel(a.b, b.b, t),
                      a.alpha + t * (b.alpha - a.alpha)};
}

BtColour bt_gradient_mean(const BtGradient *self)
{
    double r = 0, g = 0, b = 0, weight = 0;
    for (int i = 0; i < MEAN_SAMPLES; i++) {
        BtColour colour = bt_gradient_colour_at(self, (i + 0.5) / MEAN_SAMPLES);
        r += colour.alpha * colour.r;
        g += colour.alpha * colour.g;
        b += colour.alpha * colour.b;
        weight += colour.alpha;
    }
    if (weight == 0)
        return (BtColour){0};
    return (BtColour){lround(r / weight), lround(g / weight), lround(b / weight),
                      weight / MEAN_SAMPLES};
}
