#include "doc/transform.h"

#include "curve/transform.h"
#include "doc/live.h"
#include "ops/deform/warp-curve.h"

/* A scale factor or an angle that is off by no more than this comes of rounding. */
#define ROUNDING 1e-12

/* A parallel lies on the left of its curve, and a reflection swaps left and right. */
static void keep_parallels(BtNode *self, BtAffine map)
{
    bool swaps = self->props.offset.distance != 0 && !self->props.style.fill.on &&
                 bt_affine_determinant(map) < 0;
    for (int i = 0; swaps && i < bt_shape_n_curves(self); i++)
        if (!bt_shape_curve(self, i)->settings.closed)
            bt_curve_reverse(bt_shape_edit_curve(self, i));
}

/* Maps a curve, and multiplies its corner radii by `factor`. */
static void transform_curve(BtCurve *curve, BtAffine map, double factor)
{
    g_autofree double *radii = NULL;
    for (int i = 0; i < curve->n_points; i++) {
        if (curve->points[i].radius == 0)
            continue;
        radii = radii ? radii : g_new0(double, curve->n_points);
        radii[i] = factor * curve->points[i].radius;
    }
    bt_curve_transform(curve, map);
    for (int i = 0; radii && i < curve->n_points; i++) {
        BtPoint point = curve->points[i];
        point.radius = radii[i];
        bt_curve_set_point(curve, i, &point);
    }
}

/* `factor` scales the corner radii and the offset. */
static void transform_curves(BtNode *self, BtAffine map, double factor)
{
    BtAxisLine mirror = bt_axis_line_map(self->props.mirror, map);
    if (mirror.axis)
        bt_node_edit_props(self)->mirror = mirror;
    else if (self->props.mirror.axis)
        bt_shape_apply_mirror(self);
    if (self->props.offset.distance != 0)
        bt_node_edit_props(self)->offset.distance *= factor;
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        transform_curve(bt_shape_edit_curve(self, i), map, factor);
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

/* Maps the curves and the user space. `factor` scales the stroke, the radii and the offset. */
static void transform_space(BtNode *self, BtAffine map, double factor)
{
    BtProps *props = bt_node_edit_props(self);
    transform_curves(self, map, factor);
    props->matrix = bt_affine_then(props->matrix, map);
    if (bt_node_is_painted(self) && !props->style.unscaled && factor != 1)
        bt_style_scale(&props->style, factor);
    bt_node_forget_idle_matrix(self);
}

static bool keeps_areas(BtAffine map)
{
    return fabs(bt_affine_mean_scale(map) - 1) <= ROUNDING;
}

void bt_node_carry(BtNode *self, BtAffine map)
{
    transform_space(self, map, keeps_areas(map) ? 1 : bt_affine_mean_scale(map));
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
    if (self->kind != BT_GROUP)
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

/* Whether the node has content that can follow a map only through its user space. Markers are not
 * such content, since they follow the curves and take their size from the stroke. */
static bool follows_by_matrix(const BtNode *self)
{
    BtProps unmarked = self->props;
    for (int i = BT_EFFECT_MARKER_START; i <= BT_EFFECT_MARKER_END; i++)
        unmarked.effects[i] = NULL;
    return self->kind > BT_GROUP || bt_props_foreach_markup(&unmarked, NULL, NULL) > 0;
}

void bt_node_transform(BtNode *self, BtAffine map)
{
    bool rigid = bt_affine_is_similarity(map, ROUNDING) && keeps_areas(map);
    if (rigid || follows_by_matrix(self)) {
        transform_space(self, map, 1);
        return;
    }
    map_gradients(self, map, true);
    transform_curves(self, map, 1);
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
    bt_shape_apply_effects(self, NULL);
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
