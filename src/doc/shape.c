#include "doc/shape.h"

#include "curve/measure/measure.h"
#include "curve/mirror.h"
#include "curve/transform.h"
#include "ops/deform/warp-curve.h"

BtShapeProps bt_shape_props_default(void)
{
    return (BtShapeProps){.style = bt_style_default()};
}

BtShapeProps bt_shape_props_retain(const BtShapeProps *self)
{
    if (self->name)
        g_ref_string_acquire(self->name);
    return *self;
}

void bt_shape_props_release(BtShapeProps *self)
{
    g_clear_pointer(&self->name, g_ref_string_release);
}

bool bt_shape_props_equal(const BtShapeProps *a, const BtShapeProps *b)
{
    return g_strcmp0(a->name, b->name) == 0 && bt_style_equal(&a->style, &b->style) &&
           bt_axis_line_equal(a->mirror, b->mirror) && a->hidden == b->hidden &&
           a->locked == b->locked;
}

BtShape *bt_shape_new(const BtShapeProps *props)
{
    BtShape *self = g_new0(BtShape, 1);
    g_atomic_ref_count_init(&self->refs);
    self->props = props ? bt_shape_props_retain(props) : bt_shape_props_default();
    self->curves = g_ptr_array_new_with_free_func((GDestroyNotify)bt_curve_unref);
    self->drawn = g_ptr_array_new();
    self->rough_bounds = BT_BOX_EMPTY;
    self->edited = self->restyled = true;
    return self;
}

BtShape *bt_shape_copy(const BtShape *self)
{
    BtShape *copy = bt_shape_new(&self->props);
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        bt_shape_add_curve(copy, bt_curve_ref(bt_shape_curve(self, i)));
    g_ptr_array_extend(copy->drawn, self->drawn, NULL, NULL);
    copy->rough_bounds = self->rough_bounds;
    copy->edited = self->edited;
    copy->restyled = self->restyled;
    return copy;
}

BtShape *bt_shape_ref(const BtShape *self)
{
    BtShape *shared = (BtShape *)self;
    g_atomic_ref_count_inc(&shared->refs);
    return shared;
}

void bt_shape_unref(BtShape *self)
{
    if (!g_atomic_ref_count_dec(&self->refs))
        return;
    bt_shape_props_release(&self->props);
    g_ptr_array_unref(self->curves);
    g_ptr_array_unref(self->drawn);
    g_free(self);
}

BtShape *bt_shape_unshare(BtShape **self)
{
    if (!g_atomic_ref_count_compare(&(*self)->refs, 1)) {
        BtShape *copy = bt_shape_copy(*self);
        bt_shape_unref(*self);
        *self = copy;
    }
    return *self;
}

BtShapeProps *bt_shape_edit_props(BtShape *self)
{
    self->edited = self->restyled = true;
    return &self->props;
}

GPtrArray *bt_shape_edit_curves(BtShape *self)
{
    self->edited = self->restyled = true;
    return self->curves;
}

BtCurve *bt_shape_edit_curve(BtShape *self, int index)
{
    self->edited = true;
    return bt_curve_unshare((BtCurve **)&self->curves->pdata[index]);
}

void bt_shape_set_name(BtShape *self, const char *name)
{
    bt_shape_props_release(&self->props);
    self->props.name = name && *name ? g_ref_string_new(name) : NULL;
}

void bt_shape_add_curve(BtShape *self, BtCurve *curve)
{
    g_ptr_array_add(bt_shape_edit_curves(self), curve);
}

void bt_shape_apply_mirror(BtShape *self)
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
    bt_shape_edit_props(self)->mirror = (BtAxisLine){0};
}

void bt_shape_transform(BtShape *self, BtAffine map)
{
    BtAxisLine mirror = self->props.mirror;
    bool upright = map.b == 0 && map.c == 0, turned = map.a == 0 && map.d == 0;
    if (mirror.axis && (upright || turned)) {
        BtVec on_axis = bt_affine_point(map, bt_vec(mirror.at, mirror.at));
        if (turned)
            mirror.axis = mirror.axis == BT_AXIS_VERTICAL ? BT_AXIS_HORIZONTAL : BT_AXIS_VERTICAL;
        bt_shape_edit_props(self)->mirror =
            (BtAxisLine){mirror.axis, *bt_axis_coordinate(mirror.axis, &on_axis)};
    } else if (mirror.axis) {
        bt_shape_apply_mirror(self);
    }
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        bt_curve_transform(bt_shape_edit_curve(self, i), map);
}

void bt_shape_warp(BtShape *self, const BtWarp *warp, double tolerance)
{
    bt_shape_apply_mirror(self);
    bt_shape_solve(self, NULL, NULL);
    GPtrArray *curves = bt_shape_edit_curves(self);
    for (guint i = 0; i < curves->len; i++) {
        g_autoptr(BtCurve) old = curves->pdata[i];
        curves->pdata[i] = bt_curve_warp(old, warp, tolerance);
    }
}

typedef struct {
    const BtShape *shape;
    GArray *damage;
} Solving;

static void note_damage(const BtDamage *damage, void *data)
{
    Solving *solving = data;
    if (!damage->fill_only || solving->shape->props.style.fill.on)
        g_array_append_val(solving->damage, *damage);
}

static void solve_curve(BtShape *self, int index, BtDamageFunc damaged, void *data)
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

void bt_shape_solve(BtShape *self, BtDamageFunc damaged, void *data)
{
    if (!self->edited)
        return;
    BtBox old_bounds = self->rough_bounds;
    damaged = self->props.hidden && !self->restyled ? NULL : damaged;
    self->rough_bounds = BT_BOX_EMPTY;
    g_ptr_array_set_size(self->drawn, 0);
    for (int i = 0; i < bt_shape_n_curves(self); i++) {
        solve_curve(self, i, damaged, data);
        BtCurve *curve = self->curves->pdata[i];
        if (!bt_curve_joins_reflection(curve))
            g_ptr_array_add(self->drawn, curve);
        if (curve->reflection)
            g_ptr_array_add(self->drawn, curve->reflection);
    }
    for (int i = 0; i < bt_shape_n_drawn(self); i++) {
        const BtCurve *curve = bt_shape_drawn(self, i);
        self->rough_bounds =
            bt_box_union(self->rough_bounds,
                         bt_box_grow(bt_box_tree_bounds(&curve->tree),
                                     bt_style_radius(&self->props.style) * curve->max_width));
    }
    if (damaged && self->restyled)
        damaged(&(BtDamage){bt_box_union(old_bounds, self->rough_bounds), INFINITY, false}, data);
    self->edited = self->restyled = false;
}

bool bt_shape_equal(const BtShape *a, const BtShape *b)
{
    if (a->curves->len != b->curves->len || !bt_shape_props_equal(&a->props, &b->props))
        return false;
    for (int i = 0; i < bt_shape_n_curves(a); i++)
        if (!bt_curve_equal(bt_shape_curve(a, i), bt_shape_curve(b, i)))
            return false;
    return true;
}

BtBox bt_shape_bounds(const BtShape *self)
{
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < bt_shape_n_drawn(self); i++)
        box = bt_box_union(box, bt_curve_bounds(bt_shape_drawn(self, i)));
    return box;
}

static void extend_by_piece(const BtPiece *piece, void *data)
{
    *(BtBox *)data = bt_piece_extend_bounds(piece, *(BtBox *)data);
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

BtBox bt_shape_ink_bounds(const BtShape *self)
{
    const BtStyle *style = &self->props.style;
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < bt_shape_n_drawn(self); i++) {
        const BtCurve *curve = bt_shape_drawn(self, i);
        double radius = bt_style_strokes(style) ? style->pen.width / 2 : 0;
        bool round = style->pen.join == BT_JOIN_ROUND &&
                     (style->pen.cap == BT_CAP_ROUND || curve->settings.closed);
        if (style->pen.cap != BT_CAP_BUTT && bt_style_is_dashed(style))
            box = extend_by_caps(box, curve,
                                 style->pen.cap == BT_CAP_SQUARE ? G_SQRT2 * radius : radius);
        if (radius == 0 || (round && !curve->varies_width) || curve->n_points < 2)
            box = bt_box_union(box, bt_box_grow(bt_curve_bounds(curve), radius));
        else
            bt_curve_outline(curve, &style->pen, false, (BtSpan){0, bt_curve_n_intervals(curve)},
                             &(BtOutlineSink){extend_by_piece, NULL, &box});
    }
    return box;
}

bool bt_shape_fill_contains(const BtShape *self, BtVec p, double tolerance)
{
    int winding = 0;
    for (int i = 0; self->props.style.fill.on && i < bt_shape_n_drawn(self); i++)
        winding += bt_curve_winding(bt_shape_drawn(self, i), p, tolerance);
    return self->props.style.fill_rule == BT_FILL_EVENODD ? winding % 2 != 0 : winding != 0;
}

bool bt_shape_varies_width(const BtShape *self)
{
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        if (bt_shape_curve(self, i)->varies_width)
            return true;
    return false;
}
