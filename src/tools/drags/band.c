/* The rubber band. */
#include "curve/measure/measure.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/pick.h"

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
        bt_selection_add_node(selection, bt_editor_drawing(editor), drag->hit.ref.shape);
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
    g_auto(BtIndexSet) near = {0};
    g_autoptr(GArray) ids = bt_drawing_list_in(drawing, self->box, BT_LIST_EDITABLE);
    g_autoptr(GArray) enclosed = bt_ids_new();
    BT_IDS_FOREACH (id, ids) {
        int level = self->shapes ? bt_pick_level(editor, *id) : *id;
        bt_index_set_add(&near, level, level + 1);
    }
    /* A clip's points are there only while it is selected. */
    BT_SELECTION_FOREACH (item, selection)
        if (!self->shapes && bt_drawing_is_in_clip(drawing, item->ref.shape) &&
            bt_editor_can_edit(editor, item->ref.shape))
            bt_index_set_add(&near, item->ref.shape, item->ref.shape + 1);
    if (!(drag->press.modifiers & BT_SHIFT))
        bt_selection_clear(selection);
    BT_INDEX_SET_FOREACH (id, &near) {
        const BtNode *node = bt_drawing_node(drawing, id);
        if (self->shapes && (bt_box_encloses(self->box, node->rough_bounds) ||
                             bt_box_encloses(self->box, bt_drawing_bounds(drawing, id))))
            g_array_append_val(enclosed, id);
        for (int c = 0; !self->shapes && c < bt_shape_n_curves(node); c++)
            add_points(selection, bt_shape_curve(node, c), (BtCurveRef){id, c}, self->box);
    }
    bt_selection_add_nodes(selection, drawing, enclosed);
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

static void finish_framing(BtDrag *drag, BtEditor *editor)
{
    editor->framing.box = drag->started ? ((Band *)drag)->box : BT_BOX_EMPTY;
    editor->framing.changed(editor->framing.data);
}

BtDrag *bt_drag_framing(BtEditor *editor)
{
    static const BtDragClass klass = {
        .move = move, .click = finish_framing, .finish = finish_framing, .draw = draw};
    return bt_drag_new(&klass, sizeof(Band), editor);
}
