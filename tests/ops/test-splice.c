#include "curve/transform.h"
#include "ops/edit/splice.h"
#include "support.h"

static double insertion_gap(const BtCurve *curve, int interval, double t, BtCurve **result)
{
    BtCurve *split = *result = bt_curve_copy(curve);
    double worst = 0;
    bt_curve_insert(split, interval, t);
    bt_curve_solve(split);
    for (int k = 0; k <= 8 * bt_curve_n_intervals(split); k++) {
        double u = k / 8.0 - interval, old = u <= 0   ? u
                                             : u <= 1 ? u * t
                                             : u <= 2 ? t + (u - 1) * (1 - t)
                                                      : u - 1;
        worst = MAX(worst, bt_vec_distance(bt_curve_eval(split, k / 8.0).p,
                                           bt_curve_eval(curve, interval + old).p));
    }
    return worst;
}

static int count_handles(const BtCurve *curve)
{
    int count = 0;
    for (int i = 0; i < curve->n_points; i++)
        count += curve->points[i].pinned[0] + curve->points[i].pinned[1];
    return count;
}

static void test_insertion_is_exact_in_tension(void)
{
    for (int round = 0; round < 100; round++) {
        g_autoptr(BtCurve) curve =
            random_curve(bt_scheme_default(), round % 2, 2 + round % 7, EVERYTHING);
        g_autoptr(BtCurve) split = NULL;
        g_assert_cmpfloat(
            insertion_gap(curve, below(bt_curve_n_intervals(curve)), uniform(0.01, 0.99), &split),
            <=, 1e-9);
        g_assert_cmpint(count_handles(split), ==, count_handles(curve));
    }
}

static void test_insertion_is_exact_in_catmull_rom(void)
{
    for (int round = 0; round < 100; round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_find("catmull-rom"), round % 2,
                                                2 + round % 7, CORNERS | HANDLES);
        g_autoptr(BtCurve) split = NULL;
        g_assert_cmpfloat(
            insertion_gap(curve, below(bt_curve_n_intervals(curve)), uniform(0.05, 0.95), &split),
            <=, 1e-9);
    }
}

/* Uniform knots leave no exact answer, so the measure is the point simply dropped on the curve. */
static void test_insertion_moves_other_schemes_little(void)
{
    static const struct {
        const char *scheme;
        double share;
    } cases[] = {{"linear", 0},      {"bezier", 1e-4},  {"hopi", 0.6},
                 {"recursive", 0.6}, {"bspline", 0.05}, {"tension-bspline", 0.05}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BtCurve) curve = CURVE(cases[i].scheme, false, 0, 0, 60, 90, 150, 110, 260, 70,
                                         300, -20, 400, -40, 480, 20);
        g_autoptr(BtCurve) split = bt_curve_copy(curve);
        g_autoptr(BtCurve) dropped = bt_curve_copy(curve);
        BtPoint added = bt_point(bt_curve_eval(curve, 2.4).p);
        bt_curve_insert(split, 2, 0.4);
        bt_curve_solve(split);
        bt_curve_splice(dropped, 3, 0, &added, 1);
        bt_curve_solve(dropped);
        g_assert_cmpint(split->n_points, ==, 8);
        g_assert_cmpfloat(curve_gap(curve, split), <=,
                          cases[i].share * curve_gap(curve, dropped) + 1e-9);
    }
}

static BtCurve *without(const BtCurve *curve, int first, int end, bool keep_shape)
{
    BtCurve *result = bt_curve_copy(curve);
    g_auto(BtIndexSet) points = {0};
    bt_index_set_add(&points, first, end);
    bt_curve_delete(result, &points, keep_shape);
    bt_curve_solve(result);
    return result;
}

static void test_deleting_undoes_inserting(void)
{
    for (int round = 0; round < 30; round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_default(), round % 2, 6, EVERYTHING);
        g_autoptr(BtCurve) split = bt_curve_copy(curve);
        int index = bt_curve_insert(split, below(5), uniform(0.1, 0.9));
        g_autoptr(BtCurve) restored = without(split, index, index + 1, true);
        g_assert_cmpfloat(pointwise_gap(curve, restored), <=, 1e-8);
        g_assert_cmpint(count_handles(restored), ==, count_handles(curve));
    }
}

static void test_deleting_keeps_the_shape(void)
{
    const char *const names[] = {"tension", "catmull-rom", "hopi", "recursive", "bspline"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(BtCurve) curve = circle_of(names[i], 9, 100);
        g_autoptr(BtCurve) mended = without(curve, 0, 2, true);
        g_autoptr(BtCurve) plain = without(curve, 0, 2, false);
        g_assert_cmpint(count_handles(plain), ==, 0);
        g_assert_cmpfloat(curve_gap(curve, mended), <=, curve_gap(curve, plain) / 6);
    }
}

static void test_values_stay_with_their_interval(void)
{
    g_autoptr(BtCurve) curve = circle_of("tension", 6, 100);
    SET(curve, 3, tension, 7);
    SET(curve, 4, width, 2);
    bt_curve_insert(curve, 0, 0.5);
    g_assert_true(curve->points[4].tension == 7 && curve->points[5].width == 2);
    bt_curve_reverse(curve);
    g_assert_true(curve->points[2].tension == 7 && curve->points[2].width == 2);
    g_autoptr(BtCurve) shorter = without(curve, 0, 1, true);
    g_assert_true(shorter->points[1].tension == 7 && shorter->points[1].width == 2);
}

static void test_cutting_and_joining_keep_the_shape(void)
{
    for (int round = 0; round < 20; round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_default(), true, 7, CORNERS | HANDLES);
        SET(curve, 1, tension, 9);
        g_autoptr(BtCurve) first = bt_curve_extract(curve, (BtSpan){0, 3});
        g_autoptr(BtCurve) second = bt_curve_extract(curve, (BtSpan){3, 7});
        bt_curve_concatenate(first, second);
        bt_curve_close_up(first);
        bt_curve_solve(first);
        g_assert_cmpfloat(pointwise_gap(curve, first), <=, 1e-9);
    }
}

static void test_mirror_is_smooth_where_the_halves_meet(void)
{
    for (int i = 0; i < bt_scheme_count(); i++) {
        g_autoptr(BtCurve) half =
            CURVE(bt_scheme_get(i)->name, false, 50, 0, 120, 40, 90, 130, 140, 160);
        bt_curve_set_mirror(half, (BtAxisLine){BT_AXIS_VERTICAL, 50});
        bt_curve_solve(half);
        g_assert_cmpint(half->reflection->n_points, ==, 7);
        BtVec right = bt_curve_eval(half->reflection, 4.3).p;
        assert_at(bt_curve_eval(half->reflection, 1.7).p, 100 - right.x, right.y, 1e-9);
        assert_vec(bt_curve_eval(half, 1.3).p, right, 1e-9);
        if (half->settings.scheme->continuity(half) > 0)
            assert_near(bt_curve_eval(half, 0).d1.y, 0, 1e-8);
    }
}

static void test_index_set_follows_a_plain_array(void)
{
    g_auto(BtIndexSet) set = {0};
    bool model[60] = {0};
    for (int round = 0; round < 300; round++) {
        int first = below(50), end = first + below(10), count = 0;
        bool add = chance(0.5);
        if (add)
            bt_index_set_add(&set, first, end);
        else
            bt_index_set_remove(&set, first, end);
        memset(model + first, add, end - first);
        for (int i = 0; i < 60; i++) {
            g_assert_cmpint(bt_index_set_contains(&set, i), ==, model[i]);
            count += model[i];
        }
        g_assert_cmpint(bt_index_set_count(&set), ==, count);
    }
}

static void test_inserting_all_at_once_is_inserting_one_by_one(void)
{
    for (int round = 0; round < 20; round++) {
        g_autoptr(BtCurve) all =
            random_curve(bt_scheme_default(), round % 2, 2 + round % 7, EVERYTHING);
        g_autoptr(BtCurve) each = bt_curve_copy(all);
        g_auto(BtIndexSet) intervals = {0}, added = {0};
        for (int i = bt_curve_n_intervals(all) - 1; i >= 0; i--)
            if (chance(0.7)) {
                bt_index_set_add(&intervals, i, i + 1);
                bt_curve_insert(each, i, 0.3);
            }
        g_assert_true(bt_curve_insert_all(all, &intervals, 0.3, &added));
        bt_curve_solve(all);
        bt_curve_solve(each);
        g_assert_cmpfloat(pointwise_gap(all, each), <=, 1e-8);
        g_assert_cmpint(bt_index_set_count(&added), ==, bt_index_set_count(&intervals));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(insertion_is_exact_in_tension);
    TEST(insertion_is_exact_in_catmull_rom);
    TEST(insertion_moves_other_schemes_little);
    TEST(deleting_undoes_inserting);
    TEST(deleting_keeps_the_shape);
    TEST(values_stay_with_their_interval);
    TEST(cutting_and_joining_keep_the_shape);
    TEST(mirror_is_smooth_where_the_halves_meet);
    TEST(index_set_follows_a_plain_array);
    TEST(inserting_all_at_once_is_inserting_one_by_one);
    return g_test_run();
}
