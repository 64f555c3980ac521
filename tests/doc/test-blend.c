#include "curve/measure/measure.h"
#include "curve/transform.h"
#include "doc/blend.h"
#include "ops/deform/blend.h"
#include "ops/stroke/outline.h"
#include "support.h"

static BtNode *blend_two(const BtDrawing *a, const BtDrawing *b, double at)
{
    g_autoptr(BtBlend) blend = bt_blend_new(
        (const BtNode *[]){bt_drawing_node(a, 0), bt_drawing_node(b, 0)}, 2, BT_PAIRING_AUTO, 0.05);
    BtNode *shape = bt_blend_at(blend, (double[]){1 - at, at});
    bt_node_solve(shape, NULL, NULL);
    return shape;
}

static void test_everything_blends_by_index(void)
{
    BtStyle red = bt_style_default(), blue = red;
    BtCurve *first = CURVE("tension", false, 0, 0, 100, 0, 200, 0),
            *second = CURVE("tension", false, 0, 40, 100, 80, 240, 0);
    red.stroke.colour = (BtColour){200, 0, 0, 1};
    blue.stroke.colour = (BtColour){0, 0, 100, 1};
    blue.pen.width = 5;
    SET(second, 0, tension, 8);
    SET(second, 1, width, 3);
    pin(first, 1, BT_SIDE_OUT, 20, 0);
    pin(second, 1, BT_SIDE_OUT, 40, 8);
    g_autoptr(BtDrawing) a = drawing_of(first, &red);
    g_autoptr(BtDrawing) b = drawing_of(second, &blue);
    g_autoptr(BtNode) mixed = blend_two(a, b, 0.25);
    const BtPoint *points = bt_shape_curve(mixed, 0)->points;
    assert_at(points[1].pos, 100, 20, 1e-12);
    assert_at(points[1].handle[BT_SIDE_OUT], 25, 2, 1e-12);
    g_assert_true(points[0].tension == 2 && points[1].width == 1.5 &&
                  mixed->props.style.pen.width == 2);
    g_assert_true(bt_paint_equal(mixed->props.style.stroke,
                                 (BtPaint){.on = true, .colour = {150, 0, 25, 1}}));
}

static void test_a_corner_of_the_range_is_its_master(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(BtDrawing) a = drawing_of(
            random_curve(bt_scheme_get(round / 2), round % 2, 4, TENSIONS | CORNERS), NULL);
        g_autoptr(BtDrawing) b = drawing_of(
            random_curve(bt_scheme_default(), round % 3, 4 + round % 4, EVERYTHING), NULL);
        for (int end = 0; end < 2; end++) {
            g_autoptr(BtNode) at = blend_two(a, b, end);
            g_autoptr(BtNode) near = blend_two(a, b, fabs(end - 1e-9));
            g_assert_true(bt_node_equal(at, bt_drawing_node(end ? b : a, 0)));
            g_assert_cmpfloat(curve_gap(bt_shape_curve(near, 0), bt_shape_curve(at, 0)), <=, 0.08);
        }
    }
}

/* Without aligning direction and start, the middle would collapse. */
static void test_direction_and_start_are_aligned(void)
{
    BtCurve *small = circle_of("tension", 4, 100), *large = circle_of("tension", 12, 200);
    set_all_tensions(small, -G_PI_2);
    set_all_tensions(large, -G_PI / 6);
    bt_curve_rotate_start(large, 5);
    bt_curve_reverse(large);
    g_autoptr(BtDrawing) a = drawing_of(small, NULL);
    g_autoptr(BtDrawing) b = drawing_of(large, NULL);
    g_autoptr(BtNode) middle = blend_two(a, b, 0.5);
    for (int k = 0; k < 60; k++)
        assert_near(bt_vec_length(bt_curve_eval(bt_shape_curve(middle, 0), k / 5.0).p), 150, 1e-3);
}

static void test_symmetric_shapes_blend_to_a_symmetric_one(void)
{
    for (int sides = 5; sides <= 9; sides++) {
        g_autoptr(BtDrawing) a = drawing_of(circle_of("tension", 4, 100), NULL);
        g_autoptr(BtDrawing) b = drawing_of(circle_of("linear", sides, 200), NULL);
        g_autoptr(BtNode) middle = blend_two(a, b, 0.5);
        g_autoptr(BtCurve) flipped = bt_curve_copy(bt_shape_curve(middle, 0));
        bt_curve_transform(flipped, bt_affine_scale(1, -1));
        bt_curve_solve(flipped);
        g_assert_cmpfloat(curve_gap(flipped, bt_shape_curve(middle, 0)), <=, 0.02);
    }
}

static BtDrawing *ring(int count, bool backward, bool hole_backward, BtFillRule rule)
{
    BtStyle style = bt_style_default();
    BtCurve *outer = circle_of("tension", count, 100), *hole = circle_of("tension", count, 40);
    style.fill.on = true;
    style.fill_rule = rule;
    if (backward)
        bt_curve_reverse(outer);
    if (hole_backward)
        bt_curve_reverse(hole);
    BtDrawing *drawing = drawing_of(outer, &style);
    bt_shape_add_curve(bt_drawing_edit_node(drawing, 0), hole);
    bt_drawing_solve(drawing);
    return drawing;
}

static void test_a_hole_stays_a_hole(void)
{
    g_autoptr(BtDrawing) nonzero = ring(5, true, false, BT_FILL_NONZERO);
    g_autoptr(BtDrawing) even_odd = ring(4, false, false, BT_FILL_EVENODD);
    g_autoptr(BtDrawing) other = ring(6, false, true, BT_FILL_NONZERO);
    g_autoptr(BtDrawing) disc = drawing_of(circle_of("tension", 4, 100), NULL);
    const BtDrawing *const firsts[] = {even_odd, other, disc};
    for (int k = 0; k < 6; k++) {
        g_autoptr(BtNode) mixed = blend_two(firsts[k / 2], nonzero, k % 2 ? 0.75 : 0.25);
        g_assert_false(bt_shape_encloses(mixed, bt_vec(0, 0), 0.01));
        g_assert_true(bt_shape_encloses(mixed, bt_vec(70, 0), 0.01));
    }
}

static void test_first_axis_varies_fastest(void)
{
    double weights[8];
    bt_nlinear_weights((double[]){0.25, 1, 0}, 3, weights);
    g_assert_cmpmem(weights, sizeof weights, ((double[]){0, 0, 0.75, 0.25, 0, 0, 0, 0}),
                    sizeof weights);
}

static BtCurve *square(double x, double y, double radius)
{
    BtCurve *curve = CURVE("tension", true, x - radius, y - radius, x + radius, y - radius,
                           x + radius, y + radius, x - radius, y + radius);
    set_all_tensions(curve, BT_STRAIGHT);
    for (int i = 0; i < 4; i++)
        SET(curve, i, corner, true);
    return curve;
}

/* Halfway, a side's middle is at 80 and a corner at the mean of 80 and 80√2. */
static void test_a_square_and_a_circle_do_not_twist(void)
{
    for (int k = 0; k < 16; k++) {
        BtCurve *circle = circle_of("tension", 4, 80);
        set_all_tensions(circle, -G_PI_2);
        bt_curve_rotate_start(circle, k % 4);
        if (k & 4)
            bt_curve_reverse(circle);
        g_autoptr(BtDrawing) a = drawing_of(square(0, 0, 80), NULL);
        g_autoptr(BtDrawing) b = drawing_of(circle, NULL);
        g_autoptr(BtNode) middle = k & 8 ? blend_two(b, a, 0.5) : blend_two(a, b, 0.5);
        g_autoptr(GArray) places = dense_samples(bt_shape_curve(middle, 0), 100);
        for (int i = 0; i < 8; i++)
            assert_near(
                distance_to(places, bt_vec_polar(i % 2 ? 40 + 40 * G_SQRT2 : 80, i * G_PI_4)), 0,
                0.05);
    }
}

static void test_the_same_shape_from_another_start_stays_itself(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        BtCurve *curve = random_curve(bt_scheme_get(round / 2), true, 7, PLAIN),
                *moved = bt_curve_copy(curve);
        bt_curve_rotate_start(moved, 1 + below(6));
        if (round % 2)
            bt_curve_reverse(moved);
        g_autoptr(BtDrawing) a = drawing_of(curve, NULL);
        g_autoptr(BtDrawing) b = drawing_of(moved, NULL);
        g_autoptr(BtNode) middle = blend_two(a, b, 0.5);
        g_assert_cmpfloat(curve_gap(bt_shape_curve(middle, 0), curve), <=, 0.01);
    }
}

static void test_masters_drawn_to_match_pair_by_index(void)
{
    BtCurve *turned = square(0, 0, 100), *restarted = square(0, 0, 100);
    bt_curve_transform(turned, bt_affine_rotate(0.7));
    bt_curve_rotate_start(restarted, 2);
    g_autoptr(BtDrawing) a = drawing_of(square(0, 0, 100), NULL);
    g_autoptr(BtDrawing) b = drawing_of(turned, NULL);
    g_autoptr(BtDrawing) c = drawing_of(restarted, NULL);
    g_autoptr(BtNode) middle = blend_two(a, b, 0.5);
    g_assert_cmpint(bt_shape_curve(middle, 0)->n_points, ==, 4);
    assert_vec(bt_shape_curve(middle, 0)->points[0].pos,
               bt_vec_lerp(bt_vec(-100, -100), turned->points[0].pos, 0.5), 1e-12);

    g_autoptr(BtBlend) blend =
        bt_blend_new((const BtNode *[]){bt_drawing_node(a, 0), bt_drawing_node(c, 0)}, 2,
                     BT_PAIRING_INDEX, 0.05);
    g_autoptr(BtNode) collapsed = bt_blend_at(blend, (double[]){0.5, 0.5});
    assert_at(bt_shape_curve(collapsed, 0)->points[0].pos, 0, 0, 1e-12);
}

/* A plate with two holes, and an island in one of them. */
static BtDrawing *plate(const int *order, int count)
{
    static const double squares[][3] = {{0, 0, 100}, {-50, 0, 30}, {50, 0, 30}, {50, 0, 10}};
    BtDrawing *drawing = bt_drawing_new(NULL);
    bt_drawing_add(drawing, BT_ROOT, bt_shape_new(NULL));
    for (int i = 0; i < count; i++)
        bt_shape_add_curve(
            bt_drawing_edit_node(drawing, 0),
            square(squares[order[i]][0], squares[order[i]][1], squares[order[i]][2]));
    bt_drawing_solve(drawing);
    return drawing;
}

static void test_curves_pair_by_nesting_and_place(void)
{
    static const int orders[][4] = {{3, 2, 1, 0}, {0, 2, 1, 3}, {1, 3, 0, 2}};
    g_autoptr(BtDrawing) model = plate((int[]){0, 1, 2, 3}, 4);
    for (int k = 0; k < 3; k++) {
        g_autoptr(BtDrawing) shuffled = plate(orders[k], 4);
        g_autoptr(BtNode) middle = blend_two(model, shuffled, 0.5);
        for (int i = 0; i < 4; i++)
            assert_near(pointwise_gap(bt_shape_curve(middle, i),
                                      bt_drawing_curve(model, (BtCurveRef){0, i})),
                        0, 1e-12);
    }
    g_autoptr(BtDrawing) fewer = plate((int[]){2, 0}, 2);
    g_autoptr(BtNode) middle = blend_two(model, fewer, 0.5);
    BtBox vanishing = bt_curve_bounds(bt_shape_curve(middle, 1)),
          staying = bt_curve_bounds(bt_shape_curve(middle, 2));
    assert_at(bt_box_origin(vanishing), -65, -15, 1e-9);
    assert_at(bt_box_origin(staying), 20, -30, 1e-9);
}

/* The fit of this wave needs no point where the stroke swells. */
static void test_a_swelling_survives_another_scheme(void)
{
    BtStyle style = bt_style_default();
    BtCurve *swelling = CURVE("sinc", false, 0, 0, 100, 3, 200, 4, 300, 3, 400, 0);
    style.pen.width = 10;
    SET(swelling, 1, width, 4);
    g_autoptr(BtDrawing) a = drawing_of(swelling, &style);
    g_autoptr(BtDrawing) b = drawing_of(CURVE("tension", false, 0, 0, 400, 0), &style);
    g_autoptr(BtNode) middle = blend_two(a, b, 0.5);
    BtNearest at = {.distance = INFINITY};
    bt_curve_nearest(bt_shape_curve(middle, 0), bt_vec(100, 1.5), 1e-3, &at);
    assert_near(bt_curve_width_at(bt_shape_curve(middle, 0), at.interval, at.t), 2.5, 0.02);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(everything_blends_by_index);
    TEST(a_corner_of_the_range_is_its_master);
    TEST(direction_and_start_are_aligned);
    TEST(symmetric_shapes_blend_to_a_symmetric_one);
    TEST(a_hole_stays_a_hole);
    TEST(first_axis_varies_fastest);
    TEST(a_square_and_a_circle_do_not_twist);
    TEST(the_same_shape_from_another_start_stays_itself);
    TEST(masters_drawn_to_match_pair_by_index);
    TEST(curves_pair_by_nesting_and_place);
    TEST(a_swelling_survives_another_scheme);
    return g_test_run();
}
