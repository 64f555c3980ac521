#include "ops/stroke/sweep.h"

#include "ops/fit/arcs.h"

#define PROBES 5
/* Radians that one cubic may turn, and the least share of its top speed that it must keep. Together
 * they keep a near cusp from hiding between the probes. */
#define MAX_TURN 0.8
#define LEAST_SPEED_SHARE 0.4
/* In tolerances: a step that needs no more than a line. */
#define SMALL_STEP 2
/* The share by which the probes' curvatures may miss the turn between them, and be believed. */
#define CURVATURE_SLACK 0.1
/* In tolerances: how much the radius of curvature may vary over a step, times the step's turn, for
 * one point to stand for the evolute. That point is then off by under half a tolerance. */
#define FAN_SPREAD 4
/* In tolerances: a gap that only arithmetic has left. */
#define ROUNDING 1e-6
/* A turn of over a radian that is still not resolved at this depth is a cusp. */
#define MAX_DEPTH 22
#define CUSP_TURN 1.0

/* A step over which the normals cross: where they do, and where they end. */
typedef struct {
    BtSweptSegment evolute, rim;
    bool continues; /* the step before it */
} Fold;

typedef struct {
    double t, speed, curvature;
    BtSection section;
    BtVec rim, heading; /* the rim's own direction, up to its sign */
} Probe;

static BtSweptSegment line_of(BtVec from, BtVec to)
{
    return (BtSweptSegment){.cubic = bt_cubic_line(from, to), .line = true};
}

static BtSweptSegment arc_of(BtVec centre, BtVec from, double sweep)
{
    BtVec to = bt_vec_add(centre, bt_vec_rotate(bt_vec_sub(from, centre), sweep));
    return (BtSweptSegment){bt_cubic_line(from, to), sweep == 0, sweep, centre};
}

static BtSweptSegment reversed(BtSweptSegment segment)
{
    const BtVec *p = segment.cubic.p;
    return (BtSweptSegment){
        {{p[3], p[2], p[1], p[0]}}, segment.line, -segment.sweep, segment.centre};
}

void bt_swept_segment_load(const BtSweptSegment *self, BtPiece *piece)
{
    BtVec spoke = bt_vec_sub(self->cubic.p[0], self->centre);
    if (self->sweep == 0)
        bt_piece_init_cubic(piece, self->cubic);
    else
        bt_piece_init_arc(piece, self->centre, bt_vec_length(spoke), atan2(spoke.y, spoke.x),
                          self->sweep);
}

void bt_sweep_line_to(BtSweep *self, BtVec to)
{
    BtSweptSegment line = line_of(self->current, to);
    if (!self->started)
        self->start = to;
    else if (bt_vec_distance(self->current, to) > ROUNDING * self->tolerance)
        self->sink->segment(&line, self->sink->data);
    else
        return;
    self->started = true;
    self->current = to;
}

/* A gap within the tolerance is closed by moving the start, since a line would leave two kinks. */
static void add(BtSweep *self, BtSweptSegment segment)
{
    BtVec *p = segment.cubic.p;
    if (!self->started || bt_vec_distance(self->current, p[0]) > self->tolerance)
        bt_sweep_line_to(self, p[0]);
    p[1] = bt_vec_add(p[1], bt_vec_sub(self->current, p[0]));
    p[0] = self->current;
    if (segment.line)
        segment = line_of(p[0], p[3]);
    if (!segment.line || !bt_vec_equal(p[0], p[3]))
        self->sink->segment(&segment, self->sink->data);
    self->current = p[3];
}

void bt_sweep_arc(BtSweep *self, const BtSection *from, double sweep)
{
    if (from->radius > 0)
        add(self, arc_of(from->centre, bt_section_rim(from), sweep));
}

void bt_sweep_arc_between(BtSweep *self, const BtSection *from, const BtSection *to, double sweep)
{
    if (bt_vec_distance(from->centre, to->centre) <= ROUNDING * self->tolerance) {
        bt_sweep_arc(self, from, sweep);
        return;
    }
    BtVec start = bt_section_rim(from), end = bt_section_rim(to),
          centre = bt_arc_centre(&(BtArc){start, end, sweep});
    add(self, (BtSweptSegment){bt_cubic_line(start, end), false, sweep, centre});
}

static void add_fold(BtSweep *self, BtSweptSegment evolute, BtSweptSegment rim)
{
    if (!self->folds)
        self->folds = g_array_new(FALSE, FALSE, sizeof(Fold));
    const Fold *last =
        self->folds->len ? &g_array_index(self->folds, Fold, self->folds->len - 1) : NULL;
    Fold fold = {evolute, rim, last && bt_vec_equal(last->rim.cubic.p[3], rim.cubic.p[0])};
    g_array_append_val(self->folds, fold);
    add(self, evolute);
}

static void end_chain(BtSweep *self, bool closed)
{
    if (!self->started)
        return;
    BtSweptSegment line = line_of(self->current, self->start);
    if (closed && !bt_vec_equal(self->current, self->start))
        self->sink->segment(&line, self->sink->data);
    if (self->sink->end)
        self->sink->end(self->sink->data);
    self->started = false;
}

void bt_sweep_end(BtSweep *self, bool closed)
{
    g_autoptr(GArray) folds = g_steal_pointer(&self->folds);
    end_chain(self, closed);
    for (guint first = 0, end = 0; folds && first < folds->len; first = end) {
        do
            add(self, g_array_index(folds, Fold, end++).evolute);
        while (end < folds->len && g_array_index(folds, Fold, end).continues);
        for (guint i = end; i-- > first;)
            add(self, reversed(g_array_index(folds, Fold, i).rim));
        end_chain(self, true);
    }
}

static double travel_sign(const BtFlank *self)
{
    return self->to >= self->from ? 1 : -1;
}

BtSection bt_flank_section(const BtFlank *self, double t)
{
    return (BtSection){bt_piece_eval(self->spine, t).p,
                       bt_vec_scale(bt_piece_direction(self->spine, t), travel_sign(self)),
                       fmax(bt_cubic_eval(&self->radius, t).p.x, 0)};
}

static Probe probe_at(const BtFlank *flank, double t)
{
    BtJet spine = bt_piece_eval(flank->spine, t), radius = bt_cubic_eval(&flank->radius, t);
    double sign = travel_sign(flank), speed = bt_vec_length(spine.d1);
    Probe probe = {t, speed, sign * bt_jet_curvature(&spine),
                   .section = {spine.p, bt_vec_scale(spine.d1, sign / speed), fmax(radius.p.x, 0)}};
    if (!(speed > 1e-10 * bt_vec_magnitude(spine.p)))
        probe = (Probe){t, .section = bt_flank_section(flank, t)};
    BtVec along = probe.section.direction;
    probe.rim = bt_section_rim(&probe.section);
    probe.heading = radius.d1.x == 0
                        ? along
                        : bt_vec_unit(bt_vec_mix(speed * (1 - probe.curvature * radius.p.x), along,
                                                 sign * radius.d1.x, bt_vec_perp(along)));
    return probe;
}

/* The cubic nearest to an arc between the first and the last place, along two lines through them.
 * False unless it passes the places between within the tolerance. */
static bool fit_places(const BtVec places[PROBES], BtVec first, BtVec last, double tolerance,
                       BtSweptSegment *segment)
{
    BtVec chord = bt_vec_sub(places[PROBES - 1], places[0]);
    double length = bt_vec_length(chord),
           cosine[] = {bt_vec_dot(first, bt_vec_unit(chord)), bt_vec_dot(last, bt_vec_unit(chord))},
           speed = 4 * length / (2 + fabs(cosine[0]) + fabs(cosine[1]));
    *segment =
        (BtSweptSegment){.cubic = bt_cubic_hermite(
                             places[0], bt_vec_scale(first, copysign(speed, cosine[0])),
                             places[PROBES - 1], bt_vec_scale(last, copysign(speed, cosine[1])))};
    if (length <= tolerance)
        *segment = line_of(places[0], places[PROBES - 1]);
    for (int k = 1; k < PROBES - 1; k++) {
        double t = bt_segment_project(places[0], places[PROBES - 1], places[k]);
        BtJet jet = bt_cubic_eval(&segment->cubic, t);
        if (length > tolerance) {
            t += bt_vec_dot(bt_vec_sub(places[k], jet.p), jet.d1) / bt_vec_dot(jet.d1, jet.d1);
            jet = bt_cubic_eval(&segment->cubic, CLAMP(t, 0, 1));
        }
        if (!(bt_vec_distance(jet.p, places[k]) <= tolerance))
            return false;
    }
    return true;
}

/* A step whose normals are taken to pass through one point: a quadrilateral, or two triangles if
 * they cross. */
static void add_fan(BtSweep *self, const Probe *a, const Probe *b, BtSweptSegment rim)
{
    BtVec first = bt_vec_sub(a->rim, a->section.centre),
          second = bt_vec_sub(b->rim, b->section.centre),
          gap = bt_vec_sub(b->section.centre, a->section.centre);
    double turn = bt_vec_cross(first, second), share = bt_vec_cross(gap, second) / turn;
    if (turn > 0 && share < 1) {
        BtVec crossing = bt_vec_madd(a->section.centre, fmax(share, 0), first);
        add_fold(self, line_of(crossing, crossing), rim);
    } else {
        add(self, rim);
    }
}

/* What the probes of a step show. A subdivision curve has no true curvature, so whether the sweep
 * folds is decided by where the rim goes. */
typedef struct {
    double turn, net_turn;            /* radians, without and with their signs */
    double size;                      /* the travel of the centre and the rim together */
    double least_radius, most_radius; /* of curvature, where the rim goes backward */
    int receding;                     /* gaps between probes over which it does */
    int folded;                       /* probes whose curvature says that it should */
    bool even;                        /* the speed keeps LEAST_SPEED_SHARE */
    bool credible;                    /* the curvatures account for the turns */
} Survey;

static Survey survey_step(const Probe probes[PROBES], double tolerance)
{
    Survey self = {.least_radius = INFINITY, .credible = true};
    double slowest = INFINITY, fastest = 0;
    for (int k = 0; k < PROBES; k++) {
        slowest = fmin(slowest, probes[k].speed);
        fastest = fmax(fastest, probes[k].speed);
        self.folded += probes[k].curvature * probes[k].section.radius > 1;
    }
    self.even = slowest >= LEAST_SPEED_SHARE * fastest;
    for (const Probe *a = probes, *b = a + 1; b < probes + PROBES; a++, b++) {
        BtVec travel = bt_vec_sub(b->rim, a->rim);
        double angle = bt_vec_angle(a->section.direction, b->section.direction),
               length = bt_vec_distance(a->section.centre, b->section.centre),
               miss = fabs(angle - length * (a->curvature + b->curvature) / 2);
        self.turn += fabs(angle);
        self.net_turn += angle;
        self.size += bt_vec_length(travel) + length;
        self.credible &= (miss - CURVATURE_SLACK * fabs(angle)) * a->section.radius <= tolerance;
        if (bt_vec_dot(travel, bt_vec_add(a->section.direction, b->section.direction)) < 0) {
            self.receding++;
            self.least_radius = fmin(self.least_radius, length / angle);
            self.most_radius = fmax(self.most_radius, length / angle);
        }
    }
    return self;
}

static bool fit_evolute(const Probe probes[PROBES], double tolerance, BtSweptSegment *evolute)
{
    BtVec centres[PROBES];
    for (int k = 0; k < PROBES; k++)
        centres[k] = bt_vec_madd(probes[k].section.centre, 1 / probes[k].curvature,
                                 bt_vec_perp(probes[k].section.direction));
    return fit_places(centres, bt_vec_perp(probes[0].section.direction),
                      bt_vec_perp(probes[PROBES - 1].section.direction), tolerance, evolute);
}

/* Adds a step that is folded nowhere or everywhere, if cubics can follow it. */
static bool add_smooth_step(BtSweep *self, const Probe probes[PROBES], const Survey *survey)
{
    const Probe *first = probes, *last = probes + PROBES - 1;
    BtVec rims[PROBES];
    BtSweptSegment rim, evolute;
    bool folds = survey->receding > 0;
    for (int k = 0; k < PROBES; k++)
        rims[k] = probes[k].rim;
    if (survey->turn > MAX_TURN || !survey->even || (folds && survey->receding < PROBES - 1) ||
        (survey->credible && survey->folded != (folds ? PROBES : 0)) ||
        !fit_places(rims, first->heading, last->heading, self->tolerance, &rim))
        return false;
    if (!folds)
        add(self, rim);
    else if (survey->credible && fit_evolute(probes, self->tolerance, &evolute))
        add_fold(self, evolute, rim);
    else if ((survey->most_radius - survey->least_radius) * survey->turn <=
             FAN_SPREAD * self->tolerance)
        add_fan(self, first, last, rim);
    else
        return false;
    return true;
}

/* Two normals alone. */
static void add_small_step(BtSweep *self, const Probe *a, const Probe *b)
{
    BtSweptSegment rim;
    fit_places((BtVec[PROBES]){a->rim, a->rim, a->rim, a->rim, b->rim}, a->heading, b->heading, 0,
               &rim);
    add_fan(self, a, b, rim);
}

static void add_disc(BtSweep *self, const BtSection *section)
{
    BtVec centre = section->centre;
    if (section->radius > 0)
        add_fold(self, line_of(centre, centre), arc_of(centre, bt_section_rim(section), 2 * G_PI));
}

static void add_cusp(BtSweep *self, const Probe *a, const Probe *b)
{
    bt_sweep_line_to(self, a->rim);
    add_disc(self, &a->section);
    bt_sweep_line_to(self, b->rim);
}

void bt_sweep_note_turn(BtSweep *self, const BtSection *at, double turn)
{
    if (self->curl_length == 0)
        return;
    self->total_curl += turn;
    self->opening_curl = fmax(self->opening_curl, self->total_curl);
    self->curl = fmax(self->curl + turn, 0);
    if (self->curl > BT_HAIRPIN_TURN) {
        add_disc(self, at);
        self->curl = 0;
    }
}

void bt_sweep_note_closing(BtSweep *self, const BtSection *at)
{
    bt_sweep_note_turn(self, at, self->opening_curl);
}

static void note_step(BtSweep *self, const Probe *a, const Probe *b, double turn)
{
    if (self->curl_length > 0)
        bt_sweep_note_turn(self, &b->section,
                           turn - bt_vec_distance(a->section.centre, b->section.centre) /
                                      self->curl_length);
}

static void add_steps(BtSweep *self, const BtFlank *flank, const Probe *a, const Probe *middle,
                      const Probe *b, int depth)
{
    const Probe probes[PROBES] = {*a, probe_at(flank, (a->t + middle->t) / 2), *middle,
                                  probe_at(flank, (middle->t + b->t) / 2), *b};
    Survey survey = survey_step(probes, self->tolerance);
    bool small = survey.size <= SMALL_STEP * self->tolerance;
    if (add_smooth_step(self, probes, &survey)) {
        note_step(self, a, b, survey.net_turn);
    } else if (depth == MAX_DEPTH && survey.turn > CUSP_TURN && !small) {
        add_cusp(self, a, b);
    } else if (depth == MAX_DEPTH || small) {
        add_small_step(self, a, b);
        note_step(self, a, b, survey.net_turn);
    } else {
        add_steps(self, flank, a, &probes[1], middle, depth + 1);
        add_steps(self, flank, middle, &probes[3], b, depth + 1);
    }
}

/* A line or an arc of even width has a parallel of its own kind. */
static bool add_exactly(BtSweep *self, const BtFlank *flank, const Probe *a, const Probe *b)
{
    const BtCubic *cubic = bt_piece_get_cubic(flank->spine);
    BtArc arc;
    if (flank->radius.p[0].x != flank->radius.p[3].x)
        return false;
    if (cubic && bt_cubic_is_line(cubic, 1e-6 * self->tolerance) &&
        bt_vec_dot(a->section.direction, b->section.direction) > 0) {
        add(self, line_of(a->rim, b->rim));
        note_step(self, a, b, 0);
        return true;
    }
    if (cubic || !bt_piece_is_arc(flank->spine, &arc) || arc.sweep == 0)
        return false;
    BtVec centre = bt_arc_centre(&arc);
    double sweep =
        bt_vec_angle(bt_vec_sub(a->section.centre, centre), bt_vec_sub(b->section.centre, centre));
    BtSweptSegment rim = arc_of(centre, a->rim, copysign(sweep, arc.sweep * travel_sign(flank)));
    rim.cubic.p[3] = b->rim;
    if (bt_vec_distance(a->rim, centre) <= self->tolerance)
        bt_sweep_line_to(self, centre);
    else if (a->curvature * a->section.radius > 1)
        add_fold(self, line_of(centre, centre), rim);
    else
        add(self, rim);
    note_step(self, a, b, rim.sweep);
    return true;
}

void bt_sweep_flank(BtSweep *self, const BtFlank *flank)
{
    Probe a = probe_at(flank, flank->from), b = probe_at(flank, flank->to);
    if (flank->from == flank->to || add_exactly(self, flank, &a, &b))
        return;
    Probe middle = probe_at(flank, (flank->from + flank->to) / 2);
    add_steps(self, flank, &a, &middle, &b, 0);
}
