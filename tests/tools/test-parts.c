/* Parts whose holes are shapes of their own, and the marks on open ends. */
#include "script.h"

#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'>" body "</svg>"
#define STROKED "fill='none' stroke='black'"

/* The ids in the drawing of the first test. */
enum {
    EDGE = 1,
    HOLE,
    OTHER
};

static double width_of(const BtEditor *editor, int id)
{
    return bt_box_size(bt_node_bounds(bt_document_node(editor->document, id))).x;
}

static void test_offsetting_an_edge_shrinks_its_holes(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG("<g " STROKED "><path d='M100 100H400V300H100Z'/>"
                                               "<path d='M200 150H300V250H200Z'/></g>"
                                               "<path " STROKED " d='M500 100H600V300H500Z'/>"));
    click(editor, bt_vec(230, 150), 0);
    run(editor, "outset");
    g_assert_cmpfloat_with_epsilon(width_of(editor, HOLE), 104, 1e-6);
    set_field(editor, "hole", 1);
    g_assert_cmpfloat_with_epsilon(width_of(editor, HOLE), 96, 1e-6);
    g_assert_cmpfloat_with_epsilon(width_of(editor, EDGE), 300, 1e-6);

    click(editor, bt_vec(150, 100), 0);
    set_field(editor, "offset", 10);
    run(editor, "outset");
    g_assert_cmpfloat_with_epsilon(width_of(editor, EDGE), 324, 1e-6);
    g_assert_cmpfloat_with_epsilon(width_of(editor, HOLE), 76, 1e-6);
    g_assert_cmpfloat_with_epsilon(width_of(editor, OTHER), 100, 1e-6);
}

/* A plate with a hole that sticks out of its right side. Both lie loose in the drawing. */
static BtEditor *loose_plate_and_hole(void)
{
    BtEditor *editor = editor_on(SVG("<path " STROKED " d='M100 100H400V300H100Z'/>"
                                     "<path " STROKED " d='M350 150H450V250H350Z'/>"));
    click(editor, bt_vec(450, 180), 0);
    set_field(editor, "offset", 10);
    set_field(editor, "hole", 1);
    return editor;
}

static void test_a_hole_can_be_smaller_than_twice_its_offset(void)
{
    g_autoptr(BtEditor) editor = loose_plate_and_hole();
    set_field(editor, "width", 15);
    g_assert_cmpfloat_with_epsilon(width_of(editor, 1), 15, 1e-6);
}

static void test_a_hole_that_is_merged_with_material_is_none(void)
{
    g_autoptr(BtEditor) editor = loose_plate_and_hole();
    click(editor, bt_vec(150, 100), BT_SHIFT);
    bt_editor_set_tool(editor, &bt_tool_builder);
    drag(editor, bt_vec(420, 200), bt_vec(200, 200), 0);
    set_field(editor, "offset", 5);
    g_assert_cmpfloat_with_epsilon(bt_box_size(bt_editor_bounds(editor)).x, 350, 1e-6);
}

static int count_marks_at(BtEditor *editor, BtVec place)
{
    g_autoptr(BtOverlay) overlay = bt_editor_draw(editor);
    BtVec pixel = bt_view_apply(editor->viewport.view, place);
    int count = 0;
    for (guint i = 0; i < overlay->marks->len; i++) {
        const BtMark *mark = &g_array_index(overlay->marks, BtMark, i);
        count += mark->kind == BT_MARK_DISC && bt_vec_distance(mark->a, pixel) < 1;
    }
    return count;
}

static void test_only_open_ends_are_marked(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<g " STROKED "><path d='M100 100H200V200'/><path d='M300 100H400V200Z'/>"
                      "<path display='none' d='M100 300H200'/></g><path d='M300 300H400V400'/>"));
    g_assert_cmpint(count_marks_at(editor, bt_vec(100, 100)), ==, 0);
    editor->options.show_open_ends = true;
    g_assert_cmpint(count_marks_at(editor, bt_vec(100, 100)), >, 0);
    g_assert_cmpint(count_marks_at(editor, bt_vec(200, 200)), >, 0);
    const BtVec unmarked[] = {{200, 100}, {300, 100}, {100, 300}, {300, 300}};
    for (guint i = 0; i < G_N_ELEMENTS(unmarked); i++)
        g_assert_cmpint(count_marks_at(editor, unmarked[i]), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(offsetting_an_edge_shrinks_its_holes);
    TEST(a_hole_can_be_smaller_than_twice_its_offset);
    TEST(a_hole_that_is_merged_with_material_is_none);
    TEST(only_open_ends_are_marked);
    return g_test_run();
}
