/* Moves a few links in a row until they fit their samples best.
 *
 * It is nonlinear least squares, by the Levenberg–Marquardt method, over the links' ends, angles
 * and handles. Smooth joints and level directions are penalties, whose weight the caller raises in
 * the end. A sample is compared with where the edge would be seen, and not with the link itself:
 * blur pulls an edge toward the inside of every bend and corner. The energy never rises. */
#include "ops/trace/fit/link.h"

#include <string.h>

/* The numbers that describe a link. A line has the first four, and an arc the first five. */
enum {
    X0,
    Y0,
    X1,
    Y1,
    ANGLE0,
    ANGLE1,
    ARM0,
    ARM1,
    N_VALUES
};

#define MAX_UNKNOWNS (6 * BT_MAX_STRETCH + 2)
/* In place of the index of an unknown, or of a link: something that does not move. */
#define FIXED (-1)
/* A loose end is held to the track's end as firmly as this many pixels of track would hold it. */
#define END_WEIGHT 0.1
/* In prices: the penalty for a squared radian of bend at a smooth joint. */
#define JOINT_WEIGHT 600
/* In prices: the penalty for a handle that is a whole chord off its natural length. */
#define ARM_WEIGHT 1.5
/* In prices: the penalty for a jump in curvature as large as the curvature itself. */
#define JUMP_WEIGHT 0.12
/* The limits of a link that makes sense. Its ends are within MAX_BEND radians of its chord. It is
 * at least LEAST_CHORD pixels long, and at most MAX_STRETCHING times as long as its samples, plus
 * the job's overrun. If both its corners turn by over HAIRPIN radians, samples must support it. */
#define MAX_BEND 1.95
#define LEAST_CHORD 0.05
#define MAX_STRETCHING 1.3
#define HAIRPIN 2.3
/* The shortest and the longest handle, as shares of the chord. */
#define MIN_ARM 0.07
#define MAX_ARM 0.95
/* In standard deviations of the blur: the most that a bend pulls an edge inward, and how far from
 * a corner its pull is looked for. */
#define MAX_BEND_PULL 0.4
#define CORNER_REACH 20
/* In prices: a step that promises less is not taken. */
#define LEAST_GAIN 0.004

/* The normal equations at one position of the links, with the misfit there. */
typedef struct {
    double matrix[MAX_UNKNOWNS][MAX_UNKNOWNS], gradient[MAX_UNKNOWNS];
    BtMisfit misfit;
} System;

typedef struct {
    const BtChainJob *job;
    BtAdjustment adjustment;
    int unknown[BT_MAX_STRETCH][N_VALUES], n_unknowns;
    double scale[MAX_UNKNOWNS]; /* The square of the pixels that a unit of each unknown moves. */
} Problem;

static double *value_of(BtLink *link, int value)
{
    double *values[] = {&link->p[0].x,   &link->p[0].y,   &link->p[1].x, &link->p[1].y,
                        &link->angle[0], &link->angle[1], &link->arm[0], &link->arm[1]};
    return values[value];
}

static int count_values(const BtLink *link)
{
    return link->kind == BT_LINK_LINE ? ANGLE0 : link->kind == BT_LINK_ARC ? ANGLE1 : N_VALUES;
}

/* Gives each free value an index. Two links share the unknowns of the joint between them. */
static void number_unknowns(Problem *self, const BtStretch *stretch)
{
    memset(self->unknown, FIXED, sizeof self->unknown);
    for (int i = 0; i < stretch->count; i++) {
        const BtLink *link = &stretch->links[i];
        for (int value = i > 0 || stretch->whole || stretch->loose[0] ? X0 : ANGLE0;
             value < count_values(link); value++) {
            if ((value == X1 || value == Y1) && !(stretch->loose[1] && i + 1 == stretch->count))
                continue;
            self->scale[self->n_unknowns] =
                value == ANGLE0 || value == ANGLE1
                    ? 0.05 * bt_vec_dot(bt_link_chord(link), bt_link_chord(link)) + 0.05
                    : 1;
            self->unknown[i][value] = self->n_unknowns++;
        }
    }
    for (int i = !stretch->whole; i < stretch->count; i++)
        memcpy(&self->unknown[(i + stretch->count - 1) % stretch->count][X1], self->unknown[i],
               2 * sizeof(int));
}

/* The link before (-1) or after (1) another, or NULL. *index is FIXED outside the stretch. */
static const BtLink *neighbour(const BtStretch *self, int of, int step, int *index)
{
    *index = self->whole ? (of + step + self->count) % self->count : of + step;
    if (*index >= 0 && *index < self->count)
        return &self->links[*index];
    *index = FIXED;
    return step < 0 ? self->before : self->after;
}

/* Hands samples over at each joint, until they lie on their own side of its bisector. */
static void share_samples(BtStretch *self, const BtChainJob *job)
{
    for (int i = !self->whole; i < self->count; i++) {
        BtLink *a = &self->links[(i + self->count - 1) % self->count], *b = &self->links[i];
        BtVec ahead = bt_vec_add(bt_vec_polar(1, a->angle[1]), bt_vec_polar(1, b->angle[0]));
        int moved = 0;
        while (moved < b->count &&
               bt_vec_dot(bt_vec_sub(bt_chain_sample(job, b->first + moved)->p, b->p[0]), ahead) <
                   0)
            moved++;
        while (moved <= 0 && -moved < a->count &&
               bt_vec_dot(bt_vec_sub(bt_chain_sample(job, b->first + moved - 1)->p, b->p[0]),
                          ahead) > 0)
            moved--;
        a->count += moved;
        b->count -= moved;
        b->first = (b->first + moved + job->count) % job->count;
    }
}

/* What is worked out once for a link, and used for each of its samples. */
typedef struct {
    const BtLink *link;
    BtVec chord, tangent[2];
    double length, curvature;
    BtCubic cubic;
    struct {
        BtVec tangent; /* The direction of the other link at the corner. */
        double depth;  /* How far blur pulls the tip behind each side, signed as the turn; or 0. */
        double spread; /* The distance from the other side over which that pull fades. */
    } corners[2];
} Frame;

/* The half-tone line of a blurred wedge is a bivariate normal's median. These constants follow it
 * to a few percent, from a slight kink to a hairpin. */
static void set_corner(Frame *self, int end, const BtLink *other, double blur)
{
    double turn = end ? bt_turn(self->link->angle[1], other->angle[0])
                      : bt_turn(other->angle[1], self->link->angle[0]),
           h = sin(turn / 2);
    self->corners[end].tangent = bt_vec_polar(1, other->angle[!end]);
    self->corners[end].depth = blur * 0.8 * h / (1 + 0.19 * h * h * h * h);
    self->corners[end].spread = blur * 2 * h / (1 + 0.3 * h * h);
}

static Frame frame_of(const BtStretch *stretch, int index, double blur)
{
    const BtLink *link = &stretch->links[index];
    Frame self = {.link = link,
                  .chord = bt_link_chord(link),
                  .tangent = {bt_vec_polar(1, link->angle[0]), bt_vec_polar(1, link->angle[1])}};
    self.length = MAX(bt_vec_length(self.chord), 1e-6);
    self.curvature = 2 * bt_vec_cross(self.tangent[0], self.chord) / (self.length * self.length);
    if (link->kind == BT_LINK_CUBIC)
        self.cubic =
            (BtCubic){{link->p[0], bt_vec_madd(link->p[0], link->arm[0], self.tangent[0]),
                       bt_vec_madd(link->p[1], -link->arm[1], self.tangent[1]), link->p[1]}};
    for (int end = 0, unused; end < 2; end++) {
        const BtLink *other = neighbour(stretch, index, end ? 1 : -1, &unused);
        if (other && !(end ? other : link)->smooth)
            set_corner(&self, end, other, blur);
    }
    return self;
}

/* A place's distance from a link toward bt_vec_perp(), with its derivatives by the link's values.
 */
typedef struct {
    double distance, curvature, slope[N_VALUES];
} Foot;

static void set_slope(Foot *self, int value, BtVec slope)
{
    self->slope[value] = slope.x;
    self->slope[value + 1] = slope.y;
}

static void foot_on_line(const Frame *frame, BtVec p, Foot *foot)
{
    BtVec q = bt_vec_sub(p, frame->link->p[0]), normal = bt_vec_perp(frame->tangent[0]);
    double share = bt_vec_dot(q, frame->tangent[0]) / frame->length;
    foot->distance = bt_vec_dot(q, normal);
    set_slope(foot, X0, bt_vec_scale(normal, share - 1));
    set_slope(foot, X1, bt_vec_scale(normal, -share));
}

/* The circle is q · n = k q² / 2, which holds down to a curvature of 0. */
static void foot_on_arc(const Frame *frame, BtVec p, Foot *foot)
{
    BtVec q = bt_vec_sub(p, frame->link->p[0]), tangent = frame->tangent[0],
          normal = bt_vec_perp(tangent);
    double k = frame->curvature, square = bt_vec_dot(q, q),
           share = square / (frame->length * frame->length),
           level = bt_vec_dot(q, normal) - k * square / 2;
    BtVec by_end = bt_vec_mix(-share, normal, share * k, frame->chord);
    foot->distance = 2 * level / (1 + sqrt(MAX(1 - 2 * k * level, 0)));
    foot->curvature = k;
    set_slope(foot, X0, bt_vec_sub(bt_vec_mix(k, q, -1, normal), by_end));
    set_slope(foot, X1, by_end);
    foot->slope[ANGLE0] = share * bt_vec_dot(frame->chord, tangent) - bt_vec_dot(q, tangent);
}

/* *t is where to start looking, and gets the place found. */
static void foot_on_cubic(const Frame *frame, BtVec p, double *t, Foot *foot)
{
    BtJet jet = bt_cubic_eval(&frame->cubic, *t);
    double speed2 = bt_vec_dot(jet.d1, jet.d1) + 1e-12,
           along = bt_vec_dot(bt_vec_sub(p, jet.p), jet.d1) / speed2;
    for (int step = 0; step < 4 && along * along * speed2 > 0.01; step++) {
        *t = CLAMP(*t + CLAMP(along, -0.3, 0.3), 0, 1);
        jet = bt_cubic_eval(&frame->cubic, *t);
        speed2 = bt_vec_dot(jet.d1, jet.d1) + 1e-12;
        along = bt_vec_dot(bt_vec_sub(p, jet.p), jet.d1) / speed2;
    }
    BtVec normal = bt_vec_scale(bt_vec_perp(jet.d1), 1 / sqrt(speed2));
    double s = 1 - *t, first = 3 * s * s * *t, second = 3 * s * *t * *t, start = s * s * s + first;
    foot->distance = bt_vec_dot(bt_vec_sub(p, jet.p), normal);
    foot->curvature = bt_vec_dot(jet.d2, normal) / speed2;
    set_slope(foot, X0, bt_vec_scale(normal, -start));
    set_slope(foot, X1, bt_vec_scale(normal, start - 1));
    foot->slope[ANGLE0] = -first * frame->link->arm[0] * bt_vec_cross(frame->tangent[0], normal);
    foot->slope[ANGLE1] = second * frame->link->arm[1] * bt_vec_cross(frame->tangent[1], normal);
    foot->slope[ARM0] = -first * bt_vec_dot(frame->tangent[0], normal);
    foot->slope[ARM1] = second * bt_vec_dot(frame->tangent[1], normal);
}

/* How far from the link blur makes the edge appear, near a place. */
static double pull_of_blur(const Frame *frame, BtVec p, const Foot *foot, double blur)
{
    double pull = CLAMP(blur * foot->curvature / 2, -MAX_BEND_PULL, MAX_BEND_PULL) * blur;
    for (int end = 0; end < 2; end++) {
        BtVec q = bt_vec_sub(p, frame->link->p[end]);
        if (frame->corners[end].depth == 0 ||
            bt_vec_dot(q, q) > CORNER_REACH * CORNER_REACH * blur * blur)
            continue;
        double z = MAX((bt_vec_cross(frame->corners[end].tangent, q) - foot->distance) /
                           frame->corners[end].spread,
                       0);
        if (z < 3)
            pull += frame->corners[end].depth * exp(-z * (1.25 + 0.3 * z));
    }
    return pull;
}

/* Adds one residual to the system, with its derivatives by some unknowns. */
static void add_row(System *system, double weight, double residual, const int *unknowns,
                    const double *slopes, int count)
{
    system->misfit.energy += weight * residual * residual;
    for (int j = 0; j < count; j++) {
        if (unknowns[j] == FIXED || slopes[j] == 0)
            continue;
        double pull = weight * slopes[j], *row = system->matrix[unknowns[j]];
        system->gradient[unknowns[j]] += pull * residual;
        for (int k = 0; k < count; k++)
            if (unknowns[k] != FIXED)
                row[unknowns[k]] += pull * slopes[k];
    }
}

/* A link may not run far beyond its samples, where nothing would hold it. */
static bool makes_sense(const Frame *frame, double measured, const BtChainJob *job)
{
    const BtLink *link = frame->link;
    bool doubles_back = frame->length > MAX_STRETCHING * measured || link->count < 3;
    for (int end = 0; end < 2; end++)
        doubles_back &= bt_vec_dot(frame->tangent[end], frame->corners[end].tangent) < cos(HAIRPIN);
    for (int end = 0; end < 2; end++)
        if (doubles_back || !bt_box_contains(job->bounds, link->p[end]) ||
            bt_vec_dot(frame->tangent[end], frame->chord) < cos(MAX_BEND) * frame->length ||
            (link->kind == BT_LINK_CUBIC && link->arm[end] > MAX_ARM * frame->length))
            return false;
    return frame->length > LEAST_CHORD && frame->length <= MAX_STRETCHING * measured + job->overrun;
}

static void add_samples(const Problem *self, const BtStretch *stretch, int index, System *system)
{
    const BtChainJob *job = self->job;
    Frame frame = frame_of(stretch, index, job->blur);
    const BtLink *link = frame.link;
    double block[N_VALUES][N_VALUES] = {{0}}, gradient[N_VALUES] = {0}, measured = 0, t = 0;
    int n = count_values(link);
    for (int i = 0; i < link->count; i++) {
        const BtTrackSample *sample = bt_chain_sample(job, link->first + i);
        Foot foot = {0};
        if (link->kind == BT_LINK_LINE) {
            foot_on_line(&frame, sample->p, &foot);
        } else if (link->kind == BT_LINK_ARC) {
            foot_on_arc(&frame, sample->p, &foot);
        } else {
            t = MIN(t + 0.9 * sample->length / frame.length / (i == 0 ? 2 : 1), 1);
            foot_on_cubic(&frame, sample->p, &t, &foot);
        }
        double residual = foot.distance - pull_of_blur(&frame, sample->p, &foot, job->blur),
               weight = sample->length * sample->trust;
        measured += sample->length;
        system->misfit.energy += weight * residual * residual;
        system->misfit.farthest = MAX(system->misfit.farthest, sample->trust * fabs(residual));
        for (int j = 0; j < n; j++) {
            gradient[j] += weight * foot.slope[j] * residual;
            for (int k = 0; k < N_VALUES; k++)
                block[j][k] += weight * foot.slope[j] * foot.slope[k];
        }
    }
    const int *unknown = self->unknown[index];
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n && unknown[j] != FIXED; k++) {
            system->gradient[unknown[j]] += k == j ? gradient[j] : 0;
            if (unknown[k] != FIXED)
                system->matrix[unknown[j]][unknown[k]] += block[j][k];
        }
    for (int end = 0; end < 2 && link->kind == BT_LINK_CUBIC; end++)
        add_row(system, ARM_WEIGHT * job->price / (frame.length * frame.length),
                link->arm[end] - bt_link_natural_arm(link), &unknown[ARM0 + end], &(double){1}, 1);
    if (!makes_sense(&frame, measured, job))
        system->misfit.energy = INFINITY;
}

/* Sets the derivatives of the direction at one end, by the link's values. */
static void angle_slopes(const BtLink *link, int end, double sign, double slopes[N_VALUES])
{
    BtVec chord = bt_link_chord(link),
          by_end = bt_vec_scale(bt_vec_perp(chord), sign / (bt_vec_dot(chord, chord) + 1e-12));
    double times = link->kind == BT_LINK_LINE ? 1 : link->kind == BT_LINK_ARC ? 2 * end : 0;
    slopes[X0] = -(slopes[X1] = times * by_end.x);
    slopes[Y0] = -(slopes[Y1] = times * by_end.y);
    if (link->kind == BT_LINK_CUBIC)
        slopes[ANGLE0 + end] = sign;
    else if (link->kind == BT_LINK_ARC)
        slopes[ANGLE0] = end ? -sign : sign;
}

static void curvature_slopes(const BtLink *link, int end, double sign, double slopes[N_VALUES])
{
    const double step = 1e-6;
    double curvature = bt_link_curvature(link, end);
    for (int value = 0; value < count_values(link); value++) {
        BtLink moved = *link;
        *value_of(&moved, value) += step;
        slopes[value] = sign * (bt_link_curvature(&moved, end) - curvature) / step;
    }
}

/* Adds the penalties of the joint where `b` follows `a`, which may be NULL. Their indexes may be
 * FIXED. */
static void add_joint(const Problem *self, const BtLink *a, int first, const BtLink *b, int second,
                      System *system)
{
    int unknowns[2 * N_VALUES];
    double slopes[2 * N_VALUES] = {0},
                      weight = JOINT_WEIGHT * self->adjustment.stiffness * self->job->price;
    for (int k = 0; k < N_VALUES; k++) {
        unknowns[k] = second == FIXED ? FIXED : self->unknown[second][k];
        unknowns[N_VALUES + k] = first == FIXED ? FIXED : self->unknown[first][k];
    }
    angle_slopes(b, 0, 1, slopes);
    if (b->squared) {
        /* A line's far end must come level too, however long it is. */
        double lever = b->kind == BT_LINK_LINE ? 1 + pow(bt_vec_length(bt_link_chord(b)), 3) /
                                                         (JOINT_WEIGHT * self->job->price)
                                               : 1;
        add_row(system, lever * weight, bt_angle_from_axis(b->angle[0]), unknowns, slopes,
                N_VALUES);
    }
    if (!a || !b->smooth)
        return;
    angle_slopes(a, 1, -1, slopes + N_VALUES);
    add_row(system, weight, bt_turn(a->angle[1], b->angle[0]), unknowns, slopes, 2 * N_VALUES);
    if (!self->adjustment.fair || MIN(a->kind, b->kind) == BT_LINK_LINE ||
        MAX(a->kind, b->kind) != BT_LINK_CUBIC)
        return;
    double typical = (0.2 + fabs(bt_link_bend(a, 1))) / bt_vec_length(bt_link_chord(a)) +
                     (0.2 + fabs(bt_link_bend(b, 0))) / bt_vec_length(bt_link_chord(b));
    curvature_slopes(b, 0, 1, slopes);
    curvature_slopes(a, 1, -1, slopes + N_VALUES);
    add_row(system, JUMP_WEIGHT * self->job->price / (typical * typical),
            bt_link_curvature(b, 0) - bt_link_curvature(a, 1), unknowns, slopes, 2 * N_VALUES);
}

static void add_anchor(const Problem *self, const BtStretch *stretch, int end, System *system)
{
    int index = end ? stretch->count - 1 : 0;
    BtVec offset = bt_vec_sub(stretch->links[index].p[end], self->job->ends[end]);
    add_row(system, END_WEIGHT, offset.x, &self->unknown[index][end ? X1 : X0], &(double){1}, 1);
    add_row(system, END_WEIGHT, offset.y, &self->unknown[index][end ? Y1 : Y0], &(double){1}, 1);
}

static void evaluate(const Problem *self, BtStretch *stretch, System *system)
{
    for (int j = 0; j < self->n_unknowns; j++) {
        memset(system->matrix[j], 0, self->n_unknowns * sizeof(double));
        system->gradient[j] = 0;
    }
    system->misfit = (BtMisfit){0, 0};
    share_samples(stretch, self->job);
    for (int i = 0, before; i < stretch->count; i++) {
        const BtLink *other = neighbour(stretch, i, -1, &before);
        add_samples(self, stretch, i, system);
        add_joint(self, other, before, &stretch->links[i], i, system);
    }
    for (int end = 0; end < 2; end++)
        if (stretch->loose[end])
            add_anchor(self, stretch, end, system);
    if (!stretch->whole && stretch->after)
        add_joint(self, &stretch->links[stretch->count - 1], stretch->count - 1, stretch->after,
                  FIXED, system);
}

/* Solves for a step by Cholesky's method. On so few unknowns GSL's calls would take longer than the
 * arithmetic. Gives the gain that the step promises. */
static double solve(const Problem *self, const System *system, double damping, double *step)
{
    double lower[MAX_UNKNOWNS][MAX_UNKNOWNS], gain = 0;
    int n = self->n_unknowns;
    for (int j = 0; j < n; j++) {
        step[j] = -system->gradient[j];
        for (int k = 0; k <= j; k++) {
            double sum = system->matrix[j][k] + (k == j ? damping * self->scale[j] : 0);
            for (int m = 0; m < k; m++)
                sum -= lower[j][m] * lower[k][m];
            lower[j][k] = k < j ? sum * lower[k][k] : 1 / sqrt(MAX(sum, 1e-12));
            step[j] = k < j ? step[j] - lower[j][k] * step[k] : step[j] * lower[j][j];
        }
        gain += step[j] * step[j];
    }
    for (int j = n - 1; j >= 0; j--) {
        for (int k = j + 1; k < n; k++)
            step[j] -= lower[k][j] * step[k];
        step[j] *= lower[j][j];
    }
    return gain;
}

static void take_step(const Problem *self, BtStretch *stretch, const double *step)
{
    for (int i = 0; i < stretch->count; i++) {
        BtLink *link = &stretch->links[i];
        for (int value = 0; value < count_values(link); value++)
            if (self->unknown[i][value] != FIXED)
                *value_of(link, value) += step[self->unknown[i][value]];
        double length = bt_vec_length(bt_link_chord(link));
        for (int end = 0; end < 2; end++)
            link->arm[end] = CLAMP(link->arm[end], MIN_ARM * length, 0.99 * MAX_ARM * length);
        bt_link_settle(link);
    }
}

BtMisfit bt_stretch_adjust(BtStretch *self, const BtChainJob *job, BtAdjustment adjustment)
{
    Problem problem = {.job = job, .adjustment = adjustment};
    System systems[2], *best = systems, *trial = systems + 1;
    double damping = 0.01, step[MAX_UNKNOWNS] = {0};
    number_unknowns(&problem, self);
    evaluate(&problem, self, best);
    for (int k = 0; k < adjustment.steps && problem.n_unknowns > 0; k++) {
        BtStretch moved = *self;
        double gain = solve(&problem, best, damping, step);
        if (!(gain > LEAST_GAIN * job->price / adjustment.stiffness) ||
            (k > 0 && isfinite(best->misfit.energy) &&
             best->misfit.energy - 3 * gain > adjustment.goal))
            break;
        take_step(&problem, &moved, step);
        evaluate(&problem, &moved, trial);
        if (trial->misfit.energy < best->misfit.energy) {
            System *old = best;
            best = trial;
            trial = old;
            *self = moved;
            damping /= 4;
        } else {
            damping = 10 * damping + 0.02;
        }
    }
    return best->misfit;
}
