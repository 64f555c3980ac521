/* An effect that fails or is cancelled marks its own node, and leaves the history alone. */
#include "../io/reading.h"
#include "curve/transform.h"
#include "doc/live.h"
#include "script.h"
#include "tools/operate.h"

#define RADIUS 200
/* An offset that takes the outline past the limit of the coordinates. */
#define TOO_FAR BT_MAX_COORDINATE

/* Two rings, each too long to offset at once. */
static BtEditor *two_rings(double first_offset, double second_offset)
{
    BtDrawing *drawing = bt_drawing_new(NULL);
    for (int i = 0; i < 2; i++) {
        BtNode *ring = bt_shape_new(NULL);
        bt_node_set_name(ring, i ? "Second" : "First");
        ring->props.offset.distance = i ? second_offset : first_offset;
        BtCurve *curve = circle_of("fair", 200, RADIUS);
        bt_curve_transform(curve, bt_affine_translate(bt_vec(BT_MAX_COORDINATE / 2, 0)));
        bt_shape_add_curve(ring, curve);
        bt_drawing_add(drawing, BT_ROOT, ring);
    }
    return bt_editor_new(drawing);
}

/* What the window does in the background. */
static bool catch_up(BtEditor *editor, BtProgress *progress, GError **error)
{
    g_autoptr(BtDrawing) snapshot = bt_drawing_copy(bt_editor_drawing(editor));
    bool finished = bt_drawing_finish(snapshot, progress, error);
    bt_document_adopt_results(editor->document, snapshot);
    g_assert_false(bt_drawing_is_outdated(bt_editor_drawing(editor)));
    return finished;
}

static double radius_of(const BtDrawing *drawing, int id)
{
    return bt_box_size(bt_drawing_bounds(drawing, id)).x / 2;
}

static void test_a_failure_marks_its_own_node(void)
{
    g_autoptr(BtEditor) editor = two_rings(TOO_FAR, 10);
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GError) error = NULL;
    g_assert_false(catch_up(editor, NULL, &error));
    g_assert_true(g_str_has_prefix(error->message, "“First”: "));
    g_assert_cmpint(bt_drawing_find_failure(drawing, BT_ROOT), ==, 0);
    assert_near(radius_of(drawing, 0), RADIUS, BT_DEFAULT_TOLERANCE);
    assert_near(radius_of(drawing, 1), RADIUS + 10, BT_DEFAULT_TOLERANCE);
    g_assert_false(bt_document_is_modified(editor->document));

    /* The other shape can be edited and flattened, and the failed one is not tried again. */
    bt_select_only_node(editor, 1);
    run(editor, "flatten");
    g_assert_cmpint(count_steps(editor), ==, 1);
    catch_up(editor, NULL, NULL);
    g_assert_true(catch_up(editor, NULL, NULL));

    BtValue note;
    bt_select_only_node(editor, 0);
    g_assert_true(bt_field_get(bt_field_find("effect-failure"), editor, &note));
    g_assert_nonnull(strstr(note.text, "limit"));
    set_field(editor, "offset", 5);
    g_assert_false(bt_field_get(bt_field_find("effect-failure"), editor, &note));
    g_assert_true(catch_up(editor, NULL, NULL));
    assert_near(radius_of(drawing, 0), RADIUS + 5, BT_DEFAULT_TOLERANCE);
}

static void test_a_failed_effect_is_saved_but_not_exported(void)
{
    g_autoptr(BtEditor) editor = two_rings(TOO_FAR, 10);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    catch_up(editor, NULL, NULL);
    g_assert_null(bt_write_bytes(&bt_format_dxf, bt_editor_drawing(editor), NULL, &error));
    g_assert_true(g_str_has_prefix(error->message, "“First”: "));
    g_autoptr(GBytes) saved =
        bt_write_bytes(&bt_format_svg, bt_editor_drawing(editor),
                       &(BtWriteOptions){.whole = true, .warnings = warnings}, NULL);
    g_assert_cmpint(warnings->len, ==, 1);
    g_autofree char *text = g_strndup(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved));
    g_autoptr(BtEditor) again = editor_on(text);
    g_assert_true(leaf_in(bt_editor_drawing(again), 0)->props.offset.distance == TOO_FAR);
}

static void test_combining_does_not_drop_a_failed_offset(void)
{
    g_autoptr(BtEditor) editor = two_rings(TOO_FAR, 10);
    catch_up(editor, NULL, NULL);
    run(editor, "select-all");
    run(editor, "combine");
    g_assert_cmpint(count_steps(editor), ==, 0);
    g_assert_true(bt_document_node(editor->document, 0)->props.offset.distance == TOO_FAR);
}

static void test_a_cancelled_effect_can_be_resumed(void)
{
    g_autoptr(BtEditor) editor = two_rings(20, 10);
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_assert_false(catch_up(editor, &(BtProgress){.cancelled = true}, NULL));
    for (int id = 0; id < 2; id++) {
        g_assert_true(bt_node_is_cancelled(bt_drawing_node(drawing, id)));
        assert_near(radius_of(drawing, id), RADIUS, BT_DEFAULT_TOLERANCE);
    }
    g_autofree char *text = written(&bt_format_svg, drawing, (BtWriteOptions){.plain = true});
    g_autoptr(BtDrawing) exported = read_cleanly("a.svg", text, strlen(text));
    assert_near(radius_of(exported, leaf_id(exported, 0)), RADIUS + 20, 0.1);
    run(editor, "resume-effects");
    g_assert_true(catch_up(editor, NULL, NULL));
    assert_near(radius_of(drawing, 0), RADIUS + 20, BT_DEFAULT_TOLERANCE);
    g_assert_cmpint(count_steps(editor), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_failure_marks_its_own_node);
    TEST(a_failed_effect_is_saved_but_not_exported);
    TEST(combining_does_not_drop_a_failed_offset);
    TEST(a_cancelled_effect_can_be_resumed);
    return g_test_run();
}
