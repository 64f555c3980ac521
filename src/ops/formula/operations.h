/* The operators and functions that a formula may use, and a formula as a list of steps. */
#pragma once

#include "ops/formula/formula.h"

typedef struct {
    const char *name;
    /* One of the two. */
    BtTaylor (*unary)(BtTaylor a);
    BtTaylor (*binary)(BtTaylor a, BtTaylor b);
    /* A number that is constant on each stretch where the operation is smooth; or NULL if it is
     * smooth everywhere. A unary operation gets its argument twice. */
    double (*branch)(const BtTaylor *a, const BtTaylor *b);
} BtOperation;

/* By a sign such as "+", by "negate", or by a function's name in any case; or NULL. */
const BtOperation *bt_operation_find(const char *name);

/* In postfix order. Without an operation, it pushes t or a number. */
typedef struct {
    const BtOperation *operation;
    bool is_variable;
    double number;
} BtFormulaStep;

struct BtFormula {
    GArray *steps;
};

/* Each level of nesting leaves no more than this many values waiting. */
#define BT_FORMULA_STACK (4 * (BT_MAX_FORMULA_NESTING + 2))
