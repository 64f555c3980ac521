/* The rubber band. */
#include "curve/measure/measure.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"

typedef struct {
    BtDrag drag;
    BtBox box;
    bool shapes;
} Band;

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    ((Band *)drag)->box = bt_box_of(drag->press.pos, pointer->pos);
}

static void click(BtDrag *drag, BtEditor *editor)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    if (!(drag->press.modifiers & BT_SHIFT))
        bt_selection_clear(selection);
    if (drag->hit.kind == BT_HIT_SHAPE)
        bt_selection_add_shape(selection, bt_editor_drawing(editor), drag->hit.ref.shape);
}

static void add_points(BtSelection *selection, const BtCurve *curve, BtCurveRef ref, BtBox box)
{
    g_auto(BtIndexSet) leaves = {0};
    bt_curve_visible_leaves(curve, box, G_MAXINT, &leaves);
    BT_INDEX_SET_FOREACH (i, &leaves)
        if (bt_box_contains(box, curve->points[i].pos))
            bt_selection_add_point(selection, ref, i);
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    const Band *self = (Band *)drag;
    const BtDrawing *drawing = bt_editor_drawing(editor);
    BtSelection *selection = bt_document_edit_selection(editor->document);
    if (!(drag->press.modifiers & BT_SHIFT))
        bt_selection_clear(selection);
    for (int s = 0; s < bt_drawing_n_shapes(drawing); s++) {
        const BtShape *shape = bt_drawing_shape(drawing, s);
        if (!bt_shape_is_editable(shape) || !bt_box_touches(shape->rough_bounds, self->box))
            continue;
        if (self->shapes && (bt_box_encloses(self->box, shape->rough_bounds) ||
                             bt_box_encloses(self->box, bt_shape_bounds(shape))))
            bt_selection_add_shape(selection, drawing, s);
        for (int c = 0; !self->shapes && c < bt_shape_n_curves(shape); c++)
            add_points(selection, bt_shape_curve(shape, c), (BtCurveRef){s, c}, self->box);
    }
}

static void draw(BtDrag *drag, BtEditor *editor, BtOverlay *overlay)
{
    bt_overlay_box(overlay, ((Band *)drag)->box, BT_INK_ACCENT, BT_INK_WASH);
}

BtDrag *bt_drag_band(BtEditor *editor, bool shapes)
{
    static const BtDragClass klass = {.hint = N_("Release to select what is inside the box"),
                                      .move = move,
                                      .click = click,
                                      .finish = finish,
                                      .draw = draw};
    Band *self = bt_drag_new(&klass, sizeof *self, editor);
    self->shapes = shapes;
    return &self->drag;
}
