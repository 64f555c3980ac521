#include "ops/stroke/outline.h"

#include "curve/measure/measure.h"

/* Radians. Below this, two sides meet without a join. */
#define SMOOTH_ANGLE 1e-5
#define MAX_CROSSING_STEPS 12

typedef struct {
    BtVec centre;
    double radius, start, sweep;
} Arc;

static BtJet arc_eval(const BtPiece *piece, double t)
{
    const Arc *arc = BT_PIECE_DATA(const Arc, piece);
    BtVec spoke = bt_vec_polar(arc->radius, arc->start + t * arc->sweep);
    return (BtJet){bt_vec_add(arc->centre, spoke), bt_vec_scale(bt_vec_perp(spoke), arc->sweep),
                   bt_vec_scale(spoke, -arc->sweep * arc->sweep)};
}

static BtHull arc_hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    const Arc *arc = BT_PIECE_DATA(const Arc, piece);
    double angle = arc->sweep * (b->t - a->t);
    return bt_hull_of_chord(a, b, arc->radius * angle * angle / 8);
}

void bt_piece_init_arc(BtPiece *self, BtVec centre, double radius, double start, double sweep)
{
    static const BtPieceClass arc_class = {arc_eval, arc_hull};
    self->klass = &arc_class;
    *BT_PIECE_DATA(Arc, self) = (Arc){centre, radius, start, sweep};
}

/* The side of the stroke that lies toward perp(direction), while t runs from `from` to `to`. */
typedef struct {
    const BtPiece *spine;
    BtCubic radius; /* in x */
    double from, to;
} Flank;

typedef struct {
    BtVec centre, direction;
    double radius;
} Section;

static Section section_at(const Flank *flank, double t)
{
    return (Section){
        bt_piece_eval(flank->spine, t).p,
        bt_vec_scale(bt_piece_direction(flank->spine, t), flank->to >= flank->from ? 1 : -1),
        bt_cubic_eval(&flank->radius, t).p.x};
}

static BtVec rim(const Section *section)
{
    return bt_vec_madd(section->centre, section->radius, bt_vec_perp(section->direction));
}

/* The derivative is in the spine's t. */
static BtJet flank_at(const Flank *flank, double t)
{
    BtJet spine = bt_piece_eval(flank->spine, t), radius = bt_cubic_eval(&flank->radius, t);
    double sign = flank->to >= flank->from ? 1 : -1;
    bool moving = bt_vec_magnitude(spine.d1) > 1e-12 * bt_vec_magnitude(spine.p);
    BtVec normal = bt_vec_scale(
        bt_vec_perp(moving ? bt_vec_unit(spine.d1) : bt_piece_direction(flank->spine, t)), sign);
    double stretch = moving ? 1 - sign * radius.p.x * bt_jet_curvature(&spine) : 0;
    return (BtJet){bt_vec_madd(spine.p, radius.p.x, normal),
                   bt_vec_mix(stretch, spine.d1, radius.d1.x, normal),
                   {0, 0}};
}

static BtJet flank_eval(const BtPiece *piece, double t)
{
    const Flank *flank = BT_PIECE_DATA(const Flank, piece);
    BtJet jet = flank_at(flank, t == 1 ? flank->to : flank->from + t * (flank->to - flank->from));
    jet.d1 = bt_vec_scale(jet.d1, flank->to - flank->from);
    return jet;
}

static const BtPieceClass flank_class = {flank_eval, bt_piece_sampled_hull};

/* The change of width for each unit of length at a point. The harmonic mean of the two sides
 * keeps the width between its neighbours' (Fritsch and Butland). */
static double width_slope(const BtCurve *curve, int point)
{
    double secant[2];
    int count = 0;
    for (int i = point - 1; i <= point; i++) {
        double length =
            bt_curve_has_interval(curve, i) ? bt_vec_length(bt_curve_chord(curve, i)) : 0;
        if (length > 0)
            secant[count++] =
                (bt_curve_point(curve, i + 1)->width - bt_curve_point(curve, i)->width) / length;
    }
    if (count < 2)
        return count ? secant[0] : 0;
    return secant[0] * secant[1] > 0 ? 2 / (1 / secant[0] + 1 / secant[1]) : 0;
}

static BtCubic radius_profile(const BtCurve *curve, int interval, const BtPiece *spine,
                              double half_width)
{
    double w0 = bt_curve_point(curve, interval)->width,
           w1 = bt_curve_point(curve, interval + 1)->width, d[2];
    for (int end = 0; end < 2; end++) {
        double slope = w0 == w1 ? 0
                                : width_slope(curve, interval + end) *
                                      bt_vec_length(bt_piece_eval(spine, end).d1);
        d[end] = copysign(MIN(fabs(slope), 3 * fabs(w1 - w0)), w1 - w0) * half_width;
    }
    return bt_cubic_hermite(bt_vec(w0 * half_width, 0), bt_vec(d[0], 0), bt_vec(w1 * half_width, 0),
                            bt_vec(d[1], 0));
}

double bt_curve_width_at(const BtCurve *self, int interval, double t)
{
    BtPiece spine;
    bt_curve_load(self, interval, &spine);
    BtCubic profile = radius_profile(self, interval, &spine, 1);
    return MAX(bt_cubic_eval(&profile, t).p.x, 0);
}

typedef struct {
    const BtCurve *curve;
    const BtPen *pen;
    const BtOutlineSink *sink;
} Outliner;

static void emit_line(const Outliner *self, BtVec from, BtVec to)
{
    BtPiece piece;
    bt_piece_init_line(&piece, from, to);
    self->sink->piece(&piece, self->sink->data);
}

static void emit_arc(const Outliner *self, const Section *from, double sweep)
{
    BtPiece piece;
    bt_piece_init_arc(&piece, from->centre, from->radius,
                      atan2(from->direction.x, -from->direction.y), sweep);
    self->sink->piece(&piece, self->sink->data);
}

static void emit_flank(const Outliner *self, const Flank *flank)
{
    BtPiece piece;
    piece.klass = &flank_class;
    *BT_PIECE_DATA(Flank, &piece) = *flank;
    if (flank->from != flank->to)
        self->sink->piece(&piece, self->sink->data);
}

static void emit_cap(const Outliner *self, const Section *end)
{
    BtVec left = rim(end), right = bt_vec_mix(2, end->centre, -1, left),
          beyond = bt_vec_scale(end->direction, end->radius);
    if (self->pen->cap == BT_CAP_ROUND) {
        emit_arc(self, end, -G_PI);
    } else if (self->pen->cap == BT_CAP_SQUARE) {
        emit_line(self, left, bt_vec_add(left, beyond));
        emit_line(self, bt_vec_add(left, beyond), bt_vec_add(right, beyond));
        emit_line(self, bt_vec_add(right, beyond), right);
    } else {
        emit_line(self, left, right);
    }
}

static void emit_join(const Outliner *self, const Section *a, const Section *b)
{
    double turn = bt_vec_angle(a->direction, b->direction);
    turn = turn > G_PI - SMOOTH_ANGLE ? -G_PI : turn;
    BtVec via = a->centre;
    if (fabs(turn) < SMOOTH_ANGLE && a->radius == b->radius)
        return;
    if (turn < 0 && self->pen->join == BT_JOIN_ROUND && a->radius == b->radius) {
        emit_arc(self, a, turn);
        return;
    }
    if (turn < SMOOTH_ANGLE) {
        bool miter =
            self->pen->join == BT_JOIN_MITER && self->pen->miter_limit * cos(turn / 2) >= 1;
        via = bt_vec_madd(rim(a), miter ? a->radius * tan(-turn / 2) : 0, a->direction);
    }
    emit_line(self, rim(a), via);
    emit_line(self, via, rim(b));
}

static bool in_nearer_half(double t, double end, double other)
{
    return (t - end) / (other - end) >= 0 && (t - end) / (other - end) < 0.5;
}

/* On the inside of a corner, cuts both flanks back to where they cross, so that no loop is left. */
static bool trim_inside(Flank *a, Flank *b)
{
    Section end = section_at(a, a->to), start = section_at(b, b->from);
    double s = a->to, t = b->from, turn = bt_vec_angle(end.direction, start.direction);
    for (int step = 0; step < MAX_CROSSING_STEPS && turn >= SMOOTH_ANGLE; step++) {
        BtJet p = flank_at(a, s), q = flank_at(b, t);
        BtVec gap = bt_vec_sub(q.p, p.p);
        if (bt_vec_magnitude(gap) <= 1e-10 * end.radius + 1e-15 * bt_vec_magnitude(p.p)) {
            a->to = s;
            b->from = t;
            return true;
        }
        double determinant = bt_vec_cross(p.d1, q.d1);
        s += bt_vec_cross(gap, q.d1) / determinant;
        t += bt_vec_cross(gap, p.d1) / determinant;
        if (!in_nearer_half(s, a->to, a->from) || !in_nearer_half(t, b->from, b->to))
            break;
    }
    return false;
}

/* False for an interval that is a single point. */
static bool load_flank(const Outliner *self, int interval, double u0, double u1, BtPiece *spine,
                       Flank *flank)
{
    bt_curve_load(self->curve, interval, spine);
    *flank = (Flank){spine, radius_profile(self->curve, interval, spine, self->pen->width / 2),
                     CLAMP(u0 - interval, 0, 1), CLAMP(u1 - interval, 0, 1)};
    return !bt_vec_is_zero(bt_piece_direction(spine, 0));
}

/* One side, from u0 to u1 in either direction. Gives the last section, if it has any length. */
static bool outline_side(const Outliner *self, double u0, double u1, bool loop, Section *last)
{
    int step = u1 > u0 ? 1 : -1, first = (int)(step > 0 ? floor(u0) : ceil(u0) - 1),
        count = (int)(ceil(MAX(u0, u1)) - floor(MIN(u0, u1)));
    BtPiece spines[3];
    Flank held = {0}, opening = {0}, next;
    int loaded = 0;
    for (int k = 0; k < count + loop; k++) {
        if (k == count)
            next = opening;
        else if (!load_flank(self, first + k * step, u0, u1, &spines[loaded ? 1 + loaded % 2 : 0],
                             &next))
            continue;
        /* A loop starts in the middle of its first interval, so that every corner has both sides.
         */
        if (loaded == 0 && loop) {
            opening = next;
            opening.to = next.from = 0.5;
        }
        if (held.spine && next.spine) {
            bool trimmed = trim_inside(&held, &next);
            Section a = section_at(&held, held.to), b = section_at(&next, next.from);
            emit_flank(self, &held);
            if (!trimmed)
                emit_join(self, &a, &b);
        }
        held = next;
        loaded++;
    }
    if (!held.spine)
        return false;
    emit_flank(self, &held);
    *last = section_at(&held, held.to);
    return true;
}

static void outline_dot(const Outliner *self, double u)
{
    int interval = MIN((int)floor(u), (int)ceil(u) - (u > 0));
    BtPiece spine;
    Flank flank;
    bool has_direction = load_flank(self, interval, interval, interval + 1, &spine, &flank);
    Section section = section_at(&flank, u - interval);
    section.direction = has_direction ? section.direction : bt_vec(1, 0);
    for (int end = 0; end < 2 && self->pen->cap != BT_CAP_BUTT; end++) {
        emit_cap(self, &section);
        section.direction = bt_vec_scale(section.direction, -1);
    }
}

static void close_loop(const Outliner *self)
{
    if (self->sink->close)
        self->sink->close(self->sink->data);
}

static void outline_stretch(const Outliner *self, double u0, double u1)
{
    bool loop = self->curve->settings.closed && u1 - u0 >= self->curve->n_points;
    Section end;
    if (u1 <= u0 || !outline_side(self, u0, u1, loop, &end)) {
        outline_dot(self, u0);
    } else if (loop) {
        close_loop(self);
        outline_side(self, u1, u0, loop, &end);
    } else {
        emit_cap(self, &end);
        outline_side(self, u1, u0, loop, &end);
        emit_cap(self, &end);
    }
    close_loop(self);
}

static double parameter_at(const BtCurve *curve, double length)
{
    int low = 0, high = bt_curve_n_intervals(curve) - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (curve->lengths[middle] >= length)
            high = middle;
        else
            low = middle + 1;
    }
    BtPiece piece;
    BtRuler ruler;
    bt_curve_load(curve, low, &piece);
    bt_ruler_init(&ruler, &piece);
    return low + bt_ruler_find(&ruler, length - (low ? curve->lengths[low - 1] : 0));
}

static void outline_dash(double from, double to, void *data)
{
    const Outliner *self = data;
    outline_stretch(self, parameter_at(self->curve, from), parameter_at(self->curve, to));
}

void bt_curve_outline(const BtCurve *self, const BtPen *pen, bool dashed, BtSpan intervals,
                      const BtOutlineSink *sink)
{
    Outliner outliner = {self, pen, sink};
    int n = bt_curve_n_intervals(self);
    if (intervals.first >= intervals.end)
        return;
    if (!dashed) {
        outline_stretch(&outliner, intervals.first, intervals.end);
        return;
    }
    bt_dashes_foreach(&pen->dashes, intervals.first ? self->lengths[intervals.first - 1] : 0,
                      self->lengths[MIN(intervals.end, n) - 1], outline_dash, &outliner);
    if (intervals.end > n)
        bt_dashes_foreach(&pen->dashes, 0, self->lengths[intervals.end - n - 1], outline_dash,
                          &outliner);
}
