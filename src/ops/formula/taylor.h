/* Arithmetic on truncated Taylor series, which gives derivatives that are exact but for rounding.
 * The recurrences are those of Griewank and Walther, Evaluating Derivatives, chapter 13. */
#pragma once

#include "curve/point.h"

typedef struct {
    double c[BT_MAX_ORDER + 1]; /* c[k] is the k-th derivative over k!; zero past `order` */
    int order;
} BtTaylor;

static inline BtTaylor bt_taylor_constant(double value, int order)
{
    return (BtTaylor){{value}, order};
}

BtTaylor bt_taylor_add(BtTaylor a, BtTaylor b);
BtTaylor bt_taylor_subtract(BtTaylor a, BtTaylor b);
BtTaylor bt_taylor_scale(BtTaylor a, double factor);
BtTaylor bt_taylor_multiply(BtTaylor a, BtTaylor b);
BtTaylor bt_taylor_divide(BtTaylor a, BtTaylor b);
BtTaylor bt_taylor_power(BtTaylor a, BtTaylor b);

BtTaylor bt_taylor_exp(BtTaylor a);
BtTaylor bt_taylor_log(BtTaylor a);
BtTaylor bt_taylor_log10(BtTaylor a);
BtTaylor bt_taylor_log2(BtTaylor a);
BtTaylor bt_taylor_sqrt(BtTaylor a);
BtTaylor bt_taylor_cbrt(BtTaylor a);
BtTaylor bt_taylor_sin(BtTaylor a);
BtTaylor bt_taylor_cos(BtTaylor a);
BtTaylor bt_taylor_tan(BtTaylor a);
BtTaylor bt_taylor_asin(BtTaylor a);
BtTaylor bt_taylor_acos(BtTaylor a);
BtTaylor bt_taylor_atan(BtTaylor a);
BtTaylor bt_taylor_sinh(BtTaylor a);
BtTaylor bt_taylor_cosh(BtTaylor a);
BtTaylor bt_taylor_tanh(BtTaylor a);
