#include "render/text/shapes.h"

#include "render/text.h"

/* Box units would refer to the box of the outlines, and not to that of the text. */
static void fix_gradient(const BtText *text, BtPaint *paint)
{
    if (paint->gradient && paint->gradient->box_units)
        bt_paint_take_gradient(
            paint, bt_gradient_place(paint->gradient, bt_affine_then(paint->gradient->transform,
                                                                     bt_affine_onto(text->box))));
}

GPtrArray *bt_text_shapes(const BtNode *text)
{
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)bt_node_unref);
    BtProps props = bt_props_default();
    props.matrix = text->props.matrix;
    props.style = text->props.style;
    props.style.opacity = 1;
    props.style.blend_mode = 0;
    props.style.fill_rule = BT_FILL_NONZERO;
    g_autoptr(BtNode) shape = bt_shape_new(&props);
    g_ptr_array_extend_and_steal(bt_shape_edit_curves(shape),
                                 bt_text_outlines(text->props.text, props.matrix));
    fix_gradient(text->props.text, &shape->props.style.fill);
    fix_gradient(text->props.text, &shape->props.style.stroke);
    if (bt_shape_n_curves(shape) > 0)
        g_ptr_array_add(shapes, g_steal_pointer(&shape));
    return shapes;
}
