/* Every edge of a polyline is straight, and so is any short piece of a smooth curve, so flatness
 * alone does not make a side. A run is first divided into curved intervals and flat stretches,
 * which grow by Zhao and Saalfeld's sleeve method. A flat stretch is then a side if the curvature
 * leaps where it ends: into a curved interval, or into the short edges of a flattened arc. A long
 * gap in samples fails that test, since the polyline turns more at its ends than further on, and
 * noise fails it by turning both ways. Time is linear in the run's length. */
#include "ops/fit/sides.h"

#include "curve/measure/straightness.h"

/* In tolerances: how far a flat stretch may stray. The first tells a side from a gentle bend. The
 * second leaves room for rounded coordinates, and is used if it finds this much more of sides. */
#define FINE_FLATNESS 0.005
#define COARSE_FLATNESS 0.05
#define COARSE_GAIN 1.1
/* In tolerances: the least length of a side that was drawn as one, and of a side among samples. */
#define LEAST_LENGTH 2
#define LEAST_SAMPLED_LENGTH 8
/* Of an interval's length: the bulge that comes of rounding handles that were in line, and the
 * bulge that comes of arithmetic alone. */
#define ROUNDED_BULGE 2e-4
#define EXACT_BULGE 1e-9
/* The curvature beside a side is at least this many times its own. At an inflection of a smooth
 * curve the ratio is 16 at most. */
#define CONTRAST 50
/* A side of a polyline is this many times as long as the edges beside it. At the second ratio, that
 * is proof enough even if those edges are noisy. */
#define LENGTH_RATIO 4
#define SURE_LENGTH_RATIO 20
#define N_NEIGHBOURS 3
/* Along an arc the flat stretches are about equally long. Where a curve only tends to a line, the
 * first is more than this many times as long as the third. */
#define MAX_TAPER 1.75
/* Onto an arc a polyline turns half as much as along it, and onto a chamfer just as much. */
#define MAX_TURN_RATIO 1.25
/* Radians: the greatest kink at a smooth joint with a curve, and with a flattened one. */
#define SMOOTH_KINK 0.02
#define POLYLINE_KINK 0.35
/* Radians. No flattened arc turns this much at one point. */
#define SHARP_TURN 0.7
/* A polygon with more points than this is taken for samples. */
#define MAX_DRAWN_POINTS 128
/* An interval longer than this share of its side is never trimmed off. */
#define TRIMMED_SHARE 0.125

typedef struct {
    BtSpan intervals;
    BtVec chord;
    double length, bulge;
    bool flat, side;
} Stretch;

typedef struct {
    const BtCurve *curve;
    double tolerance, flatness;
    bool loop;
    GArray *stretches;
    bool has_curves; /* whether any of them is not flat */
} Finder;

static BtVec chord_of(const BtCurve *curve, BtSpan span)
{
    return bt_vec_sub(bt_curve_knot(curve, span.end), bt_curve_knot(curve, span.first));
}

/* How far the knots inside a span stray from its chord. */
static double knot_bulge(const BtCurve *curve, BtSpan span)
{
    BtVec from = bt_curve_knot(curve, span.first), to = bt_curve_knot(curve, span.end);
    double bulge = 0;
    for (int i = span.first + 1; i < span.end; i++)
        bulge = fmax(bulge, bt_segment_distance(from, to, bt_curve_knot(curve, i)));
    return bulge;
}

static Stretch stretch_of(const BtCurve *curve, int interval, double flatness)
{
    Stretch self = {.intervals = {interval, interval + 1},
                    .bulge = bt_curve_bulge(curve, interval)};
    self.chord = chord_of(curve, self.intervals);
    self.length = bt_vec_length(self.chord);
    self.flat = self.bulge <= flatness;
    return self;
}

static double curvature_of(const Stretch *self)
{
    return self->length > 0 ? 8 * self->bulge / (self->length * self->length) : 0;
}

bool bt_curve_is_straight_at(const BtCurve *self, int interval)
{
    Stretch own = stretch_of(self, interval, 0);
    if (own.bulge <= EXACT_BULGE * own.length)
        return true;
    /* Between automatic points, an interval is only flat by chance. */
    if (!bt_point_has_handle(bt_curve_point(self, interval)) &&
        !bt_point_has_handle(bt_curve_point(self, interval + 1)))
        return false;
    for (int i = interval - 1; own.bulge <= ROUNDED_BULGE * own.length && i <= interval + 1;
         i += 2) {
        Stretch beside = bt_curve_has_interval(self, i) ? stretch_of(self, i, 0) : own;
        if (curvature_of(&beside) > CONTRAST * curvature_of(&own))
            return true;
    }
    return false;
}

/* The slopes, seen from a stretch's start, of the lines that pass near all of its knots so far. */
typedef struct {
    BtVec axis;
    double low, high, reached;
} Sleeve;

static bool sleeve_takes(Sleeve *self, BtVec offset, double width)
{
    if (bt_vec_is_zero(self->axis) && bt_vec_length(offset) <= width)
        return true;
    if (bt_vec_is_zero(self->axis))
        self->axis = bt_vec_unit(offset);
    double along = bt_vec_dot(self->axis, offset), across = bt_vec_cross(self->axis, offset);
    if (along <= fmax(self->reached - width, 0) || across < self->low * along ||
        across > self->high * along)
        return false;
    self->reached = fmax(self->reached, along);
    self->low = fmax(self->low, (across - width) / along);
    self->high = fmin(self->high, (across + width) / along);
    return true;
}

/* The curved interval or the longest flat stretch that starts at an interval. */
static Stretch next_stretch(const Finder *self, int first, int end)
{
    double flatness = self->flatness;
    Stretch stretch = stretch_of(self->curve, first, flatness);
    Sleeve sleeve = {.low = -INFINITY, .high = INFINITY};
    if (!stretch.flat)
        return stretch;
    sleeve_takes(&sleeve, stretch.chord, flatness);
    for (; stretch.intervals.end < end; stretch.intervals.end++) {
        BtVec chord = chord_of(self->curve, (BtSpan){first, stretch.intervals.end + 1});
        if (!sleeve_takes(&sleeve, chord, flatness))
            break;
        double bulge = bt_curve_bulge(self->curve, stretch.intervals.end);
        if (bulge > flatness)
            break;
        stretch.chord = chord;
        stretch.bulge = fmax(stretch.bulge, bulge);
    }
    stretch.length = bt_vec_length(stretch.chord);
    return stretch;
}

/* A sleeve that starts on an arc runs some way into the side after it. That side takes its part
 * back. */
static void reclaim(const Finder *self, Stretch *before, Stretch *after)
{
    if (!before->flat || !after->flat || after->length < 2 * before->length)
        return;
    BtVec origin = bt_curve_knot(self->curve, after->intervals.first),
          axis = bt_vec_unit(after->chord);
    int *joint = &after->intervals.first;
    while (*joint - 1 > before->intervals.first &&
           fabs(bt_vec_cross(axis, bt_vec_sub(bt_curve_knot(self->curve, *joint - 1), origin))) <=
               self->flatness / 2)
        before->intervals.end = --*joint;
    before->chord = chord_of(self->curve, before->intervals);
    before->length = bt_vec_length(before->chord);
    after->chord = chord_of(self->curve, after->intervals);
    after->length = bt_vec_length(after->chord);
}

/* NULL past an end of the run. */
static Stretch *stretch_at(const Finder *self, int index)
{
    int count = (int)self->stretches->len;
    if (self->loop)
        index = (index % count + count) % count;
    return index >= 0 && index < count ? &g_array_index(self->stretches, Stretch, index) : NULL;
}

/* Whether the flat stretches on one side of a stretch are a flattened arc that it runs into. */
static bool meets_flattened_arc(const Finder *self, int index, int step)
{
    const Stretch *own = stretch_at(self, index), *next = stretch_at(self, index + step),
                  *last = own;
    double turns[N_NEIGHBOURS], longest = 0;
    int count = 0;
    for (const Stretch *each = next; each && count < N_NEIGHBOURS;
         each = stretch_at(self, index + step * (count + 1))) {
        turns[count++] = bt_vec_angle(last->chord, each->chord);
        longest = fmax(longest, each->length);
        last = each;
        if (LENGTH_RATIO * each->length > own->length)
            break;
    }
    double step_length = next->length / (next->intervals.end - next->intervals.first);
    bool one_edge = own->intervals.end - own->intervals.first == 1;
    if (own->length < LENGTH_RATIO * next->length ||
        (!one_edge && next->length - step_length > MAX_TAPER * last->length))
        return false;
    if (own->length >= SURE_LENGTH_RATIO * longest || count < 2)
        return true;
    bool chamfer = count == 2 && LENGTH_RATIO * last->length > own->length;
    return turns[0] * turns[1] >= 0 && (count < 3 || turns[1] * turns[2] >= 0) &&
           fabs(turns[0]) <= MAX_TURN_RATIO * fabs(turns[1]) &&
           (!chamfer || fabs(turns[0]) > POLYLINE_KINK) &&
           fabs(turns[1]) > CONTRAST * curvature_of(own) * next->length;
}

/* A spline through noisy samples has a flat interval here and there by chance. So a side must be
 * marked as straight, be held by handles, or be long. */
static bool meets_curved_interval(const Finder *self, const Stretch *own, const Stretch *next)
{
    const BtPoint *start = bt_curve_point(self->curve, own->intervals.first);
    bool drawn = start->tension == BT_STRAIGHT || bt_point_has_handle(start) ||
                 bt_point_is_aimed(start),
         long_enough = own->length >= LEAST_SAMPLED_LENGTH * self->tolerance &&
                       (own->bulge <= EXACT_BULGE * own->length ||
                        own->length >= SURE_LENGTH_RATIO * next->length);
    return (drawn || long_enough) && curvature_of(next) > CONTRAST * curvature_of(own);
}

/* Whether a polygon turns sharply at one end of a stretch, at once or after a stub. */
static bool ends_sharply(const Finder *self, int index, int step)
{
    const Stretch *own = stretch_at(self, index), *next = stretch_at(self, index + step);
    if (next && next->flat && next->length < self->tolerance &&
        fabs(bt_vec_angle(own->chord, next->chord)) < SHARP_TURN)
        next = stretch_at(self, index + 2 * step);
    if (next && !next->flat)
        return meets_curved_interval(self, own, next);
    return !next || fabs(bt_vec_angle(own->chord, next->chord)) >= SHARP_TURN;
}

/* Small steps and notches are no corners at a loose tolerance, yet the sides between them were
 * drawn straight. In samples the same look is noise, so the curve must be short or partly curved.
 */
static bool is_drawn_edge(const Finder *self, int index)
{
    const Stretch *own = stretch_at(self, index);
    bool marked = bt_curve_point(self->curve, own->intervals.first)->tension == BT_STRAIGHT;
    return (self->curve->n_points <= MAX_DRAWN_POINTS || (marked && self->has_curves)) &&
           own->bulge <= ROUNDED_BULGE * own->length && ends_sharply(self, index, -1) &&
           ends_sharply(self, index, 1);
}

static bool is_side(const Finder *self, int index)
{
    const Stretch *own = stretch_at(self, index);
    bool meets_curve = false, stands_out = own->length >= LEAST_SAMPLED_LENGTH * self->tolerance;
    if (!own->flat || own->length < LEAST_LENGTH * self->tolerance)
        return false;
    for (int step = -1; step <= 1; step += 2) {
        const Stretch *next = stretch_at(self, index + step);
        if (next && next->flat)
            stands_out = stands_out && meets_flattened_arc(self, index, step);
        else if (next && meets_curved_interval(self, own, next))
            meets_curve = true;
        else if (next)
            stands_out = false;
    }
    return meets_curve || stands_out || is_drawn_edge(self, index);
}

/* A flat stretch that has only sides or corners at its ends is a side too. */
static bool is_between_sides(const Finder *self, int index)
{
    const Stretch *own = stretch_at(self, index), *before = stretch_at(self, index - 1),
                  *after = stretch_at(self, index + 1);
    return own->flat && own->length >= LEAST_LENGTH * self->tolerance &&
           (!before || before->side) && (!after || after->side);
}

static bool is_nearly_a_line(const Finder *self, BtSpan run)
{
    BtVec from = bt_curve_knot(self->curve, run.first), to = bt_curve_knot(self->curve, run.end);
    for (int i = 0; i < (int)self->stretches->len; i++) {
        const Stretch *each = stretch_at(self, i);
        if (bt_segment_distance(from, to, bt_curve_knot(self->curve, each->intervals.end)) +
                each->bulge >
            self->tolerance)
            return false;
    }
    return true;
}

/* A sleeve reaches a little way into the arcs at its ends, which would tilt an upright side. So
 * short intervals are dropped from the ends while they stray more than the middle half does. */
static BtSpan trim(const Finder *self, const Stretch *stretch)
{
    const BtCurve *curve = self->curve;
    BtSpan span = stretch->intervals, core = span;
    if (span.end - span.first == 1)
        return span;
    while (bt_vec_length(chord_of(curve, (BtSpan){span.first, core.first + 1})) <
           stretch->length / 4)
        core.first++;
    while (bt_vec_length(chord_of(curve, (BtSpan){core.end - 1, span.end})) < stretch->length / 4)
        core.end--;
    BtVec origin = bt_curve_knot(curve, core.first), axis = bt_vec_unit(chord_of(curve, core));
    double allowed = 3 * knot_bulge(curve, core) + EXACT_BULGE * stretch->length;
    for (int end = 0; end < 2; end++)
        for (int *at = end ? &span.end : &span.first; *at != (end ? core.end : core.first);
             *at += end ? -1 : 1) {
            double length = bt_vec_length(chord_of(curve, (BtSpan){*at - end, *at - end + 1}));
            if (length > TRIMMED_SHARE * stretch->length ||
                length < FINE_FLATNESS * self->tolerance ||
                fabs(bt_vec_cross(axis, bt_vec_sub(bt_curve_knot(curve, *at), origin))) <= allowed)
                break;
        }
    return span;
}

static bool joins_smoothly(const Finder *self, int index, const BtStraightSide *side, int end)
{
    const Stretch *next = stretch_at(self, index + (end ? 1 : -1));
    if (!next || next->side)
        return false;
    BtPiece piece;
    bt_curve_load(self->curve, end ? side->intervals.end : side->intervals.first - 1, &piece);
    return fabs(bt_vec_angle(side->direction, bt_piece_direction(&piece, !end))) <=
           (next->flat ? POLYLINE_KINK : SMOOTH_KINK);
}

/* Neighbouring sides that are in line, to half the tolerance, become one. */
static GArray *collect_sides(const Finder *self)
{
    GArray *sides = g_array_new(FALSE, FALSE, sizeof(BtStraightSide));
    for (int first = 0, last, count = (int)self->stretches->len; first < count; first = last + 1) {
        last = first;
        if (!stretch_at(self, first)->side)
            continue;
        BtSpan span = stretch_at(self, first)->intervals;
        for (; last + 1 < count && stretch_at(self, last + 1)->side; last++) {
            span.end = stretch_at(self, last + 1)->intervals.end;
            if (knot_bulge(self->curve, span) > self->tolerance / 2)
                break;
        }
        BtStraightSide side = {.intervals = {trim(self, stretch_at(self, first)).first,
                                             trim(self, stretch_at(self, last)).end}};
        side.direction = bt_vec_unit(chord_of(self->curve, side.intervals));
        side.smooth[0] = joins_smoothly(self, first, &side, 0);
        side.smooth[1] = joins_smoothly(self, last, &side, 1);
        g_array_append_val(sides, side);
    }
    return sides;
}

static GArray *find_sides(const BtCurve *self, BtSpan run, bool loop, double tolerance,
                          double flatness)
{
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
    Finder finder = {self, tolerance, flatness * tolerance, loop, stretches, false};
    if (loop) {
        /* Point 0 may be in the middle of a side, so the search starts where that ends. */
        int start = next_stretch(&finder, run.first, run.end).intervals.end;
        run = (BtSpan){start, start + run.end - run.first};
    }
    for (int at = run.first; at < run.end;) {
        Stretch stretch = next_stretch(&finder, at, run.end);
        g_array_append_val(stretches, stretch);
        finder.has_curves |= !stretch.flat;
        at = stretch.intervals.end;
    }
    for (int i = 1; i < (int)stretches->len; i++)
        reclaim(&finder, stretch_at(&finder, i - 1), stretch_at(&finder, i));
    for (int i = 0; i < (int)stretches->len; i++)
        stretch_at(&finder, i)->bulge += knot_bulge(self, trim(&finder, stretch_at(&finder, i)));
    if (is_nearly_a_line(&finder, run))
        g_array_set_size(stretches, 0);
    for (int i = 0; i < (int)stretches->len; i++)
        stretch_at(&finder, i)->side = is_side(&finder, i);
    for (int i = 0; i < (int)stretches->len; i++)
        stretch_at(&finder, i)->side |= is_between_sides(&finder, i);
    return collect_sides(&finder);
}

static double total_length(const BtCurve *curve, const GArray *sides)
{
    double length = 0;
    for (guint i = 0; i < sides->len; i++)
        length += bt_vec_length(chord_of(curve, g_array_index(sides, BtStraightSide, i).intervals));
    return length;
}

GArray *bt_curve_find_sides(const BtCurve *self, BtSpan run, bool loop, double tolerance)
{
    g_autoptr(GArray) fine = find_sides(self, run, loop, tolerance, FINE_FLATNESS);
    g_autoptr(GArray) coarse = find_sides(self, run, loop, tolerance, COARSE_FLATNESS);
    return g_array_ref(total_length(self, coarse) > COARSE_GAIN * total_length(self, fine) ? coarse
                                                                                           : fine);
}
