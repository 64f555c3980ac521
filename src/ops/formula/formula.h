/* Formulas in t, as people type them: 2 sin(3t)^2 - t/pi. */
#pragma once

#include "ops/formula/taylor.h"

/* In characters, and in brackets, signs and powers. */
#define BT_MAX_FORMULA_LENGTH 1000
#define BT_MAX_FORMULA_NESTING 50

typedef struct BtFormula BtFormula;

/* A name that stands for a number. */
typedef struct {
    const char *name;
    double value;
} BtConstant;

typedef struct {
    bool constant; /* t may not be used */
    /* More names, up to one that is NULL; or NULL. */
    const BtConstant *constants;
} BtFormulaOptions;

/* The characters of a formula that are at fault, counted from 0. At its end, none. */
typedef struct {
    int start, end;
} BtMistake;

/* NULL if the text, which need not be valid UTF-8, has a mistake. The error says what, and
 * `mistake`, which may be NULL, where. */
BtFormula *bt_formula_parse(const char *text, BtFormulaOptions options, BtMistake *mistake,
                            GError **error);
void bt_formula_free(BtFormula *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtFormula, bt_formula_free)

/* The series at t, which is not finite where the formula has no value. Mixes into *branch, if that
 * is given, a hash that changes wherever the formula may have a pole, a jump or a kink. */
BtTaylor bt_formula_eval(const BtFormula *self, double t, int order, guint64 *branch);
/* The value of a formula without t. */
bool bt_formula_compute(const char *text, const BtConstant *constants, double *value,
                        BtMistake *mistake, GError **error);
