/* Dragging a corner's radius, and an offset. */
#include "ops/edit/fillet.h"
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/operate.h"
#include "tools/parts.h"

typedef struct {
    BtDrag drag;
    double start;
    BtVec gradient; /* how the value changes with the pointer */
} EffectDrag;

/* A round number, no finer than the pointer can tell. */
static double value_for(const EffectDrag *self, const BtEditor *editor, const BtPointer *pointer)
{
    double value = self->start +
                   bt_vec_dot(bt_vec_sub(pointer->pos, self->drag.press.pos), self->gradient),
           per_unit = pow(10, -round(log10(bt_editor_pixels(editor, 1))));
    return pointer->modifiers & BT_CONTROL ? value : round(value * per_unit) / per_unit;
}

static void move_radius(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    bt_set_selected_radius(editor, fmax(value_for((EffectDrag *)drag, editor, pointer), 0));
}

BtDrag *bt_drag_radius(BtEditor *editor)
{
    static const BtDragClass klass = {
        .label = N_("Change Radius"),
        .hint = N_("Inward rounds every selected corner · Escape cancels"),
        .move = move_radius};
    EffectDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    const BtCurve *curve = bt_editor_curve(editor, self->drag.hit.ref);
    BtVec centre = {0, 0};
    bt_curve_corner_centre(curve, self->drag.hit.index, &centre);
    self->start = curve->points[self->drag.hit.index].radius;
    self->gradient = bt_vec_scale(bt_vec_unit(centre), 1 / bt_radius_handle_rate(centre));
    return &self->drag;
}

static void move_offset(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    double distance = value_for((EffectDrag *)drag, editor, pointer);
    g_autoptr(GArray) held = g_array_append_val(bt_ids_new(), drag->hit.ref.shape);
    g_autoptr(GArray) ids = bt_list_with_holes(editor, held);
    BT_IDS_FOREACH (id, ids) {
        BtProps props = bt_document_node(editor->document, *id)->props;
        props.offset.distance = distance;
        bt_document_set_props(editor->document, *id, &props);
    }
}

BtDrag *bt_drag_offset(BtEditor *editor)
{
    static const BtDragClass klass = {.label = N_("Change Offset"),
                                      .hint = N_("Outward grows the shape · Escape cancels"),
                                      .move = move_offset};
    EffectDrag *self = bt_drag_new(&klass, sizeof *self, editor);
    const BtNode *node = bt_document_node(editor->document, self->drag.hit.ref.shape);
    self->start = node->props.offset.distance;
    bt_node_offset_handle(node, &(BtVec){0, 0}, &self->gradient);
    self->gradient = bt_vec_scale(self->gradient, node->props.hole ? -1 : 1);
    return &self->drag;
}
