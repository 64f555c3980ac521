/* The textbook schemes, against their closed forms. */
#include "curve/measure/influence.h"
#include "support.h"

static void test_catmull_rom_matrix(void)
{
    g_autoptr(BtCurve) curve = CURVE("catmull-rom", false, 0, 0, 16, 32, 48, 16, 64, 80);
    set_param(curve, "spacing", BT_SPACING_UNIFORM);
    assert_at(bt_curve_eval(curve, 1.5).p, (9 * 64 - 64) / 16.0, (9 * 48 - 80) / 16.0, 1e-13);
}

static void test_hermite_basis(void)
{
    g_autoptr(BtCurve) curve = CURVE("catmull-rom", false, 0, 0, 1, 0);
    pin(curve, 0, BT_SIDE_OUT, 1, 1);
    pin(curve, 1, BT_SIDE_IN, 1, 1);
    g_auto(BtInfluence) value = bt_curve_influence(curve, 0, 0);
    g_auto(BtInfluence) slope = bt_curve_influence(curve, 0, 1);
    double t = uniform(0, 1);
    assert_near(bt_influence_at(&value, t), 2 * t * t * t - 3 * t * t + 1, 1e-14);
    assert_near(bt_influence_at(&slope, t), t * t * t - 2 * t * t + t, 1e-14);
}

static double binomial(int n, int k)
{
    return round(tgamma(n + 1) / tgamma(k + 1) / tgamma(n - k + 1));
}

static void test_bezier_is_the_bernstein_sum(void)
{
    g_autoptr(BtCurve) curve = random_curve(bt_scheme_find("bezier"), false, 12, PLAIN);
    double t = uniform(0, 1);
    BtVec sum = {0, 0};
    for (int k = 0; k <= 11; k++)
        sum = bt_vec_madd(sum, binomial(11, k) * pow(t, k) * pow(1 - t, 11 - k),
                          curve->points[k].pos);
    assert_vec(bt_curve_eval(curve, 11 * t).p, sum, 1e-10);
}

static void test_bspline_is_the_truncated_power_sum(void)
{
    g_autoptr(BtCurve) curve = circle_of("bspline", 12, 100);
    for (int degree = 1; degree <= 7; degree++) {
        set_param(curve, "degree", degree);
        g_auto(BtInfluence) basis = bt_curve_influence(curve, 6, 0);
        for (int round = 0; round < 10; round++) {
            double x = uniform(-4.5, 4.5), sum = 0;
            for (int k = 0; k <= degree + 1; k++)
                sum += (k % 2 ? -1 : 1) * binomial(degree + 1, k) *
                       pow(MAX(x + (degree + 1) / 2.0 - k, 0), degree);
            assert_near(bt_influence_at(&basis, 6 + x), sum / tgamma(degree + 1), 1e-11);
        }
    }
}

/* Short periods are summed directly, and long ones go through transforms. */
static void test_sinc_reproduces_waves(void)
{
    const int counts[] = {7, 8, 97, 200};
    for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autoptr(BtCurve) curve = curve_of("sinc", true, NULL, 0);
        double rate = 2 * G_PI * floor((counts[i] - 1) / 2.0) / counts[i],
               u = uniform(0, counts[i]);
        for (int k = 0; k < counts[i]; k++)
            bt_curve_append(curve, bt_point(bt_vec_polar(100, rate * k)));
        bt_curve_solve(curve);
        assert_vec(bt_curve_eval(curve, u).p, bt_vec_polar(100, rate * u), 1e-9);
    }
}

static void keep_last(int level, const BtVec *points, int count, void *data)
{
    *(BtVec *)data = points[count / 2];
}

static void test_constructions_end_on_the_curve(void)
{
    const char *const names[] = {"bezier", "bspline", "recursive"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_find(names[i]), false, 6, PLAIN);
        BtVec last = {0, 0};
        curve->settings.scheme->construct(curve, 2, 0.5, 4, keep_last, &last);
        assert_vec(last, bt_curve_eval(curve, 2.5).p, 1e-10);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(catmull_rom_matrix);
    TEST(hermite_basis);
    TEST(bezier_is_the_bernstein_sum);
    TEST(bspline_is_the_truncated_power_sum);
    TEST(sinc_reproduces_waves);
    TEST(constructions_end_on_the_curve);
    return g_test_run();
}
