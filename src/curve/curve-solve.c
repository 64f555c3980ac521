/* Brings a curve's solution, boxes and lengths up to date, at a cost that follows the edits. */
#include "curve/curve.h"
#include "curve/measure/measure.h"
#include "curve/mirror.h"
#include "curve/run.h"

#include <stdatomic.h>
#include <string.h>

/* A point's width shapes the stroke over two intervals on each side. */
#define WIDTH_SUPPORT 2
/* Intervals. How far a solve spreads varies a little from one move to the next. */
#define LIVELY_MARGIN 48
/* A shorter curve is painted whole as quickly. */
#define LEAST_LIVELY_POINTS 2000

typedef struct {
    BtDamageFunc damaged;
    void *data;
    BtIndexSet nudged; /* leaves beyond the edits that the scheme changed */
} Solver;

bool bt_curve_is_solved(const BtCurve *self)
{
    return !self->all_edited && self->edited.n_spans == 0;
}

static void renew_leaf(BtCurve *self, int i)
{
    BtBox box = bt_box_of(self->points[i].pos, self->points[i].pos);
    double length = 0;
    if (bt_curve_has_interval(self, i)) {
        BtPiece piece;
        bt_curve_load(self, i, &piece);
        box = bt_box_union(box, bt_piece_rough_bounds(&piece));
        if (self->measured)
            length = bt_piece_length(&piece);
    }
    self->tree.boxes[i] = box;
    if (self->measured)
        self->interval_lengths[i] = length;
}

static void report(const Solver *solver, BtBox box, double shift, bool fill_only)
{
    if (solver->damaged && !bt_box_is_empty(box))
        solver->damaged(&(BtDamage){box, shift, fill_only}, solver->data);
}

/* The old and the new box together also hold all that a fill sweeps over between the two. */
static void renew_and_report(BtCurve *self, int i, double shift, Solver *solver)
{
    BtBox old = self->tree.boxes[i];
    renew_leaf(self, i);
    BtBox box = bt_box_union(old, self->tree.boxes[i]);
    report(solver, isinf(shift) ? bt_box_union(box, self->lost) : box, shift, false);
}

static void on_nudged(BtCurve *self, int interval, double shift, void *data)
{
    Solver *solver = data;
    renew_and_report(self, interval, shift, solver);
    bt_index_set_add(&solver->nudged, interval, interval + 1);
}

static BtIndexSet affected_leaves(const BtCurve *self)
{
    BtIndexSet leaves = {0};
    int support = self->settings.scheme->support;
    if (self->varies_width || self->widths_edited)
        support = support == BT_SUPPORT_RUN ? support : MAX(support, WIDTH_SUPPORT);
    for (int i = 0; i < self->edited.n_spans; i++) {
        BtSpan span = self->edited.spans[i];
        if (support == BT_SUPPORT_RUN && self->settings.closed)
            span = (BtSpan){0, self->n_points};
        else if (support == BT_SUPPORT_RUN)
            span =
                (BtSpan){bt_curve_run(self, MAX(span.first - WIDTH_SUPPORT, 0), G_MAXINT).first,
                         bt_curve_run(self, MIN(span.end, self->n_points - 1), G_MAXINT).last + 1};
        else
            span = (BtSpan){span.first - support, span.end + support - 1};
        if (self->settings.closed)
            bt_index_set_add_cyclic(&leaves, span, self->n_points);
        else
            bt_index_set_add(&leaves, MAX(span.first, 0), MIN(span.end, self->n_points));
    }
    return leaves;
}

static BtBox ends_box(const BtCurve *self)
{
    return bt_box_union(self->tree.boxes[0], self->tree.boxes[self->n_points - 1]);
}

static void solve_edits(BtCurve *self, Solver *solver)
{
    g_auto(BtIndexSet) leaves = affected_leaves(self);
    const BtScheme *scheme = self->settings.scheme;
    BtBox old_ends = bt_box_union(ends_box(self), self->lost);
    for (int i = 0; scheme->solve && i < leaves.n_spans; i++) {
        BtSpan span = {leaves.spans[i].first, MIN(leaves.spans[i].end, bt_curve_n_intervals(self))};
        if (span.first < span.end)
            scheme->solve(self, span, on_nudged, solver);
    }
    for (int i = 0; i < leaves.n_spans; i++) {
        for (int leaf = leaves.spans[i].first; leaf < leaves.spans[i].end; leaf++)
            renew_and_report(self, leaf, INFINITY, solver);
        bt_index_set_add(&solver->nudged, leaves.spans[i].first, leaves.spans[i].end);
    }
    for (int i = 0; i < solver->nudged.n_spans; i++)
        bt_box_tree_refresh(&self->tree, solver->nudged.spans[i].first,
                            solver->nudged.spans[i].end);
    if (!self->settings.closed && (bt_index_set_contains(&self->edited, 0) ||
                                   bt_index_set_contains(&self->edited, self->n_points - 1)))
        report(solver, bt_box_union(old_ends, ends_box(self)), INFINITY, true);
}

static void solve_all(BtCurve *self, const Solver *solver)
{
    const BtScheme *scheme = self->settings.scheme;
    int n = self->n_points;
    /* Fresh memory would fault in page by page, on every step of a slider. */
    self->state = g_realloc_n(self->state, n, scheme->state_size);
    if (self->state)
        memset(self->state, 0, n * scheme->state_size);
    self->lengths = g_renew(double, self->lengths, self->measured ? n : 0);
    self->interval_lengths = g_renew(double, self->interval_lengths, self->measured ? n : 0);
    bt_box_tree_splice(&self->tree, 0, bt_box_tree_count(&self->tree), n);
    if (scheme->solve && bt_curve_n_intervals(self) > 0)
        scheme->solve(self, (BtSpan){0, bt_curve_n_intervals(self)}, NULL, NULL);
    for (int i = 0; i < n; i++)
        renew_leaf(self, i);
    bt_box_tree_refresh(&self->tree, 0, n);
    report(solver, bt_box_union(self->lost, bt_box_tree_bounds(&self->tree)), INFINITY, false);
}

static void survey_widths(BtCurve *self)
{
    self->max_width = 0;
    self->varies_width = self->has_radii = false;
    for (int i = 0; i < self->n_points; i++) {
        self->max_width = MAX(self->max_width, self->points[i].width);
        self->varies_width |= self->points[i].width != 1;
        self->has_radii |= self->points[i].radius > 0;
    }
}

static void splice_reflection(int at, int removed, const BtPoint *points, int added, void *data)
{
    bt_curve_splice(data, at, removed, points, added);
}

/* The old reflection is patched, not replaced, so that it reports only what moved. */
static void renew_reflection(BtCurve *self, const Solver *solver)
{
    int offset = -1;
    g_autoptr(BtCurve) fresh =
        self->mirror.axis ? bt_curve_reflect(self, self->mirror, &offset) : NULL;
    if (self->reflection && (!fresh || (offset < 0) != (self->offset < 0))) {
        report(solver, bt_box_tree_bounds(&self->reflection->tree), INFINITY, false);
        g_clear_pointer(&self->reflection, bt_curve_unref);
    }
    self->offset = offset;
    if (!fresh)
        return;
    if (self->reflection) {
        bt_curve_set_settings(bt_curve_unshare(&self->reflection), &fresh->settings);
        bt_curve_diff(self->reflection, fresh, splice_reflection, self->reflection);
    } else {
        self->reflection = g_steal_pointer(&fresh);
    }
    bt_curve_set_measured(self->reflection, self->measured);
}

/* The intervals of a joined half are its reflection's, so only its boxes and lengths are its own.
 */
static void follow_reflection(BtCurve *self, const BtIndexSet *renewed)
{
    for (int i = 0; i < renewed->n_spans; i++) {
        int first = MAX(renewed->spans[i].first - self->offset, 0),
            end = MIN(renewed->spans[i].end - self->offset, self->n_points);
        for (int leaf = first; leaf < end; leaf++)
            renew_leaf(self, leaf);
        if (first < end)
            bt_box_tree_refresh(&self->tree, first, end);
    }
}

static void solve(BtCurve *self, Solver *solver);

static void solve_with_reflection(BtCurve *self, Solver *solver)
{
    Solver other = {.damaged = solver->damaged, .data = solver->data};
    bool was_joined = bt_curve_joins_reflection(self), patched = bt_curve_patch_reflection(self);
    if (!patched)
        renew_reflection(self, solver);
    if (self->reflection && !bt_curve_is_solved(self->reflection))
        solve(self->reflection, &other);
    bool joined = bt_curve_joins_reflection(self);
    if (joined != was_joined)
        report(solver, bt_box_union(self->lost, bt_box_tree_bounds(&self->tree)), INFINITY, false);
    if (joined)
        solver->damaged = NULL;
    if (joined && patched)
        follow_reflection(self, &other.nudged);
    else if (self->all_edited || joined || was_joined)
        solve_all(self, solver);
    else
        solve_edits(self, solver);
    bt_index_set_clear(&other.nudged);
}

static bool is_within(const BtIndexSet *inner, const BtIndexSet *outer)
{
    g_auto(BtIndexSet) rest = bt_index_set_copy(inner);
    for (int i = 0; i < outer->n_spans; i++)
        bt_index_set_remove(&rest, outer->spans[i].first, outer->spans[i].end);
    return rest.n_spans == 0;
}

/* `renewed` is empty if all were. A single edit gets no stamp, as caching would not pay. */
static void note_lively(BtCurve *self, const BtIndexSet *renewed)
{
    static _Atomic guint64 last_stamp;
    bool local = renewed->n_spans > 0 && !self->spliced && self->n_points >= LEAST_LIVELY_POINTS;
    if (local && is_within(renewed, &self->lively)) {
        if (self->calm_stamp == 0)
            self->calm_stamp = ++last_stamp;
        return;
    }
    bt_index_set_clear(&self->lively);
    self->calm_stamp = 0;
    for (int i = 0; local && i < renewed->n_spans; i++)
        bt_index_set_add(&self->lively, MAX(renewed->spans[i].first - LIVELY_MARGIN, 0),
                         MIN(renewed->spans[i].end + LIVELY_MARGIN, self->n_points));
}

static void solve(BtCurve *self, Solver *solver)
{
    solve_with_reflection(self, solver);
    note_lively(self, &solver->nudged);
    if (self->all_edited || self->widths_edited)
        survey_widths(self);
    for (int i = 0; self->measured && i < self->n_points; i++)
        self->lengths[i] = (i ? self->lengths[i - 1] : 0) + self->interval_lengths[i];
    bt_index_set_clear(&self->edited);
    self->lost = BT_BOX_EMPTY;
    self->all_edited = self->widths_edited = self->spliced = false;
}

void bt_curve_solve_reporting(BtCurve *self, BtDamageFunc damaged, void *data)
{
    Solver solver = {.damaged = damaged, .data = data};
    if (!bt_curve_is_solved(self))
        solve(self, &solver);
    bt_index_set_clear(&solver.nudged);
}

void bt_curve_solve(BtCurve *self)
{
    bt_curve_solve_reporting(self, NULL, NULL);
}
