/* A scheme is one way to turn points into a curve. The inspector, the file format and the command
 * line read these descriptors; nothing outside schemes/ knows one scheme from another. */
#pragma once

#include "curve/piece.h"

typedef struct BtCurve BtCurve;

/* The indices from `first` up to but not including `end`. On a closed curve they may run past
 * either end, and wrap. */
typedef struct {
    int first, end;
} BtSpan;

typedef struct {
    const char *name;  /* in files and on the command line */
    const char *title; /* translatable */
} BtChoice;

/* An integer setting of a whole curve. With `choices` it is an index into them. */
typedef struct {
    const char *key;
    const char *title; /* translatable */
    int min, max, initial;
    const BtChoice *choices;
} BtParam;

typedef enum {
    BT_SCHEME_INTERPOLATES = 1 << 0,
    BT_SCHEME_TENSION = 1 << 1,
    BT_SCHEME_HANDLES = 1 << 2,
    BT_SCHEME_STEPS = 1 << 3,   /* spacing and pace apply */
    BT_SCHEME_CIRCLES = 1 << 4, /* the right negative tension gives an exact circle */
    BT_SCHEME_SPLITS = 1 << 5,  /* sharing out an interval's step and tension splits it exactly */
    BT_SCHEME_SHRINKS_HANDLES = 1 << 6, /* tension multiplies the end derivatives by r(σ) */
    BT_SCHEME_SEAM = 1 << 7,            /* a closed curve without corners has one at point 0 */
    /* The curve is not linear in its points. It follows a similarity by itself, but any other map,
     * and a split, only with the help of trims. */
    BT_SCHEME_NONLINEAR = 1 << 8,
    BT_SCHEME_DIRECTIONS = 1 << 9, /* a handle can be aimed, with its length left automatic */
    /* Tension below 0 fills the corner of an interval's tangents, unless it is marked as an arc. */
    BT_SCHEME_FULLNESS = 1 << 10,
} BtSchemeFlags;

/* Told of an interval that changed, with a bound on how far any of it moved. */
typedef void (*BtChangedFunc)(BtCurve *curve, int interval, double shift, void *data);
/* Told of one polygon of a construction. Levels count from 0, the control polygon. */
typedef void (*BtLadderFunc)(int level, const BtVec *points, int count, void *data);

#define BT_MAX_SCHEME_PARAMS 4
#define BT_SUPPORT_RUN (-1)

typedef struct {
    const char *name;
    const char *title;   /* translatable */
    const char *summary; /* translatable: one plain line for the chooser */
    BtSchemeFlags flags;
    const BtParam *params[BT_MAX_SCHEME_PARAMS + 1]; /* NULL-terminated */
    /* Point j shapes the intervals from j - support to j + support - 1, or all of its run. */
    int support;
    /* The most points in one run, or 0 for no limit. */
    int max_run;
    /* How many derivatives are continuous at a smooth point with no tension and no handles; under
     * BT_SCHEME_NONLINEAR, in arc length. */
    int (*continuity)(const BtCurve *curve);
    void (*load)(const BtCurve *curve, int interval, BtPiece *piece);

    /* The rest is optional. */

    /* Bytes that the curve keeps for each interval, and the function that renews them after the
     * intervals in `edited` changed. It reports any further interval that it changes. */
    size_t state_size;
    void (*solve)(BtCurve *curve, BtSpan edited, BtChangedFunc changed, void *data);
    /* The derivative at the start (end 0) or the end (1) of an interval that a handle of that
     * order stands for. Without it, the piece's own first derivative. */
    BtVec (*derivative)(const BtCurve *curve, int interval, int end, int order);
    /* The parameter that gives the highest order of handle. Without it, 1. */
    const BtParam *order;
    /* Shows how the place at t is built: a ladder there, or else refinement down to `depth`. */
    void (*construct)(const BtCurve *curve, int interval, double t, int depth, BtLadderFunc emit,
                      void *data);
    bool constructs_by_depth;
    /* Adds a point to the run of `interval` without moving the curve, and gives its index. */
    int (*elevate)(BtCurve *curve, int interval);
} BtScheme;

typedef enum {
    BT_SPACING_UNIFORM,
    BT_SPACING_CENTRIPETAL,
    BT_SPACING_CHORDAL,
    BT_SPACING_X
} BtSpacing;

/* Shared by every scheme that has BT_SCHEME_STEPS. */
extern const BtParam bt_param_spacing;

int bt_scheme_count(void);
/* In the chooser's order. */
const BtScheme *bt_scheme_get(int index);
/* That of a file or a script which names none, and of imported paths. */
const BtScheme *bt_scheme_default(void);
/* That of curves which are drawn in the editor. */
const BtScheme *bt_scheme_for_drawing(void);
/* The one that takes derivatives of any order. */
const BtScheme *bt_scheme_with_order(void);
const BtScheme *bt_scheme_find(const char *name);
bool bt_scheme_uses(const BtScheme *self, const BtParam *param);

/* Every parameter of every scheme, once; NULL-terminated. */
const BtParam *const *bt_params(void);
const BtParam *bt_param_find(const char *key);
/* The index of the choice with that name, or -1. */
int bt_param_find_choice(const BtParam *self, const char *name);

/* The names, with commas between them, for messages. */
char *bt_scheme_list_names(void);
char *bt_param_list_choices(const BtParam *self);

#define BT_MAX_PARAMS 8

/* What a curve has besides its points. It keeps parameters that its scheme does not use. */
typedef struct {
    const BtScheme *scheme;
    bool closed;
    struct {
        const BtParam *param;
        int value;
    } values[BT_MAX_PARAMS];
} BtCurveSettings;

BtCurveSettings bt_curve_settings_default(void);
void bt_curve_settings_set(BtCurveSettings *self, const BtParam *param, int value);
bool bt_curve_settings_equal(const BtCurveSettings *a, const BtCurveSettings *b);

static inline int bt_curve_settings_get(const BtCurveSettings *self, const BtParam *param)
{
    for (int i = 0; i < BT_MAX_PARAMS && self->values[i].param; i++)
        if (self->values[i].param == param)
            return self->values[i].value;
    return param->initial;
}
