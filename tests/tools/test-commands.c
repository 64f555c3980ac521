/* Commands, fields, and the tools that work on whole shapes. */
#include "curve/measure/measure.h"
#include "script.h"
#include "tools/blending.h"
#include "tools/operate.h"
#include "tools/refitting.h"

#define V bt_vec

static BtEditor *two_lines(void)
{
    BtEditor *editor = editor_with(NULL);
    for (int i = 0; i < 6; i++) {
        click(editor, V(100 + 100 * i, 100 + 30 * i * (i % 2)), 0);
        if (i % 3 == 2)
            bt_editor_key(editor, BT_KEY_ENTER, 0);
    }
    bt_editor_set_tool(editor, &bt_tool_edit);
    return editor;
}

static void test_align_and_distribute_across_curves(void)
{
    g_autoptr(BtEditor) editor = two_lines();
    drag(editor, V(150, 20), V(750, 500), 0);
    run(editor, "align-bottom");
    assert_at(place_at(editor, 1), 200, 250, 0);
    assert_at(curve_at(editor, 1)->points[0].pos, 400, 250, 0);
    click(editor, V(400, 250), BT_SHIFT);
    run(editor, "distribute-across");
    assert_near(place_at(editor, 2).x, 200 + 400 / 3.0, 1e-12);
}

static void test_point_types(void)
{
    g_autoptr(BtEditor) editor = two_lines();
    click(editor, V(200, 130), 0);
    run(editor, "symmetric");
    set_field(editor, "out-x", 50);
    g_assert_cmpfloat(get_field(editor, "in-x"), ==, -50);
    run(editor, "corner");
    set_field(editor, "out-y", 50);
    run(editor, "smooth");
    const BtPoint *point = &curve_at(editor, 0)->points[1];
    assert_near(bt_vec_cross(point->handle[0], point->handle[1]), 0, 1e-9);
    run(editor, "automatic");
    g_assert_false(bt_point_has_handle(&curve_at(editor, 0)->points[1]));
}

/* At the pen's tip the automatic tangent has swung past the way that the hand is going. */
static void test_level_and_upright_while_drawing(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    click(editor, V(222, 238), 0);
    click(editor, V(152, 200), 0);
    run(editor, "level");
    click(editor, V(88, 250), 0);
    run(editor, "upright");
    click(editor, V(226, 346), 0);
    run(editor, "upright");
    click(editor, V(152, 400), 0);
    const BtCurve *curve = curve_at(editor, 0);
    g_assert_true(curve->settings.scheme == bt_scheme_for_drawing());
    for (int i = 1; i < 4; i++) {
        g_assert_cmpint(bt_point_type(&curve->points[i]), ==, BT_POINT_AIMED);
        assert_vec(bt_vec_unit(bt_curve_eval_in(curve, i, 0).d1), i == 1 ? V(-1, 0) : V(0, 1), 0);
    }
}

static void test_an_aimed_handle_only_turns(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("fair", false, 100, 300, 300, 100, 500, 300));
    bt_editor_set_tool(editor, &bt_tool_edit);
    click(editor, V(300, 100), 0);
    run(editor, "pin-direction");
    drag(editor, control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_OUT), V(340, 130), 0);
    g_assert_cmpint(bt_point_type(&curve_at(editor, 0)->points[1]), ==, BT_POINT_AIMED);
    assert_at(bt_vec_unit(bt_curve_eval_in(curve_at(editor, 0), 0, 1).d1), 0.8, 0.6, 1e-9);
    drag(editor, control_at(editor, BT_HIT_HANDLE, 1, BT_SIDE_OUT), V(340, 100), BT_CONTROL);
    assert_at(curve_at(editor, 0)->points[1].handle[BT_SIDE_OUT], 40, 0, 1e-9);
}

static void test_a_fair_grip_follows_far_out(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(CURVE("fair", true, 500, 300, 300, 500, 100, 300, 300, 100));
    bt_editor_set_tool(editor, &bt_tool_edit);
    click(editor, V(500, 300), 0);
    drag(editor, control_at(editor, BT_HIT_GRIP, 0, 0), V(470, 470), 0);
    assert_at(place_at(editor, 0.5), 470, 470, 0.1);
}

static void test_add_points_at_extrema(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(CURVE("fair", true, 400, 400, 200, 400, 200, 200, 400, 200));
    bt_editor_set_tool(editor, &bt_tool_edit);
    click(editor, V(400, 400), 0);
    run(editor, "add-extrema");
    g_assert_cmpint(curve_at(editor, 0)->n_points, ==, 8);
    assert_at(place_at(editor, 1), 300, 300 + 100 * G_SQRT2, 1e-9);
}

static void test_join_break_and_close(void)
{
    g_autoptr(BtEditor) editor = two_lines();
    click(editor, V(500, 100), 0);
    set_field(editor, "point-width", 300);
    click(editor, V(300, 100), 0);
    click(editor, V(600, 250), BT_SHIFT);
    run(editor, "join");
    g_assert_true(count_shapes(editor) == 1 && curve_at(editor, 0)->n_points == 6 &&
                  curve_at(editor, 0)->points[4].width == 3);
    run(editor, "toggle-closed");
    g_autoptr(BtCurve) closed = bt_curve_copy(curve_at(editor, 0));
    click(editor, V(200, 130), 0);
    run(editor, "break");
    g_assert_true(!curve_at(editor, 0)->settings.closed && curve_at(editor, 0)->n_points == 7);
    assert_vec(place_at(editor, 0.4), bt_curve_eval(closed, 1.4).p, 1e-9);
    g_assert_cmpint(count_steps(editor), ==, 10);
}

static void test_select_tool_transforms_exactly(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(CURVE("tension", true, 200, 200, 330, 240, 400, 380, 250, 330));
    g_autoptr(BtCurve) before = bt_curve_copy(curve_at(editor, 0));
    BtBox box = bt_curve_bounds(before);
    bt_editor_set_tool(editor, &bt_tool_select);
    drag(editor, V(200, 200), V(220, 190), 0);
    BtVec corner = V(box.x1 + 20, box.y1 - 10), size = bt_box_size(box);
    drag(editor, corner, bt_vec_add(corner, V(size.x, 0)), 0);
    BtVec old = bt_curve_eval(before, 1.7).p, stretched = V(2 * old.x - box.x0 + 20, old.y - 10),
          centre = bt_box_centre(bt_editor_bounds(editor));
    assert_vec(place_at(editor, 1.7), stretched, 1e-6);
    drag(editor, V(centre.x, box.y0 - 36), bt_vec_add(centre, V(100, 3)), BT_SHIFT);
    assert_vec(place_at(editor, 1.7),
               bt_vec_add(centre, bt_vec_perp(bt_vec_sub(stretched, centre))), 1e-6);
    run(editor, "flip-horizontal");
    set_field(editor, "width", 50);
    set_left(editor, 10);
    assert_near(bt_curve_bounds(curve_at(editor, 0)).x1, 60, 1e-6);
    g_assert_cmpint(count_steps(editor), ==, 6);
}

static void test_starters_holes_and_order(void)
{
    g_autoptr(BtEditor) editor = editor_with(NULL);
    run(editor, "add-rectangle");
    g_assert_true(bt_field_set(bt_field_find("fill"), editor,
                               (BtValue){.paint = {.on = true, .colour = BT_BLACK}}));
    run(editor, "add-ellipse");
    assert_near(bt_curve_length(curve_at(editor, 1)), 200 * G_PI, 1e-4);
    run(editor, "add-star");
    run(editor, "lower-to-bottom");
    g_assert_cmpint(curve_at(editor, 0)->n_points, ==, 10);
    run(editor, "toggle-locked");
    run(editor, "select-all");
    run(editor, "combine");
    const BtNode *plate = leaf_in(bt_editor_drawing(editor), 1);
    g_assert_true(count_shapes(editor) == 2 && !bt_shape_encloses(plate, V(400, 300), 0.1) &&
                  bt_shape_encloses(plate, V(530, 300), 0.1));
    run(editor, "duplicate");
    run(editor, "split-curves");
    g_assert_true(count_shapes(editor) == 4 && bt_editor_selection(editor)->count == 2);
}

static void test_mirror_is_live(void)
{
    g_autoptr(BtEditor) editor =
        editor_with(CURVE("tension", false, 400, 100, 520, 200, 470, 330, 404, 400));
    run(editor, "select-all");
    run(editor, "mirror-vertical");
    drag(editor, V(520, 200), V(600, 180), 0);
    const BtCurve *whole = bt_shape_drawn(leaf_in(bt_editor_drawing(editor), 0), 0);
    g_assert_true(whole->settings.closed && whole->n_points == 6);
    assert_at(whole->points[5].pos, 200, 180, 1e-12);
    assert_near(bt_curve_eval(whole, 3).d1.y, 0, 1e-9);
    g_autoptr(BtCurve) live = bt_curve_copy(whole);
    run(editor, "apply-mirror");
    g_assert_cmpfloat(pointwise_gap(live, curve_at(editor, 0)), <=, 1e-12);
}

static void test_changing_unit_keeps_true_size(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("tension", false, 0, 0, 96, 192));
    set_field(editor, "unit", 1);
    assert_at(place_at(editor, 1), 25.4, 50.8, 1e-12);
    g_autoptr(BtDrawing) pasted = drawing_of(CURVE("tension", false, 96, 96, 192, 96), NULL);
    bt_editor_paste(editor, pasted, "Paste");
    assert_near(get_field(editor, "width"), 25.4, 1e-9);
}

static void test_a_refused_edit_changes_nothing(void)
{
    g_autoptr(BtEditor) editor = editor_with(circle_of("tension", 200, 100));
    run(editor, "select-all");
    bt_editor_set_scheme(editor, bt_scheme_find("bezier"));
    g_assert_false(
        bt_field_set(bt_field_find("spacing"), editor, (BtValue){.number = BT_SPACING_X}));
    g_assert_cmpint(count_steps(editor), ==, 0);
}

static void test_warp_by_cage_and_by_pins(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("linear", false, 100, 100, 300, 300));
    run(editor, "select-all");
    bt_editor_set_tool(editor, &bt_tool_warp);
    drag(editor, V(200, 200), V(240, 160), 0);
    BtNearest nearest = {.distance = 0.05};
    g_assert_true(bt_curve_nearest(curve_at(editor, 0), V(240, 160), 1e-3, &nearest));
    hold(editor, V(100, 100), V(20, 20), 0);
    bt_editor_cancel(editor);
    drag(editor, V(240, 160), V(200, 200), 0);
    g_assert_cmpstr(curve_at(editor, 0)->settings.scheme->name, ==, "linear");
    set_field(editor, "warp-mode", 1);
    drag(editor, V(150, 250), V(160, 270), 0);
    assert_at(place_at(editor, 1), 310, 320, 1e-7);
    g_assert_cmpint(count_steps(editor), ==, 3);
}

static void test_undo_and_redo_take_the_pins_along(void)
{
    g_autoptr(BtEditor) editor = editor_with(CURVE("linear", false, 100, 100, 300, 100, 300, 300));
    run(editor, "select-all");
    bt_editor_set_tool(editor, &bt_tool_warp);
    set_field(editor, "warp-mode", 1);
    click(editor, V(100, 100), 0);
    click(editor, V(300, 100), 0);
    drag(editor, V(300, 300), V(340, 330), 0);
    drag(editor, V(300, 100), V(360, 60), 0);
    bt_document_undo(editor->document);
    bt_document_undo(editor->document);
    bt_document_redo(editor->document);
    /* With the other two pins gone, this would move the whole shape. */
    drag(editor, V(340, 330), V(250, 400), 0);
    assert_at(place_at(editor, 0), 100, 100, 1e-6);
    assert_at(place_at(editor, 1), 300, 100, 1e-6);
    assert_at(place_at(editor, 2), 250, 400, 1e-6);
}

static void test_a_pad_follows_the_page(void)
{
    static const BtVec corners[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    static const int order[] = {3, 0, 1, 2};
    g_autoptr(BtEditor) editor = editor_with(NULL);
    int masters[4];
    for (int i = 0; i < 4; i++) {
        run(editor, "add-ellipse");
        set_left(editor, 300 * corners[order[i]].x + 10 * i);
        set_field(editor, "position-y", 200 * corners[order[i]].y);
    }
    run(editor, "select-all");
    bt_blending_arrange(editor, corners, masters);
    for (int i = 0; i < 4; i++)
        g_assert_cmpint(masters[order[i]], ==, i);
}

static void test_simplify_and_blend_the_selection(void)
{
    g_autoptr(BtEditor) editor = editor_with(circle_of("tension", 100, 200));
    int count;
    run(editor, "select-all");
    g_autoptr(BtRefitting) refitting = bt_refitting_new(editor);
    bt_refitting_simplify(refitting, (BtSimplifyOptions){.tolerance = 0.5});
    bt_document_begin(editor->document, "Simplify");
    bt_refitting_apply(refitting, editor);
    bt_document_commit(editor->document);
    g_assert_true(curve_at(editor, 0)->n_points == refitting->points_after &&
                  refitting->points_after <= 7 && refitting->error <= 0.5);
    run(editor, "add-star");
    run(editor, "select-all");
    g_autoptr(BtTreeBlend) blend = bt_blending_new(editor, BT_PAIRING_AUTO, &count);
    bt_document_begin(editor->document, "Blend");
    bt_blending_add_steps(blend, editor, 3);
    bt_document_commit(editor->document);
    g_assert_true(count == 2 && count_shapes(editor) == 5);
    assert_at(bt_box_centre(bt_curve_bounds(curve_at(editor, 2))), 200, 150, 15);
}

static void count_message(const char *message, void *count)
{
    ++*(int *)count;
}

static void select_every_other_point(BtEditor *editor)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bt_selection_clear(selection);
    for (int i = 0; i < curve_at(editor, 0)->n_points; i += 2)
        bt_selection_add_point(selection, (BtCurveRef){0, 0}, i);
}

static void test_insert_and_delete_do_all_or_say_so(void)
{
    g_autoptr(BtEditor) editor = editor_with(circle_of("tension", 5000, 200));
    int messages = 0;
    editor->told = count_message;
    editor->data = &messages;
    run(editor, "select-all");
    run(editor, "insert");
    g_assert_true(curve_at(editor, 0)->n_points == 10000 && messages == 0);
    select_every_other_point(editor);
    run(editor, "delete");
    g_assert_true(curve_at(editor, 0)->n_points == 5000 && messages == 1);
    bt_editor_set_scheme(editor, bt_scheme_find("bspline"));
    run(editor, "insert");
    g_assert_true(curve_at(editor, 0)->n_points == 5000 && messages == 2);
}

static void test_make_round_leaves_straight_sides(void)
{
    BtCurve *curve =
        CURVE("tension", false, 0, 300, 100, 300, 140, 220, 260, 220, 300, 300, 400, 300, 400, 400);
    SET(curve, 0, tension, BT_STRAIGHT);
    SET(curve, 4, tension, BT_STRAIGHT);
    SET(curve, 5, tension, BT_STRAIGHT);
    g_autoptr(BtEditor) editor = editor_with(curve);
    int messages = 0;
    editor->told = count_message;
    editor->data = &messages;
    click(editor, V(400, 300), 0);
    run(editor, "make-round");
    g_assert_true(count_steps(editor) == 0 && messages == 1);

    click(editor, V(100, 300), 0);
    run(editor, "make-round");
    const BtPoint *points = curve_at(editor, 0)->points;
    g_assert_true(points[0].tension == BT_STRAIGHT && points[1].tension < 0 &&
                  points[2].tension == 0);

    click(editor, V(50, 300), 0);
    run(editor, "make-round");
    points = curve_at(editor, 0)->points;
    g_assert_true(points[0].tension == BT_STRAIGHT && points[2].tension < 0 &&
                  points[5].tension == BT_STRAIGHT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(align_and_distribute_across_curves);
    TEST(point_types);
    TEST(level_and_upright_while_drawing);
    TEST(an_aimed_handle_only_turns);
    TEST(a_fair_grip_follows_far_out);
    TEST(add_points_at_extrema);
    TEST(join_break_and_close);
    TEST(select_tool_transforms_exactly);
    TEST(starters_holes_and_order);
    TEST(mirror_is_live);
    TEST(changing_unit_keeps_true_size);
    TEST(a_refused_edit_changes_nothing);
    TEST(warp_by_cage_and_by_pins);
    TEST(undo_and_redo_take_the_pins_along);
    TEST(a_pad_follows_the_page);
    TEST(simplify_and_blend_the_selection);
    TEST(insert_and_delete_do_all_or_say_so);
    TEST(make_round_leaves_straight_sides);
    return g_test_run();
}
