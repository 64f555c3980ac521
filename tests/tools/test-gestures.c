/* The pen, the pencil and the edit tool. */
#include "script.h"

#define V bt_vec

static BtEditor *arch(const char *scheme)
{
    BtEditor *editor = editor_with(CURVE(scheme, false, 100, 400, 200, 150, 500, 150, 600, 400));
    click(editor, place_at(editor, 1.2), 0);
    return editor;
}

static void test_pen_draws_pins_and_closes(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    click(editor, V(100, 100), 0);
    drag(editor, V(300, 100), V(340, 120), 0);
    click(editor, V(300, 300), BT_ALT);
    click(editor, V(102, 101), 0);
    const BtCurve *curve = curve_at(editor, 0);
    g_assert_true(curve->n_points == 3 && curve->settings.closed && curve->points[2].corner &&
                  !bt_point_has_handle(&curve->points[0]));
    assert_at(curve->points[1].handle[BT_SIDE_OUT], 40, 20, 0);
    click(editor, V(500, 500), 0);
    g_assert_cmpint(count_shapes(editor), ==, 2);
    g_assert_cmpint(count_steps(editor), ==, 5);
    bt_editor_key(editor, BT_KEY_ENTER, 0);
    g_assert_cmpint(count_shapes(editor), ==, 1);
}

static void test_pen_preview_is_what_a_click_gives(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    editor->options.snap = true;
    bt_editor_set_tool(editor, &bt_tool_pen);
    for (int end = 0; end < 2; end++) {
        click(editor, bt_curve_pos(curve_at(editor, 0), -end), 0);
        hover(editor, V(50, 50), 0);
        hover(editor, V(202, 500 + 50 * end), 0);
        g_autoptr(BtCurve) preview = bt_curve_copy(editor->preview);
        click(editor, V(202, 500 + 50 * end), 0);
        g_assert_true(bt_curve_equal(preview, curve_at(editor, 0)));
        assert_at(bt_curve_pos(curve_at(editor, 0), -end), 200, 500 + 50 * end, 0);
        g_assert_true(bt_editor_key(editor, BT_KEY_ENTER, 0));
    }
}

static void test_pen_starts_afresh_beside_a_selected_end(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    click(editor, place_at(editor, 0), 0);
    bt_editor_set_tool(editor, &bt_tool_pen);
    click(editor, V(40, 40), 0);
    g_assert_cmpint(count_shapes(editor), ==, 2);
}

static void test_points_move_constrain_and_cancel(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    drag(editor, V(202, 151), V(232, 101), 0);
    assert_at(place_at(editor, 1), 230, 100, 0);
    drag(editor, V(230, 100), V(330, 104), BT_SHIFT);
    assert_at(place_at(editor, 1), 330, 100, 1e-12);
    hold(editor, V(330, 100), V(20, 20), 0);
    assert_at(place_at(editor, 1), 20, 20, 0);
    g_assert_true(bt_editor_key(editor, BT_KEY_ESCAPE, 0));
    bt_editor_release(editor);
    assert_at(place_at(editor, 1), 330, 100, 1e-12);
    g_assert_cmpint(count_steps(editor), ==, 2);
}

static void test_selection_and_keys(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    g_assert_true(bt_index_set_contains(&bt_editor_selection(editor)->items[0].intervals, 1));
    drag(editor, V(150, 20), V(700, 200), 0);
    click(editor, V(100, 400), BT_SHIFT);
    click(editor, V(500, 150), BT_SHIFT);
    bt_editor_key(editor, BT_KEY_RIGHT, 0);
    bt_editor_key(editor, BT_KEY_UP, BT_SHIFT);
    assert_at(place_at(editor, 0), 101, 390, 0);
    assert_at(place_at(editor, 2), 500, 150, 0);
    bt_editor_key(editor, BT_KEY_TAB, 0);
    g_assert_cmpfloat(get_field(editor, "x"), ==, 500);
    run(editor, "delete");
    g_assert_cmpint(curve_at(editor, 0)->n_points, ==, 3);
    click(editor, V(700, 20), 0);
    g_assert_false(bt_editor_key(editor, BT_KEY_TAB, 0));
}

static void test_handles_pin_break_and_reset(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    drag(editor, control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_OUT), V(260, 70), 0);
    assert_at(bt_curve_eval(curve_at(editor, 0), 1).d1, 180, -240, 1e-9);
    click(editor, V(200, 150), 0);
    BtVec in = control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_IN);
    assert_at(bt_vec_unit(bt_vec_sub(in, V(200, 150))), -0.6, 0.8, 1e-12);
    drag(editor, V(260, 70), V(300, 190), BT_ALT);
    g_assert_true(curve_at(editor, 0)->points[1].corner);
    assert_vec(control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_IN), in, 1e-9);
    double_click(editor, V(200, 150));
    double_click(editor, control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_OUT));
    g_assert_false(curve_at(editor, 0)->points[1].corner ||
                   bt_point_has_handle(&curve_at(editor, 0)->points[1]));
}

static void test_grip_follows_the_pointer(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    BtVec grip = control_at(editor, BT_HIT_GRIP, 1, 0);
    drag(editor, grip, V(350, 130), 0);
    assert_at(place_at(editor, 1.5), 350, 130, 0.1);
    g_assert_cmpfloat(curve_at(editor, 0)->points[1].tension, >, 0);
    g_assert_cmpfloat(get_field(editor, "tension"), >, 0);
    drag(editor, V(350, 130), V(350, 300), 0);
    g_assert_cmpfloat(curve_at(editor, 0)->points[1].tension, ==, BT_STRAIGHT);
    drag(editor, V(350, 150), V(350, grip.y - 10), 0);
    g_assert_cmpfloat(curve_at(editor, 0)->points[1].tension, <, 0);
    g_assert_cmpint(count_steps(editor), ==, 3);
}

static void test_dragged_curve_stays_under_the_pointer(void)
{
    for (int i = 0; i < bt_scheme_count(); i++) {
        g_autoptr(BtEditor) editor = arch(bt_scheme_get(i)->name);
        BtVec from = place_at(editor, 1.42), to = bt_vec_add(from, V(15, -40));
        drag(editor, from, to, 0);
        assert_vec(place_at(editor, 1.42), to, 0.02);
        if (bt_scheme_get(i)->flags & BT_SCHEME_HANDLES)
            assert_at(place_at(editor, 1), 200, 150, 0);
    }
}

static void test_double_click_inserts(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    g_autoptr(BtCurve) before = bt_curve_copy(curve_at(editor, 0));
    BtVec at = place_at(editor, 0.5);
    double_click(editor, at);
    assert_vec(curve_at(editor, 0)->points[1].pos, at, 0.01);
    assert_vec(place_at(editor, 2.3), bt_curve_eval(before, 1.3).p, 1e-9);
}

static void test_higher_and_width_handles(void)
{
    g_autoptr(BtEditor) editor = arch("hopi");
    set_field(editor, "order", 4);
    click(editor, V(200, 150), 0);
    for (int order = 2; order <= 4; order++) {
        BtVec from = control_at(editor, BT_HIT_HIGHER, 1, order), to = bt_vec_add(from, V(-30, -5));
        drag(editor, from, to, 0);
        assert_vec(control_at(editor, BT_HIT_HIGHER, 1, order), to, 1e-9);
    }
    set_field(editor, "d2-y", 77);
    assert_near(bt_curve_eval(curve_at(editor, 0), 1).d2.y, 77, 1e-9);
    BtVec handle = control_at(editor, BT_HIT_WIDTH, 1, 0);
    drag(editor, handle, bt_vec_madd(handle, 6, bt_vec_unit(bt_vec_sub(handle, V(200, 150)))), 0);
    assert_near(curve_at(editor, 0)->points[1].width, 13, 1e-9);
}

static void test_switching_scheme_loses_nothing(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(random_curve(bt_scheme_find("hopi"), true, 8, EVERYTHING));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    BtValue value;
    run(editor, "select-all");
    for (int i = 0; i < bt_scheme_count(); i++) {
        bt_editor_set_scheme(editor, bt_scheme_get(i));
        g_assert_true(bt_field_get(bt_field_find("tension"), editor, &value));
        g_assert_cmpint(!value.why, ==, bt_curve_has(curve_at(editor, 0), BT_SCHEME_TENSION));
    }
    bt_editor_set_scheme(editor, bt_scheme_find("hopi"));
    g_assert_true(bt_drawing_equal(before, bt_editor_drawing(editor)));
}

static void test_snapping_and_guides(void)
{
    g_autoptr(BtEditor) editor = arch("tension");
    editor->options.snap = true;
    bt_editor_pull_guide(editor, BT_AXIS_VERTICAL, &(BtPointer){.pos = {-5, 50}});
    hover(editor, V(333, 50), 0);
    bt_editor_release(editor);
    hold(editor, V(100, 400), V(337, 152), 0);
    g_assert_true(editor->cue.snapped[0] && editor->cue.snapped[1]);
    assert_at(place_at(editor, 0), 333, 150, 0);
    hover(editor, V(337, 152), BT_CONTROL);
    assert_at(place_at(editor, 0), 337, 152, 0);
    hover(editor, V(596, 403), 0);
    assert_at(place_at(editor, 0), 600, 400, 0);
    editor->options.show_grid = true;
    hover(editor, V(42, 518), 0);
    assert_at(place_at(editor, 0), 40, 520, 0);
    bt_editor_release(editor);
    drag(editor, V(333, 20), V(-9, 20), 0);
    g_assert_cmpint(bt_document_page(editor->document)->n_guides, ==, 0);
}

static void test_pencil_fits_and_takes_pressure(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    bt_editor_set_tool(editor, &bt_tool_pencil);
    for (int k = 0; k <= 300; k++) {
        BtPointer pointer = {bt_vec_add(V(100 + 2 * k, 300 + 100 * sin(k / 40.0)), random_vec(0.6)),
                             0, 1, 0.1 + 0.9 * sin(G_PI * k / 300)};
        if (k)
            bt_editor_motion(editor, &pointer);
        else
            bt_editor_press(editor, &pointer);
    }
    bt_editor_release(editor);
    const BtCurve *curve = curve_at(editor, 0);
    g_assert_cmpint(curve->n_points, <=, 10);
    assert_near(curve->points[0].width, 0.2, 0.01);
    assert_near(curve->max_width, 2, 0.2);
    for (int k = 0; k < 5 * bt_curve_n_intervals(curve); k++)
        assert_near(place_at(editor, k / 5.0).y,
                    300 + 100 * sin((place_at(editor, k / 5.0).x - 100) / 80), 6);
    g_assert_cmpint(count_steps(editor), ==, 1);
}

static int count_marks(BtEditor *editor, BtMarkKind kind)
{
    g_autoptr(BtOverlay) overlay = bt_editor_draw(editor);
    int count = 0;
    for (guint i = 0; i < overlay->marks->len; i++)
        count += g_array_index(overlay->marks, BtMark, i).kind == kind;
    return count;
}

static void test_comb_marks_each_inflection(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(CURVE("tension", false, 100, 300, 200, 200, 300, 300, 400, 200, 500, 300));
    run(editor, "select-all");
    int discs = count_marks(editor, BT_MARK_DISC), lines = count_marks(editor, BT_MARK_LINE);
    editor->options.show_comb = true;
    g_assert_cmpint(count_marks(editor, BT_MARK_DISC), ==, discs + 2);
    g_assert_cmpint(count_marks(editor, BT_MARK_LINE), >, lines + 100);
}

static void test_markers_are_thinned(void)
{
    g_autoptr(BtEditor) editor = editor_with(circle_of("tension", 20000, 500));
    run(editor, "select-all");
    g_assert_cmpint(count_marks(editor, BT_MARK_SQUARE) + count_marks(editor, BT_MARK_DISC), <, 60);
    g_assert_cmpint(count_marks(editor, BT_MARK_SQUARE), >, 20);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(pen_draws_pins_and_closes);
    TEST(pen_preview_is_what_a_click_gives);
    TEST(pen_starts_afresh_beside_a_selected_end);
    TEST(points_move_constrain_and_cancel);
    TEST(selection_and_keys);
    TEST(handles_pin_break_and_reset);
    TEST(grip_follows_the_pointer);
    TEST(dragged_curve_stays_under_the_pointer);
    TEST(double_click_inserts);
    TEST(higher_and_width_handles);
    TEST(switching_scheme_loses_nothing);
    TEST(snapping_and_guides);
    TEST(pencil_fits_and_takes_pressure);
    TEST(comb_marks_each_inflection);
    TEST(markers_are_thinned);
    return g_test_run();
}
