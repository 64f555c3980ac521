/* Many circles of one radius may touch both sides of a corner, and a solver that is started from a
 * guess finds now one and now another. This grows a circle out of the corner itself instead, along
 * the medial axis of the two sides, until it has the wanted radius or reaches the end of its room.
 *
 * Each side is cut into short cells. The pairs of places that one circle touches form a contour in
 * the grid of those cells, which is followed as in marching squares, by bracketed searches alone.
 *
 * The contour ends where the sides stop spreading, or where one bends more tightly than the circle.
 * To stop exactly there would make the arc jump whenever such a place came or went. So every cell
 * allows the circle some further travel, which shrinks to nothing as either case comes near, and
 * the least allowance counts. The arc is then continuous in the curve and in the radius. */
#include "ops/edit/inscribe.h"

/* In t: the length of a cell, and of the first one, from which they double up to that. */
#define CELL (1.0 / 16)
#define FIRST_CELL (1.0 / 4096)
/* Radians. The sides spread freely while the angle between them is over this, or over half of what
 * it is at the corner. */
#define FREE_OPENING 0.5
/* The circle's radius as a share of a side's radius of curvature: up to the first it grows freely,
 * and at the second it stops. */
#define FREE_BEND 0.7
#define TIGHTEST_BEND 0.95
/* Radians that one cell turns, in the same way. A side that turns so fast is near a cusp, where the
 * least move changes which way it turns. */
#define FREE_TURN 0.8
#define SHARPEST_TURN 1.4
/* Of the travel that straight sides would need. A bend this near the corner is rounded off with it,
 * however tight. */
#define NEAR_SHARE 0.05
/* How far the curvatures of a cell's halves are extrapolated. 1 would reach its ends, but misses
 * the peak of a bend that tightens ever faster. */
#define PEAK_REACH 2
#define ROOT_STEPS 60
/* Of a search's first bracket. */
#define ROOT_PRECISION 1e-13

typedef struct {
    BtVec p, direction; /* the direction is the curve's own, on either side */
    double u;
} Contact;

/* Goes along one side, away from the corner. */
typedef struct {
    const BtCourse *course;
    int step;    /* -1 or 1 */
    double sign; /* of the corner's turn */
    BtCoursePlace limit;
    int index;
    BtLeg leg;
    BtPiece piece;
    double cell_size; /* of the next cell, in t */

    /* The present cell. One between two legs has no length, but turns as the curve does there. */
    bool between_legs;
    double t[2];
    Contact ends[2];
    double curvature; /* about the most toward the circle, or 0 between legs */
    double turn;      /* radians, either way; or 0 between legs */
} Walker;

typedef struct {
    const BtCorner *corner;
    Walker sides[2];
} March;

/* A place on each side, as a share of its present cell. */
typedef struct {
    double share[2];
} Pair;

/* The arc between a pair of places that turns as the curve does between them. */
typedef struct {
    Contact contacts[2];
    double sweep; /* positive the way that the corner turns */
    double chord;
    double lead; /* 0 if the arc touches both sides; positive if the leaving side is too far on */
} Span;

static Contact contact_on_leg(const Walker *self, double t)
{
    return (Contact){bt_piece_eval(&self->piece, t).p, bt_piece_direction(&self->piece, t),
                     self->leg.interval + t};
}

static Contact contact_at(const Walker *self, double share)
{
    const Contact *a = &self->ends[0], *b = &self->ends[1];
    if (share <= 0 || share >= 1)
        return share <= 0 ? *a : *b;
    if (!self->between_legs)
        return contact_on_leg(self, self->t[0] + share * (self->t[1] - self->t[0]));
    return (Contact){bt_vec_lerp(a->p, b->p, share),
                     bt_vec_rotate(a->direction, share * bt_vec_angle(a->direction, b->direction)),
                     a->u};
}

static void enter_leg(Walker *self, int index)
{
    const BtCourse *course = self->course;
    self->index = index;
    BtLeg leg = bt_course_leg(course, index);
    bt_curve_load_leg(course->curve, &leg, course->limits, &self->piece);
    self->leg = leg;
    self->t[1] = self->step > 0 ? self->leg.from : self->leg.to;
    self->ends[1] = contact_on_leg(self, self->t[1]);
}

/* From the turns of the cell's halves, since the curvature itself is unbounded at a handle of no
 * length, and not defined in every scheme. */
static void measure_cell(Walker *self)
{
    const Contact places[] = {self->ends[0], contact_at(self, 0.5), self->ends[1]};
    double mean[2];
    for (int k = 0; k < 2; k++) {
        double length = bt_vec_distance(places[k].p, places[k + 1].p),
               turn = bt_vec_angle(places[k].direction, places[k + 1].direction);
        mean[k] = length > 0 ? self->sign * self->step * turn / length : 0;
        self->turn += fabs(turn);
    }
    self->curvature = (mean[0] + mean[1]) / 2 + PEAK_REACH * fabs(mean[0] - mean[1]);
}

/* False at the side's limit. */
static bool enter_next_cell(Walker *self)
{
    bool last = self->index == self->limit.leg;
    double end = last             ? self->limit.t
                 : self->step > 0 ? self->leg.to
                                  : self->leg.from,
           left = self->step * (end - self->t[1]);
    if (last && left <= 0)
        return false;
    self->t[0] = self->t[1];
    self->ends[0] = self->ends[1];
    self->between_legs = left <= 0;
    self->curvature = self->turn = 0;
    if (self->between_legs) {
        enter_leg(self, self->index + self->step);
        return true;
    }
    bool straight = bt_curve_point(self->course->curve, self->leg.interval)->tension == BT_STRAIGHT;
    self->t[1] =
        straight || left <= self->cell_size ? end : self->t[0] + self->step * self->cell_size;
    self->ends[1] = contact_on_leg(self, self->t[1]);
    if (!straight)
        measure_cell(self);
    self->cell_size = straight ? CELL : fmin(2 * self->cell_size, CELL);
    return true;
}

static Span span_of(const March *self, Pair pair)
{
    Contact in = contact_at(&self->sides[BT_SIDE_IN], pair.share[BT_SIDE_IN]),
            out = contact_at(&self->sides[BT_SIDE_OUT], pair.share[BT_SIDE_OUT]);
    double sign = copysign(1, self->corner->turn),
           sweep = sign * bt_vec_angle(in.direction, out.direction);
    sweep += sweep < -G_PI_2 ? 2 * G_PI : 0;
    BtVec chord = bt_vec_sub(out.p, in.p), middle = bt_vec_rotate(in.direction, sign * sweep / 2);
    return (Span){{[BT_SIDE_IN] = in, [BT_SIDE_OUT] = out},
                  sweep,
                  bt_vec_length(chord),
                  sign * bt_vec_cross(middle, chord)};
}

static double curvature_of(const Span *span)
{
    return 2 * sin(span->sweep / 2) / span->chord;
}

/* Positive where the arc's radius is above the wanted one. */
static double excess_of(const March *self, const Span *span)
{
    return span->chord - 2 * self->corner->radius * sin(span->sweep / 2);
}

static Pair pair_between(Pair a, Pair b, double share)
{
    BtVec mixed =
        bt_vec_lerp(bt_vec(a.share[0], a.share[1]), bt_vec(b.share[0], b.share[1]), share);
    return (Pair){{mixed.x, mixed.y}};
}

/* A straight way through the present pair of cells. */
typedef struct {
    const March *march;
    Pair from, to;
} Way;

typedef double (*WayFunc)(const Way *way, double share);

/* Where a function that rises along a way passes 0, by the Illinois method; or the end that is
 * nearest to that. */
static double find_root(WayFunc func, const Way *way, double high)
{
    double low = 0, below = func(way, low), above = below < 0 ? func(way, high) : 0,
           enough = ROOT_PRECISION * (above - below);
    if (below >= 0 || above <= 0)
        return below >= 0 ? low : high;
    for (int step = 0, moved = 0; step < ROOT_STEPS && high - low > ROOT_PRECISION; step++) {
        double share = low + (high - low) * below / (below - above), value = func(way, share);
        if (fabs(value) <= enough)
            return share;
        if (value < 0) {
            low = share;
            below = value;
            above /= moved < 0 ? 2 : 1;
        } else {
            high = share;
            above = value;
            below /= moved > 0 ? 2 : 1;
        }
        moved = value < 0 ? -1 : 1;
    }
    return (low + high) / 2;
}

static double lead_along(const Way *way, double share)
{
    return span_of(way->march, pair_between(way->from, way->to, share)).lead;
}

/* Where the contour crosses a way that starts with the leaving side behind. */
static Pair find_touching(const March *self, Pair from, Pair to)
{
    return pair_between(from, to, find_root(lead_along, &(Way){self, from, to}, 1));
}

/* Where the contour, which is at `entry`, leaves the present pair of cells. */
static Pair find_exit(const March *self, Pair entry)
{
    Pair far = {{1, 1}};
    if (span_of(self, far).lead >= 0)
        return find_touching(self, (Pair){{1, entry.share[BT_SIDE_OUT]}}, far);
    return find_touching(self, far, (Pair){{entry.share[BT_SIDE_IN], 1}});
}

/* The place on the contour that is level with one on a way between two others. */
static Span span_beside(const Way *way, double share)
{
    double reach = fmin(share, 1 - share);
    Pair behind = pair_between(way->from, way->to, share - reach),
         ahead = pair_between(way->from, way->to, share + reach);
    return span_of(way->march,
                   find_touching(way->march,
                                 (Pair){{ahead.share[BT_SIDE_IN], behind.share[BT_SIDE_OUT]}},
                                 (Pair){{behind.share[BT_SIDE_IN], ahead.share[BT_SIDE_OUT]}}));
}

static double excess_along(const Way *way, double share)
{
    Span span = span_beside(way, share);
    return excess_of(way->march, &span);
}

/* How much further the two contacts may travel from the start of the present cells, given the arc
 * at their end and the travel up to there. */
static double allowance(const March *self, const Span *span, double travel)
{
    const BtCorner *corner = self->corner;
    double turn = fabs(corner->turn),
           radius = excess_of(self, span) >= 0 ? corner->radius : 1 / curvature_of(span),
           near = NEAR_SHARE * 2 * fmin(corner->radius * tan(turn / 2), corner->room);
    double bend = radius * fmax(self->sides[0].curvature, self->sides[1].curvature);
    double kink = fmax(self->sides[0].turn, self->sides[1].turn),
           smooth = fmin((TIGHTEST_BEND - bend) / (TIGHTEST_BEND - FREE_BEND),
                         (SHARPEST_TURN - kink) / (SHARPEST_TURN - FREE_TURN)),
           ease = fmin((G_PI - span->sweep) / fmin(FREE_OPENING, (G_PI - turn) / 2),
                       fmax(smooth, 1 - travel / near));
    return ease >= 1 ? INFINITY : corner->room * fmax(ease, 0) / (1 - ease);
}

static double travel_between(const Span *a, const Span *b)
{
    return bt_vec_distance(a->contacts[0].p, b->contacts[0].p) +
           bt_vec_distance(a->contacts[1].p, b->contacts[1].p);
}

static Span larger_of(Span a, Span b)
{
    return b.chord > 0 && curvature_of(&b) < curvature_of(&a) ? b : a;
}

/* Just past a kink that turns toward the circle, none touches both sides. If the way ends there,
 * the circle at the kink is the larger one. */
static Span follow_contour(March *self)
{
    Pair entry = {{0, 0}};
    Span at_kink = {0};
    for (double travel = 0, stop = INFINITY;;) {
        Way way = {self, entry, find_exit(self, entry)};
        Span first = span_of(self, way.from), last = span_of(self, way.to);
        double step = travel_between(&first, &last);
        stop = fmin(stop, travel + allowance(self, &last, travel + step));
        if (stop < travel + step || excess_of(self, &last) >= 0) {
            double share = find_root(excess_along, &way, fmin((stop - travel) / step, 1));
            return larger_of(span_beside(&way, share), at_kink);
        }
        BtSide side = way.to.share[BT_SIDE_IN] == 1 ? BT_SIDE_IN : BT_SIDE_OUT;
        if (!enter_next_cell(&self->sides[side]))
            return larger_of(last, at_kink);
        if (self->sides[side].between_legs)
            at_kink = larger_of(last, at_kink);
        travel += step;
        entry = way.to;
        entry.share[side] = 0;
    }
}

bool bt_course_inscribe(const BtCourse *self, const BtCorner *corner, BtFillet *fillet)
{
    March march = {.corner = corner};
    for (int side = 0; side < 2; side++) {
        Walker *walker = &march.sides[side];
        walker->course = self;
        walker->step = side == BT_SIDE_IN ? -1 : 1;
        walker->sign = copysign(1, corner->turn);
        walker->limit = corner->limit[side];
        walker->cell_size = FIRST_CELL;
        enter_leg(walker, corner->leg - (side == BT_SIDE_IN));
        if (!enter_next_cell(walker))
            return false;
    }
    Span start = span_of(&march, (Pair){{0, 0}}), span = follow_contour(&march);
    *fillet = (BtFillet){{span.contacts[0].u, span.contacts[1].u},
                         {span.contacts[0].p, span.contacts[1].p},
                         copysign(span.sweep, corner->turn)};
    return span.sweep > 0 && span.chord > start.chord && travel_between(&start, &span) > 0;
}
