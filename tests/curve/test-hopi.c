/* HOPI, against Xu and Huang's theorems. */
#include "curve/schemes/hopi-blend.h"
#include "curve/transform.h"
#include "support.h"

typedef double (*Function)(double x, int order, int degree);

static double sine(double x, int order, int degree)
{
    return sin(x + order * G_PI_2);
}

/* The sum of (x - 0.3)ᵏ up to the degree. */
static double polynomial(double x, int order, int degree)
{
    double sum = 0;
    for (int k = order; k <= degree; k++)
        sum += tgamma(k + 1) / tgamma(k - order + 1) * pow(x - 0.3, k - order);
    return sum;
}

static BtCurve *sampled(Function f, int m, int blend, int intervals, double h)
{
    BtCurve *curve = curve_of("hopi", false, NULL, 0);
    for (int i = 0; i <= intervals; i++) {
        BtPoint point = bt_point(bt_vec(i * h, f(i * h, 0, m)));
        BtHigher higher = {0};
        bt_point_pin(&point, BT_SIDE_OUT, bt_vec(h / 3, h / 3 * f(i * h, 1, m)));
        bt_point_pin(&point, BT_SIDE_IN, bt_vec_scale(point.handle[BT_SIDE_OUT], -1));
        for (int k = 2; k <= m; k++) {
            higher.pinned[k] = true;
            higher.value[k] = bt_vec(0, pow(h, k) * f(i * h, k, m));
        }
        point.higher = bt_higher_new(&higher);
        bt_curve_append(curve, point);
        bt_points_release(&point, 1);
    }
    set_param(curve, "spacing", BT_SPACING_X);
    set_param(curve, "order", m);
    set_param(curve, "blend", blend);
    return curve;
}

static double error_of(Function f, int m, int blend, int intervals, double h)
{
    g_autoptr(BtCurve) curve = sampled(f, m, blend, intervals, h);
    double worst = 0;
    for (int k = 0; k <= 20 * intervals; k++) {
        BtVec p = bt_curve_eval(curve, k / 20.0).p;
        worst = MAX(worst, fabs(p.y - f(p.x, 0, m)));
    }
    return worst;
}

/* If the first m derivatives match, the curve leaves its Taylor polynomial as t to the m + 1. A
 * wrong k-th derivative would leave a term of the order of tᵏ / k!, which is far more. */
static void test_matches_each_derivative(void)
{
    for (int blend = 0; blend < BT_N_BLENDS; blend++)
        for (int m = 1; m <= BT_MAX_ORDER; m++) {
            g_autoptr(BtCurve) curve = sampled(sine, m, blend, 2, 2);
            for (int side = -1; side <= 1; side += 2) {
                double t = side * pow(10, -14.0 / (m + 1)), taylor = 0;
                for (int k = 0; k <= m; k++)
                    taylor += pow(2 * t, k) * sine(2, k, m) / tgamma(k + 1);
                assert_near(bt_curve_eval(curve, 1 + t).p.y, taylor,
                            1e-15 + 2 * (1 - bt_hopi_blend(blend, m, fabs(t)).value) *
                                        pow(2, m + 1) / tgamma(m + 2));
            }
            assert_near(bt_curve_eval(curve, 1).d1.y, 2 * cos(2), 1e-13);
            assert_near(m < 2 ? 0 : bt_curve_eval(curve, 1).d2.y + 4 * sin(2), 0, 1e-12);
        }
}

static void test_blends_are_flat_to_their_order(void)
{
    for (int blend = 0; blend < BT_N_BLENDS; blend++)
        for (int m = 1; m <= BT_MAX_ORDER; m++) {
            double t = uniform(0, 1), near = fabs(bt_hopi_blend(blend, m, 0.002).d1),
                   far = fabs(bt_hopi_blend(blend, m, 0.004).d1);
            g_assert_true(bt_hopi_blend(blend, m, 0).value == 1 &&
                          bt_hopi_blend(blend, m, 1).value == 0);
            assert_near(bt_hopi_blend(blend, m, t).value + bt_hopi_blend(blend, m, 1 - t).value, 1,
                        1e-13);
            g_assert_cmpfloat(far, >=, near * pow(2, m - 0.7));
            g_assert_cmpfloat(fabs(bt_hopi_blend(blend, m, t).d2), <=,
                              bt_hopi_blend_bounds(blend, m, t, t).d2 + 1e-12);
        }
}

static void test_reproduces_polynomials(void)
{
    for (int blend = 0; blend < BT_N_BLENDS; blend++)
        for (int m = 1; m <= BT_MAX_ORDER; m++)
            g_assert_cmpfloat(error_of(polynomial, m, blend, 3, 0.5), <=, 1e-12);
}

static void test_converges_at_its_order(void)
{
    for (int blend = 0; blend < BT_N_BLENDS; blend++)
        for (int m = 1; m <= BT_MAX_ORDER; m++)
            g_assert_cmpfloat(
                log2(error_of(sine, m, blend, 8, 0.8) / error_of(sine, m, blend, 16, 0.4)), >=,
                m + 0.7);
}

static void test_reversal_between_unequal_handles(void)
{
    g_autoptr(BtCurve) curve = CURVE("hopi", false, 0, 0, 100, 80, 260, 10);
    pin(curve, 1, BT_SIDE_IN, -60, 0);
    pin(curve, 1, BT_SIDE_OUT, 20, 0);
    g_autoptr(BtCurve) reversed = bt_curve_copy(curve);
    bt_curve_reverse(reversed);
    bt_curve_solve(reversed);
    for (int k = 0; k <= 10; k++)
        assert_vec(bt_curve_eval(curve, k / 5.0).p, bt_curve_eval(reversed, 2 - k / 5.0).p, 1e-10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(matches_each_derivative);
    TEST(blends_are_flat_to_their_order);
    TEST(reproduces_polynomials);
    TEST(converges_at_its_order);
    TEST(reversal_between_unequal_handles);
    return g_test_run();
}
