/* The text tool: a click starts a text, or puts the caret into one. */
#include "render/text.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/snap.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

static BtHit pick(BtEditor *editor, BtVec pos)
{
    BtHit hit = bt_pick_shape(editor, pos);
    const BtProps *props =
        hit.kind ? &bt_document_node(editor->document, hit.ref.shape)->props : NULL;
    return props && (props->text ||
                     (props->markup && g_str_has_prefix(props->markup->text, "<text")))
               ? hit
               : (BtHit){0};
}

static void move_caret(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    BtAffine matrix;
    if (!editor->typing.active)
        return;
    const BtText *text = bt_typing_text(editor, &matrix);
    editor->typing.caret =
        bt_text_position_at(text, bt_affine_point(bt_affine_invert(matrix), pointer->pos));
}

/* The position of the letter under the pointer, which lies on one side of the nearest caret. */
static int find_letter(const BtEditor *editor, BtVec pos)
{
    BtAffine matrix;
    const BtText *text = bt_typing_text(editor, &matrix);
    const char *words = text->spec.words;
    int caret = editor->typing.caret, before = bt_text_step(text, caret, -1);
    if (words[before] == '\n')
        return caret;
    if (!words[caret] || words[caret] == '\n')
        return before;
    BtVec here = bt_box_centre(bt_text_caret(text, caret)),
          back = bt_vec_sub(bt_box_centre(bt_text_caret(text, before)), here),
          place = bt_affine_point(bt_affine_invert(matrix), pos);
    return bt_vec_dot(bt_vec_sub(place, here), back) > 0 ? before : caret;
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass selecting = {.move = move_caret};
    BtHit hit = editor->hover;
    if (!hit.kind) {
        int layer = bt_current_layer(editor);
        if (layer == BT_ROOT)
            bt_selection_clear(bt_document_edit_selection(editor->document));
        bt_typing_start_at(editor,
                           bt_snap(editor, pointer->pos, pointer->modifiers, BT_SNAP_TO_ALL));
        return NULL;
    }
    bt_select_only_node(editor, hit.ref.shape);
    if (!bt_document_node(editor->document, hit.ref.shape)->props.text) {
        bt_typing_stop(editor);
        bt_editor_tell(editor, _("This text is past the limits, so it cannot be typed in."));
        return NULL;
    }
    bt_typing_start(editor, hit.ref.shape);
    move_caret(NULL, editor, pointer);
    editor->typing.anchor = editor->typing.caret;
    if (pointer->clicks < 2)
        return bt_drag_new(&selecting, sizeof(BtDrag), editor);
    if (pointer->clicks == 2)
        bt_typing_select_word(editor, find_letter(editor, pointer->pos));
    else
        bt_typing_select_all(editor);
    return NULL;
}

static void draw_selected_text(BtEditor *editor, BtOverlay *overlay, const BtText *text,
                               BtAffine matrix)
{
    const BtTyping *typing = &editor->typing;
    if (typing->caret == typing->anchor)
        return;
    g_autoptr(GArray) boxes =
        bt_text_boxes(text, MIN(typing->caret, typing->anchor), MAX(typing->caret, typing->anchor));
    for (guint i = 0; i < boxes->len; i++)
        bt_overlay_box(overlay, bt_affine_box(matrix, g_array_index(boxes, BtBox, i)), BT_INK_FAINT,
                       BT_INK_HALO);
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    BtAffine matrix;
    if (!bt_box_is_empty(bt_editor_bounds(editor)) && !editor->typing.blank)
        bt_overlay_box(overlay, bt_box_grow(bt_editor_bounds(editor), bt_editor_pixels(editor, 3)),
                       BT_INK_FAINT, 0);
    if (!editor->typing.active)
        return;
    const BtText *text = bt_typing_text(editor, &matrix);
    BtVec ends[2];
    bt_text_caret_ends(text, editor->typing.caret, ends);
    BtVec top = bt_affine_point(matrix, ends[0]), bottom = bt_affine_point(matrix, ends[1]);
    draw_selected_text(editor, overlay, text, matrix);
    bt_overlay_line(overlay, top, bottom, 4, BT_INK_PAPER);
    bt_overlay_line(overlay, top, bottom, 2, BT_INK_ACCENT);
}

static const char *hint(BtEditor *editor)
{
    return editor->typing.active
               ? _("Type · Font and size are in the inspector, under Style · Escape ends")
               : _("Click to start a text, or to change one · Enter does it without the pointer");
}

static const char *cursor(const BtEditor *editor)
{
    return "text";
}

static void enter(BtEditor *editor)
{
    int id = bt_first_root(editor);
    if (id >= 0 && bt_document_node(editor->document, id)->props.text &&
        bt_editor_can_edit(editor, id))
        bt_typing_start(editor, id);
}

static bool key(BtEditor *editor, BtKey which, BtModifiers modifiers)
{
    if (editor->typing.active)
        return bt_typing_key(editor, which, modifiers);
    if (which != BT_KEY_ENTER || modifiers)
        return false;
    enter(editor);
    if (!editor->typing.active)
        bt_typing_start_at(editor, bt_box_centre(bt_viewport_visible(&editor->viewport)));
    bt_editor_notify(editor);
    return true;
}

const BtTool bt_tool_text = {.name = "text",
                             .title = N_("Text"),
                             .shortcut = "t",
                             .whole_shapes = true,
                             .pick = pick,
                             .press = press,
                             .draw = draw,
                             .hint = hint,
                             .cursor = cursor,
                             .key = key,
                             .enter = enter,
                             .leave = bt_typing_stop};
