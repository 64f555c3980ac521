#include "ops/edit/builder.h"
#include "ops/fit/fitter.h"
#include "support.h"

static GArray *fit_all(const BtCurve *curve, double tolerance)
{
    return bt_curve_fit(curve, (BtSpan){0, bt_curve_n_intervals(curve)}, tolerance,
                        BT_FIT_KEEP_EXACT);
}

static double fit_error(const BtCurve *curve, const GArray *segments)
{
    g_autoptr(GArray) theirs = g_array_new(FALSE, FALSE, sizeof(BtVec));
    g_autoptr(GArray) ours = dense_samples(curve, 1200);
    for (guint i = 0; i < segments->len; i++)
        for (int k = 0; k <= 300; k++)
            g_array_append_vals(
                theirs,
                (BtVec[]){bt_cubic_eval(&g_array_index(segments, BtSegment, i).cubic, k / 300.0).p},
                1);
    return hausdorff(ours, theirs);
}

static void test_keeps_the_tolerance_in_every_scheme(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_get(round / 2), round % 2, 5, EVERYTHING);
        g_autoptr(GArray) segments = fit_all(curve, 0.25);
        g_assert_cmpfloat(fit_error(curve, segments), <=, 0.255);
    }
}

static void test_is_smooth_and_keeps_corners(void)
{
    g_autoptr(BtCurve) curve =
        CURVE("recursive", false, 0, 0, 200, 80, 300, 300, 500, 100, 600, 400);
    SET(curve, 2, corner, true);
    g_autoptr(GArray) segments = fit_all(curve, 0.05);
    int corners = 0;
    for (guint i = 1; i < segments->len; i++) {
        const BtCubic *before = &g_array_index(segments, BtSegment, i - 1).cubic,
                      *after = &g_array_index(segments, BtSegment, i).cubic;
        assert_vec(before->p[3], after->p[0], 0);
        if (bt_vec_equal(after->p[0], bt_vec(300, 300)))
            corners++;
        else
            assert_vec(bt_cubic_direction(before, 1), bt_cubic_direction(after, 0), 1e-9);
    }
    g_assert_cmpint(corners, ==, 1);
}

static void test_lines_and_cubics_are_exact(void)
{
    g_autoptr(BtCurve) curve = CURVE("tension", false, 0, 0, 100, 0, 200, 50);
    pin(curve, 0, BT_SIDE_OUT, 10, 40);
    pin(curve, 1, BT_SIDE_IN, -30, 40);
    SET(curve, 1, tension, BT_STRAIGHT);
    g_autoptr(GArray) segments = fit_all(curve, 5);
    const BtSegment *s = &g_array_index(segments, BtSegment, 0);
    g_assert_true(segments->len == 2 && s[0].exact && !s[0].line && s[1].exact && s[1].line);
    assert_at(s[0].cubic.p[1], 10, 40, 1e-12);
    assert_at(s[0].cubic.p[2], 70, 40, 1e-12);
}

/* The best cubic for a quarter circle errs by 0.000196 of the radius. */
static void test_is_optimal_on_a_circle(void)
{
    g_autoptr(BtCurve) circle = circle_of("tension", 7, 1000);
    set_all_tensions(circle, -2 * G_PI / 7);
    g_autoptr(GArray) segments = fit_all(circle, 0.225);
    g_assert_cmpuint(segments->len, <=, 4);
}

static void test_folds_and_cusps_end(void)
{
    for (int i = 0; i < bt_scheme_count(); i++)
        for (int fold = 0; fold < 3; fold++) {
            g_autoptr(BtCurve) curve =
                CURVE(bt_scheme_get(i)->name, false, 10, fold, 20, 0, 0, 0, 0, 0);
            set_all_tensions(curve, fold ? 1 : BT_MAX_TENSION);
            g_autoptr(GArray) segments = fit_all(curve, 0.05);
            g_assert_cmpuint(segments->len, <=, 16);
            g_assert_cmpfloat(fit_error(curve, segments), <=, 0.0505);
        }
}

static void test_arcs_are_built_exactly(void)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, bt_affine_scale(2, 1));
    bt_builder_move(&builder, bt_vec(10, 0));
    bt_builder_arc(&builder, bt_vec(0, 0), bt_vec(10, 0), bt_vec(0, 10), 0, 4, bt_vec_polar(10, 4));
    BtCurve *arc = bt_builder_finish(&builder)->pdata[0];
    bt_curve_solve(arc);
    for (int k = 0; k <= 30; k++)
        assert_at(bt_curve_eval(arc, k / 10.0).p, 20 * cos(4 * k / 30.0), 10 * sin(4 * k / 30.0),
                  1e-12);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(keeps_the_tolerance_in_every_scheme);
    TEST(is_smooth_and_keeps_corners);
    TEST(lines_and_cubics_are_exact);
    TEST(is_optimal_on_a_circle);
    TEST(folds_and_cusps_end);
    TEST(arcs_are_built_exactly);
    return g_test_run();
}
