#include "curve/piece.h"

#include <string.h>

#define MAX_BEZIER_POINTS 129
#define HULL_SAMPLES 6
#define HULL_SAFETY 1.5
#define MAX_BOUNDS_DEPTH 4

static BtJet cubic_eval(const BtPiece *self, double t)
{
    return bt_cubic_eval(BT_PIECE_DATA(const BtCubic, self), t);
}

static BtHull cubic_hull(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b)
{
    double arm = (b->t - a->t) / 3;
    return (BtHull){
        {bt_vec_madd(a->jet.p, arm, a->jet.d1), bt_vec_madd(b->jet.p, -arm, b->jet.d1)}, 0.75, 0};
}

const BtPieceClass bt_piece_cubic_class = {cubic_eval, cubic_hull};

void bt_piece_init_line(BtPiece *self, BtVec from, BtVec to)
{
    bt_piece_init_cubic(self, bt_cubic_line(from, to));
}

const BtCubic *bt_piece_get_cubic(const BtPiece *self)
{
    return self->klass == &bt_piece_cubic_class ? BT_PIECE_DATA(const BtCubic, self) : NULL;
}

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

typedef struct {
    int count;
    double max_d4; /* bounds the fourth derivative */
    BtVec points[MAX_BEZIER_POINTS];
} Bezier;

void bt_de_casteljau_step(BtVec *points, int count, double t)
{
    for (int i = 0; i + 1 < count; i++)
        points[i] = bt_vec_lerp(points[i], points[i + 1], t);
}

static BtJet bezier_eval(const BtPiece *self, double t)
{
    const Bezier *bezier = BT_PIECE_DATA(const Bezier, self);
    BtVec p[MAX_BEZIER_POINTS];
    double degree = bezier->count - 1;
    memcpy(p, bezier->points, bezier->count * sizeof *p);
    for (int count = bezier->count; count > 3; count--)
        bt_de_casteljau_step(p, count, t);
    BtVec a = bt_vec_sub(p[1], p[0]), b = bt_vec_sub(p[2], p[1]);
    bt_de_casteljau_step(p, 3, t);
    return (BtJet){bt_vec_lerp(p[0], p[1], t), bt_vec_scale(bt_vec_lerp(a, b, t), degree),
                   bt_vec_scale(bt_vec_sub(b, a), degree * (degree - 1))};
}

/* The Hermite cubic's hull, widened by that interpolant's error term. */
static BtHull bezier_hull(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b)
{
    BtHull hull = cubic_hull(self, a, b);
    double square = (b->t - a->t) * (b->t - a->t);
    hull.slack = BT_PIECE_DATA(const Bezier, self)->max_d4 * square * square / 384;
    return hull;
}

static const BtPieceClass bezier_class = {bezier_eval, bezier_hull};

static double bound_fourth_derivative(const BtVec *p, int count)
{
    double most = 0, degree = count - 1;
    for (int i = 0; i + 4 < count; i++) {
        BtVec outer = bt_vec_add(bt_vec_sub(p[i], p[i + 2]), bt_vec_sub(p[i + 4], p[i + 2]));
        BtVec inner = bt_vec_add(bt_vec_sub(p[i + 1], p[i + 2]), bt_vec_sub(p[i + 3], p[i + 2]));
        most = MAX(most, bt_vec_length(bt_vec_madd(outer, -4, inner)));
    }
    return most * degree * (degree - 1) * (degree - 2) * (degree - 3);
}

void bt_piece_init_bezier(BtPiece *self, const BtVec *points, int count)
{
    g_assert(count >= 1 && count <= MAX_BEZIER_POINTS);
    if (count <= 2) {
        bt_piece_init_line(self, points[0], points[count - 1]);
    } else if (count == 3) {
        bt_piece_init_cubic(self,
                            (BtCubic){{points[0], bt_vec_lerp(points[0], points[1], 2.0 / 3),
                                       bt_vec_lerp(points[2], points[1], 2.0 / 3), points[2]}});
    } else if (count == 4) {
        bt_piece_init_cubic(self, (BtCubic){{points[0], points[1], points[2], points[3]}});
    } else {
        Bezier *bezier = BT_PIECE_DATA(Bezier, self);
        self->klass = &bezier_class;
        bezier->count = count;
        bezier->max_d4 = bound_fourth_derivative(points, count);
        memcpy(bezier->points, points, count * sizeof *points);
    }
}

BtHull bt_piece_sampled_hull(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b)
{
    double most = 0;
    for (int i = 0; i < HULL_SAMPLES; i++) {
        /* Crowded toward the ends, where a tight interval does all its turning. */
        static const double at[HULL_SAMPLES] = {0.02, 0.2, 0.41, 0.59, 0.8, 0.98};
        BtVec p = bt_piece_eval(self, a->t + at[i] * (b->t - a->t)).p;
        double distance = bt_segment_distance(a->jet.p, b->jet.p, p);
        most = MAX(most, distance);
    }
    return bt_hull_of_chord(a, b, HULL_SAFETY * most);
}

static BtBox rough_bounds(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b,
                          int depth)
{
    BtHull hull = self->klass->hull(self, a, b);
    if (depth == MAX_BOUNDS_DEPTH ||
        4 * hull.slack <= bt_vec_magnitude(bt_vec_sub(a->jet.p, b->jet.p)))
        return bt_hull_box(&hull, a->jet.p, b->jet.p);
    BtPieceSample middle = bt_piece_sample(self, (a->t + b->t) / 2);
    return bt_box_union(rough_bounds(self, a, &middle, depth + 1),
                        rough_bounds(self, &middle, b, depth + 1));
}

BtBox bt_piece_rough_bounds(const BtPiece *self)
{
    const BtCubic *cubic = bt_piece_get_cubic(self);
    if (cubic)
        return bt_box_union(bt_box_of(cubic->p[0], cubic->p[1]),
                            bt_box_of(cubic->p[2], cubic->p[3]));
    BtPieceSample a = bt_piece_sample(self, 0), b = bt_piece_sample(self, 1);
    return rough_bounds(self, &a, &b, 0);
}

BtVec bt_piece_direction(const BtPiece *self, double t)
{
    const BtCubic *cubic = bt_piece_get_cubic(self);
    if (cubic && (t == 0 || t == 1))
        return bt_cubic_direction(cubic, t == 1);
    BtJet jet = bt_piece_eval(self, t);
    double rounding = 1e-13 * bt_vec_magnitude(jet.p);
    for (int power = -20; power <= 0 && bt_vec_magnitude(jet.d1) <= rounding; power += 2) {
        double step = ldexp(t < 0.5 ? 0.5 : -0.5, power);
        BtVec chord = bt_vec_sub(bt_piece_eval(self, t + step).p, jet.p);
        if (bt_vec_magnitude(chord) > 1e5 * rounding || power == 0)
            return bt_vec_unit(bt_vec_scale(chord, step));
    }
    return bt_vec_unit(jet.d1);
}
