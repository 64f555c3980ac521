/* The eyedropper: one click takes a colour, and the last tool comes back. */
#include "tools/colours.h"
#include "tools/toolbox/toolbox.h"

#include <glib/gi18n.h>

static void go_back(BtEditor *editor)
{
    bt_editor_set_tool(editor, editor->previous_tool ? editor->previous_tool : &bt_tool_select);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    bt_editor_apply_colour(editor, bt_editor_colour_at(editor, pointer->pos),
                           pointer->modifiers & BT_SHIFT);
    go_back(editor);
    return NULL;
}

static BtVec aim(const BtEditor *editor)
{
    return editor->pointer_inside ? editor->pointer.pos
                                  : bt_box_centre(bt_viewport_visible(&editor->viewport));
}

static bool key(BtEditor *editor, BtKey pressed, BtModifiers modifiers)
{
    if (pressed == BT_KEY_ENTER)
        press(editor, &(BtPointer){.pos = aim(editor), .modifiers = modifiers});
    else if (pressed == BT_KEY_ESCAPE)
        go_back(editor);
    return pressed <= BT_KEY_ENTER;
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    BtColour colour = bt_editor_colour_at(editor, aim(editor));
    bt_overlay_marker(overlay, BT_MARK_DISC,
                      bt_vec_madd(aim(editor), bt_editor_pixels(editor, 20), bt_vec(1, -1)), 10,
                      0x000000ff, (BtInk)colour.r << 24 | colour.g << 16 | colour.b << 8 | 255);
}

static const char *hint(BtEditor *editor)
{
    return _("Click to take a colour · Shift gives it to the other of fill and stroke");
}

const BtTool bt_tool_eyedropper = {.name = "eyedropper",
                                   .title = N_("Eyedropper"),
                                   .shortcut = "q",
                                   .whole_shapes = true,
                                   .passing = true,
                                   .pick = bt_pick_nothing,
                                   .press = press,
                                   .draw = draw,
                                   .hint = hint,
                                   .cursor = bt_cursor_crosshair,
                                   .key = key};
