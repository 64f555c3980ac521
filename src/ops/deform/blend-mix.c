#include "ops/deform/blend.h"

#include "curve/hold.h"
#include "curve/run.h"
#include "curve/tension.h"

typedef struct {
    BtCurve *const *curves;
    const double *weights;
    int count;
} Mix;

void bt_nlinear_weights(const double *at, int n_axes, double *weights)
{
    for (int corner = 0; corner < 1 << n_axes; corner++) {
        weights[corner] = 1;
        for (int axis = 0; axis < n_axes; axis++)
            weights[corner] *= corner >> axis & 1 ? at[axis] : 1 - at[axis];
    }
}

int bt_heaviest(const double *weights, int count)
{
    int heaviest = 0;
    for (int i = 1; i < count; i++)
        heaviest = weights[i] > weights[heaviest] ? i : heaviest;
    return heaviest;
}

/* Straight is infinite, so where it takes part the sliders' percentages are mixed instead. */
static double mix_tension(const Mix *self, int index)
{
    double sigma = 0, percent = 0;
    for (int i = 0; i < self->count; i++)
        if (self->weights[i] != 0) {
            sigma += self->weights[i] * self->curves[i]->points[index].tension;
            percent +=
                self->weights[i] * bt_tension_to_percent(self->curves[i]->points[index].tension);
        }
    return isfinite(sigma) ? CLAMP(sigma, BT_MIN_TENSION, BT_MAX_TENSION)
                           : bt_tension_from_percent(percent + 1e-12);
}

/* A handle that any curve pins is pinned, and the others give the place where theirs is. */
static void mix_handle(const Mix *self, int index, BtSide side, BtPoint *point)
{
    const BtCurve *first = self->curves[0];
    int interval = index - (side == BT_SIDE_IN);
    bool pinned = false, aimed = false;
    BtVec sum = {0, 0};
    for (int i = 0; i < self->count; i++) {
        const BtCurve *curve = self->curves[i];
        const BtPoint *own = &curve->points[index];
        BtVec offset = own->pinned[side] ? own->handle[side] : bt_vec(0, 0);
        aimed |= own->aimed[side] && self->weights[i] != 0;
        pinned |= own->pinned[side] || (bt_curve_has(curve, BT_SCHEME_HANDLES) &&
                                        bt_curve_has_interval(curve, interval) &&
                                        (own->corner != first->points[index].corner ||
                                         own->pinned[!side] != first->points[index].pinned[!side]));
        if (!own->pinned[side] && bt_curve_has_interval(curve, interval) &&
            !bt_curve_get_handle(curve, index, side, &offset))
            offset = bt_vec_scale(bt_curve_chord(curve, interval),
                                  side == BT_SIDE_IN ? -1.0 / 3 : 1.0 / 3);
        sum = bt_vec_madd(sum, self->weights[i], offset);
    }
    if (pinned)
        bt_point_pin(point, side, sum);
    else if (aimed)
        bt_point_aim(point, side, sum);
}

static BtVec mean_handle(const Mix *self, int point, BtSide side)
{
    BtVec sum = {0, 0};
    for (int i = 0; i < self->count; i++) {
        BtVec offset = bt_vec_scale(bt_curve_chord(self->curves[i], point - (side == BT_SIDE_IN)),
                                    side == BT_SIDE_IN ? -1.0 / 3 : 1.0 / 3);
        bt_curve_get_handle(self->curves[i], point, side, &offset);
        sum = bt_vec_madd(sum, self->weights[i], offset);
    }
    return sum;
}

typedef struct {
    const Mix *mix;
    const BtCurve *result;
} Blend;

/* The mean of smooth joints has a slight kink. Where the result has an automatic smooth point, both
 * handles turn onto the line through their two tips, which moves them the least. */
static BtVec mixed_handle(int point, BtSide side, const void *data)
{
    const Blend *self = data;
    const BtPoint *own = &self->result->points[point];
    BtVec handle = mean_handle(self->mix, point, side);
    if (bt_curve_breaks_at(self->result, point) || bt_point_has_handle(own))
        return handle;
    BtVec line =
        bt_vec_unit(bt_vec_sub(handle, mean_handle(self->mix, point, bt_side_other(side))));
    double length = bt_vec_dot(handle, line);
    return length > 0 ? bt_vec_scale(line, length) : handle;
}

/* A tension below 0 makes an arc, unless it is some curve's fullness. */
static bool mixes_to_arc(const Mix *self, int index)
{
    bool arc = false;
    for (int i = 0; i < self->count; i++) {
        const BtPoint *own = &self->curves[i]->points[index];
        if (self->weights[i] != 0 && own->tension < 0 && !own->arc)
            return false;
        arc |= self->weights[i] != 0 && own->arc;
    }
    return arc;
}

static BtHigher *mix_higher(const Mix *self, int index)
{
    BtHigher higher = {0};
    for (int k = 2; k <= BT_MAX_ORDER; k++) {
        for (int i = 0; i < self->count; i++)
            higher.pinned[k] |= bt_point_has_higher(&self->curves[i]->points[index], k);
        for (int i = 0; i < self->count && higher.pinned[k]; i++) {
            const BtCurve *curve = self->curves[i];
            const BtPoint *own = &curve->points[index];
            if (bt_point_has_higher(own, k))
                higher.value[k] =
                    bt_vec_madd(higher.value[k], self->weights[i], own->higher->value[k]);
            else if (k <= bt_curve_handle_order(curve) && curve->n_points > 1)
                higher.value[k] = bt_vec_madd(
                    higher.value[k], self->weights[i],
                    bt_curve_derivative(curve, index, bt_curve_higher_side(curve, index), k));
        }
    }
    return bt_higher_new(&higher);
}

BtCurve *bt_curves_mix(BtCurve *const *curves, const double *weights, int count)
{
    Mix mix = {curves, weights, count};
    BtCurve *result = bt_curve_new(&curves[bt_heaviest(weights, count)]->settings);
    for (int index = 0; index < curves[0]->n_points; index++) {
        BtPoint point = {.tension = mix_tension(&mix, index),
                         .pace = 1,
                         .higher = mix_higher(&mix, index),
                         .width = 1,
                         .arc = mixes_to_arc(&mix, index)};
        for (int i = 0; i < count; i++) {
            const BtPoint *own = &curves[i]->points[index];
            point.pos = bt_vec_madd(point.pos, weights[i], own->pos);
            point.width += weights[i] * (own->width - 1);
            point.pace *= pow(own->pace, weights[i]);
            point.corner |= own->corner && weights[i] != 0;
        }
        point.width = CLAMP(point.width, 0, BT_MAX_WIDTH);
        mix_handle(&mix, index, BT_SIDE_IN, &point);
        mix_handle(&mix, index, BT_SIDE_OUT, &point);
        bt_curve_append(result, point);
        bt_points_release(&point, 1);
    }
    if (bt_curve_has(result, BT_SCHEME_NONLINEAR)) {
        g_auto(BtIndexSet) all = {0};
        bt_index_set_add(&all, 0, result->n_points);
        bt_curve_hold(result, &all, 1e-9, mixed_handle, &(Blend){&mix, result});
    }
    return result;
}
