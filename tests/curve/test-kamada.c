/* The tension spline and the tension B-spline, against Kamada and Enkhbat's paper and GSL. */
#include "curve/run.h"
#include "curve/schemes/tension-bspline.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "support.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_spline.h>

static const double xs[] = {0, 1, 2.5, 3, 5, 6.2, 8}, ys[] = {1, 3, -2, 0.5, 4, 4, 1};

static BtCurve *graph(void)
{
    BtCurve *curve = bt_curve_new(NULL);
    for (int i = 0; i < 7; i++)
        bt_curve_append(curve, bt_point(bt_vec(xs[i], ys[i])));
    set_param(curve, "spacing", BT_SPACING_X);
    return curve;
}

static void test_tends_to_the_natural_cubic_spline(void)
{
    g_autoptr(BtCurve) curve = graph();
    gsl_spline *cubic = gsl_spline_alloc(gsl_interp_cspline, 7);
    gsl_spline_init(cubic, xs, ys, 7);
    for (int power = 1; power <= 9; power++)
        for (int sign = -1; sign <= 1; sign++) {
            double sigma = sign * pow(10, -power);
            set_all_tensions(curve, sigma);
            for (int k = 0; k < 60; k++) {
                BtVec p = bt_curve_eval(curve, k / 10.0).p;
                assert_near(p.y, gsl_spline_eval(cubic, p.x, NULL), sigma * sigma + 1e-13);
            }
        }
    gsl_spline_free(cubic);
}

static void test_tends_to_the_polyline(void)
{
    g_autoptr(BtCurve) curve = graph();
    for (int power = 1; power <= 6; power++) {
        set_all_tensions(curve, pow(10, power));
        for (int k = 0; k < 60; k++)
            assert_vec(bt_curve_eval(curve, k / 10.0).p,
                       bt_vec_lerp(bt_curve_pos(curve, k / 10), bt_curve_pos(curve, k / 10 + 1),
                                   k % 10 / 10.0),
                       10 * pow(10, -power));
    }
}

static void test_is_c2_across_a_change_of_tension(void)
{
    const double tensions[] = {0, 30, -2.5, 2.9999, 3.0001, 900};
    g_autoptr(BtCurve) curve = graph();
    for (int i = 0; i < 6; i++)
        SET(curve, i, tension, tensions[i]);
    for (int i = 1; i < 6; i++) {
        BtPiece piece;
        bt_curve_load(curve, i - 1, &piece);
        BtJet before = bt_piece_eval(&piece, 1), after = bt_curve_eval(curve, i);
        assert_near(before.d1.y / before.d1.x, after.d1.y / after.d1.x, 1e-11);
        assert_near(before.d2.y / pow(before.d1.x, 2), after.d2.y / pow(after.d1.x, 2), 1e-8);
    }
}

static void test_is_c2_all_along_a_long_loop(void)
{
    g_autoptr(BtCurve) curve = random_curve(bt_scheme_find("tension"), true, 5000, PLAIN);
    set_param(curve, "spacing", BT_SPACING_UNIFORM);
    for (int sigma = -3; sigma <= 3; sigma += 3) {
        set_all_tensions(curve, sigma);
        for (int i = 0; i < curve->n_points; i++) {
            BtPiece piece;
            bt_curve_load(curve, i - 1, &piece);
            BtJet before = bt_piece_eval(&piece, 1), after = bt_curve_eval(curve, i);
            assert_vec(before.d1, after.d1, 1e-9);
            assert_vec(before.d2, after.d2, 1e-9);
        }
    }
}

static void test_percent_is_the_bulge(void)
{
    g_autoptr(BtCurve) arch = CURVE("tension", false, 0, 0, 90, 0);
    pin(arch, 0, BT_SIDE_OUT, 30, 40);
    pin(arch, 1, BT_SIDE_IN, -30, 40);
    for (int percent = -24; percent <= 100; percent += 4) {
        SET(arch, 0, tension, bt_tension_from_percent(percent));
        assert_near(bt_curve_eval(arch, 0.5).p.y, 30 * (1 - percent / 100.0), 1e-9);
    }
}

static void test_circles_are_exact(void)
{
    for (int count = 3; count < 12; count++) {
        g_autoptr(BtCurve) circle = circle_of("tension", count, 100);
        set_all_tensions(circle, -2 * G_PI / count);
        for (int k = 0; k < 7 * count; k++)
            assert_vec(bt_curve_eval(circle, k / 7.0).p,
                       bt_vec_polar(100, 2 * G_PI * k / 7 / count), 1e-11);
    }
}

/* Equation 16, corrected: the state y, y′, y″, y‴ after a time t at tension p. */
static void transit(double *x, double p, double t)
{
    double c = cosh(p * t), s = sinh(p * t);
    double next[] = {x[0] + t * x[1] + (c - 1) / (p * p) * x[2] + (s - p * t) / pow(p, 3) * x[3],
                     x[1] + s / p * x[2] + (c - 1) / (p * p) * x[3], c * x[2] + s / p * x[3],
                     p * s * x[2] + c * x[3]};
    memcpy(x, next, sizeof next);
}

/* Equations 26 and 27: runs over four intervals with the impulses u, up to `until`. */
static void run_system(const double *step, const double *sigma, const double *u, double until,
                       double *x)
{
    memcpy(x, (double[]){0, 0, 0, u[0]}, 4 * sizeof *x);
    for (int l = 0; l < 4 && l < until; l++) {
        transit(x, sigma[l] / step[l], step[l] * MIN(until - l, 1));
        x[3] += u[l + 1] + (pow(sigma[l + 1] / step[l + 1], 2) - pow(sigma[l] / step[l], 2)) * x[1];
    }
}

/* Equation 29, solved for the impulses that leave the state dead. */
static void dead_beat(const double *step, const double *sigma, double *u)
{
    double columns[5][4], matrix[16];
    for (int l = 0; l < 5; l++) {
        double unit[5] = {0};
        unit[l] = 1;
        run_system(step, sigma, unit, 4, columns[l]);
    }
    for (int row = 0; row < 4; row++) {
        u[row + 1] = -columns[0][row];
        for (int l = 1; l < 5; l++)
            matrix[4 * row + l - 1] = columns[l][row];
    }
    gsl_matrix_view view = gsl_matrix_view_array(matrix, 4, 4);
    gsl_vector_view right = gsl_vector_view_array(u + 1, 4);
    gsl_linalg_HH_svx(&view.matrix, &right.vector);
    u[0] = 1;
}

/* The curve of `points` on the given steps and tensions, which all start two before index 0. */
static BtJet bspline_at(const BtVec *points, const double *step, const double *sigma, int interval,
                        double t)
{
    BtTensionBspline spline;
    BtPiece piece;
    memcpy(spline.points, points + interval + 1, sizeof spline.points);
    memcpy(spline.step, step + interval, sizeof spline.step);
    memcpy(spline.sigma, sigma + interval, sizeof spline.sigma);
    bt_piece_init_tension_bspline(&piece, &spline);
    return bt_piece_eval(&piece, t);
}

static void random_knots(double *step, double *sigma, int count, bool even)
{
    for (int i = 0; i < count; i++) {
        step[i] = even ? 1 : uniform(0.4, 2.5);
        sigma[i] = uniform(0.3, 3.5);
    }
}

static void test_basis_is_the_dead_beat_spline(void)
{
    for (int round = 0; round < 20; round++) {
        double step[9], sigma[9], u[5], x[4];
        BtVec points[9] = {[4] = {1, 0}};
        random_knots(step, sigma, 9, round < 5);
        dead_beat(step + 2, sigma + 2, u);
        run_system(step + 2, sigma + 2, u, 2, x);
        double scale = bspline_at(points, step, sigma, 2, 0).p.x / x[0];
        for (int k = 1; k < 32; k++) {
            run_system(step + 2, sigma + 2, u, k / 8.0, x);
            assert_near(bspline_at(points, step, sigma, k / 8, k % 8 / 8.0).p.x, scale * x[0],
                        1e-8);
        }
    }
}

/* The interpolant through a combination's values at the knots is that combination. */
static void test_combination_is_the_interpolant(void)
{
    enum {
        N = 7
    };
    for (int round = 0; round < 10; round++) {
        double step[N + 5], sigma[N + 5];
        BtVec points[N + 5];
        g_autoptr(BtCurve) through = curve_of("tension", true, NULL, 0);
        random_knots(step, sigma, N, round == 0);
        for (int i = 0; i < N + 5; i++) {
            points[i] = i < N ? random_vec(100) : points[i - N];
            step[i] = step[i % N];
            sigma[i] = i < N ? sigma[i] * pow(4, round) / 4 : sigma[i - N];
        }
        for (int i = 0; i < N; i++) {
            BtPoint point = bt_point(bspline_at(points, step, sigma, i, 0).p);
            point.tension = sigma[i + 2];
            bt_curve_append(through, point);
        }
        for (int i = 0; i < N; i++)
            bt_curve_set_step(through, i, step[i + 2]);
        bt_curve_solve(through);
        for (int k = 0; k < 5 * N; k++)
            assert_vec(bt_curve_eval(through, k / 5.0).p,
                       bspline_at(points, step, sigma, k / 5, k % 5 / 5.0).p, 1e-9);
    }
}

static void test_bspline_limits(void)
{
    g_autoptr(BtCurve) tense = circle_of("tension-bspline", 5, 100);
    g_autoptr(BtCurve) cubic = circle_of("bspline", 5, 100);
    g_autoptr(BtCurve) polygon = circle_of("linear", 5, 100);
    g_assert_cmpfloat(pointwise_gap(tense, cubic), <=, 1e-12);
    set_all_tensions(tense, BT_MAX_TENSION);
    g_assert_cmpfloat(pointwise_gap(tense, polygon), <=, 1e-3);
    set_all_tensions(tense, BT_STRAIGHT);
    g_assert_cmpfloat(pointwise_gap(tense, polygon), <=, 1e-12);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(tends_to_the_natural_cubic_spline);
    TEST(tends_to_the_polyline);
    TEST(is_c2_across_a_change_of_tension);
    TEST(is_c2_all_along_a_long_loop);
    TEST(percent_is_the_bulge);
    TEST(circles_are_exact);
    TEST(basis_is_the_dead_beat_spline);
    TEST(combination_is_the_interpolant);
    TEST(bspline_limits);
    return g_test_run();
}
