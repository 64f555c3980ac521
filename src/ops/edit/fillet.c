#include "ops/edit/fillet.h"

#include "curve/measure/measure.h"
#include "curve/run.h"
#include "ops/edit/builder.h"
#include "ops/edit/parts.h"

/* Radians. A corner that turns less, or that much short of straight back, is left alone. */
#define LEAST_TURN 1e-3
#define NEWTON_STEPS 24
#define BISECTIONS 40
/* In u, for rounding where two arcs use up a side between them. */
#define ROOM_SLACK 1e-10

/* A corner that is to be rounded. Arrays are by BtSide. */
typedef struct {
    int point;
    double turn;
    double room[2];  /* the length of each side that it may use */
    double limit[2]; /* the same as u */
    double u[2];     /* where the arc touches */
    BtVec centre;
} Fillet;

static double turn_at(const BtCurve *curve, int point, BtVec directions[2])
{
    for (int side = 0; side < 2; side++) {
        BtPiece piece;
        bt_curve_load(curve, point - (side == BT_SIDE_IN), &piece);
        directions[side] = bt_piece_direction(&piece, side == BT_SIDE_IN);
    }
    return bt_vec_angle(directions[BT_SIDE_IN], directions[BT_SIDE_OUT]);
}

bool bt_curve_corner_centre(const BtCurve *self, int point, BtVec *centre)
{
    BtVec directions[2];
    self = bt_curve_resolve(self, &point);
    if (!bt_curve_has_interval(self, point - 1) || !bt_curve_has_interval(self, point) ||
        !bt_curve_is_corner(self, point))
        return false;
    double turn = fabs(turn_at(self, point, directions));
    *centre = bt_vec_scale(bt_vec_unit(bt_vec_sub(directions[BT_SIDE_OUT], directions[BT_SIDE_IN])),
                           1 / cos(turn / 2));
    return turn > LEAST_TURN && turn < G_PI - LEAST_TURN;
}

static double length_of(const BtCurve *curve, int interval)
{
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    return bt_piece_length(&piece);
}

/* The u at a distance from a point, along one of its sides. */
static double walk(const BtCurve *curve, int point, BtSide side, double distance)
{
    int step = side == BT_SIDE_IN ? -1 : 1, interval = point - (side == BT_SIDE_IN);
    for (int k = 1; k < curve->n_points && bt_curve_has_interval(curve, interval + step) &&
                    distance > length_of(curve, interval);
         k++) {
        distance -= length_of(curve, interval);
        interval += step;
    }
    BtPiece piece;
    BtRuler ruler;
    bt_curve_load(curve, interval, &piece);
    bt_ruler_init(&ruler, &piece);
    double whole = ruler.length[BT_RULER_STEPS],
           along = CLAMP(side == BT_SIDE_IN ? whole - distance : distance, 0, whole);
    bool straight = bt_curve_point(curve, interval)->tension == BT_STRAIGHT && whole > 0;
    return interval + (straight ? along / whole : bt_ruler_find(&ruler, along));
}

/* How far from its corner an arc would start, if the sides were straight. */
static double setback(const BtCurve *curve, int point)
{
    BtVec centre;
    if (!bt_curve_corner_centre(curve, point, &centre))
        return 0;
    return bt_curve_point(curve, point)->radius * sqrt(fmax(bt_vec_dot(centre, centre) - 1, 0));
}

/* A side runs to the next corner or end, and is shared with that by what each needs. */
static double room_beside(const BtCurve *curve, int point, BtSide side)
{
    int step = side == BT_SIDE_IN ? -1 : 1, far = point;
    double length = 0;
    do {
        length += length_of(curve, far - (side == BT_SIDE_IN));
        far += step;
    } while (bt_curve_has_interval(curve, far - (side == BT_SIDE_IN)) &&
             !bt_curve_corner_centre(curve, far, &(BtVec){0, 0}));
    return length * setback(curve, point) / (setback(curve, point) + setback(curve, far));
}

/* On the side's own interval, even at the corner itself and at the side's far end. */
static BtJet side_jet(const BtCurve *curve, const Fillet *fillet, BtSide side, double u)
{
    double low = fmin(fillet->point, fillet->limit[side]),
           high = fmax(fillet->point, fillet->limit[side]);
    int interval = (int)fmax(floor(low), fmin(floor(u), ceil(high) - 1));
    return bt_curve_eval_in(curve, interval, CLAMP(u - interval, 0, 1));
}

/* Finds where the two sides' parallels cross, by Newton's method. */
static bool try_radius(const BtCurve *curve, Fillet *self, double radius)
{
    double signed_radius = copysign(radius, self->turn), u[2];
    for (int side = 0; side < 2; side++)
        u[side] = walk(curve, self->point, side,
                       fmin(radius * tan(fabs(self->turn) / 2), self->room[side]));
    for (int step = 0; step < NEWTON_STEPS; step++) {
        BtVec centre[2], slope[2];
        bool fits = true;
        for (int side = 0; side < 2; side++) {
            BtJet jet = side_jet(curve, self, side, u[side]);
            double stretch = 1 - signed_radius * bt_jet_curvature(&jet);
            centre[side] = bt_vec_madd(jet.p, signed_radius, bt_vec_perp(bt_vec_unit(jet.d1)));
            slope[side] = bt_vec_scale(jet.d1, stretch);
            fits &= stretch > 0;
        }
        BtVec gap = bt_vec_sub(centre[1], centre[0]);
        double determinant = bt_vec_cross(slope[0], slope[1]);
        if (bt_vec_magnitude(gap) <= 1e-12 * radius + 1e-15 * bt_vec_magnitude(centre[0]) && fits) {
            self->u[0] = u[0];
            self->u[1] = u[1];
            self->centre = centre[0];
            return true;
        }
        for (int side = 0; side < 2; side++) {
            u[side] += bt_vec_cross(gap, slope[!side]) / determinant;
            u[side] = fmax(fmin(self->point, self->limit[side]),
                           fmin(u[side], fmax(self->point, self->limit[side])));
        }
    }
    return false;
}

/* False if no arc fits at all. */
static bool find_fillet(const BtCurve *curve, int point, Fillet *self)
{
    double wanted = curve->points[point].radius, good = 0, bad = wanted;
    *self = (Fillet){.point = point, .turn = turn_at(curve, point, (BtVec[2]){{0, 0}, {0, 0}})};
    for (int side = 0; side < 2; side++) {
        self->room[side] = room_beside(curve, point, side);
        self->limit[side] = walk(curve, point, side, self->room[side]);
    }
    double between_lines = fmin(self->room[0], self->room[1]) / tan(fabs(self->turn) / 2);
    if (try_radius(curve, self, wanted) ||
        (between_lines < wanted && try_radius(curve, self, between_lines) &&
         (fabs(self->u[0] - self->limit[0]) < ROOM_SLACK ||
          fabs(self->u[1] - self->limit[1]) < ROOM_SLACK)))
        return true;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = good > 0 ? (good + bad) / 2 : fmin(bad / 2, 2 * between_lines);
        if (try_radius(curve, self, middle))
            good = middle;
        else
            bad = middle;
    }
    return good > 0;
}

static BtCurve *arc_of(const BtCurve *curve, const Fillet *fillet)
{
    BtVec from = side_jet(curve, fillet, BT_SIDE_IN, fillet->u[BT_SIDE_IN]).p,
          to = side_jet(curve, fillet, BT_SIDE_OUT, fillet->u[BT_SIDE_OUT]).p,
          spoke = bt_vec_sub(from, fillet->centre);
    double sweep = bt_vec_angle(spoke, bt_vec_sub(to, fillet->centre));
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, from);
    bt_builder_arc(&builder, fillet->centre, spoke, bt_vec_perp(spoke), 0,
                   sweep * fillet->turn < -1 ? sweep + copysign(2 * G_PI, fillet->turn) : sweep,
                   to);
    BtCurve *arc = bt_curve_ref(bt_builder_finish(&builder)->pdata[0]);
    for (int i = 0; i < arc->n_points; i++) {
        BtPoint point = arc->points[i];
        point.width = curve->points[fillet->point].width;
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
    for (int i = 0; i < self->n_points; i++) {
        Fillet fillet;
        if (self->points[i].radius == 0 || !(setback(self, i) > 0) ||
            !find_fillet(self, i, &fillet))
            continue;
        if (self->settings.closed && arcs->len == 0)
            end += fillet.u[BT_SIDE_IN];
        else if (fillet.u[BT_SIDE_IN] > at)
            g_array_append_vals(parts, &(BtPart){self, at, fillet.u[BT_SIDE_IN]}, 1);
        BtCurve *arc = arc_of(self, &fillet);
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
