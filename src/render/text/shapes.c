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

BtNode *bt_text_part_model(const BtNode *text, int part)
{
    const BtText *own = text->props.text;
    BtProps props = bt_props_default();
    props.matrix = text->props.matrix;
    props.style =
        bt_text_span_style(own, bt_text_part_span(own, part), &text->props.style, props.matrix);
    BtNode *shape = bt_shape_new(&props);
    fix_gradient(own, &shape->props.style.fill);
    fix_gradient(own, &shape->props.style.stroke);
    return shape;
}

GPtrArray *bt_text_shapes(const BtNode *text)
{
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)bt_node_unref);
    for (int part = 0; part < bt_text_n_parts(text->props.text); part++) {
        g_autoptr(BtNode) shape = bt_text_part_model(text, part);
        g_ptr_array_extend_and_steal(
            bt_shape_edit_curves(shape),
            bt_text_part_outlines(text->props.text, part, text->props.matrix));
        if (bt_shape_n_curves(shape) > 0)
            g_ptr_array_add(shapes, g_steal_pointer(&shape));
    }
    return shapes;
}
