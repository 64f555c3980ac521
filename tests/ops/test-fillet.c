/* Corner radii on free curves: no jumps, and true tangents. test-region.c has the closed forms. */
#include "areas.h"
#include "ops/edit/fillet.h"

#define TOLERANCE 0.05
#define CORNER 2
/* Samples along each interval. */
#define PER_INTERVAL 48
/* After this many halvings a drag moves by about 1e-5, and the curve may move by LEAST_JUMP. */
#define HALVINGS 22
#define LEAST_JUMP 0.25

static BtCurve *with_radius(BtCurve *curve, int point, double radius)
{
    SET(curve, point, corner, true);
    SET(curve, point, radius, radius);
    return curve;
}

/* Takes the curve. */
static BtCurve *rounded(BtCurve *curve)
{
    BtCurve *result = bt_curve_round_corners(curve, TOLERANCE);
    bt_curve_unref(curve);
    return result;
}

/* Takes both curves. */
static double gap_when_rounded(BtCurve *first, BtCurve *second)
{
    g_autoptr(BtCurve) a = rounded(first);
    g_autoptr(BtCurve) b = rounded(second);
    return curve_gap(a, b);
}

static void test_rounding_the_points_leaves_the_arc_in_place(void)
{
    BtCurve *near[] = {CURVE("fair", false, 140, 440, 180, 210, 280.004, 190, 350, 390, 540, 450),
                       CURVE("fair", false, 140, 440, 180, 210, 280, 190, 350, 390, 540, 450)},
            *far[] = {CURVE("fair", false, 235.9789, 69.0565, 247.1001, 553.251, 89.2628, 510.1274,
                            408.8908, 489.8915, 328.3748, 119.7034),
                      CURVE("fair", false, 235.98, 69.06, 247.1, 553.25, 89.26, 510.13, 408.89,
                            489.89, 328.37, 119.7)};
    assert_near(
        gap_when_rounded(with_radius(near[0], CORNER, 120), with_radius(near[1], CORNER, 120)), 0,
        0.05);
    assert_near(gap_when_rounded(with_radius(far[0], CORNER, 80), with_radius(far[1], CORNER, 80)),
                0, 0.05);
}

/* A curve whose corner moves by `shift` and whose radius grows by `growth`, as s goes to 1. */
typedef struct {
    const BtCurve *curve;
    BtVec shift;
    double growth;
} Drag;

static BtCurve *dragged(const Drag *drag, double s)
{
    BtCurve *curve = bt_curve_copy(drag->curve);
    SET(curve, CORNER, pos, bt_vec_madd(bt_curve_pos(curve, CORNER), s, drag->shift));
    SET(curve, CORNER, radius, curve->points[CORNER].radius + s * drag->growth);
    return curve;
}

static GArray *samples_at(const Drag *drag, double s)
{
    g_autoptr(BtCurve) result = rounded(dragged(drag, s));
    return dense_samples(result, PER_INTERVAL);
}

/* Halving a drag again and again, toward the half that changes more, closes in on any jump. A
 * `fair` curve itself flips where its points turn straight back, which is not the radius's doing.
 */
static void assert_no_jump(const Drag *drag)
{
    double s[] = {0, 1}, gap = INFINITY;
    GArray *ends[] = {samples_at(drag, 0), samples_at(drag, 1)};
    for (int step = 0; step < HALVINGS && gap > LEAST_JUMP; step++) {
        double middle = (s[0] + s[1]) / 2;
        GArray *samples = samples_at(drag, middle);
        double first = hausdorff(ends[0], samples), second = hausdorff(samples, ends[1]);
        int dropped = first > second;
        g_array_unref(ends[dropped]);
        ends[dropped] = samples;
        s[dropped] = middle;
        gap = fmax(first, second);
    }
    g_array_unref(ends[0]);
    g_array_unref(ends[1]);
    g_autoptr(BtCurve) before = dragged(drag, s[0]);
    g_autoptr(BtCurve) after = dragged(drag, s[1]);
    if (gap > LEAST_JUMP && pointwise_gap(before, after) < LEAST_JUMP)
        g_assert_cmpfloat(gap_when_rounded(bt_curve_ref(before), bt_curve_ref(after)), <=,
                          LEAST_JUMP);
}

static void test_a_drag_makes_no_arc_jump(void)
{
    const char *const schemes[] = {"fair", "tension", "catmull-rom", "linear"};
    for (int round = 0; round < 16; round++) {
        g_autoptr(BtCurve) curve =
            random_curve(bt_scheme_find(schemes[round % 4]), round % 8 > 3, 5, PLAIN);
        with_radius(curve, CORNER, uniform(5, 120));
        if (chance(0.3))
            with_radius(curve, CORNER + 1, uniform(5, 120));
        Drag drag = {curve, random_vec(round < 8 ? 40 : 0), round < 8 ? 0 : 150};
        assert_no_jump(&drag);
    }
}

static void test_an_arc_touches_both_sides_and_is_never_too_large(void)
{
    for (int round = 0; round < 16; round++) {
        double radius = uniform(1, 120);
        g_autoptr(BtCurve) result = rounded(
            with_radius(random_curve(bt_scheme_find("fair"), false, 5, PLAIN), CORNER, radius));
        for (int i = 0; i < bt_curve_n_intervals(result); i++) {
            BtJet start = bt_curve_eval_in(result, i, 0), end = bt_curve_eval_in(result, i, 1);
            if (!result->points[i].arc)
                continue;
            g_assert_cmpfloat(1 / fabs(bt_jet_curvature(&start)), <=, radius * (1 + 1e-6));
            if (i > 0)
                assert_near(bt_vec_angle(bt_curve_eval_in(result, i - 1, 1).d1, start.d1), 0, 0.01);
            if (i + 1 < bt_curve_n_intervals(result))
                assert_near(bt_vec_angle(end.d1, bt_curve_eval_in(result, i + 1, 0).d1), 0, 0.01);
        }
    }
}

static void test_an_arc_reaches_past_a_point_on_a_straight_side(void)
{
    for (int k = -2; k <= 2; k++) {
        BtCurve *split = CURVE("linear", false, 0, 0, 90, 0.005 * k, 100, 0, 100, 100),
                *whole = CURVE("linear", false, 0, 0, 100, 0, 100, 100);
        assert_near(gap_when_rounded(with_radius(split, 2, 40), with_radius(whole, 1, 40)), 0,
                    0.02);
    }
}

static void test_a_radius_is_as_large_as_its_sides_allow(void)
{
    g_autoptr(BtCurve) bend =
        rounded(with_radius(CURVE("linear", true, 0, 0, 30, 0, 30, 40), 1, 500));
    g_autoptr(GPtrArray) curves = list_of(bt_curve_ref(bend));
    assert_near(fabs(area_of(curves)), 600 - 900 * (1 - G_PI_4), 1e-6);
}

static void test_coincident_points_are_one_corner(void)
{
    BtCurve *twice = CURVE("linear", false, 0, 0, 100, 0, 100, 0, 100, 100),
            *once = CURVE("linear", false, 0, 0, 100, 0, 100, 100);
    BtVec centre;
    g_assert_true(bt_curve_corner_centre(twice, 2, &centre));
    assert_at(centre, -1, 1, 1e-12);
    assert_near(gap_when_rounded(with_radius(twice, 2, 40), with_radius(once, 1, 40)), 0, 1e-6);
}

/* The handle moves its side by under half its own length. */
static void test_a_short_handle_does_not_hold_an_arc_back(void)
{
    for (int round = 0; round < 8; round++) {
        double length = pow(10, uniform(-3, 0));
        BtVec handle = bt_vec_polar(length, uniform(-1, 1));
        BtCurve *hooked = with_radius(CURVE("tension", false, 0, 100, 0, 0, 100, 0), 1, 20),
                *plain = with_radius(CURVE("linear", false, 0, 100, 0, 0, 100, 0), 1, 20);
        pin(hooked, 1, BT_SIDE_OUT, handle.x, handle.y);
        pin(hooked, 2, BT_SIDE_IN, -50, 0);
        assert_near(gap_when_rounded(hooked, plain), 0, length + 0.001);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(rounding_the_points_leaves_the_arc_in_place);
    TEST(a_drag_makes_no_arc_jump);
    TEST(an_arc_touches_both_sides_and_is_never_too_large);
    TEST(an_arc_reaches_past_a_point_on_a_straight_side);
    TEST(a_radius_is_as_large_as_its_sides_allow);
    TEST(coincident_points_are_one_corner);
    TEST(a_short_handle_does_not_hold_an_arc_back);
    return g_test_run();
}
