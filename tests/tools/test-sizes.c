/* Typed and dragged sizes, what scales with a shape, lengths, and repeated steps. */
#include "curve/measure/measure.h"
#include "doc/live.h"
#include "script.h"
#include "tools/operate.h"
#include "tools/placement.h"
#include "tools/sizing/measures.h"

/* Pixels: half of the last digit that a field shows. */
#define SHOWN 0.005

static int n_told;

static void count_message(const char *message, void *data)
{
    n_told++;
}

static BtEditor *select_all_in(BtEditor *editor)
{
    bt_editor_set_tool(editor, &bt_tool_select);
    run(editor, "select-all");
    editor->options.snap = false;
    editor->told = count_message;
    n_told = 0;
    return editor;
}

static BtEditor *editor_with_all(const char *elements)
{
    g_autofree char *svg =
        g_strconcat("<svg xmlns='http://www.w3.org/2000/svg' width='640' height='640'>", elements,
                    "</svg>", NULL);
    return select_all_in(editor_on(svg));
}

#define SQUARE "<path d='M220 220H420V420H220z'/>"
#define DIAMOND "<path d='M320 220L420 320L320 420L220 320z'/>"

static const BtNode *leaf(const BtEditor *editor, int index)
{
    return leaf_in(bt_editor_drawing(editor), index);
}

/* From samples of the drawn curves, and so not by the editor's own route. */
static BtBox sampled_box(const BtEditor *editor)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_copy(bt_editor_drawing(editor));
    g_assert_true(bt_drawing_finish(drawing, NULL, NULL));
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_RESULTS);
    BtBox box = BT_BOX_EMPTY;
    BT_IDS_FOREACH (id, ids)
        for (int c = 0; c < bt_shape_n_drawn(bt_drawing_node(drawing, *id)); c++) {
            g_autoptr(GArray) samples =
                dense_samples(bt_shape_drawn(bt_drawing_node(drawing, *id), c), 600);
            for (guint i = 0; i < samples->len; i++)
                box = bt_box_include(box, g_array_index(samples, BtVec, i));
        }
    return box;
}

static void test_the_offset_and_the_radius_stay(void)
{
    g_autoptr(BtEditor) square = editor_with_all(SQUARE);
    set_field(square, "offset", 10);
    set_field(square, "width", 400);
    assert_at(bt_box_size(sampled_box(square)), 400, 220, 1e-6);
    g_assert_cmpfloat(get_field(square, "offset"), ==, 10);
    assert_at(curve_at(square, 0)->points[0].pos, 130, 220, 1e-6);

    g_autoptr(BtEditor) diamond = editor_with_all(DIAMOND);
    set_field(diamond, "radius", 30);
    set_field(diamond, "width", 400);
    g_assert_cmpfloat(get_field(diamond, "radius"), ==, 30);
    /* A radius r takes r (side / b - 1) off the tip of a rhombus with half diagonals a and b. */
    double a = curve_at(diamond, 0)->points[1].pos.x - 320,
           b = 320 - curve_at(diamond, 0)->points[0].pos.y;
    assert_near(a - 30 * (hypot(a, b) / b - 1), 200, 1e-4);
    assert_near(b - 30 * (hypot(a, b) / a - 1), 100 - 30 * (G_SQRT2 - 1), 1e-4);
    g_assert_cmpint(n_told, ==, 0);
}

static BtEditor *random_scene(void)
{
    static const char *const scenes[] = {
        DIAMOND, "<ellipse cx='300' cy='300' rx='120' ry='90'/>",
        "<path d='M200 200L400 230L380 400L210 380z'/><circle cx='400' cy='380' r='70'/>",
        "<path d='M300 200L400 260L390 390L300 420'/>"};
    int scene = below(G_N_ELEMENTS(scenes));
    BtEditor *editor = editor_with_all(scenes[scene]);
    if (scene == 3)
        run(editor, "mirror-vertical");
    if (scene != 1 && chance(0.5))
        set_field(editor, "radius", uniform(5, 25));
    if (scene == 2 && chance(0.6))
        run(editor, chance(0.5) ? "union" : "subtract");
    if (chance(0.7)) {
        set_field(editor, "offset", chance(0.5) ? uniform(1, 12) : -uniform(1, 8));
        set_field(editor, "offset-join", below(3));
    }
    if (chance(0.3))
        run(editor, "group");
    editor->options.scale_effects = chance(0.2);
    return editor;
}

/* The offset of a curved outline is fitted to the tolerance, on each side. */
static double precision_for(BtEditor *editor)
{
    return get_field(editor, "offset") == 0 ? SHOWN : 2 * G_SQRT2 * BT_DEFAULT_TOLERANCE;
}

static void test_a_typed_size_shows(void)
{
    for (int trial = 0; trial < 40; trial++) {
        g_autoptr(BtEditor) editor = random_scene();
        int anchor = below(9);
        bool across = chance(0.5);
        editor->options.anchor = anchor;
        editor->options.keep_proportions = chance(0.5);
        BtBox before = sampled_box(editor);
        double scale = uniform(0.7, 1.5), other = editor->options.keep_proportions ? scale : 1;
        BtVec size = bt_vec(bt_box_size(before).x * (across ? scale : other),
                            bt_box_size(before).y * (across ? other : scale));
        set_field(editor, across ? "width" : "height", across ? size.x : size.y);
        BtBox after = sampled_box(editor);
        g_assert_cmpint(n_told, ==, 0);
        assert_vec(bt_box_size(after), size, precision_for(editor));
        assert_vec(bt_box_anchor(after, anchor), bt_box_anchor(before, anchor),
                   precision_for(editor));
        set_field(editor, "position-x", 77);
        assert_near(bt_box_anchor(sampled_box(editor), anchor).x, 77, precision_for(editor));
    }
}

static void test_a_dragged_size_shows(void)
{
    for (int trial = 0; trial < 8; trial++) {
        g_autoptr(BtEditor) editor = random_scene();
        BtBox box = bt_editor_bounds(editor);
        /* Half of the drags pass the far side, and flip the shapes. */
        BtVec to = bt_vec(box.x0 + (trial % 2 ? -1.2 : 1.3) * (box.x1 - box.x0), box.y1 + 30);
        drag(editor, bt_vec(box.x1, box.y1), to, 0);
        BtBox wanted = bt_box_of(bt_box_origin(box), to), shown = sampled_box(editor);
        assert_vec(bt_box_origin(shown), bt_box_origin(wanted), precision_for(editor));
        assert_vec(bt_box_size(shown), bt_box_size(wanted), precision_for(editor));
    }
}

static void test_an_impossible_size_is_explained(void)
{
    g_autoptr(BtEditor) editor = editor_with_all(SQUARE);
    set_field(editor, "offset", 10);
    set_field(editor, "width", 15);
    set_field(editor, "height", 0);
    g_assert_cmpint(n_told, ==, 2);
    assert_at(bt_box_size(sampled_box(editor)), 220, 220, 1e-6);
    set_field(editor, "width", 21);
    set_field(editor, "offset", -0.25);
    set_field(editor, "width", 300);
    assert_at(bt_box_size(sampled_box(editor)), 300, 199.5, SHOWN);
    g_assert_cmpint(n_told, ==, 2);
}

static void test_locked_shapes_do_not_count(void)
{
    g_autoptr(BtEditor) editor = editor_with_all(SQUARE "<path d='M0 0H50V50z'/>");
    int locked = leaf_id(bt_editor_drawing(editor), 1);
    bt_select_only_node(editor, locked);
    run(editor, "toggle-locked");
    run(editor, "select-all");
    bt_selection_add_node(bt_document_edit_selection(editor->document), bt_editor_drawing(editor),
                          locked);
    bt_document_flush(editor->document);
    set_field(editor, "width", 100);
    assert_near(get_field(editor, "width"), 100, 1e-9);
}

static BtEditor *scaled_artwork(int depth, bool scale_effects)
{
    BtEditor *editor = editor_with_all(
        "<linearGradient id='g' gradientUnits='userSpaceOnUse' x1='100' x2='200'><stop "
        "stop-color='red'/><stop offset='1'/></linearGradient>"
        "<clipPath id='c'><path d='M100 250H150V300H100z'/></clipPath>"
        "<path d='M100 100H200V200H100z' fill='url(#g)' stroke='blue' stroke-width='10' "
        "stroke-dasharray='8 4'/><circle cx='130' cy='280' r='40' clip-path='url(#c)'/>");
    set_field(editor, "radius", 12);
    for (int i = 0; i < depth; i++)
        run(editor, "group");
    editor->options.anchor = 0;
    set_field(editor, "scale-effects", scale_effects);
    set_field(editor, "width", 400);
    return editor;
}

static void test_grouping_makes_no_difference(void)
{
    for (int scale_effects = 0; scale_effects < 2; scale_effects++) {
        g_autoptr(BtEditor) loose = scaled_artwork(0, scale_effects);
        g_autoptr(BtEditor) grouped = scaled_artwork(3, scale_effects);
        const BtNode *shape = leaf(grouped, 0);
        double factor = scale_effects ? 2 : 1;
        for (int i = 0; i < 2; i++)
            g_assert_true(bt_node_equal(leaf(loose, i), leaf(grouped, i)));
        g_assert_cmpfloat(share_that_differs(bt_editor_drawing(loose), bt_editor_drawing(grouped)),
                          ==, 0);
        assert_near(shape->props.style.pen.width, 10 * factor, 1e-6);
        assert_near(bt_dashes_period(&shape->props.style.pen.dashes), 12 * factor, 1e-6);
        assert_near(bt_shape_curve(shape, 0)->points[0].radius, 12 * factor, 1e-6);
        g_assert_true(bt_node_needs_matrix(shape) == scale_effects);
        assert_at(bt_affine_point(bt_node_gradient_map(shape, shape->props.style.fill.gradient),
                                  shape->props.style.fill.gradient->end),
                  500, 0, 1e-6);
        const BtDrawing *drawing = bt_editor_drawing(grouped);
        assert_near(bt_drawing_bounds(drawing, leaf(grouped, 1)->clip).x1, 300, 1e-6);
    }
}

static void test_a_change_of_unit_scales_everything(void)
{
    g_autoptr(BtEditor) editor =
        editor_with_all("<path d='M0 0H96V96z' stroke='red' stroke-width='48'/>");
    set_field(editor, "radius", 24);
    set_field(editor, "offset", 12);
    g_autoptr(BtDrawing) drawing = bt_editor_copy_selection(editor);
    bt_drawing_convert(drawing, bt_unit_find("in"));
    assert_near(leaf_in(drawing, 0)->props.style.pen.width, 0.5, 1e-12);
    assert_near(curve_in(drawing, 0)->points[1].radius, 0.25, 1e-12);
    assert_near(leaf_in(drawing, 0)->props.offset.distance, 0.125, 1e-12);
}

static void test_length_is_of_what_shows(void)
{
    g_autoptr(BtEditor) editor = editor_with_all(SQUARE "<path d='M400 400H500V500H400z'/>");
    bt_select_only_node(editor, leaf_id(bt_editor_drawing(editor), 0));
    set_field(editor, "radius", 50);
    assert_near(bt_editor_measure(editor).length, 400 + 100 * G_PI, 1e-4);
    run(editor, "select-all");
    assert_near(bt_editor_measure(editor).length, 800 + 100 * G_PI, 1e-4);
    g_assert_cmpint(bt_editor_measure(editor).points, ==, 8);
    set_field(editor, "radius", 0);
    run(editor, "union");
    assert_near(bt_editor_measure(editor).length, 4 * 280, 1e-6);
    set_field(editor, "offset", 5);
    set_field(editor, "offset-join", BT_JOIN_MITER);
    assert_near(bt_editor_measure(editor).length, 4 * 290, 1e-6);
}

static void test_length_of_one_curve_and_its_mirror(void)
{
    g_autoptr(BtEditor) editor = editor_with_all("<path d='M10 10H40V50H10zM50 10H60V20H50z'/>");
    run(editor, "mirror-vertical");
    assert_near(bt_editor_measure(editor).length, 2 * (140 + 40), 1e-6);
    run(editor, "select-none");
    bt_select_only_point(editor, (BtCurveRef){leaf_id(bt_editor_drawing(editor), 0), 1}, 0);
    bt_document_flush(editor->document);
    assert_near(bt_editor_measure(editor).length, 2 * 40, 1e-6);
    assert_near(bt_box_size(bt_editor_measure(editor).box).y, 10, 1e-6);
}

static void test_length_follows_a_drag_on_a_long_curve(void)
{
    BtCurve *wave = bt_curve_new(NULL);
    for (int i = 0; i < 2500; i++)
        bt_curve_append(wave, bt_point(bt_vec(20 * i, 300 + 10 * sin(i))));
    g_autoptr(BtEditor) editor = editor_with(wave);
    bt_editor_set_tool(editor, &bt_tool_edit);
    BtVec from = curve_at(editor, 0)->points[10].pos;
    click(editor, from, 0);
    press(editor, from, 0);
    for (int move = 1; move <= 5; move++) {
        hover(editor, bt_vec(from.x, from.y - 40 * move), 0);
        assert_near(bt_editor_measure(editor).length, bt_curve_length(curve_at(editor, 0)), 1e-6);
    }
    g_assert_cmpuint(curve_at(editor, 0)->calm_stamp, !=, 0);
    g_assert_cmpfloat(get_field(editor, "height"), >, 200);
}

static void assert_step(BtEditor *editor, BtAffine step)
{
    BtAffine found = bt_editor_repeated_step(editor);
    for (int k = 0; k < 3; k++)
        assert_vec(bt_affine_point(found, bt_vec(100 * (k == 1), 100 * (k == 2))),
                   bt_affine_point(step, bt_vec(100 * (k == 1), 100 * (k == 2))), 1e-6);
}

static void test_a_step_repeats_with_live_effects(void)
{
    static const char *const halves[] = {"<path d='M120 100L160 160L120 240' fill='none'/>",
                                         "<path d='M130 100L160 160L140 240z'/>"};
    const BtAffine steps[] = {bt_affine_about(bt_affine_rotate(G_PI / 6), bt_vec(120, 300)),
                              {-1, 0, 0, 1, 400, 20},
                              {1.25, 0, 0, 1, 30, 0}};
    for (int kind = 0; kind < 16; kind++)
        for (guint k = 0; k < G_N_ELEMENTS(steps); k++) {
            g_autoptr(BtEditor) editor = editor_with_all(halves[kind & 1]);
            if (kind & 2)
                run(editor, "mirror-vertical");
            if (kind & 4)
                set_field(editor, "offset", 3);
            if (kind & 8)
                run(editor, "group");
            run(editor, "duplicate");
            bt_document_begin(editor->document, "Step");
            bt_transform_selected_shapes(editor, steps[k]);
            bt_document_commit(editor->document);
            assert_step(editor, steps[k]);
            run(editor, "duplicate");
            assert_step(editor, steps[k]);
            g_assert_true((leaf(editor, 2)->props.mirror.axis != 0) == ((kind & 2) && k > 0));
        }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(the_offset_and_the_radius_stay);
    TEST(a_typed_size_shows);
    TEST(a_dragged_size_shows);
    TEST(an_impossible_size_is_explained);
    TEST(locked_shapes_do_not_count);
    TEST(grouping_makes_no_difference);
    TEST(a_change_of_unit_scales_everything);
    TEST(length_is_of_what_shows);
    TEST(length_of_one_curve_and_its_mirror);
    TEST(length_follows_a_drag_on_a_long_curve);
    TEST(a_step_repeats_with_live_effects);
    return g_test_run();
}
