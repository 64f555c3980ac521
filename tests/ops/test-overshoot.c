#include "ops/edit/overshoot.h"
#include "ops/edit/round.h"
#include "ops/stroke/outline.h"
#include "support.h"

static double worst_fall(const BtCurve *curve)
{
    double highest = -INFINITY, fall = 0;
    for (int k = 0; k <= 400 * bt_curve_n_intervals(curve); k++) {
        double y = bt_curve_eval(curve, k / 400.0).p.y;
        highest = MAX(highest, y);
        fall = MAX(fall, highest - y);
    }
    return fall;
}

static int count_inflections(const BtCurve *curve)
{
    int count = 0, sign = 0;
    for (int k = 0; k < 200 * bt_curve_n_intervals(curve); k++) {
        BtJet jet = bt_curve_eval(curve, k / 200.0);
        double curvature = bt_jet_curvature(&jet);
        count += curvature * sign < -1e-7;
        sign = fabs(curvature) <= 1e-7 ? sign : curvature > 0 ? 1 : -1;
    }
    return count;
}

static void test_steps_become_monotone(void)
{
    const char *const names[] = {"tension", "catmull-rom", "hopi", "recursive"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(BtCurve) curve = CURVE(names[i], false, 0, 5, 2, 5, 3, 5, 6, 5, 7, 5.2, 9, 8, 9.5,
                                         40, 12, 42, 15, 42.01, 16, 70);
        set_param(curve, "spacing", BT_SPACING_X);
        g_assert_cmpfloat(worst_fall(curve), >, 0.5);
        bt_curve_remove_overshoot(curve, NULL);
        g_assert_cmpfloat(worst_fall(curve), <=, 1e-7);
        g_assert_cmpfloat(curve->points[0].tension, ==, 0);
    }
}

static void test_flat_interval_stops_sagging(void)
{
    g_autoptr(BtCurve) curve = CURVE("tension", false, -100, 0, 0, 0, 100, 0, 110, 100);
    g_assert_cmpfloat(bt_curve_eval(curve, 1.6).p.y, <, -5);
    bt_curve_remove_overshoot(curve, NULL);
    for (int k = 0; k <= 20; k++)
        assert_near(bt_curve_eval(curve, k / 10.0).p.y, 0, 1e-9);
    g_assert_true(curve->points[0].tension == 0 && curve->points[2].tension == 0);
}

static void test_fine_curves_stay_at_zero(void)
{
    g_autoptr(BtCurve) curve = circle_of("tension", 7, 100);
    set_all_tensions(curve, 5);
    bt_curve_remove_overshoot(curve, NULL);
    for (int i = 0; i < 7; i++)
        g_assert_cmpfloat(curve->points[i].tension, ==, 0);
}

static void test_tension_is_least_and_symmetric(void)
{
    g_autoptr(BtCurve) curve = CURVE("tension", false, -110, 100, -100, 0, 0, -3, 100, 0, 110, 100);
    g_assert_cmpint(count_inflections(curve), ==, 2);
    bt_curve_remove_overshoot(curve, NULL);
    g_assert_cmpint(count_inflections(curve), ==, 0);
    g_assert_cmpfloat(curve->points[1].tension, ==, curve->points[2].tension);
    g_assert_true(curve->points[0].tension == 0 && isfinite(curve->points[1].tension));
    for (int i = 1; i <= 2; i++)
        SET(curve, i, tension, 0.9 * curve->points[i].tension);
    g_assert_cmpint(count_inflections(curve), ==, 2);
}

static void test_no_more_inflections_than_the_polygon(void)
{
    for (int round = 0; round < 20; round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_default(), false, 9, PLAIN);
        int own = 0;
        for (int i = 1; i < 7; i++)
            own += bt_vec_cross(bt_curve_chord(curve, i - 1), bt_curve_chord(curve, i)) *
                       bt_vec_cross(bt_curve_chord(curve, i), bt_curve_chord(curve, i + 1)) <
                   0;
        bt_curve_remove_overshoot(curve, NULL);
        g_assert_cmpint(count_inflections(curve), <=, own);
    }
}

static void test_make_round(void)
{
    const double angles[] = {0.1, 0.5, 2.2, 2.9, 4.7};
    for (int variant = 0; variant < 3; variant++) {
        g_autoptr(BtCurve) curve = circle_of(variant == 2 ? "recursive" : "tension", 5, 80);
        g_auto(BtIndexSet) all = {0};
        for (int i = 0; i < 5 && variant < 2; i++)
            SET(curve, i, pos, bt_vec_polar(80, angles[i]));
        bt_curve_set_closed(curve, variant > 0);
        bt_index_set_add(&all, 0, bt_curve_n_intervals(curve));
        bt_curve_make_round(curve, &all);
        bt_curve_solve(curve);
        for (int k = 0; k <= 7 * bt_curve_n_intervals(curve); k++)
            assert_near(bt_vec_length(bt_curve_eval(curve, k / 7.0).p), 80, 1e-9);
    }
}

static double outline_area(const BtCurve *curve, BtCap cap, BtJoin join)
{
    g_autoptr(GPtrArray) curves = bt_curves_new();
    g_ptr_array_add(curves, bt_curve_ref(curve));
    g_autoptr(GPtrArray) outline = bt_region_of_stroke(
        curves, &(BtPen){.width = 10, .cap = cap, .join = join, .miter_limit = 4}, false,
        &(BtRegionJob){.tolerance = 0.05});
    return area_of(outline);
}

/* A loop left inside a corner would count twice, so the right area also shows a clean outline. */
static void test_outline_areas(void)
{
    g_autoptr(BtCurve) taper = CURVE("tension", false, 0, 0, 100, 0);
    g_autoptr(BtCurve) square = CURVE("linear", true, 0, 0, 100, 0, 100, 100, 0, 100);
    g_autoptr(BtCurve) ring = circle_of("tension", 4, 50);
    SET(taper, 1, width, 3);
    set_all_tensions(ring, -G_PI_2);
    assert_near(outline_area(taper, BT_CAP_BUTT, BT_JOIN_ROUND), 2000, 1e-6);
    assert_near(outline_area(taper, BT_CAP_ROUND, BT_JOIN_ROUND), 2000 + G_PI * (25 + 225) / 2,
                1e-3);
    assert_near(outline_area(square, BT_CAP_BUTT, BT_JOIN_MITER), 4000, 1e-6);
    assert_near(outline_area(square, BT_CAP_BUTT, BT_JOIN_BEVEL), 3950, 1e-6);
    assert_near(outline_area(ring, BT_CAP_BUTT, BT_JOIN_ROUND), 1000 * G_PI, 1e-2);
}

static void test_make_round_between_lines_is_a_fillet(void)
{
    g_autoptr(BtCurve) curve = CURVE("tension", false, 0, -70, 0, 0, 30, 30, 55, 30);
    g_auto(BtIndexSet) middle = {0};
    bt_index_set_add(&middle, 1, 2);
    set_all_tensions(curve, BT_STRAIGHT);
    bt_curve_make_round(curve, &middle);
    bt_curve_solve(curve);
    for (int k = 0; k <= 10; k++)
        assert_near(bt_vec_distance(bt_curve_eval(curve, 1 + k / 10.0).p, bt_vec(30, 0)), 30,
                    1e-12);
}

static void assert_in_range(const BtCurve *graph)
{
    for (int i = 0; i < bt_curve_n_intervals(graph); i++) {
        BtBox range = bt_box_grow(bt_box_of(graph->points[i].pos, graph->points[i + 1].pos), 1e-4);
        for (int k = 0; k <= 100; k++) {
            double y = bt_curve_eval(graph, i + k / 100.0).p.y;
            g_assert_true(y >= range.y0 && y <= range.y1);
        }
    }
}

static void test_a_lopsided_peak_gets_a_level_tangent(void)
{
    g_autoptr(BtCurve) lopsided = CURVE("tension", false, 0, 0, 1, 10, 20, 0);
    g_autoptr(BtCurve) even = CURVE("tension", false, 0, 0, 10, 10, 20, 0);
    set_param(lopsided, "spacing", BT_SPACING_X);
    set_param(even, "spacing", BT_SPACING_X);
    bt_curve_remove_overshoot(lopsided, NULL);
    bt_curve_remove_overshoot(even, NULL);
    assert_in_range(lopsided);
    assert_at(bt_curve_eval(lopsided, 1).d1, 19, 0, 1e-12);
    g_assert_true(lopsided->points[0].tension == 0 && lopsided->points[1].tension == 0);
    g_assert_false(bt_point_has_handle(&even->points[1]));
}

static void test_no_interval_of_a_graph_leaves_its_range(void)
{
    const char *const names[] = {"tension", "catmull-rom", "hopi", "recursive"};
    for (int round = 0; round < 24; round++) {
        g_autoptr(BtCurve) graph = curve_of(names[round % 4], false, NULL, 0);
        for (int i = 0, x = 0; i < 9; i++, x += 1 + below(20))
            bt_curve_append(graph, bt_point(bt_vec(x, below(round < 12 ? 4 : 100))));
        set_param(graph, "spacing", BT_SPACING_X);
        if (round % 3 == 0)
            pin(graph, 4, BT_SIDE_OUT, 0.3, uniform(-20, 20));
        for (int run = 0; run < 2; run++) {
            bt_curve_remove_overshoot(graph, NULL);
            assert_in_range(graph);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(steps_become_monotone);
    TEST(flat_interval_stops_sagging);
    TEST(fine_curves_stay_at_zero);
    TEST(tension_is_least_and_symmetric);
    TEST(no_more_inflections_than_the_polygon);
    TEST(make_round);
    TEST(outline_areas);
    TEST(make_round_between_lines_is_a_fillet);
    TEST(a_lopsided_peak_gets_a_level_tangent);
    TEST(no_interval_of_a_graph_leaves_its_range);
    return g_test_run();
}
