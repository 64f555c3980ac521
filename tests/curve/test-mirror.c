#include "curve/measure/measure.h"
#include "support.h"

static const BtAxisLine axis = {BT_AXIS_VERTICAL, 50};

static void put_on_axis(BtCurve *curve, int index)
{
    BtPoint point = *bt_curve_point(curve, index);
    point.pos.x = axis.at;
    bt_curve_set_point(curve, index, &point);
}

static BtCurve *solved_anew(const BtCurve *curve)
{
    BtCurve *fresh = bt_curve_new(&curve->settings);
    bt_curve_splice(fresh, 0, 0, curve->points, curve->n_points);
    bt_curve_set_mirror(fresh, curve->mirror);
    bt_curve_set_measured(fresh, curve->measured);
    bt_curve_solve(fresh);
    return fresh;
}

static void edit(BtCurve *curve)
{
    int at = chance(0.4) ? below(5) - 2 : below(curve->n_points);
    BtPoint point = random_point(EVERYTHING);
    if (bt_curve_pos(curve, at).x == axis.at && chance(0.9))
        point.pos.x = axis.at;
    bt_curve_set_point(curve, at, &point);
}

static void test_edits_leave_what_a_new_reflection_gives(void)
{
    for (int round = 0; round < 5 * bt_scheme_count(); round++) {
        int ends = round / bt_scheme_count();
        g_autoptr(BtCurve) curve =
            random_curve(bt_scheme_get(round % bt_scheme_count()), ends == 4, 40, EVERYTHING);
        if (ends & 1)
            put_on_axis(curve, 0);
        if (ends & 2)
            put_on_axis(curve, -1);
        bt_curve_set_mirror(curve, axis);
        bt_curve_set_measured(curve, true);
        bt_curve_solve(curve);
        for (int step = 0; step < 8; step++) {
            edit(curve);
            bt_curve_solve(curve);
            g_autoptr(BtCurve) fresh = solved_anew(curve);
            g_assert_cmpint(curve->offset, ==, fresh->offset);
            assert_near(pointwise_gap(curve->reflection, fresh->reflection), 0, 1e-6);
            assert_near(curve->lengths[38] / fresh->lengths[38], 1, 1e-9);
            for (int i = 0; i < curve->n_points; i++)
                g_assert_true(
                    bt_box_encloses(bt_box_grow(curve->tree.boxes[i], 1e-6), fresh->tree.boxes[i]));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(edits_leave_what_a_new_reflection_gives);
    return g_test_run();
}
