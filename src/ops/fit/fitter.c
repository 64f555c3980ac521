/* Pieces are flattened finely into a buffer that a corner empties. Each cubic then takes as much
 * of the buffer as it can. */
#include "ops/fit/fitter.h"

#include "curve/measure/flatten.h"
#include "ops/fit/cubic-span.h"

/* The part of the tolerance that flattening may use up. */
#define FLATTEN_SHARE 0.02
/* Radians. Pieces that meet at less than this meet smoothly. */
#define CORNER_ANGLE 2e-3
#define CUSP_ANGLE 2.6
/* No cubic spans more samples than this, which keeps time linear and memory flat. */
#define MAX_SAMPLES (1 << 20)
/* A curve is rough if it has more inflections than this for each cubic. */
#define ROUGHNESS 3
#define MAX_SHORT_RUN 1024
#define MAX_EVEN_PARTS 6

struct BtFitter {
    double tolerance;
    BtFitMode mode;
    GArray *segments, *samples, *polyline;
};

BtFitter *bt_fitter_new(double tolerance, BtFitMode mode)
{
    BtFitter *self = g_new(BtFitter, 1);
    *self = (BtFitter){tolerance, mode, g_array_new(FALSE, FALSE, sizeof(BtSegment)),
                       g_array_new(FALSE, FALSE, sizeof(BtSample)), bt_polyline_new()};
    return self;
}

static void emit(BtFitter *self, BtCubic cubic, bool exact)
{
    double rounding = 1e-14 * (bt_vec_magnitude(cubic.p[0]) + bt_vec_magnitude(cubic.p[3]));
    BtSegment segment = {
        cubic, bt_cubic_is_line(&cubic, rounding + 1e-12 * bt_vec_distance(cubic.p[0], cubic.p[3])),
        exact};
    g_array_append_val(self->segments, segment);
}

/* For an edge so short that its directions cannot matter, as at a cusp. */
static BtCubic bridge(const BtSample *s, BtVec direction, double tolerance)
{
    double speed = MIN(s[1].length - s[0].length, 3 * tolerance);
    return bt_cubic_hermite(s[0].p, bt_vec_scale(direction, speed), s[1].p,
                            bt_vec_scale(s[1].direction, speed));
}

/* Covers the samples, and gives up once it has used `budget` cubics. */
static bool cover(BtFitter *self, bool free_ends, guint budget)
{
    const BtSample *samples = (const BtSample *)(void *)self->samples->data;
    int last = (int)self->samples->len - 1, span = 64;
    BtVec direction = samples[0].direction;
    for (int at = 0; at < last; at += span) {
        BtCubicFit job = {.samples = samples + at,
                          .start_direction = direction,
                          .bounded_arms = self->mode == BT_FIT_MERGE,
                          .tolerance = self->tolerance * (1 - FLATTEN_SHARE)};
        BtCubic cubic;
        if (budget-- == 0)
            return false;
        span = bt_cubic_fit_longest(job, free_ends, last - at, span, &cubic);
        if (span == 0) {
            span = 1;
            cubic = bridge(samples + at, direction, job.tolerance);
        }
        emit(self, cubic, false);
        direction = bt_cubic_direction(&cubic, 1);
    }
    return true;
}

/* How much of the work of following the curve an edge takes: the integral of the root of curvature.
 */
static double effort_of(const BtSample *from)
{
    return sqrt((fabs(bt_vec_angle(from[0].direction, from[1].direction)) + 1e-12) *
                (from[1].length - from[0].length));
}

/* The sample strictly between two others that is nearest to a share of the way, by effort. */
static int sample_at_share(const BtSample *samples, int first, int last, double share)
{
    double total = 0, passed = effort_of(samples + first);
    int middle = first + 1;
    for (int i = first; i < last; i++)
        total += effort_of(samples + i);
    while (middle + 1 < last && passed + effort_of(samples + middle) / 2 < share * total)
        passed += effort_of(samples + middle++);
    return middle;
}

static bool crowds_toward_end(const BtCubicFit *job)
{
    double middle = (job->samples[0].length + job->samples[job->count - 1].length) / 2, sum = 0;
    for (int i = 0; i < job->count; i++)
        sum += job->samples[i].length - middle;
    return sum > 0;
}

static bool fit_backward(BtCubicFit job, BtCubic *cubic)
{
    g_autofree BtSample *reversed = g_new(BtSample, job.count);
    BtCubic found;
    for (int i = 0; i < job.count; i++) {
        BtSample sample = job.samples[job.count - 1 - i];
        reversed[i] = (BtSample){sample.p, bt_vec_scale(sample.direction, -1), -sample.length};
    }
    job.start_direction = bt_vec_scale(job.samples[job.count - 1].direction, -1);
    job.samples = reversed;
    if (!bt_cubic_fit(&job, &found))
        return false;
    *cubic = (BtCubic){{found.p[3], found.p[2], found.p[1], found.p[0]}};
    return true;
}

static bool fit_between(const BtFitter *self, int first, int last, BtCubic *cubic)
{
    const BtSample *samples = &g_array_index(self->samples, BtSample, first);
    BtCubicFit job = {.samples = samples,
                      .count = last - first + 1,
                      .start_direction = samples->direction,
                      .bounded_arms = self->mode == BT_FIT_MERGE,
                      .tolerance = self->tolerance * (1 - FLATTEN_SHARE)};
    /* The search is not symmetric, so the shape itself says from which end it goes. */
    if (self->mode == BT_FIT_KEEP_ENDS && crowds_toward_end(&job))
        return fit_backward(job, cubic);
    return bt_cubic_fit(&job, cubic);
}

/* Halving has no preferred direction, and leaves no remainder. */
static void cover_by_halves(BtFitter *self, int first, int last)
{
    const BtSample *samples = (const BtSample *)(void *)self->samples->data;
    BtCubic cubic;
    if (fit_between(self, first, last, &cubic)) {
        emit(self, cubic, false);
    } else if (last - first == 1) {
        emit(self,
             bridge(samples + first, samples[first].direction,
                    self->tolerance * (1 - FLATTEN_SHARE)),
             false);
    } else {
        int middle = sample_at_share(samples, first, last, 0.5);
        cover_by_halves(self, first, middle);
        cover_by_halves(self, middle, last);
    }
}

static bool is_circular(const BtSample *samples, int last)
{
    double first = 0;
    for (int i = 0; i < last; i++) {
        double curvature = bt_vec_distance(samples[i].direction, samples[i + 1].direction) /
                           (samples[i + 1].length - samples[i].length);
        first = i == 0 ? curvature : first;
        if (fabs(curvature - first) > 1e-3 * first)
            return false;
    }
    return true;
}

static bool cover_evenly(BtFitter *self, int parts)
{
    const BtSample *samples = &g_array_index(self->samples, BtSample, 0);
    int last = (int)self->samples->len - 1;
    guint start = self->segments->len;
    for (int part = 1, from = 0; part <= parts; part++) {
        int to =
            part == parts ? last : sample_at_share(samples, from, last, 1.0 / (parts - part + 1));
        BtCubic cubic;
        if (to == from || !fit_between(self, from, to, &cubic)) {
            g_array_set_size(self->segments, start);
            return false;
        }
        emit(self, cubic, false);
        from = to;
    }
    return true;
}

/* Most runs are short, and need no search: two equal parts are the fewest if one fails, and on a
 * circle so are any number. */
static bool cover_at_once(BtFitter *self)
{
    int last = (int)self->samples->len - 1,
        most = last > MAX_SHORT_RUN                                            ? 0
               : is_circular(&g_array_index(self->samples, BtSample, 0), last) ? MAX_EVEN_PARTS
                                                                               : 2;
    for (int parts = 1; parts <= MIN(most, last / 2); parts++)
        if (cover_evenly(self, parts))
            return true;
    return false;
}

static guint count_inflections(const BtFitter *self)
{
    const BtSample *s = &g_array_index(self->samples, BtSample, 0);
    guint count = 0;
    for (guint i = 2; i < self->samples->len; i++)
        count += bt_vec_cross(s[i - 2].direction, s[i - 1].direction) *
                     bt_vec_cross(s[i - 1].direction, s[i].direction) <
                 0;
    return count;
}

/* Joints that keep the curve's own tangent suit a smooth curve. On a rough one that tangent is
 * noise, and joints that choose their own need far fewer cubics. The shorter cover stays. */
static void cover_with_fewest(BtFitter *self)
{
    guint start = self->segments->len;
    cover(self, false, G_MAXUINT);
    guint count = self->segments->len - start;
    if (count > 1 && count_inflections(self) > ROUGHNESS * count && cover(self, true, count - 1))
        g_array_remove_range(self->segments, start, count);
    else
        g_array_set_size(self->segments, start + count);
}

static void flush(BtFitter *self)
{
    if (self->samples->len > 1 && self->mode == BT_FIT_KEEP_ENDS)
        cover_by_halves(self, 0, (int)self->samples->len - 1);
    else if (self->samples->len > 1 && !cover_at_once(self))
        cover_with_fewest(self);
    g_array_set_size(self->samples, 0);
}

static BtSample *last_sample(const BtFitter *self)
{
    return &g_array_index(self->samples, BtSample, self->samples->len - 1);
}

static void add_sample(BtFitter *self, BtVec p, BtVec direction)
{
    BtSample sample = {p, direction, 0};
    if (self->samples->len > 0) {
        BtSample *last = last_sample(self);
        sample.length = last->length + bt_vec_distance(last->p, p);
        if (sample.length == last->length) {
            last->direction = direction;
            return;
        }
    }
    g_array_append_val(self->samples, sample);
}

/* Whether the flattened piece is one straight line to rounding, tangents included. */
static bool is_straight(const BtFitter *self, const BtPiece *piece)
{
    BtVec from = bt_polyline_at(self->polyline, 0)->p,
          to = bt_polyline_at(self->polyline, self->polyline->len - 1)->p;
    BtVec chord = bt_vec_sub(to, from);
    BtPieceSample a = bt_piece_sample(piece, 0), b = bt_piece_sample(piece, 1);
    BtHull hull = piece->klass->hull(piece, &a, &b);
    if (bt_hull_deviation(&hull, from, to) == 0)
        return true;
    for (guint i = 1; i + 1 < self->polyline->len; i++)
        if (bt_segment_distance(from, to, bt_polyline_at(self->polyline, i)->p) >
            1e-10 * bt_vec_magnitude(chord))
            return false;
    return fabs(bt_vec_angle(chord, bt_piece_direction(piece, 0))) < 1e-9 &&
           fabs(bt_vec_angle(chord, bt_piece_direction(piece, 1))) < 1e-9;
}

/* Where the polyline turns back on itself, the piece has a cusp: no cubic is asked to span it. */
static void add_vertex(BtFitter *self, const BtPiece *piece, guint i)
{
    const BtVertex *v = bt_polyline_at(self->polyline, i);
    BtVec in = bt_vec_sub(v->p, v[-1].p), direction = bt_piece_direction(piece, v->t);
    if (i + 1 == self->polyline->len) {
        add_sample(self, v->p, direction);
        return;
    }
    BtVec out = bt_vec_sub(v[1].p, v->p);
    if (bt_vec_dot(in, out) < 0 && fabs(bt_vec_angle(in, out)) > CUSP_ANGLE) {
        add_sample(self, v->p, bt_vec_unit(in));
        flush(self);
        direction = bt_vec_unit(out);
    } else if (bt_vec_dot(direction, bt_vec_add(in, out)) <= 0) {
        direction = bt_vec_unit(bt_vec_add(in, out));
    }
    add_sample(self, v->p, direction);
}

static bool is_single_point(const BtFitter *self)
{
    return self->polyline->len == 2 &&
           bt_vec_equal(bt_polyline_at(self->polyline, 0)->p, bt_polyline_at(self->polyline, 1)->p);
}

void bt_fitter_add(const BtPiece *piece, void *fitter)
{
    BtFitter *self = fitter;
    const BtCubic *cubic = bt_piece_get_cubic(piece);
    if (cubic && self->mode != BT_FIT_MERGE) {
        flush(self);
        if (!bt_vec_is_zero(bt_cubic_direction(cubic, 0)))
            emit(self, *cubic, true);
        return;
    }
    g_array_set_size(self->polyline, 0);
    bt_piece_flatten(piece, 0,
                     &(BtFlattenOptions){self->tolerance * FLATTEN_SHARE, BT_BOX_EVERYTHING, 0},
                     self->polyline);
    if (is_single_point(self))
        return;
    BtVec start = bt_polyline_at(self->polyline, 0)->p, direction = bt_piece_direction(piece, 0);
    if (self->mode != BT_FIT_MERGE && is_straight(self, piece)) {
        flush(self);
        emit(self, bt_cubic_line(start, bt_polyline_at(self->polyline, self->polyline->len - 1)->p),
             true);
        return;
    }
    if (self->mode == BT_FIT_KEEP_ENDS || self->samples->len > MAX_SAMPLES ||
        (self->samples->len > 0 &&
         fabs(bt_vec_angle(last_sample(self)->direction, direction)) > CORNER_ANGLE))
        flush(self);
    if (self->samples->len == 0)
        add_sample(self, start, direction);
    for (guint i = 1; i < self->polyline->len; i++)
        add_vertex(self, piece, i);
}

GArray *bt_fitter_finish(BtFitter *self)
{
    flush(self);
    GArray *segments = self->segments;
    g_array_unref(self->samples);
    g_array_unref(self->polyline);
    g_free(self);
    return segments;
}

GArray *bt_curve_fit(const BtCurve *self, BtSpan intervals, double tolerance, BtFitMode mode)
{
    BtFitter *fitter = bt_fitter_new(tolerance, mode);
    for (int i = intervals.first; i < intervals.end; i++) {
        BtPiece piece;
        bt_curve_load(self, i, &piece);
        bt_fitter_add(&piece, fitter);
    }
    return bt_fitter_finish(fitter);
}
