/* What every scheme promises. */
#include "curve/measure/flatten.h"
#include "curve/measure/influence.h"
#include "curve/measure/measure.h"
#include "curve/run.h"
#include "curve/transform.h"
#include "support.h"

#define ROUNDS 8

static BtJet jet_at(const BtCurve *curve, int interval, double t)
{
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    return bt_piece_eval(&piece, t);
}

static void check_ends(const void *scheme)
{
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, 2 + round, EVERYTHING);
        for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
            if (bt_curve_has(curve, BT_SCHEME_INTERPOLATES) || bt_curve_breaks_at(curve, i))
                assert_vec(jet_at(curve, i, 0).p, bt_curve_pos(curve, i), 1e-9);
            assert_vec(jet_at(curve, i, 1).p,
                       bt_curve_has_interval(curve, i + 1) ? jet_at(curve, i + 1, 0).p
                                                           : bt_curve_pos(curve, i + 1),
                       1e-9);
        }
    }
}

static void check_continuity(const void *data)
{
    const BtScheme *scheme = data;
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, 7, PLAIN);
        for (int i = 1; i < 6; i++) {
            BtJet before = jet_at(curve, i - 1, 1), after = jet_at(curve, i, 0);
            double ratio = bt_curve_step(curve, i) / bt_curve_step(curve, i - 1);
            if (scheme->flags & BT_SCHEME_NONLINEAR)
                ratio = bt_vec_length(after.d1) / bt_vec_length(before.d1);
            if (scheme->continuity(curve) >= 1)
                assert_vec(bt_vec_scale(before.d1, ratio), after.d1, 1e-7);
            if (scheme->continuity(curve) >= 2)
                assert_vec(bt_vec_scale(before.d2, ratio * ratio), after.d2, 1e-5);
        }
    }
}

static void check_derivatives(const void *data)
{
    const BtScheme *scheme = data;
    const double h = 1e-6;
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, 6, EVERYTHING);
        for (int i = 0; i < 5; i++) {
            double t = uniform(0.05, 0.95);
            BtJet at = jet_at(curve, i, t), below = jet_at(curve, i, t - h),
                  above = jet_at(curve, i, t + h);
            assert_vec(bt_vec_scale(bt_vec_sub(above.p, below.p), 0.5 / h), at.d1,
                       0.01 + 1e-5 * bt_vec_length(at.d1));
            if (scheme->continuity(curve) >= 2)
                assert_vec(bt_vec_scale(bt_vec_sub(above.d1, below.d1), 0.5 / h), at.d2,
                           0.01 + 1e-5 * bt_vec_length(at.d2));
        }
    }
}

/* A scheme with a solver dies away instead; no scheme reaches past a corner. */
static void check_locality(const void *data)
{
    const BtScheme *scheme = data;
    g_autoptr(BtCurve) curve = random_curve(scheme, false, 40, PLAIN);
    SET(curve, 20, corner, true);
    g_autoptr(BtCurve) moved = bt_curve_copy(curve);
    SET(moved, 18, pos, bt_vec(1000, 1000));
    for (int i = 0; i < 39; i++) {
        double shift = bt_vec_distance(jet_at(curve, i, 0.3).p, jet_at(moved, i, 0.3).p);
        if (i >= 20 ||
            (scheme->support != BT_SUPPORT_RUN && !scheme->solve && i < 18 - scheme->support))
            g_assert_cmpfloat(shift, <=, 1e-9);
        if (scheme->support != BT_SUPPORT_RUN && i == 0)
            g_assert_cmpfloat(shift, <=, 1e-3);
        if (i == 17)
            g_assert_cmpfloat(shift, >, 1);
    }
}

static void check_reversal(const void *scheme)
{
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, 7, EVERYTHING);
        g_autoptr(BtCurve) reversed = bt_curve_copy(curve);
        bt_curve_reverse(reversed);
        bt_curve_solve(reversed);
        int n = bt_curve_n_intervals(curve);
        for (int k = 0; k <= 5 * n; k++)
            assert_vec(bt_curve_eval(curve, k / 5.0).p, bt_curve_eval(reversed, n - k / 5.0).p,
                       1e-7);
    }
}

static void check_invariance(const void *scheme)
{
    for (int round = 0; round < ROUNDS; round++) {
        bool similar = round < ROUNDS / 2;
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, 7, EVERYTHING);
        /* Higher orders follow the ratio of a smooth point's handles, which a skew keeps only
         * if they are in line, as the editor has them. */
        for (int i = 0; i < 7 && bt_curve_handle_order(curve) > 1; i++)
            if (curve->points[i].pinned[0] && curve->points[i].pinned[1])
                SET(curve, i, handle[0], bt_vec_scale(curve->points[i].handle[1], -0.7));
        g_autoptr(BtCurve) mapped = bt_curve_copy(curve);
        BtAffine map = bt_affine_then(bt_affine_rotate(uniform(0, 7)),
                                      similar ? (BtAffine){3.7, 0, 0, 3.7, 50, -20}
                                              : (BtAffine){0.3, 0.2, 1.5, -2, 50, -20});
        bt_curve_transform(mapped, map);
        bt_curve_solve(mapped);
        for (int k = 0; k <= 30; k++)
            assert_vec(bt_affine_point(map, bt_curve_eval(curve, k / 5.0).p),
                       bt_curve_eval(mapped, k / 5.0).p, 1e-7);
        for (int i = 0; similar && i < 7; i++)
            g_assert_cmpfloat(mapped->points[i].pace, ==, curve->points[i].pace);
    }
}

/* Every dense sample in the window is near the edge that stands for it. */
static void check_window(const BtCurve *curve, double zoom)
{
    double tolerance = 0.1 / zoom;
    BtVec centre = bt_curve_eval(curve, chance(0.3) ? 2 : uniform(0, 4)).p;
    BtFlattenOptions options = {tolerance, bt_box_grow(bt_box_of(centre, centre), 400 / zoom), 0};
    g_autoptr(GArray) polyline = bt_polyline_new();
    int drawn = 0;
    bt_curve_flatten(curve, &options, polyline);
    g_assert_cmpuint(polyline->len, <, 5000);
    for (guint i = 1; i < polyline->len; i++) {
        const BtVertex *end = bt_polyline_at(polyline, i), *start = end - 1;
        double from = start->interval + start->t, to = end->interval + end->t;
        drawn += !end->skipped;
        for (int k = 0; k <= 12; k++) {
            BtVec p = bt_curve_eval(curve, from + (to - from) * k / 12).p;
            if (end->skipped)
                g_assert_false(bt_box_contains(options.clip, p));
            else
                g_assert_cmpfloat(bt_segment_distance(start->p, end->p, p), <=, tolerance + 1e-9);
        }
    }
    g_assert_cmpint(drawn, >, 0);
}

static void check_flattening(const void *scheme)
{
    for (int round = 0; round < ROUNDS; round++) {
        /* The middle of an S lies on its chord, which fools a test of the midpoint alone. */
        g_autoptr(BtCurve) curve = round < 2 ? CURVE(((const BtScheme *)scheme)->name, false, 0,
                                                     100, 0, 0, 300, 0, 300, -100, 600, -100)
                                             : random_curve(scheme, round % 2, 5, EVERYTHING);
        if (round == 1)
            set_all_tensions(curve, BT_MAX_TENSION);
        for (int power = -2; power <= 4; power++)
            check_window(curve, pow(10, power));
    }
}

static void edit_at_random(BtCurve *curve)
{
    BtPoint point = random_point(EVERYTHING);
    int kind = below(4),
        at = chance(0.3) ? (curve->n_points - 1) * below(2) : below(curve->n_points);
    bt_curve_splice(curve, at + (kind == 0 && chance(0.5)), kind != 0, &point,
                    kind != 1 || curve->n_points < 4);
}

static void check_incremental(const void *data)
{
    const BtScheme *scheme = data;
    for (int round = 0; round < 4; round++) {
        g_autoptr(BtCurve) curve = random_curve(scheme, round % 2, scheme->max_run ? 20 : 300,
                                                round < 2 ? PLAIN : EVERYTHING);
        for (int edit = 0; edit < 12; edit++) {
            for (int burst = below(3); burst >= 0; burst--)
                edit_at_random(curve);
            bt_curve_solve(curve);
        }
        g_autoptr(BtCurve) fresh = bt_curve_new(&curve->settings);
        bt_curve_splice(fresh, 0, 0, curve->points, curve->n_points);
        bt_curve_solve(fresh);
        g_assert_cmpfloat(pointwise_gap(curve, fresh), <=, 1e-9);
        for (int i = 0; i < curve->n_points; i++)
            g_assert_true(
                bt_box_encloses(bt_box_grow(curve->tree.boxes[i], 1e-9), fresh->tree.boxes[i]));
    }
}

static void check_measures(const void *scheme)
{
    g_autoptr(BtCurve) curve = random_curve(scheme, true, 6, TENSIONS);
    g_autoptr(GArray) samples = dense_samples(curve, 1500);
    BtBox box = BT_BOX_EMPTY, bounds = bt_curve_bounds(curve);
    double length = 0;
    for (guint i = 0; i < samples->len; i++) {
        box = bt_box_include(box, g_array_index(samples, BtVec, i));
        length += i ? bt_vec_distance(g_array_index(samples, BtVec, i - 1),
                                      g_array_index(samples, BtVec, i))
                    : 0;
    }
    g_assert_true(bt_box_encloses(bt_box_grow(bounds, 1e-5), box) &&
                  bt_box_encloses(bt_box_grow(box, 0.02), bounds));
    assert_near(bt_curve_length(curve), length, 2e-3 * length);
    for (int round = 0; round < ROUNDS; round++) {
        BtVec target = random_point(PLAIN).pos;
        BtNearest nearest = {.distance = INFINITY};
        g_assert_true(bt_curve_nearest(curve, target, 1e-3, &nearest));
        assert_near(nearest.distance, distance_to(samples, target), 0.02);
    }
}

/* The mean response along two directions at right angles, whichever they are. */
static void check_mean_influence(const BtCurve *curve, const BtInfluence *influence)
{
    const double step = 1e-5;
    BtVec along = bt_vec_polar(1, uniform(0, 7)), across = bt_vec_perp(along);
    g_autoptr(BtCurve) first = bt_curve_copy(curve);
    g_autoptr(BtCurve) second = bt_curve_copy(curve);
    SET(first, 1, pos, bt_vec_madd(curve->points[1].pos, step, along));
    SET(second, 1, pos, bt_vec_madd(curve->points[1].pos, step, across));
    for (int k = 0; k < 45; k++) {
        BtVec p = bt_curve_eval(curve, k / 5.0).p;
        double sum = bt_vec_dot(bt_vec_sub(bt_curve_eval(first, k / 5.0).p, p), along) +
                     bt_vec_dot(bt_vec_sub(bt_curve_eval(second, k / 5.0).p, p), across);
        assert_near(bt_influence_at(influence, k / 5.0), sum / (2 * step), 1e-3);
    }
}

/* A scheme is linear in its points, with the steps held, exactly if it does not say otherwise. */
static void check_linearity(const void *data)
{
    const BtScheme *scheme = data;
    g_autoptr(BtCurve) first = random_curve(scheme, true, 7, PLAIN);
    set_param(first, "spacing", BT_SPACING_UNIFORM);
    g_autoptr(BtCurve) second = bt_curve_copy(first);
    g_autoptr(BtCurve) sum = bt_curve_copy(first);
    double gap = 0;
    for (int i = 0; i < 7; i++) {
        SET(second, i, pos, random_vec(300));
        SET(sum, i, pos, bt_vec_add(first->points[i].pos, second->points[i].pos));
    }
    for (int k = 0; k < 35; k++)
        gap = fmax(gap, bt_vec_distance(bt_vec_add(bt_curve_eval(first, k / 5.0).p,
                                                   bt_curve_eval(second, k / 5.0).p),
                                        bt_curve_eval(sum, k / 5.0).p));
    g_assert_cmpint(gap > 1e-7, ==, (scheme->flags & BT_SCHEME_NONLINEAR) != 0);
}

static void check_influence(const void *scheme)
{
    g_autoptr(BtCurve) curve = random_curve(scheme, true, 9, TENSIONS | CORNERS);
    set_param(curve, "spacing", BT_SPACING_UNIFORM);
    g_autoptr(BtCurve) moved = bt_curve_copy(curve);
    g_auto(BtInfluence) influence = bt_curve_influence(curve, 1, 0);
    if (bt_curve_has(curve, BT_SCHEME_NONLINEAR)) {
        check_mean_influence(curve, &influence);
        return;
    }
    SET(moved, 1, pos.x, curve->points[1].pos.x + 1);
    for (int k = 0; k < 45; k++)
        assert_near(bt_influence_at(&influence, k / 5.0),
                    bt_curve_eval(moved, k / 5.0).p.x - bt_curve_eval(curve, k / 5.0).p.x, 1e-8);
}

static void check_is_finite(const BtCurve *curve)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    BtVec first = curve->n_points ? curve->points[0].pos : bt_vec(0, 0);
    bt_curve_flatten(curve, &(BtFlattenOptions){0.1, bt_box_grow(bt_box_of(first, first), 1000), 2},
                     polyline);
    g_assert_cmpuint(polyline->len, >=, MIN(curve->n_points, 2));
    g_assert_cmpuint(polyline->len, <, 20000);
    for (guint i = 0; i < polyline->len; i++)
        g_assert_true(
            isfinite(bt_polyline_at(polyline, i)->p.x + bt_polyline_at(polyline, i)->p.y));
    for (int k = 0; k <= 4 * bt_curve_n_intervals(curve); k++) {
        BtJet jet = bt_curve_eval(curve, k / 4.0);
        g_assert_true(
            isfinite(bt_vec_length(jet.p) + bt_vec_length(jet.d1) + bt_vec_length(jet.d2)));
    }
}

static void check_degenerate(const void *data)
{
    static const struct {
        size_t count;
        double xy[10];
    } cases[] = {{0, {0}},
                 {1, {5, 5}},
                 {2, {0, 0, 9, 9}},
                 {4, {3, 3, 3, 3, 3, 3, 3, 3}},
                 {4, {0, 0, 100, 0, 100 + 1e-12, 0, 100, 100}},
                 {5, {0, 0, 9, 0, 9, 9, 0, 9, 0, 0}},
                 {3, {10, 2, 20, 0, 0, 0}},
                 {3, {0, 0, 10, 0, 0, 0}},
                 {4, {-1e9, -1e9, 1e9, -1e9, 1e9, 1e9, 1e9 - 1, 1e9}}};
    static const double tensions[] = {0, -3, 1e6, BT_STRAIGHT};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        for (int variant = 0; variant < 48; variant++) {
            g_autoptr(BtCurve) curve =
                curve_of(((const BtScheme *)data)->name, variant % 2, cases[i].xy, cases[i].count);
            set_all_tensions(curve, tensions[variant / 2 % 4]);
            set_param(curve, "spacing", variant / 8 % 3);
            if (variant >= 24 && curve->n_points > 1)
                pin(curve, 1, BT_SIDE_OUT, 0, 0);
            check_is_finite(curve);
        }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc check;
    } checks[] = {{"ends", check_ends},
                  {"continuity", check_continuity},
                  {"derivatives", check_derivatives},
                  {"locality", check_locality},
                  {"reversal", check_reversal},
                  {"invariance", check_invariance},
                  {"flattening", check_flattening},
                  {"incremental", check_incremental},
                  {"measures", check_measures},
                  {"influence", check_influence},
                  {"linearity", check_linearity},
                  {"degenerate", check_degenerate}};
    g_test_init(&argc, &argv, NULL);
    for (int i = 0; i < bt_scheme_count(); i++)
        for (guint k = 0; k < G_N_ELEMENTS(checks); k++) {
            g_autofree char *path =
                g_strdup_printf("/%s/%s", bt_scheme_get(i)->name, checks[k].name);
            g_test_add_data_func(path, bt_scheme_get(i), checks[k].check);
        }
    return g_test_run();
}
