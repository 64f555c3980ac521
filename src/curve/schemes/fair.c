/* A spline of one cubic to each interval, whose tangents and arms come from angles and lengths, so
 * that it gives circles and comes near to what type designers draw. */
#include "curve/schemes/fair-solve.h"
#include "curve/schemes/schemes.h"
#include "curve/tension.h"

/* Intervals solved at a time, few enough to stay in the processor's cache. */
#define BLOCK 512
/* Bounds how far an interval moves for each unit of change in its end derivatives. */
#define SHIFT_PER_SLOPE 0.5
/* At full fullness an arm grows to the corner of the tangents, but by this factor at most. */
#define MAX_FILLING 2.0
/* In chords: tangents that leave the chord by no more than this lie on it. */
#define ON_CHORD 1e-12

static void solve_block(BtCurve *curve, BtSpan block, BtSpan edited, BtChangedFunc changed,
                        void *data)
{
    BtFairEnds fresh[BLOCK];
    bt_fair_solve(curve, block, fresh);
    for (int k = block.first; k < block.end; k++) {
        int i = bt_curve_wrap(curve, k);
        BtFairEnds *state = (BtFairEnds *)curve->state + i, old = *state;
        *state = fresh[k - block.first];
        if (!changed || (i >= edited.first && i < edited.end))
            continue;
        double change =
            bt_vec_distance(old.d[0], state->d[0]) + bt_vec_distance(old.d[1], state->d[1]);
        /* Fullness has no such bound, since the corner of nearly parallel tangents moves fast. */
        if (change > 0)
            changed(curve, i, curve->points[i].tension < 0 ? HUGE_VAL : SHIFT_PER_SLOPE * change,
                    data);
    }
}

static void solve(BtCurve *curve, BtSpan edited, BtChangedFunc changed, void *data)
{
    int n = bt_curve_n_intervals(curve);
    BtSpan span = {edited.first - BT_FAIR_SUPPORT, edited.end + BT_FAIR_SUPPORT};
    if (!curve->settings.closed)
        span = (BtSpan){MAX(span.first, 0), MIN(span.end, n)};
    else if (span.end - span.first >= n)
        span = (BtSpan){0, n};
    for (int first = span.first; first < span.end; first += BLOCK)
        solve_block(curve, (BtSpan){first, MIN(first + BLOCK, span.end)}, edited, changed, data);
}

/* The factor that takes one arm to where its line meets the other's. */
static double filling(BtVec chord, const BtFairEnds *ends, int end)
{
    double start = bt_vec_cross(ends->d[0], chord), finish = bt_vec_cross(chord, ends->d[1]),
           turn = bt_vec_cross(ends->d[0], ends->d[1]);
    /* Between two corners both tangents lie on the chord, and those products are only rounding. */
    if (fabs(start) + fabs(finish) <= ON_CHORD * bt_vec_dot(chord, chord))
        return 1;
    bool diverging = start * finish > 0 && start * turn <= 0;
    double distance = 3 * fabs(end ? start : finish);
    if (diverging || distance > MAX_FILLING * fabs(turn))
        return MAX_FILLING;
    return distance > fabs(turn) ? distance / fabs(turn) : 1;
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    const BtFairEnds *ends = (const BtFairEnds *)curve->state + interval;
    const BtPoint *from = &curve->points[interval];
    BtVec to = bt_curve_pos(curve, interval + 1), chord = bt_vec_sub(to, from->pos);
    double sigma = from->tension, factor[2];
    if (sigma == 0 || sigma == BT_STRAIGHT || (sigma < 0 && from->arc)) {
        bt_piece_init_tension(piece, sigma, from->pos, ends->d[0], to, ends->d[1]);
        return;
    }
    for (int end = 0; end < 2; end++)
        factor[end] = sigma > 0 ? bt_tension_bulge(sigma)
                                : 1 + sigma / BT_MIN_TENSION * (filling(chord, ends, end) - 1);
    bt_piece_init_cubic(piece, bt_cubic_hermite(from->pos, bt_vec_scale(ends->d[0], factor[0]), to,
                                                bt_vec_scale(ends->d[1], factor[1])));
}

static BtVec derivative(const BtCurve *curve, int interval, int end, int order)
{
    return ((const BtFairEnds *)curve->state)[interval].d[end];
}

static int continuity(const BtCurve *curve)
{
    return 1;
}

const BtScheme bt_scheme_fair = {
    .name = "fair",
    .title = N_("Fair"),
    .summary = N_("The roundest curve from the fewest points, for drawing."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_TENSION | BT_SCHEME_HANDLES | BT_SCHEME_CIRCLES |
             BT_SCHEME_SHRINKS_HANDLES | BT_SCHEME_NONLINEAR | BT_SCHEME_DIRECTIONS |
             BT_SCHEME_FULLNESS,
    .support = 2,
    .continuity = continuity,
    .load = load,
    .state_size = sizeof(BtFairEnds),
    .solve = solve,
    .derivative = derivative,
};
