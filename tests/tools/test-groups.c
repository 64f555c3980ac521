/* Groups, clips, gradients and text through the tools. */
#include "script.h"
#include "tools/blending.h"
#include "tools/gradients.h"
#include "tools/operate.h"
#include "tools/rows.h"
#include "tools/typing.h"

#define V bt_vec
#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'>" body "</svg>"
#define SQUARE(x, more) "<rect x='" #x "' y='100' width='100' height='100' " more "/>"
#define GRADIENT                                                                                   \
    "<linearGradient id='g'><stop stop-color='red'/><stop offset='1' "                             \
    "stop-color='blue'/></linearGradient>"
#define CLIP "<clipPath id='c'><rect x='100' y='100' width='50' height='100'/></clipPath>"

static BtEditor *selecting_on(const char *svg)
{
    BtEditor *editor = editor_on(svg);
    bt_editor_set_tool(editor, &bt_tool_select);
    return editor;
}

static const BtNode *selected(const BtEditor *editor)
{
    return bt_document_node(editor->document, bt_first_root(editor));
}

static guint32 colour_at(const BtEditor *editor, int x, int y)
{
    g_autoptr(cairo_surface_t) picture = picture_of(bt_editor_drawing(editor), 800);
    return pixel_at(picture, x, y) & 0xffffff;
}

static void test_a_click_picks_the_outermost_and_enters(void)
{
    g_autoptr(BtEditor) editor =
        selecting_on(SVG("<g><g>" SQUARE(100, "") "</g>" SQUARE(300, "") "</g>"));
    click(editor, V(150, 150), 0);
    g_assert_cmpint(bt_first_root(editor), ==, 0);
    double_click(editor, V(150, 150));
    g_assert_cmpint(bt_first_root(editor), ==, 1);
    click(editor, V(350, 150), 0);
    g_assert_cmpint(bt_first_root(editor), ==, 3);
    click(editor, V(700, 500), 0);
    click(editor, V(150, 150), BT_CONTROL);
    g_assert_cmpint(bt_first_root(editor), ==, 2);
    run(editor, "select-group");
    g_assert_cmpint(bt_first_root(editor), ==, 1);
}

static void test_shift_draws_a_box_over_artwork(void)
{
    g_autoptr(BtEditor) editor =
        selecting_on(SVG("<rect width='800' height='600'/>" SQUARE(100, "")));
    press(editor, V(50, 50), BT_SHIFT);
    hover(editor, V(250, 250), BT_SHIFT);
    bt_editor_release(editor);
    g_assert_true(bt_first_root(editor) == 1 && bt_editor_selection(editor)->count == 1 &&
                  count_steps(editor) == 0);
}

static void test_ungrouping_hands_down_opacity_and_clip(void)
{
    g_autoptr(BtEditor) editor = selecting_on(
        SVG(CLIP "<g opacity='.6' clip-path='url(#c)'>" SQUARE(100, "") SQUARE(300, "") "</g>"));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    click(editor, V(180, 150), 0);
    g_assert_true(bt_selection_is_empty(bt_editor_selection(editor)));
    click(editor, V(120, 150), 0);
    run(editor, "ungroup");
    g_assert_cmpint(bt_node_n_members(bt_document_node(editor->document, BT_ROOT)), ==, 2);
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
    g_assert_cmphex(colour_at(editor, 120, 150), ==, 0x666666);
}

static void test_a_clip_is_made_edited_and_released(void)
{
    g_autoptr(BtEditor) editor =
        selecting_on(SVG(SQUARE(100, "fill='red'") SQUARE(150, "fill='blue'")));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    run(editor, "select-all");
    run(editor, "make-clip");
    g_assert_true(colour_at(editor, 120, 150) == 0xffffff &&
                  colour_at(editor, 180, 150) == 0xff0000);
    run(editor, "edit-clip");
    drag(editor, V(150, 100), V(50, 100), 0);
    g_assert_cmphex(colour_at(editor, 120, 120), ==, 0xff0000);
    bt_document_undo(editor->document);
    run(editor, "release-clip");
    g_assert_true(bt_drawing_equal(before, bt_editor_drawing(editor)));
}

static void test_copies_and_blends_take_gradient_and_clip(void)
{
    g_autoptr(BtEditor) editor =
        selecting_on(SVG(GRADIENT CLIP SQUARE(100, "fill='url(#g)' clip-path='url(#c)'")));
    guint32 colour = colour_at(editor, 140, 150);
    int count;
    run(editor, "select-all");
    run(editor, "duplicate");
    set_left(editor, 500);
    set_field(editor, "position-y", 100);
    run(editor, "select-all");
    g_autoptr(BtTreeBlend) blend = bt_blending_new(editor, BT_PAIRING_AUTO, &count);
    bt_document_begin(editor->document, "Blend");
    bt_blending_add_steps(blend, editor, 1);
    bt_document_commit(editor->document);
    for (int x = 300; x <= 500; x += 200)
        g_assert_true(colour_at(editor, x + 40, 150) == colour &&
                      colour_at(editor, x + 60, 150) == 0xffffff);
    g_autoptr(BtEditor) other = editor_with(NULL);
    g_autoptr(BtDrawing) copy = bt_editor_copy_selection(editor);
    bt_editor_paste(other, copy, "Paste");
    g_assert_true(colour_at(other, 340, 150) == colour && colour_at(other, 360, 150) == 0xffffff);
}

static void test_a_warp_takes_gradient_and_clip(void)
{
    g_autoptr(BtEditor) editor =
        selecting_on(SVG(GRADIENT CLIP SQUARE(100, "fill='url(#g)' clip-path='url(#c)'")));
    guint32 colour = colour_at(editor, 140, 150);
    run(editor, "select-all");
    editor->options.warp_by_pins = 1;
    bt_editor_set_tool(editor, &bt_tool_warp);
    drag(editor, V(120, 150), V(320, 150), 0);
    g_assert_true(colour_at(editor, 340, 150) == colour && colour_at(editor, 360, 150) == 0xffffff);
}

static void test_a_gradient_is_drawn_and_edited(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(SQUARE(100, "")));
    bt_editor_set_tool(editor, &bt_tool_gradient);
    drag(editor, V(110, 150), V(190, 150), 0);
    g_assert_true(colour_at(editor, 105, 150) == 0 && colour_at(editor, 195, 150) == 0xffffff);
    drag(editor, V(190, 150), V(150, 150), 0);
    double_click(editor, V(130, 150));
    drag(editor, V(130, 150), V(140, 170), 0);
    assert_at(bt_editor_gradient(editor)->end, 150, 150, 1e-9);
    g_assert_true(bt_editor_gradient(editor)->n_stops == 3 &&
                  get_field(editor, "stop-offset") == 75);
    run(editor, "delete");
    set_field(editor, "fill-kind", 2);
    drag(editor, V(150, 100), V(150, 125), 0);
    g_assert_true(colour_at(editor, 150, 120) == 0xffffff &&
                  colour_at(editor, 180, 150) < 0xc0c0c0);
}

static void test_typing_is_one_step_and_converts_with_its_holes(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    bt_editor_set_tool(editor, &bt_tool_text);
    set_field(editor, "font-size", 200);
    click(editor, V(100, 300), 0);
    bt_typing_insert(editor, "o");
    bt_typing_insert(editor, "x");
    bt_editor_key(editor, BT_KEY_BACKSPACE, 0);
    bt_typing_insert(editor, "B");
    g_assert_cmpstr(selected(editor)->props.text->spec.words, ==, "oB");
    g_assert_cmpint(count_steps(editor), ==, 1);
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    run(editor, "convert-to-curves");
    g_assert_cmpint(bt_shape_n_curves(selected(editor)), >=, 5);
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
}

static void test_rows_open_to_show_the_selection(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<g><g>" SQUARE(100, "") "</g></g>" SQUARE(300, "")));
    g_auto(BtIndexSet) leaf = {0};
    BtRows rows = {0};
    bt_index_set_add(&leaf, 2, 3);
    bt_rows_update(&rows, bt_editor_drawing(editor));
    g_assert_true(rows.count == 2 && bt_rows_find(&rows, 3) == 0 && bt_rows_find(&rows, 2) == -1);
    g_assert_true(bt_rows_reveal(&rows, bt_editor_drawing(editor), &leaf));
    bt_rows_update(&rows, bt_editor_drawing(editor));
    g_assert_true(rows.count == 4 && bt_rows_find(&rows, 2) == 3 && rows.rows[3].depth == 2);
    bt_rows_clear(&rows);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_click_picks_the_outermost_and_enters);
    TEST(shift_draws_a_box_over_artwork);
    TEST(ungrouping_hands_down_opacity_and_clip);
    TEST(a_clip_is_made_edited_and_released);
    TEST(copies_and_blends_take_gradient_and_clip);
    TEST(a_warp_takes_gradient_and_clip);
    TEST(a_gradient_is_drawn_and_edited);
    TEST(typing_is_one_step_and_converts_with_its_holes);
    TEST(rows_open_to_show_the_selection);
    return g_test_run();
}
