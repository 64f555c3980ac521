/* Mixing paints. Among gradients, a colour counts as a gradient of that one colour. */
#include "doc/blend.h"

typedef struct {
    const BtNode *const *masters;
    const double *weights;
    int count;
    bool fill;
} Mix;

static BtPaint paint_of(const Mix *self, int master)
{
    const BtStyle *style = &self->masters[master]->props.style;
    return self->fill ? style->fill : style->stroke;
}

/* Weighted by alpha, so that a colour fades out toward a master that has none. */
static BtColour mix_colours(const Mix *self, double offset)
{
    double sum[3] = {0}, alpha = 0;
    for (int i = 0; i < self->count; i++) {
        BtPaint paint = paint_of(self, i);
        BtColour colour = paint.gradient ? bt_gradient_colour_at(paint.gradient, offset)
                                         : bt_paint_flatten(paint).colour;
        double weight =
            paint.on * self->weights[i] * colour.alpha * (paint.gradient ? paint.colour.alpha : 1);
        sum[0] += weight * colour.r;
        sum[1] += weight * colour.g;
        sum[2] += weight * colour.b;
        alpha += weight;
    }
    if (alpha <= 0)
        return (BtColour){0};
    for (int c = 0; c < 3; c++)
        sum[c] = round(CLAMP(sum[c] / alpha, 0, 255));
    return (BtColour){(guint8)sum[0], (guint8)sum[1], (guint8)sum[2], alpha > 1 - 1e-9 ? 1 : alpha};
}

/* The frame in which a gradient starts at the origin and ends one unit along x. */
static BtAffine frame_of(const BtNode *node, const BtGradient *gradient)
{
    BtVec origin = gradient->radial ? gradient->end : gradient->start,
          x = gradient->radial ? bt_vec(gradient->end_radius, 0)
                               : bt_vec_sub(gradient->end, gradient->start);
    return bt_affine_then((BtAffine){x.x, x.y, -x.y, x.x, origin.x, origin.y},
                          bt_node_gradient_map(node, gradient));
}

/* A master that has no gradient like the model's gets the model's, moved with the shape. */
static BtAffine mix_frames(const Mix *self, int model)
{
    const BtGradient *pattern = paint_of(self, model).gradient;
    BtAffine sum = {0}, first = frame_of(self->masters[model], pattern);
    for (int i = 0; i < self->count; i++) {
        const BtGradient *own = paint_of(self, i).gradient;
        BtVec shift = bt_vec_sub(bt_box_centre(bt_node_bounds(self->masters[i])),
                                 bt_box_centre(bt_node_bounds(self->masters[model])));
        BtAffine m = own && own->radial == pattern->radial
                         ? frame_of(self->masters[i], own)
                         : bt_affine_then(first, bt_affine_translate(shift));
        double w = self->weights[i];
        sum = (BtAffine){sum.a + w * m.a, sum.b + w * m.b, sum.c + w * m.c,
                         sum.d + w * m.d, sum.e + w * m.e, sum.f + w * m.f};
    }
    return bt_affine_is_regular(sum) ? sum : first;
}

static int compare_offsets(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static GArray *all_offsets(const Mix *self)
{
    GArray *offsets = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < self->count; i++) {
        const BtGradient *own = paint_of(self, i).gradient;
        for (int k = 0; own && k < own->n_stops && offsets->len < BT_MAX_STOPS; k++)
            g_array_append_vals(offsets, &own->stops[k].offset, 1);
    }
    g_array_sort(offsets, compare_offsets);
    return offsets;
}

static BtGradient *mix_gradients(const Mix *self, int model)
{
    const BtGradient *pattern = paint_of(self, model).gradient;
    g_autoptr(GArray) offsets = all_offsets(self);
    BtGradient *mixed = bt_gradient_new(2 * (int)offsets->len);
    mixed->n_stops = 0;
    for (guint i = 0; i < offsets->len && mixed->n_stops + 2 <= BT_MAX_STOPS; i++) {
        double offset = g_array_index(offsets, double, i);
        if (i > 0 && offset == g_array_index(offsets, double, i - 1))
            continue;
        /* Two stops at one offset make a hard edge. */
        BtColour before = mix_colours(self, nextafter(offset, -1)),
                 after = mix_colours(self, offset);
        if (before.r != after.r || before.g != after.g || before.b != after.b ||
            fabs(before.alpha - after.alpha) > 1e-9)
            mixed->stops[mixed->n_stops++] = (BtStop){offset, before};
        mixed->stops[mixed->n_stops++] = (BtStop){offset, after};
    }
    mixed->radial = pattern->radial;
    mixed->spread = pattern->spread;
    mixed->box_units = false;
    mixed->transform = mix_frames(self, model);
    if (pattern->radial) {
        mixed->start =
            bt_vec_scale(bt_vec_sub(pattern->start, pattern->end), 1 / pattern->end_radius);
        mixed->start_radius = pattern->start_radius / pattern->end_radius;
        mixed->end = bt_vec(0, 0);
        mixed->end_radius = 1;
    }
    return mixed;
}

BtPaint bt_paints_mix(const BtNode *const *masters, const double *weights, int count, bool fill)
{
    const Mix mix = {masters, weights, count, fill};
    BtPaint heaviest = paint_of(&mix, bt_heaviest(weights, count));
    int model = -1;
    if (heaviest.on && heaviest.pattern) {
        bt_paint_retain(&heaviest);
        return heaviest;
    }
    for (int i = 0; i < count; i++) {
        BtPaint paint = paint_of(&mix, i);
        if (paint.on && paint.gradient &&
            bt_affine_is_regular(frame_of(masters[i], paint.gradient)) &&
            (model < 0 || weights[i] > weights[model]))
            model = i;
    }
    if (model >= 0)
        return (BtPaint){.on = true, .colour = BT_BLACK, .gradient = mix_gradients(&mix, model)};
    BtColour colour = mix_colours(&mix, 0.5);
    return colour.alpha > 0 ? bt_paint_of(colour) : (BtPaint){.colour = BT_BLACK};
}
