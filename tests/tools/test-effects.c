/* Live booleans, offsets and radii, the shape builder and the knife, through the tools. */
#include "../io/reading.h"
#include "doc/live.h"
#include "script.h"
#include "tools/operate.h"

#define V bt_vec
#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'>" body "</svg>"
/* They share a square of 100. */
#define PAIR                                                                                       \
    "<path d='M100 100H300V300H100Z' fill='red'/><path d='M200 200H400V400H200Z' fill='blue'/>"

static BtEditor *all_of(const char *svg)
{
    BtEditor *editor = editor_on(svg);
    bt_editor_set_tool(editor, &bt_tool_select);
    run(editor, "select-all");
    return editor;
}

static double painted_area(const BtDrawing *drawing)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_RESULTS);
    double area = 0;
    BT_IDS_FOREACH (id, ids)
        if (bt_drawing_node(drawing, *id)->props.style.fill.on)
            area += fabs(area_of(bt_drawing_node(drawing, *id)->drawn));
    return area;
}

#define assert_area(editor, area) assert_near(painted_area(bt_editor_drawing(editor)), (area), 1e-3)

static guint32 colour_at(const BtEditor *editor, int x, int y)
{
    g_autoptr(cairo_surface_t) picture = picture_of(bt_editor_drawing(editor), 800);
    return pixel_at(picture, x, y) & 0xffffff;
}

static void test_a_boolean_follows_its_members(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG(PAIR));
    run(editor, "union");
    assert_area(editor, 70000);
    g_assert_cmphex(colour_at(editor, 350, 350), ==, 0xff0000);
    run(editor, "subtract");
    assert_area(editor, 30000);
    set_field(editor, "boolean", BT_BOOLEAN_INTERSECT - BT_BOOLEAN_UNION);
    assert_area(editor, 10000);
    bt_editor_set_tool(editor, &bt_tool_edit);
    click(editor, V(700, 500), 0);
    click(editor, V(250, 200), 0);
    hold(editor, V(200, 200), V(200, 100), 0);
    assert_area(editor, 17500);
    bt_editor_release(editor);
    run(editor, "flatten");
    g_assert_cmpint(count_shapes(editor), ==, 1);
    assert_area(editor, 17500);
    g_assert_cmpint(count_steps(editor), ==, 5);
}

static void test_ungrouping_gives_the_members_back(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG(PAIR));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    run(editor, "exclude");
    run(editor, "ungroup");
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
}

#define CLIP "<clipPath id='c'><path d='M0 0H350V600H0Z'/></clipPath>"
#define RED "<path d='M100 100H300V300H100Z' fill='red'/>"
#define CLIPPED_BLUE "<g clip-path='url(#c)'><path d='M200 200H400V400H200Z' fill='blue'/></g>"
#define SCORE_LINE "<path d='M50 450H500V550' fill='none' stroke='lime' stroke-width='4'/>"

static void test_a_boolean_takes_what_its_clips_show(void)
{
    for (int deep = 0; deep < 2; deep++) {
        g_autoptr(BtEditor) editor = all_of(SVG(CLIP RED CLIPPED_BLUE));
        g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
        if (deep) {
            click(editor, V(700, 50), 0);
            click(editor, V(320, 380), BT_CONTROL);
            click(editor, V(150, 150), BT_SHIFT);
        }
        run(editor, "union");
        assert_area(editor, 60000);
        run(editor, "ungroup");
        g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
    }
}

static void test_the_builder_takes_what_clips_show(void)
{
    g_autoptr(BtEditor) editor =
        all_of(SVG(CLIP "<path d='M300 100H500V300H300Z' fill='red'/>" CLIPPED_BLUE));
    bt_editor_set_tool(editor, &bt_tool_builder);
    drag(editor, V(250, 250), V(450, 250), 0);
    assert_area(editor, 65000);
    g_assert_cmphex(colour_at(editor, 450, 150), ==, 0x0000ff);
    g_assert_cmphex(colour_at(editor, 380, 380), ==, 0xffffff);
}

static void test_a_notch_leaves_a_shape_in_its_layer(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<g id='cut'>" RED "</g><path d='M200 200H400V400H200Z'/>"));
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int layer = bt_drawing_parent(drawing, leaf_id(drawing, 0));
    click(editor, V(150, 100), 0);
    click(editor, V(400, 350), BT_SHIFT);
    run(editor, "subtract");
    assert_area(editor, 30000);
    g_assert_cmpint(bt_drawing_parent(drawing, bt_drawing_painted_as(drawing, leaf_id(drawing, 0))),
                    ==, layer);
}

static void test_lines_stay_outside_a_boolean(void)
{
    const char *const files[] = {SVG(SCORE_LINE PAIR), SVG("<g>" SCORE_LINE PAIR "</g>")};
    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(BtEditor) editor = all_of(files[i]);
        run(editor, "union");
        assert_area(editor, 70000);
        g_assert_cmphex(colour_at(editor, 350, 350), ==, 0xff0000);
        g_assert_cmphex(colour_at(editor, 300, 450), ==, 0x00ff00);
        g_assert_cmpint(count_steps(editor), ==, 1);
    }
}

static void test_what_cannot_be_done_changes_nothing(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG(PAIR "<text x='50' y='50'>a</text>"));
    const char *const names[] = {"union", "flatten", "outline-stroke"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        bt_command_run(bt_command_find(names[i]), editor);
    g_assert_cmpint(count_steps(editor), ==, 0);
}

static void test_radius_and_offset_have_fields_and_handles(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG("<path d='M100 100H300V300H100Z'/>"));
    set_field(editor, "radius", 20);
    assert_area(editor, 40000 - (4 - G_PI) * 400);
    set_field(editor, "offset", 10);
    assert_area(editor, 220 * 220 - (4 - G_PI) * 900);
    bt_editor_set_tool(editor, &bt_tool_edit);
    run(editor, "select-all");
    BtVec handle = control_at(editor, BT_HIT_RADIUS, 0, 0);
    drag(editor, handle, bt_vec_add(handle, V(20, 20)), 0);
    /* The middle of the arc follows the pointer, in whole pixels. */
    for (int i = 0; i < 4; i++)
        assert_near(curve_at(editor, 0)->points[i].radius, 20 + 20 * G_SQRT2 / (G_SQRT2 - 1), 0.5);
    handle = control_at(editor, BT_HIT_OFFSET, 0, 0);
    drag(editor, handle, bt_vec_lerp(V(200, 200), handle, 1.3), 0);
    g_assert_cmpfloat(get_field(editor, "offset"), >, 30);
    double area = painted_area(bt_editor_drawing(editor));
    run(editor, "flatten");
    assert_area(editor, area);
    g_assert_true(curve_at(editor, 0)->n_points == 8 && get_field(editor, "offset") == 0);
}

static void test_an_outlined_stroke_looks_the_same(void)
{
    g_autoptr(BtEditor) editor =
        all_of(SVG("<path d='M100 100H300V300' fill='red' stroke='blue' "
                   "stroke-width='20' stroke-dasharray='50 20' opacity='.5'/>"));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    run(editor, "outline-stroke");
    g_assert_true(count_shapes(editor) == 2 &&
                  !leaf_in(bt_editor_drawing(editor), 1)->props.style.stroke.on);
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
}

static void test_the_builder_merges_and_removes(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG(PAIR));
    bt_editor_set_tool(editor, &bt_tool_builder);
    drag(editor, V(150, 150), V(250, 250), 0);
    assert_area(editor, 70000);
    g_assert_true(colour_at(editor, 250, 250) == 0xff0000 && colour_at(editor, 350, 350) == 0xff);
    bt_document_undo(editor->document);
    click(editor, V(250, 250), BT_ALT);
    assert_area(editor, 60000);
    g_assert_cmphex(colour_at(editor, 250, 250), ==, 0xffffff);
}

static void test_the_knife_cuts_what_it_crosses(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG(PAIR "<path d='M50 50H500' fill='none' stroke='red'/>"));
    bt_editor_set_tool(editor, &bt_tool_knife);
    drag(editor, V(150, 20), V(150, 500), 0);
    g_assert_cmpint(count_shapes(editor), ==, 5);
    assert_area(editor, 80000);
    g_assert_cmpint(count_steps(editor), ==, 1);
}

static void test_effects_reopen_live(void)
{
    const BtFormat *const formats[] = {&bt_format_batten, &bt_format_svg};
    for (int round = 0; round < 4; round++) {
        g_autoptr(BtEditor) editor = all_of(SVG(PAIR));
        set_field(editor, "radius", 15);
        run(editor, "subtract");
        set_field(editor, "offset", 4);
        set_field(editor, "offset-join", BT_JOIN_BEVEL);
        const BtFormat *format = formats[round % 2];
        g_autofree char *text =
            written(format, bt_editor_drawing(editor), (BtWriteOptions){.whole = round < 2});
        g_autofree char *name = g_strconcat("a.", format->suffixes[0], NULL);
        g_autoptr(BtDrawing) again = read_cleanly(name, text, strlen(text));
        const BtProps *props =
            &bt_drawing_node(again, bt_drawing_painted_as(again, leaf_id(again, 0)))->props;
        g_assert_true(props->boolean == BT_BOOLEAN_SUBTRACT && props->offset.distance == 4 &&
                      props->offset.join == BT_JOIN_BEVEL);
        g_assert_true(count_leaves(again) == 2 && curve_in(again, 1)->points[3].radius == 15);
        assert_area(editor, painted_area(again));
    }
}

static void test_a_varying_stroke_keeps_its_markers(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<marker id='m'><rect width='3' height='3' fill='blue'/></marker>"
                      "<path d='M100 100H300' fill='none' stroke='red' stroke-width='10' "
                      "marker-end='url(#m)'/>"));
    click(editor, V(100, 100), 0);
    set_field(editor, "point-width", 200);
    g_autofree char *text =
        written(&bt_format_svg, bt_editor_drawing(editor), (BtWriteOptions){.whole = true});
    g_autoptr(BtEditor) again = editor_on(text);
    g_assert_true(count_shapes(again) == 1 && curve_at(again, 0)->varies_width);
    g_assert_cmphex(colour_at(again, 315, 115), ==, 0x0000ff);
}

static void test_other_programs_see_the_outline(void)
{
    g_autoptr(BtEditor) editor = all_of(SVG(PAIR));
    run(editor, "union");
    g_autofree char *text =
        written(&bt_format_svg, bt_editor_drawing(editor), (BtWriteOptions){.plain = true});
    g_autoptr(BtDrawing) again = read_cleanly("a.svg", text, strlen(text));
    g_assert_true(count_leaves(again) == 1 && curve_in(again, 0)->n_points == 8);
    assert_near(painted_area(again), 70000, 1e-6);
}

static void test_long_work_is_left_for_another_thread(void)
{
    g_autoptr(BtEditor) editor = editor_with(circle_of("fair", 1000, 200));
    run(editor, "select-all");
    set_field(editor, "offset", 50);
    g_assert_true(bt_drawing_is_outdated(bt_editor_drawing(editor)));
    g_autoptr(BtDrawing) copy = bt_drawing_copy(bt_editor_drawing(editor));
    g_assert_true(bt_drawing_finish(copy, NULL, NULL));
    bt_document_adopt_results(editor->document, copy);
    g_assert_false(bt_drawing_is_outdated(bt_editor_drawing(editor)));
    assert_near(fabs(area_of(leaf_in(bt_editor_drawing(editor), 0)->drawn)), G_PI * 250 * 250, 20);
    g_assert_cmpint(count_steps(editor), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_boolean_follows_its_members);
    TEST(ungrouping_gives_the_members_back);
    TEST(a_boolean_takes_what_its_clips_show);
    TEST(the_builder_takes_what_clips_show);
    TEST(a_notch_leaves_a_shape_in_its_layer);
    TEST(lines_stay_outside_a_boolean);
    TEST(what_cannot_be_done_changes_nothing);
    TEST(radius_and_offset_have_fields_and_handles);
    TEST(an_outlined_stroke_looks_the_same);
    TEST(the_builder_merges_and_removes);
    TEST(the_knife_cuts_what_it_crosses);
    TEST(effects_reopen_live);
    TEST(a_varying_stroke_keeps_its_markers);
    TEST(other_programs_see_the_outline);
    TEST(long_work_is_left_for_another_thread);
    return g_test_run();
}
