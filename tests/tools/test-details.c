/* Splitting with holes, snapping beside a picture, and tension that would have no effect. */
#include "curve/measure/straightness.h"
#include "io/format.h"
#include "script.h"
#include "tools/controls.h"
#include "tools/operate.h"
#include "tools/snap.h"

static BtEditor *editor_on_fixture(const char *path)
{
    g_autofree char *text = test_file(path);
    BtEditor *editor = editor_with(NULL);
    bt_editor_load(editor,
                   bt_read(&bt_format_batten,
                           &(BtInput){path, text, strlen(text), &(BtReadOptions){0}}, NULL));
    editor->viewport = bt_viewport_default();
    editor->viewport.fitted = false;
    return editor;
}

/* Checks how many curves each piece gets, and that the picture stays the same. */
static void assert_split(const char *style, const char *path, const char *counts)
{
    g_autofree char *svg = g_strdup_printf(
        "<svg xmlns='http://www.w3.org/2000/svg' width='200' height='100'><path %s d='%s'/></svg>",
        style, path);
    g_autoptr(BtEditor) editor = editor_on(svg);
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    g_autoptr(GString) found = g_string_new(NULL);
    run(editor, "select-all");
    run(editor, "split");
    int total = 0;
    for (int i = 0; i < count_shapes(editor); i++) {
        total += bt_shape_n_curves(leaf_in(bt_editor_drawing(editor), i));
        g_string_append_printf(found, "%d",
                               bt_shape_n_curves(leaf_in(bt_editor_drawing(editor), i)));
    }
    g_assert_cmpstr(found->str, ==, counts);
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
    run(editor, "split-curves");
    g_assert_cmpint(count_shapes(editor), ==, total);
    g_assert_cmpint(count_steps(editor), ==, 1 + (strlen(counts) > 1));
}

#define OUTLINE "M0 0H90V90H0z"
#define HOLE "M10 10V80H80V10z"
#define ISLAND "M20 20H70V70H20z"
#define POND "M30 30V60H60V30z"
#define APART "M100 0H190V90H100z"

static void test_split_keeps_holes(void)
{
    assert_split("", OUTLINE HOLE, "2");
    assert_split("", "M0 0H90V90H0M10 10V80H80V10" APART, "21");
    assert_split("", POND APART HOLE ISLAND OUTLINE, "212");
    assert_split("fill-rule='evenodd'", OUTLINE ISLAND POND APART, "211");
    /* Under the nonzero rule these wind 1, 2 and 1 times, so none is a hole or an island. */
    assert_split("", OUTLINE ISLAND POND APART, "31");
    assert_split("fill='none' stroke='red' stroke-width='2'", OUTLINE ISLAND POND "M4 4H8", "211");
    /* One hole touches its outline. The last square is in the box of the L, but not in the L. */
    assert_split("fill-rule='evenodd'",
                 OUTLINE "M0 40L30 20V60zM100 0H120V70H190V90H100z"
                         "M140 10H180V50H140z",
                 "211");
}

static void test_deliberate_targets_beat_a_picture(void)
{
    /* The picture has an upright edge at x 300, and there is a guide at 297. */
    g_autoptr(BtEditor) editor = editor_on_fixture("fixtures/editing/snap-guide.batten");
    editor->options.snap = true;
    for (int x = 295; x <= 301; x++)
        assert_near(bt_snap(editor, bt_vec(x, 200), 0, BT_SNAP_TO_ALL).x, 297, 0);
    editor->options.show_guides = false;
    assert_near(bt_snap(editor, bt_vec(297, 200), 0, BT_SNAP_TO_ALL).x, 300, 0.1);

    bt_document_begin(editor->document, "Line");
    bt_add_curve(editor, bt_curve_new_line(bt_vec(296, 50), bt_vec(20, 20)));
    bt_document_commit(editor->document);
    assert_at(bt_snap(editor, bt_vec(300, 50), 0, BT_SNAP_TO_ALL), 296, 50, 0);
    assert_near(bt_snap(editor, bt_vec(297, 200), 0, BT_SNAP_TO_ALL).x, 296, 0);
    assert_near(bt_snap(editor, bt_vec(298.6, 200), 0, BT_SNAP_TO_ALL).x, 300, 0.1);
}

static void note_message(const char *message, void *told)
{
    *(bool *)told = true;
}

static void note_grip(BtEditor *editor, const BtHit *hit, void *intervals)
{
    if (hit->kind == BT_HIT_GRIP)
        *(int *)intervals |= 1 << hit->index;
}

static void test_idle_tension_is_off_and_says_why(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("fair", false, 0, 0, 90, 90, 200, 0, 400, 0));
    bool told = false;
    int grips = 0;
    BtValue value;
    editor->told = note_message;
    editor->data = &told;
    bt_editor_set_tool(editor, &bt_tool_edit);
    double_click(editor, bt_vec(200, 0));
    bt_controls_foreach(editor, note_grip, &grips);
    g_assert_cmpint(grips, ==, 3);
    click(editor, bt_vec(300, 0), 0);
    g_assert_true(bt_field_get(bt_field_find("tension"), editor, &value));
    g_assert_nonnull(value.why);
    run(editor, "tighten");
    g_assert_true(told);
    g_assert_cmpint(count_steps(editor), ==, 1);

    run(editor, "select-all");
    set_field(editor, "tension", 40);
    assert_near(get_field(editor, "tension"), 40, 1e-6);
    g_assert_cmpfloat(curve_at(editor, 0)->points[2].tension, ==, 0);
}

/* Points on a coarse grid are often in line. */
static void test_feeling_tension_is_changing_shape(void)
{
    for (int trial = 0; trial < 300; trial++) {
        const BtScheme *scheme = bt_scheme_get(below(bt_scheme_count()));
        g_autoptr(BtCurve) curve = bt_curve_new(&(BtCurveSettings){.scheme = scheme});
        for (int i = 0, count = 2 + below(4); i < count; i++) {
            BtPoint point = bt_point(bt_vec(100 * i, chance(0.25) ? 50 + 40 * below(2) : 0));
            point.corner = chance(0.5);
            if (chance(0.2))
                bt_point_pin(&point, BT_SIDE_OUT, bt_vec(30, chance(0.5) ? -20 : 0));
            bt_curve_append(curve, point);
        }
        bt_curve_solve(curve);
        int interval = below(bt_curve_n_intervals(curve));
        g_autoptr(BtCurve) tight = bt_curve_copy(curve);
        SET(tight, interval, tension, 8);
        double change = fabs(bt_curve_bulge(curve, interval) - bt_curve_bulge(tight, interval));
        if (!bt_curve_feels_tension(curve, interval))
            g_assert_cmpfloat(change, <, 1e-6);
        else if (scheme->solve && (scheme->flags & BT_SCHEME_INTERPOLATES))
            g_assert_cmpfloat(change, >, 0);
    }
}

static void test_a_smooth_point_continues_a_straight(void)
{
    static const char *const names[] = {"catmull-rom", "hopi", "recursive"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        BtCurve *source = CURVE("fair", false, 0, 90, 60, 40, 300, 60, 420, 140, 580, 80);
        SET(source, 1, tension, BT_STRAIGHT);
        g_autoptr(BtEditor) editor = editor_with(source);
        run(editor, "select-all");
        bt_editor_set_scheme(editor, bt_scheme_find(names[i]));
        BtVec line = bt_vec_unit(bt_vec(240, 20));
        assert_vec(bt_vec_unit(bt_curve_eval_in(curve_at(editor, 0), 0, 1).d1), line, 1e-9);
        assert_vec(bt_vec_unit(bt_curve_eval_in(curve_at(editor, 0), 2, 0).d1), line, 1e-9);
    }
}

#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600'>" body "</svg>"

static void test_closing_a_small_gap_makes_no_loop(void)
{
    const char *const files[] = {SVG("<path d='M100 100H400V300H100V103'/>"),
                                 SVG("<path d='M100 100H400V300M400 303V310H100V103'/>")};
    for (int round = 0; round < 3; round++) {
        g_autoptr(BtEditor) editor = editor_on(files[round / 2]);
        BtVec gap = round < 2 ? bt_vec(100, 101) : bt_vec(400, 301);
        run(editor, "select-all");
        drag(editor, bt_vec(round < 2 ? 80 : 420, gap.y - 20),
             bt_vec(round < 2 ? 120 : 380, gap.y + 5), 0);
        BtBox before = bt_drawing_bounds(bt_editor_drawing(editor), BT_ROOT);
        if (round == 0)
            bt_field_set(bt_field_find("closed"), editor, (BtValue){.number = 1});
        else
            run(editor, "join");
        g_assert_cmpint(count_steps(editor), ==, 1);
        g_assert_true(bt_box_equal(bt_drawing_bounds(bt_editor_drawing(editor), BT_ROOT), before));
    }
}

static void test_the_size_of_a_text_is_that_of_its_letters(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<text x='50' y='200' font-family='DejaVu Sans' font-size='100'>HE</text>"));
    bt_editor_set_tool(editor, &bt_tool_select);
    run(editor, "select-all");
    /* The capitals of DejaVu Sans are 1493 of 2048 units high. */
    assert_near(bt_box_size(bt_editor_bounds(editor)).y, 100 * 1493.0 / 2048, 0.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(split_keeps_holes);
    TEST(deliberate_targets_beat_a_picture);
    TEST(idle_tension_is_off_and_says_why);
    TEST(feeling_tension_is_changing_shape);
    TEST(a_smooth_point_continues_a_straight);
    TEST(closing_a_small_gap_makes_no_loop);
    TEST(the_size_of_a_text_is_that_of_its_letters);
    return g_test_run();
}
