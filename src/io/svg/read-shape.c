/* Paths and basic shapes, with any editing data. */
#include "doc/transform.h"
#include "io/batten/batten.h"
#include "io/svg/geometry.h"
#include "io/svg/reader.h"
#include "io/svg/stored.h"

static BtNode *build_visible(BtSvgReader *self, const BtSvgScope *scope)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    bt_svg_losses(self, scope)[BT_LOSS_PATH_DATA] += !bt_svg_build_shape(
        &builder, &(BtSvgElement){scope->node, scope->values, &scope->style.metrics});
    if (bt_builder_finish(&builder)->len == 0)
        return NULL;
    BtNode *shape = bt_shape_new(NULL);
    g_ptr_array_extend_and_steal(bt_shape_edit_curves(shape), g_steal_pointer(&builder.curves));
    return shape;
}

static bool is_background(const BtSvgReader *self, const BtSvgScope *scope)
{
    return g_strcmp0(bt_xml_get(scope->node, "batten:role"), "background") == 0 &&
           bt_drawing_n_ids(self->reading.drawing) == 0 && !scope->hidden &&
           !scope->style.fill.server && !self->reading.background;
}

/* Adds the operands of a stored boolean, which come from its editing data. Gives `id` back. */
static int add_members(BtSvgReader *self, const BtSvgScope *scope, int id, const BtDrawing *stored)
{
    const BtNode *boolean = stored && id >= 0 ? bt_drawing_node(stored, BT_LONE_SHAPE) : NULL;
    if (!boolean || bt_node_n_members(boolean) == 0)
        return id;
    for (int i = 0; i < bt_node_n_members(boolean); i++)
        bt_drawing_graft(self->reading.drawing, id, stored, bt_node_member(boolean, i));
    for (int i = BT_LONE_SHAPE + 1; i < bt_drawing_n_ids(stored); i++)
        g_array_append_vals(self->reading.origins,
                            &(BtSvgOrigin){BT_AFFINE_IDENTITY, BT_AFFINE_IDENTITY, false}, 1);
    if (!self->measuring)
        bt_svg_restore_operand_effects(self->capture, scope->node, self->reading.drawing, id);
    self->n_points += bt_drawing_count_points(stored);
    self->n_parts += bt_drawing_n_ids(stored);
    return id;
}

int bt_svg_read_shape(BtSvgReader *self, const BtSvgScope *scope)
{
    if (is_background(self, scope)) {
        self->reading.drawing->page.background = bt_svg_style_resolve(&scope->style).fill;
        self->reading.background = scope->node->number;
        return BT_NO_NODE;
    }
    const char *data = scope->values[BT_CSS_D];
    bool restyled = data && data != bt_xml_get(scope->node, "d");
    self->work += restyled ? strlen(data) : 0;
    g_autoptr(BtDrawing) stored =
        restyled ? NULL : bt_svg_stored_path(scope->node, scope->map, self->tolerance);
    BtNode *shape = stored ? bt_node_copy_alone(bt_drawing_node(stored, BT_LONE_SHAPE))
                           : build_visible(self, scope);
    if (!shape)
        return BT_NO_NODE;
    BtStyle style = bt_svg_read_style(self, scope), *own = &bt_node_edit_props(shape)->style;
    /* The attributes say nothing about a paint that is off. */
    if (stored && !style.stroke.on && !scope->style.spelled[BT_CSS_STROKE_WIDTH])
        style.pen = own->pen;
    if (stored && !style.fill.on)
        style.fill_rule = own->fill_rule;
    *own = style;
    return add_members(self, scope, bt_svg_add(self, scope, shape), stored);
}

/* Whether the path shows only its fill, just where its group has it. */
static bool is_only_filled(const BtSvgScope *path)
{
    double opacity = 1;
    bt_svg_parse_opacity(path->values[BT_CSS_OPACITY], &opacity);
    return !path->style.stroke.paint.on && opacity == 1 && path->hidden == path->parent->hidden &&
           bt_affine_equal(path->map, path->parent->map) && !bt_svg_has_effects(path);
}

/* Its paths are the stroke and any fill, in paint order, and their paints win. One that another
 * program has stroked, faded, hidden or moved is no longer just that. */
static BtNode *read_outlined(BtSvgReader *self, const BtSvgScope *scope, const BtDrawing *stored)
{
    g_autoptr(BtNode) shape = bt_node_copy_alone(bt_drawing_node(stored, BT_LONE_SHAPE));
    BtStyle *style = &bt_node_edit_props(shape)->style;
    int paths = 0;
    style->opacity = 1;
    for (BtXmlNode *child = scope->node->first_child; child; child = child->next) {
        BtSvgScope inner;
        if (!bt_xml_is(child, "path"))
            continue;
        bt_svg_enter(self, child, scope, &inner);
        if (paths > 0 && !inner.style.fill.paint.on && !inner.style.stroke.paint.on)
            continue;
        if (!is_only_filled(&inner) || paths == 2)
            return NULL;
        BtStyle shown = bt_svg_read_style(self, &inner);
        if (paths++ == 0) {
            style->stroke = shown.fill;
        } else if (bt_style_strokes_first(style)) {
            style->fill = shown.fill;
        } else {
            style->fill = style->stroke;
            style->stroke = shown.fill;
        }
    }
    return g_steal_pointer(&shape);
}

int bt_svg_read_outlined(BtSvgReader *self, const BtSvgScope *scope)
{
    g_autoptr(BtDrawing) stored =
        scope->in_clip ? NULL : bt_svg_stored_outline(scope->node, scope->map);
    BtNode *shape = stored ? read_outlined(self, scope, stored) : NULL;
    return shape ? add_members(self, scope, bt_svg_add(self, scope, shape), stored) : BT_NO_NODE;
}
