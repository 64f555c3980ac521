/* A cubic B-spline is a tension spline at σ = 0 with a point at each knot and the knots' gaps as
 * its steps. So fitting one gives a curve with no handles. Spans that miss the tolerance are split
 * until none does; then the knots are spread to even out the error, and fewer are tried. Last,
 * single knots are removed. */
#include "ops/fit/spline-fit.h"

#include "curve/measure/flatten.h"
#include "curve/transform.h"
#include "ops/fit/least-squares.h"
#include "ops/parallel.h"
#include "ops/stroke/outline.h"

#define SAMPLE_SHARE 0.03
/* In mean intervals. */
#define MEAN_STEPS 1.5
/* Of the tolerance: what the samples may use, leaving the rest for the curve between them. */
#define FIT_SHARE 0.97
/* A quick fit keeps at least one datum in so many, and at least so many in all. */
#define MAX_DECIMATION 32
#define LEAST_DECIMATED 500
#define MAX_GROW_ROUNDS 40
/* In data. A shorter span is not split, since nothing would hold its halves. */
#define LEAST_SPAN 0.25
#define MAX_SHRINK_ROUNDS 14
#define SPREAD_ROUNDS 6
#define CORRECTION_ROUNDS 3
/* An error within this many tolerances may still be brought under by evening it out. */
#define NEAR_MISS 2
#define EVENING_ROUNDS 6
/* Above this many spans, one spreading and some splitting do nearly as well as trial by trial. */
#define MANY_SPANS 60
#define MANY_DATA 20000
/* Knots this far apart are removed in the same trial. */
#define REMOVAL_STRIDE 5
#define MAX_REMOVAL_ROUNDS 40
#define MAX_RESTORING_ROUNDS 4
#define MAX_STRAY_STEPS 12
/* Of the tolerance: how far the spline may bulge between two places at which it is looked at. */
#define STRAY_SHARE 0.02
/* In tolerances. With many data, parameters are not corrected for a fit that is this far off. */
#define FAR_MISS 30
#define BERNSTEIN_ROUNDS 40

typedef struct {
    const BtSplineFit *job;
    bool natural;
    GArray *data;
    GArray *lengths, *widths; /* for each datum */
    double tolerance;
} Fitting;

/* One fit. Its cuts are its knots as fractional indices into the data, which outlast any u. */
typedef struct {
    GArray *cuts, *errors;
    BtBasis basis;
    BtVec *coefficients;
    double worst;
} Attempt;

#define AT(array, index) g_array_index((array), double, (index))

static GArray *doubles_new(void)
{
    return g_array_new(FALSE, TRUE, sizeof(double));
}

static void push(GArray *array, double value)
{
    g_array_append_val(array, value);
}

static BtDatum *datum_at(const Fitting *self, guint index)
{
    return &g_array_index(self->data, BtDatum, index);
}

static void add_datum(Fitting *self, BtVec p, double width)
{
    guint count = self->data->len;
    double length =
        count ? AT(self->lengths, count - 1) + bt_vec_distance(p, datum_at(self, count - 1)->p) : 0;
    if (count && length == AT(self->lengths, count - 1))
        return;
    g_array_append_vals(self->data, &(BtDatum){.p = p, .u = length}, 1);
    push(self->lengths, length);
    push(self->widths, width);
}

/* The longest step between data. Without it, a long side among many short ones would have data
 * only at its ends, and nothing would hold the spline in between. */
static double longest_step(const BtSplineFit *job)
{
    double length = 0;
    for (int i = job->intervals.first; i < job->intervals.end; i++)
        length += bt_vec_length(bt_curve_chord(job->source, i));
    return fmax(MEAN_STEPS * length / (job->intervals.end - job->intervals.first), job->tolerance);
}

static bool is_straight(const Fitting *self, guint first, guint last)
{
    for (guint i = first + 1; i < last; i++)
        if (bt_segment_distance(datum_at(self, first)->p, datum_at(self, last)->p,
                                datum_at(self, i)->p) > SAMPLE_SHARE / 2 * self->tolerance)
            return false;
    return true;
}

/* Drops the data that are far denser than the tolerance calls for. */
static void decimate(Fitting *self)
{
    guint count = self->data->len, kept = 1, most = MIN(count / LEAST_DECIMATED, MAX_DECIMATION);
    for (guint at = 0, step; at + 1 < count; at += step, kept++) {
        for (step = 1;
             2 * step <= most && at + 2 * step < count && is_straight(self, at, at + 2 * step);)
            step *= 2;
        *datum_at(self, kept) = *datum_at(self, at + step);
        AT(self->lengths, kept) = AT(self->lengths, at + step);
        AT(self->widths, kept) = AT(self->widths, at + step);
    }
    g_array_set_size(self->data, kept);
    g_array_set_size(self->lengths, kept);
    g_array_set_size(self->widths, kept);
}

static Fitting sample(const BtSplineFit *job)
{
    Fitting self = {job,           false,         g_array_new(FALSE, FALSE, sizeof(BtDatum)),
                    doubles_new(), doubles_new(), FIT_SHARE * job->tolerance};
    g_autoptr(GArray) polyline = bt_polyline_new();
    int count = job->intervals.end - job->intervals.first,
        least = job->quick ? MAX(16 / count, 1) : CLAMP(4000 / count, 1, MAX(8, 64 / count));
    double longest = longest_step(job);
    for (int i = job->intervals.first; i < job->intervals.end; i++) {
        BtPiece piece;
        bt_curve_load(job->source, i, &piece);
        g_array_set_size(polyline, 0);
        bt_piece_flatten(&piece, i,
                         &(BtFlattenOptions){SAMPLE_SHARE * job->tolerance, BT_BOX_EVERYTHING, 0},
                         polyline);
        for (guint k = 0; k < polyline->len; k++) {
            double from = k ? bt_polyline_at(polyline, k - 1)->t : 0,
                   to = bt_polyline_at(polyline, k)->t;
            double length = bt_vec_distance(bt_polyline_at(polyline, k ? k - 1 : 0)->p,
                                            bt_polyline_at(polyline, k)->p);
            int parts =
                (int)CLAMP(ceil(fmax((to - from) * least, length / longest)), 1, count + least);
            for (int part = 1; part <= parts; part++) {
                double t = from + (to - from) * part / parts;
                add_datum(&self, bt_piece_eval(&piece, t).p,
                          job->source->varies_width ? bt_curve_width_at(job->source, i, t) : 1);
            }
        }
    }
    if (job->quick)
        decimate(&self);
    return self;
}

static void fitting_clear(Fitting *self)
{
    g_array_unref(self->data);
    g_array_unref(self->lengths);
    g_array_unref(self->widths);
}

static void attempt_clear(Attempt *self)
{
    g_clear_pointer(&self->cuts, g_array_unref);
    g_clear_pointer(&self->errors, g_array_unref);
    g_clear_pointer(&self->coefficients, g_free);
    bt_basis_clear(&self->basis);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fitting, fitting_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, attempt_clear)

static double at_cut(const GArray *values, double cut)
{
    guint index = MIN((guint)cut, values->len - 2);
    return AT(values, index) + (cut - index) * (AT(values, index + 1) - AT(values, index));
}

static int n_spans(const Attempt *attempt)
{
    return attempt->cuts ? (int)attempt->cuts->len - 1 : G_MAXINT;
}

/* Whether a fit with this many spans can afford a thorough search. */
static bool is_small(const Fitting *self, int spans)
{
    return spans < MANY_SPANS && !self->job->quick;
}

static BtLeastSquares start_fit(const Fitting *self, const BtBasis *basis, BtVec *coefficients)
{
    BtLeastSquares fit = {.basis = basis,
                          .data = datum_at(self, 0),
                          .count = (int)self->data->len,
                          .coefficients = coefficients};
    for (int end = 0; end < 2; end++)
        fit.ends[end] =
            (BtEndCondition){true, self->natural && bt_vec_is_zero(self->job->direction[end]),
                             self->job->direction[end]};
    for (guint i = 0; i < self->data->len; i++)
        *datum_at(self, i) =
            (BtDatum){.p = datum_at(self, i)->p, .u = AT(self->lengths, i), .weight = 1};
    return fit;
}

/* Gives the greatest error, which is infinite if the fit fails. */
static double run_round(BtLeastSquares *fit)
{
    return bt_least_squares_solve(fit) ? bt_least_squares_correct(fit) : HUGE_VAL;
}

static bool run_rounds(const Fitting *self, BtLeastSquares *fit, int rounds)
{
    double worst = 0;
    for (int round = 0; round < rounds && isfinite(worst); round++)
        worst = run_round(fit);
    for (int round = 0; round < EVENING_ROUNDS && worst > self->tolerance &&
                        worst < NEAR_MISS * self->tolerance && is_small(self, fit->basis->count);
         round++) {
        bt_least_squares_reweight(fit);
        worst = run_round(fit);
    }
    return isfinite(worst);
}

/* How far the spline strays from the edge between two data, on its way from one to the other. It
 * can pass near every datum and still swing wide between two of them. */
static double straying(const BtSpline *spline, const BtDatum *a, const BtDatum *b, double tolerance,
                       int *span)
{
    double step = b->u - a->u;
    BtJet middle = bt_spline_eval(spline, a->u + step / 2, span);
    const double *knots = spline->basis->knots + spline->basis->degree + *span;
    double bulge = step * step / 8 * bt_vec_length(middle.d2),
           worst = bt_segment_distance(a->p, b->p, middle.p);
    if (bulge <= 4 * STRAY_SHARE * tolerance && 4 * step <= knots[1] - knots[0])
        return worst;
    int steps =
        (int)CLAMP(ceil(step * MAX(bt_vec_length(middle.d1), 1) / tolerance), 2, MAX_STRAY_STEPS);
    for (int k = 1; k < steps && steps > 2; k++) {
        double distance = bt_segment_distance(
            a->p, b->p, bt_spline_eval(spline, a->u + step * k / steps, span).p);
        worst = MAX(worst, distance);
    }
    return worst;
}

typedef struct {
    const Fitting *fitting;
    const BtSpline *spline;
} Measuring;

/* Raises each datum's error to that of the edge after it. */
static void measure_block(int block, void *data)
{
    const Measuring *self = data;
    int end = MIN((block + 1) * BT_DATA_BLOCK, (int)self->fitting->data->len - 1), span = 0;
    for (int i = block * BT_DATA_BLOCK; i < end; i++) {
        BtDatum *datum = datum_at(self->fitting, i);
        double error = straying(self->spline, datum, datum + 1, self->fitting->tolerance, &span);
        datum->error = MAX(error, datum->error);
    }
}

static void measure_spans(const Fitting *self, Attempt *attempt)
{
    g_auto(BtSpline) spline = bt_spline_of(&attempt->basis, attempt->coefficients);
    bt_parallel_for(bt_count_data_blocks((int)self->data->len), measure_block,
                    &(Measuring){self, &spline});
    g_clear_pointer(&attempt->errors, g_array_unref);
    attempt->errors = g_array_set_size(doubles_new(), n_spans(attempt));
    attempt->worst = 0;
    int span = 0;
    for (guint i = 0; i < self->data->len; i++) {
        while (span + 1 < n_spans(attempt) && AT(attempt->cuts, span + 1) <= i)
            span++;
        AT(attempt->errors, span) = MAX(AT(attempt->errors, span), datum_at(self, i)->error);
    }
    for (span = 0; span < n_spans(attempt); span++)
        attempt->worst = MAX(attempt->worst, AT(attempt->errors, span));
}

/* Not fitted yet. It takes the cuts. */
static Attempt attempt_on(const Fitting *self, GArray *cuts)
{
    g_autofree double *breaks = g_new(double, cuts->len);
    for (guint i = 0; i < cuts->len; i++)
        breaks[i] = at_cut(self->lengths, AT(cuts, i));
    BtBasis basis = self->job->loop ? bt_basis_periodic(3, breaks, (int)cuts->len)
                                    : bt_basis_clamped(3, breaks, (int)cuts->len);
    return (Attempt){cuts, g_array_set_size(doubles_new(), cuts->len - 1), basis,
                     g_new0(BtVec, basis.count), INFINITY};
}

static void swap_attempts(Attempt *a, Attempt *b)
{
    Attempt old = *a;
    *a = *b;
    *b = old;
}

static bool mostly_far(const Fitting *self, const Attempt *attempt)
{
    int count = 0;
    for (int span = 0; span < n_spans(attempt); span++)
        count += AT(attempt->errors, span) > FAR_MISS * self->tolerance;
    return 2 * count > n_spans(attempt);
}

/* Replaces the attempt by one on these cuts, which it takes. Correcting the parameters can run wild
 * on noise and tight loops, and then the plain fit is the better guide. */
static void try_cuts(const Fitting *self, Attempt *attempt, GArray *cuts)
{
    bool small = is_small(self, (int)cuts->len - 1) && self->data->len < MANY_DATA;
    attempt_clear(attempt);
    *attempt = attempt_on(self, cuts);
    BtLeastSquares fit = start_fit(self, &attempt->basis, attempt->coefficients);
    if (bt_progress_is_cancelled(self->job->progress) || !isfinite(run_round(&fit)))
        return;
    measure_spans(self, attempt);
    if (!small && mostly_far(self, attempt))
        return;
    g_auto(Attempt) corrected = attempt_on(self, g_array_ref(cuts));
    fit.coefficients = corrected.coefficients;
    if (run_rounds(self, &fit, small ? 2 * CORRECTION_ROUNDS : CORRECTION_ROUNDS - 1))
        measure_spans(self, &corrected);
    if (corrected.worst <= MAX(self->tolerance, attempt->worst))
        swap_attempts(attempt, &corrected);
}

static bool grow(const Fitting *self, Attempt *attempt, int most)
{
    for (int round = 0; round < MAX_GROW_ROUNDS && attempt->worst > self->tolerance &&
                        isfinite(attempt->worst) && n_spans(attempt) < most;
         round++) {
        GArray *cuts = doubles_new();
        int count = n_spans(attempt);
        for (int k = 0; k <= count; k++) {
            push(cuts, AT(attempt->cuts, k));
            /* A span that is much better than a neighbour may only be suffering from it. */
            double beside = k == count ? 0
                                       : MAX(AT(attempt->errors, MAX(k - 1, 0)),
                                             AT(attempt->errors, MIN(k + 1, count - 1)));
            if (k < count && AT(attempt->errors, k) > MAX(self->tolerance, 0.7 * beside) &&
                AT(attempt->cuts, k + 1) - AT(attempt->cuts, k) > LEAST_SPAN)
                push(cuts, (AT(attempt->cuts, k) + AT(attempt->cuts, k + 1)) / 2);
        }
        if ((int)cuts->len == count + 1) {
            g_array_unref(cuts);
            return false;
        }
        try_cuts(self, attempt, cuts);
    }
    return attempt->worst <= self->tolerance;
}

/* A span's error goes with the fourth power of its length, so this is how many it should become. */
static double need_of(const Fitting *self, const Attempt *attempt, int span, double power)
{
    return pow(MAX(AT(attempt->errors, span) / self->tolerance, 0.02), power);
}

static GArray *spread(const Fitting *self, const Attempt *attempt, int count, double power)
{
    GArray *cuts = doubles_new();
    double total = 0, passed = 0;
    for (int k = 0; k < n_spans(attempt); k++)
        total += need_of(self, attempt, k, power);
    for (int k = 0; k < n_spans(attempt); k++) {
        double need = need_of(self, attempt, k, power), from = AT(attempt->cuts, k);
        while ((int)cuts->len < count && cuts->len * total / count < passed + need)
            push(cuts, from + (AT(attempt->cuts, k + 1) - from) *
                                  (cuts->len * total / count - passed) / need);
        passed += need;
    }
    push(cuts, self->data->len - 1);
    return cuts;
}

/* Tries `count` spans, starting from the best attempt, which it replaces if they are enough. */
static bool shrink_to(const Fitting *self, Attempt *best, int count)
{
    g_auto(Attempt) attempt = {0};
    try_cuts(self, &attempt, spread(self, best, count, 0.25));
    for (int round = is_small(self, count) ? 0 : SPREAD_ROUNDS - 2;
         round < SPREAD_ROUNDS && attempt.worst > self->tolerance && isfinite(attempt.worst);
         round++)
        try_cuts(self, &attempt, spread(self, &attempt, count, 0.17));
    if (!grow(self, &attempt, count < MANY_SPANS / 4 ? 0 : n_spans(best) - 1) ||
        n_spans(&attempt) >= n_spans(best))
        return false;
    swap_attempts(best, &attempt);
    return true;
}

static void shrink(const Fitting *self, Attempt *best, int least)
{
    int failures = 0;
    for (int round = 0; round < (is_small(self, n_spans(best)) ? MAX_SHRINK_ROUNDS : 3) &&
                        failures < 2 && n_spans(best) > least;
         round++) {
        double needed = 0;
        for (int k = 0; k < n_spans(best); k++)
            needed += need_of(self, best, k, 0.25);
        int count = MIN((int)ceil(needed * (failures ? 1.12 : 1)), n_spans(best) - 1);
        bool last_chance = count == n_spans(best) - 1;
        failures = shrink_to(self, best, MAX(count, least)) ? 0 : failures + 1 + last_chance;
    }
}

/* Keeps the removed knots that lie near a span which now misses. False if there are none. */
static bool restore_knots(const Fitting *self, const Attempt *trial, bool *removed, int count)
{
    bool any = false;
    for (int k = 1, span = 0; k < count; k++) {
        span += !removed[k];
        bool misses = false;
        for (int i = MAX(span - 2, 0); removed[k] && i <= MIN(span + 2, n_spans(trial) - 1); i++)
            misses |= AT(trial->errors, i) > self->tolerance;
        removed[k] &= !misses;
        any |= misses;
    }
    return any;
}

/* Tries to do without every few knots, from `first` on. */
static bool remove_knots(const Fitting *self, Attempt *best, int first, int least)
{
    int count = n_spans(best);
    g_autofree bool *removed = g_new0(bool, best->cuts->len);
    g_auto(Attempt) trial = {0};
    for (int k = first; k < count; k += REMOVAL_STRIDE)
        removed[k] = true;
    for (int round = 0; round < MAX_RESTORING_ROUNDS; round++) {
        g_autoptr(GArray) cuts = doubles_new();
        for (int k = 0; k <= count; k++)
            if (!removed[k])
                push(cuts, AT(best->cuts, k));
        if ((int)cuts->len > count || (int)cuts->len <= least)
            return false;
        try_cuts(self, &trial, g_steal_pointer(&cuts));
        if (trial.worst <= self->tolerance) {
            swap_attempts(best, &trial);
            return true;
        }
        if (!restore_knots(self, &trial, removed, count))
            return false;
    }
    return false;
}

/* Spreading suits a shape that is equally smooth all along. On one with kinks and long flats it
 * fails, and would leave all the knots that splitting made. */
static void thin_out(const Fitting *self, Attempt *best, int least)
{
    int rounds = self->job->quick ? REMOVAL_STRIDE : MAX_REMOVAL_ROUNDS;
    for (int round = 0, failures = 0; round < rounds && failures < REMOVAL_STRIDE; round++)
        failures = remove_knots(self, best, 1 + round % REMOVAL_STRIDE, least) ? 0 : failures + 1;
}

static BtCurve *to_curve(const Fitting *self, const Attempt *attempt)
{
    const BtBasis *basis = &attempt->basis;
    const double *knots = basis->knots + 3;
    int count = n_spans(attempt);
    BtCurve *curve = bt_curve_new(NULL);
    BtBasisRow row = {0};
    double natural = 0;
    bt_curve_set_closed(curve, self->job->loop);
    for (int k = 0; k < count + !self->job->loop; k++) {
        bt_basis_eval(basis, knots[k], 1, &row);
        BtPoint point = bt_point(bt_basis_combine(basis, &row, 0, attempt->coefficients));
        BtVec d1 = bt_basis_combine(basis, &row, 1, attempt->coefficients),
              direction = self->job->direction[k > 0];
        if (!self->job->loop && (k == 0 || k == count)) {
            point.pos = datum_at(self, k ? self->data->len - 1 : 0)->p;
            d1 = bt_vec_is_zero(direction)
                     ? d1
                     : bt_vec_scale(direction, fabs(bt_vec_dot(d1, direction)));
            if (!self->natural || !bt_vec_is_zero(direction))
                bt_point_pin(&point, k ? BT_SIDE_IN : BT_SIDE_OUT,
                             bt_vec_scale(d1, (knots[k ? k - 1 : 1] - knots[k]) / 3));
        }
        bt_curve_append(curve, point);
    }
    for (int k = 0; k < count; k++)
        natural += sqrt(bt_vec_length(bt_curve_chord(curve, k)));
    for (int k = 0; k < count; k++)
        bt_curve_set_step(curve, k, (knots[k + 1] - knots[k]) * natural / knots[count]);
    return curve;
}

BtCurve *bt_spline_fit(const BtSplineFit *job, bool natural, int most)
{
    g_auto(Fitting) self = sample(job);
    g_auto(Attempt) best = {0};
    int least = job->loop ? 3 : 1;
    self.natural = natural;
    if (self.data->len < 4 || most < least)
        return NULL;
    GArray *cuts = doubles_new();
    for (int k = 0; k <= least; k++)
        push(cuts, (self.data->len - 1.0) * k / least);
    try_cuts(&self, &best, cuts);
    if (!grow(&self, &best, MIN(2 * most + 2, (int)self.data->len / 2)))
        return NULL;
    /* Shrinking seldom takes off more than a third. */
    if (job->quick && 2 * n_spans(&best) > 3 * most)
        return NULL;
    shrink(&self, &best, least);
    if (n_spans(&best) > REMOVAL_STRIDE && self.data->len < MANY_DATA &&
        (!job->quick || 4 * n_spans(&best) <= 5 * most))
        thin_out(&self, &best, least);
    return n_spans(&best) <= most ? to_curve(&self, &best) : NULL;
}

BtCurve *bt_bernstein_fit(const BtSplineFit *job, int count)
{
    g_auto(Fitting) self = sample(job);
    BtVec polygon[BT_MAX_BASIS_DEGREE + 1];
    if (self.data->len < 2)
        return NULL;
    g_auto(BtBasis) basis =
        bt_basis_clamped(count - 1, (double[]){0, AT(self.lengths, self.data->len - 1)}, 2);
    BtLeastSquares fit = start_fit(&self, &basis, polygon);
    if (!run_rounds(&self, &fit, 1 + BERNSTEIN_ROUNDS))
        return NULL;
    polygon[0] = datum_at(&self, 0)->p;
    polygon[count - 1] = datum_at(&self, self.data->len - 1)->p;
    BtCurve *curve = bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_find("bezier")});
    for (int i = 0; i < count; i++) {
        BtPoint point = bt_point(polygon[i]);
        point.width = at_cut(self.widths, (self.data->len - 1.0) * i / (count - 1));
        bt_curve_append(curve, point);
    }
    return curve;
}
