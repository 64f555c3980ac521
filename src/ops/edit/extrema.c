#include "ops/edit/extrema.h"

#define SAMPLES 32
#define BISECTIONS 48
/* Shares of the interval's size: how far a new point must be from the others, and how far the
 * curve must turn back or bulge for that to count. */
#define LEAST_GAP 0.02
#define LEAST_DEPTH 1e-4

typedef double (*JetFunc)(const BtJet *jet);

static double x_speed(const BtJet *jet)
{
    return jet->d1.x;
}

static double y_speed(const BtJet *jet)
{
    return jet->d1.y;
}

static double turning(const BtJet *jet)
{
    return bt_vec_cross(jet->d1, jet->d2);
}

static double value_at(const BtPiece *piece, JetFunc func, double t)
{
    BtJet jet = bt_piece_eval(piece, t);
    return func(&jet);
}

static double bisect(const BtPiece *piece, JetFunc func, double low, double high)
{
    bool rising = value_at(piece, func, high) > 0;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if ((value_at(piece, func, middle) > 0) == rising)
            high = middle;
        else
            low = middle;
    }
    return (low + high) / 2;
}

/* Notes where a function changes sign, between samples at which it is past `noise`. */
static void add_roots(const BtPiece *piece, JetFunc func, double noise, BtCut cut, GArray *cuts)
{
    double last = 0, last_t = 0;
    for (int k = 0; k <= SAMPLES; k++) {
        double t = (double)k / SAMPLES, value = value_at(piece, func, t);
        if (fabs(value) <= noise)
            continue;
        if (value * last < 0) {
            BtCut root = {cut.interval, bisect(piece, func, last_t, t), cut.aim};
            if (bt_vec_dot(root.aim, bt_piece_eval(piece, root.t).d1) < 0)
                root.aim = bt_vec_sub(bt_vec(0, 0), root.aim);
            g_array_append_val(cuts, root);
        }
        last = value;
        last_t = t;
    }
}

static int compare_cuts(const void *a, const void *b)
{
    double first = ((const BtCut *)a)->t, second = ((const BtCut *)b)->t;
    return (first > second) - (first < second);
}

static void add_spaced(const BtPiece *piece, GArray *found, double gap, GArray *cuts)
{
    BtVec last = bt_piece_eval(piece, 0).p, end = bt_piece_eval(piece, 1).p;
    g_array_sort(found, compare_cuts);
    for (guint i = 0; i < found->len; i++) {
        const BtCut *cut = &g_array_index(found, BtCut, i);
        BtVec p = bt_piece_eval(piece, cut->t).p;
        if (bt_vec_distance(p, last) >= gap && bt_vec_distance(p, end) >= gap) {
            g_array_append_vals(cuts, cut, 1);
            last = p;
        }
    }
}

static GArray *find(const BtCurve *curve, const BtIndexSet *intervals, bool inflections)
{
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(BtCut));
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(BtCut));
    BT_INDEX_SET_FOREACH (i, intervals) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        double size = bt_vec_length(bt_box_size(bt_piece_rough_bounds(&piece)));
        g_array_set_size(found, 0);
        if (inflections) {
            add_roots(&piece, turning, LEAST_DEPTH * size * size, (BtCut){.interval = i}, found);
        } else {
            add_roots(&piece, x_speed, LEAST_DEPTH * size, (BtCut){i, 0, {0, 1}}, found);
            add_roots(&piece, y_speed, LEAST_DEPTH * size, (BtCut){i, 0, {1, 0}}, found);
        }
        add_spaced(&piece, found, LEAST_GAP * size, cuts);
    }
    return cuts;
}

GArray *bt_curve_find_extrema(const BtCurve *self, const BtIndexSet *intervals)
{
    return find(self, intervals, false);
}

GArray *bt_curve_find_inflections(const BtCurve *self, const BtIndexSet *intervals)
{
    return find(self, intervals, true);
}
