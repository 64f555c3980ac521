/* Shares each side of a curve between the corners at its ends, and puts the arcs that inscribe.c
 * finds in their place. Every rule fades in and out by degrees, so that a corner which straightens
 * or folds back makes no arc jump. */
#include "ops/edit/fillet.h"

#include "curve/measure/measure.h"
#include "curve/run.h"
#include "ops/edit/builder.h"
#include "ops/edit/inscribe.h"
#include "ops/edit/parts.h"
#include "ops/fit/arcs.h"

/* Radians. A corner that turns less, or that much short of straight back, is left alone. */
#define LEAST_TURN 1e-3
/* Radians. An arc may reach past a sharp corner that turns less than this, the further the less it
 * turns. Within this of straight back, a corner's own arc shrinks away. */
#define SLIGHT_TURN 0.04
/* Of a length: the error that arithmetic may leave in it. */
#define LENGTH_SLACK 1e-9
#define BISECTIONS 36

/* Where a leg starts. */
typedef struct {
    double turn, radius;
    int point;     /* that has the radius */
    double length; /* of the leg's interval, or below 0 until that is needed */
} Joint;

typedef struct {
    BtCourse course;
    Joint *joints; /* by leg */
} Rounder;

/* Looks past points that coincide with this one. */
static BtVec direction_beside(const BtCurve *curve, int point, BtSide side)
{
    BtVec direction = {0, 0};
    int step = side == BT_SIDE_IN ? -1 : 1, interval = point - (side == BT_SIDE_IN);
    for (int k = 0; k < curve->n_points && bt_vec_is_zero(direction) &&
                    bt_curve_has_interval(curve, interval + k * step);
         k++) {
        BtPiece piece;
        bt_curve_load(curve, interval + k * step, &piece);
        direction = bt_piece_direction(&piece, side == BT_SIDE_IN);
    }
    return direction;
}

static bool can_round(double turn)
{
    return fabs(turn) > LEAST_TURN && fabs(turn) < G_PI - LEAST_TURN;
}

bool bt_curve_corner_centre(const BtCurve *self, int point, BtVec *centre)
{
    self = bt_curve_resolve(self, &point);
    if (!bt_curve_has_interval(self, point - 1) || !bt_curve_has_interval(self, point) ||
        !bt_curve_is_corner(self, point))
        return false;
    BtVec in = direction_beside(self, point, BT_SIDE_IN),
          out = direction_beside(self, point, BT_SIDE_OUT);
    double turn = bt_vec_angle(in, out);
    *centre = bt_vec_scale(bt_vec_unit(bt_vec_sub(out, in)), 1 / cos(turn / 2));
    return can_round(turn) && !bt_vec_is_zero(in) && !bt_vec_is_zero(out);
}

static int count_legs(const Rounder *self)
{
    return (int)self->course.legs->len;
}

static bool has_joint(const Rounder *self, int index)
{
    return self->course.curve->settings.closed || (index > 0 && index < count_legs(self));
}

static Joint *joint_at(const Rounder *self, int index)
{
    return &self->joints[(index % count_legs(self) + count_legs(self)) % count_legs(self)];
}

static BtLeg load_leg(const Rounder *self, int index, BtPiece *piece)
{
    BtLeg leg = bt_course_leg(&self->course, index);
    bt_curve_load_leg(self->course.curve, &leg, self->course.limits, piece);
    return leg;
}

/* Points with only stubs between them are one corner, with the largest of their radii. */
static Joint find_joint(const Rounder *self, int index)
{
    const BtCurve *curve = self->course.curve;
    Joint joint = {.length = -1};
    if (!has_joint(self, index))
        return joint;
    BtPiece in, out;
    BtLeg before = load_leg(self, index - 1, &in), after = load_leg(self, index, &out);
    joint.turn =
        bt_vec_angle(bt_piece_direction(&in, before.to), bt_piece_direction(&out, after.from));
    for (int i = before.interval + 1; i <= after.interval; i++)
        if (bt_curve_point(curve, i)->radius > joint.radius &&
            bt_curve_is_corner(curve, bt_curve_wrap(curve, i))) {
            joint.radius = bt_curve_point(curve, i)->radius;
            joint.point = i;
        }
    return joint;
}

static double length_of(const Rounder *self, int index)
{
    Joint *joint = joint_at(self, index);
    if (joint->length < 0) {
        BtPiece piece;
        load_leg(self, index, &piece);
        joint->length = bt_piece_length(&piece);
    }
    return joint->length;
}

/* The t at which an interval has a share of its length. On an evenly paced line that is exact, so
 * two arcs that use up the line leave nothing between them. Where a curve all but stops,
 * bt_ruler_find() is too rough to be continuous. */
static double find_share(const BtPiece *piece, double share)
{
    BtVec start = bt_piece_eval(piece, 0).p, end = bt_piece_eval(piece, 1).p;
    BtRuler ruler;
    if (bt_vec_distance(bt_piece_eval(piece, share).p, bt_vec_lerp(start, end, share)) <=
        LENGTH_SLACK * bt_vec_distance(start, end))
        return share;
    bt_ruler_init(&ruler, piece);
    double t = 0;
    for (int bit = 1; bit <= BISECTIONS; bit++)
        if (bt_ruler_length_at(&ruler, t + ldexp(1, -bit)) <= share * ruler.length[BT_RULER_STEPS])
            t += ldexp(1, -bit);
    return t;
}

/* The place at a distance from a joint, along one of its sides. */
static BtCoursePlace walk(const Rounder *self, int joint, BtSide side, double distance)
{
    int step = side == BT_SIDE_IN ? -1 : 1, index = joint - (side == BT_SIDE_IN);
    double slack = LENGTH_SLACK * distance;
    for (; has_joint(self, index + (side == BT_SIDE_OUT)) &&
           distance > length_of(self, index) + slack;
         index += step)
        distance -= length_of(self, index);
    BtPiece piece;
    BtLeg leg = load_leg(self, index, &piece);
    double share = fmin(distance / length_of(self, index), 1),
           t = find_share(&piece, side == BT_SIDE_IN ? 1 - share : share);
    return (BtCoursePlace){index, CLAMP(t, leg.from, leg.to)};
}

/* Rises from 0 to 1 as an angle grows from LEAST_TURN to SLIGHT_TURN. */
static double firmness(double angle)
{
    return CLAMP((angle - LEAST_TURN) / (SLIGHT_TURN - LEAST_TURN), 0, 1);
}

/* How much room a corner asks for: how far from it the arc would start, between straight sides. */
static double claim_of(const Joint *joint)
{
    double turn = fabs(joint->turn), open = firmness(G_PI - turn);
    return joint->radius * tan(turn / 2) * open * open;
}

/* A side runs to the next corner or end, and is shared with that by their claims. A slight corner
 * without a radius ends it only in part. */
static double room_beside(const Rounder *self, int joint, BtSide side)
{
    int step = side == BT_SIDE_IN ? -1 : 1;
    double claim = claim_of(joint_at(self, joint)), length = 0, room = 0, left = 1;
    for (int far = joint + step; left > 0; far += step) {
        const Joint *other = has_joint(self, far) ? joint_at(self, far) : NULL;
        double ending = !other || other->radius > 0 ? left : left * firmness(fabs(other->turn));
        length += length_of(self, far - (side == BT_SIDE_OUT));
        room += ending * length * claim / (claim + (other ? claim_of(other) : 0));
        left -= ending;
    }
    return room * firmness(G_PI - fabs(joint_at(self, joint)->turn));
}

/* False if the joint is not to be rounded, or no arc fits at all. */
static bool find_fillet(const Rounder *self, int index, BtFillet *fillet)
{
    const Joint *joint = joint_at(self, index);
    if (!can_round(joint->turn) || !(claim_of(joint) > 0))
        return false;
    BtCorner corner = {
        .leg = index, .turn = joint->turn, .radius = joint->radius, .room = INFINITY};
    for (int side = 0; side < 2; side++) {
        double room = room_beside(self, index, side);
        corner.room = fmin(corner.room, room);
        corner.limit[side] = walk(self, index, side, room);
    }
    return bt_course_inscribe(&self->course, &corner, fillet);
}

static BtCurve *arc_of(const BtFillet *fillet, double width)
{
    BtVec from = fillet->ends[BT_SIDE_IN], to = fillet->ends[BT_SIDE_OUT],
          centre = bt_arc_centre(&(BtArc){from, to, fillet->sweep}),
          spoke = bt_vec_sub(from, centre);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, from);
    bt_builder_arc(&builder, centre, spoke, bt_vec_perp(spoke), 0, fillet->sweep, to);
    BtCurve *arc = bt_curve_ref(bt_builder_finish(&builder)->pdata[0]);
    for (int i = 0; i < arc->n_points; i++) {
        BtPoint point = arc->points[i];
        point.width = width;
        bt_curve_set_point(arc, i, &point);
    }
    bt_curve_solve(arc);
    return arc;
}

static BtCurve *without_radii(const BtCurve *self)
{
    BtCurve *copy = bt_curve_copy_plain(self, false);
    for (int i = 0; i < copy->n_points; i++) {
        BtPoint point = copy->points[i];
        point.radius = 0;
        bt_curve_set_point(copy, i, &point);
    }
    bt_curve_solve(copy);
    return copy;
}

BtCurve *bt_curve_round_corners(const BtCurve *self, double tolerance)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(BtPart));
    g_autoptr(GPtrArray) arcs = bt_curves_new();
    double at = 0, end = bt_curve_n_intervals(self);
    BtLegLimits limits = {tolerance, tolerance};
    g_autoptr(GArray) legs = bt_curve_list_legs(self, 0, end, limits);
    g_autofree Joint *joints = g_new0(Joint, legs->len + 1);
    Rounder rounder = {{self, legs, limits}, joints};
    for (int i = 0; i < (int)legs->len; i++)
        joints[i] = find_joint(&rounder, i);
    for (int i = 0; i < (int)legs->len; i++) {
        BtFillet fillet;
        if (!find_fillet(&rounder, i, &fillet))
            continue;
        if (self->settings.closed && arcs->len == 0)
            end += fillet.u[BT_SIDE_IN];
        else if (fillet.u[BT_SIDE_IN] > at)
            g_array_append_vals(parts, &(BtPart){self, at, fillet.u[BT_SIDE_IN]}, 1);
        BtCurve *arc = arc_of(&fillet, bt_curve_point(self, joints[i].point)->width);
        g_ptr_array_add(arcs, arc);
        g_array_append_vals(parts, &(BtPart){arc, 0, bt_curve_n_intervals(arc)}, 1);
        at = fillet.u[BT_SIDE_OUT];
    }
    if (arcs->len == 0)
        return without_radii(self);
    if (end > at)
        g_array_append_vals(parts, &(BtPart){self, at, end}, 1);
    return bt_curve_from_parts(&g_array_index(parts, BtPart, 0), (int)parts->len,
                               self->settings.closed, tolerance);
}
