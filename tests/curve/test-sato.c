/* The recursive scheme, against Sato's paper. */
#include "curve/measure/influence.h"
#include "support.h"

static void test_lines_are_exact(void)
{
    g_autoptr(BtCurve) line = CURVE("recursive", false, 0, 0, 3, 1, 6, 2, 9, 3, 12, 4);
    for (int round = 0; round < 20; round++) {
        double u = uniform(0, 4);
        SET(line, below(4), tension, uniform(-3, 9));
        assert_at(bt_curve_eval(line, u).p, 3 * u, u, 1e-12);
    }
}

static void test_circles_are_exact(void)
{
    for (int count = 3; count < 10; count++) {
        g_autoptr(BtCurve) circle = circle_of("recursive", count, 100);
        double u = uniform(0, count);
        set_all_tensions(circle, -2 * G_PI / count);
        assert_vec(bt_curve_eval(circle, u).p, bt_vec_polar(100, 2 * G_PI * u / count), 1e-10);
    }
}

static void test_basis_support_and_zeros(void)
{
    g_autoptr(BtCurve) curve = circle_of("recursive", 12, 100);
    g_auto(BtInfluence) basis = bt_curve_influence(curve, 6, 0);
    for (int n = -5; n <= 5; n++)
        g_assert_cmpfloat(bt_influence_at(&basis, 6 + n), ==, n == 0);
    g_assert_cmpfloat(bt_influence_at(&basis, 6.5), ==, 9 / 16.0);
    g_assert_cmpfloat(bt_influence_at(&basis, 7.5), ==, -1 / 16.0);
    for (int k = 0; k < 6; k++)
        for (int side = -1; side <= 1; side += 2) {
            g_assert_cmpfloat(bt_influence_at(&basis, 6 + side * uniform(3, 5)), ==, 0);
            g_assert_cmpfloat(bt_influence_at(&basis, 6 + side * (3 - ldexp(1, -k))), ==, 0);
            g_assert_cmpfloat(bt_influence_at(&basis, 6 + side * (3 - ldexp(0.75, -k))), !=, 0);
        }
}

/* Equation 9 on whole levels, with no sliding window. */
static void test_agrees_with_plain_refinement(void)
{
    enum {
        N = 5,
        LEVELS = 6
    };
    g_autoptr(BtCurve) curve = random_curve(bt_scheme_find("recursive"), true, N, TENSIONS);
    BtVec old[N << LEVELS], fine[N << LEVELS];
    for (int i = 0; i < N; i++)
        fine[i] = curve->points[i].pos;
    for (size_t level = 1, n = N; level <= LEVELS; level++, n *= 2) {
        memcpy(old, fine, n * sizeof *old);
        for (size_t i = 0; i < n; i++) {
            double angle = ldexp(curve->points[i >> (level - 1)].tension, -(int)level),
                   v = angle < 0 ? cos(angle) : cosh(angle), delta = 1 / (4 * v * (1 + v));
            fine[2 * i] = old[i];
            fine[2 * i + 1] =
                bt_vec_mix((1 + delta) / 2, bt_vec_add(old[i], old[(i + 1) % n]), -delta / 2,
                           bt_vec_add(old[(i + n - 1) % n], old[(i + 2) % n]));
        }
    }
    for (int i = 0; i < N << LEVELS; i++)
        assert_vec(bt_curve_eval(curve, ldexp(i, -LEVELS)).p, fine[i], 1e-10);
}

static void test_pinned_tangent_is_the_limit(void)
{
    g_autoptr(BtCurve) curve = CURVE("recursive", false, 0, 0, 100, 0, 100, 100);
    pin(curve, 1, BT_SIDE_OUT, 20, 10);
    assert_at(bt_vec_scale(bt_vec_sub(bt_curve_eval(curve, 1 + 1e-7).p, bt_vec(100, 0)), 1e7), 60,
              30, 1e-3);
    assert_at(bt_vec_scale(bt_vec_sub(bt_curve_eval(curve, 1 - 1e-7).p, bt_vec(100, 0)), 1e7), -60,
              -30, 1e-3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(lines_are_exact);
    TEST(circles_are_exact);
    TEST(basis_support_and_zeros);
    TEST(agrees_with_plain_refinement);
    TEST(pinned_tangent_is_the_limit);
    return g_test_run();
}
