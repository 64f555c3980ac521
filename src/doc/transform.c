#include "doc/transform.h"

#include "curve/transform.h"
#include "doc/live.h"
#include "ops/deform/warp-curve.h"

/* A parallel lies on the left of its curve, and a reflection swaps left and right. */
static void keep_parallels(BtNode *self, BtAffine map)
{
    bool swaps = self->props.offset.distance != 0 && !self->props.style.fill.on &&
                 bt_affine_determinant(map) < 0;
    for (int i = 0; swaps && i < bt_shape_n_curves(self); i++)
        if (!bt_shape_curve(self, i)->settings.closed)
            bt_curve_reverse(bt_shape_edit_curve(self, i));
}

static void transform_curves(BtNode *self, BtAffine map)
{
    BtAxisLine mirror = bt_axis_line_map(self->props.mirror, map);
    if (mirror.axis)
        bt_node_edit_props(self)->mirror = mirror;
    else if (self->props.mirror.axis)
        bt_shape_apply_mirror(self);
    if (self->props.offset.distance != 0)
        bt_node_edit_props(self)->offset.distance *= bt_affine_mean_scale(map);
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        bt_curve_transform(bt_shape_edit_curve(self, i), map);
    keep_parallels(self, map);
}

static bool has_gradient(const BtProps *props)
{
    return props->style.fill.gradient || props->style.stroke.gradient;
}

void bt_node_forget_idle_matrix(BtNode *self)
{
    if (!self->props.element && !has_gradient(&self->props) && !bt_node_needs_matrix(self))
        bt_node_edit_props(self)->matrix = BT_AFFINE_IDENTITY;
}

void bt_node_carry(BtNode *self, BtAffine map)
{
    BtProps *props = bt_node_edit_props(self);
    double scale = bt_affine_mean_scale(map);
    transform_curves(self, map);
    props->matrix = bt_affine_then(props->matrix, map);
    if (bt_node_is_painted(self) && !props->style.unscaled && fabs(scale - 1) > 1e-12)
        bt_style_scale(&props->style, scale);
    bt_node_forget_idle_matrix(self);
}

/* Maps a gradient on the page, while the user space stays. */
static void map_gradient(BtNode *self, BtPaint *paint, BtAffine map)
{
    BtAffine inverse = bt_affine_invert(self->props.matrix);
    BtAffine placed =
        bt_affine_then(bt_affine_then(bt_node_gradient_map(self, paint->gradient), map), inverse);
    if (bt_affine_is_regular(placed))
        bt_paint_take_gradient(paint, bt_gradient_place(paint->gradient, placed));
}

/* With `exact`, the curves take the same map, and a gradient in box units may follow them by
 * itself. */
static void map_gradients(BtNode *self, BtAffine map, bool exact)
{
    if (!has_gradient(&self->props))
        return;
    bt_node_solve(self, NULL, NULL);
    BtProps *props = bt_node_edit_props(self);
    BtPaint *const paints[] = {&props->style.fill, &props->style.stroke};
    BtAffine own =
        bt_affine_then(bt_affine_then(props->matrix, map), bt_affine_invert(props->matrix));
    bool box_follows = exact && own.a > 0 && own.d > 0 && fabs(own.b) + fabs(own.c) < 1e-12;
    for (guint i = 0; i < G_N_ELEMENTS(paints); i++)
        if (paints[i]->gradient && !(paints[i]->gradient->box_units && box_follows))
            map_gradient(self, paints[i], map);
}

void bt_node_transform(BtNode *self, BtAffine map)
{
    bool rigid =
        bt_affine_is_similarity(map, 1e-12) && fabs(bt_affine_mean_scale(map) - 1) <= 1e-12;
    if (self->kind != BT_SHAPE || bt_node_needs_matrix(self) ||
        (rigid && (self->props.element || has_gradient(&self->props)))) {
        bt_node_carry(self, map);
        return;
    }
    map_gradients(self, map, true);
    transform_curves(self, map);
}

/* By least squares on a grid of three by three, whose symmetry makes that three sums. */
static BtAffine nearest_affine(const BtWarp *warp, BtBox box)
{
    BtVec centre = bt_box_centre(box), size = bt_box_size(box), mean = {0, 0}, x = {0, 0},
          y = {0, 0};
    double least = 1e-3 * bt_vec_magnitude(bt_box_size(warp->box));
    BtVec step = bt_vec(MAX(size.x / 2, least), MAX(size.y / 2, least));
    for (int row = -1; row <= 1; row++)
        for (int column = -1; column <= 1; column++) {
            BtVec p = bt_warp_apply(warp, bt_vec_add(centre, bt_vec(column * step.x, row * step.y)),
                                    bt_vec(0, 0))
                          .p;
            mean = bt_vec_madd(mean, 1.0 / 9, p);
            x = bt_vec_madd(x, column / (6 * step.x), p);
            y = bt_vec_madd(y, row / (6 * step.y), p);
        }
    BtAffine map = {x.x, x.y, y.x, y.y, mean.x, mean.y};
    map = bt_affine_then(bt_affine_translate(bt_vec_scale(centre, -1)), map);
    return bt_affine_is_regular(map) ? map : BT_AFFINE_IDENTITY;
}

void bt_node_warp(BtNode *self, const BtWarp *warp, double tolerance)
{
    if (self->kind == BT_GROUP)
        return;
    bt_shape_apply_effects(self);
    bt_node_solve(self, NULL, NULL);
    if (self->kind != BT_SHAPE) {
        bt_node_carry(self, nearest_affine(warp, bt_node_bounds(self)));
        return;
    }
    if (has_gradient(&self->props))
        map_gradients(self, nearest_affine(warp, bt_node_bounds(self)), false);
    GPtrArray *curves = bt_shape_edit_curves(self);
    for (guint i = 0; i < curves->len; i++) {
        g_autoptr(BtCurve) old = curves->pdata[i];
        curves->pdata[i] = bt_curve_warp(old, warp, tolerance);
    }
}
