#include "doc/node.h"

#include "doc/live.h"

#include <stdatomic.h>

/* A stroke that is stretched by less than this is drawn as an even one. */
#define EVEN_STRETCH 1e-3

BtNode *bt_node_new(BtKind kind, const BtProps *props)
{
    BtNode *self = g_new0(BtNode, 1);
    g_atomic_ref_count_init(&self->refs);
    self->kind = kind;
    self->props = props ? bt_props_retain(props) : bt_props_default();
    self->curves = bt_curves_new();
    self->drawn = g_ptr_array_new();
    self->clip = BT_NO_NODE;
    self->tolerance = BT_DEFAULT_TOLERANCE;
    self->rough_bounds = self->user_box = BT_BOX_EMPTY;
    self->edited = self->restyled = self->rearranged = true;
    if (kind == BT_GROUP) {
        self->members = g_array_new(FALSE, FALSE, sizeof(int));
        self->pending = g_array_new(FALSE, FALSE, sizeof(int));
    }
    return self;
}

static BtNode *copy_content(const BtNode *self)
{
    BtNode *copy = bt_node_new(self->kind, &self->props);
    for (int i = 0; i < bt_shape_n_curves(self); i++)
        bt_shape_add_curve(copy, bt_curve_ref(bt_shape_curve(self, i)));
    g_ptr_array_extend(copy->drawn, self->drawn, NULL, NULL);
    copy->user_box = self->user_box;
    copy->tolerance = self->tolerance;
    copy->outdated = self->outdated;
    copy->recipe = self->recipe ? bt_recipe_ref(self->recipe) : NULL;
    copy->shown = self->shown ? g_ptr_array_ref(self->shown) : NULL;
    copy->result = self->result ? g_ptr_array_ref(self->result) : NULL;
    copy->failure = self->failure ? g_error_copy(self->failure) : NULL;
    copy->result_recipe = self->result ? bt_recipe_ref(self->result_recipe) : NULL;
    return copy;
}

BtNode *bt_node_copy(const BtNode *self)
{
    BtNode *copy = copy_content(self);
    if (self->members) {
        g_array_append_vals(copy->members, self->members->data, self->members->len);
        g_array_append_vals(copy->pending, self->pending->data, self->pending->len);
        bt_box_tree_copy(&copy->boxes, &self->boxes);
    }
    copy->clip = self->clip;
    copy->unstretched = self->unstretched ? g_ptr_array_ref(self->unstretched) : NULL;
    copy->rough_bounds = self->rough_bounds;
    copy->blends = self->blends;
    copy->revision = self->revision;
    copy->edited = self->edited;
    copy->restyled = self->restyled;
    copy->rearranged = self->rearranged;
    return copy;
}

BtNode *bt_node_copy_alone(const BtNode *self)
{
    BtNode *copy = copy_content(self);
    copy->props.element = 0;
    return copy;
}

BtNode *bt_node_ref(const BtNode *self)
{
    BtNode *shared = (BtNode *)self;
    g_atomic_ref_count_inc(&shared->refs);
    return shared;
}

void bt_node_unref(BtNode *self)
{
    if (!g_atomic_ref_count_dec(&self->refs))
        return;
    bt_props_release(&self->props);
    bt_node_forget_result(self);
    g_ptr_array_unref(self->curves);
    g_ptr_array_unref(self->drawn);
    g_clear_pointer(&self->unstretched, g_ptr_array_unref);
    g_clear_pointer(&self->members, g_array_unref);
    g_clear_pointer(&self->pending, g_array_unref);
    bt_box_tree_clear(&self->boxes);
    g_free(self);
}

BtNode *bt_node_unshare(BtNode **self)
{
    if (!g_atomic_ref_count_compare(&(*self)->refs, 1)) {
        BtNode *copy = bt_node_copy(*self);
        bt_node_unref(*self);
        *self = copy;
    }
    return *self;
}

BtProps *bt_node_edit_props(BtNode *self)
{
    self->edited = self->restyled = true;
    return &self->props;
}

void bt_node_set_name(BtNode *self, const char *name)
{
    g_clear_pointer(&self->props.name, g_ref_string_release);
    self->props.name = name && *name ? g_ref_string_new(name) : NULL;
}

bool bt_node_equal(const BtNode *a, const BtNode *b)
{
    if (a->kind != b->kind || a->curves->len != b->curves->len ||
        !bt_props_equal(&a->props, &b->props))
        return false;
    for (int i = 0; i < bt_shape_n_curves(a); i++)
        if (!bt_curve_equal(bt_shape_curve(a, i), bt_shape_curve(b, i)))
            return false;
    return true;
}

BtBox bt_node_frame(const BtNode *self)
{
    const BtProps *props = &self->props;
    if (props->text)
        return props->text->box;
    if (props->picture)
        return props->picture->frame;
    return props->markup ? props->markup->extent.box : BT_BOX_EMPTY;
}

bool bt_node_get_stretch(const BtNode *self, BtAffine *stretch)
{
    BtAffine m = self->props.matrix;
    *stretch = BT_AFFINE_IDENTITY;
    if (!bt_node_is_painted(self) || !bt_style_strokes(&self->props.style) ||
        self->props.style.unscaled || bt_affine_is_similarity(m, EVEN_STRETCH))
        return false;
    double scale = bt_affine_mean_scale(m);
    *stretch = (BtAffine){m.a / scale, m.b / scale, m.c / scale, m.d / scale, 0, 0};
    return true;
}

bool bt_node_needs_matrix(const BtNode *self)
{
    return self->kind > BT_GROUP || bt_node_is_foreign(self) ||
           bt_node_get_stretch(self, &(BtAffine){0});
}

BtAffine bt_node_gradient_map(const BtNode *self, const BtGradient *gradient)
{
    BtAffine map = gradient->transform;
    if (gradient->box_units)
        map = bt_affine_then(map, bt_affine_onto(self->user_box));
    return bt_affine_then(map, self->props.matrix);
}

static BtBox frame_ink(const BtNode *self)
{
    const BtProps *props = &self->props;
    if (!props->text)
        return bt_affine_box(props->matrix, bt_node_frame(self));
    double stretch = props->style.unscaled
                         ? 1
                         : bt_affine_max_scale(props->matrix) / bt_affine_mean_scale(props->matrix);
    return bt_box_grow(bt_affine_box(props->matrix, props->text->ink),
                       stretch * bt_text_stroke_radius(props->text, &props->style, props->matrix));
}

static BtBox add_markers(const BtProps *props, BtBox bounds)
{
    double radius = 0, scale = bt_affine_max_scale(props->matrix);
    for (int i = BT_EFFECT_MARKER_START; i <= BT_EFFECT_MARKER_END; i++) {
        if (!props->effects[i])
            continue;
        const BtMarkupExtent *extent = &props->effects[i]->extent;
        double unit =
            extent->relative ? props->style.pen.width / bt_affine_mean_scale(props->matrix) : 1;
        radius = MAX(radius, extent->radius * unit * scale);
    }
    return bt_box_grow(bounds, radius);
}

static BtBox add_filter(const BtProps *props, BtBox bounds)
{
    const BtMarkup *filter = props->effects[BT_EFFECT_FILTER];
    if (!filter || filter->extent.too_costly)
        return bounds;
    BtBox region = filter->extent.box;
    if (bt_box_is_empty(region))
        return bt_box_grow(bounds, filter->extent.radius * bt_affine_max_scale(props->matrix));
    if (filter->extent.relative && bt_box_is_empty(bounds))
        return bounds;
    if (filter->extent.relative)
        region = bt_affine_box(
            bt_affine_onto(bt_affine_box(bt_affine_invert(props->matrix), bounds)), region);
    return bt_box_union(bounds, bt_affine_box(props->matrix, region));
}

void bt_node_finish_solve(BtNode *self, BtBox bounds, BtDamageFunc damaged, void *data)
{
    static _Atomic guint64 last_revision;
    bounds = add_filter(&self->props, add_markers(&self->props, bounds));
    if (damaged && (self->restyled || bt_node_is_foreign(self)))
        damaged(&(BtDamage){bt_box_union(self->rough_bounds, bounds), INFINITY, false}, data);
    self->rough_bounds = bounds;
    self->revision = ++last_revision;
    self->edited = self->restyled = self->rearranged = false;
}

void bt_node_solve(BtNode *self, BtDamageFunc damaged, void *data)
{
    g_return_if_fail(self->kind != BT_GROUP);
    if (!self->edited)
        return;
    BtBox bounds;
    damaged = self->props.hidden && !self->restyled ? NULL : damaged;
    self->blends = self->props.style.blend_mode != 0;
    self->outdated = false;
    if (self->kind == BT_SHAPE) {
        bounds = bt_shape_solve_curves(self, damaged, data);
    } else {
        self->user_box = bt_node_frame(self);
        bounds = bt_box_union(bt_affine_box(self->props.matrix, self->user_box), frame_ink(self));
    }
    bt_node_finish_solve(self, bounds, damaged, data);
}

BtBox bt_node_bounds(const BtNode *self)
{
    const BtText *text = self->props.text;
    if (bt_node_draws_curves(self))
        return bt_shape_bounds_in(self, BT_AFFINE_IDENTITY);
    return bt_affine_box(self->props.matrix,
                         text && !bt_box_is_empty(text->ink) ? text->ink : bt_node_frame(self));
}

BtBox bt_node_ink_bounds(const BtNode *self)
{
    BtBox ink = bt_node_draws_curves(self) ? bt_shape_ink_bounds(self) : frame_ink(self);
    return add_filter(&self->props, add_markers(&self->props, ink));
}
