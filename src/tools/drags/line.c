/* Dragging a guide or a mirror's axis. */
#include "tools/drags/drag.h"
#include "tools/operate.h"
#include "tools/snap.h"

static double place_for(BtDrag *self, BtEditor *editor, const BtPointer *pointer)
{
    BtVec to =
        bt_snap(editor, bt_drag_target(self, pointer), pointer->modifiers, BT_SNAP_MOVING_LINE);
    editor->cue.snapped[self->hit.detail == BT_AXIS_VERTICAL] = false;
    return *bt_axis_coordinate(self->hit.detail, &to);
}

static void move_guide(BtDrag *self, BtEditor *editor, const BtPointer *pointer)
{
    BtPage page = *bt_document_page(editor->document);
    int index = self->hit.index < 0 ? page.n_guides : self->hit.index;
    if (index == BT_MAX_GUIDES)
        return;
    page.n_guides += self->hit.index < 0;
    if (bt_box_contains(bt_viewport_visible(&editor->viewport), pointer->pos))
        page.guides[index] = (BtAxisLine){self->hit.detail, place_for(self, editor, pointer)};
    else
        page.guides[index] = page.guides[--page.n_guides];
    bt_document_set_page(editor->document, &page);
}

static void move_axis(BtDrag *self, BtEditor *editor, const BtPointer *pointer)
{
    bt_move_mirror(editor, self->hit.ref.shape, place_for(self, editor, pointer));
}

BtDrag *bt_drag_line(BtEditor *editor)
{
    static const BtDragClass guide = {
        .label = N_("Move Guide"),
        .hint = N_("Drop the guide on a ruler to remove it · Ctrl stops snapping"),
        .move = move_guide};
    static const BtDragClass axis = {.label = N_("Move Mirror"),
                                     .hint = N_("Ctrl stops snapping · Escape cancels"),
                                     .move = move_axis};
    return bt_drag_new(editor->hover.kind == BT_HIT_AXIS ? &axis : &guide, sizeof(BtDrag), editor);
}
