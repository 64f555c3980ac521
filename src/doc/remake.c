#include "doc/remake.h"

#include "curve/transform.h"
#include "doc/live.h"
#include "ops/region/divide.h"

GPtrArray *bt_nodes_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)bt_node_unref);
}

/* Box units would follow the new curves. */
static void fix_gradient(const BtNode *model, BtPaint *paint)
{
    if (!paint->gradient || !paint->gradient->box_units)
        return;
    BtAffine placed = bt_affine_then(bt_node_gradient_map(model, paint->gradient),
                                     bt_affine_invert(model->props.matrix));
    if (bt_affine_is_regular(placed))
        bt_paint_take_gradient(paint, bt_gradient_place(paint->gradient, placed));
}

BtNode *bt_shape_like(const BtNode *model, const GPtrArray *curves)
{
    BtNode *shape = bt_node_flatten(&(BtNode){.props = model->props, .drawn = (GPtrArray *)curves});
    fix_gradient(model, &bt_node_edit_props(shape)->style.fill);
    fix_gradient(model, &bt_node_edit_props(shape)->style.stroke);
    return shape;
}

static BtNode *fill_with_stroke(const BtNode *model, const GPtrArray *outline)
{
    BtNode *shape = bt_shape_like(model, outline);
    BtProps *props = bt_node_edit_props(shape);
    bt_paint_release(&props->style.fill);
    props->style.fill = props->style.stroke;
    props->style.stroke = (BtPaint){.colour = props->style.fill.colour};
    props->style.fill_rule = BT_FILL_NONZERO;
    props->style.paint_order = 0;
    props->hole = false;
    for (int i = BT_EFFECT_MARKER_START; i <= BT_EFFECT_MARKER_END; i++)
        g_clear_pointer(&props->effects[i], bt_markup_unref);
    return shape;
}

GPtrArray *bt_node_stroke_region(const BtNode *self, const BtRegionJob *given)
{
    const BtStyle *style = &self->props.style;
    BtAffine stretch;
    bool stretched = bt_node_get_stretch(self, &stretch);
    BtRegionJob job = {given->tolerance / bt_affine_max_scale(stretch), given->progress,
                       given->error};
    GPtrArray *outline = bt_region_of_stroke(stretched ? self->unstretched : self->drawn,
                                             &style->pen, bt_style_is_dashed(style), &job);
    for (guint i = 0; outline && stretched && i < outline->len; i++) {
        bt_curve_transform(outline->pdata[i], stretch);
        bt_curve_solve(outline->pdata[i]);
    }
    return outline;
}

GPtrArray *bt_node_outline_stroke(const BtNode *self, const BtRegionJob *job)
{
    const BtStyle *style = &self->props.style;
    if (!bt_node_draws_curves(self) || !bt_style_strokes(style))
        return bt_nodes_new();
    g_autoptr(GPtrArray) outline = bt_node_stroke_region(self, job);
    if (!outline)
        return NULL;
    GPtrArray *shapes = bt_nodes_new();
    g_ptr_array_add(shapes, fill_with_stroke(self, outline));
    if (style->fill.on || bt_props_have_markers(&self->props)) {
        BtNode *rest = bt_node_flatten(self);
        bt_node_edit_props(rest)->style.stroke.on = false;
        g_ptr_array_insert(shapes, bt_style_strokes_first(style), rest);
    }
    return shapes;
}

static void add_single(GPtrArray *pieces, const BtCurve *curve)
{
    GPtrArray *piece = bt_curves_new();
    g_ptr_array_add(piece, bt_curve_ref(curve));
    g_ptr_array_add(pieces, piece);
}

GPtrArray *bt_node_cut(const BtNode *self, BtVec from, BtVec to, const BtRegionJob *job)
{
    g_autoptr(GPtrArray) loops = bt_node_list_drawn(self, true);
    g_autoptr(GPtrArray) lines = bt_node_list_drawn(self, false);
    g_autoptr(GPtrArray) whole = bt_curves_new();
    g_autoptr(GPtrArray) pieces = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < lines->len; i++) {
        g_autoptr(GPtrArray) parts = bt_curve_cut(lines->pdata[i], from, to, job->tolerance);
        if (parts->len < 2)
            g_ptr_array_add(whole, bt_curve_ref(lines->pdata[i]));
        for (guint k = 0; parts->len > 1 && k < parts->len; k++)
            add_single(pieces, parts->pdata[k]);
    }
    GPtrArray *areas =
        bt_region_cut(&(BtOperand){loops, bt_node_area(self).rule, false}, from, to, job);
    if (!areas)
        return NULL;
    if (areas->len == 0)
        g_ptr_array_extend_and_steal(whole, g_steal_pointer(&loops));
    g_ptr_array_extend_and_steal(pieces, areas);
    if (pieces->len > 0 && whole->len > 0)
        g_ptr_array_insert(pieces, 0, g_ptr_array_ref(whole));
    GPtrArray *shapes = bt_nodes_new();
    for (guint i = 0; i < pieces->len; i++)
        g_ptr_array_add(shapes, bt_shape_like(self, pieces->pdata[i]));
    return shapes;
}

/* Moves what applies to a node as a whole from `own` to `shared`. */
static void hand_up(BtProps *own, BtProps *shared)
{
    shared->style.opacity = own->style.opacity;
    shared->style.blend_mode = own->style.blend_mode;
    shared->matrix = own->matrix;
    own->style.opacity = 1;
    own->style.blend_mode = 0;
    for (int i = 0; i < BT_EFFECT_MARKER_START; i++) {
        g_clear_pointer(&shared->effects[i], bt_markup_unref);
        shared->effects[i] = g_steal_pointer(&own->effects[i]);
    }
}

void bt_document_add_clip(BtDocument *self, int id, int clip)
{
    while (bt_document_node(self, id)->clip != BT_NO_NODE)
        id = bt_document_node(self, id)->clip;
    bt_document_attach(self, id, BT_CLIP_POSITION, &clip, 1);
}

void bt_document_copy_clip(BtDocument *self, int from, int to)
{
    int clip = bt_document_node(self, from)->clip;
    if (clip != BT_NO_NODE)
        bt_document_add_clip(self, to,
                             bt_document_import_node(self, bt_document_drawing(self), clip));
}

void bt_document_drop_clip(BtDocument *self, int id)
{
    int clip = bt_document_node(self, id)->clip;
    if (clip != BT_NO_NODE)
        bt_document_detach(self, &clip, 1);
}

int bt_document_copy_lines(BtDocument *self, int id)
{
    const BtDrawing *drawing = bt_document_drawing(self);
    const BtNode *node = bt_drawing_node(drawing, id);
    g_autoptr(GPtrArray) lines = bt_node_list_drawn(node, false);
    if (lines->len == 0 || !bt_style_strokes(&node->props.style))
        return BT_NO_NODE;
    BtNode *shape = bt_shape_like(node, lines);
    shape->props.element = 0;
    int copy = bt_document_create(self, shape);
    bt_document_copy_clip(self, id, copy);
    bt_document_attach(self, bt_drawing_parent(drawing, id), bt_drawing_position(drawing, id) + 1,
                       &copy, 1);
    return copy;
}

static int create_group(BtDocument *self, const GPtrArray *shapes)
{
    BtNode *group = bt_node_new(BT_GROUP, NULL);
    g_autoptr(GArray) members = bt_ids_new();
    for (guint i = 0; i < shapes->len; i++) {
        BtNode *shape = bt_node_copy_alone(shapes->pdata[i]);
        hand_up(bt_node_edit_props(shape), bt_node_edit_props(group));
        g_array_append_vals(members, &(int){bt_document_create(self, shape)}, 1);
    }
    int id = bt_document_create(self, group);
    bt_document_attach(self, id, 0, &g_array_index(members, int, 0), (int)members->len);
    return id;
}

void bt_document_replace(BtDocument *self, int id, const GPtrArray *shapes, bool as_one,
                         GArray *ids)
{
    const BtDrawing *drawing = bt_document_drawing(self);
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    g_autoptr(GArray) created = bt_ids_new();
    for (guint i = 0; i < shapes->len; i++)
        if (bt_shape_n_curves(shapes->pdata[i]) > 0)
            g_ptr_array_add(kept, shapes->pdata[i]);
    bool grouped = as_one && kept->len > 1 && !bt_group_is_plain(bt_drawing_node(drawing, id)),
         reused = !grouped && kept->len > 0 && bt_drawing_node(drawing, id)->kind == BT_SHAPE;
    if (grouped)
        g_array_append_vals(created, &(int){create_group(self, kept)}, 1);
    for (guint i = reused; !grouped && i < kept->len; i++)
        g_array_append_vals(
            created, &(int){bt_document_create(self, bt_node_copy_alone(kept->pdata[i]))}, 1);
    BT_IDS_FOREACH (each, created)
        bt_document_copy_clip(self, id, *each);
    if (created->len > 0)
        bt_document_attach(self, bt_drawing_parent(drawing, id),
                           bt_drawing_position(drawing, id) + 1, &g_array_index(created, int, 0),
                           (int)created->len);
    if (reused) {
        bt_document_set_node(self, id, kept->pdata[0]);
        g_array_prepend_val(created, id);
    } else {
        bt_document_delete(self, &id, 1);
    }
    if (ids)
        g_array_append_vals(ids, created->data, created->len);
}
