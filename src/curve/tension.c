#include "curve/tension.h"

/* Up to here series are exact to rounding. Beyond it decaying exponentials are, and they cannot
 * overflow as sinh does. */
#define SERIES_LIMIT 3.0
#define SERIES_TERMS 14
#define MAX_BISECTIONS 60

/* (cosh σx - 1) / σ² and (sinh σx - σx) / σ³, which hold on both sides of σ = 0 as series in
 * k = σ|σ|. */
typedef struct {
    double c2, s3;
} Stumpff;

static Stumpff stumpff(double k, double x)
{
#define RATIOS(n)                                                                                  \
    {                                                                                              \
        1.0 / ((2 * (n) + 1) * (2 * (n) + 2)), 1.0 / ((2 * (n) + 2) * (2 * (n) + 3))               \
    }
    static const Stumpff ratios[SERIES_TERMS] = {
        RATIOS(0), RATIOS(1), RATIOS(2), RATIOS(3),  RATIOS(4),  RATIOS(5),  RATIOS(6),
        RATIOS(7), RATIOS(8), RATIOS(9), RATIOS(10), RATIOS(11), RATIOS(12), RATIOS(13)};
#undef RATIOS
    double z = k * x * x, c = 1, s = 1;
    int terms = fabs(z) < 0.05 ? 6 : fabs(z) < 2.3 ? 11 : SERIES_TERMS;
    for (int n = terms - 1; n >= 1; n--) {
        c = 1 + z * ratios[n].c2 * c;
        s = 1 + z * ratios[n].s3 * s;
    }
    return (Stumpff){x * x * c * ratios[0].c2, x * x * x * s * ratios[0].s3};
}

BtStiffness bt_tension_stiffness(double sigma)
{
    if (sigma == 0)
        return (BtStiffness){4, 2};
    if (sigma > SERIES_LIMIT) {
        double w = exp(-sigma), scale = sigma / ((1 - w) * (sigma * (1 + w) - 2 * (1 - w)));
        return (BtStiffness){scale * (sigma * (1 + w * w) - (1 - w * w)),
                             scale * (1 - w * w - 2 * sigma * w)};
    }
    double k = sigma * fabs(sigma);
    Stumpff half = stumpff(k, 0.5);
    double s1 = 0.5 + k * half.s3;
    double even = (1 + k * half.c2) / s1, odd = s1 / (half.c2 - 2 * half.s3);
    return (BtStiffness){(odd + even) / 2, (odd - even) / 2};
}

double bt_tension_bulge(double sigma)
{
    double z = sigma / 4;
    if (fabs(z) < 1e-9)
        return 1;
    return (z > 0 ? tanh(z) : tan(z)) / z;
}

double bt_tension_hat_area(double sigma)
{
    return bt_tension_bulge(2 * sigma) / 2;
}

double bt_tension_arm(double sigma)
{
    if (sigma == BT_STRAIGHT)
        return 0;
    if (sigma > SERIES_LIMIT) {
        double w = exp(-sigma);
        return (1 - w * w - 2 * sigma * w) / (sigma * (1 - w) * (1 - w));
    }
    Stumpff whole = stumpff(sigma * fabs(sigma), 1);
    return whole.s3 / whole.c2;
}

double bt_tension_to_percent(double sigma)
{
    return 100 * (1 - bt_tension_bulge(sigma));
}

double bt_tension_from_percent(double percent)
{
    if (percent >= 100)
        return BT_STRAIGHT;
    if (percent == 0)
        return 0;
    /* Bisection: r is flat at 0, where Newton's method would stall. 4/σ bounds r from above. */
    double r = 1 - percent / 100, low = percent > 0 ? 0 : BT_MIN_TENSION,
           high = percent > 0 ? MIN(4 / r, BT_MAX_TENSION) : 0;
    for (int i = 0; i < MAX_BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (bt_tension_bulge(middle) > r)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

double bt_scheme_min_percent(const BtScheme *scheme)
{
    return scheme->flags & BT_SCHEME_FULLNESS ? -100 : -24;
}

double bt_point_tension_percent(const BtPoint *self, const BtScheme *scheme)
{
    if (self->tension >= 0 || !(scheme->flags & BT_SCHEME_FULLNESS))
        return bt_tension_to_percent(self->tension);
    return self->arc ? 0 : -100 * self->tension / BT_MIN_TENSION;
}

void bt_point_set_tension_percent(BtPoint *self, const BtScheme *scheme, double percent)
{
    percent = MAX(percent, bt_scheme_min_percent(scheme));
    bt_point_set_tension(self, percent < 0 && (scheme->flags & BT_SCHEME_FULLNESS)
                                   ? -percent / 100 * BT_MIN_TENSION
                                   : bt_tension_from_percent(percent));
}

/* The chord plus an even and an odd shape about t = 1/2. Each is zero at both ends, and its slope
 * is 1 at t = 1. */
typedef struct {
    BtVec p0, p1;
    BtVec even, odd; /* coefficients, already divided by the shapes' normalisers */
    double sigma;
    double even_end, odd_end; /* what the raw shapes reach at t = 1 */
} Tense;

static BtJet tense_eval(const BtPiece *piece, double t)
{
    const Tense *self = BT_PIECE_DATA(const Tense, piece);
    double sigma = self->sigma, x = t - 0.5, e[3], o[3];
    if (sigma > SERIES_LIMIT) {
        double rising = exp(sigma * (t - 1)), falling = exp(-sigma * t);
        e[0] = (rising + falling) / sigma;
        o[0] = (rising - falling) / sigma;
        e[1] = rising - falling;
        o[1] = rising + falling;
        e[2] = sigma * o[1];
        o[2] = sigma * e[1];
    } else {
        double k = sigma * fabs(sigma);
        Stumpff at = stumpff(k, x);
        o[0] = at.s3;
        e[0] = o[1] = at.c2;
        e[1] = o[2] = x + k * at.s3;
        e[2] = 1 + k * at.c2;
    }
    BtVec bulge =
        bt_vec_mix(e[0] - self->even_end, self->even, o[0] - 2 * x * self->odd_end, self->odd);
    BtVec slope = bt_vec_mix(e[1], self->even, o[1] - 2 * self->odd_end, self->odd);
    BtVec on_chord = bt_vec_lerp(self->p0, self->p1, t);
    return (BtJet){t == 0 || t == 1 ? on_chord : bt_vec_add(on_chord, bulge),
                   bt_vec_add(bt_vec_sub(self->p1, self->p0), slope),
                   bt_vec_mix(e[2], self->even, o[2], self->odd)};
}

/* The four functions form a Chebyshev system, so every stretch has a control polygon that holds
 * it, as a cubic has. */
static BtHull tense_hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    double span = b->t - a->t, sigma = BT_PIECE_DATA(const Tense, piece)->sigma * span;
    double arm = span * bt_tension_arm(sigma);
    return (BtHull){{bt_vec_madd(a->jet.p, arm, a->jet.d1), bt_vec_madd(b->jet.p, -arm, b->jet.d1)},
                    sigma <= 1 ? 0.76 : 1,
                    0};
}

static const BtPieceClass tense_class = {tense_eval, tense_hull};

void bt_piece_init_tension(BtPiece *self, double sigma, BtVec p0, BtVec d0, BtVec p1, BtVec d1)
{
    if (sigma == 0) {
        bt_piece_init_cubic(self, bt_cubic_hermite(p0, d0, p1, d1));
        return;
    }
    if (sigma == BT_STRAIGHT) {
        bt_piece_init_line(self, p0, p1);
        return;
    }
    Tense *tense = BT_PIECE_DATA(Tense, self);
    double even_slope, odd_slope;
    if (sigma > SERIES_LIMIT) {
        double w = exp(-sigma);
        tense->even_end = (1 + w) / sigma;
        tense->odd_end = (1 - w) / sigma;
        even_slope = 1 - w;
        odd_slope = 1 + w - 2 * tense->odd_end;
    } else {
        double k = sigma * fabs(sigma);
        Stumpff half = stumpff(k, 0.5);
        tense->even_end = half.c2;
        tense->odd_end = half.s3;
        even_slope = 0.5 + k * half.s3;
        odd_slope = half.c2 - 2 * half.s3;
    }
    self->klass = &tense_class;
    tense->p0 = p0;
    tense->p1 = p1;
    tense->sigma = sigma;
    tense->even = bt_vec_scale(bt_vec_sub(d1, d0), 0.5 / even_slope);
    tense->odd =
        bt_vec_scale(bt_vec_sub(bt_vec_mix(0.5, d0, 0.5, d1), bt_vec_sub(p1, p0)), 1 / odd_slope);
}
