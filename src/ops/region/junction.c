#include "ops/region/junction.h"

/* Where curves only touch, Newton's method gains one bit a step. */
#define MAX_STEPS 40
#define PROJECTION_STEPS 24
#define MAX_STEP 0.25
#define SCAN_ROUNDS 6
#define SCAN_SAMPLES 64
/* The most of a part that one of its ends may take away. */
#define MAX_SHRINK 0.45

/* One end of a part. */
typedef struct {
    const BtCurve *curve;
    double u;
    double low, high; /* that it may move to */
} End;

static End end_of(const BtPart *part, bool last)
{
    double u = last ? part->to : part->from,
           inner = u + MAX_SHRINK * ((last ? part->from : part->to) - u);
    End end = {part->curve, u, inner < u ? inner : u - 1, inner < u ? u + 1 : inner};
    if (!part->curve->settings.closed) {
        end.low = fmax(end.low, 0);
        end.high = fmin(end.high, bt_curve_n_intervals(part->curve));
    }
    return end;
}

static BtJet jet_at(const End *self, double u)
{
    int n = bt_curve_n_intervals(self->curve);
    return bt_curve_eval(self->curve, self->curve->settings.closed ? u - n * floor(u / n) : u);
}

static double step_from(const End *self, double u, double change)
{
    double next = u + CLAMP(change, -MAX_STEP, MAX_STEP);
    return isnan(next) ? u : CLAMP(next, self->low, self->high);
}

/* The u near `u` at which the curve comes closest to a place. */
static double project(const End *self, double u, BtVec target)
{
    BtJet jet = jet_at(self, u);
    double damping = 1;
    for (int step = 0; step < PROJECTION_STEPS; step++) {
        double change = bt_vec_dot(bt_vec_sub(target, jet.p), jet.d1) / bt_vec_dot(jet.d1, jet.d1),
               next = step_from(self, u, damping * CLAMP(change, -MAX_STEP, MAX_STEP));
        BtJet there = jet_at(self, next);
        if (fabs(next - u) < 1e-10)
            break;
        if (bt_vec_distance(there.p, target) < bt_vec_distance(jet.p, target)) {
            u = next;
            jet = there;
        } else {
            damping /= 2;
        }
    }
    return u;
}

/* By ever finer sampling, which needs no derivative. */
static double scan(const End *self, BtVec target)
{
    double best = self->low, least = INFINITY, low = self->low, high = self->high;
    for (int round = 0; round < SCAN_ROUNDS; round++) {
        double step = (high - low) / SCAN_SAMPLES;
        for (int k = 0; k <= SCAN_SAMPLES; k++) {
            double distance = bt_vec_distance(jet_at(self, low + k * step).p, target);
            best = distance < least ? low + k * step : best;
            least = fmin(least, distance);
        }
        low = fmax(best - step, self->low);
        high = fmin(best + step, self->high);
    }
    return best;
}

/* Newton's method stalls where the curve all but stops. */
double bt_curve_locate(const BtCurve *self, int interval, double guess, BtVec place, double radius)
{
    End end = {self, guess, interval, interval + 1};
    double u = project(&end, guess, place), miss = bt_vec_distance(jet_at(&end, u).p, place);
    if (miss <= radius)
        return u;
    double found = scan(&end, place);
    return bt_vec_distance(jet_at(&end, found).p, place) < miss - radius ? found : u;
}

static bool move_to_point(End *self, double radius)
{
    double whole = round(self->u);
    BtVec p = jet_at(self, self->u).p;
    /* The middle tells a point that is near from one that a loop comes back to. */
    if (whole < self->low || whole > self->high ||
        bt_vec_distance(jet_at(self, whole).p, p) > radius ||
        bt_vec_distance(jet_at(self, (whole + self->u) / 2).p, p) > radius)
        return false;
    self->u = whole;
    return true;
}

static bool meet_at_point(End *a, End *b, double radius)
{
    bool first = move_to_point(a, radius), second = move_to_point(b, radius);
    if (first && !second)
        b->u = project(b, b->u, jet_at(a, a->u).p);
    else if (second && !first)
        a->u = project(a, a->u, jet_at(b, b->u).p);
    return first || second;
}

/* A crossing counts only if the curves stay together all the way to it. */
static void meet_at_crossing(End *a, End *b, double radius)
{
    double s = a->u, t = b->u;
    for (int step = 0; step < MAX_STEPS; step++) {
        BtJet p = jet_at(a, s), q = jet_at(b, t);
        BtVec gap = bt_vec_sub(q.p, p.p), half_way = jet_at(a, (s + a->u) / 2).p;
        if (bt_vec_magnitude(gap) <= 1e-11 * radius + 4e-16 * bt_vec_magnitude(p.p)) {
            if (bt_vec_distance(jet_at(b, project(b, (t + b->u) / 2, half_way)).p, half_way) >
                2 * radius)
                break;
            a->u = s;
            b->u = t;
            return;
        }
        double determinant = bt_vec_cross(p.d1, q.d1);
        s = step_from(a, s, bt_vec_cross(gap, q.d1) / determinant);
        t = step_from(b, t, bt_vec_cross(gap, p.d1) / determinant);
    }
    b->u = project(b, b->u, jet_at(a, a->u).p);
}

void bt_parts_meet(BtPart *before, BtPart *after, double radius)
{
    End a = end_of(before, true), b = end_of(after, false);
    if (!meet_at_point(&a, &b, radius)) {
        meet_at_crossing(&a, &b, radius);
        meet_at_point(&a, &b, radius);
    }
    before->to = a.u;
    after->from = b.u;
}
