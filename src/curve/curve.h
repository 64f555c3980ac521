/* A curve: its points and settings, and what solving them gives.
 *
 * Edits only note what they touch. bt_curve_solve() then renews that much, and must come before
 * anything reads the geometry. A solved curve can be shared between threads; whoever wants to
 * edit it calls bt_curve_unshare() first. */
#pragma once

#include "curve/box-tree.h"
#include "curve/index-set.h"
#include "curve/point.h"
#include "curve/scheme.h"
#include "geom/axis.h"

#define BT_CURVE_ERROR (bt_curve_error_quark())
GQuark bt_curve_error_quark(void);
typedef enum {
    BT_CURVE_ERROR_INVALID,
    BT_CURVE_ERROR_LIMIT,
    BT_CURVE_ERROR_CANCELLED
} BtCurveError;

/* Read the fields freely; change them only through the functions. */
struct BtCurve {
    BtCurveSettings settings;
    BtPoint *points;
    int n_points;

    /* Leaf i holds point i and the interval that leaves it. */
    BtBoxTree tree;
    void *state;     /* the scheme's own, state_size bytes for each point */
    double *lengths; /* of the curve up to the end of each interval, if `measured` */
    double *interval_lengths;
    double max_width;
    bool varies_width, has_radii;
    bool measured;

    /* Under a mirror: what bt_curve_reflect() gives. Where the halves join, this curve's
     * intervals are those of the reflection, from `offset` on. */
    BtAxisLine mirror;
    BtCurve *reflection;
    int offset;

    /* The intervals around the latest edits of a long curve. Once edits recur there, the stamp is
     * not 0, and stands for the shape of all the other intervals. */
    BtIndexSet lively;
    guint64 calm_stamp;

    /*< private >*/
    gatomicrefcount refs;
    int capacity;
    BtIndexSet edited;
    BtBox lost;                     /* held what a splice took away */
    bool all_edited, widths_edited; /* the second also for radii */
    bool spliced;                   /* points have come or gone */
};

/* A part of the page where the curve was or now is, and a bound on how far it moved there. */
typedef struct {
    BtBox box;
    double shift;
    bool fill_only; /* the line that closes an open curve's fill */
} BtDamage;

typedef void (*BtDamageFunc)(const BtDamage *damage, void *data);

/* NULL settings give the defaults. */
BtCurve *bt_curve_new(const BtCurveSettings *settings);
BtCurve *bt_curve_copy(const BtCurve *self);
BtCurve *bt_curve_ref(const BtCurve *self);
void bt_curve_unref(BtCurve *self);
bool bt_curve_is_shared(const BtCurve *self);
/* Makes *self the caller's alone, copying it if need be. */
BtCurve *bt_curve_unshare(BtCurve **self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtCurve, bt_curve_unref)

BtCurve *bt_curve_new_line(BtVec from, BtVec to);
/* An empty list that holds a reference on each of its curves. */
GPtrArray *bt_curves_new(void);

void bt_curve_set_settings(BtCurve *self, const BtCurveSettings *settings);
void bt_curve_set_closed(BtCurve *self, bool closed);
void bt_curve_set_point(BtCurve *self, int index, const BtPoint *point);
/* `points` must not lie in the curve's own array. */
void bt_curve_splice(BtCurve *self, int at, int removed, const BtPoint *points, int added);
void bt_curve_append(BtCurve *self, BtPoint point);
/* Told of a splice that takes one curve a step closer to another. */
typedef void (*BtSpliceFunc)(int at, int removed, const BtPoint *points, int added, void *data);
/* Reports small splices that give `self` the points of `target`. They may be applied at once. */
void bt_curve_diff(const BtCurve *self, const BtCurve *target, BtSpliceFunc splice, void *data);
/* Whether solving keeps `lengths`, which dashes need. */
void bt_curve_set_measured(BtCurve *self, bool measured);

void bt_curve_set_mirror(BtCurve *self, BtAxisLine mirror);

bool bt_curve_is_solved(const BtCurve *self);
void bt_curve_solve(BtCurve *self);
void bt_curve_solve_reporting(BtCurve *self, BtDamageFunc damaged, void *data);

bool bt_curve_equal(const BtCurve *a, const BtCurve *b);
/* Whether the curve keeps the limits and its scheme's conditions. If not, *point is where it fails.
 */
bool bt_curve_check(const BtCurve *self, int *point, GError **error);

static inline bool bt_curve_has(const BtCurve *self, BtSchemeFlags flag)
{
    return (self->settings.scheme->flags & flag) != 0;
}

static inline int bt_curve_param(const BtCurve *self, const BtParam *param)
{
    return bt_curve_settings_get(&self->settings, param);
}

static inline int bt_curve_n_intervals(const BtCurve *self)
{
    return self->settings.closed ? self->n_points : MAX(self->n_points - 1, 0);
}

static inline int bt_curve_wrap(const BtCurve *self, int index)
{
    int n = self->n_points;
    return G_LIKELY(index >= 0 && index < n) || n == 0 ? index : (index % n + n) % n;
}

/* The index wraps. */
static inline const BtPoint *bt_curve_point(const BtCurve *self, int index)
{
    return &self->points[bt_curve_wrap(self, index)];
}

static inline BtVec bt_curve_pos(const BtCurve *self, int index)
{
    return bt_curve_point(self, index)->pos;
}

static inline BtVec bt_curve_chord(const BtCurve *self, int interval)
{
    return bt_vec_sub(bt_curve_pos(self, interval + 1), bt_curve_pos(self, interval));
}

/* Whether there is such an interval, given that a closed curve wraps. */
static inline bool bt_curve_has_interval(const BtCurve *self, int interval)
{
    return self->settings.closed ? self->n_points > 0
                                 : interval >= 0 && interval < self->n_points - 1;
}

static inline bool bt_curve_joins_reflection(const BtCurve *self)
{
    return self->reflection && self->offset >= 0;
}

/* The curve that the scheme works on, with *interval renumbered for it. */
static inline const BtCurve *bt_curve_resolve(const BtCurve *self, int *interval)
{
    *interval = bt_curve_wrap(self, *interval);
    if (!bt_curve_joins_reflection(self))
        return self;
    *interval += self->offset;
    return self->reflection;
}

static inline void bt_curve_load(const BtCurve *self, int interval, BtPiece *piece)
{
    self = bt_curve_resolve(self, &interval);
    self->settings.scheme->load(self, interval, piece);
}

static inline BtJet bt_curve_eval_in(const BtCurve *self, int interval, double t)
{
    BtPiece piece;
    bt_curve_load(self, interval, &piece);
    return bt_piece_eval(&piece, t);
}

/* The jet at u = interval + t. */
BtJet bt_curve_eval(const BtCurve *self, double u);
/* Where an interval starts: at its point, if the scheme passes through that. The index wraps. */
static inline BtVec bt_curve_knot(const BtCurve *self, int index)
{
    return bt_curve_has(self, BT_SCHEME_INTERPOLATES)
               ? bt_curve_pos(self, index)
               : bt_curve_eval(self, bt_curve_wrap(self, index)).p;
}
/* Writes `per` places of each interval in `span`, at t = 0, 1/per, and so on. */
void bt_curve_sample(const BtCurve *self, BtSpan span, int per, BtVec *places);
/* The highest order of handle that the scheme uses: 0 if it has none. */
int bt_curve_handle_order(const BtCurve *self);
/* The derivative that a handle of that order stands for, on one side of a point. */
BtVec bt_curve_derivative(const BtCurve *self, int point, BtSide side, int order);
/* The side of a point that its higher handles belong to. */
static inline BtSide bt_curve_higher_side(const BtCurve *self, int point)
{
    return bt_curve_has_interval(self, point) ? BT_SIDE_OUT : BT_SIDE_IN;
}
/* Where a tangent handle is, pinned or automatic. False if nothing uses one on that side. */
bool bt_curve_get_handle(const BtCurve *self, int point, BtSide side, BtVec *offset);
