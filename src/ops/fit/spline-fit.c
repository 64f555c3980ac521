/* A cubic B-spline is a tension spline at σ = 0 with a point at each knot and the knots' gaps as
 * its steps. So fitting one gives a curve with no handles. Spans that miss the tolerance are split
 * until none does; then the knots are spread to even out the error, and fewer are tried. Last,
 * single knots are removed. */
#include "ops/fit/spline-fit.h"

#include "curve/measure/flatten.h"
#include "curve/transform.h"
#include "ops/fit/least-squares.h"
#include "ops/stroke/outline.h"

#define SAMPLE_SHARE 0.03
/* In mean intervals. */
#define MEAN_STEPS 1.5
/* Of the tolerance: what the samples may use, leaving the rest for the curve between them. */
#define FIT_SHARE 0.97
#define MAX_GROW_ROUNDS 40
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

static Fitting sample(const BtSplineFit *job)
{
    Fitting self = {job,           false,         g_array_new(FALSE, FALSE, sizeof(BtDatum)),
                    doubles_new(), doubles_new(), FIT_SHARE * job->tolerance};
    g_autoptr(GArray) polyline = bt_polyline_new();
    int count = job->intervals.end - job->intervals.first,
        least = CLAMP(4000 / count, 1, MAX(8, 64 / count));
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

static bool run_rounds(const Fitting *self, const BtBasis *basis, BtVec *coefficients, int rounds)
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
    double worst = 0;
    for (int round = 0; round <= rounds; round++) {
        if (!bt_least_squares_solve(&fit))
            return false;
        worst = bt_least_squares_correct(&fit);
    }
    for (int round = 0; rounds > 0 && round < EVENING_ROUNDS && worst > self->tolerance &&
                        worst < NEAR_MISS * self->tolerance && basis->count < MANY_SPANS;
         round++) {
        bt_least_squares_reweight(&fit);
        if (!bt_least_squares_solve(&fit))
            return false;
        worst = bt_least_squares_correct(&fit);
    }
    return true;
}

/* How far the spline strays from the edge between two data, on its way from one to the other. It
 * can pass near every datum and still swing wide between two of them. */
static double straying(const Attempt *attempt, const BtDatum *a, const BtDatum *b, double tolerance,
                       BtBasisRow *row)
{
    bt_basis_eval(&attempt->basis, (a->u + b->u) / 2, 1, row);
    double travel =
               (b->u - a->u) *
               fmax(bt_vec_length(bt_basis_combine(&attempt->basis, row, 1, attempt->coefficients)),
                    1),
           worst = 0;
    int steps = (int)CLAMP(ceil(travel / tolerance), 2, MAX_STRAY_STEPS);
    for (int k = 1; k < steps; k++) {
        if (steps > 2)
            bt_basis_eval(&attempt->basis, a->u + (b->u - a->u) * k / steps, 0, row);
        BtVec p = bt_basis_combine(&attempt->basis, row, 0, attempt->coefficients);
        worst = fmax(worst, bt_segment_distance(a->p, b->p, p));
    }
    return worst;
}

static void measure_spans(const Fitting *self, Attempt *attempt)
{
    BtBasisRow row = {0};
    int span = 0;
    for (guint i = 0; i < self->data->len; i++) {
        while (span + 1 < n_spans(attempt) && AT(attempt->cuts, span + 1) <= i)
            span++;
        const BtDatum *datum = datum_at(self, i);
        double error =
            i + 1 < self->data->len
                ? fmax(datum->error, straying(attempt, datum, datum + 1, self->tolerance, &row))
                : datum->error;
        AT(attempt->errors, span) = MAX(AT(attempt->errors, span), error);
        attempt->worst = MAX(attempt->worst, error);
    }
}

static Attempt attempt_on(const Fitting *self, GArray *cuts, int rounds)
{
    g_autofree double *breaks = g_new(double, cuts->len);
    for (guint i = 0; i < cuts->len; i++)
        breaks[i] = at_cut(self->lengths, AT(cuts, i));
    BtBasis basis = self->job->loop ? bt_basis_periodic(3, breaks, (int)cuts->len)
                                    : bt_basis_clamped(3, breaks, (int)cuts->len);
    Attempt attempt = {g_array_ref(cuts), g_array_set_size(doubles_new(), cuts->len - 1), basis,
                       NULL, 0};
    attempt.coefficients = g_new0(BtVec, attempt.basis.count);
    if (bt_progress_is_cancelled(self->job->progress) ||
        !run_rounds(self, &attempt.basis, attempt.coefficients, rounds))
        attempt.worst = INFINITY;
    else
        measure_spans(self, &attempt);
    return attempt;
}

static void swap_attempts(Attempt *a, Attempt *b)
{
    Attempt old = *a;
    *a = *b;
    *b = old;
}

/* Replaces the attempt by one on these cuts, which it takes. Correcting the parameters can run wild
 * on noise and tight loops, and then the plain fit is the better guide. */
static void try_cuts(const Fitting *self, Attempt *attempt, GArray *cuts)
{
    bool small = cuts->len <= MANY_SPANS && self->data->len < MANY_DATA;
    attempt_clear(attempt);
    *attempt = attempt_on(self, cuts, small ? 2 * CORRECTION_ROUNDS : CORRECTION_ROUNDS - 1);
    if (attempt->worst > self->tolerance) {
        g_auto(Attempt) plain = attempt_on(self, cuts, 0);
        if (plain.worst < attempt->worst)
            swap_attempts(attempt, &plain);
    }
    g_array_unref(cuts);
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
            if (k < count && AT(attempt->errors, k) > MAX(self->tolerance, 0.7 * beside))
                push(cuts, (AT(attempt->cuts, k) + AT(attempt->cuts, k + 1)) / 2);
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
    for (int round = count < MANY_SPANS ? 0 : SPREAD_ROUNDS - 2;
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
    for (int round = 0; round < (n_spans(best) < MANY_SPANS ? MAX_SHRINK_ROUNDS : 3) &&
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
    for (int round = 0, failures = 0; round < MAX_REMOVAL_ROUNDS && failures < REMOVAL_STRIDE;
         round++)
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
    shrink(&self, &best, least);
    if (n_spans(&best) > REMOVAL_STRIDE && self.data->len < MANY_DATA)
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
    if (!run_rounds(&self, &basis, polygon, BERNSTEIN_ROUNDS))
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
