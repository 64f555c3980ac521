/* The rectangle, ellipse, polygon and star tools. Each makes one shape and hands over to Select. */
#include "tools/drags/drag.h"
#include "tools/snap.h"
#include "tools/starters.h"
#include "tools/toolbox/toolbox.h"

typedef struct {
    BtDrag drag;
    BtVec start;
} Sizing;

static BtStarter kind_of(const BtEditor *editor)
{
    if (editor->tool == &bt_tool_ellipse)
        return BT_STARTER_ELLIPSE;
    if (editor->tool == &bt_tool_rectangle)
        return BT_STARTER_RECTANGLE;
    return editor->tool == &bt_tool_star ? BT_STARTER_STAR : BT_STARTER_POLYGON;
}

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtVec start = ((Sizing *)drag)->start,
          size = bt_vec_sub(bt_snap_or_constrain(editor, pointer->pos, start,
                                                 pointer->modifiers & ~BT_SHIFT, BT_SNAP_TO_ALL),
                            start);
    if (pointer->modifiers & BT_SHIFT) {
        double aspect = bt_starter_aspect(editor, kind_of(editor)),
               width = MAX(fabs(size.x), fabs(size.y) / aspect);
        size = bt_vec(copysign(width, size.x), copysign(width * aspect, size.y));
    }
    BtBox box = bt_box_of(pointer->modifiers & BT_ALT ? bt_vec_sub(start, size) : start,
                          bt_vec_add(start, size));
    if (size.x != 0 && size.y != 0)
        bt_add_starter_in(editor, kind_of(editor), box);
    bt_read_out_size(editor, bt_box_size(box));
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    editor->tool = &bt_tool_select;
}

static void place(BtEditor *editor, const BtVec *centre)
{
    bt_document_begin(editor->document, _("Add Shape"));
    bt_add_starter_at(editor, kind_of(editor), centre);
    editor->tool = &bt_tool_select;
    bt_document_commit(editor->document);
}

static void click(BtDrag *drag, BtEditor *editor)
{
    place(editor, &((Sizing *)drag)->start);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass klass = {
        .label = N_("Add Shape"),
        .hint = N_("Shift keeps it regular · Alt draws from the centre · Escape cancels"),
        .move = move,
        .click = click,
        .finish = finish};
    Sizing *self = bt_drag_new(&klass, sizeof *self, editor);
    self->start = bt_snap_or_constrain(editor, pointer->pos, pointer->pos,
                                       pointer->modifiers & ~BT_SHIFT, BT_SNAP_TO_ALL);
    return &self->drag;
}

/* It takes hold of nothing, but shows where a drag would start. */
static BtHit pick(BtEditor *editor, BtVec pos)
{
    bt_snap(editor, pos, editor->pointer.modifiers, BT_SNAP_TO_ALL);
    return (BtHit){0};
}

static bool key(BtEditor *editor, BtKey pressed, BtModifiers modifiers)
{
    if (pressed == BT_KEY_ENTER)
        place(editor, NULL);
    return pressed == BT_KEY_ENTER;
}

static const char *hint(BtEditor *editor)
{
    return _("Drag it out to size · Click or press Enter for a handy size");
}

#define STARTER_TOOL(tool_name, tool_title, tool_key)                                              \
    {                                                                                              \
        .name = (tool_name), .title = (tool_title), .shortcut = (tool_key), .whole_shapes = true,  \
        .pick = pick, .press = press, .draw = bt_draw_nothing, .hint = hint,                       \
        .cursor = bt_cursor_crosshair, .key = key                                                  \
    }

const BtTool bt_tool_rectangle = STARTER_TOOL("rectangle", N_("Rectangle"), "r");
const BtTool bt_tool_ellipse = STARTER_TOOL("ellipse", N_("Ellipse"), "e");
const BtTool bt_tool_polygon = STARTER_TOOL("polygon", N_("Polygon"), "y");
const BtTool bt_tool_star = STARTER_TOOL("star", N_("Star"), "s");
