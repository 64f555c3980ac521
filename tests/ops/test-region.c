/* Booleans, offsets, outlined strokes, fillets and the knife, against closed forms and against
 * brute force on dense samples. */
#include "areas.h"
#include "ops/edit/fillet.h"
#include "ops/edit/round.h"
#include "ops/region/divide.h"
#include "ops/region/region.h"

#define TOLERANCE 0.01
#define PER_INTERVAL 200

static const BtRegionJob job = {.tolerance = TOLERANCE};

static BtCurve *box(double x0, double y0, double x1, double y1)
{
    return CURVE("linear", true, x0, y0, x1, y0, x1, y1, x0, y1);
}

static BtCurve *disc(const char *scheme, double x, double y, double r)
{
    BtCurve *curve = CURVE(scheme, true, x + r, y, x, y + r, x - r, y, x, y - r);
    g_auto(BtIndexSet) all = {0};
    bt_index_set_add(&all, 0, 4);
    bt_curve_make_round(curve, &all);
    bt_curve_solve(curve);
    return curve;
}

/* Takes the curves. */
static GPtrArray *combined(BtCurve *a, BtCurve *b, BtBoolean boolean)
{
    g_autoptr(GPtrArray) first = list_of(a);
    g_autoptr(GPtrArray) second = list_of(b);
    const BtOperand operands[] = {{.curves = first}, {.curves = second}};
    return bt_region_combine(operands, 2, boolean, &job);
}

static GPtrArray *offset_of(BtCurve *curve, double distance, BtJoin join)
{
    g_autoptr(GPtrArray) curves = list_of(curve);
    return bt_region_offset(&(BtOperand){.curves = curves}, (BtOffset){distance, join}, &job);
}

/* Takes the result. */
static void assert_region(GPtrArray *result, guint n_curves, int n_points, double area)
{
    g_assert_cmpuint(result->len, ==, n_curves);
    g_assert_cmpint(count_points(result), ==, n_points);
    assert_near(fabs(area_of(result)), area, 1e-7 * area);
    g_ptr_array_unref(result);
}

static BtVec place_near(const GPtrArray *polygons, double reach)
{
    const GArray *polygon = polygons->pdata[below((int)polygons->len)];
    return bt_vec_add(g_array_index(polygon, BtVec, below((int)polygon->len)), random_vec(reach));
}

static void test_two_discs_have_the_areas_of_their_lens(void)
{
    const double whole = G_PI * 1e4, lens = 2e4 * acos(0.6) - 60 * 160;
    const char *const schemes[] = {"fair", "tension"};
    for (guint i = 0; i < G_N_ELEMENTS(schemes); i++) {
        g_autoptr(BtCurve) a = disc(schemes[i], 0, 0, 100);
        g_autoptr(BtCurve) b = disc(schemes[i], 120, 0, 100);
        assert_region(combined(bt_curve_ref(a), bt_curve_ref(b), BT_BOOLEAN_UNION), 1, 8,
                      2 * whole - lens);
        assert_region(combined(bt_curve_ref(a), bt_curve_ref(b), BT_BOOLEAN_INTERSECT), 1, 4, lens);
        assert_region(combined(bt_curve_ref(a), bt_curve_ref(b), BT_BOOLEAN_SUBTRACT), 1, 6,
                      whole - lens);
        assert_region(combined(bt_curve_ref(a), bt_curve_ref(b), BT_BOOLEAN_EXCLUDE), 2, 12,
                      2 * (whole - lens));
    }
}

static void test_what_coincides_leaves_no_seam(void)
{
    g_autoptr(GPtrArray) beside = combined(box(0, 0, 10, 10), box(10, 0, 30, 10), BT_BOOLEAN_UNION);
    g_assert_cmpuint(beside->len, ==, 1);
    assert_near(fabs(area_of(beside)), 300, 1e-7);
    assert_region(combined(box(0, 0, 10, 10), box(10, 0, 30, 10), BT_BOOLEAN_INTERSECT), 0, 0, 0);
    assert_region(combined(disc("fair", 1, 2, 50), disc("tension", 1, 2, 50), BT_BOOLEAN_UNION), 1,
                  4, G_PI * 2500);
    assert_region(combined(disc("fair", 1, 2, 50), disc("tension", 1, 2, 50), BT_BOOLEAN_EXCLUDE),
                  0, 0, 0);
}

static void test_what_touches_keeps_its_area(void)
{
    g_autoptr(GPtrArray) corners =
        combined(box(-50, -50, 50, 50), disc("fair", 0, 0, 50), BT_BOOLEAN_SUBTRACT);
    g_autoptr(GPtrArray) crescent =
        combined(disc("fair", 0, 0, 50), disc("fair", 12, 16, 30), BT_BOOLEAN_SUBTRACT);
    g_autoptr(GPtrArray) pair =
        combined(disc("fair", 0, 0, 50), disc("fair", 48, 64, 30), BT_BOOLEAN_UNION);
    assert_near(fabs(area_of(corners)), 1e4 - G_PI * 2500, TOLERANCE);
    assert_near(fabs(area_of(crescent)), G_PI * 1600, TOLERANCE);
    assert_near(fabs(area_of(pair)), G_PI * 3400, TOLERANCE);
}

/* A second operand that is free, or that shares some or all of the first's outline. */
static BtCurve *partner_for(const BtCurve *curve, int kind)
{
    if (kind == 0)
        return random_curve(bt_scheme_get(below(bt_scheme_count())), true, 5, EVERYTHING);
    BtCurve *copy = bt_curve_copy(curve);
    if (kind == 1)
        SET(copy, 0, pos, bt_vec_add(bt_curve_pos(curve, 0), random_vec(80)));
    bt_curve_solve(copy);
    return copy;
}

static bool holds(BtBoolean boolean, bool a, bool b)
{
    return (bool[]){[BT_BOOLEAN_UNION] = a || b,
                    [BT_BOOLEAN_SUBTRACT] = a && !b,
                    [BT_BOOLEAN_INTERSECT] = a && b,
                    [BT_BOOLEAN_EXCLUDE] = a != b}[boolean];
}

static void assert_follows_operands(const GPtrArray *result, const BtOperand *operands,
                                    BtBoolean boolean)
{
    g_autoptr(GPtrArray) a = polygons_of(operands[0].curves, PER_INTERVAL);
    g_autoptr(GPtrArray) b = polygons_of(operands[1].curves, PER_INTERVAL);
    g_autoptr(GPtrArray) outline = polygons_of(result, PER_INTERVAL);
    for (int i = 0; i < 40; i++) {
        BtVec p = place_near(i % 2 ? a : b, i % 4 < 2 ? 2 : 60);
        int in_a = winding(a, p), in_b = winding(b, p),
            expected = holds(boolean, operands[0].rule == BT_WINDING_ODD ? in_a % 2 : in_a,
                             operands[1].rule == BT_WINDING_ODD ? in_b % 2 : in_b);
        if (abs(winding(outline, p)) != expected)
            g_assert_cmpfloat(fmin(distance_from(a, p), distance_from(b, p)), <=, 0.2);
    }
}

static void test_booleans_follow_their_operands(void)
{
    for (int round = 0; round < 3 * bt_scheme_count(); round++) {
        g_autoptr(GPtrArray) a =
            list_of(random_curve(bt_scheme_get(round / 3), true, 6, EVERYTHING));
        g_autoptr(GPtrArray) b = list_of(partner_for(a->pdata[0], round % 3));
        const BtOperand operands[] = {{a, below(2), false}, {b, below(2), false}};
        double areas[BT_BOOLEAN_EXCLUDE + 1], own[2];
        for (BtBoolean boolean = BT_BOOLEAN_UNION; boolean <= BT_BOOLEAN_EXCLUDE; boolean++) {
            g_autoptr(GPtrArray) result = bt_region_combine(operands, 2, boolean, &job);
            assert_follows_operands(result, operands, boolean);
            areas[boolean] = fabs(area_of(result));
        }
        for (int i = 0; i < 2; i++) {
            g_autoptr(GPtrArray) alone = bt_region_combine(&operands[i], 1, BT_BOOLEAN_UNION, &job);
            own[i] = fabs(area_of(alone));
        }
        /* A twentieth of the tolerance along 4,000 units of outline. */
        const double slack = 200 * TOLERANCE, both = areas[BT_BOOLEAN_INTERSECT];
        assert_near(areas[BT_BOOLEAN_UNION] + both, own[0] + own[1], slack);
        assert_near(areas[BT_BOOLEAN_SUBTRACT] + both, own[0], slack);
        assert_near(areas[BT_BOOLEAN_EXCLUDE] + both, areas[BT_BOOLEAN_UNION], slack);
    }
}

/* In a high order a straight interval all but stops toward its ends. */
static void test_a_crossing_is_found_on_an_uneven_line(void)
{
    for (int x = 10; x < 400; x += 13) {
        BtCurve *slow = CURVE("hopi", true, 0, 0, 400, 0, 400, 100, 0, 100);
        set_param(slow, "order", 8);
        set_all_tensions(slow, BT_STRAIGHT);
        g_autoptr(GPtrArray) left = combined(slow, box(x, -50, 500, 150), BT_BOOLEAN_SUBTRACT);
        assert_near(fabs(area_of(left)), 100 * x, 1e-3);
    }
}

static void test_a_tip_with_a_hook_is_offset_round(void)
{
    BtCurve *spike = CURVE("fair", true, 290, 564, 36, 112, 400, 300);
    SET(spike, 0, corner, true);
    SET(spike, 1, corner, true);
    SET(spike, 0, tension, 300);
    pin(spike, 1, BT_SIDE_IN, 32, 15);
    pin(spike, 1, BT_SIDE_OUT, 100, 120);
    g_autoptr(GPtrArray) result = offset_of(spike, 10, BT_JOIN_ROUND);
    g_autoptr(GPtrArray) polygons = polygons_of(result, PER_INTERVAL);
    g_assert_cmpint(winding(polygons, bt_vec(31, 105)), !=, 0);
}

/* The curvature that this scheme reports is only a rough one, and misses such tight turns. */
static void test_a_tense_subdivision_curve_is_offset_without_cracks(void)
{
    BtCurve *curve = CURVE("recursive", true, 264, 430, 366, 462, 474, 467, 400, 200);
    set_all_tensions(curve, 300);
    pin(curve, 1, BT_SIDE_OUT, 62, 18);
    pin(curve, 2, BT_SIDE_IN, -60, 40);
    g_autoptr(GPtrArray) curves = list_of(curve);
    g_autoptr(GPtrArray) border = polygons_of(curves, PER_INTERVAL);
    g_autoptr(GPtrArray) result = offset_of(bt_curve_ref(curve), -18, BT_JOIN_ROUND);
    g_autoptr(GArray) samples = dense_samples(result->pdata[0], 2);
    g_assert_cmpuint(result->len, ==, 1);
    for (guint i = 0; i < samples->len; i++)
        assert_near(distance_from(border, g_array_index(samples, BtVec, i)), 18, 0.1);
}

static void test_untouched_points_and_tensions_stay(void)
{
    BtCurve *blob = circle_of("fair", 8, 100);
    SET(blob, 4, tension, 1.5);
    g_autoptr(GPtrArray) result =
        combined(bt_curve_ref(blob), box(90, -10, 200, 10), BT_BOOLEAN_UNION);
    const BtCurve *outline = result->pdata[0];
    int kept = 0;
    g_assert_true(outline->settings.scheme == blob->settings.scheme && outline->n_points == 11);
    for (int i = 0; i < outline->n_points; i++)
        for (int k = 0; k < 8; k++)
            if (bt_vec_equal(outline->points[i].pos, blob->points[k].pos)) {
                g_assert_cmpfloat(outline->points[i].tension, ==, blob->points[k].tension);
                kept += !outline->points[i].corner;
            }
    g_assert_cmpint(kept, ==, 7);
    bt_curve_unref(blob);
}

static void test_offsets_of_a_box_and_a_disc(void)
{
    assert_region(offset_of(box(0, 0, 40, 20), 5, BT_JOIN_ROUND), 1, 8, 800 + 600 + G_PI * 25);
    assert_region(offset_of(box(0, 0, 40, 20), 5, BT_JOIN_MITER), 1, 4, 50 * 30);
    assert_region(offset_of(box(0, 0, 40, 20), 5, BT_JOIN_BEVEL), 1, 8, 50 * 30 - 50);
    assert_region(offset_of(box(0, 0, 40, 20), -5, BT_JOIN_ROUND), 1, 4, 30 * 10);
    assert_region(offset_of(box(0, 0, 40, 20), -10, BT_JOIN_ROUND), 0, 0, 0);
    assert_region(offset_of(disc("fair", 3, 4, 20), 0.1, BT_JOIN_ROUND), 1, 4, G_PI * 20.1 * 20.1);
    assert_region(offset_of(disc("fair", 3, 4, 20), -25, BT_JOIN_ROUND), 0, 0, 0);
}

static void test_an_offset_holds_what_is_within_its_distance(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(GPtrArray) curves =
            list_of(random_curve(bt_scheme_get(round / 2), true, 5, EVERYTHING));
        g_autoptr(GPtrArray) simple =
            bt_region_combine(&(BtOperand){.curves = curves}, 1, BT_BOOLEAN_UNION, &job);
        double distance = uniform(2, 30) * (round % 2 ? 1 : -1);
        g_autoptr(GPtrArray) result =
            offset_of(bt_curve_ref(curves->pdata[0]), distance, BT_JOIN_ROUND);
        g_autoptr(GPtrArray) before = polygons_of(simple, PER_INTERVAL);
        g_autoptr(GPtrArray) after = polygons_of(result, PER_INTERVAL);
        for (int i = 0; i < 100; i++) {
            BtVec p = place_near(before, 1.5 * fabs(distance));
            double outside = distance_from(before, p) * (winding(before, p) ? -1 : 1);
            if (fabs(outside - distance) > 0.2)
                g_assert_cmpint(abs(winding(after, p)), ==, outside < distance);
        }
    }
}

static void test_an_open_curve_has_a_parallel(void)
{
    g_autoptr(BtCurve) bend = CURVE("linear", false, 0, 0, 100, 0, 100, 100);
    g_autoptr(GPtrArray) outer = bt_curve_parallel(bend, (BtOffset){10, BT_JOIN_MITER}, &job);
    g_autoptr(GPtrArray) inner = bt_curve_parallel(bend, (BtOffset){-10, BT_JOIN_ROUND}, &job);
    g_autoptr(BtCurve) around = CURVE("linear", false, 0, -10, 110, -10, 110, 100);
    g_autoptr(BtCurve) within = CURVE("linear", false, 0, 10, 90, 10, 90, 100);
    g_assert_true(outer->len == 1 && inner->len == 1 && count_points(inner) == 3);
    assert_near(curve_gap(outer->pdata[0], around), 0, 1e-6);
    assert_near(curve_gap(inner->pdata[0], within), 0, 1e-6);
}

static void test_outlines_of_a_line(void)
{
    g_autoptr(GPtrArray) line = list_of(CURVE("linear", false, 0, 0, 60, 80));
    BtPen pen = {.width = 10, .miter_limit = 4};
    assert_region(bt_region_of_stroke(line, &pen, false, &job), 1, 4, 1000);
    pen.cap = BT_CAP_SQUARE;
    g_autoptr(GPtrArray) square = bt_region_of_stroke(line, &pen, false, &job);
    assert_near(fabs(area_of(square)), 1100, 1e-6);
    pen.cap = BT_CAP_ROUND;
    g_autoptr(GPtrArray) round = bt_region_of_stroke(line, &pen, false, &job);
    assert_near(fabs(area_of(round)), 1000 + G_PI * 25, 1e-5);
    pen = (BtPen){.width = 10, .dashes = {2, {15, 10}, 0}};
    bt_curve_set_measured(line->pdata[0], true);
    bt_curve_solve(line->pdata[0]);
    assert_region(bt_region_of_stroke(line, &pen, true, &job), 4, 16, 600);
}

/* However tight the loops, the outline winds once round every place that the pen covers. */
static void test_a_stroke_has_no_hole_and_no_overlap(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        bool varying = round % 2;
        g_autoptr(GPtrArray) curves =
            list_of(random_curve(bt_scheme_get(round / 2), chance(0.5), 5, EVERYTHING));
        BtPen pen = {.width = uniform(20, 120), .cap = BT_CAP_ROUND, .join = BT_JOIN_ROUND};
        if (varying)
            SET(curves->pdata[0], 2, width, 1.5);
        g_autoptr(GPtrArray) result = bt_region_of_stroke(curves, &pen, false, &job);
        g_autoptr(GPtrArray) spine = polygons_of(curves, PER_INTERVAL);
        g_autoptr(GPtrArray) outline = polygons_of(result, PER_INTERVAL);
        for (int i = 0; i < 100; i++) {
            BtVec p = place_near(spine, pen.width);
            double distance = distance_from(spine, p);
            if (distance < pen.width / 2 - 0.2 ||
                distance > pen.width * (varying ? 0.75 : 0.5) + 0.2)
                g_assert_cmpint(abs(winding(outline, p)), ==, distance < pen.width / 2);
        }
    }
}

static GPtrArray *rounded(BtCurve *curve, double radius)
{
    for (int i = 0; i < curve->n_points; i++)
        if (bt_curve_corner_centre(curve, i, &(BtVec){0, 0}))
            SET(curve, i, radius, radius);
    GPtrArray *result = list_of(bt_curve_round_corners(curve, TOLERANCE));
    bt_curve_unref(curve);
    return result;
}

static void test_fillets_are_arcs_and_give_way(void)
{
    assert_region(rounded(box(0, 0, 40, 20), 5), 1, 8, 800 - (4 - G_PI) * 25);
    assert_region(rounded(box(0, 0, 40, 20), 500), 1, 6, 400 + G_PI * 100);
}

/* A circle of radius 10 that touches both arcs of the lens has its centre 90 from both centres. */
static void test_a_fillet_touches_curved_sides(void)
{
    g_autoptr(GPtrArray) lens =
        combined(disc("fair", -60, 0, 100), disc("fair", 60, 0, 100), BT_BOOLEAN_INTERSECT);
    g_autoptr(GPtrArray) result = rounded(bt_curve_copy(lens->pdata[0]), 10);
    g_autoptr(GArray) samples = dense_samples(result->pdata[0], 50);
    double height = sqrt(90 * 90 - 60 * 60);
    for (guint i = 0; i < samples->len; i++) {
        BtVec p = g_array_index(samples, BtVec, i);
        p = bt_vec(fabs(p.x), fabs(p.y));
        if (p.y > height * 100 / 90)
            assert_near(bt_vec_distance(p, bt_vec(0, height)), 10, 1e-5);
        else
            assert_near(bt_vec_distance(p, bt_vec(-60, 0)), 100, 1e-5);
    }
}

static void test_the_knife_cuts_only_right_through(void)
{
    g_autoptr(GPtrArray) curves = list_of(disc("fair", 0, 0, 100));
    const BtOperand area = {.curves = curves};
    g_autoptr(GPtrArray) nicked = bt_region_cut(&area, bt_vec(60, -200), bt_vec(60, 0), &job);
    g_autoptr(GPtrArray) pieces = bt_region_cut(&area, bt_vec(60, -200), bt_vec(60, 200), &job);
    g_assert_true(nicked->len == 0 && pieces->len == 2);
    double a = fabs(area_of(pieces->pdata[0])), b = fabs(area_of(pieces->pdata[1]));
    assert_near(MIN(a, b), 1e4 * acos(0.6) - 60 * 80, 1e-3);
    assert_near(a + b, G_PI * 1e4, 1e-3);

    g_autoptr(BtCurve) wave = CURVE("fair", false, 0, 0, 50, 50, 100, 0);
    g_autoptr(GPtrArray) parts = bt_curve_cut(wave, bt_vec(-50, 20), bt_vec(150, 20), TOLERANCE);
    g_assert_cmpuint(parts->len, ==, 3);
    assert_near(bt_curve_pos(parts->pdata[1], 0).y, 20, 1e-6);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(two_discs_have_the_areas_of_their_lens);
    TEST(what_coincides_leaves_no_seam);
    TEST(what_touches_keeps_its_area);
    TEST(booleans_follow_their_operands);
    TEST(a_crossing_is_found_on_an_uneven_line);
    TEST(a_tip_with_a_hook_is_offset_round);
    TEST(a_tense_subdivision_curve_is_offset_without_cracks);
    TEST(untouched_points_and_tensions_stay);
    TEST(offsets_of_a_box_and_a_disc);
    TEST(an_offset_holds_what_is_within_its_distance);
    TEST(an_open_curve_has_a_parallel);
    TEST(outlines_of_a_line);
    TEST(a_stroke_has_no_hole_and_no_overlap);
    TEST(fillets_are_arcs_and_give_way);
    TEST(a_fillet_touches_curved_sides);
    TEST(the_knife_cuts_only_right_through);
    return g_test_run();
}
