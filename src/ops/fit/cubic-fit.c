/* With its ends and their directions fixed, a cubic has two arm lengths left. Gauss–Newton finds
 * their least-squares values on a few probes, and Lawson's reweighting turns that into the least
 * greatest error. The probes only steer: but for an estimate, every vertex and edge is checked
 * before a cubic passes. */
#include "ops/fit/cubic-fit.h"

#include <string.h>

#define PROBES 18
#define MAX_EXTRA_PROBES 6
#define MAX_DESCENT_STEPS 12
#define MAX_LAWSON_STEPS 24
/* An estimate makes do with less. */
#define ESTIMATE_PROBES 8
#define ESTIMATE_LAWSON_STEPS 4
#define ESTIMATE_SWEEPS 2
/* Starts whose arms are this near to each other lead to the same cubic. */
#define SAME_START 0.15
#define MAX_PROJECTION_STEPS 8
/* Of t, in one of those steps. */
#define MAX_SLIDE 0.15
#define MAX_VERIFY_DEPTH 6
/* As shares of the length. The shortest arm still gives its end a direction. */
#define MIN_ARM 1e-3
#define MAX_ARM 1.5
#define MIN_BOUNDED_ARM 0.1
#define MAX_BOUNDED_ARM 0.7
#define MAX_ARM_STEP 0.2
/* Radians by which a free end may turn. */
#define MAX_TURN 0.1
/* An error this many tolerances wide is beyond what another start can mend. */
#define HOPELESS 50

enum {
    ARM0,
    ARM1,
    TURN,
    N_UNKNOWNS
};

typedef struct {
    BtVec p;
    double share; /* of the length */
    double t, weight, error;
    double slope[N_UNKNOWNS]; /* of the error */
    double drift[2];          /* of t, with each arm */
} Probe;

typedef struct {
    const BtCubicFit *job;
    double length, min_arm, max_arm;
    double x[N_UNKNOWNS];
    BtCubic cubic;
    Probe probes[PROBES + MAX_EXTRA_PROBES];
    int n_probes, n_placed;
    double worst, rms, least_rms;
} Fit;

static void add_probe(Fit *self, BtVec p, double length, double t, double weight)
{
    self->probes[self->n_probes++] =
        (Probe){.p = p,
                .share = (length - self->job->samples[0].length) / self->length,
                .t = t,
                .weight = weight};
}

/* Spread by length and by vertex count alike, so that neither a long flat nor a tight turn hides.
 */
static void place_probes(Fit *self)
{
    const BtSample *s = self->job->samples;
    int last = self->job->count - 1, i = 0;
    double per_vertex = 0.5 / last, per_length = 0.5 / self->length;
    int count = self->n_placed = self->job->estimate ? ESTIMATE_PROBES : PROBES;
    for (int k = 0; k < count; k++) {
        double want = (k + 0.75) / (count + 0.5) + per_length * s[0].length;
        for (int high = last; high - i > 1;) {
            int middle = (i + high) / 2;
            if (middle * per_vertex + s[middle].length * per_length <= want)
                i = middle;
            else
                high = middle;
        }
        double step = s[i + 1].length - s[i].length;
        double f =
            (want - i * per_vertex - s[i].length * per_length) / (per_vertex + step * per_length);
        add_probe(self, bt_vec_lerp(s[i].p, s[i + 1].p, f), s[i].length + f * step, 0, 1);
    }
}

/* Moves *t, no lower than `least`, to where the cubic is nearest to p. */
static inline BtJet project(const BtCubic *cubic, BtVec p, double least, double precision,
                            double *t)
{
    BtJet jet = bt_cubic_eval(cubic, *t);
    for (int step = 0; step < MAX_PROJECTION_STEPS; step++) {
        double square = bt_vec_dot(jet.d1, jet.d1),
               along = bt_vec_dot(bt_vec_sub(p, jet.p), jet.d1);
        if (along * along <= precision * precision * square)
            break;
        double next = *t + CLAMP(along / square, -MAX_SLIDE, MAX_SLIDE);
        *t = CLAMP(next, least, 1);
        jet = bt_cubic_eval(cubic, *t);
    }
    return jet;
}

static inline double slide(double t, double by)
{
    by = MIN(by, MAX_SLIDE);
    t += MAX(by, -MAX_SLIDE);
    t = MIN(t, 1);
    return MAX(t, 0);
}

/* Measures each probe from its place on the cubic, and moves that place a step closer. Gives the
 * longest step. The probes do not wait for each other, which a processor can overlap. */
static double sweep_probes(Fit *self, BtVec start, BtVec end, BtVec side)
{
    const BtVec *p = self->cubic.p, origin = p[0];
    BtVec a = bt_vec_sub(p[1], p[0]), b = bt_vec_sub(p[2], p[1]), c = bt_vec_sub(p[3], p[2]);
    BtVec c1 = bt_vec_scale(a, 3), c2 = bt_vec_mix(3, b, -3, a),
          c3 = bt_vec_madd(bt_vec_add(a, c), -2, b);
    double longest = 0, turning = self->job->free_end ? self->x[ARM1] : 0;

    for (Probe *probe = self->probes; probe < self->probes + self->n_probes; probe++) {
        double t = probe->t, b1 = 3 * t * (1 - t) * (1 - t), b2 = 3 * t * t * (1 - t);
        BtVec inner = bt_vec_madd(c2, t, c3), outer = bt_vec_madd(c1, t, inner);
        BtVec gap = bt_vec_madd(bt_vec_sub(origin, probe->p), t, outer),
              d1 = bt_vec_madd(outer, t, bt_vec_madd(inner, t, c3));
        double inverse = 1 / sqrt(bt_vec_dot(d1, d1) + G_MINDOUBLE);
        BtVec tangent = bt_vec_scale(d1, inverse);
        double along = bt_vec_dot(gap, tangent);
        probe->error = bt_vec_cross(tangent, gap);
        probe->slope[ARM0] = b1 * bt_vec_cross(tangent, start);
        probe->slope[ARM1] = b2 * bt_vec_cross(tangent, end);
        probe->slope[TURN] = b2 * turning * bt_vec_cross(tangent, side);
        probe->drift[ARM0] = -b1 * inverse * bt_vec_dot(tangent, start);
        probe->drift[ARM1] = -b2 * inverse * bt_vec_dot(tangent, end);
        probe->t = slide(t, -along * inverse);
        longest = MAX(longest, fabs(along));
    }
    return longest;
}

static void measure(Fit *self)
{
    const BtSample *first = self->job->samples, *last = first + self->job->count - 1;
    BtVec start = bt_vec_scale(self->job->start_direction, self->length),
          end = bt_vec_scale(last->direction, -self->length);
    BtVec side = bt_vec_perp(end);
    end = bt_vec_madd(end, self->x[TURN], side);
    self->cubic = (BtCubic){{first->p, bt_vec_madd(first->p, self->x[ARM0], start),
                             bt_vec_madd(last->p, self->x[ARM1], end), last->p}};
    /* A place that is off along the curve adds only the square of that to the error across it. */
    double precision = MAX(self->job->tolerance, 0.1 * sqrt(self->job->tolerance * self->length));
    for (int left = self->job->estimate ? ESTIMATE_SWEEPS : MAX_PROJECTION_STEPS; left > 0; left--)
        if (sweep_probes(self, start, end, side) <= precision)
            break;
    double squares = 0, weights = 0;
    self->worst = 0;
    for (const Probe *probe = self->probes; probe < self->probes + self->n_probes; probe++) {
        squares += probe->weight * probe->error * probe->error;
        weights += probe->weight;
        self->worst = MAX(self->worst, fabs(probe->error));
    }
    self->rms = sqrt(squares / weights);
}

/* Solves the damped normal equations. An unknown that presses on its bound is held there. */
static void gauss_newton(const Fit *self, double step[N_UNKNOWNS])
{
    double a[N_UNKNOWNS][N_UNKNOWNS + 1] = {{0}};
    for (const Probe *probe = self->probes; probe < self->probes + self->n_probes; probe++) {
        const double *slope = probe->slope;
        double first = probe->weight * slope[ARM0], second = probe->weight * slope[ARM1],
               third = probe->weight * slope[TURN];
        a[ARM0][ARM0] += first * slope[ARM0];
        a[ARM0][ARM1] += first * slope[ARM1];
        a[ARM0][TURN] += first * slope[TURN];
        a[ARM1][ARM1] += second * slope[ARM1];
        a[ARM1][TURN] += second * slope[TURN];
        a[TURN][TURN] += third * slope[TURN];
        a[ARM0][N_UNKNOWNS] -= first * probe->error;
        a[ARM1][N_UNKNOWNS] -= second * probe->error;
        a[TURN][N_UNKNOWNS] -= third * probe->error;
    }
    a[ARM1][ARM0] = a[ARM0][ARM1];
    a[TURN][ARM0] = a[ARM0][TURN];
    a[TURN][ARM1] = a[ARM1][TURN];
    double damping = 1e-9 * (a[ARM0][ARM0] + a[ARM1][ARM1]) + 1e-20 * self->length * self->length;
    for (int i = 0; i < N_UNKNOWNS; i++) {
        bool held = i == TURN ? fabs(self->x[i]) >= MAX_TURN && self->x[i] * a[i][N_UNKNOWNS] > 0
                              : self->x[i] <= self->min_arm && a[i][N_UNKNOWNS] < 0;
        a[i][i] += held ? 1e20 * damping : damping;
    }
    for (int i = 0; i < N_UNKNOWNS; i++)
        for (int row = 0; row < N_UNKNOWNS; row++) {
            double factor = row == i ? 0 : a[row][i] / a[i][i];
            for (int j = i; j <= N_UNKNOWNS; j++)
                a[row][j] -= factor * a[i][j];
        }
    for (int i = 0; i < N_UNKNOWNS; i++)
        step[i] = a[i][N_UNKNOWNS] / a[i][i];
}

/* One step, halved while it makes matters worse. Gives the share of the error that is left. */
static double descend(Fit *self)
{
    double step[N_UNKNOWNS], from[N_UNKNOWNS], before = self->rms;
    gauss_newton(self, step);
    memcpy(from, self->x, sizeof from);
    double largest = MAX(fabs(step[ARM0]), fabs(step[ARM1]));
    if (!isfinite(largest + step[TURN]))
        return 1;
    double scale = largest > MAX_ARM_STEP ? MAX_ARM_STEP / largest : 1;
    for (int attempt = 0; attempt < 3; attempt++, scale /= 3) {
        double arm0 = self->x[ARM0], arm1 = self->x[ARM1];
        for (int i = 0; i < N_UNKNOWNS; i++) {
            double x = from[i] + scale * step[i];
            self->x[i] =
                i == TURN ? CLAMP(x, -MAX_TURN, MAX_TURN) : CLAMP(x, self->min_arm, self->max_arm);
        }
        for (Probe *probe = self->probes; probe < self->probes + self->n_probes; probe++)
            probe->t = slide(probe->t, probe->drift[ARM0] * (self->x[ARM0] - arm0) +
                                           probe->drift[ARM1] * (self->x[ARM1] - arm1));
        measure(self);
        if (self->rms <= before)
            break;
    }
    return self->rms / before;
}

/* Whether the cubic between two of its jets stays within the tolerance of the edge from p to q. */
static bool hugs_edge(const Fit *self, double t0, const BtJet *a, double t1, const BtJet *b,
                      BtVec p, BtVec q, int depth)
{
    double arm = (t1 - t0) / 3, tolerance = self->job->tolerance;
    if (bt_segment_distance(p, q, bt_vec_madd(a->p, arm, a->d1)) <= tolerance &&
        bt_segment_distance(p, q, bt_vec_madd(b->p, -arm, b->d1)) <= tolerance)
        return true;
    double t = (t0 + t1) / 2;
    BtJet middle = bt_cubic_eval(&self->cubic, t);
    return depth < MAX_VERIFY_DEPTH && bt_segment_distance(p, q, middle.p) <= tolerance &&
           hugs_edge(self, t0, a, t, &middle, p, q, depth + 1) &&
           hugs_edge(self, t, &middle, t1, b, p, q, depth + 1);
}

/* Pairs each vertex with a place on the cubic, in order. If each pair is close and the cubic
 * between two pairs keeps to their edge, then each curve is close to the other. The first place
 * that fails becomes a probe. */

static bool verify(Fit *self)
{

    const BtSample *s = self->job->samples;
    double t0 = 0, tolerance = self->job->tolerance;
    BtJet a = bt_cubic_eval(&self->cubic, 0);
    for (int i = 1; i < self->job->count; i++) {
        double step = s[i].length - s[i - 1].length,
               guess = t0 + MIN(step / bt_vec_length(a.d1), 0.15 + step / self->length);
        double t = i == self->job->count - 1 ? 1 : MIN(guess, 1);
        BtJet b = project(&self->cubic, s[i].p, t0, tolerance / 16, &t);
        bool near = bt_vec_distance(b.p, s[i].p) <= tolerance;
        if (!near || !hugs_edge(self, t0, &a, t, &b, s[i - 1].p, s[i].p, 0)) {
            int at = near ? i - 1 : MIN(i + self->job->count / (4 * PROBES), self->job->count - 1),
                next = near ? i : at;
            if (self->n_probes < (int)G_N_ELEMENTS(self->probes))
                add_probe(self, bt_vec_lerp(s[at].p, s[next].p, 0.5), s[at].length,
                          near ? (t0 + t) / 2 : t, 1);
            return false;
        }
        t0 = t;
        a = b;
    }
    return true;
}

static void reweight(Fit *self)
{
    double sum = 0;
    for (int k = 0; k < self->n_probes; k++)
        sum += self->probes[k].weight *= fabs(self->probes[k].error) + 1e-3 * self->job->tolerance;
    double squares = 0;
    for (int k = 0; k < self->n_probes; k++) {
        self->probes[k].weight *= self->n_probes / sum;
        squares += self->probes[k].weight * self->probes[k].error * self->probes[k].error;
    }
    self->rms = sqrt(squares / self->n_probes);
}

/* Roughly where a cubic with these arms has covered a share of its length: as if it were straight.
 */
static double parameter_at(const double arms[2], double share)
{
    double t = share, s = 1 - t, first = arms[0], second = 1 - arms[1];
    double covered = t * (3 * s * (s * first + t * second) + t * t),
           speed = 3 * (s * s * first + 2 * s * t * (second - first) + t * t * arms[1]);
    return slide(t, (share - covered) / MAX(speed, 0.8));
}

static bool search_from(Fit *self, const double arms[2])
{
    double tolerance = self->job->tolerance;

    self->x[ARM0] = arms[0];
    self->x[ARM1] = arms[1];
    self->x[TURN] = 0;
    self->n_probes = self->n_placed;
    for (int k = 0; k < self->n_probes; k++) {
        self->probes[k].t = parameter_at(arms, self->probes[k].share);
        self->probes[k].weight = 1;
    }
    measure(self);
    for (int step = 0; step < MAX_DESCENT_STEPS && self->worst > tolerance / 16; step++)
        if (!(descend(self) < 0.95))
            break;
    self->least_rms = MIN(self->least_rms, self->rms);
    /* The weighted error is a floor under the greatest error of every cubic nearby. */
    for (int left = self->job->estimate ? ESTIMATE_LAWSON_STEPS : MAX_LAWSON_STEPS;
         left > 0 && self->rms <= tolerance; left--) {
        if (self->worst <= tolerance) {
            if (self->job->estimate || verify(self))
                return true;
            measure(self);
        }
        reweight(self);
        descend(self);
    }
    return false;
}

bool bt_cubic_fit(BtCubicFit *job, BtCubic *cubic)
{
    const double starts[][2] = {
        {job->arms[0], job->arms[1]}, {0.33, 0.33}, {0.1, 0.55}, {0.55, 0.1}};
    Fit fit = {.job = job, .length = job->samples[job->count - 1].length - job->samples[0].length};
    if (!(fit.length > 0))
        return false;
    fit.min_arm = job->bounded_arms ? MIN_BOUNDED_ARM : MIN_ARM;
    fit.max_arm = job->bounded_arms ? MAX_BOUNDED_ARM : MAX_ARM;

    place_probes(&fit);
    fit.least_rms = job->error = INFINITY;
    guint first = job->arms[0] > 0 ? 0 : 1;
    guint end = job->starts == BT_STARTS_FIRST ? first + 1 : G_N_ELEMENTS(starts);
    for (guint i = first; i < end; i++) {
        if (job->starts == BT_STARTS_OTHERS &&
            hypot(starts[i][0] - starts[first][0], starts[i][1] - starts[first][1]) < SAME_START)
            continue;
        bool fits = search_from(&fit, starts[i]);
        job->error = fit.least_rms;
        if (fits) {
            *cubic = fit.cubic;
            job->arms[0] = fit.x[ARM0];
            job->arms[1] = fit.x[ARM1];
            return true;
        }
        if (fit.rms > HOPELESS * job->tolerance && i >= 1)
            break;
    }
    return false;
}
