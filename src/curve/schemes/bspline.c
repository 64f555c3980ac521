/* The centred uniform B-spline, by de Boor's algorithm. An even degree has its knots halfway
 * between the points, so each of its intervals is two polynomials. */
#include "curve/schemes/schemes.h"

#define MAX_DEGREE 7
#define SUPPORT 5

static const BtParam degree_param = {"degree", N_("Degree"), 1, MAX_DEGREE, 3, NULL};

typedef struct {
    BtVec points[MAX_DEGREE + 2];
    int degree;
    double max_bend;
} Bspline;

static int count_points(int degree)
{
    return degree + 2 - degree % 2;
}

static void gather(const BtCurve *curve, int interval, Bspline *self)
{
    BtRun run = bt_curve_run(curve, interval, SUPPORT);
    self->degree = bt_curve_param(curve, &degree_param);
    for (int k = 0; k < count_points(self->degree); k++)
        self->points[k] = bt_run_position(&run, curve, interval - self->degree / 2 + k);
}

/* Copies out the degree + 1 points that shape the place at t, and gives its place in their span. */
static double select_span(const Bspline *self, double t, BtVec *points)
{
    int skip = self->degree % 2 == 0 && t >= 0.5;
    memcpy(points, self->points + skip, (self->degree + 1) * sizeof *points);
    return self->degree % 2 ? t : t + 0.5 - skip;
}

/* One level of the ladder, in place: `count` points become count - 1. */
static void de_boor_step(BtVec *points, int count, double x)
{
    for (int j = 0; j + 1 < count; j++)
        points[j] = bt_vec_lerp(points[j], points[j + 1], (x + count - 2 - j) / (count - 1));
}

static BtJet evaluate(const Bspline *self, double t)
{
    BtVec p[MAX_DEGREE + 1];
    double x = select_span(self, t, p), degree = self->degree;
    BtJet jet = {0};
    for (int count = self->degree + 1; count > 2; count--) {
        if (count == 3)
            jet.d2 = bt_vec_scale(bt_vec_sub(bt_vec_sub(p[2], p[1]), bt_vec_sub(p[1], p[0])),
                                  degree * (degree - 1) / 2);
        de_boor_step(p, count, x);
    }
    jet.p = bt_vec_lerp(p[0], p[1], x);
    jet.d1 = bt_vec_scale(bt_vec_sub(p[1], p[0]), degree);
    return jet;
}

static BtJet eval(const BtPiece *piece, double t)
{
    return evaluate(BT_PIECE_DATA(const Bspline, piece), t);
}

static BtHull hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    return bt_hull_of_chord(
        a, b, BT_PIECE_DATA(const Bspline, piece)->max_bend * (b->t - a->t) * (b->t - a->t) / 8);
}

static const BtPieceClass piece_class = {eval, hull};

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    Bspline spline = {0};
    gather(curve, interval, &spline);
    if (spline.degree == 1 || spline.degree == 3) {
        BtJet a = evaluate(&spline, 0), b = evaluate(&spline, 1);
        bt_piece_init_cubic(piece, bt_cubic_hermite(a.p, a.d1, b.p, b.d1));
        return;
    }
    /* The second derivative is a weighted mean of the second differences. */
    for (const BtVec *p = spline.points; p + 2 < spline.points + count_points(spline.degree); p++) {
        double bend = bt_vec_distance(bt_vec_sub(p[2], p[1]), bt_vec_sub(p[1], p[0]));
        spline.max_bend = MAX(spline.max_bend, bend);
    }
    piece->klass = &piece_class;
    *BT_PIECE_DATA(Bspline, piece) = spline;
}

static void construct(const BtCurve *curve, int interval, double t, int depth, BtLadderFunc emit,
                      void *data)
{
    Bspline spline = {0};
    BtVec points[MAX_DEGREE + 1];
    gather(curve, interval, &spline);
    double x = select_span(&spline, t, points);
    for (int count = spline.degree + 1; count >= 1; count--) {
        emit(spline.degree + 1 - count, points, count, data);
        de_boor_step(points, count, x);
    }
}

static int continuity(const BtCurve *curve)
{
    return bt_curve_param(curve, &degree_param) - 1;
}

const BtScheme bt_scheme_bspline = {
    .name = "bspline",
    .title = N_("B-Spline"),
    .summary = N_("Rounds off the polygon and never overshoots it."),
    .params = {&degree_param},
    .support = SUPPORT - 1,
    .continuity = continuity,
    .load = load,
    .construct = construct,
};
