#include "doc/blend.h"

#include "curve/measure/measure.h"
#include "doc/live.h"

#define AREA_STEPS 4

struct BtBlend {
    int count, n_curves;
    BtNode *masters[BT_MAX_MASTERS];
    GPtrArray *curves; /* matched: `count` of them for each curve in turn */
    bool even_odd;     /* whatever the heaviest master says */
};

static double signed_area(const BtCurve *curve)
{
    double area = 0;
    for (int i = 0; i < AREA_STEPS * bt_curve_n_intervals(curve); i++)
        area += bt_vec_cross(
            bt_vec_sub(bt_curve_eval(curve, (double)i / AREA_STEPS).p, curve->points[0].pos),
            bt_vec_sub(bt_curve_eval(curve, (i + 1.0) / AREA_STEPS).p, curve->points[0].pos));
    return area / 2;
}

static bool may_have_holes(const BtNode *shape)
{
    int count = bt_shape_n_curves(shape), turning = 0;
    for (int i = 0; count > 1 && i < count; i++)
        turning += signed_area(bt_shape_curve(shape, i)) > 0;
    return count > 1 &&
           (shape->props.style.fill_rule == BT_FILL_EVENODD || (turning > 0 && turning < count));
}

/* Matching may turn a curve round, and only the even-odd rule then keeps its hole. */
static bool needs_even_odd(const BtBlend *self)
{
    bool holes = false, alike = true;
    for (int i = 0; i < self->count; i++) {
        const BtNode *master = self->masters[i], *first = self->masters[0];
        holes |= may_have_holes(master);
        alike &= master->props.style.fill_rule == first->props.style.fill_rule &&
                 bt_shape_n_curves(master) == bt_shape_n_curves(first);
    }
    return holes && !alike;
}

/* What a curve of the model shrinks to in a master that has no partner for it. */
static BtCurve *vanishing_point(const BtCurve *curve, BtBox model, BtBox master)
{
    BtCurve *point = bt_curve_new(NULL);
    if (bt_box_is_empty(master) || curve->n_points == 0)
        return point;
    BtVec offset = bt_vec_sub(bt_box_centre(bt_curve_bounds(curve)), bt_box_centre(model)),
          from = bt_box_size(model), to = bt_box_size(master);
    offset = bt_vec(from.x > 0 ? offset.x * to.x / from.x : 0,
                    from.y > 0 ? offset.y * to.y / from.y : 0);
    bt_curve_append(point, bt_point(bt_vec_add(bt_box_centre(master), offset)));
    return point;
}

/* Puts one master's curves beside their partners in the model. */
static void enlist(BtBlend *self, int index, const BtNode *model, BtPairing pairing)
{
    const BtNode *master = self->masters[index];
    bool by_place = pairing == BT_PAIRING_AUTO && master != model && self->n_curves > 1;
    g_autofree int *partners = by_place ? bt_curves_pair(model->curves, master->curves) : NULL;
    BtBox model_box = bt_node_bounds(model), box = bt_node_bounds(master);
    for (int k = 0; k < self->n_curves; k++) {
        int partner = partners ? partners[k] : k < bt_shape_n_curves(master) ? k : -1;
        self->curves->pdata[k * self->count + index] =
            partner >= 0 ? bt_curve_ref(bt_shape_curve(master, partner))
                         : vanishing_point(bt_shape_curve(model, k), model_box, box);
    }
}

BtBlend *bt_blend_new(const BtNode *const *masters, int count, BtPairing pairing, double tolerance)
{
    g_assert(count > 0 && count <= BT_MAX_MASTERS);
    BtBlend *self = g_new0(BtBlend, 1);
    BtMatchOptions options = {pairing, tolerance, 0};
    int fullest = 0;
    self->count = count;
    for (int i = 0; i < count; i++) {
        self->masters[i] = bt_node_copy(masters[i]);
        bt_shape_apply_effects(self->masters[i], NULL);
        bt_node_solve(self->masters[i], NULL, NULL);
        options.half_width = MAX(options.half_width, masters[i]->props.style.pen.width / 2);
        if (bt_shape_n_curves(self->masters[i]) > bt_shape_n_curves(self->masters[fullest]))
            fullest = i;
    }
    self->n_curves = bt_shape_n_curves(self->masters[fullest]);
    self->even_odd = needs_even_odd(self);
    self->curves = bt_curves_new();
    g_ptr_array_set_size(self->curves, self->n_curves * count);
    for (int i = 0; i < count; i++)
        enlist(self, i, self->masters[fullest], pairing);
    for (int k = 0; k < self->n_curves; k++)
        bt_curves_match((BtCurve **)self->curves->pdata + (ptrdiff_t)k * count, count, &options);
    return self;
}

void bt_blend_free(BtBlend *self)
{
    for (int i = 0; i < self->count; i++)
        bt_node_unref(self->masters[i]);
    g_ptr_array_unref(self->curves);
    g_free(self);
}

static void mix_style(const BtBlend *self, const double *weights, BtStyle *style)
{
    BtStyle heaviest = *style;
    bool same_dashes = true;
    for (int i = 0; i < self->count; i++)
        same_dashes &= self->masters[i]->props.style.pen.dashes.count == style->pen.dashes.count;
    for (int i = 0; i < self->count; i++) {
        const BtStyle *own = &self->masters[i]->props.style;
        style->pen.width += weights[i] * (own->pen.width - heaviest.pen.width);
        style->opacity += weights[i] * (own->opacity - heaviest.opacity);
        for (int k = 0; same_dashes && k < own->pen.dashes.count; k++)
            style->pen.dashes.lengths[k] +=
                weights[i] * (own->pen.dashes.lengths[k] - heaviest.pen.dashes.lengths[k]);
    }
    for (int k = 0; k < style->pen.dashes.count; k++)
        style->pen.dashes.lengths[k] = MAX(style->pen.dashes.lengths[k], 0);
    style->pen.width = MAX(style->pen.width, 0);
    style->opacity = CLAMP(style->opacity, 0, 1);
    style->fill_rule = self->even_odd ? BT_FILL_EVENODD : style->fill_rule;
    bt_paint_release(&style->stroke);
    bt_paint_release(&style->fill);
    style->stroke =
        bt_paints_mix((const BtNode *const *)self->masters, weights, self->count, false);
    style->fill = bt_paints_mix((const BtNode *const *)self->masters, weights, self->count, true);
}

BtNode *bt_blend_at(const BtBlend *self, const double *weights)
{
    const BtNode *heaviest = self->masters[bt_heaviest(weights, self->count)];
    int taking_part = 0;
    for (int i = 0; i < self->count; i++)
        taking_part += weights[i] != 0;
    if (taking_part == 1)
        return bt_node_copy(heaviest);
    BtNode *shape = bt_shape_new(&heaviest->props);
    BtProps *props = bt_node_edit_props(shape);
    BtPaint *const paints[] = {&props->style.fill, &props->style.stroke};
    mix_style(self, weights, &props->style);
    for (guint i = 0; i < G_N_ELEMENTS(paints); i++) {
        const BtGradient *gradient = paints[i]->gradient;
        if (gradient)
            bt_paint_take_gradient(
                paints[i],
                bt_gradient_place(gradient, bt_affine_then(gradient->transform,
                                                           bt_affine_invert(props->matrix))));
    }
    for (int k = 0; k < self->n_curves; k++)
        bt_shape_add_curve(
            shape, bt_curves_mix((BtCurve **)self->curves->pdata + (ptrdiff_t)k * self->count,
                                 weights, self->count));
    return shape;
}
