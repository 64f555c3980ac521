/* Finds where a plot is not smooth. The formulas say where that may be, by the branches that they
 * take; the values on both sides then say what is really there. */
#include "ops/formula/plot.h"

#include <glib/gi18n.h>

#define SAMPLES 8192
/* Shares of the range: where a change of branch is found to, how near two may be and still count as
 * two, the two distances at which growth is compared, and how far from a pole the curve stops. */
#define PRECISION 1e-14
#define SAME_PLACE 3e-7
#define FAR 1e-5
#define NEAR 1e-7
#define POLE_MARGIN 2.5e-4
/* With poles, the plot shows the middle of its values, without this share at each end, and as much
 * again beyond them. */
#define OUTLIERS 0.05
/* Shares of the plot's size, and radians. */
#define LEAST_JUMP 1e-6
#define LEAST_KINK 1e-3
#define MAX_CHANGES (25 * BT_MAX_PLOT_BREAKS)

typedef struct {
    BtVec p, slope;
    guint64 branch;
    bool valid;
} Sample;

/* Between these two values of t the branch changes. */
typedef struct {
    double t[2];
} Candidate;

typedef struct {
    BtPlot *plot;
    double range, size;
    BtBox window;
    GArray *candidates;
    int n_changes; /* of branch, several of which may make one candidate */
    bool has_poles;
} Survey;

static Sample sample_at(const Survey *self, double t)
{
    Sample sample = {0};
    BtTaylor x = bt_formula_eval(self->plot->x, t, 1, &sample.branch),
             y = bt_formula_eval(self->plot->y, t, 1, &sample.branch);
    sample.p = bt_vec(x.c[0], y.c[0]);
    sample.slope = bt_vec(x.c[1], y.c[1]);
    sample.valid = isfinite(x.c[0]) && isfinite(y.c[0]) && bt_box_contains(self->window, sample.p);
    sample.branch = 2 * sample.branch + sample.valid;
    return sample;
}

static double grid_at(const Survey *self, int index)
{
    return index == SAMPLES ? self->plot->to : self->plot->from + self->range * index / SAMPLES;
}

static void add_candidate(Survey *self, double low, double high)
{
    self->n_changes++;
    GArray *list = self->candidates;
    Candidate *last = list->len ? &g_array_index(list, Candidate, list->len - 1) : NULL;
    if (last && low - last->t[1] < SAME_PLACE * self->range)
        last->t[1] = high;
    else
        g_array_append_vals(list, &(Candidate){{low, high}}, 1);
}

static void bisect(Survey *self, double low, guint64 first, double high, guint64 last)
{
    double middle = (low + high) / 2;
    if (first == last || self->n_changes > MAX_CHANGES)
        return;
    if (high - low <= PRECISION * self->range || middle <= low || middle >= high) {
        add_candidate(self, low, high);
        return;
    }
    guint64 branch = sample_at(self, middle).branch;
    bisect(self, low, first, middle, branch);
    bisect(self, middle, branch, high, last);
}

/* The two ends of the range are candidates too. */
static void find_candidates(Survey *self)
{
    guint64 branch = sample_at(self, self->plot->from).branch;
    g_array_set_size(self->candidates, 0);
    add_candidate(self, self->plot->from, self->plot->from);
    for (int i = 1; i <= SAMPLES; i++) {
        guint64 next = sample_at(self, grid_at(self, i)).branch;
        bisect(self, grid_at(self, i - 1), branch, grid_at(self, i), next);
        branch = next;
    }
    add_candidate(self, self->plot->to, self->plot->to);
}

/* What the plot does on one side of a candidate. */
typedef struct {
    Sample sample;
    double t;
    bool rough;
} Side;

/* Slope times distance falls toward a finite value, but not toward a pole or an endless wobble. */
static Side look_beside(Survey *self, double t, double direction)
{
    Sample at = sample_at(self, t), near = sample_at(self, t + direction * NEAR * self->range),
           far = sample_at(self, t + direction * FAR * self->range);
    double near_change = bt_vec_length(near.slope) * NEAR * self->range,
           far_change = bt_vec_length(far.slope) * FAR * self->range;
    Side side = {at, t,
                 !(bt_vec_distance(at.slope, near.slope) <=
                   1e-2 * (bt_vec_length(far.slope) + self->size / self->range))};
    if (near.valid && near_change >= 0.9 * far_change && near_change > LEAST_JUMP * self->size) {
        self->has_poles = true;
        side = (Side){.t = t + direction * POLE_MARGIN * self->range};
        side.sample = sample_at(self, side.t);
    } else if (near.valid && !(at.valid && bt_vec_distance(at.p, near.p) <=
                                               20 * near_change + LEAST_JUMP * self->size)) {
        /* As at 0 in sin(t)/t, where rounding hides a limit. */
        side = (Side){near, t + direction * NEAR * self->range, true};
    }
    if (side.rough)
        side.sample.slope = far.slope;
    side.sample.valid &= near.valid;
    return side;
}

static void note_break(BtPlot *plot, double t)
{
    if (plot->n_breaks++ == 0)
        plot->first_break = t;
}

static void end_stretch(BtPlot *plot, BtPlotStretch *open, const Side *side)
{
    open->t[1] = side->t;
    open->rough[1] = side->rough;
    if (open->t[0] < open->t[1])
        g_array_append_vals(plot->stretches, open, 1);
    open->t[0] = NAN;
}

static void list_stretches(Survey *self)
{
    BtPlot *plot = self->plot;
    BtPlotStretch open = {.t = {NAN, NAN}};
    g_array_set_size(plot->stretches, 0);
    plot->n_breaks = 0;
    for (guint i = 0; i < self->candidates->len; i++) {
        const double *t = g_array_index(self->candidates, Candidate, i).t;
        bool first = i == 0, last = i + 1 == self->candidates->len;
        Side before = first ? (Side){0} : look_beside(self, t[0], -1),
             after = last ? (Side){0} : look_beside(self, t[1], 1);
        bool meet =
            before.sample.valid && after.sample.valid && after.t - before.t < FAR * self->range &&
            (before.rough || after.rough ||
             bt_vec_distance(before.sample.p, after.sample.p) <= LEAST_JUMP * self->size) &&
            bt_vec_distance(before.sample.p, after.sample.p) <= 1e3 * LEAST_JUMP * self->size;
        bool steep =
            bt_vec_length(after.sample.slope) * self->range > 1e2 * self->size && after.rough;
        if (meet && !steep && !isnan(open.t[0]) &&
            fabs(bt_vec_angle(before.sample.slope, after.sample.slope)) < LEAST_KINK)
            continue;
        bool cut = (before.sample.valid && !last && !meet) || (first && !after.sample.valid) ||
                   (first && after.t - t[1] > FAR * self->range) ||
                   (last && before.sample.valid && t[0] - before.t > FAR * self->range);
        if (cut)
            note_break(plot, (t[0] + t[1]) / 2);
        meet &= !isnan(open.t[0]);
        if (before.sample.valid)
            end_stretch(plot, &open, &before);
        open = (BtPlotStretch){{after.sample.valid ? after.t : (double)NAN}, {after.rough}, meet};
    }
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void middle_range(GArray *values, double *low, double *high)
{
    g_array_sort(values, compare_doubles);
    guint skipped = (guint)(OUTLIERS * values->len);
    double from = g_array_index(values, double, skipped),
           to = g_array_index(values, double, values->len - 1 - skipped);
    double margin = to > from ? (to - from) / 2 : 1;
    *low = from - margin;
    *high = to + margin;
}

/* Empty if the plot has no value anywhere. */
static BtBox middle_of_values(const Survey *self)
{
    g_autoptr(GArray) xs = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) ys = g_array_new(FALSE, FALSE, sizeof(double));
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i <= SAMPLES; i++) {
        Sample sample = sample_at(self, grid_at(self, i));
        if (sample.valid) {
            g_array_append_val(xs, sample.p.x);
            g_array_append_val(ys, sample.p.y);
        }
    }
    if (xs->len > 0) {
        middle_range(xs, &box.x0, &box.x1);
        middle_range(ys, &box.y0, &box.y1);
    }
    return box;
}

static BtBox measure_bounds(const Survey *self)
{
    BtBox box = BT_BOX_EMPTY;
    for (guint i = 0; i < self->plot->stretches->len; i++) {
        const double *t = g_array_index(self->plot->stretches, BtPlotStretch, i).t;
        int count = 2 + (int)(SAMPLES * (t[1] - t[0]) / self->range);
        for (int k = 0; k <= count; k++) {
            Sample sample = sample_at(self, k == count ? t[1] : t[0] + (t[1] - t[0]) * k / count);
            box = sample.valid ? bt_box_include(box, sample.p) : box;
        }
    }
    return box;
}

bool bt_plot_survey(BtPlot *self, GError **error)
{
    g_return_val_if_fail(self->from < self->to, false);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    Survey survey = {self, self->to - self->from, 0, BT_BOX_EVERYTHING, candidates, 0, false};
    BtBox middle = middle_of_values(&survey);
    self->stretches = g_array_new(FALSE, FALSE, sizeof(BtPlotStretch));
    survey.size = bt_vec_magnitude(bt_box_size(middle));
    find_candidates(&survey);
    list_stretches(&survey);
    if (survey.has_poles && survey.n_changes <= MAX_CHANGES) {
        int n_breaks = self->n_breaks;
        double first_break = self->first_break;
        survey.window = middle;
        find_candidates(&survey);
        list_stretches(&survey);
        self->n_breaks = n_breaks;
        self->first_break = first_break;
    }
    self->bounds = measure_bounds(&survey);
    if (survey.n_changes > MAX_CHANGES || self->stretches->len > BT_MAX_PLOT_BREAKS)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the curve is past the limit of 2,000 poles, jumps and corners; take "
                              "a shorter range"));
    else if (bt_box_is_empty(self->bounds))
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                            _("the formula has no value anywhere in this range"));
    else if (!isfinite(bt_vec_length(bt_box_size(self->bounds))))
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the formula’s values are too large in this range"));
    else
        return true;
    return false;
}

void bt_plot_clear(BtPlot *self)
{
    g_clear_pointer(&self->stretches, g_array_unref);
}
