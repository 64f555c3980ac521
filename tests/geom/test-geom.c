#include "geom/affine.h"
#include "support.h"

static void test_affine_composes_in_order(void)
{
    BtAffine map = bt_affine_then(bt_affine_scale(2, 3),
                                  bt_affine_about(bt_affine_rotate(G_PI_2), bt_vec(1, 1)));
    assert_at(bt_affine_point(map, bt_vec(2, 1)), -1, 4, 0);
    g_assert_cmpfloat(bt_affine_determinant(map), ==, 6);
    g_assert_false(bt_affine_is_similarity(map, 0.01));
    g_assert_true(bt_affine_is_similarity(
        bt_affine_then(bt_affine_scale(-2, 2), bt_affine_rotate(1)), 1e-14));
}

static void test_segment_is_clipped(void)
{
    double from = 0, to = 1;
    g_assert_true(
        bt_box_clip_segment((BtBox){0, 0, 10, 10}, bt_vec(-10, 5), bt_vec(30, 5), &from, &to));
    g_assert_true(from == 0.25 && to == 0.5);
    g_assert_false(bt_box_clip_segment((BtBox){0, 0, 10, 10}, bt_vec(-10, 5), bt_vec(5, 21),
                                       &(double){0}, &(double){1}));
}

static void test_cubic_is_the_bernstein_sum(void)
{
    BtCubic cubic = {{{0, 0}, {1, 3}, {4, 3}, {6, -1}}}, part = bt_cubic_part(&cubic, 0.2, 0.8);
    assert_at(bt_cubic_eval(&cubic, 0.5).p, 21 / 8.0, 17 / 8.0, 1e-15);
    assert_at(bt_cubic_eval(&cubic, 0).d2, 12, -18, 1e-14);
    assert_vec(bt_cubic_eval(&part, 0.25).p, bt_cubic_eval(&cubic, 0.35).p, 1e-14);
    assert_near(bt_jet_curvature(&(BtJet){{0, 0}, {2, 0}, {0, 1}}), 0.25, 1e-15);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(affine_composes_in_order);
    TEST(segment_is_clipped);
    TEST(cubic_is_the_bernstein_sum);
    return g_test_run();
}
