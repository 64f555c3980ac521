/* Formulas, their derivatives, and the curves that they become. */
#include "curve/measure/measure.h"
#include "ops/formula/plot.h"
#include "support.h"

static BtFormula *formula_of(const char *text)
{
    g_autoptr(GError) error = NULL;
    BtFormula *formula = bt_formula_parse(text, (BtFormulaOptions){0}, NULL, &error);
    g_assert_no_error(error);
    return formula;
}

static BtTaylor series_of(const char *text, double t)
{
    g_autoptr(BtFormula) formula = formula_of(text);
    return bt_formula_eval(formula, t, BT_MAX_ORDER, NULL);
}

static void test_grammar(void)
{
    static const struct {
        const char *text;
        double at_three;
    } cases[] = {{"1+2*3", 7},    {"-t^2", -9},       {"2^t^2", 512},
                 {"2^-1", 0.5},   {"2t", 6},          {"1/2t", 1.5},
                 {"t(t-1)", 6},   {"2 pi", 2 * G_PI}, {"1e2t", 300},
                 {"2e", 2 * G_E}, {"t**2 - t²", 0},   {"8−t×2", 2},
                 {" .5 ", 0.5},   {"10-t-1", 6},      {"max(t, 4)+MIN(t;1)", 5},
                 {"mod(7,t)", 1}, {"(-2)^t", -8},     {"log10(1000)", 3}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_near(series_of(cases[i].text, 3).c[0], cases[i].at_three, 1e-12);
}

static void test_mistakes_are_pointed_at(void)
{
    static const struct {
        const char *text;
        int start, end;
    } cases[] = {{"", 0, 0},      {"1+", 2, 2},     {"sin(t", 3, 4}, {"π+sine(t)", 2, 6},
                 {"t)", 1, 2},    {"2*x", 2, 3},    {"sin t", 0, 3}, {"1 2", 2, 3},
                 {"1e999", 0, 5}, {"max(1)", 0, 3}, {"t\xff", 1, 1}, {"1+*2", 2, 3},
                 {"1,5", 1, 2}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        BtMistake mistake;
        g_assert_null(bt_formula_parse(cases[i].text, (BtFormulaOptions){0}, &mistake, NULL));
        g_assert_cmpint(mistake.start, ==, cases[i].start);
        g_assert_cmpint(mistake.end, ==, cases[i].end);
    }
}

static char *nested(const char *opening, const char *closing, int depth)
{
    GString *text = g_string_new("t");
    for (int i = 0; i < depth; i++)
        g_string_append(g_string_prepend(text, opening), closing);
    return g_string_free(text, FALSE);
}

static void test_limits(void)
{
    g_autofree char *deepest = nested("max(1,1+1*", ")", BT_MAX_FORMULA_NESTING);
    assert_near(series_of(deepest, 0).c[0], BT_MAX_FORMULA_NESTING, 0);
    char *texts[] = {nested("(", ")", 51), nested("-", "", 51), nested("2^", "", 51),
                     nested("1+", "", 500)};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(bt_formula_parse(texts[i], (BtFormulaOptions){0}, NULL, &error));
        g_assert_nonnull(strstr(error->message, "limit"));
        g_free(texts[i]);
    }
}

static void test_series(void)
{
    static const double tangent[] = {0, 1, 0, 1.0 / 3, 0, 2.0 / 15, 0, 17.0 / 315, 0};
    static const char *const identities[] = {"sin(t)^2+cos(t)^2-1+t",
                                             "exp(ln(t))",
                                             "sqrt(t)^2",
                                             "cbrt(t^3)",
                                             "tan(atan(t))",
                                             "asin(sin(t))",
                                             "cos(acos(t))",
                                             "t+tanh(t)-sinh(t)/cosh(t)",
                                             "2^log2(t)",
                                             "(t^2.5)^0.4",
                                             "1/t^-1",
                                             "ln(t^t)/ln(t)",
                                             "abs(-t)"};
    for (int k = 0; k <= BT_MAX_ORDER; k++) {
        assert_near(series_of("tan(t)", 0).c[k], tangent[k], 1e-15);
        assert_near(series_of("exp(2t)", 0).c[k], pow(2, k) / tgamma(k + 1), 1e-14);
        assert_near(series_of("1/(1-t)", 0).c[k], 1, 0);
        assert_near(series_of("t^3", 0).c[k], k == 3, 0);
        for (guint i = 0; i < G_N_ELEMENTS(identities); i++)
            assert_near(series_of(identities[i], 0.5).c[k], k == 0 ? 0.5 : k == 1, 1e-10);
    }
}

typedef struct {
    const char *x, *y;
    double from, to;
    int curves, breaks, corners;
} Case;

static int check_plot(const Case *c, int order)
{
    const double tolerance = 0.05;
    g_autoptr(BtFormula) x = formula_of(c->x);
    g_autoptr(BtFormula) y = formula_of(c->y);
    g_auto(BtPlot) plot = {.x = x, .y = y, .from = c->from, .to = c->to};
    g_test_message("%s, %s at order %d", c->x, c->y, order);
    g_assert_true(bt_plot_survey(&plot, NULL));
    double scale = 500 / bt_vec_magnitude(bt_box_size(plot.bounds));
    g_autoptr(GPtrArray) curves =
        bt_plot_fit(&plot, bt_affine_scale(scale, scale), order, tolerance, NULL, NULL);
    int points = 0, corners = 0;
    g_assert_cmpint(curves->len, ==, c->curves);
    g_assert_cmpint(plot.n_breaks, ==, c->breaks);
    for (guint i = 0; i < curves->len; i++) {
        BtCurve *curve = curves->pdata[i];
        bt_curve_solve(curve);
        points += curve->n_points;
        for (int k = 0; k < curve->n_points; k++)
            corners += curve->points[k].corner;
    }
    g_assert_cmpint(corners, ==, c->corners);
    for (int k = 0; k < 400; k++) {
        double t = uniform(c->from, c->to);
        BtVec p = bt_vec(bt_formula_eval(x, t, 1, NULL).c[0], bt_formula_eval(y, t, 1, NULL).c[0]);
        BtNearest nearest = {.distance = INFINITY};
        for (guint i = 0; i < curves->len; i++)
            bt_curve_nearest(curves->pdata[i], bt_vec_scale(p, scale), 1e-4, &nearest);
        if (bt_box_contains(plot.bounds, p))
            g_assert_cmpfloat(nearest.distance, <=, tolerance);
    }
    return points;
}

static void test_plots_keep_the_tolerance(void)
{
    static const Case cases[] = {{"t", "sin(t)", 0, 12, 1, 0, 0},
                                 {"t cos(t)", "t sin(t)", 0, 20, 1, 0, 0},
                                 {"t", "1/(1+25t^2)", -1, 1, 1, 0, 0},
                                 {"t", "tan(t)", -4, 4, 3, 2, 0},
                                 {"t", "1/t", -2, 3, 2, 1, 0},
                                 {"t", "1/(t^2-2t+1)", -1, 2.7, 2, 1, 0},
                                 {"t", "floor(t)", 0.5, 3.5, 4, 3, 0},
                                 {"t", "abs(sin(t))", 1, 8, 1, 0, 2},
                                 {"t", "sqrt(1-t^2)", -1, 1, 1, 0, 0},
                                 {"t", "sqrt(t^2-1)", -2, 2, 2, 1, 0},
                                 {"t", "sin(t)/t", -9, 9, 1, 0, 0},
                                 {"t", "sin(t)/t", 0, 9, 1, 0, 0},
                                 {"t", "ln(t)", 0, 4, 1, 1, 0},
                                 {"t", "sqrt(abs(t))", -1, 1, 1, 0, 1},
                                 {"cos(t)^3", "sin(t)^3", 0, 6, 1, 0, 0},
                                 {"t", "exp(-(200t)^2)", -1, 1.3, 1, 0, 0},
                                 {"t", "2", 0, 1, 1, 0, 0}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        for (int order = 1; order <= BT_MAX_ORDER; order *= 2)
            check_plot(&cases[i], order);
}

/* Order m is exact for polynomials up to degree m. */
static void test_few_points(void)
{
    const Case quintic = {"t", "t^5-t^3", -1.2, 1.2, 1, 0, 0},
               wave = {"t", "sin(t)", 0, 20, 1, 0, 0};
    g_assert_cmpint(check_plot(&quintic, 5), ==, 2);
    g_assert_cmpint(check_plot(&wave, 4), <, check_plot(&wave, 1));
}

static void test_derivatives_are_exact(void)
{
    g_autoptr(BtFormula) x = formula_of("100cos(t)");
    g_autoptr(BtFormula) y = formula_of("100sin(t)");
    g_auto(BtPlot) plot = {.x = x, .y = y, .from = 0, .to = 2 * G_PI};
    g_assert_true(bt_plot_survey(&plot, NULL));
    g_autoptr(GPtrArray) curves = bt_plot_fit(&plot, BT_AFFINE_IDENTITY, 4, 0.01, NULL, NULL);
    BtCurve *curve = curves->pdata[0];
    bt_curve_solve(curve);
    g_assert_true(curve->settings.closed);
    for (int i = 0; i < curve->n_points; i++)
        for (int end = 0; end < 2; end++) {
            BtVec p = bt_curve_pos(curve, i + end);
            double h = 2 * G_PI * curve->points[i].pace;
            for (int k = 1; k <= 4; k++)
                assert_vec(bt_curve_derivative(curve, i + end, end ? BT_SIDE_IN : BT_SIDE_OUT, k),
                           bt_vec_scale(bt_vec_rotate(p, k * G_PI_2), pow(h, k)), 1e-9);
        }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(grammar);
    TEST(mistakes_are_pointed_at);
    TEST(limits);
    TEST(series);
    TEST(plots_keep_the_tolerance);
    TEST(few_points);
    TEST(derivatives_are_exact);
    return g_test_run();
}
