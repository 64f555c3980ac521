#include "ops/deform/warp-curve.h"
#include "ops/edit/splice.h"
#include "support.h"

static const BtBox box = {100, 50, 500, 350};

static BtVec warped(const BtWarp *warp, BtVec p)
{
    return bt_warp_apply(warp, p, bt_vec(0, 0)).p;
}

static BtVec inside(void)
{
    return bt_vec_add(bt_box_centre(box), random_vec(150));
}

static BtWarp *random_cage(BtWarpMethod method, int columns, int rows)
{
    BtWarp *warp = bt_warp_new(method, box, columns, rows);
    for (int i = 0; i < columns * rows; i++)
        warp->shifts[i] = random_vec(15);
    bt_warp_solve_cage(warp);
    return warp;
}

/* Pins on the nodes give the full least-squares problem that the two passes shortcut. */
static void test_handles_lie_on_it_and_both_solutions_agree(void)
{
    for (BtWarpMethod method = 0; method <= BT_WARP_BSPLINE; method++) {
        g_autoptr(BtWarp) cage = random_cage(method, 6, 5);
        g_autoptr(BtWarp) pinned = bt_warp_new(method, box, 6, 5);
        BtPin pins[60];
        for (int i = 0; i < 60; i++) {
            BtVec from = i < 30 ? bt_warp_node(cage, i) : inside();
            pins[i] = (BtPin){from, warped(cage, from)};
            if (i < 30)
                assert_vec(pins[i].to, bt_vec_add(from, cage->shifts[i]), 1e-10);
        }
        bt_warp_solve_pins(pinned, pins, 60);
        for (int i = 0; i < 30; i++)
            assert_vec(pinned->coefficients[i], cage->coefficients[i], 1e-7);
    }
}

static void test_every_warp_reproduces_an_affine_map(void)
{
    const BtAffine map = {1.2, 0.3, -0.5, 0.8, 40, -10};
    for (int variant = 0; variant < 8; variant++) {
        g_autoptr(BtWarp) warp = bt_warp_new(variant / 2, box, 5, 4);
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_default(), true, 5, TENSIONS);
        BtPin pins[3];
        for (int i = 0; i < 20; i++)
            warp->shifts[i] =
                bt_vec_sub(bt_affine_point(map, bt_warp_node(warp, i)), bt_warp_node(warp, i));
        for (int i = 0; i < 3; i++) {
            pins[i].from = inside();
            pins[i].to = bt_affine_point(map, pins[i].from);
        }
        if (variant % 2)
            bt_warp_solve_pins(warp, pins, 3);
        else
            bt_warp_solve_cage(warp);
        g_autoptr(BtCurve) result = bt_curve_warp(curve, warp, 0.05);
        bt_curve_solve(result);
        assert_vec(warped(warp, bt_vec(222, 111)), bt_affine_point(map, bt_vec(222, 111)), 1e-7);
        assert_vec(bt_curve_eval(result, 2.3).p, bt_affine_point(map, bt_curve_eval(curve, 2.3).p),
                   1e-6);
    }
}

static void test_one_pin_translates(void)
{
    for (BtWarpMethod method = 0; method <= BT_WARP_BSPLINE; method++) {
        g_autoptr(BtWarp) warp = bt_warp_new(method, box, 4, 4);
        bt_warp_solve_pins(warp, &(BtPin){{120, 80}, {150, 70}}, 1);
        assert_at(warped(warp, bt_vec(480, 300)), 510, 290, 1e-8);
    }
}

static void test_diagonal_bends(void)
{
    g_autoptr(BtWarp) warp = bt_warp_new(BT_WARP_BILINEAR, (BtBox){0, 0, 100, 100}, 2, 2);
    g_autoptr(BtCurve) diagonal = CURVE("linear", false, 0, 0, 100, 100);
    g_autoptr(BtCurve) parabola = CURVE("bezier", false, 0, 0, 50, 50, 180, 100);
    warp->shifts[3] = bt_vec(80, 0);
    bt_warp_solve_cage(warp);
    g_autoptr(BtCurve) result = bt_curve_warp(diagonal, warp, 0.05);
    bt_curve_solve(result);
    g_assert_cmpfloat(curve_gap(result, parabola), <=, 0.05);
}

static void test_follows_the_image_split_or_not(void)
{
    for (BtWarpMethod method = 0; method <= BT_WARP_BSPLINE; method++) {
        g_autoptr(BtWarp) warp = random_cage(method, 4, 3);
        g_autoptr(BtCurve) curve =
            CURVE("tension", true, 150, 100, 430, 90, 450, 300, 280, 200, 160, 310);
        g_autoptr(GArray) image = dense_samples(curve, 8000);
        for (guint i = 0; i < image->len; i++)
            g_array_index(image, BtVec, i) = warped(warp, g_array_index(image, BtVec, i));
        for (int split = 0; split < 2; split++) {
            g_autoptr(BtCurve) result = bt_curve_warp(curve, warp, 0.1);
            bt_curve_solve(result);
            g_autoptr(GArray) samples = dense_samples(result, 1000);
            g_assert_cmpfloat(hausdorff(image, samples), <=, 0.105);
            bt_curve_insert(curve, 1, 0.3);
            bt_curve_solve(curve);
        }
    }
}

static void test_degenerate_cages_and_pins(void)
{
    const BtPin collinear[] = {
        {{0, 5}, {0, 5}}, {{50, 5}, {50, 25}}, {{100, 5}, {100, 5}}, {{100, 5}, {100, 5}}};
    g_autoptr(BtCurve) flat = CURVE("linear", false, 0, 5, 100, 5);
    g_autoptr(BtWarp) warp = bt_warp_new(BT_WARP_BSPLINE, (BtBox){0, 5, 100, 5}, 4, 4);
    bt_warp_solve_pins(warp, collinear, 4);
    assert_at(warped(warp, bt_vec(50, 5)), 50, 25, 1e-8);
    g_assert_false(bt_warp_folds(warp));
    for (int i = 0; i < 16; i++)
        warp->shifts[i] = bt_vec_sub(bt_vec(7, 7), bt_warp_node(warp, i));
    bt_warp_solve_cage(warp);
    g_autoptr(BtCurve) collapsed = bt_curve_warp(flat, warp, 0.05);
    g_assert_true(bt_warp_folds(warp) && bt_curve_check(collapsed, NULL, NULL));
    assert_at(collapsed->points[0].pos, 7, 7, 1e-9);
}

static void test_no_warp_tears_outside_its_box(void)
{
    for (BtWarpMethod method = 0; method <= BT_WARP_BSPLINE; method++) {
        g_autoptr(BtWarp) warp = random_cage(method, 4, 3);
        for (int i = 0; i < 4000; i++) {
            BtVec a = bt_vec_add(bt_box_centre(box), bt_vec_polar(240, i * G_PI / 2000)),
                  b = bt_vec_add(bt_box_centre(box), bt_vec_polar(240, (i + 1) * G_PI / 2000));
            g_assert_cmpfloat(bt_vec_distance(warped(warp, a), warped(warp, b)), <,
                              5 * bt_vec_distance(a, b));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(handles_lie_on_it_and_both_solutions_agree);
    TEST(every_warp_reproduces_an_affine_map);
    TEST(one_pin_translates);
    TEST(diagonal_bends);
    TEST(follows_the_image_split_or_not);
    TEST(degenerate_cages_and_pins);
    TEST(no_warp_tears_outside_its_box);
    return g_test_run();
}
