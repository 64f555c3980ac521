#include "ops/formula/operations.h"

static double sign_of(double value)
{
    return (value > 0) - (value < 0);
}

static BtTaylor negate(BtTaylor a)
{
    return bt_taylor_scale(a, -1);
}

static BtTaylor absolute(BtTaylor a)
{
    return a.c[0] < 0 ? negate(a) : a;
}

static BtTaylor sign(BtTaylor a)
{
    return bt_taylor_constant(isnan(a.c[0]) ? a.c[0] : sign_of(a.c[0]), a.order);
}

static BtTaylor round_down(BtTaylor a)
{
    return bt_taylor_constant(floor(a.c[0]), a.order);
}

static BtTaylor round_up(BtTaylor a)
{
    return bt_taylor_constant(ceil(a.c[0]), a.order);
}

static BtTaylor round_off(BtTaylor a)
{
    return bt_taylor_constant(round(a.c[0]), a.order);
}

static BtTaylor lesser(BtTaylor a, BtTaylor b)
{
    return a.c[0] < b.c[0] || isnan(a.c[0]) ? a : b;
}

static BtTaylor greater(BtTaylor a, BtTaylor b)
{
    return a.c[0] > b.c[0] || isnan(a.c[0]) ? a : b;
}

static BtTaylor modulo(BtTaylor a, BtTaylor b)
{
    return bt_taylor_subtract(a, bt_taylor_scale(b, floor(a.c[0] / b.c[0])));
}

/* A value can touch zero without crossing it, but then its slope changes sign. */
static double near_zero(const BtTaylor *a, const BtTaylor *unused)
{
    return (a->c[0] < 0) + 2 * (a->c[1] < 0);
}

static double divisor_near_zero(const BtTaylor *a, const BtTaylor *b)
{
    return near_zero(b, b);
}

static double base_near_zero(const BtTaylor *a, const BtTaylor *b)
{
    return b->c[0] >= 0 && b->c[0] == floor(b->c[0]) && b->c[1] == 0 ? 0 : near_zero(a, a);
}

static double slope_sign(const BtTaylor *a, const BtTaylor *unused)
{
    return a->c[1] < 0;
}

static double half_turns(const BtTaylor *a, const BtTaylor *unused)
{
    return floor(a->c[0] / G_PI + 0.5);
}

static double whole_part(const BtTaylor *a, const BtTaylor *unused)
{
    return floor(a->c[0]);
}

static double nearest_whole(const BtTaylor *a, const BtTaylor *unused)
{
    return round(a->c[0]);
}

static double which_is_less(const BtTaylor *a, const BtTaylor *b)
{
    return a->c[0] < b->c[0];
}

static double quotient(const BtTaylor *a, const BtTaylor *b)
{
    return floor(a->c[0] / b->c[0]);
}

static const BtOperation operations[] = {
    {"+", NULL, bt_taylor_add, NULL},
    {"-", NULL, bt_taylor_subtract, NULL},
    {"*", NULL, bt_taylor_multiply, NULL},
    {"/", NULL, bt_taylor_divide, divisor_near_zero},
    {"^", NULL, bt_taylor_power, base_near_zero},
    {"negate", negate, NULL, NULL},
    {"sin", bt_taylor_sin, NULL, NULL},
    {"cos", bt_taylor_cos, NULL, NULL},
    {"tan", bt_taylor_tan, NULL, half_turns},
    {"asin", bt_taylor_asin, NULL, slope_sign},
    {"acos", bt_taylor_acos, NULL, slope_sign},
    {"atan", bt_taylor_atan, NULL, NULL},
    {"sinh", bt_taylor_sinh, NULL, NULL},
    {"cosh", bt_taylor_cosh, NULL, NULL},
    {"tanh", bt_taylor_tanh, NULL, NULL},
    {"exp", bt_taylor_exp, NULL, NULL},
    {"ln", bt_taylor_log, NULL, near_zero},
    {"log", bt_taylor_log, NULL, near_zero},
    {"log2", bt_taylor_log2, NULL, near_zero},
    {"log10", bt_taylor_log10, NULL, near_zero},
    {"sqrt", bt_taylor_sqrt, NULL, near_zero},
    {"cbrt", bt_taylor_cbrt, NULL, near_zero},
    {"abs", absolute, NULL, near_zero},
    {"sign", sign, NULL, near_zero},
    {"floor", round_down, NULL, whole_part},
    {"ceil", round_up, NULL, whole_part},
    {"round", round_off, NULL, nearest_whole},
    {"min", NULL, lesser, which_is_less},
    {"max", NULL, greater, which_is_less},
    {"mod", NULL, modulo, quotient},
    {"pow", NULL, bt_taylor_power, base_near_zero},
};

const BtOperation *bt_operation_find(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(operations); i++)
        if (g_ascii_strcasecmp(operations[i].name, name) == 0)
            return &operations[i];
    return NULL;
}

BtTaylor bt_formula_eval(const BtFormula *self, double t, int order, guint64 *branch)
{
    BtTaylor stack[BT_FORMULA_STACK];
    int height = 0;
    g_assert(order >= 1 && order <= BT_MAX_ORDER);
    stack[0] = bt_taylor_constant(NAN, order);
    for (guint i = 0; i < self->steps->len; i++) {
        const BtFormulaStep *step = &g_array_index(self->steps, BtFormulaStep, i);
        const BtOperation *operation = step->operation;
        if (!operation) {
            g_assert(height < BT_FORMULA_STACK);
            stack[height++] = step->is_variable ? (BtTaylor){{t, 1}, order}
                                                : bt_taylor_constant(step->number, order);
            continue;
        }
        g_assert(height >= (operation->binary ? 2 : 1));
        BtTaylor b = stack[height - 1];
        height -= operation->binary != NULL;
        BtTaylor a = stack[height - 1];
        if (branch && operation->branch) {
            double number = operation->branch(&a, &b);
            *branch = *branch * 1000003 + (fabs(number) < 1e15 ? (guint64)(gint64)number : 0);
        }
        stack[height - 1] = operation->binary ? operation->binary(a, b) : operation->unary(a);
    }
    return stack[0];
}
