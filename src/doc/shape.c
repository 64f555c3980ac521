#include "doc/shape.h"

#include "curve/measure/measure.h"
#include "curve/mirror.h"
#include "curve/transform.h"
#include "doc/live.h"

/* Of the pen's width: how closely its outline is followed, for bounds. */
#define INK_PRECISION 1e-5

GPtrArray *bt_shape_edit_curves(BtNode *self)
{
    self->edited = self->restyled = true;
    return self->curves;
}

BtCurve *bt_shape_edit_curve(BtNode *self, int index)
{
    self->edited = true;
    return bt_curve_unshare((BtCurve **)&self->curves->pdata[index]);
}

void bt_shape_add_curve(BtNode *self, BtCurve *curve)
{
    g_ptr_array_add(bt_shape_edit_curves(self), curve);
}

void bt_shape_apply_mirror(BtNode *self)
{
    BtAxisLine mirror = self->props.mirror;
    for (int i = 0, count = bt_shape_n_curves(self); mirror.axis && i < count; i++) {
        int offset;
        BtCurve *reflection = bt_curve_reflect(bt_shape_curve(self, i), mirror, &offset);
        if (offset < 0) {
            bt_shape_add_curve(self, reflection);
        } else {
            bt_curve_unref(self->curves->pdata[i]);
            self->curves->pdata[i] = reflection;
        }
    }
    bt_node_edit_props(self)->mirror = (BtAxisLine){0};
}

typedef struct {
    const BtNode *shape;
    GArray *damage;
} Solving;

static void note_damage(const BtDamage *damage, void *data)
{
    Solving *solving = data;
    if (!damage->fill_only || solving->shape->props.style.fill.on)
        g_array_append_val(solving->damage, *damage);
}

static void solve_curve(BtNode *self, int index, BtDamageFunc damaged, void *data)
{
    const BtCurve *before = bt_shape_curve(self, index);
    bool dashed = bt_style_is_dashed(&self->props.style);
    if (bt_curve_is_solved(before) && before->measured == dashed &&
        bt_axis_line_equal(before->mirror, self->props.mirror))
        return;
    BtCurve *curve = bt_shape_edit_curve(self, index);
    g_autoptr(GArray) damage = g_array_new(FALSE, FALSE, sizeof(BtDamage));
    double old_width = curve->max_width;
    bool varied = curve->varies_width;
    bt_curve_set_measured(curve, dashed);
    bt_curve_set_mirror(curve, self->props.mirror);
    bt_curve_solve_reporting(curve, damaged ? note_damage : NULL, &(Solving){self, damage});
    /* Any change of length moves every dash after it, and an outline is drawn another way. */
    self->restyled |= dashed || varied != curve->varies_width;
    double radius = bt_style_radius(&self->props.style) * MAX(old_width, curve->max_width);
    for (guint i = 0; damaged && !self->restyled && i < damage->len; i++) {
        BtDamage *part = &g_array_index(damage, BtDamage, i);
        part->box = bt_box_grow(part->box, radius);
        damaged(part, data);
    }
}

static BtCurve *mapped_copy(const BtCurve *curve, BtAffine map, bool measured)
{
    BtCurve *copy = bt_curve_new(&curve->settings);
    bt_curve_splice(copy, 0, 0, curve->points, curve->n_points);
    bt_curve_transform(copy, map);
    bt_curve_set_measured(copy, measured);
    bt_curve_solve(copy);
    return copy;
}

GPtrArray *bt_shape_map_drawn(const BtNode *self, BtAffine map)
{
    GPtrArray *curves = bt_curves_new();
    for (int i = 0; i < bt_shape_n_drawn(self); i++) {
        const BtCurve *curve = bt_shape_drawn(self, i);
        g_ptr_array_add(curves, bt_affine_equal(map, BT_AFFINE_IDENTITY)
                                    ? bt_curve_ref(curve)
                                    : mapped_copy(curve, map, curve->measured));
    }
    return curves;
}

BtBox bt_shape_bounds_in(const BtNode *self, BtAffine space)
{
    BtBox box = BT_BOX_EMPTY;
    bool upright = space.b == 0 && space.c == 0;
    g_autoptr(GPtrArray) turned =
        upright ? NULL : bt_shape_map_drawn(self, bt_affine_invert(space));
    for (int i = 0; i < bt_shape_n_drawn(self); i++)
        box = bt_box_union(box,
                           bt_curve_bounds(upright ? bt_shape_drawn(self, i) : turned->pdata[i]));
    return upright ? bt_affine_box(bt_affine_invert(space), box) : box;
}

static bool has_box_units(BtPaint paint)
{
    return paint.gradient && paint.gradient->box_units;
}

BtBox bt_shape_solve_curves(BtNode *self, BtDamageFunc damaged, void *data)
{
    BtBox points = BT_BOX_EMPTY;
    bool live = self->props.offset.distance != 0;
    g_ptr_array_set_size(self->drawn, 0);
    for (int i = 0; i < bt_shape_n_curves(self); i++) {
        solve_curve(self, i, self->recipe ? NULL : damaged, data);
        BtCurve *curve = self->curves->pdata[i];
        live |= curve->has_radii;
        points = bt_box_union(points, bt_box_tree_bounds(&curve->tree));
        if (!bt_curve_joins_reflection(curve))
            g_ptr_array_add(self->drawn, curve);
        if (curve->reflection)
            g_ptr_array_add(self->drawn, curve->reflection);
    }
    if (!live) {
        bt_node_forget_result(self);
        return bt_shape_measure_drawn(self);
    }
    bt_shape_solve_effects(self, damaged, data);
    return bt_box_union(points, bt_shape_measure_drawn(self));
}

BtBox bt_shape_measure_drawn(BtNode *self)
{
    const BtStyle *style = &self->props.style;
    BtBox bounds = BT_BOX_EMPTY;
    BtAffine stretch;
    bool stretched = bt_node_get_stretch(self, &stretch);
    self->restyled |= stretched;
    double radius = bt_style_radius(style) * bt_affine_max_scale(stretch);
    for (int i = 0; i < bt_shape_n_drawn(self); i++) {
        const BtCurve *curve = bt_shape_drawn(self, i);
        bounds = bt_box_union(
            bounds, bt_box_grow(bt_box_tree_bounds(&curve->tree), radius * curve->max_width));
    }
    g_clear_pointer(&self->unstretched, g_ptr_array_unref);
    if (stretched)
        self->unstretched = bt_shape_map_drawn(self, bt_affine_invert(stretch));
    if (has_box_units(style->fill) || has_box_units(style->stroke)) {
        BtBox box = bt_shape_bounds_in(self, self->props.matrix);
        self->restyled |= !bt_box_equal(box, self->user_box);
        self->user_box = box;
    }
    return bounds;
}

static void extend_by_segment(const BtSweptSegment *segment, void *data)
{
    BtPiece piece;
    bt_swept_segment_load(segment, &piece);
    *(BtBox *)data = bt_piece_extend_bounds(&piece, *(BtBox *)data);
}

/* The cap of a dash can stand anywhere along the curve. */
static BtBox extend_by_caps(BtBox box, const BtCurve *curve, double radius)
{
    for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        double width = MAX(curve->points[i].width, bt_curve_point(curve, i + 1)->width);
        box = bt_box_union(
            box, bt_box_grow(bt_piece_extend_bounds(&piece, BT_BOX_EMPTY), radius * width));
    }
    return box;
}

BtBox bt_shape_ink_bounds(const BtNode *self)
{
    const BtStyle *style = &self->props.style;
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < bt_shape_n_drawn(self); i++) {
        const BtCurve *curve = bt_shape_stroked(self, i);
        double radius = bt_style_strokes(style) ? style->pen.width / 2 : 0;
        bool round = style->pen.join == BT_JOIN_ROUND &&
                     (style->pen.cap == BT_CAP_ROUND || curve->settings.closed);
        if (style->pen.cap != BT_CAP_BUTT && bt_style_is_dashed(style))
            box = extend_by_caps(box, curve,
                                 style->pen.cap == BT_CAP_SQUARE ? G_SQRT2 * radius : radius);
        if (radius == 0 || (round && !curve->varies_width) || curve->n_points < 2)
            box = bt_box_union(box, bt_box_grow(bt_curve_bounds(curve), radius));
        else
            bt_curve_outline(curve,
                             &(BtOutliner){.pen = &style->pen,
                                           .tolerance = INK_PRECISION * style->pen.width,
                                           .sink = {extend_by_segment, NULL, &box}},
                             false, (BtSpan){0, bt_curve_n_intervals(curve)});
    }
    BtAffine stretch;
    return bt_node_get_stretch(self, &stretch) ? bt_affine_box(stretch, box) : box;
}

bool bt_shape_encloses(const BtNode *self, BtVec p, double tolerance)
{
    int winding = 0;
    for (int i = 0; i < bt_shape_n_drawn(self); i++)
        winding += bt_curve_winding(bt_shape_drawn(self, i), p, tolerance);
    return self->props.style.fill_rule == BT_FILL_EVENODD ? winding % 2 != 0 : winding != 0;
}

bool bt_shape_varies_width(const BtNode *self)
{
    const GPtrArray *curves = self->shown ? self->shown : self->curves;
    for (guint i = 0; i < curves->len; i++)
        if (((const BtCurve *)curves->pdata[i])->varies_width)
            return true;
    return false;
}
