#include "doc/edit.h"
#include "support.h"

static const BtCurveRef first = {0, 0};

static void move_point(BtDocument *document, int index, BtVec to)
{
    BtPoint point = bt_document_curve(document, first)->points[index];
    point.pos = to;
    bt_document_set_point(document, first, index, &point);
}

static void move_as_step(BtDocument *document, int index, BtVec to)
{
    bt_document_begin(document, "Move");
    move_point(document, index, to);
    g_assert_true(bt_document_commit(document));
}

static void test_a_gesture_is_one_step(void)
{
    g_autoptr(BtDocument) document = bt_document_new(drawing_of(circle_of("tension", 5, 10), NULL));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_document_drawing(document));
    bt_document_begin(document, "Drag");
    for (int i = 1; i <= 20; i++) {
        bt_document_rewind(document);
        move_point(document, 2, bt_vec(i, i));
        bt_document_flush(document);
    }
    bt_document_commit(document);
    assert_at(curve_in(before, 0)->points[2].pos, 10 * cos(0.8 * G_PI), 10 * sin(0.8 * G_PI),
              1e-12);
    g_assert_true(bt_document_is_modified(document) && bt_document_undo(document) &&
                  !bt_document_undo(document));
    g_assert_true(bt_drawing_equal(before, bt_document_drawing(document)) &&
                  !bt_document_is_modified(document));
    g_assert_true(bt_document_redo(document));
    assert_at(bt_document_curve(document, first)->points[2].pos, 20, 20, 0);
}

static void test_saved_state_is_lost_with_its_branch(void)
{
    g_autoptr(BtDocument) document = bt_document_new(drawing_of(circle_of("tension", 5, 10), NULL));
    move_as_step(document, 0, bt_vec(1, 1));
    bt_document_set_saved(document, bt_document_revision(document));
    move_as_step(document, 0, bt_vec(1, 1));
    g_assert_false(bt_document_is_modified(document));
    bt_document_undo(document);
    move_as_step(document, 0, bt_vec(2, 2));
    g_assert_true(bt_document_is_modified(document) && !bt_document_redo_label(document));
}

static void test_a_step_past_a_limit_is_taken_back(void)
{
    g_autoptr(BtDocument) document = bt_document_new(drawing_of(circle_of("tension", 5, 10), NULL));
    bt_document_begin(document, "Far");
    move_point(document, 0, bt_vec(2e9, 0));
    g_assert_false(bt_document_commit(document));
    assert_at(bt_document_curve(document, first)->points[0].pos, 10, 0, 0);
    g_assert_null(bt_document_undo_label(document));
}

static void test_a_step_holds_only_what_changed(void)
{
    g_autoptr(BtDocument) document =
        bt_document_new(drawing_of(circle_of("tension", 20000, 1000), NULL));
    g_autoptr(BtCurve) changed = bt_curve_copy(bt_document_curve(document, first));
    SET(changed, 5, tension, 1);
    SET(changed, 19000, tension, 1);
    bt_document_begin(document, "Replace");
    bt_document_set_curve(document, first, changed);
    bt_document_commit(document);
    g_assert_true(bt_curve_equal(changed, bt_document_curve(document, first)));
    g_assert_cmpuint(bt_document_history_size(document), <, 10 * sizeof(BtPoint));
}

static void shift(BtPoint *point, const BtCurve *curve, int index, void *by)
{
    point->pos = bt_vec_add(point->pos, *(BtVec *)by);
}

static void scramble(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    point->pos = chance(0.1) ? bt_vec(-0.0, 1e-300) : random_vec(1000);
    point->tension = chance(0.2) ? BT_STRAIGHT : uniform(0, 5);
}

static void edit_all_points(BtDocument *document, BtPointFunc func, void *data)
{
    g_auto(BtIndexSet) all = {0};
    bt_index_set_add(&all, 0, bt_document_curve(document, first)->n_points);
    bt_document_begin(document, "Edit");
    bt_document_map_points(document, first, &all, func, data);
    g_assert_true(bt_document_commit(document));
}

static void test_a_nudge_holds_next_to_nothing(void)
{
    g_autoptr(BtDocument) document =
        bt_document_new(drawing_of(circle_of("tension", 20000, 1000), NULL));
    edit_all_points(document, shift, &(BtVec){0.1, -1});
    g_assert_cmpuint(bt_document_history_size(document), <, 20000);
}

static void test_undo_gives_back_every_bit(void)
{
    g_autoptr(BtDocument) document =
        bt_document_new(drawing_of(random_curve(bt_scheme_default(), true, 50, EVERYTHING), NULL));
    g_autoptr(GPtrArray) states = bt_curves_new();
    g_ptr_array_add(states, bt_curve_copy(bt_document_curve(document, first)));
    for (int step = 0; step < 20; step++) {
        BtVec by = random_vec(pow(10, uniform(-3, 6)));
        edit_all_points(document, step % 3 ? shift : scramble, &by);
        g_ptr_array_add(states, bt_curve_copy(bt_document_curve(document, first)));
    }
    for (int step = 19; bt_document_undo(document); step--)
        g_assert_true(bt_curve_equal(states->pdata[step], bt_document_curve(document, first)));
    for (int step = 1; bt_document_redo(document); step++)
        g_assert_true(bt_curve_equal(states->pdata[step], bt_document_curve(document, first)));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_gesture_is_one_step);
    TEST(saved_state_is_lost_with_its_branch);
    TEST(a_step_past_a_limit_is_taken_back);
    TEST(a_step_holds_only_what_changed);
    TEST(a_nudge_holds_next_to_nothing);
    TEST(undo_gives_back_every_bit);
    return g_test_run();
}
