#include "ops/formula/taylor.h"

/* Whole powers up to this are multiplied out, which also holds where the base is zero. */
#define MAX_WHOLE_POWER 1024

BtTaylor bt_taylor_add(BtTaylor a, BtTaylor b)
{
    for (int k = 0; k <= a.order; k++)
        a.c[k] += b.c[k];
    return a;
}

BtTaylor bt_taylor_subtract(BtTaylor a, BtTaylor b)
{
    return bt_taylor_add(a, bt_taylor_scale(b, -1));
}

BtTaylor bt_taylor_scale(BtTaylor a, double factor)
{
    for (int k = 0; k <= a.order; k++)
        a.c[k] *= factor;
    return a;
}

BtTaylor bt_taylor_multiply(BtTaylor a, BtTaylor b)
{
    BtTaylor product = bt_taylor_constant(0, a.order);
    for (int k = 0; k <= a.order; k++)
        for (int j = 0; j <= k; j++)
            product.c[k] += a.c[j] * b.c[k - j];
    return product;
}

BtTaylor bt_taylor_divide(BtTaylor a, BtTaylor b)
{
    for (int k = 0; k <= a.order; k++) {
        for (int j = 0; j < k; j++)
            a.c[k] -= a.c[j] * b.c[k - j];
        a.c[k] /= b.c[0];
    }
    return a;
}

/* Coefficient k of the function whose derivative is `slope` times a's. */
static double chain(const BtTaylor *a, const BtTaylor *slope, int k)
{
    double sum = 0;
    for (int j = 1; j <= k; j++)
        if (a->c[j] != 0)
            sum += j * a->c[j] * slope->c[k - j];
    return sum / k;
}

/* f(a), given its value and the series of f′(a). */
static BtTaylor integrate(BtTaylor a, double value, BtTaylor slope)
{
    BtTaylor result = bt_taylor_constant(value, a.order);
    for (int k = 1; k <= a.order; k++)
        result.c[k] = chain(&a, &slope, k);
    return result;
}

static BtTaylor reciprocal(BtTaylor a)
{
    return bt_taylor_divide(bt_taylor_constant(1, a.order), a);
}

static bool is_constant(const BtTaylor *a)
{
    for (int k = 1; k <= a->order; k++)
        if (a->c[k] != 0)
            return false;
    return true;
}

static BtTaylor whole_power(BtTaylor base, int exponent)
{
    BtTaylor result = bt_taylor_constant(1, base.order);
    for (int left = abs(exponent); left > 0; left /= 2) {
        if (left % 2)
            result = bt_taylor_multiply(result, base);
        base = bt_taylor_multiply(base, base);
    }
    return exponent < 0 ? reciprocal(result) : result;
}

static BtTaylor real_power(BtTaylor a, double exponent, double value)
{
    BtTaylor result = bt_taylor_constant(value, a.order);
    for (int k = 1; k <= a.order && !is_constant(&a); k++) {
        for (int j = 1; j <= k; j++)
            result.c[k] += (exponent * j - (k - j)) * a.c[j] * result.c[k - j];
        result.c[k] /= k * a.c[0];
    }
    return result;
}

/* The series that is its own slope with respect to a. */
static BtTaylor exponential(BtTaylor a, double value)
{
    BtTaylor result = bt_taylor_constant(value, a.order);
    for (int k = 1; k <= a.order; k++)
        result.c[k] = chain(&a, &result, k);
    return result;
}

BtTaylor bt_taylor_power(BtTaylor a, BtTaylor b)
{
    double exponent = b.c[0], value = pow(a.c[0], exponent);
    if (!is_constant(&b))
        return exponential(bt_taylor_multiply(b, bt_taylor_log(a)), value);
    if (exponent == floor(exponent) && fabs(exponent) <= MAX_WHOLE_POWER)
        return whole_power(a, (int)exponent);
    return real_power(a, exponent, value);
}

BtTaylor bt_taylor_exp(BtTaylor a)
{
    return exponential(a, exp(a.c[0]));
}

BtTaylor bt_taylor_log(BtTaylor a)
{
    return integrate(a, log(a.c[0]), reciprocal(a));
}

BtTaylor bt_taylor_log10(BtTaylor a)
{
    return bt_taylor_scale(bt_taylor_log(a), 1 / G_LN10);
}

BtTaylor bt_taylor_log2(BtTaylor a)
{
    return bt_taylor_scale(bt_taylor_log(a), 1 / G_LN2);
}

BtTaylor bt_taylor_sqrt(BtTaylor a)
{
    return real_power(a, 0.5, sqrt(a.c[0]));
}

BtTaylor bt_taylor_cbrt(BtTaylor a)
{
    return real_power(a, 1.0 / 3, cbrt(a.c[0]));
}

/* A sine and its cosine, each the other's slope; with a `sign` of 1, the hyperbolic pair. */
static void sine_pair(BtTaylor a, double sign, BtTaylor pair[2])
{
    pair[0] = bt_taylor_constant(sign < 0 ? sin(a.c[0]) : sinh(a.c[0]), a.order);
    pair[1] = bt_taylor_constant(sign < 0 ? cos(a.c[0]) : cosh(a.c[0]), a.order);
    for (int k = 1; k <= a.order; k++) {
        pair[0].c[k] = chain(&a, &pair[1], k);
        pair[1].c[k] = sign * chain(&a, &pair[0], k);
    }
}

BtTaylor bt_taylor_sin(BtTaylor a)
{
    BtTaylor pair[2];
    sine_pair(a, -1, pair);
    return pair[0];
}

BtTaylor bt_taylor_cos(BtTaylor a)
{
    BtTaylor pair[2];
    sine_pair(a, -1, pair);
    return pair[1];
}

BtTaylor bt_taylor_tan(BtTaylor a)
{
    BtTaylor pair[2];
    sine_pair(a, -1, pair);
    return bt_taylor_divide(pair[0], pair[1]);
}

BtTaylor bt_taylor_sinh(BtTaylor a)
{
    BtTaylor pair[2];
    sine_pair(a, 1, pair);
    return pair[0];
}

BtTaylor bt_taylor_cosh(BtTaylor a)
{
    BtTaylor pair[2];
    sine_pair(a, 1, pair);
    return pair[1];
}

/* Its slope is 1 - tanh², which cannot overflow as sinh / cosh does. */
BtTaylor bt_taylor_tanh(BtTaylor a)
{
    BtTaylor result = bt_taylor_constant(tanh(a.c[0]), a.order);
    for (int k = 1; k <= a.order; k++) {
        BtTaylor slope =
            bt_taylor_subtract(bt_taylor_constant(1, a.order), bt_taylor_multiply(result, result));
        result.c[k] = chain(&a, &slope, k);
    }
    return result;
}

BtTaylor bt_taylor_asin(BtTaylor a)
{
    BtTaylor square = bt_taylor_subtract(bt_taylor_constant(1, a.order), bt_taylor_multiply(a, a));
    return integrate(a, asin(a.c[0]), reciprocal(bt_taylor_sqrt(square)));
}

BtTaylor bt_taylor_acos(BtTaylor a)
{
    BtTaylor result = bt_taylor_scale(bt_taylor_asin(a), -1);
    result.c[0] = acos(a.c[0]);
    return result;
}

BtTaylor bt_taylor_atan(BtTaylor a)
{
    return integrate(
        a, atan(a.c[0]),
        reciprocal(bt_taylor_add(bt_taylor_constant(1, a.order), bt_taylor_multiply(a, a))));
}
