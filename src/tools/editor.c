#include "tools/editor.h"

#include "tools/drags/drag.h"
#include "tools/operate.h"

#define DRAG_THRESHOLD 3

void bt_editor_notify(BtEditor *self)
{
    if (self->changed)
        self->changed(self->data);
}

void bt_editor_tell(BtEditor *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (self->told)
        self->told(message, self->data);
}

static void repick(BtEditor *self)
{
    self->hover = self->pointer_inside && !bt_editor_is_busy(self)
                      ? self->tool->pick(self, self->pointer.pos)
                      : (BtHit){0};
    bt_editor_notify(self);
}

void bt_editor_set_tool(BtEditor *self, const BtTool *tool)
{
    bt_editor_cancel(self);
    if (tool == self->tool || bt_editor_is_busy(self))
        return;
    if (self->tool->leave)
        self->tool->leave(self);
    self->previous_tool = self->tool;
    self->tool = tool;
    if (tool->enter)
        tool->enter(self);
    self->cue = (BtSnapCue){0};
    repick(self);
}

void *bt_drag_new(const BtDragClass *klass, size_t size, const BtEditor *editor)
{
    BtDrag *drag = g_malloc0(size);
    *drag = (BtDrag){.klass = klass, .press = editor->pointer, .hit = editor->hover};
    return drag;
}

static void run_move(BtEditor *self)
{
    BtDrag *drag = self->drag;
    int n_ids = bt_drawing_n_ids(bt_editor_drawing(self));
    if (drag->klass->label && drag->started)
        bt_document_rewind(self->document);
    else if (drag->klass->label)
        bt_document_begin(self->document, _(drag->klass->label));
    /* Snapping searches the tree, which must not still list what the last move added. */
    if (bt_drawing_n_ids(bt_editor_drawing(self)) != n_ids)
        bt_document_flush(self->document);
    drag->started = true;
    self->cue = (BtSnapCue){0};
    drag->klass->move(drag, self, &self->pointer);
}

void bt_editor_start_drag(BtEditor *self, BtDrag *drag)
{
    self->drag = drag;
    if (drag && drag->klass->immediate)
        run_move(self);
    bt_document_flush(self->document);
    bt_editor_notify(self);
}

void bt_editor_press(BtEditor *self, const BtPointer *pointer)
{
    if (self->framing.changed ? self->drag != NULL : bt_editor_is_busy(self))
        return;
    bt_editor_motion(self, pointer);
    bt_editor_start_drag(self, self->framing.changed ? bt_drag_framing(self)
                                                     : self->tool->press(self, pointer));
}

void bt_editor_motion(BtEditor *self, const BtPointer *pointer)
{
    BtDrag *drag = self->drag;
    self->pointer = *pointer;
    self->pointer_inside = true;
    if (!drag) {
        self->cue = (BtSnapCue){0};
        repick(self);
        return;
    }
    drag->moved |=
        bt_vec_distance(pointer->pos, drag->press.pos) > bt_editor_pixels(self, DRAG_THRESHOLD);
    if (drag->moved || drag->started) {
        run_move(self);
        bt_document_flush(self->document);
        bt_editor_notify(self);
    }
}

static void end_drag(BtEditor *self)
{
    BtDrag *drag = g_steal_pointer(&self->drag);
    if (drag->klass->clear)
        drag->klass->clear(drag);
    g_free(drag);
    self->cue = (BtSnapCue){0};
    bt_document_flush(self->document);
    repick(self);
}

void bt_editor_release(BtEditor *self)
{
    BtDrag *drag = self->drag;
    if (!drag)
        return;
    void (*last)(BtDrag *, BtEditor *) = drag->started ? drag->klass->finish : drag->klass->click;
    if (last)
        last(drag, self);
    if (drag->started && drag->klass->label)
        bt_document_commit(self->document);
    end_drag(self);
}

bool bt_editor_cancel(BtEditor *self)
{
    if (!self->drag)
        return false;
    if (self->drag->started && self->drag->klass->label)
        bt_document_abort(self->document);
    end_drag(self);
    return true;
}

void bt_editor_leave(BtEditor *self)
{
    if (self->drag)
        return;
    self->pointer_inside = false;
    self->cue = (BtSnapCue){0};
    repick(self);
}

void bt_editor_set_hover(BtEditor *self, BtHit hit)
{
    self->hover = hit;
    bt_editor_notify(self);
}

const char *bt_editor_hint(BtEditor *self)
{
    return self->drag && self->drag->started && self->drag->klass->hint ? _(self->drag->klass->hint)
                                                                        : self->tool->hint(self);
}

const char *bt_editor_cursor(const BtEditor *self)
{
    const BtHit *hit = &self->hover;
    if (self->framing.changed)
        return "crosshair";
    if (hit->kind != BT_HIT_GUIDE && hit->kind != BT_HIT_AXIS)
        return self->tool->cursor(self);
    return hit->detail == BT_AXIS_VERTICAL ? "col-resize" : "row-resize";
}

BtAttention bt_editor_attention(const BtEditor *self)
{
    BtVec centre = bt_box_centre(bt_viewport_visible(&self->viewport));
    return (BtAttention){self->pointer_inside ? self->pointer.pos : centre,
                         bt_editor_selection(self)};
}

BtBox bt_editor_bounds(BtEditor *self)
{
    if (self->has_bounds)
        return self->bounds;
    g_auto(BtIndexSet) shapes = bt_editable_roots(self);
    if (shapes.n_spans == 0) {
        bt_index_set_clear(&shapes);
        shapes = bt_selection_roots(bt_editor_selection(self), bt_editor_drawing(self));
    }
    self->has_bounds = true;
    self->bounds = BT_BOX_EMPTY;
    BT_INDEX_SET_FOREACH (i, &shapes) {
        const BtNode *shape = bt_document_node(self->document, i);
        if (!bt_box_encloses(self->bounds, shape->rough_bounds))
            self->bounds =
                bt_box_union(self->bounds, bt_drawing_bounds(bt_editor_drawing(self), i));
    }
    return self->bounds;
}
