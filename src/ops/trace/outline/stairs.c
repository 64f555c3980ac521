#include "ops/trace/outline/stairs.h"

/* Pixels: the least length of the two sides of a square corner together. Shorter ones are the
 * ragged edge of a scan, or a small round dot. */
#define LEAST_CORNER 5

/* A straight run of cracks. */
typedef struct {
    int first, length;
    BtVec outward;
} Run;

static bool faces_same_way(BtCrack a, BtCrack b)
{
    return a.dx == b.dx && a.dy == b.dy;
}

static GArray *list_runs(const BtCrack *cracks, int count)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    int start = 0;
    while (faces_same_way(cracks[start], cracks[(start + count - 1) % count]))
        start++;
    for (int at = start, end; at < start + count; at = end) {
        BtCrack crack = cracks[at % count];
        for (end = at + 1; faces_same_way(cracks[end % count], crack);)
            end++;
        g_array_append_vals(runs, &(Run){at, end - at, bt_vec(crack.dx, crack.dy)}, 1);
    }
    return runs;
}

/* What lies at one end of a tread. */
typedef struct {
    double rise; /* Outward to the middle of the riser: ±0.5 px, or 0 where there is no step. */
    int next_length; /* The length of the tread beyond the riser. */
} Step;

/* `side` is -1 for the start of the run, and 1 for its end. */
static Step step_beside(const Run *runs, int n_runs, int index, int side)
{
    const Run *tread = &runs[index], *riser = &runs[(index + side + n_runs) % n_runs],
              *next = &runs[(index + 2 * side + n_runs) % n_runs];
    if (riser->length > 1 || !bt_vec_equal(next->outward, tread->outward))
        return (Step){0, 0};
    return (Step){-0.5 * side * bt_vec_cross(tread->outward, riser->outward), next->length};
}

/* How far along a tread the ramp from a riser reaches. On an even slope the two ramps meet in the
 * middle. A tread far longer than the next one is a level side that ends in a bend, and only its
 * end is ramped. */
static double ramp_length(int length, Step step, bool is_slope)
{
    return MIN(is_slope ? length : MAX(length, step.next_length), 2 * step.next_length + 1) / 2.0;
}

/* How far outward the ramps move the sample of a run's crack. */
static double shift_of(const Run *runs, int n_runs, int index, int crack)
{
    const Step steps[] = {step_beside(runs, n_runs, index, -1),
                          step_beside(runs, n_runs, index, 1)};
    bool is_slope = steps[0].rise * steps[1].rise < 0;
    int length = runs[index].length;
    double shift = 0;
    for (int end = 0; end < 2; end++) {
        double from_end = end ? length - crack - 0.5 : crack + 0.5,
               own = steps[end].rise *
                     MAX(1 - from_end / ramp_length(length, steps[end], is_slope), 0);
        shift = fabs(own) > fabs(shift) ? own : shift;
    }
    return shift;
}

static bool ends_in_square_corner(const Run *runs, int n_runs, int index)
{
    return runs[index].length + runs[(index + 1) % n_runs].length >= LEAST_CORNER &&
           step_beside(runs, n_runs, index, 1).rise == 0 &&
           step_beside(runs, n_runs, (index + 1) % n_runs, -1).rise == 0;
}

GArray *bt_ramp_stairs(const BtCrack *cracks, const BtTrackSample *samples, int count)
{
    g_autoptr(GArray) list = list_runs(cracks, count);
    GArray *ramped = g_array_sized_new(FALSE, FALSE, sizeof(BtTrackSample), count);
    const Run *runs = &g_array_index(list, Run, 0);
    int n_runs = (int)list->len;
    for (int i = 0; i < n_runs; i++) {
        BtTrackSample sample = {0};
        for (int k = 0; k < runs[i].length; k++) {
            sample = samples[(runs[i].first + k) % count];
            sample.p = bt_vec_madd(sample.p, shift_of(runs, n_runs, i, k), runs[i].outward);
            g_array_append_val(ramped, sample);
        }
        if (!ends_in_square_corner(runs, n_runs, i))
            continue;
        int next = (i + 1) % n_runs;
        sample.p = bt_vec_madd(sample.p, 0.5, bt_vec_perp(runs[i].outward));
        sample.p = bt_vec_madd(sample.p, shift_of(runs, n_runs, next, 0), runs[next].outward);
        sample.room = 0;
        g_array_append_vals(ramped, (BtTrackSample[]){sample, sample}, 2);
    }
    return ramped;
}
