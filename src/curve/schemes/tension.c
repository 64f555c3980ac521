/* Kamada and Enkhbat's C² spline, in which each interval has its own tension.
 *
 * The slopes solve a tridiagonal, diagonally dominant system, so what happens at one point dies
 * away geometrically. A stretch is therefore solved alone, with a margin on each side that is wide
 * enough for its made-up ends to fall below rounding. A loop is the same, with margins that wrap.
 */
#include "curve/tension.h"
#include "curve/schemes/schemes.h"

#define NEGLIGIBLE 0x1p-60
/* At σ = -3, the slowest decay, influence falls to NEGLIGIBLE in about 500 intervals. */
#define MAX_MARGIN 1024
/* Intervals solved at a time, few enough for their rows to stay in the processor's cache. */
#define BLOCK 2048
/* Bounds how far an interval moves for each unit of change in its end derivatives. */
#define SHIFT_PER_SLOPE 0.5

/* dP/dt at the two ends of an interval. */
typedef struct {
    BtVec d[2];
} State;

/* An interval in the forward sweep. Slopes are in the knot parameter, and the one at the start
 * is `start` - `coupling` × the one at the end. */
typedef struct {
    BtVec start, end;
    double coupling, h;
    bool end_known;
} Row;

/* An interval's terms in the equations at its ends. */
typedef struct {
    double h, near, far;
    BtVec slope;
    bool rigid; /* straight or a single point: no equation reaches across it */
} Beam;

static Beam beam_at(const BtCurve *curve, int i)
{
    double sigma = bt_curve_point(curve, i)->tension;
    Beam beam = {.h = bt_curve_step(curve, i)};
    beam.rigid = beam.h == 0 || sigma == BT_STRAIGHT;
    if (beam.h == 0)
        return beam;
    double inverse = 1 / beam.h;
    beam.slope = bt_vec_scale(bt_curve_chord(curve, i), inverse);
    if (!beam.rigid) {
        BtStiffness stiffness = bt_tension_stiffness(sigma);
        beam.near = stiffness.near * inverse;
        beam.far = stiffness.far * inverse;
    }
    return beam;
}

static bool is_c2_joint(const BtCurve *curve, int point, const Beam *before, const Beam *after)
{
    const BtPoint *p = bt_curve_point(curve, point);
    return !before->rigid && !after->rigid && !p->corner && !bt_point_has_handle(p);
}

/* The slope that a handle or a straight neighbour imposes on `own`. False at a free end. */
static bool clamped_slope(const BtCurve *curve, int point, BtSide side, const Beam *own,
                          const Beam *neighbour, BtVec *slope)
{
    if (bt_curve_pinned_tangent(curve, point, side, slope)) {
        *slope = bt_vec_scale(*slope, 1 / own->h);
        return true;
    }
    *slope = neighbour->slope;
    return neighbour->rigid && !bt_curve_breaks_at(curve, point);
}

static void start_row(const BtCurve *curve, int i, const Beam *before, const Beam *beam, Row *row)
{
    *row = (Row){.start = beam->slope, .h = beam->h};
    if (beam->rigid || clamped_slope(curve, i, BT_SIDE_OUT, beam, before, &row->start))
        return;
    row->coupling = beam->far / beam->near;
    row->start = bt_vec_scale(beam->slope, 1 + row->coupling);
}

/* The second derivative at the end of an interval is `pivot` × the slope there, less this. */
static BtVec end_load(const Beam *beam, const Row *row, double *pivot)
{
    *pivot = beam->near - beam->far * row->coupling;
    return bt_vec_mix(beam->near + beam->far, beam->slope, -beam->far, row->start);
}

static void end_row(const BtCurve *curve, int i, const Beam *beam, const Beam *after, Row *row)
{
    row->end_known = true;
    row->end = beam->slope;
    if (beam->rigid || clamped_slope(curve, i + 1, BT_SIDE_IN, beam, after, &row->end))
        return;
    double pivot;
    BtVec load = end_load(beam, row, &pivot);
    row->end = bt_vec_scale(load, 1 / pivot);
}

static void continue_row(const Beam *before, const Row *previous, const Beam *beam, Row *row)
{
    double pivot;
    BtVec load =
        bt_vec_madd(end_load(before, previous, &pivot), beam->near + beam->far, beam->slope);
    double inverse = 1 / (pivot + beam->near);
    *row =
        (Row){.start = bt_vec_scale(load, inverse), .coupling = beam->far * inverse, .h = beam->h};
}

static Beam neighbour_at(const BtCurve *curve, int i)
{
    return bt_curve_has_interval(curve, i) ? beam_at(curve, i) : (Beam){0};
}

/* Thomas's algorithm over the intervals in `span`, whose ends are free unless clamped. */
static Row *sweep(const BtCurve *curve, BtSpan span)
{
    int count = span.end - span.first;
    g_assert(count > 0);
    Row *rows = g_new(Row, count);
    Beam before = neighbour_at(curve, span.first - 1);
    for (int k = 0; k <= count; k++) {
        int i = span.first + k;
        Beam beam = neighbour_at(curve, i);
        if (k > 0 && k < count && is_c2_joint(curve, i, &before, &beam)) {
            continue_row(&before, &rows[k - 1], &beam, &rows[k]);
        } else {
            if (k > 0)
                end_row(curve, i - 1, &before, &beam, &rows[k - 1]);
            if (k < count)
                start_row(curve, i, &before, &beam, &rows[k]);
        }
        before = beam;
    }
    for (int k = count - 1; k >= 0; k--) {
        if (!rows[k].end_known)
            rows[k].end = rows[k + 1].start;
        rows[k].start = bt_vec_madd(rows[k].start, -rows[k].coupling, rows[k].end);
    }
    return rows;
}

/* How many intervals, from `first` on in `direction`, something before them can reach. */
static int margin(const BtCurve *curve, int first, int direction)
{
    double influence = 1;
    int count = 0;
    for (int i = first;
         count < MAX_MARGIN && influence > NEGLIGIBLE && bt_curve_has_interval(curve, i);
         i += direction) {
        Beam beam = beam_at(curve, i);
        const BtPoint *beyond = bt_curve_point(curve, direction > 0 ? i + 1 : i);
        count++;
        if (beam.rigid || beyond->corner || bt_point_has_handle(beyond))
            break;
        influence *= beam.far / beam.near;
    }
    return count;
}

static BtSpan widen(const BtCurve *curve, BtSpan span)
{
    return (BtSpan){span.first - margin(curve, span.first - 1, -1),
                    span.end + margin(curve, span.end, 1)};
}

static void solve_block(BtCurve *curve, BtSpan kept, BtSpan edited, BtChangedFunc changed,
                        void *data)
{
    BtSpan solved = widen(curve, kept);
    g_autofree Row *rows = sweep(curve, solved);
    for (int k = kept.first; k < kept.end; k++) {
        const Row *row = &rows[k - solved.first];
        int i = bt_curve_wrap(curve, k);
        State *state = (State *)curve->state + i, old = *state;
        *state = (State){{bt_vec_scale(row->start, row->h), bt_vec_scale(row->end, row->h)}};
        if (!changed || (i >= edited.first && i < edited.end))
            continue;
        double change =
            bt_vec_distance(old.d[0], state->d[0]) + bt_vec_distance(old.d[1], state->d[1]);
        if (change > 0)
            changed(curve, i, SHIFT_PER_SLOPE * change, data);
    }
}

static void solve(BtCurve *curve, BtSpan edited, BtChangedFunc changed, void *data)
{
    int n = bt_curve_n_intervals(curve);
    BtSpan kept = widen(curve, edited);
    if (kept.end - kept.first >= n)
        kept = (BtSpan){0, n};
    for (int first = kept.first; first < kept.end; first += BLOCK)
        solve_block(curve, (BtSpan){first, MIN(first + BLOCK, kept.end)}, edited, changed, data);
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    const State *state = (const State *)curve->state + interval;
    const BtPoint *from = &curve->points[interval];
    bt_piece_init_tension(piece, from->tension, from->pos, state->d[0],
                          bt_curve_pos(curve, interval + 1), state->d[1]);
}

static BtVec derivative(const BtCurve *curve, int interval, int end, int order)
{
    return ((const State *)curve->state)[interval].d[end];
}

static int continuity(const BtCurve *curve)
{
    return 2;
}

const BtScheme bt_scheme_tension = {
    .name = "tension",
    .title = N_("Tension Spline"),
    .summary = N_("The classic spline, for data and for paths from other programs."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_TENSION | BT_SCHEME_HANDLES | BT_SCHEME_STEPS |
             BT_SCHEME_CIRCLES | BT_SCHEME_SPLITS,
    .params = {&bt_param_spacing},
    .support = 2,
    .continuity = continuity,
    .load = load,
    .state_size = sizeof(State),
    .solve = solve,
    .derivative = derivative,
};
