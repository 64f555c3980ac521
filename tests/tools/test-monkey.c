/* Thousands of random edits through every command, field and tool in the editor's tables. Undo,
 * redo and saving must lose nothing. */
#include "doc/live.h"
#include "io/input.h"
#include "script.h"
#include "tools/controls.h"
#include "tools/typing.h"

#define SESSIONS 12
#define EDITS 400
/* More random numbers than a session draws. */
#define NUMBERS_PER_SESSION 50000
/* Past this the monkey mostly deletes, which keeps the test quick. */
#define CROWDED 200

/* The entries of the editor's tables. */
static GPtrArray *commands, *fields, *tools;

static void read_tables(void)
{
    commands = g_ptr_array_new();
    fields = g_ptr_array_new();
    tools = g_ptr_array_new();
    for (const BtCommand *const *table = bt_command_tables; *table; table++)
        for (const BtCommand *command = *table; command->name; command++)
            g_ptr_array_add(commands, (void *)command);
    for (guint i = 0; bt_field_table(i); i++)
        for (const BtField *field = bt_field_table(i); field->name; field++)
            g_ptr_array_add(fields, (void *)field);
    for (const BtTool *const *tool = bt_tools; *tool; tool++)
        g_ptr_array_add(tools, (void *)*tool);
}

static const void *any_of(const GPtrArray *entries)
{
    return entries->pdata[below((int)entries->len)];
}

static void pick_control(BtEditor *editor, const BtHit *control, void *data)
{
    if (chance(0.2))
        *(BtVec *)data = control->pos;
}

/* Mostly on something: a control, a point, a curve or a corner of the selection. */
static BtVec random_place(BtEditor *editor)
{
    BtVec place = random_point(PLAIN).pos;
    const BtNode *shape = count_shapes(editor)
                              ? leaf_in(bt_editor_drawing(editor), below(count_shapes(editor)))
                              : NULL;
    const BtCurve *curve = shape && bt_shape_n_curves(shape)
                               ? bt_shape_curve(shape, below(bt_shape_n_curves(shape)))
                               : NULL;
    int kind = below(6);
    if (kind == 0)
        bt_controls_foreach(editor, pick_control, &place);
    else if (kind == 1 && !bt_box_is_empty(bt_editor_bounds(editor)))
        place = bt_box_origin(bt_editor_bounds(editor));
    else if (kind < 5 && curve && curve->n_points)
        place = kind == 2 ? bt_curve_eval(curve, uniform(0, 1) * bt_curve_n_intervals(curve)).p
                          : curve->points[below(curve->n_points)].pos;
    return place;
}

static void random_command(BtEditor *editor)
{
    bool crowded = bt_drawing_count_points(bt_editor_drawing(editor)) > CROWDED;
    bt_command_run(crowded ? bt_command_find("delete") : any_of(commands), editor);
}

static double random_number(const BtField *field)
{
    if (field->kind == BT_FIELD_CHOICE)
        return below((int)field->max + 1);
    if (field->kind == BT_FIELD_TOGGLE)
        return below(2);
    return field->kind == BT_FIELD_WHOLE ? below(6) : uniform(-20, 300);
}

static void random_field(BtEditor *editor)
{
    const BtField *field = any_of(fields);
    double number = random_number(field);
    BtValue value = {.number = number, .paint = random_style().fill, .text = "7 3,5"};
    /* A new unit would throw the drawing out of the monkey's view. */
    if (!g_str_equal(field->name, "unit"))
        bt_field_set(field, editor, value);
}

static void random_edit(BtEditor *editor)
{
    BtVec at = random_place(editor), to = bt_vec_add(at, random_vec(80));
    BtModifiers modifiers = chance(0.7) ? 0 : below(8);
    int kind = below(24);
    if (kind < 5) {
        click(editor, at, modifiers);
    } else if (kind < 10) {
        hold(editor, at, to, modifiers);
        if (chance(0.15))
            bt_editor_key(editor, below(BT_KEY_DOWN + 1), 0);
        bt_editor_release(editor);
    } else if (kind == 10) {
        double_click(editor, at);
    } else if (kind < 15) {
        random_command(editor);
    } else if (kind < 18) {
        random_field(editor);
    } else if (kind == 18) {
        bt_editor_set_scheme(editor, bt_scheme_get(below(bt_scheme_count())));
    } else if (kind == 19) {
        bt_editor_key(editor, below(BT_KEY_DOWN + 1), modifiers);
    } else if (kind < 22) {
        bt_editor_set_tool(editor, chance(0.4) ? &bt_tool_edit : any_of(tools));
    } else if (editor->typing.active) {
        bt_typing_insert(editor, chance(0.5) ? "a <ö" : "&\nb");
        bt_editor_key(editor, below(BT_KEY_DELETE + 1), modifiers);
    } else {
        if (chance(0.6))
            bt_document_undo(editor->document);
        else
            bt_document_redo(editor->document);
    }
}

static void check_selection(const BtEditor *editor)
{
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        g_assert_true(bt_drawing_is_within(bt_editor_drawing(editor), item->ref.shape, BT_ROOT));
        g_assert_cmpint(item->ref.curve, <,
                        bt_shape_n_curves(bt_document_node(editor->document, item->ref.shape)));
        g_assert_cmpint(
            bt_index_set_next(&item->points, bt_editor_curve(editor, item->ref)->n_points), ==, -1);
        g_assert_cmpint(bt_index_set_next(&item->intervals,
                                          bt_curve_n_intervals(bt_editor_curve(editor, item->ref))),
                        ==, -1);
    }
}

static void check_round_trip(const BtDrawing *drawing)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = bt_write_bytes(&bt_format_batten, drawing, NULL, NULL);
    BtInput input = bt_input("monkey", bytes, NULL);
    g_autoptr(BtDrawing) loaded = bt_read(&bt_format_batten, &input, &error);
    g_assert_no_error(error);
    g_assert_true(bt_drawing_equal(drawing, loaded));
}

static void check_same_shape(const BtNode *saved, const BtNode *loaded)
{
    g_assert_cmpint(saved->kind, ==, loaded->kind);
    g_assert_true(saved->props.hidden == loaded->props.hidden &&
                  saved->props.locked == loaded->props.locked);
    /* Rounding can move the points of a live result along it, so its recipe is compared. */
    g_assert_true(!saved->recipe == !loaded->recipe);
    assert_near(saved->props.offset.distance, loaded->props.offset.distance, 0.01);
    g_assert_cmpint(saved->props.mirror.axis, ==, loaded->props.mirror.axis);
    const GPtrArray *a = saved->recipe ? saved->curves : saved->drawn,
                    *b = saved->recipe ? loaded->curves : loaded->drawn;
    g_assert_cmpint(a ? a->len : 0, ==, b ? b->len : 0);
    for (guint i = 0; a && b && i < a->len; i++) {
        const BtCurve *ours = a->pdata[i], *theirs = b->pdata[i];
        g_assert_true(ours->n_points == theirs->n_points &&
                      ours->settings.scheme == theirs->settings.scheme);
        for (int k = 0; k < ours->n_points; k++)
            assert_vec(ours->points[k].pos, theirs->points[k].pos, 0.01);
    }
}

/* With the edits made in the source, if there is one. */
static void check_svg_round_trip(const BtDrawing *edited)
{
    /* A slow effect shows its last result until the window's worker has caught up. */
    g_autoptr(BtDrawing) drawing = bt_drawing_copy(edited);
    bt_drawing_finish(drawing, NULL, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GBytes) bytes = bt_write_bytes(
        &bt_format_svg, drawing, &(BtWriteOptions){.whole = true, .warnings = warnings}, &error);
    g_assert_no_error(error);
    BtInput input = bt_input("monkey", bytes, NULL);
    g_autoptr(BtDrawing) loaded = bt_read(&bt_format_svg, &input, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(warnings->len ? warnings->pdata[0] : NULL, ==, NULL);
    g_assert_cmpint(count_leaves(loaded), ==, count_leaves(drawing));
    for (int i = 0; i < count_leaves(drawing); i++)
        check_same_shape(leaf_in(drawing, i), leaf_in(loaded, i));
    g_assert_cmpfloat(share_that_differs(drawing, loaded), <, 0.002);
}

static BtEditor *editor_for(int session)
{
    if (session % 2 == 0)
        return editor_with(random_curve(bt_scheme_default(), true, 6, EVERYTHING));
    g_autofree char *text = test_file("fuzz/seeds/artwork.svg");
    return editor_on(text);
}

static void test_session(const void *data)
{
    int session = GPOINTER_TO_INT(data);
    /* Every test case starts from the same seed, so each skips to numbers of its own. */
    for (int i = 0; i < session * NUMBERS_PER_SESSION; i++)
        g_test_rand_int();
    g_autoptr(BtEditor) editor = editor_for(session);
    g_autoptr(BtDrawing) first = bt_drawing_copy(bt_editor_drawing(editor));
    editor->options.snap = session % 4 > 1;
    editor->options.show_comb = editor->options.show_influence = editor->options.show_construction =
        session % 3 == 0;
    for (int edit = 0; edit < EDITS; edit++) {
        random_edit(editor);
        g_assert_false(bt_editor_is_busy(editor));
        check_selection(editor);
        if (edit % 50 == 49) {
            check_round_trip(bt_editor_drawing(editor));
            check_svg_round_trip(bt_editor_drawing(editor));
        }
    }
    g_assert_cmpint(count_steps(editor), >, EDITS / 20);
    while (bt_document_undo(editor->document))
        check_selection(editor);
    g_assert_true(bt_drawing_equal(first, bt_editor_drawing(editor)));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    read_tables();
    for (int session = 0; session < SESSIONS; session++) {
        g_autofree char *path = g_strdup_printf("/session/%d", session);
        g_test_add_data_func(path, GINT_TO_POINTER(session), test_session);
    }
    return g_test_run();
}
