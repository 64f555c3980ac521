#include "curve/measure/distance.h"
#include "curve/measure/measure.h"
#include "ops/fit/corners.h"
#include "ops/fit/least-squares.h"
#include "ops/fit/simplify.h"
#include "ops/stroke/outline.h"
#include "support.h"

#include <gsl/gsl_bspline.h>

static void test_basis_agrees_with_gsl(void)
{
    double breaks[] = {0, 0.7, 1, 1, 2.5, 2.5, 2.5, 4};
    gsl_vector_view view = gsl_vector_view_array(breaks, 8);
    gsl_bspline_workspace *theirs = gsl_bspline_alloc(5, 8);
    gsl_matrix *values = gsl_matrix_alloc(11, 3);
    g_auto(BtBasis) basis = bt_basis_clamped(4, breaks, 8);
    BtBasisRow row = {0};
    gsl_bspline_knots(&view.vector, theirs);
    for (int round = 0; round < 40; round++) {
        double u = uniform(0, 4);
        gsl_bspline_deriv_eval(u, 2, values, theirs);
        bt_basis_eval(&basis, u, 2, &row);
        for (int k = 0; k < 15; k++)
            assert_near(row.value[k / 5][k % 5], gsl_matrix_get(values, row.first + k % 5, k / 5),
                        1e-11);
    }
    gsl_matrix_free(values);
    gsl_bspline_free(theirs);
}

static void check_recovery(BtBasis basis)
{
    BtVec truth[20], found[20];
    BtDatum data[200];
    BtBasisRow row = {0};
    for (int i = 0; i < 20; i++)
        truth[i] = random_vec(100);
    for (int i = 0; i < 200; i++) {
        bt_basis_eval(&basis, 4 * i / 199.0, 0, &row);
        data[i] = (BtDatum){
            .p = bt_basis_combine(&basis, &row, 0, truth), .u = 4 * i / 199.0, .weight = 1};
    }
    g_assert_true(bt_least_squares_solve(
        &(BtLeastSquares){.basis = &basis, .data = data, .count = 200, .coefficients = found}));
    for (int i = 0; i < bt_basis_n_coefficients(&basis); i++)
        assert_vec(found[i], truth[i], 1e-6);
    bt_basis_clear(&basis);
}

static void test_recovers_a_spline_in_its_space(void)
{
    const double knots[] = {0, 0.7, 1, 1, 2.5, 2.5, 2.5, 3.1, 4};
    check_recovery(bt_basis_clamped(3, knots, 9));
    check_recovery(bt_basis_periodic(3, knots, 9));
    check_recovery(bt_basis_periodic(3, (double[]){0, 1, 3, 4}, 4));
    check_recovery(bt_basis_clamped(7, (double[]){0, 4}, 2));
}

static BtCurve *resampled(const BtCurve *curve, const char *scheme, int per, double noise)
{
    BtCurve *dense = curve_of(scheme, curve->settings.closed, NULL, 0);
    for (int k = 0; k < per * bt_curve_n_intervals(curve) + !curve->settings.closed; k++)
        bt_curve_append(dense, bt_point(bt_vec_madd(bt_curve_eval(curve, (double)k / per).p, noise,
                                                    random_vec(1))));
    bt_curve_solve(dense);
    return dense;
}

static void test_keeps_the_tolerance_and_adds_no_points(void)
{
    for (int round = 0; round < 2 * bt_scheme_count(); round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_get(round / 2), round % 2, 7, EVERYTHING);
        g_autoptr(BtCurve) simple =
            bt_curve_simplify(curve, NULL, &(BtSimplifyOptions){.tolerance = 3});
        g_assert_cmpint(simple->n_points, <=, 7);
        g_assert_cmpint(simple->settings.closed, ==, round % 2);
        g_assert_cmpfloat(curve_gap(curve, simple), <=, 3);
    }
}

static void test_noise_goes_and_corners_stay(void)
{
    g_autoptr(BtCurve) leaf = CURVE("tension", true, 0, 0, 200, -110, 400, 0, 200, 90);
    SET(leaf, 0, corner, true);
    SET(leaf, 2, corner, true);
    g_autoptr(BtCurve) dense = resampled(leaf, "linear", 150, 0.3);
    g_autoptr(BtCurve) simple = bt_curve_simplify(
        dense, NULL, &(BtSimplifyOptions){.tolerance = 1.5, .shun_handles = true});
    int corners = 0;
    g_assert_cmpint(simple->n_points, <=, 7);
    g_assert_cmpfloat(curve_gap(dense, simple), <=, 1.5);
    assert_near(bt_simplify_error(dense, simple, &(BtSimplifyOptions){.tolerance = 1.5}),
                curve_gap(dense, simple), 0.03);
    for (int i = 0; i < simple->n_points; i++) {
        corners += simple->points[i].corner;
        g_assert_false(bt_point_has_handle(&simple->points[i]));
        if (simple->points[i].corner)
            assert_at(simple->points[i].pos, simple->points[i].pos.x < 200 ? 0 : 400, 0, 3);
    }
    g_assert_cmpint(corners, ==, 2);
}

static void test_needless_handles_are_released(void)
{
    g_autoptr(BtCurve) curve =
        CURVE("tension", false, 0, 0, 100, 150, 300, -60, 330, 200, 500, 100);
    g_autoptr(BtCurve) pinned = bt_curve_copy(curve);
    BtVec offset;
    for (int k = 0; k < 10; k++)
        if (bt_curve_get_handle(curve, k / 2, k % 2, &offset))
            pin(pinned, k / 2, k % 2, offset.x, offset.y);
    g_autoptr(BtCurve) simple =
        bt_curve_simplify(pinned, NULL, &(BtSimplifyOptions){.tolerance = 0.01});
    for (int i = 0; i < simple->n_points; i++)
        g_assert_false(bt_point_has_handle(&simple->points[i]));
}

static void test_a_stretch_leaves_the_rest(void)
{
    for (int closed = 0; closed < 2; closed++) {
        g_autoptr(BtCurve) shape = CURVE("tension", closed, 0, 0, 200, -110, 400, 0, 200, 90);
        g_autoptr(BtCurve) dense = resampled(shape, "tension", 10, 0);
        g_autoptr(BtCurve) simple = bt_curve_simplify(dense, &(BtIndexSet){&(BtSpan){5, 25}, 1},
                                                      &(BtSimplifyOptions){.tolerance = 0.5});
        g_assert_cmpint(simple->n_points, <=, dense->n_points - 15);
        g_assert_cmpfloat(curve_gap(dense, simple), <=, 0.5);
        assert_vec(bt_curve_eval(simple, simple->n_points - (closed ? 19.5 : 5.5)).p,
                   bt_curve_eval(dense, 25.5).p, 1e-9);
    }
}

static void test_a_given_count(void)
{
    g_autoptr(BtCurve) circle = circle_of("tension", 60, 100);
    g_autoptr(BtCurve) bezier = CURVE("bezier", false, 0, 0, 50, 200, 200, -100, 300, 150, 400, 0);
    g_autoptr(BtCurve) dense = resampled(bezier, "tension", 30, 0);
    g_autoptr(BtCurve) six = bt_curve_simplify_to(circle, 6, &(BtSimplifyOptions){0});
    g_autoptr(BtCurve) five =
        bt_curve_simplify_to(dense, 5, &(BtSimplifyOptions){.bernstein = true});
    g_assert_true(six->n_points == 6 && five->n_points == 5);
    g_assert_cmpfloat(curve_gap(circle, six), <=, 0.25);
    g_assert_cmpfloat(curve_gap(bezier, five), <=, 0.25);
}

/* NACA 0010 at 60 cosine-spaced points, none of them on the nose itself. */
static void test_an_airfoil_keeps_its_round_nose(void)
{
    double xy[120];
    for (size_t i = 0; i < 60; i++) {
        double angle = 2 * G_PI * (i ? (double)i + 0.3 : 0) / 60, x = (1 + cos(angle)) / 2;
        xy[2 * i] = 700 * x;
        xy[2 * i + 1] = copysign(350, sin(angle)) *
                        (0.2969 * sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
    }
    g_autoptr(BtCurve) foil = curve_of("tension", true, xy, 60);
    SET(foil, 0, corner, true);
    for (int k = 0; k < 12; k++) {
        g_auto(BtIndexSet) corners =
            bt_curve_find_corners(foil, (BtSpan){0, 60}, 0.1 * pow(1.3, k));
        g_assert_cmpint(bt_index_set_next(&corners, 0), ==, 0);
        g_assert_cmpint(bt_index_set_next(&corners, 1), ==, -1);
    }
}

/* As a pointer gives them: on whole pixels, and far apart where the hand is quick. */
static void test_tight_loops_do_not_fall_back_to_a_polygon(void)
{
    for (int radius = 30; radius <= 60; radius += 5) {
        g_autoptr(BtCurve) stroke =
            bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_find("linear")});
        for (int i = 0; i < 260; i++)
            bt_curve_append(stroke, bt_point(bt_vec(round(4 * i + radius * sin(i / 7.0)),
                                                    round(radius * cos(i / 7.0)))));
        bt_curve_solve(stroke);
        g_autoptr(BtCurve) simple = bt_curve_simplify(
            stroke, NULL, &(BtSimplifyOptions){.tolerance = 3, .shun_handles = true});
        g_assert_cmpint(simple->n_points, <=, 30);
        g_assert_cmpfloat(curve_gap(stroke, simple), <=, 3);
    }
}

/* By brute force: how far a disc of one stroke sticks out of the nearest disc of the other. */
static double stroke_gap(const BtCurve *a, const BtCurve *b, double half_width)
{
    const int per = 2000;
    int count = per * bt_curve_n_intervals(b) + 1;
    g_autofree BtVec *places = g_new0(BtVec, count);
    g_autofree double *widths = g_new0(double, count);
    double worst = 0;
    for (int k = 0; k < count; k++) {
        int interval = MIN(k / per, bt_curve_n_intervals(b) - 1);
        places[k] = bt_curve_eval(b, (double)k / per).p;
        widths[k] = bt_curve_width_at(b, interval, (double)k / per - interval);
    }
    for (int i = 0; i < bt_curve_n_intervals(a); i++)
        for (int step = 0; step < 10; step++) {
            BtVec p = bt_curve_eval(a, i + step / 10.0).p;
            double width = bt_curve_width_at(a, i, step / 10.0), least = INFINITY;
            for (int k = 0; k < count; k++)
                least =
                    MIN(least, bt_vec_distance(p, places[k]) + half_width * (width - widths[k]));
            worst = MAX(worst, least);
        }
    return worst;
}

/* A figure of eight, whose width differs between the branches where it crosses itself. */
static BtCurve *swelling_eight(const char *scheme, bool closed)
{
    BtCurve *curve = bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_find(scheme)});
    for (int i = 0; i < 60; i++) {
        double angle = 0.3 + i * G_PI / 30;
        BtPoint point = bt_point(bt_vec(200 * cos(angle), 90 * sin(2 * angle)));
        point.width = i == 25 ? 5 : 1.5 + sin(angle);
        bt_curve_append(curve, point);
    }
    bt_curve_set_closed(curve, closed);
    bt_curve_solve(curve);
    return curve;
}

static void test_a_varying_width_keeps_the_tolerance(void)
{
    static const char *const schemes[] = {"tension", "bspline", "linear"};
    for (int k = 0; k < 12; k++) {
        g_autoptr(BtCurve) dense = swelling_eight(schemes[k % 3], k / 3 % 2);
        BtSimplifyOptions options = {.tolerance = k < 6 ? 1.5 : 5, .half_width = 5};
        g_autoptr(BtCurve) simple = bt_curve_simplify(dense, NULL, &options);
        double gap = fmax(stroke_gap(dense, simple, 5), stroke_gap(simple, dense, 5)),
               shown = bt_simplify_error(dense, simple, &options);
        g_assert_cmpint(simple->n_points, <=, 24);
        g_assert_cmpfloat(shown, <=, options.tolerance);
        g_assert_cmpfloat(gap, <=, shown + 0.05);
        assert_near(bt_curve_length(simple) / bt_curve_length(dense), 1, 0.02);
    }
}

/* The middle of a long line is furthest from a curve that has no vertex near it. */
static void test_distance_finds_a_peak_between_vertices(void)
{
    g_autoptr(BtCurve) line = CURVE("linear", false, 0, 0, 1000, 0);
    g_autoptr(BtCurve) gap =
        CURVE("linear", false, 0, 0, 400, 0, 400, 1, 0, 1, 0, 40, 1000, 40, 1000, 0, 460, 0);
    double distance = bt_curve_distance(line, gap, 1e-3, INFINITY);
    g_assert_true(distance >= 40 && distance <= 40.001);
    g_autoptr(BtCurve) box = CURVE("linear", true, 0, 0, 1000, 0, 1000, 40, 0, 40);
    distance = bt_curve_distance(box, gap, 1e-3, INFINITY);
    g_assert_true(distance >= 30 && distance <= 30.001);
}

static void test_distance_is_a_tight_upper_bound(void)
{
    for (int round = 0; round < 30; round++) {
        g_autoptr(BtCurve) a = random_curve(bt_scheme_default(), round % 2, 6, EVERYTHING);
        g_autoptr(BtCurve) b = bt_curve_copy(a);
        for (int i = 0; i < 6; i++)
            SET(b, i, pos, bt_vec_add(a->points[i].pos, random_vec(round < 15 ? 3 : 100)));
        g_autoptr(GArray) first = dense_samples(a, 1500);
        g_autoptr(GArray) second = dense_samples(b, 1500);
        double bound = bt_curve_distance(a, b, 0.05, INFINITY), sampled = hausdorff(first, second);
        g_assert_cmpfloat(bound, >=, sampled - 2e-3);
        g_assert_cmpfloat(bound, <=, sampled + 0.6);
    }
}

/* Where a tangle crosses itself, another branch can hide a miss from sparse samples. */
static void test_tangles_keep_the_tolerance_and_their_error_is_shown(void)
{
    for (int round = 0; round < 6; round++) {
        g_autoptr(BtCurve) curve = random_curve(bt_scheme_default(), true, 12, PLAIN);
        BtSimplifyOptions options = {.tolerance = uniform(10, 60)};
        g_autoptr(BtCurve) simple = bt_curve_simplify(curve, NULL, &options);
        double shown = bt_simplify_error(curve, simple, &options);
        g_assert_cmpfloat(curve_gap(curve, simple), <=, shown + 0.01);
        g_assert_cmpfloat(shown, <=, options.tolerance);
    }
}

static BtCurve *long_wave(const char *scheme, int count, double noise)
{
    BtCurve *curve = curve_of(scheme, false, NULL, 0);
    for (int i = 0; i < count; i++)
        bt_curve_append(curve,
                        bt_point(bt_vec_add(bt_vec(i, 40 * sin(i / 50.0) + 15 * sin(i / 21.0)),
                                            random_vec(noise))));
    bt_curve_solve(curve);
    return curve;
}

/* These are graphs over x, so the places to compare can be had by bisection. */
static double gap_from_samples(const BtCurve *samples, const BtCurve *simple)
{
    double worst = 0;
    int interval = 0;
    for (int i = 0; i < samples->n_points; i += 7) {
        BtVec p = samples->points[i].pos;
        while (interval + 2 < simple->n_points && simple->points[interval + 1].pos.x < p.x)
            interval++;
        double low = 0, high = 1;
        for (int step = 0; step < 30; step++) {
            double middle = (low + high) / 2;
            if (bt_curve_eval_in(simple, interval, middle).p.x < p.x)
                low = middle;
            else
                high = middle;
        }
        BtJet jet = bt_curve_eval_in(simple, interval, low);
        worst = MAX(worst, fabs(bt_vec_cross(bt_vec_unit(jet.d1), bt_vec_sub(p, jet.p))));
    }
    return worst;
}

static void test_large_jobs_keep_the_tolerance_and_repeat(void)
{
    for (int round = 0; round < 4; round++) {
        g_autoptr(BtCurve) wave =
            long_wave(round == 1 ? "linear" : "tension", 21000, round == 2 ? 0.2 : 0);
        BtSimplifyOptions options = {.tolerance = round == 2 ? 0.5 : 0.1,
                                     .shun_handles = round == 3};
        g_autoptr(BtCurve) simple = bt_curve_simplify(wave, NULL, &options);
        g_autoptr(BtCurve) again = bt_curve_simplify(wave, NULL, &options);
        g_assert_true(bt_curve_equal(simple, again));
        g_assert_cmpint(simple->n_points, <, 1000);
        g_assert_cmpfloat(gap_from_samples(wave, simple), <=, 1.01 * options.tolerance);
        g_assert_cmpfloat(bt_simplify_error(wave, simple, &options), <=, options.tolerance);
    }
}

static void test_a_large_job_in_fair_thins_out_polygons(void)
{
    g_autoptr(BtCurve) polygon = long_wave("linear", 50, 0);
    g_autofree BtSimplifyItem *items = g_new(BtSimplifyItem, 410);
    for (int i = 0; i < 410; i++)
        items[i] = (BtSimplifyItem){
            .source = polygon, .options = {.tolerance = 0.1, .scheme = bt_scheme_for_drawing()}};
    g_assert_false(bt_simplify_all(items, 410));
    g_assert_true(items[0].result->settings.scheme == bt_scheme_for_drawing());
    g_assert_cmpint(items[0].result->n_points, <=, 5);
    g_assert_cmpfloat(curve_gap(polygon, items[0].result), <=, 0.1);
    for (int i = 0; i < 410; i++)
        bt_curve_unref(items[i].result);
}

static void test_a_count_of_many_points_is_met_closely(void)
{
    g_autoptr(BtCurve) wave = long_wave("tension", 21000, 0);
    g_autoptr(BtCurve) by_tolerance =
        bt_curve_simplify(wave, NULL, &(BtSimplifyOptions){.tolerance = 0.03});
    int count = by_tolerance->n_points + 20;
    g_autoptr(BtCurve) by_count = bt_curve_simplify_to(wave, count, &(BtSimplifyOptions){0});
    g_assert_cmpint(by_count->n_points, ==, count);
    g_assert_cmpfloat(gap_from_samples(wave, by_count), <=, 0.03);
}

static void test_many_curves_each_keep_the_tolerance(void)
{
    g_autoptr(GPtrArray) curves = bt_curves_new();
    BtSimplifyItem items[60];
    for (int i = 0; i < 60; i++) {
        g_ptr_array_add(curves,
                        random_curve(bt_scheme_get(i % bt_scheme_count()), i % 2, 12, EVERYTHING));
        items[i] =
            (BtSimplifyItem){.source = curves->pdata[i], .options = {.tolerance = uniform(0.5, 8)}};
    }
    bt_simplify_all(items, 60);
    for (int i = 0; i < 60; i++) {
        g_autoptr(BtCurve) result = items[i].result;
        g_assert_cmpint(result->n_points, <=, 12);
        g_assert_cmpfloat(bt_simplify_error(items[i].source, result, &items[i].options), <=,
                          items[i].options.tolerance);
    }
}

/* As a tracer leaves it: steps of a pixel, but for a few long sides. */
static void test_long_sides_among_short_ones_leave_no_polygon(void)
{
    g_autoptr(BtCurve) contour = curve_of("linear", true, NULL, 0);
    for (int i = 0; i < 2500; i++) {
        double angle = 2 * G_PI * i / 2500;
        if (i % 100 < 88 || i % 500 > 200)
            bt_curve_append(contour, bt_point(bt_vec_polar(150 + 40 * sin(7 * angle), angle)));
    }
    bt_curve_solve(contour);
    for (int k = 0; k < 5; k++) {
        BtSimplifyOptions options = {.tolerance = 0.2 * pow(1.5, k)};
        g_autoptr(BtCurve) simple = bt_curve_simplify(contour, NULL, &options);
        g_assert_cmpint(simple->n_points, <=, 90);
        g_assert_cmpfloat(curve_gap(contour, simple), <=, options.tolerance);
    }
}

static void test_points_between_two_stretches_stay(void)
{
    for (int closed = 0; closed < 2; closed++) {
        g_autoptr(BtCurve) shape = CURVE("tension", closed, 0, 0, 200, -110, 400, 0, 200, 90);
        g_autoptr(BtCurve) dense = resampled(shape, "tension", 10, 0);
        BtSpan stretches[] = {{0, 8}, {14, 22}, {26, bt_curve_n_intervals(dense)}};
        g_autoptr(BtCurve) simple = bt_curve_simplify(dense, &(BtIndexSet){stretches, 3},
                                                      &(BtSimplifyOptions){.tolerance = 0.5});
        g_assert_cmpint(simple->n_points, <=, 16);
        g_assert_cmpfloat(curve_gap(dense, simple), <=, 0.5);
        for (int i = 8; i < 26; i += i == 13 ? 9 : 1) {
            double distance = 1e-12;
            int kept = bt_curve_nearest_point(simple, dense->points[i].pos, &distance);
            g_assert_cmpint(kept, >=, 0);
            assert_vec(bt_curve_eval(simple, kept + 0.5).p, bt_curve_eval(dense, i + 0.5).p, 1e-9);
        }
    }
}

static void test_a_mirrored_half_keeps_the_tolerance(void)
{
    for (int corner = 0; corner < 2; corner++) {
        g_autoptr(BtCurve) shape = CURVE("tension", false, 0, 0, 90, -60, 160, 40, 0, 220);
        g_autoptr(BtCurve) half = resampled(shape, "tension", 12, 0);
        SET(half, 0, corner, corner);
        bt_curve_set_mirror(half, (BtAxisLine){BT_AXIS_VERTICAL, 0});
        bt_curve_solve(half);
        g_autoptr(BtCurve) simple =
            bt_curve_simplify(half, NULL, &(BtSimplifyOptions){.tolerance = 0.5});
        g_assert_cmpint(simple->n_points, <=, 10);
        g_assert_cmpfloat(curve_gap(half->reflection, simple->reflection), <=, 0.5);
    }
}

static void test_data_that_fix_no_curve_fail_without_aborting(void)
{
    g_auto(BtBasis) basis = bt_basis_clamped(3, (double[]){0, 1}, 2);
    BtDatum data[] = {{.p = {0, 0}, .u = 0}, {.p = {1, 1}, .u = 1}};
    BtVec found[4];
    g_assert_false(bt_least_squares_solve(
        &(BtLeastSquares){.basis = &basis, .data = data, .count = 2, .coefficients = found}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(basis_agrees_with_gsl);
    TEST(recovers_a_spline_in_its_space);
    TEST(keeps_the_tolerance_and_adds_no_points);
    TEST(noise_goes_and_corners_stay);
    TEST(needless_handles_are_released);
    TEST(a_stretch_leaves_the_rest);
    TEST(a_given_count);
    TEST(an_airfoil_keeps_its_round_nose);
    TEST(tight_loops_do_not_fall_back_to_a_polygon);
    TEST(a_varying_width_keeps_the_tolerance);
    TEST(distance_finds_a_peak_between_vertices);
    TEST(distance_is_a_tight_upper_bound);
    TEST(tangles_keep_the_tolerance_and_their_error_is_shown);
    TEST(long_sides_among_short_ones_leave_no_polygon);
    TEST(large_jobs_keep_the_tolerance_and_repeat);
    TEST(a_large_job_in_fair_thins_out_polygons);
    TEST(a_count_of_many_points_is_met_closely);
    TEST(many_curves_each_keep_the_tolerance);
    TEST(points_between_two_stretches_stay);
    TEST(a_mirrored_half_keeps_the_tolerance);
    TEST(data_that_fix_no_curve_fail_without_aborting);
    return g_test_run();
}
