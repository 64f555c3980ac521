/* Shape tools, anchors, repeats, snapping, nudges and colours. */
#include "doc/number.h"
#include "script.h"
#include "tools/colours.h"
#include "tools/navigate.h"
#include "tools/operate.h"

static void assert_bounds(BtEditor *editor, double x0, double y0, double x1, double y1)
{
    BtBox box = bt_editor_bounds(editor);
    assert_at(bt_box_origin(box), x0, y0, 1e-6);
    assert_at(bt_vec(box.x1, box.y1), x1, y1, 1e-6);
}

static void draw_with(BtEditor *editor, const BtTool *tool, BtVec from, BtVec to,
                      BtModifiers modifiers)
{
    bt_editor_set_tool(editor, tool);
    drag(editor, from, to, modifiers);
}

static void test_shapes_are_dragged_out(void)
{
    const BtTool *const tools[] = {&bt_tool_rectangle, &bt_tool_ellipse, &bt_tool_polygon,
                                   &bt_tool_star};
    g_autoptr(BtEditor) editor = editor_with(NULL);
    for (int i = 0; i < 4; i++) {
        draw_with(editor, tools[i], bt_vec(300, 200), bt_vec(100, 250), 0);
        assert_bounds(editor, 100, 200, 300, 250);
        g_assert_true(editor->tool == &bt_tool_select);
    }
    draw_with(editor, &bt_tool_ellipse, bt_vec(300, 200), bt_vec(340, 190), BT_SHIFT | BT_ALT);
    assert_bounds(editor, 260, 160, 340, 240);
    g_assert_cmpint(count_steps(editor), ==, 5);
}

static void test_the_anchor_holds_still(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    draw_with(editor, &bt_tool_rectangle, bt_vec(100, 100), bt_vec(200, 140), 0);
    set_field(editor, "position-x", 300);
    set_field(editor, "width", 20);
    assert_bounds(editor, 290, 100, 310, 140);
    editor->options.anchor = 8;
    set_field(editor, "height", 10);
    set_field(editor, "rotate", 180);
    assert_bounds(editor, 310, 140, 330, 150);
}

static void test_a_row_and_a_ring(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    draw_with(editor, &bt_tool_ellipse, bt_vec(100, 100), bt_vec(140, 140), 0);
    drag(editor, bt_vec(120, 120), bt_vec(170, 130), BT_ALT);
    run(editor, "duplicate");
    assert_bounds(editor, 200, 120, 240, 160);
    run(editor, "pivot");
    set_field(editor, "position-x", 320);
    run(editor, "select-none");
    bt_select_only_node(editor, leaf_id(bt_editor_drawing(editor), 0));
    run(editor, "duplicate");
    set_field(editor, "rotate", 60);
    run(editor, "duplicate");
    run(editor, "duplicate");
    assert_bounds(editor, 300, 140, 340, 180);
    g_assert_cmpint(count_shapes(editor), ==, 6);
}

static void test_crossings_midpoints_and_centres(void)
{
    const BtVec places[] = {{130, 105}, {195, 105}, {330, 235}};
    g_autoptr(BtEditor) editor =
        editor_on("<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'><path d='M90 "
                  "105H300M110 85L210 185' stroke='red'/>"
                  "<circle cx='330' cy='235' r='50'/></svg>");
    editor->options.snap = true;
    bt_editor_set_tool(editor, &bt_tool_pen);
    for (int i = 0; i < 3; i++) {
        click(editor, bt_vec_add(places[i], bt_vec(3.5, 3.5)), 0);
        assert_vec(curve_at(editor, 2)->points[i].pos, places[i], 1e-6);
    }
}

static void test_an_inserted_point_snaps_and_a_drag_reads_out(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("linear", false, 100, 100, 300, 200));
    editor->options.snap = true;
    bt_editor_set_tool(editor, &bt_tool_edit);
    double_click(editor, bt_vec(204, 152));
    assert_at(curve_at(editor, 0)->points[1].pos, 200, 150, 1e-6);
    hold(editor, bt_vec(200, 150), bt_vec(230, 190), 0);
    g_assert_cmpstr(editor->cue.readout, ==, "50 px · 53.1°");
}

static void test_the_nudge_suits_the_page(void)
{
    assert_near(bt_page_nudge(&(BtPage){.width = 1.5, .height = 1, .unit = bt_unit_find("in")}),
                0.005, 1e-12);
    assert_near(bt_page_nudge(&(BtPage){.width = 210, .height = 297, .unit = bt_unit_find("mm")}),
                1, 1e-12);
    assert_near(bt_page_nudge(&(BtPage){.width = 24, .height = 24, .unit = bt_unit_find("px")}), 1,
                0);
    g_autoptr(BtEditor) editor = editor_with(NULL);
    assert_at(bt_nudge_for(editor, BT_KEY_LEFT, BT_ALT), -0.1, 0, 1e-12);
}

static void test_arithmetic_with_units(void)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {{"100-2.5", 97.5},
                 {"24*2", 48},
                 {"1in+3mm", 28.4},
                 {"(1,5 cm + 1) / 2", 8},
                 {"2\"-1", 49.8}};
    double value;
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(bt_number_parse_typed(cases[i].text, bt_unit_find("mm"), &value));
        assert_near(value, cases[i].value, 0);
    }
    g_assert_false(bt_number_parse_typed("1/0", NULL, &value));
    g_assert_false(bt_number_parse_typed("3+", NULL, &value));
}

static void test_colours_and_styles_are_taken_from_the_document(void)
{
    g_autoptr(BtEditor) editor = editor_on(
        "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'><rect width='90' "
        "height='90' fill='#123456'/>"
        "<rect x='100' width='90' height='90' fill='red' stroke='red' stroke-width='7'/></svg>");
    const BtDrawing *drawing = bt_editor_drawing(editor);
    BtColour colours[4];
    g_assert_cmpint(bt_editor_list_colours(editor, colours, 4), ==, 2);
    g_assert_true(bt_colour_equal(colours[0], (BtColour){255, 0, 0, 1}));
    bt_select_only_node(editor, leaf_id(drawing, 1));
    bt_editor_set_tool(editor, &bt_tool_eyedropper);
    click(editor, bt_vec(40, 40), BT_SHIFT);
    g_assert_true(editor->tool == &bt_tool_edit &&
                  bt_colour_equal(leaf_in(drawing, 1)->props.style.stroke.colour, colours[1]));
    run(editor, "copy-style");
    bt_select_only_node(editor, leaf_id(drawing, 0));
    run(editor, "paste-style");
    g_assert_true(
        bt_style_equal(&leaf_in(drawing, 0)->props.style, &leaf_in(drawing, 1)->props.style));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(shapes_are_dragged_out);
    TEST(the_anchor_holds_still);
    TEST(a_row_and_a_ring);
    TEST(crossings_midpoints_and_centres);
    TEST(an_inserted_point_snaps_and_a_drag_reads_out);
    TEST(the_nudge_suits_the_page);
    TEST(arithmetic_with_units);
    TEST(colours_and_styles_are_taken_from_the_document);
    return g_test_run();
}
