/* Xu and Huang's high order parametric interpolation: a blend of the Taylor polynomials at an
 * interval's two ends. */
#include "curve/schemes/hopi-blend.h"
#include "curve/schemes/schemes.h"
#include "curve/tension.h"

static const BtChoice blends[] = {
    [BT_BLEND_SMOOTHSTEP] = {"smoothstep", N_("Smoothstep")},
    [BT_BLEND_POWER_G] = {"power-g", N_("Power G")},
    [BT_BLEND_POWER_J] = {"power-j", N_("Power J")},
    [BT_BLEND_COSINE] = {"cosine", N_("Cosine")},
    [BT_BLEND_ITERATED_CUBIC] = {"iterated-cubic", N_("Iterated cubic")},
};

static const BtParam order_param = {"order", N_("Order"), 1, BT_MAX_ORDER, 2, NULL};
static const BtParam blend_param = {"blend",         N_("Blend"),         0,
                                    BT_N_BLENDS - 1, BT_BLEND_SMOOTHSTEP, blends};

/* ρᵏ runs away between very unequal handles. This keeps squares of the result finite. */
#define MAX_RATIO 1e12

typedef struct {
    BtVec taylor[2][BT_MAX_ORDER + 1]; /* in t, and in t - 1 */
    int order;
    BtBlendKind blend;
    bool straight;              /* the chord, travelled at the blend's speed */
    double max_bend;            /* bounds both polynomials' second derivatives */
    double max_gap, max_gap_d1; /* bound their difference and its derivative */
} Hopi;

static BtJet polynomial(const BtVec *c, int degree, double x)
{
    BtJet jet = {.p = c[degree]};
    for (int k = degree - 1; k >= 0; k--) {
        jet.d2 = bt_vec_mix(x, jet.d2, 2, jet.d1);
        jet.d1 = bt_vec_madd(jet.p, x, jet.d1);
        jet.p = bt_vec_madd(c[k], x, jet.p);
    }
    return jet;
}

static BtJet eval(const BtPiece *piece, double t)
{
    const Hopi *self = BT_PIECE_DATA(const Hopi, piece);
    BtJet a = polynomial(self->taylor[0], self->order, t),
          b = polynomial(self->taylor[1], self->order, t - 1);
    BtScalarJet g = bt_hopi_blend(self->blend, self->order, t);
    BtVec gap = bt_vec_sub(a.p, b.p), gap_d1 = bt_vec_sub(a.d1, b.d1);
    return (BtJet){
        bt_vec_lerp(b.p, a.p, g.value), bt_vec_madd(bt_vec_lerp(b.d1, a.d1, g.value), g.d1, gap),
        bt_vec_add(bt_vec_lerp(b.d2, a.d2, g.value), bt_vec_mix(2 * g.d1, gap_d1, g.d2, gap))};
}

/* Linear interpolation errs by span²/8 × |P″| at most. Where the blend is sharp, it is better to
 * know that the curve lies between the two polynomials. */
static BtHull hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    const Hopi *self = BT_PIECE_DATA(const Hopi, piece);
    if (self->straight)
        return bt_hull_of_chord(a, b, 0);
    BtScalarJet g = bt_hopi_blend_bounds(self->blend, self->order, a->t, b->t);
    double factor = (b->t - a->t) * (b->t - a->t) / 8;
    double blending = factor * (g.d2 * self->max_gap + 2 * g.d1 * self->max_gap_d1);
    return bt_hull_of_chord(a, b, factor * self->max_bend + MIN(blending, self->max_gap));
}

static const BtPieceClass piece_class = {eval, hull};

/* Expands both polynomials about t = 1/2, where sums of coefficients bound them closely. */
static void find_bounds(Hopi *self)
{
    BtVec c[2][BT_MAX_ORDER + 1];
    double bend[2] = {0, 0}, half_power = 1;
    int m = self->order;
    for (int end = 0; end < 2; end++) {
        memcpy(c[end], self->taylor[end], sizeof c[end]);
        for (int pass = 0; pass < m; pass++)
            for (int k = m - 1; k >= pass; k--)
                c[end][k] = bt_vec_madd(c[end][k], end ? -0.5 : 0.5, c[end][k + 1]);
    }
    self->max_gap = self->max_gap_d1 = 0;
    for (int k = 0; k <= m; k++) {
        double gap = bt_vec_distance(c[0][k], c[1][k]) * half_power;
        self->max_gap += gap;
        self->max_gap_d1 += 2 * k * gap;
        for (int end = 0; end < 2 && k >= 2; end++)
            bend[end] += 4 * k * (k - 1) * bt_vec_length(c[end][k]) * half_power;
        half_power /= 2;
    }
    self->max_bend = MAX(bend[0], bend[1]);
}

/* Derivatives 0 to m from the parabola, and from what the point pins if `use_higher`. */
static void own_derivatives(const BtCurve *curve, int interval, int end, bool use_higher, int m,
                            BtVec *d)
{
    const BtPoint *point = bt_curve_point(curve, interval + end);
    BtJet jet = bt_curve_local_jet(curve, interval, end);
    d[0] = jet.p;
    d[1] = jet.d1;
    for (int k = 2; k <= m; k++) {
        BtVec automatic = k == 2 ? jet.d2 : bt_vec(0, 0);
        d[k] = use_higher && bt_point_has_higher(point, k) ? point->higher->value[k] : automatic;
    }
}

static void end_derivatives(const BtCurve *curve, int interval, int end, int m, BtVec *d)
{
    int point = interval + end;
    const BtPoint *p = bt_curve_point(curve, point);
    bool carried =
        end == 1 && (p->higher || bt_point_has_handle(p)) && !bt_curve_breaks_at(curve, point);
    own_derivatives(curve, interval, end, end == 0 || !bt_curve_has_interval(curve, point), m, d);
    if (!carried)
        return;
    BtVec leaving[BT_MAX_ORDER + 1];
    own_derivatives(curve, point, 0, true, m, leaving);
    double speed = bt_vec_length(leaving[1]);
    double ratio = bt_point_has_handle(p) && speed > 0
                       ? bt_vec_length(d[1]) / speed
                       : bt_curve_step(curve, interval) / bt_curve_step(curve, point);
    for (int k = 2; k <= m; k++)
        d[k] = bt_vec_scale(leaving[k], pow(MIN(ratio, MAX_RATIO), k));
}

static BtVec derivative(const BtCurve *curve, int interval, int end, int order)
{
    BtVec d[BT_MAX_ORDER + 1];
    end_derivatives(curve, interval, end, order, d);
    return d[order];
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    double r = bt_tension_bulge(curve->points[interval].tension);
    if (bt_curve_step(curve, interval) == 0) {
        bt_piece_init_line(piece, bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1));
        return;
    }
    Hopi *self = BT_PIECE_DATA(Hopi, piece);
    piece->klass = &piece_class;
    self->straight = r == 0;
    self->order = bt_curve_param(curve, &order_param);
    self->blend = bt_curve_param(curve, &blend_param);
    for (int end = 0; end < 2; end++) {
        BtVec *c = self->taylor[end];
        double factor = 1;
        end_derivatives(curve, interval, end, self->order, c);
        for (int k = 1; k <= self->order; k++) {
            factor *= r / k;
            c[k] = bt_vec_scale(c[k], factor);
        }
    }
    find_bounds(self);
}

static int continuity(const BtCurve *curve)
{
    return bt_curve_param(curve, &order_param);
}

const BtScheme bt_scheme_hopi = {
    .name = "hopi",
    .title = N_("High Order (HOPI)"),
    .summary = N_("Adds handles for curvature and higher derivatives at each point."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_TENSION | BT_SCHEME_HANDLES | BT_SCHEME_STEPS |
             BT_SCHEME_SHRINKS_HANDLES,
    .params = {&bt_param_spacing, &order_param, &blend_param, &bt_param_beside_straight},
    .support = 2,
    .continuity = continuity,
    .load = load,
    .derivative = derivative,
    .order = &order_param,
};
