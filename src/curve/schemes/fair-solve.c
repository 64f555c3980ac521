/* Each smooth point has one unknown, which is chosen so that the curvatures on its two sides agree:
 * its direction, or where that is aimed, how its two arms share their length.
 *
 * Directions start as those of the circle through three points, and take a fixed number of damped
 * Jacobi steps. Newton's method would close the last percent of the jump, but it can fail, or leap
 * to another solution in the middle of a drag. A fixed count is a continuous function of the
 * points, and reaches only one point further with each step. */
#include "curve/schemes/fair-solve.h"

#include "curve/run.h"
#include "curve/schemes/fair-interval.h"
#include "curve/tension.h"

#define STEPS (BT_FAIR_SUPPORT - 3)
#define DAMPING 0.9
/* Radians. Type designers flatten the way into a corner: its angle stays below this. */
#define CORNER_ANGLE 0.6
/* Radians. At an open end the interval is a circular arc up to this angle. */
#define OPEN_ANGLE 1.75
/* Radians. No step leaves a tangent pointing further from its chord. */
#define MAX_ANGLE 3.0
/* The logarithm of the most that an aimed point stretches an arm by. */
#define MAX_STRETCH 0.25

typedef enum {
    END_FIXED,  /* by a handle or a straight neighbour */
    END_SOLVED, /* at a smooth point that is automatic */
    END_CORNER,
    END_OPEN
} EndKind;

/* An interval, and the point at its start. */
typedef struct {
    BtFairInterval shape;
    BtVec chord, direction[2]; /* the directions of travel at END_FIXED, not of unit length */
    double length, bulge, curvature[2];
    double turn, stretch; /* at the point: from chord to chord, and of the arm that leaves */
    EndKind kind[2];
    bool rigid;    /* straight, or a single point */
    bool balances; /* the point is aimed, with two automatic arms */
} Link;

static bool is_straight(const BtCurve *curve, int interval)
{
    return bt_curve_point(curve, interval)->tension == BT_STRAIGHT;
}

static EndKind find_end(const BtCurve *curve, int interval, int end, BtVec *direction)
{
    const BtPoint *point = bt_curve_point(curve, interval + end);
    BtSide own = end ? BT_SIDE_IN : BT_SIDE_OUT;
    int neighbour = end ? interval + 1 : interval - 1;
    bool smooth = !bt_curve_breaks_at(curve, interval + end);
    *direction = bt_vec_scale(point->handle[own], end ? -1 : 1);
    if (smooth && !point->pinned[own] && is_straight(curve, neighbour))
        *direction = bt_curve_chord(curve, neighbour);
    else if (smooth && !point->pinned[own] && (point->pinned[!own] || !point->aimed[own]))
        *direction = bt_vec_scale(point->handle[!own], end ? 1 : -1);
    if (!bt_vec_is_zero(*direction))
        return END_FIXED;
    if (smooth && !bt_point_has_handle(point))
        return END_SOLVED;
    return point->corner || bt_curve_has_interval(curve, neighbour) ? END_CORNER : END_OPEN;
}

static void start_link(const BtCurve *curve, int interval, Link *link)
{
    const BtPoint *from = bt_curve_point(curve, interval);
    *link = (Link){.chord = bt_curve_chord(curve, interval), .bulge = 1};
    link->rigid = is_straight(curve, interval) || bt_vec_magnitude(link->chord) < BT_MIN_STEP;
    if (link->rigid)
        return;
    link->length = bt_vec_length(link->chord);
    if (from->tension > 0)
        link->bulge = bt_tension_bulge(from->tension);
    for (int end = 0; end < 2; end++) {
        const BtPoint *point = bt_curve_point(curve, interval + end);
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        link->kind[end] = find_end(curve, interval, end, &link->direction[end]);
        link->shape.scale[end] = link->bulge;
        link->shape.pinned[end] =
            point->pinned[side] ? link->bulge * bt_vec_length(point->handle[side]) / link->length
                                : -1;
        if (link->kind[end] == END_FIXED)
            link->shape.angle[end] =
                (end ? 1 : -1) * bt_vec_angle(link->chord, link->direction[end]);
    }
    link->balances = bt_point_is_aimed(from) && !bt_point_has_handle(from) &&
                     !bt_curve_breaks_at(curve, interval) && !is_straight(curve, interval - 1);
}

/* Both sides of a solved point are in line, so one angle gives the other. */
static void set_angle(Link *before, Link *after, double leaving)
{
    after->shape.angle[0] = CLAMP(leaving, MAX(-MAX_ANGLE, after->turn - MAX_ANGLE),
                                  MIN(MAX_ANGLE, after->turn + MAX_ANGLE));
    before->shape.angle[1] = after->turn - after->shape.angle[0];
}

static void start_joint(Link *before, Link *after)
{
    double cross = bt_vec_cross(before->chord, after->chord),
           dot = bt_vec_dot(before->chord, after->chord);
    /* A full fold may go round either way. A handle nearby says which. */
    if (cross == 0 && dot < 0) {
        bool backward = before->kind[0] == END_FIXED && before->shape.angle[0] < 0;
        after->turn = backward ? -G_PI : G_PI;
        set_angle(before, after, after->turn * after->length / (before->length + after->length));
        return;
    }
    after->turn = atan2(cross, dot);
    set_angle(before, after, atan2(cross, before->length * before->length + dot));
}

static double free_angle(EndKind kind, double far_angle)
{
    if (kind == END_OPEN)
        return CLAMP(far_angle, -OPEN_ANGLE, OPEN_ANGLE);
    double square = far_angle * far_angle / (CORNER_ANGLE * CORNER_ANGLE);
    return far_angle / sqrt(sqrt(1 + square * square));
}

static bool is_free(const Link *link, int end)
{
    return link->kind[end] == END_CORNER || link->kind[end] == END_OPEN;
}

static void follow_free_ends(Link *link)
{
    for (int end = 0; end < 2; end++)
        if (is_free(link, end) && !is_free(link, !end))
            link->shape.angle[end] = free_angle(link->kind[end], link->shape.angle[!end]);
}

/* How fast the curvature at one end grows with the angle there, for small angles. */
static double stiffness(const Link *link, int end)
{
    double r = link->bulge;
    return (6 - (is_free(link, !end) ? 3.6 : 2) * r) / (r * r * link->length);
}

static void step_direction(Link *before, Link *after)
{
    double jump = after->curvature[0] / after->length - before->curvature[1] / before->length;
    set_angle(before, after,
              after->shape.angle[0] -
                  DAMPING * jump / (stiffness(before, 1) + stiffness(after, 0)));
}

/* Curvature falls with the square of its arm. Where both sides are nearly flat, arms cannot help.
 */
static void step_stretch(Link *before, Link *after)
{
    double in = before->curvature[1] / before->length, out = after->curvature[0] / after->length,
           flat = 0.2 / (before->length + after->length);
    double imbalance = (out * out - in * in) / (out * out + in * in + flat * flat);
    after->stretch = CLAMP(after->stretch + DAMPING * imbalance / 4, -MAX_STRETCH, MAX_STRETCH);
    after->shape.scale[0] = after->bulge * exp(after->stretch);
    before->shape.scale[1] = before->bulge * exp(-after->stretch);
}

static bool is_solved(const Link *link)
{
    return link->kind[0] == END_SOLVED;
}

static void relax(Link *links, int count, bool cyclic)
{
    int unknowns = 0;
    for (int k = !cyclic; k < count; k++) {
        if (is_solved(&links[k]))
            start_joint(&links[k ? k - 1 : count - 1], &links[k]);
        unknowns += is_solved(&links[k]) || links[k].balances;
    }
    for (int step = 0; step < STEPS && unknowns > 0; step++) {
        for (int k = 0; k < count; k++) {
            follow_free_ends(&links[k]);
            if (!links[k].rigid)
                bt_fair_curvatures(&links[k].shape, links[k].curvature);
        }
        for (int k = !cyclic; k < count; k++) {
            Link *before = &links[k ? k - 1 : count - 1];
            if (is_solved(&links[k]))
                step_direction(before, &links[k]);
            else if (links[k].balances)
                step_stretch(before, &links[k]);
        }
    }
}

/* A smooth point stays smooth, whatever its two trims say. */
static double trimmed_turn(const BtPoint *point, BtSide side, EndKind kind)
{
    return kind == END_SOLVED ? (point->trim[0].turn + point->trim[1].turn) / 2
                              : point->trim[side].turn;
}

static BtFairEnds finish_link(const BtCurve *curve, int interval, Link *link)
{
    BtFairEnds ends = {{link->chord, link->chord}};
    if (link->rigid)
        return ends;
    const BtPoint *from = bt_curve_point(curve, interval);
    double arm[2], speed = 3 * link->length /
                           (from->arc && from->tension < 0 ? bt_tension_bulge(from->tension) : 1);
    follow_free_ends(link);
    bt_fair_arms(link->shape.angle, arm);
    for (int end = 0; end < 2; end++) {
        const BtPoint *point = bt_curve_point(curve, interval + end);
        BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
        BtVec direction = link->direction[end];
        if (link->kind[end] != END_FIXED)
            direction = bt_vec_rotate(link->chord, (end ? 1 : -1) * link->shape.angle[end] +
                                                       trimmed_turn(point, side, link->kind[end]));
        double stretch = link->shape.scale[end] / link->bulge * exp(point->trim[side].stretch);
        ends.d[end] = point->pinned[side]
                          ? bt_vec_scale(point->handle[side], end ? -3 : 3)
                          : bt_vec_scale(bt_vec_unit(direction), speed * arm[end] * stretch);
    }
    return ends;
}

/* Nothing reaches past a corner. */
static int margin(const BtCurve *curve, int point, int direction)
{
    int count = 0;
    while (count < BT_FAIR_SUPPORT && !bt_curve_breaks_at(curve, point + count * direction))
        count++;
    return count;
}

void bt_fair_solve(const BtCurve *curve, BtSpan span, BtFairEnds *ends)
{
    bool cyclic = curve->settings.closed && span.end - span.first == curve->n_points;
    int first = span.first - (cyclic ? 0 : margin(curve, span.first, -1)),
        count = span.end + (cyclic ? 0 : margin(curve, span.end, 1)) - first;
    g_assert(first <= span.first && span.first < span.end && span.end - first <= count);
    g_autofree Link *links = g_new0(Link, count);
    for (int k = 0; k < count; k++)
        start_link(curve, first + k, &links[k]);
    relax(links, count, cyclic);
    for (int i = span.first; i < span.end; i++)
        ends[i - span.first] = finish_link(curve, i, &links[i - first]);
}
