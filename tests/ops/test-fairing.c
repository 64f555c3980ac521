/* Fair, and the automatic points that Simplify prefers. */
#include "curve/transform.h"
#include "ops/edit/splice.h"
#include "ops/fit/fairing.h"
#include "ops/fit/simplify.h"
#include "support.h"

/* An ellipse of cubics as a careless hand leaves it: smooth, but with uneven arms. */
static BtCurve *lumpy_ellipse(const char *scheme, int count, double noise)
{
    BtCurve *curve = curve_of(scheme, true, NULL, 0);
    for (int i = 0; i < count; i++) {
        BtVec spoke = bt_vec_polar(1, 2 * G_PI * i / count);
        BtVec arm =
            bt_vec_scale(bt_vec(-200 * spoke.y, 120 * spoke.x), 4 * tan(G_PI / 2 / count) / 3);
        BtPoint point =
            bt_point(bt_vec_add(bt_vec(200 * spoke.x, 120 * spoke.y), random_vec(noise)));
        if (i % (count / 4) == 0)
            arm = bt_vec(round(arm.x), round(arm.y));
        bt_point_pin(&point, BT_SIDE_IN, bt_vec_scale(arm, -uniform(0.9, 1.1)));
        bt_point_pin(&point, BT_SIDE_OUT, bt_vec_scale(arm, uniform(0.9, 1.1)));
        bt_curve_append(curve, point);
    }
    bt_curve_solve(curve);
    return curve;
}

static double jump_at(const BtCurve *curve, int point)
{
    BtJet in = bt_curve_eval_in(curve, point - 1, 1), out = bt_curve_eval_in(curve, point, 0);
    return fabs(bt_jet_curvature(&in) / bt_jet_curvature(&out) - 1);
}

/* An ellipse has four vertices, of which the count may miss the one where it starts. */
static void test_removes_jumps_and_wiggles(void)
{
    for (int round = 0; round < 4; round++) {
        g_autoptr(BtCurve) rough = lumpy_ellipse(round % 2 ? "fair" : "tension", 12, 0.5);
        while (bt_curve_count_flaws(rough, NULL).wiggles <= 8) {
            bt_curve_unref(rough);
            rough = lumpy_ellipse(round % 2 ? "fair" : "tension", 12, 0.5);
        }
        g_autoptr(BtCurve) faired = bt_curve_fair(rough, NULL, 1.5, NULL, NULL);
        g_assert_cmpint(faired->n_points, ==, 12);
        g_assert_cmpfloat(curve_gap(rough, faired), <=, 1.5);
        g_assert_cmpint(bt_curve_count_flaws(faired, NULL).wiggles, <=, 4);
        for (int i = 0; i < 12; i++)
            g_assert_cmpfloat(jump_at(faired, i), <, 0.01);
        for (int i = 0; i < 12; i += 3) {
            BtVec tangent = bt_curve_eval_in(faired, i, 0).d1;
            g_assert_cmpfloat(i % 6 ? tangent.y : tangent.x, ==, 0);
        }
    }
}

static void test_keeps_the_tolerance_on_anything(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(BtCurve) curve =
            random_curve(bt_scheme_get(round / 2), round % 2, 2 + round % 5, EVERYTHING);
        g_autoptr(BtCurve) faired = bt_curve_fair(curve, NULL, 2, NULL, NULL);
        g_assert_cmpint(faired->n_points, ==, curve->n_points);
        g_assert_cmpfloat(curve_gap(curve, faired), <=, 2.05);
        g_assert_cmpint(bt_curve_count_flaws(faired, NULL).jumps, <=,
                        bt_curve_count_flaws(curve, NULL).jumps);
    }
}

static void test_a_stretch_leaves_the_rest(void)
{
    g_autoptr(BtCurve) rough = lumpy_ellipse("tension", 12, 0.5);
    g_auto(BtIndexSet) stretch = {0};
    bt_index_set_add(&stretch, 2, 7);
    g_autoptr(BtCurve) faired = bt_curve_fair(rough, &stretch, 1.5, NULL, NULL);
    for (int i = 0; i < 12; i++)
        if (i < 2 || i >= 7)
            assert_vec(bt_curve_eval_in(rough, i, 0.4).p, bt_curve_eval_in(faired, i, 0.4).p, 0);
        else
            g_assert_cmpfloat(jump_at(faired, i), <, 0.02);
}

static void test_automatic_points_stay_automatic(void)
{
    const char *const schemes[] = {"fair", "tension"};
    for (guint k = 0; k < G_N_ELEMENTS(schemes); k++) {
        g_autoptr(BtCurve) rough = curve_of(schemes[k], false, NULL, 0);
        for (int i = 0; i <= 20; i++)
            bt_curve_append(rough,
                            bt_point(bt_vec_polar(200 + uniform(-0.5, 0.5), i / 10.0 + 0.05)));
        bt_curve_solve(rough);
        g_autoptr(BtCurve) faired = bt_curve_fair(rough, NULL, 1.5, NULL, NULL);
        /* The flat ends of a natural spline must be made up for, by a peak beside each. */
        g_assert_cmpint(bt_curve_count_flaws(rough, NULL).wiggles, >, 8);
        g_assert_cmpint(bt_curve_count_flaws(faired, NULL).wiggles, <=, k == 0 ? 1 : 3);
        for (int i = 0; i <= 20; i++)
            g_assert_false(bt_point_has_handle(&faired->points[i]));
    }
}

static void test_a_circle_is_left_alone(void)
{
    g_autoptr(BtCurve) circle = circle_of("fair", 4, 100);
    set_all_tensions(circle, 0);
    g_autoptr(BtCurve) faired = bt_curve_fair(circle, NULL, 5, NULL, NULL);
    g_assert_true(bt_curve_equal(circle, faired));
}

static void test_simplify_puts_points_at_extrema(void)
{
    g_autoptr(BtCurve) samples = curve_of("linear", true, NULL, 0);
    for (int i = 0; i < 300; i++)
        bt_curve_append(samples, bt_point(bt_vec(150 * cos(0.3 + G_PI * i / 150),
                                                 100 * sin(0.3 + G_PI * i / 150))));
    bt_curve_solve(samples);
    g_autoptr(BtCurve) fitted = bt_curve_simplify(
        samples, NULL, &(BtSimplifyOptions){.tolerance = 1, .scheme = bt_scheme_for_drawing()});
    g_assert_true(fitted->settings.scheme == bt_scheme_for_drawing());
    g_assert_cmpint(fitted->n_points, ==, 4);
    g_assert_cmpfloat(curve_gap(samples, fitted), <=, 1);
    for (int i = 0; i < 4; i++) {
        BtVec tangent = bt_curve_eval_in(fitted, i, 0).d1;
        g_assert_false(bt_point_has_handle(&fitted->points[i]));
        g_assert_cmpfloat(tangent.x * tangent.y, ==, 0);
    }
}

static void test_simplify_uses_tension_before_a_handle(void)
{
    g_autoptr(BtCurve) squircle = CURVE("fair", true, 100, 0, 0, 100, -100, 0, 0, -100);
    set_all_tensions(squircle, -1.5);
    g_autoptr(BtCurve) dense = curve_of("linear", true, NULL, 0);
    for (int i = 0; i < 200; i++)
        bt_curve_append(dense, bt_point(bt_curve_eval(squircle, i / 50.0).p));
    bt_curve_solve(dense);
    g_autoptr(BtCurve) fitted = bt_curve_simplify(
        dense, NULL, &(BtSimplifyOptions){.tolerance = 0.5, .scheme = bt_scheme_for_drawing()});
    g_assert_cmpint(fitted->n_points, ==, 4);
    for (int i = 0; i < 4; i++)
        assert_near(fitted->points[i].tension, -1.5, 0.2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(removes_jumps_and_wiggles);
    TEST(keeps_the_tolerance_on_anything);
    TEST(a_stretch_leaves_the_rest);
    TEST(automatic_points_stay_automatic);
    TEST(a_circle_is_left_alone);
    TEST(simplify_puts_points_at_extrema);
    TEST(simplify_uses_tension_before_a_handle);
    return g_test_run();
}
