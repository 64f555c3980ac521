/* A small change to the points makes a small change to offsets, outlines, booleans and radii.
 *
 * Each property draws one path twice: cleanly, and with the blemishes of a minified file. Areas are
 * compared by the thickness of their symmetric difference, which stays continuous where holes close
 * or parts join, as the distance between their outlines does not.
 *
 * Three jumps are inherent, and the paths here keep clear of them: a miter becomes a bevel at its
 * limit; an edge that grows past the tolerance starts to steer its joins; and a sliver that grows
 * thicker than a fifth of the tolerance starts to be offset. */
#include "areas.h"
#include "ops/edit/builder.h"
#include "ops/edit/fillet.h"
#include "ops/region/region.h"

#define TOLERANCE 0.05
/* Rounding turns a side by under a thousandth of a radian, which a long miter magnifies. */
#define THICKNESS 0.25
#define PER_INTERVAL 32
#define MAX_SIDES 7
#define MITER_LIMIT 4

static const BtRegionJob job = {.tolerance = TOLERANCE};

typedef struct {
    int count;
    bool closed;
    BtCubic sides[MAX_SIDES];
    bool straight[MAX_SIDES];
} Path;

typedef enum {
    CLEAN,
    STUBS,
    STUBS_AND_SLIVERS /* which have no area, but would show in a stroke */
} Blemishes;

static bool is_near_miter_limit(const Path *path)
{
    for (int i = 0; i < path->count; i++) {
        double turn = bt_vec_angle(bt_cubic_direction(&path->sides[i], 1),
                                   bt_cubic_direction(&path->sides[(i + 1) % path->count], 0));
        if (fabs(MITER_LIMIT * cos(turn / 2) - 1) < 0.05)
            return true;
    }
    return false;
}

/* Each side keeps to its own sector round the centre, so the path never crosses itself. */
static BtCubic random_side(BtVec centre, BtVec from, BtVec to, bool straight)
{
    BtCubic side = bt_cubic_line(from, to);
    int retracted = below(4);
    for (int k = 1; k <= 2 && !straight; k++)
        side.p[k] = k == retracted ? side.p[k == 1 ? 0 : 3]
                                   : bt_vec_lerp(centre, side.p[k], uniform(0.7, 1.4));
    return side;
}

static Path random_path(bool closed)
{
    Path path = {.count = 3 + below(MAX_SIDES - 2), .closed = closed};
    do {
        BtVec centre = random_vec(60), corners[MAX_SIDES];
        double start = uniform(0, 2 * G_PI), step = (chance(0.5) ? 2 : -2) * G_PI / path.count;
        for (int i = 0; i < path.count; i++)
            corners[i] = bt_vec_add(
                centre, bt_vec_polar(uniform(50, 150), start + step * (i + uniform(-0.15, 0.15))));
        for (int i = 0; i < path.count; i++) {
            path.straight[i] = chance(0.5);
            path.sides[i] =
                random_side(centre, corners[i], corners[(i + 1) % path.count], path.straight[i]);
        }
    } while (is_near_miter_limit(&path));
    path.count -= !closed;
    return path;
}

static BtVec minified(BtVec p)
{
    return bt_vec(round(100 * p.x) / 100, round(100 * p.y) / 100);
}

/* From 0.0001 to 0.01 long: along `heading`, against it, upright or any way. */
static BtVec tiny_step(BtVec heading)
{
    const BtVec ways[] = {heading, bt_vec_scale(heading, -1), bt_vec_polar(1, below(4) * G_PI_2),
                          bt_vec_polar(1, uniform(0, 2 * G_PI))};
    int way = chance(0.5) ? below(3) : 3;
    return bt_vec_scale(ways[way], pow(10, uniform(-4, -2)));
}

static void add_stubs(BtBuilder *builder, BtVec heading)
{
    for (int count = below(5); count > 0; count--) {
        BtVec places[3];
        for (int k = 0; k < 3; k++)
            places[k] = bt_vec_add(builder->current, tiny_step(heading));
        if (chance(0.7))
            bt_builder_line(builder, places[2]);
        else
            bt_builder_cubic(builder, places[0], places[1], places[2]);
    }
}

/* Out and back, at a clear angle to the two sides. */
static void add_sliver(BtBuilder *builder, BtVec in, BtVec out)
{
    BtVec foot = builder->current, way;
    do
        way = bt_vec_polar(1, uniform(0, 2 * G_PI));
    while (bt_vec_dot(way, in) < -0.5 || bt_vec_dot(way, out) > 0.5);
    bt_builder_line(builder, bt_vec_madd(foot, pow(10, uniform(-1, 0.7)), way));
    bt_builder_line(builder, bt_vec_add(foot, random_vec(0.002)));
}

static void add_blemished_side(BtBuilder *builder, const Path *path, int index, Blemishes blemishes)
{
    const BtCubic *side = &path->sides[index];
    BtVec p[4], heading = bt_cubic_direction(side, 1),
                next = bt_cubic_direction(&path->sides[(index + 1) % path->count], 0);
    for (int k = 1; k < 4; k++)
        p[k] = minified(side->p[k]);
    if (bt_vec_equal(side->p[1], side->p[0]))
        p[1] = bt_vec_add(builder->current, tiny_step(bt_cubic_direction(side, 0)));
    if (bt_vec_equal(side->p[2], side->p[3]))
        p[2] = bt_vec_add(p[3], tiny_step(heading));
    if (path->straight[index])
        bt_builder_line(builder, p[3]);
    else
        bt_builder_cubic(builder, p[1], p[2], p[3]);
    if (blemishes == STUBS_AND_SLIVERS && chance(0.2))
        add_sliver(builder, heading, next);
    else
        add_stubs(builder, chance(0.5) ? heading : next);
}

static GPtrArray *curves_of(const Path *path, Blemishes blemishes)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, blemishes ? minified(path->sides[0].p[0]) : path->sides[0].p[0]);
    if (blemishes && !path->closed)
        add_stubs(&builder, bt_cubic_direction(&path->sides[0], 0));
    for (int i = 0; i < path->count; i++) {
        const BtVec *p = path->sides[i].p;
        if (blemishes)
            add_blemished_side(&builder, path, i, blemishes);
        else if (path->straight[i])
            bt_builder_line(&builder, p[3]);
        else
            bt_builder_cubic(&builder, p[1], p[2], p[3]);
    }
    if (path->closed)
        bt_builder_close(&builder);
    BtCurve *curve = bt_curve_ref(bt_builder_finish(&builder)->pdata[0]);
    if (blemishes && chance(0.3)) {
        int index = 1 + below(curve->n_points - 1);
        BtPoint twin = curve->points[index];
        bt_curve_splice(curve, index, 0, &twin, 1);
    }
    bt_curve_solve(curve);
    return list_of(curve);
}

/* Probes both sides of one outline, at each interval's ends and middle. */
static void assert_agrees_along(const GPtrArray *own, const GPtrArray *other)
{
    for (guint i = 0; i < own->len; i++) {
        const GArray *polygon = own->pdata[i];
        for (guint k = 0; k + 1 < polygon->len; k += PER_INTERVAL / 4) {
            BtVec a = g_array_index(polygon, BtVec, k), b = g_array_index(polygon, BtVec, k + 1),
                  normal = bt_vec_perp(bt_vec_unit(bt_vec_sub(b, a)));
            for (int side = -1; side <= 1; side += 2) {
                BtVec p = bt_vec_madd(a, side * 1.2 * THICKNESS, normal);
                if (abs(winding(own, p)) != abs(winding(other, p)))
                    g_assert_cmpfloat(fmin(distance_from(own, p), distance_from(other, p)), <=,
                                      THICKNESS);
            }
        }
    }
}

/* Takes both results. */
static void assert_alike(GPtrArray *first, GPtrArray *second)
{
    g_autoptr(GPtrArray) a = polygons_of(first, PER_INTERVAL);
    g_autoptr(GPtrArray) b = polygons_of(second, PER_INTERVAL);
    assert_agrees_along(a, b);
    assert_agrees_along(b, a);
    g_ptr_array_unref(first);
    g_ptr_array_unref(second);
}

static GPtrArray *offset_of(GPtrArray *curves, BtWindingRule rule, BtOffset offset)
{
    return bt_region_offset(&(BtOperand){curves, rule, false}, offset, &job);
}

static void test_a_stub_takes_no_bite_from_an_offset(void)
{
    g_autoptr(GPtrArray) bitten =
        list_of(CURVE("linear", true, 30, 30, 30, 30.001, 70, 30.001, 50, 70));
    const double area = 800, perimeter = 40 + 2 * hypot(20, 40), inradius = 2 * area / perimeter;
    g_autoptr(GPtrArray) round = offset_of(bitten, 0, (BtOffset){10, BT_JOIN_ROUND});
    g_autoptr(GPtrArray) miter = offset_of(bitten, 0, (BtOffset){10, BT_JOIN_MITER});
    g_autoptr(GPtrArray) inner = offset_of(bitten, 0, (BtOffset){-5, BT_JOIN_BEVEL});
    assert_near(fabs(area_of(round)), area + 10 * perimeter + 100 * G_PI, 0.2);
    assert_near(fabs(area_of(miter)), area * pow(1 + 10 / inradius, 2), 0.2);
    assert_near(fabs(area_of(inner)), area * pow(1 - 5 / inradius, 2), 0.2);
    g_assert_cmpint(count_points(round), ==, 9);
    g_assert_cmpint(count_points(miter), ==, 3);
    g_assert_cmpint(count_points(inner), ==, 3);
}

/* The corner at the origin overshoots, and comes back round a loop outside the square. */
static void test_a_twisted_corner_of_a_small_shape_is_one_corner(void)
{
    g_autoptr(GPtrArray) square =
        list_of(CURVE("linear", true, -0.01, 0, 2, 0, 2, 2, 0, 2, 0, -0.01));
    for (BtJoin join = BT_JOIN_MITER; join <= BT_JOIN_BEVEL; join++) {
        const double corners[] = {[BT_JOIN_MITER] = 4, [BT_JOIN_ROUND] = G_PI, [BT_JOIN_BEVEL] = 2};
        g_autoptr(GPtrArray) result = offset_of(square, 0, (BtOffset){1, join});
        assert_near(fabs(area_of(result)), 12 + corners[join], 1e-3);
    }
}

/* Whichever way a short handle points, the corner is at least bevelled. A longer one is followed,
 * and so may make a true cusp, which only a round join covers. */
static void test_a_short_handle_takes_no_bite_from_an_offset(void)
{
    for (int round = 0; round < 24; round++) {
        BtCurve *curve = CURVE("tension", true, 0, 0, 100, 0, 0, 100);
        BtJoin join = round % 3;
        BtVec handle = bt_vec_polar(pow(10, uniform(-2, join == BT_JOIN_ROUND ? 0 : -1)),
                                    uniform(0, 2 * G_PI));
        for (int i = 0; i < 3; i++)
            SET(curve, i, corner, true);
        pin(curve, 0, BT_SIDE_OUT, handle.x, handle.y);
        pin(curve, 1, BT_SIDE_IN, -50, 0);
        g_autoptr(GPtrArray) curves = list_of(curve);
        g_autoptr(GPtrArray) result = offset_of(curves, 0, (BtOffset){10, join});
        g_autoptr(GPtrArray) polygons = polygons_of(result, 8);
        g_assert_cmpuint(result->len, ==, 1);
        g_assert_cmpint(winding(polygons, bt_vec(-2, -2)), !=, 0);
    }
}

static void test_blemishes_do_not_change_an_offset(void)
{
    for (int round = 0; round < 12; round++) {
        Path path = random_path(true);
        g_autoptr(GPtrArray) clean = curves_of(&path, CLEAN);
        g_autoptr(GPtrArray) blemished = curves_of(&path, STUBS_AND_SLIVERS);
        BtOffset offset = {uniform(2, 15) * (round % 2 ? 1 : -1), round % 3};
        BtWindingRule rule = below(2);
        assert_alike(offset_of(clean, rule, offset), offset_of(blemished, rule, offset));
    }
}

static void test_blemishes_do_not_change_a_parallel(void)
{
    g_autoptr(BtCurve) bend = CURVE("linear", false, 0, 0.004, 0, 0, 100.005, 0, 100, 0.001, 100, 0,
                                    100, 100, 100.003, 99.998);
    g_autoptr(BtCurve) around = CURVE("linear", false, 0, -10, 110, -10, 110, 100);
    g_autoptr(GPtrArray) outer = bt_curve_parallel(bend, (BtOffset){10, BT_JOIN_MITER}, &job);
    g_assert_true(outer->len == 1 && count_points(outer) == 3);
    assert_near(curve_gap(outer->pdata[0], around), 0, 1e-6);
}

static void test_blemishes_do_not_change_an_outline(void)
{
    for (int round = 0; round < 9; round++) {
        Path path = random_path(chance(0.3));
        g_autoptr(GPtrArray) clean = curves_of(&path, CLEAN);
        g_autoptr(GPtrArray) blemished = curves_of(&path, STUBS);
        BtPen pen = {uniform(2, 30), round / 3, round % 3, MITER_LIMIT, {0}};
        assert_alike(bt_region_of_stroke(clean, &pen, false, &job),
                     bt_region_of_stroke(blemished, &pen, false, &job));
    }
}

/* Icons draw a dot as a line of 0.01, which must keep both its caps and its direction. */
static void test_a_stub_by_itself_is_a_dot(void)
{
    g_autoptr(GPtrArray) dot = list_of(CURVE("linear", false, 5, 5, 5.007, 5.007));
    BtPen pen = {.width = 2, .cap = BT_CAP_SQUARE, .miter_limit = MITER_LIMIT};
    g_autoptr(GPtrArray) diamond = bt_region_of_stroke(dot, &pen, false, &job);
    g_autoptr(GPtrArray) polygons = polygons_of(diamond, 1);
    assert_near(fabs(area_of(diamond)), 4.02, 0.03);
    g_assert_cmpint(winding(polygons, bt_vec(6.3, 5)), !=, 0);
}

/* In half the rounds the operands are one path, so that all their sides nearly coincide. */
static void test_blemishes_do_not_change_a_boolean(void)
{
    for (int round = 0; round < 8; round++) {
        Path first = random_path(true), second = round % 2 ? first : random_path(true);
        GPtrArray *results[2];
        for (int k = 0; k < 2; k++) {
            g_autoptr(GPtrArray) a = curves_of(&first, k ? STUBS_AND_SLIVERS : CLEAN);
            g_autoptr(GPtrArray) b = curves_of(&second, k ? STUBS_AND_SLIVERS : CLEAN);
            const BtOperand operands[] = {{.curves = a}, {b, BT_WINDING_ODD, false}};
            results[k] = bt_region_combine(operands, 2, BT_BOOLEAN_UNION + round / 2, &job);
        }
        assert_alike(results[0], results[1]);
    }
}

static GPtrArray *rounded(const Path *path, Blemishes blemishes, double radius)
{
    g_autoptr(GPtrArray) curves = curves_of(path, blemishes);
    BtCurve *curve = curves->pdata[0];
    for (int i = 0; i < curve->n_points; i++) {
        SET(curve, i, corner, true);
        SET(curve, i, radius, radius);
    }
    return list_of(bt_curve_round_corners(curve, TOLERANCE));
}

static void test_blemishes_do_not_change_a_radius(void)
{
    for (int round = 0; round < 8; round++) {
        Path path = random_path(true);
        double radius = uniform(2, round % 2 ? 20 : 100);
        assert_alike(rounded(&path, CLEAN, radius), rounded(&path, STUBS, radius));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_stub_takes_no_bite_from_an_offset);
    TEST(a_twisted_corner_of_a_small_shape_is_one_corner);
    TEST(a_short_handle_takes_no_bite_from_an_offset);
    TEST(blemishes_do_not_change_an_offset);
    TEST(blemishes_do_not_change_a_parallel);
    TEST(blemishes_do_not_change_an_outline);
    TEST(a_stub_by_itself_is_a_dot);
    TEST(blemishes_do_not_change_a_boolean);
    TEST(blemishes_do_not_change_a_radius);
    return g_test_run();
}
