#include "curve/schemes/hopi-blend.h"

#include "curve/point.h"

#define CELLS 32
#define SAMPLES_PER_CELL 32
/* Covers what the sharpest blend can do between two samples, several times over. */
#define SAFETY 1.1

static double power(double x, int n)
{
    double result = 1;
    while (n-- > 0)
        result *= x;
    return result;
}

/* The first m + 1 Bernstein polynomials of degree 2m + 1, summed. */
static BtScalarJet smoothstep(int m, double t)
{
    double s = 1 - t, sum = 0, term = 1, binomial = 1;
    for (int k = 0; k <= m; k++) {
        sum += binomial * term;
        binomial = binomial * (m + k + 1) / (k + 1);
        term *= t;
    }
    double slope = -(m + 1) * binomial * power(t * s, m - 1);
    return (BtScalarJet){power(s, m + 1) * sum, slope * t * s, slope * m * (s - t)};
}

/* Lemma 2.7: (1 - xⁿ)ⁿ. */
static BtScalarJet lemma(int n, double x)
{
    double low = power(x, n - 2), high = low * x * x, base = power(1 - high, n - 2);
    return (BtScalarJet){base * (1 - high) * (1 - high), -n * n * low * x * base * (1 - high),
                         n * n * (n - 1) * low * base * ((n + 1) * high - 1)};
}

/* Theorems 2.8 and 2.9, which differ in which end of the lemma's function lies at the middle. */
static BtScalarJet halves(bool outward, int m, double t)
{
    double side = t < 0.5 ? 1 : -1, distance = fabs(1 - 2 * t);
    BtScalarJet g = lemma(m + 1, outward ? distance : 1 - distance);
    double value = outward ? 1 - g.value : g.value;
    return (BtScalarJet){0.5 + side * value / 2, g.d1, (outward ? -2 : 2) * side * g.d2};
}

/* Theorem 2.11. By symmetry, φ(φₙ(1 - x)) = φ(1 - φₙ(x)). */
static BtScalarJet iterated(bool cosine, int m, double t)
{
    BtScalarJet g = {1 - t, -1, 0};
    for (int flat = 0; flat < m; flat = 2 * flat + 1) {
        double x = 1 - g.value;
        BtScalarJet phi =
            cosine ? (BtScalarJet){0.5 + 0.5 * cos(G_PI * x), -G_PI_2 * sin(G_PI * MIN(x, 1 - x)),
                                   -G_PI_2 * G_PI * cos(G_PI * x)}
                   : (BtScalarJet){(2 * x - 3) * x * x + 1, 6 * x * (x - 1), 12 * x - 6};
        g = (BtScalarJet){phi.value, -phi.d1 * g.d1, phi.d2 * g.d1 * g.d1 - phi.d1 * g.d2};
    }
    return g;
}

BtScalarJet bt_hopi_blend(BtBlendKind kind, int order, double t)
{
    if (kind == BT_BLEND_SMOOTHSTEP)
        return smoothstep(order, t);
    if (kind == BT_BLEND_POWER_G || kind == BT_BLEND_POWER_J)
        return halves(kind == BT_BLEND_POWER_G, order, t);
    return iterated(kind == BT_BLEND_COSINE, order, t);
}

static void include(BtScalarJet *bounds, BtScalarJet g, double factor)
{
    bounds->d1 = MAX(bounds->d1, factor * fabs(g.d1));
    bounds->d2 = MAX(bounds->d2, factor * fabs(g.d2));
}

/* A binary tree over the cells of [0, 1], with node 1 as its root. */
static const BtScalarJet *bounds_tree(BtBlendKind kind, int order)
{
    static BtScalarJet trees[BT_N_BLENDS][BT_MAX_ORDER][2 * CELLS];
    static gsize ready[BT_N_BLENDS][BT_MAX_ORDER];
    BtScalarJet *tree = trees[kind][order - 1];
    if (g_once_init_enter(&ready[kind][order - 1])) {
        for (int cell = 0; cell < CELLS; cell++)
            for (int k = 0; k <= SAMPLES_PER_CELL; k++)
                include(&tree[CELLS + cell],
                        bt_hopi_blend(kind, order, (cell + (double)k / SAMPLES_PER_CELL) / CELLS),
                        SAFETY);
        for (int node = 2 * CELLS - 1; node > 1; node--)
            include(&tree[node / 2], tree[node], 1);
        g_once_init_leave(&ready[kind][order - 1], 1);
    }
    return tree;
}

BtScalarJet bt_hopi_blend_bounds(BtBlendKind kind, int order, double t0, double t1)
{
    int low = CELLS + MIN((int)(t0 * CELLS), CELLS - 1),
        high = MAX(low, CELLS + (int)ceil(t1 * CELLS) - 1);
    while (low != high) {
        low /= 2;
        high /= 2;
    }
    return bounds_tree(kind, order)[low];
}
