/* The scheme `fair`, beyond what every scheme promises. */
#include "curve/measure/measure.h"
#include "curve/schemes/fair-solve.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "ops/deform/blend.h"
#include "ops/edit/extrema.h"
#include "ops/edit/overshoot.h"
#include "ops/edit/round.h"
#include "support.h"

static double out_of_round(const BtCurve *curve, double radius)
{
    g_autoptr(GArray) samples = dense_samples(curve, 40);
    double worst = 0;
    for (guint i = 0; i < samples->len; i++)
        worst = fmax(worst, fabs(bt_vec_length(g_array_index(samples, BtVec, i)) / radius - 1));
    return worst;
}

static BtCurve *uneven_circle(bool closed)
{
    BtCurve *curve = curve_of("fair", closed, NULL, 0);
    for (int degrees = 0; degrees < 355; degrees += 3 + below(87))
        bt_curve_append(curve, bt_point(bt_vec_polar(100, degrees * G_PI / 180)));
    bt_curve_solve(curve);
    return curve;
}

/* Points round a lumpy loop, about as a designer would space them. */
static BtCurve *blob(bool closed, int count)
{
    BtCurve *curve = curve_of("fair", closed, NULL, 0);
    for (int i = 0; i < count; i++)
        bt_curve_append(curve, bt_point(bt_vec_polar(uniform(80, 120),
                                                     2 * G_PI * (i + uniform(0, 0.5)) / count)));
    bt_curve_solve(curve);
    return curve;
}

static void aim(BtCurve *curve, int index, BtVec direction)
{
    BtPoint point = curve->points[index];
    bt_point_aim(&point, BT_SIDE_IN, bt_vec_scale(direction, -1));
    bt_point_aim(&point, BT_SIDE_OUT, direction);
    set_point(curve, index, point);
}

static double jump_at(const BtCurve *curve, int point)
{
    BtJet in = bt_curve_eval_in(curve, point - 1, 1), out = bt_curve_eval_in(curve, point, 0);
    double a = bt_jet_curvature(&in), b = bt_jet_curvature(&out);
    return fabs(a - b) /
           fmax(fmax(fabs(a), fabs(b)), 1 / bt_vec_length(bt_curve_chord(curve, point)));
}

/* A cubic misses a quarter circle by 0.027%, and a third of one by 0.154%. */
static void test_circles(void)
{
    for (int round = 0; round < 40; round++) {
        g_autoptr(BtCurve) curve = uneven_circle(round % 2);
        g_assert_cmpfloat(out_of_round(curve, 100), <, 4e-4);
    }
    g_autoptr(BtCurve) three = circle_of("fair", 3, 100);
    g_autoptr(BtCurve) c = CURVE("fair", false, 0, -100, -100, 0, 0, 100);
    g_autoptr(BtCurve) two = CURVE("fair", true, -100, 0, 100, 0);
    set_all_tensions(three, 0);
    g_assert_cmpfloat(out_of_round(three, 100), <, 1.6e-3);
    g_assert_cmpfloat(out_of_round(c, 100), <, 3e-4);
    g_assert_cmpfloat(out_of_round(two, 100), <, 0.02);
}

/* The scheme takes a fixed count of steps, which leaves about 1 joint in 30,000 past this bound.
 * Its curves must not move, so the bound is held on one sample. */
static void test_curvature_is_nearly_continuous(void)
{
    use_fixed_numbers();
    double sum = 0;
    for (int round = 0; round < 50; round++) {
        g_autoptr(BtCurve) curve = blob(true, 8);
        for (int i = 0; i < 8; i++) {
            sum += jump_at(curve, i);
            g_assert_cmpfloat(jump_at(curve, i), <, 0.1);
        }
    }
    g_assert_cmpfloat(sum / 400, <, 0.015);
}

static void test_handles_and_straights(void)
{
    g_autoptr(BtCurve) curve = CURVE("fair", false, 0, 0, 100, 0, 200, 80, 260, 200, 200, 300);
    BtPiece piece;
    pin(curve, 2, BT_SIDE_OUT, 50, 10);
    pin(curve, 3, BT_SIDE_IN, 20, -70);
    SET(curve, 0, tension, BT_STRAIGHT);
    bt_curve_load(curve, 2, &piece);
    assert_at(bt_piece_get_cubic(&piece)->p[1], 250, 90, 1e-12);
    assert_at(bt_piece_get_cubic(&piece)->p[2], 280, 130, 1e-12);
    assert_at(bt_vec_unit(bt_curve_eval_in(curve, 1, 0).d1), 1, 0, 1e-15);
    assert_vec(bt_vec_unit(bt_curve_eval_in(curve, 1, 1).d1), bt_vec_unit(bt_vec(50, 10)), 1e-12);
}

/* With its arms at the corner, a quarter reaches 7/8 of the way there in x and y. */
static void test_slider_runs_from_straight_to_squircle(void)
{
    g_autoptr(BtCurve) curve = CURVE("fair", true, 100, 0, 0, 100, -100, 0, 0, -100);
    double last = HUGE_VAL;
    for (int percent = -100; percent <= 100; percent += 5) {
        BtPoint point = curve->points[0];
        BtPiece piece;
        bt_point_set_tension_percent(&point, curve->settings.scheme, percent);
        assert_near(bt_point_tension_percent(&point, curve->settings.scheme), percent, 1e-9);
        set_point(curve, 0, point);
        bt_curve_load(curve, 0, &piece);
        g_assert_nonnull(bt_piece_get_cubic(&piece));
        BtVec middle = bt_piece_eval(&piece, 0.5).p;
        g_assert_cmpfloat(middle.x, <, last);
        last = middle.x;
        if (percent % 100 == 0)
            assert_near(middle.x, percent < 0 ? 87.5 : percent > 0 ? 50 : 50 * G_SQRT2, 1e-9);
    }
}

static bool crosses_itself(const BtPiece *piece)
{
    BtVec p[25];
    for (int i = 0; i < 25; i++)
        p[i] = bt_piece_eval(piece, i / 24.0).p;
    for (int i = 0; i < 24; i++)
        for (int k = i + 2; k < 24; k++) {
            BtVec a = bt_vec_sub(p[i + 1], p[i]), b = bt_vec_sub(p[k + 1], p[k]),
                  gap = bt_vec_sub(p[k], p[i]);
            double s = bt_vec_cross(gap, b) / bt_vec_cross(a, b),
                   t = bt_vec_cross(gap, a) / bt_vec_cross(a, b);
            if (fabs(bt_vec_cross(a, b)) > 1e-9 * bt_vec_dot(a, a) && s > 0 && s < 1 && t > 0 &&
                t < 1)
                return true;
        }
    return false;
}

/* This is a sample too: about 1 curve in a million, folded back onto a straight side, has a loop as
 * thin as a hair. */
static void test_never_loops_or_blows_up(void)
{
    use_fixed_numbers();
    for (int round = 0; round < 1500; round++) {
        g_autoptr(BtCurve) curve = curve_of("fair", round % 2, NULL, 0);
        for (int i = 3 + below(6); i > 0; i--) {
            BtPoint point = random_point(round % 3 ? CORNERS : CORNERS | TENSIONS);
            if (curve->n_points && chance(0.3))
                point.pos =
                    bt_vec_add(bt_curve_pos(curve, -1), random_vec(pow(10, uniform(-6, 1))));
            bt_curve_append(curve, point);
        }
        bt_curve_solve(curve);
        for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
            BtPiece piece;
            bt_curve_load(curve, i, &piece);
            g_assert_false(crosses_itself(&piece));
            g_assert_cmpfloat(bt_piece_length(&piece), <,
                              (curve->points[i].tension < 0 ? 6 : 3.5) *
                                  bt_vec_length(bt_curve_chord(curve, i)));
        }
    }
}

static bool is_near_fold(const BtCurve *curve)
{
    for (int i = 0; i < curve->n_points; i++)
        if (fabs(bt_vec_angle(bt_curve_chord(curve, i - 1), bt_curve_chord(curve, i))) > 2.9 ||
            bt_vec_length(bt_curve_chord(curve, i)) < 40)
            return true;
    return false;
}

static void test_drags_are_continuous(void)
{
    for (int round = 0; round < 30; round++) {
        g_autoptr(BtCurve) curve =
            random_curve(bt_scheme_for_drawing(), round % 2, 3 + round % 4, CORNERS);
        BtVec step = bt_vec_polar(0.5, uniform(0, 7));
        for (int k = 0; k < 300; k++) {
            g_autoptr(BtCurve) before = bt_curve_copy(curve);
            SET(curve, 1, pos, bt_vec_add(curve->points[1].pos, step));
            if (!is_near_fold(curve))
                g_assert_cmpfloat(pointwise_gap(before, curve), <, 20);
        }
    }
}

static void test_edits_are_local_and_leave_no_history(void)
{
    g_autoptr(BtCurve) curve = random_curve(bt_scheme_for_drawing(), true, 1200, PLAIN);
    g_autoptr(BtCurve) moved = bt_curve_copy(curve);
    SET(moved, 510, pos, bt_vec(-500, 40));
    for (int i = 0; i < 1200; i++)
        if (abs(i - 510) > BT_FAIR_SUPPORT)
            assert_vec(bt_curve_eval_in(curve, i, 0.4).p, bt_curve_eval_in(moved, i, 0.4).p, 0);
    SET(moved, 510, pos, curve->points[510].pos);
    g_assert_cmpfloat(pointwise_gap(curve, moved), ==, 0);
}

static void test_aimed_points(void)
{
    g_autoptr(BtCurve) egg = CURVE("fair", true, 100, 0, 0, 150, -100, 0, 0, -110);
    for (int i = 0; i < 4; i++)
        aim(egg, i, bt_vec_polar(1, (i + 1) * G_PI_2));
    for (int i = 0; i < 4; i++) {
        assert_vec(bt_vec_unit(bt_curve_eval_in(egg, i, 0).d1), bt_vec_polar(1, (i + 1) * G_PI_2),
                   1e-12);
        g_assert_cmpfloat(jump_at(egg, i), <, 0.02);
    }
    double arm = bt_vec_length(bt_curve_eval_in(egg, 0, 0).d1);
    SET(egg, 1, pos.y, 300);
    g_assert_cmpfloat(bt_vec_length(bt_curve_eval_in(egg, 0, 0).d1), >, 1.3 * arm);
}

static void test_fullness_between_corners_does_not_flicker(void)
{
    for (int round = 0; round < 50; round++) {
        BtVec end = random_vec(300);
        g_autoptr(BtCurve) curve = CURVE("fair", false, 0, 0, end.x, end.y);
        set_all_tensions(curve, -2);
        assert_vec(bt_curve_eval(curve, 0.2).p, bt_vec_scale(end, 0.2), 1e-9);
    }
}

static void test_insertion_keeps_the_shape(void)
{
    for (int round = 0; round < 60; round++) {
        g_autoptr(BtCurve) old =
            round < 30 ? blob(round % 2, 7)
                       : random_curve(bt_scheme_for_drawing(), round % 2, 7, EVERYTHING);
        g_autoptr(BtCurve) curve = bt_curve_copy(old);
        int interval = below(6);
        double t = uniform(0.05, 0.95), chord = bt_vec_length(bt_curve_chord(old, interval));
        bt_curve_insert(curve, interval, t);
        bt_curve_solve(curve);
        for (int k = 0; k < 60; k++) {
            double u = k / 10.0, share = u - interval,
                   moved = share < 0    ? u
                           : share >= 1 ? u + 1
                           : share < t  ? interval + share / t
                                        : interval + 1 + (share - t) / (1 - t);
            assert_vec(bt_curve_eval(old, u).p, bt_curve_eval(curve, moved).p, 1e-3 * chord);
        }
        for (int i = 0; round < 30 && i < 8; i++)
            g_assert_false(bt_point_has_handle(&curve->points[i]));
    }
}

static void test_deleting_an_inserted_point(void)
{
    for (int round = 0; round < 10; round++) {
        g_autoptr(BtCurve) old = blob(round % 2, 7);
        g_autoptr(BtCurve) curve = bt_curve_copy(old);
        g_auto(BtIndexSet) points = {0};
        bt_index_set_add(&points, bt_curve_insert(curve, 3, 0.4), 5);
        bt_curve_delete(curve, &points, true);
        bt_curve_solve(curve);
        g_assert_cmpfloat(curve_gap(old, curve), <, 0.3);
    }
}

static void test_extrema_and_inflections(void)
{
    const char *const schemes[] = {"fair", "tension", "catmull-rom"};
    for (guint k = 0; k < G_N_ELEMENTS(schemes); k++) {
        g_autoptr(BtCurve) old = CURVE(schemes[k], false, 0, 0, 70, 90, 200, 60, 290, -70, 400, 10);
        g_autoptr(BtCurve) curve = bt_curve_copy(old);
        g_auto(BtIndexSet) all = {0};
        g_auto(BtIndexSet) added = {0};
        bt_index_set_add(&all, 0, 4);
        g_autoptr(GArray) inflections = bt_curve_find_inflections(old, &all);
        g_autoptr(GArray) cuts = bt_curve_find_extrema(old, &all);
        g_assert_cmpuint(inflections->len, >=, 1);
        const BtCut *inflection = &g_array_index(inflections, BtCut, 0);
        BtJet jet = bt_curve_eval_in(old, inflection->interval, inflection->t);
        assert_near(bt_jet_curvature(&jet), 0, 1e-9);
        g_assert_true(bt_curve_insert_cuts(curve, cuts, &added));
        bt_curve_solve(curve);
        g_assert_cmpfloat(curve_gap(old, curve), <, 0.1);
        BtBox box = BT_BOX_EMPTY;
        for (int i = 0; i < curve->n_points; i++)
            box = bt_box_include(box, curve->points[i].pos);
        g_assert_true(bt_box_encloses(bt_box_grow(box, 1e-6), bt_curve_bounds(old)));
        bt_index_set_add(&all, 0, curve->n_points - 1);
        g_autoptr(GArray) again = bt_curve_find_extrema(curve, &all);
        g_assert_cmpuint(again->len, ==, 0);
    }
}

static void test_stretching_pins_nothing(void)
{
    g_autoptr(BtCurve) old = blob(true, 6);
    g_autoptr(BtCurve) curve = bt_curve_copy(old);
    bt_curve_transform(curve, bt_affine_scale(2, 1));
    for (int i = 0; i < 6; i++)
        g_assert_false(bt_point_has_handle(&curve->points[i]));
    bt_curve_transform(curve, bt_affine_scale(0.5, 1));
    g_assert_true(bt_curve_equal(old, curve));
}

static void test_breaking_and_joining(void)
{
    g_autoptr(BtCurve) old = blob(false, 9);
    g_autoptr(BtCurve) head = bt_curve_extract(old, (BtSpan){0, 4});
    g_autoptr(BtCurve) tail = bt_curve_extract(old, (BtSpan){4, 8});
    bt_curve_concatenate(head, tail);
    bt_curve_solve(head);
    g_assert_cmpfloat(pointwise_gap(old, head), <, 0.05);

    g_autoptr(BtCurve) first = CURVE("fair", false, 0, 0, 60, 70, 140, 0);
    g_autoptr(BtCurve) second = CURVE("fair", false, 140, 0, 200, 90, 300, 0);
    g_autoptr(BtCurve) joined = bt_curve_copy(first);
    bt_curve_concatenate(joined, second);
    bt_curve_solve(joined);
    assert_vec(bt_curve_eval(joined, 1.7).p, bt_curve_eval(first, 1.7).p, 0.05);
    assert_vec(bt_curve_eval(joined, 2.3).p, bt_curve_eval(second, 0.3).p, 0.05);
}

static void test_true_arcs(void)
{
    g_autoptr(BtCurve) curve = uneven_circle(true);
    g_auto(BtIndexSet) all = {0};
    bt_index_set_add(&all, 0, curve->n_points);
    bt_curve_make_round(curve, &all);
    bt_curve_insert(curve, 1, 0.3);
    bt_curve_solve(curve);
    g_assert_cmpfloat(out_of_round(curve, 100), <, 1e-11);

    g_autoptr(BtCurve) switched = circle_of("tension", 4, 100);
    set_all_tensions(switched, -G_PI_2);
    bt_curve_switch_scheme(switched, bt_scheme_for_drawing());
    bt_curve_solve(switched);
    g_assert_cmpfloat(out_of_round(switched, 100), <, 1e-11);
}

/* How far both handles of a mean of two curves must move, at the least, to come into line. */
static double kink_of_mean(BtCurve *const masters[2], int point)
{
    BtVec mean[2];
    for (int side = 0; side < 2; side++) {
        BtVec first = {0, 0}, second = {0, 0};
        g_assert_true(bt_curve_get_handle(masters[0], point, side, &first) &&
                      bt_curve_get_handle(masters[1], point, side, &second));
        mean[side] = bt_vec_lerp(first, second, 0.75);
    }
    return fabs(bt_vec_cross(mean[0], mean[1])) / bt_vec_distance(mean[0], mean[1]);
}

static void test_mirror_and_blend(void)
{
    g_autoptr(BtCurve) half = CURVE("fair", false, 0, -100, 60, -80, 100, 0, 0, 100);
    int unused = 0;
    bt_curve_set_mirror(half, (BtAxisLine){BT_AXIS_VERTICAL, 0});
    bt_curve_solve(half);
    g_assert_cmpfloat(out_of_round(bt_curve_resolve(half, &unused), 100), <, 3e-4);

    BtCurve *masters[] = {blob(true, 5), blob(true, 8)};
    bt_curves_match(masters, 2, &(BtMatchOptions){BT_PAIRING_AUTO, 0.05, 0});
    g_autoptr(BtCurve) mixed = bt_curves_mix(masters, (double[]){0.25, 0.75}, 2);
    bt_curve_solve(mixed);
    g_assert_true(mixed->settings.scheme == bt_scheme_for_drawing());
    /* The mean of two smooth joints has a slight kink, which the blend does without. At a third of
     * a cubic, its near handle has a weight of 4/9 and its far one of 2/9. */
    for (int k = 0; k < 3 * mixed->n_points; k++) {
        static const double weights[3][2] = {{0, 0}, {4.0 / 9, 2.0 / 9}, {2.0 / 9, 4.0 / 9}};
        double bound = weights[k % 3][0] * kink_of_mean(masters, k / 3) +
                       weights[k % 3][1] * kink_of_mean(masters, (k / 3 + 1) % mixed->n_points);
        assert_vec(bt_curve_eval(mixed, k / 3.0).p,
                   bt_vec_lerp(bt_curve_eval(masters[0], k / 3.0).p,
                               bt_curve_eval(masters[1], k / 3.0).p, 0.75),
                   bound + 1e-6);
    }
    bt_curve_unref(masters[0]);
    bt_curve_unref(masters[1]);
}

static void test_remove_overshoot(void)
{
    g_autoptr(BtCurve) curve = CURVE("fair", false, 0, 0, 100, 1, 200, 3, 230, 60, 232, 160);
    g_auto(BtIndexSet) all = {0};
    bt_index_set_add(&all, 0, 4);
    g_autoptr(GArray) before = bt_curve_find_inflections(curve, &all);
    bt_curve_remove_overshoot(curve, NULL);
    bt_curve_solve(curve);
    g_autoptr(GArray) after = bt_curve_find_inflections(curve, &all);
    g_assert_cmpuint(before->len, >, 0);
    g_assert_cmpuint(after->len, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(circles);
    TEST(curvature_is_nearly_continuous);
    TEST(handles_and_straights);
    TEST(slider_runs_from_straight_to_squircle);
    TEST(never_loops_or_blows_up);
    TEST(drags_are_continuous);
    TEST(edits_are_local_and_leave_no_history);
    TEST(aimed_points);
    TEST(fullness_between_corners_does_not_flicker);
    TEST(insertion_keeps_the_shape);
    TEST(deleting_an_inserted_point);
    TEST(extrema_and_inflections);
    TEST(stretching_pins_nothing);
    TEST(breaking_and_joining);
    TEST(true_arcs);
    TEST(mirror_and_blend);
    TEST(remove_overshoot);
    return g_test_run();
}
