/* Band-limited interpolation: the trigonometric interpolant of a run's periodic continuation.
 *
 * Summing it afresh for each place would cost the whole run every time. It turns by π an interval
 * at most, so sixteen Chebyshev terms hold an interval to rounding, and each node's values along
 * the whole run are one convolution. */
#include "curve/schemes/schemes.h"

#include <gsl/gsl_fft_complex.h>

#define MAX_RUN 4096
#define TERMS 16
/* Up to this period, summing directly beats three transforms. */
#define DIRECT_PERIOD 64

/* The offset from the chord, in Chebyshev polynomials of 2t - 1. */
typedef struct {
    BtVec c[TERMS];
} State;

typedef struct {
    BtVec from, to;
    State state;
    double max_bend;
} Sinc;

static double node(int k)
{
    return 0.5 + 0.5 * cos(G_PI * (k + 0.5) / TERMS);
}

/* The sum of sinc over all periods, at j + t for 0 < t < 1. */
static double kernel(int period, int j, double t)
{
    if (2 * j >= period)
        j -= period;
    double angle = G_PI * (j + t) / period;
    return (j % 2 ? -1 : 1) * sin(G_PI * t) / (period * (period % 2 ? sin(angle) : tan(angle)));
}

/* One period of the run less its linear trend, and its transform when that is used. */
typedef struct {
    BtVec *values, *spectrum;
    BtVec trend;
    int period, size;
} Signal;

static Signal make_signal(const BtCurve *curve, const BtRun *run)
{
    int count = run->last - run->first;
    BtVec origin = bt_curve_pos(curve, run->first);
    Signal signal = {.period = run->has_start ? 2 * count : count};
    signal.trend = bt_vec_scale(bt_vec_sub(bt_curve_pos(curve, run->last), origin), 1.0 / count);
    signal.values = g_new0(BtVec, signal.period);
    for (int j = 1; j < count; j++) {
        signal.values[j] =
            bt_vec_madd(bt_vec_sub(bt_curve_pos(curve, run->first + j), origin), -j, signal.trend);
        if (run->has_start)
            signal.values[signal.period - j] = bt_vec_scale(signal.values[j], -1);
    }
    if (signal.period > DIRECT_PERIOD) {
        /* Padded to a power of two, since a prime period would make the transform quadratic. */
        signal.size = 1 << g_bit_storage(2 * signal.period - 1);
        signal.spectrum = g_new0(BtVec, signal.size);
        memcpy(signal.spectrum, signal.values, signal.period * sizeof(BtVec));
        gsl_fft_complex_radix2_forward(&signal.spectrum->x, 1, signal.size);
    }
    return signal;
}

/* The interpolant at j + t for every j of the period. */
static BtVec *shifted(const Signal *signal, double t)
{
    int period = signal->period;
    BtVec *result = g_new0(BtVec, MAX(period, signal->size));
    if (!signal->spectrum) {
        for (int j = 0; j < period; j++) {
            double weight = kernel(period, j, t);
            for (int i = 0; i < period; i++)
                result[i] =
                    bt_vec_madd(result[i], weight, signal->values[(i - j + period) % period]);
        }
        return result;
    }
    for (int j = 0; j < period; j++)
        result[j].x = kernel(period, j, t);
    gsl_fft_complex_radix2_forward(&result->x, 1, signal->size);
    for (int j = 0; j < signal->size; j++)
        result[j] = bt_vec_mix(result[j].x, signal->spectrum[j], result[j].y,
                               bt_vec_perp(signal->spectrum[j]));
    gsl_fft_complex_radix2_inverse(&result->x, 1, signal->size);
    for (int j = 0; j < period; j++)
        result[j] = bt_vec_add(result[j], result[j + period]);
    return result;
}

static void solve_run(BtCurve *curve, const BtRun *run)
{
    State *states = curve->state;
    int count = run->last - run->first;
    for (int i = run->first; i < run->last; i++)
        states[bt_curve_wrap(curve, i)] = (State){0};
    if (count > MAX_RUN)
        return;
    Signal signal = make_signal(curve, run);
    for (int k = 0; k < TERMS; k++) {
        g_autofree BtVec *values = shifted(&signal, node(k));
        double weights[TERMS];
        for (int term = 0; term < TERMS; term++)
            weights[term] = (term ? 2.0 : 1.0) / TERMS * cos(term * G_PI * (k + 0.5) / TERMS);
        for (int j = 0; j < count; j++) {
            State *state = &states[bt_curve_wrap(curve, run->first + j)];
            BtVec offset =
                bt_vec_sub(values[j], bt_vec_lerp(signal.values[j],
                                                  signal.values[(j + 1) % signal.period], node(k)));
            for (int term = 0; term < TERMS; term++)
                state->c[term] = bt_vec_madd(state->c[term], weights[term], offset);
        }
    }
    g_free(signal.values);
    g_free(signal.spectrum);
}

static void solve(BtCurve *curve, BtSpan edited, BtChangedFunc changed, void *data)
{
    for (int i = edited.first; i < edited.end;) {
        BtRun run = bt_curve_run(curve, i, G_MAXINT);
        solve_run(curve, &run);
        i = run.last;
    }
}

/* Clenshaw's recurrence, differentiated twice. */
static BtJet eval(const BtPiece *piece, double t)
{
    const Sinc *self = BT_PIECE_DATA(const Sinc, piece);
    double x = 2 * t - 1;
    BtJet near = {0}, far = {0};
    for (int k = TERMS - 1; k >= 0; k--) {
        double factor = k ? 2 : 1;
        BtJet next = {bt_vec_add(self->state.c[k], bt_vec_mix(factor * x, near.p, -1, far.p)),
                      bt_vec_sub(bt_vec_mix(factor * x, near.d1, 2 * factor, near.p), far.d1),
                      bt_vec_sub(bt_vec_mix(factor * x, near.d2, 4 * factor, near.d1), far.d2)};
        far = near;
        near = next;
    }
    BtVec on_chord = bt_vec_lerp(self->from, self->to, t);
    return (BtJet){t == 0 || t == 1 ? on_chord : bt_vec_add(on_chord, near.p),
                   bt_vec_add(bt_vec_sub(self->to, self->from), near.d1), near.d2};
}

static BtHull hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    return bt_hull_of_chord(
        a, b, BT_PIECE_DATA(const Sinc, piece)->max_bend * (b->t - a->t) * (b->t - a->t) / 8);
}

static const BtPieceClass piece_class = {eval, hull};

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    Sinc *self = BT_PIECE_DATA(Sinc, piece);
    piece->klass = &piece_class;
    *self = (Sinc){bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1),
                   ((const State *)curve->state)[interval], 0};
    /* A Chebyshev polynomial's second derivative is largest at the ends. */
    for (int k = 2; k < TERMS; k++)
        self->max_bend += 4.0 / 3 * k * k * (k * k - 1) * bt_vec_length(self->state.c[k]);
}

static int continuity(const BtCurve *curve)
{
    return BT_INFINITELY_SMOOTH;
}

const BtScheme bt_scheme_sinc = {
    .name = "sinc",
    .title = N_("Sinc"),
    .summary = N_("Perfectly smooth waves; every point ripples the whole curve."),
    .flags = BT_SCHEME_INTERPOLATES,
    .support = BT_SUPPORT_RUN,
    .max_run = MAX_RUN,
    .continuity = continuity,
    .load = load,
    .state_size = sizeof(State),
    .solve = solve,
};
