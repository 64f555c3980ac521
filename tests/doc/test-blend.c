#include "curve/blend.h"
#include "curve/transform.h"
#include "doc/blend.h"
#include "support.h"

static BtShape *blend_two(const BtDrawing *a, const BtDrawing *b, double at)
{
    g_autoptr(BtBlend) blend =
        bt_blend_new((const BtShape *[]){bt_drawing_shape(a, 0), bt_drawing_shape(b, 0)}, 2, 0.05);
    BtShape *shape = bt_blend_at(blend, (double[]){1 - at, at});
    bt_shape_solve(shape, NULL, NULL);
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
    g_autoptr(BtShape) mixed = blend_two(a, b, 0.25);
    const BtPoint *points = bt_shape_curve(mixed, 0)->points;
    assert_at(points[1].pos, 100, 20, 1e-12);
    assert_at(points[1].handle[BT_SIDE_OUT], 25, 2, 1e-12);
    g_assert_true(points[0].tension == 2 && points[1].width == 1.5 &&
                  mixed->props.style.pen.width == 2);
    g_assert_true(bt_paint_equal(mixed->props.style.stroke, (BtPaint){true, {150, 0, 25, 1}}));
}

static void test_a_corner_of_the_range_is_its_master(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(BtDrawing) a = drawing_of(
            random_curve(bt_scheme_get(round / 2), round % 2, 4, TENSIONS | CORNERS), NULL);
        g_autoptr(BtDrawing) b =
            drawing_of(random_curve(bt_scheme_get(0), round % 3, 4 + round % 4, EVERYTHING), NULL);
        for (int end = 0; end < 2; end++) {
            g_autoptr(BtShape) at = blend_two(a, b, end);
            g_autoptr(BtShape) near = blend_two(a, b, fabs(end - 1e-9));
            g_assert_true(bt_shape_equal(at, bt_drawing_shape(end ? b : a, 0)));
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
    g_autoptr(BtShape) middle = blend_two(a, b, 0.5);
    for (int k = 0; k < 60; k++)
        assert_near(bt_vec_length(bt_curve_eval(bt_shape_curve(middle, 0), k / 5.0).p), 150, 1e-3);
}

static void test_symmetric_shapes_blend_to_a_symmetric_one(void)
{
    for (int sides = 5; sides <= 9; sides++) {
        g_autoptr(BtDrawing) a = drawing_of(circle_of("tension", 4, 100), NULL);
        g_autoptr(BtDrawing) b = drawing_of(circle_of("linear", sides, 200), NULL);
        g_autoptr(BtShape) middle = blend_two(a, b, 0.5);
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
    bt_shape_add_curve(bt_drawing_edit_shape(drawing, 0), hole);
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
        g_autoptr(BtShape) mixed = blend_two(firsts[k / 2], nonzero, k % 2 ? 0.75 : 0.25);
        g_assert_false(bt_shape_fill_contains(mixed, bt_vec(0, 0), 0.01));
        g_assert_true(bt_shape_fill_contains(mixed, bt_vec(70, 0), 0.01));
    }
}

static void test_first_axis_varies_fastest(void)
{
    double weights[8];
    bt_nlinear_weights((double[]){0.25, 1, 0}, 3, weights);
    g_assert_cmpmem(weights, sizeof weights, ((double[]){0, 0, 0.75, 0.25, 0, 0, 0, 0}),
                    sizeof weights);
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
    return g_test_run();
}
