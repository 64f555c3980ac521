/* Simplify and Fair keep straight sides straight, and their joints smooth. */
#include "curve/measure/distance.h"
#include "curve/measure/straightness.h"
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/fit/fairing.h"
#include "ops/fit/sides.h"
#include "ops/fit/simplify.h"
#include "support.h"

#define MAX_SIDES 8

typedef struct {
    BtCurve *curve;
    int count;
    BtVec ends[MAX_SIDES][2];
} Outline;

typedef enum {
    LINES_AND_CUBICS,
    ONLY_CUBICS, /* the sides are cubics with their handles in line */
    FLATTENED,   /* a polyline, with one edge for each side */
    SAMPLED,     /* a polyline, with many edges for each side too */
    N_SPELLINGS
} Spelling;

static void add_side(BtBuilder *builder, BtVec to, Spelling spelling)
{
    BtVec from = builder->current;
    int steps = spelling == SAMPLED ? (int)bt_vec_distance(from, to) / 2 : 1;
    if (spelling == ONLY_CUBICS)
        bt_builder_cubic(builder, bt_vec_lerp(from, to, 0.3), bt_vec_lerp(from, to, 0.6), to);
    for (int k = 1; k <= steps && spelling != ONLY_CUBICS; k++)
        bt_builder_line(builder, k < steps ? bt_vec_lerp(from, to, (double)k / steps) : to);
}

static void add_bend(BtBuilder *builder, BtVec corner, BtVec to, Spelling spelling)
{
    BtVec from = builder->current;
    BtCubic whole = {{from, bt_vec_lerp(from, corner, 0.6), bt_vec_lerp(to, corner, 0.6), to}};
    for (int k = 0, steps = spelling >= FLATTENED ? 24 : 3; k < steps; k++) {
        BtCubic part = bt_cubic_part(&whole, (double)k / steps, (k + 1.0) / steps);
        if (spelling >= FLATTENED)
            bt_builder_line(builder, k + 1 < steps ? part.p[3] : to);
        else
            bt_builder_cubic(builder, part.p[1], part.p[2], k + 1 < steps ? part.p[3] : to);
    }
}

/* A polygon with rounded corners, which has no corner left and starts at any of its points. */
static Outline random_outline(Spelling spelling)
{
    Outline self = {.count = 3 + below(4)};
    BtVec corners[MAX_SIDES];
    double start = uniform(0, 7);
    for (int i = 0; i < self.count; i++)
        corners[i] = bt_vec_polar(uniform(180, 220),
                                  start + 2 * G_PI * (i + uniform(-0.1, 0.1)) / self.count);
    for (int i = 0; i < self.count; i++) {
        self.ends[i][0] =
            bt_vec_lerp(corners[i], corners[(i + 1) % self.count], uniform(0.15, 0.3));
        self.ends[i][1] =
            bt_vec_lerp(corners[i], corners[(i + 1) % self.count], uniform(0.7, 0.85));
    }
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, self.ends[0][0]);
    for (int i = 0; i < self.count; i++) {
        add_side(&builder, self.ends[i][1], spelling);
        add_bend(&builder, corners[(i + 1) % self.count], self.ends[(i + 1) % self.count][0],
                 spelling);
    }
    bt_builder_close(&builder);
    self.curve = bt_curve_ref(bt_builder_finish(&builder)->pdata[0]);
    bt_curve_rotate_start(self.curve, below(self.curve->n_points));
    bt_curve_solve(self.curve);
    return self;
}

static double kink_at(const BtCurve *curve, int point)
{
    BtPiece in, out;
    bt_curve_load(curve, point - 1, &in);
    bt_curve_load(curve, point, &out);
    return fabs(bt_vec_angle(bt_piece_direction(&in, 1), bt_piece_direction(&out, 0)));
}

/* Each side is one straight interval of the result, between the same ends. */
static void assert_sides_kept(const Outline *outline, const BtCurve *result)
{
    for (int k = 0; k < outline->count; k++) {
        int i = 0;
        while (i < result->n_points &&
               bt_vec_distance(bt_curve_pos(result, i), outline->ends[k][0]) > 1e-6)
            i++;
        g_assert_cmpint(i, <, result->n_points);
        assert_vec(bt_curve_pos(result, i + 1), outline->ends[k][1], 1e-6);
        g_assert_cmpfloat(bt_curve_bulge(result, i), <, 1e-6);
        for (int end = 0; end < 2; end++) {
            g_assert_cmpfloat(kink_at(result, i + end), <, 1e-5);
            g_assert_true(!bt_curve_point(result, i + end)->corner ||
                          !bt_curve_has(result, BT_SCHEME_HANDLES));
        }
    }
}

static void test_simplify_keeps_sides(void)
{
    for (int spelling = 0; spelling < N_SPELLINGS; spelling++)
        for (int mode = 0; mode < 5; mode++) {
            Outline outline = random_outline(spelling);
            g_autoptr(BtCurve) source = outline.curve;
            BtSimplifyOptions options = {.tolerance = uniform(0.3, 1.5),
                                         .scheme = mode & 1 ? bt_scheme_for_drawing() : NULL,
                                         .fewest_points = mode == 2,
                                         .shun_handles = mode == 3,
                                         .bernstein = mode == 4};
            g_autoptr(BtCurve) result = bt_curve_simplify(source, NULL, &options);
            g_test_message("spelling %d, mode %d", spelling, mode);
            g_assert_cmpint(result->n_points, <=, (options.bernstein ? 5L : 4L) * outline.count);
            g_assert_cmpfloat(bt_simplify_error(source, result, &options), <=, options.tolerance);
            assert_sides_kept(&outline, result);
        }
}

static void test_the_quick_methods_keep_sides(void)
{
    Outline outlines[80];
    BtSimplifyItem items[G_N_ELEMENTS(outlines)];
    for (guint i = 0; i < G_N_ELEMENTS(outlines); i++) {
        outlines[i] = random_outline(i % N_SPELLINGS);
        items[i] = (BtSimplifyItem){
            .source = outlines[i].curve,
            .options = {.tolerance = 0.5, .scheme = chance(0.5) ? bt_scheme_for_drawing() : NULL}};
    }
    g_assert_false(bt_simplify_all(items, G_N_ELEMENTS(items)));
    for (guint i = 0; i < G_N_ELEMENTS(outlines); i++) {
        g_test_message("outline %u", i);
        assert_sides_kept(&outlines[i], items[i].result);
        bt_curve_unref(items[i].result);
        bt_curve_unref(outlines[i].curve);
    }
}

static void test_a_count_of_points_keeps_sides(void)
{
    Outline outline = random_outline(FLATTENED);
    g_autoptr(BtCurve) source = outline.curve;
    g_autoptr(BtCurve) result =
        bt_curve_simplify_to(source, 2 * outline.count, &(BtSimplifyOptions){0});
    assert_sides_kept(&outline, result);
}

static void test_samples_have_no_sides(void)
{
    static const double noises[] = {0, 0.003, 0.2};
    for (int trial = 0; trial < 12; trial++) {
        g_autoptr(BtCurve) wave = bt_curve_new(
            &(BtCurveSettings){.scheme = bt_scheme_find(trial & 1 ? "linear" : "tension")});
        double step = trial & 2 ? 0.2 : 1.5;
        for (int i = 0; i < 1500; i++)
            bt_curve_append(wave, bt_point(bt_vec_add(bt_vec(step * i, 60 * sin(step * i / 40)),
                                                      random_vec(noises[trial / 4]))));
        bt_curve_solve(wave);
        g_autoptr(GArray) sides = bt_curve_find_sides(wave, (BtSpan){0, 1499}, false, 1);
        g_test_message("trial %d", trial);
        g_assert_cmpuint(sides->len, ==, 0);
    }
}

/* The steps at the ends of the slot are too short to be corners at this tolerance. */
static void test_sides_between_small_steps(void)
{
    g_autoptr(BtCurve) slot = CURVE("linear", true, 0, 0, 16, 0, 16, -1.7, 19, -1.7, 19, 8.7, 16,
                                    8.7, 16, 7, 0, 7, 0, 8.7, -3, 8.7, -3, -1.7, 0, -1.7);
    g_autoptr(BtCurve) result = bt_curve_simplify(slot, NULL, &(BtSimplifyOptions){.tolerance = 1});
    int long_sides = 0;
    for (int i = 0; i < result->n_points; i++)
        long_sides += fabs(bt_curve_chord(result, i).x) == 16 && bt_curve_bulge(result, i) < 1e-9;
    g_assert_cmpint(result->n_points, <=, 12);
    g_assert_cmpint(long_sides, ==, 2);
}

static void test_a_corner_keeps_its_radius(void)
{
    g_autoptr(BtCurve) square = CURVE("linear", true, 0, 0, 50, 0, 100, 0, 100, 100, 0, 100);
    SET(square, 2, radius, 20);
    g_autoptr(BtCurve) result =
        bt_curve_simplify(square, NULL, &(BtSimplifyOptions){.tolerance = 1});
    g_assert_cmpint(result->n_points, ==, 4);
    g_assert_cmpfloat(result->points[1].radius, ==, 20);
}

static void test_fair_keeps_sides_and_counts_their_jumps(void)
{
    for (int spelling = LINES_AND_CUBICS; spelling <= ONLY_CUBICS; spelling++) {
        Outline outline = random_outline(spelling);
        g_autoptr(BtCurve) source = outline.curve;
        g_assert_cmpint(bt_curve_count_flaws(source, NULL).kept_jumps, ==, 2L * outline.count);
        g_autoptr(BtCurve) result = bt_curve_fair(source, NULL, 1, NULL, NULL);
        assert_sides_kept(&outline, result);
    }
}

static void test_fair_keeps_a_side_of_a_b_spline(void)
{
    g_autoptr(BtCurve) source = CURVE("bspline", false, -90, 70, -70, 41, -60, 30, -30, 9, 0, 0, 40,
                                      0, 80, 0, 120, 0, 150, 12, 170, 20, 180, 60, 200, 70);
    g_autoptr(BtCurve) result = bt_curve_fair(source, NULL, 3, NULL, NULL);
    g_assert_cmpfloat(bt_curve_bulge(source, 5), <, 1e-9);
    g_assert_cmpfloat(bt_curve_bulge(result, 5), <, 1e-9);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(simplify_keeps_sides);
    TEST(the_quick_methods_keep_sides);
    TEST(a_count_of_points_keeps_sides);
    TEST(samples_have_no_sides);
    TEST(sides_between_small_steps);
    TEST(a_corner_keeps_its_radius);
    TEST(fair_keeps_sides_and_counts_their_jumps);
    TEST(fair_keeps_a_side_of_a_b_spline);
    return g_test_run();
}
