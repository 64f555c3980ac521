/* The knife: a dragged line cuts shapes into pieces. */
#include "tools/controls.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/snap.h"
#include "tools/task.h"
#include "tools/toolbox/toolbox.h"

typedef struct {
    BtDrag drag;
    BtVec ends[2];
} Cut;

static bool cut_each(BtTask *task, const BtRegionJob *job)
{
    const BtVec *ends = &g_array_index(task->trail, BtVec, 0);
    BT_IDS_FOREACH (id, task->ids) {
        const BtNode *node = bt_drawing_node(task->drawing, *id);
        GPtrArray *pieces = bt_box_touches(node->rough_bounds, bt_box_of(ends[0], ends[1]))
                                ? bt_node_cut(node, ends[0], ends[1], job)
                                : bt_nodes_new();
        if (!pieces)
            return false;
        g_ptr_array_add(task->replacements, pieces);
    }
    return true;
}

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    Cut *self = (Cut *)drag;
    self->ends[1] = bt_snap_or_constrain(editor, pointer->pos, self->ends[0], pointer->modifiers,
                                         BT_SNAP_TO_ALL);
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    static const BtTaskClass klass = {
        N_("Cut with Knife"), N_("Nothing was cut. Drag right across a shape."), false, cut_each};
    const BtVec *ends = ((Cut *)drag)->ends;
    bt_task_start(editor, &klass, bt_list_results_for(editor, bt_box_of(ends[0], ends[1])),
                  g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BtVec)), ends, 2));
}

static void draw_cut(BtDrag *drag, BtEditor *editor, BtOverlay *overlay)
{
    bt_overlay_line(overlay, ((Cut *)drag)->ends[0], ((Cut *)drag)->ends[1], 1.5, BT_INK_REMOVED);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass klass = {
        .hint = N_("Shift keeps to an angle · Ctrl stops snapping · Escape cancels"),
        .move = move,
        .finish = finish,
        .draw = draw_cut};
    Cut *self = bt_drag_new(&klass, sizeof *self, editor);
    self->ends[0] = bt_snap_or_constrain(editor, pointer->pos, pointer->pos,
                                         pointer->modifiers & ~BT_SHIFT, BT_SNAP_TO_ALL);
    return &self->drag;
}

static const char *hint(BtEditor *editor)
{
    return bt_selection_is_empty(bt_editor_selection(editor))
               ? _("Drag a line across shapes or curves to cut them")
               : _("Drag a line to cut the selected shapes · Escape selects nothing");
}

const BtTool bt_tool_knife = {.name = "knife",
                              .title = N_("Knife"),
                              .shortcut = "c",
                              .whole_shapes = true,
                              .pick = bt_pick_nothing,
                              .press = press,
                              .draw = bt_controls_draw_outlines,
                              .hint = hint,
                              .cursor = bt_cursor_crosshair};
