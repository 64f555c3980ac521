#include "script.h"

#include "io/format.h"
#include "tools/controls.h"
#include "tools/toolbox/toolbox.h"

BtEditor *editor_with(BtCurve *curve)
{
    BtEditor *editor = bt_editor_new(curve ? drawing_of(curve, NULL) : NULL);
    editor->viewport = bt_viewport_default();
    editor->viewport.fitted = editor->options.snap = false;
    return editor;
}

BtEditor *editor_on(const char *svg)
{
    g_autoptr(GError) error = NULL;
    BtEditor *editor = editor_with(NULL);
    bt_editor_load(editor,
                   bt_read(&bt_format_svg,
                           &(BtInput){"a.svg", svg, strlen(svg), &(BtReadOptions){0}}, &error));
    g_assert_no_error(error);
    editor->viewport = bt_viewport_default();
    editor->viewport.fitted = false;
    return editor;
}

/* A window would draw after every event, so the overlay and the hint are exercised too. */
static void show(BtEditor *editor)
{
    bt_overlay_free(bt_editor_draw(editor));
    g_assert_true(bt_editor_hint(editor) && bt_editor_cursor(editor));
}

void hover(BtEditor *editor, BtVec at, BtModifiers modifiers)
{
    bt_editor_motion(editor, &(BtPointer){at, modifiers, 1, 0});
    show(editor);
}

void press(BtEditor *editor, BtVec at, BtModifiers modifiers)
{
    bt_editor_press(editor, &(BtPointer){at, modifiers, 1, 0});
    show(editor);
}

void click(BtEditor *editor, BtVec at, BtModifiers modifiers)
{
    press(editor, at, modifiers);
    bt_editor_release(editor);
    show(editor);
}

void double_click(BtEditor *editor, BtVec at)
{
    click(editor, at, 0);
    bt_editor_press(editor, &(BtPointer){at, 0, 2, 0});
    bt_editor_release(editor);
}

void hold(BtEditor *editor, BtVec from, BtVec to, BtModifiers modifiers)
{
    press(editor, from, 0);
    for (int i = 1; i <= 3; i++)
        hover(editor, bt_vec_lerp(from, to, i / 3.0), modifiers);
}

void drag(BtEditor *editor, BtVec from, BtVec to, BtModifiers modifiers)
{
    hold(editor, from, to, modifiers);
    bt_editor_release(editor);
    show(editor);
}

void run(BtEditor *editor, const char *command)
{
    g_assert_true(bt_command_run(bt_command_find(command), editor));
}

void set_field(BtEditor *editor, const char *name, double number)
{
    g_assert_true(bt_field_set(bt_field_find(name), editor, (BtValue){.number = number}));
}

void set_left(BtEditor *editor, double x)
{
    editor->options.anchor = 0;
    set_field(editor, "position-x", x);
}

double get_field(BtEditor *editor, const char *name)
{
    BtValue value;
    g_assert_true(bt_field_get(bt_field_find(name), editor, &value));
    return value.number;
}

static void match_control(BtEditor *editor, const BtHit *control, void *data)
{
    BtHit *wanted = data;
    if (control->kind == wanted->kind && control->index == wanted->index &&
        control->detail == wanted->detail)
        wanted->pos = control->pos;
}

BtVec control_at(BtEditor *editor, BtHitKind kind, int index, int detail)
{
    BtHit wanted = {.kind = kind, .index = index, .detail = detail, .pos = {NAN, NAN}};
    bt_controls_foreach(editor, match_control, &wanted);
    g_assert_false(isnan(wanted.pos.x));
    return wanted.pos;
}

int count_steps(BtEditor *editor)
{
    g_autoptr(BtDrawing) now = bt_drawing_copy(bt_editor_drawing(editor));
    int count = 0;
    while (bt_document_undo(editor->document))
        count++;
    for (int i = 0; i < count; i++)
        bt_document_redo(editor->document);
    g_assert_true(bt_drawing_equal(now, bt_editor_drawing(editor)));
    return count;
}
