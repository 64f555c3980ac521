/* Offsets and strokes. The border of the swept normals, with all its loops and overlaps, is made
 * finely; the arrangement picks out its outline; and what is neither line nor arc in that is fitted
 * again with few cubics. */
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/fit/fitter.h"
#include "ops/region/region.h"

#include <glib/gi18n.h>

/* Shares of the tolerance. */
#define SWEEP_SHARE 0.08
#define FIT_SHARE 0.8
#define SPECK_SHARE 0.1
/* Of a speck. */
#define IN_LINE_SHARE 0.01
/* Of the pen's width: the most that a thin stroke is off by. */
#define SIZE_SHARE 0.05
/* Of the pen's width: the longest edge that may be left out as a stub. */
#define STUB_SHARE 0.125
/* Of a shape's largest loop: the largest that may be left out as a crumb. */
#define CRUMB_SHARE 0.05
#define MITER_LIMIT 4
/* Radians. An arc this slight is the join of a kink that rounding left, and may be fitted over. */
#define SLIGHT_ARC 0.03
#define MAX_SWEPT_POINTS 4000000
#define MAX_DASHES 100000

typedef struct {
    BtBuilder builder;
    bool started;
    const BtRegionJob *job;
} Collector;

static bool may_go_on(const Collector *self)
{
    return self->builder.n_points <= MAX_SWEPT_POINTS &&
           !bt_progress_is_cancelled(self->job->progress);
}

static void collect_segment(const BtSweptSegment *segment, void *data)
{
    Collector *self = data;
    const BtVec *p = segment->cubic.p;
    BtVec spoke = bt_vec_sub(p[0], segment->centre);
    if (!may_go_on(self))
        return;
    if (!self->started)
        bt_builder_move(&self->builder, p[0]);
    self->started = true;
    if (segment->sweep != 0)
        bt_builder_arc(&self->builder, segment->centre, spoke, bt_vec_perp(spoke), 0,
                       segment->sweep, p[3]);
    else if (segment->line)
        bt_builder_line(&self->builder, p[3]);
    else
        bt_builder_cubic(&self->builder, p[1], p[2], p[3]);
}

static void collect_end(void *data)
{
    Collector *self = data;
    if (self->started && bt_vec_equal(self->builder.start, self->builder.current))
        bt_builder_close(&self->builder);
    self->started = false;
}

static bool is_any(int face, const bool *inside, int count, const void *unused)
{
    return count > 0;
}

static double size_of(const BtCurve *curve, int interval)
{
    return bt_vec_length(bt_box_size(curve->tree.boxes[bt_curve_wrap(curve, interval)]));
}

static bool is_free(const BtCurve *curve, int interval)
{
    double tension = bt_curve_point(curve, interval)->tension;
    return tension <= 0 && tension > -SLIGHT_ARC;
}

static bool is_straight(const BtCurve *curve, int interval)
{
    return bt_curve_point(curve, interval)->tension == BT_STRAIGHT;
}

/* Whether an interval only goes on with the line from `start` to `end`, as a miter does. */
static bool extends_line(const BtCurve *curve, int interval, BtVec start, BtVec end, double speck)
{
    return is_straight(curve, interval) &&
           bt_segment_distance(start, bt_curve_pos(curve, interval + 1), end) <=
               IN_LINE_SHARE * speck;
}

/* Where a closed curve is best begun: at the start of a line or an arc, or else at its sharpest
 * point. */
static int natural_start(const BtCurve *curve, double speck)
{
    int sharpest = 0;
    double most = 0;
    for (int i = 0; i < curve->n_points && curve->settings.closed; i++) {
        const BtVec *handle = curve->points[i].handle;
        double turn = fabs(bt_vec_angle(bt_vec_scale(handle[BT_SIDE_IN], -1), handle[BT_SIDE_OUT]));
        if (!is_free(curve, i) && size_of(curve, i) > 2 * speck &&
            size_of(curve, i - 1) > 2 * speck &&
            !(is_straight(curve, i - 1) &&
              extends_line(curve, i, bt_curve_pos(curve, i - 1), bt_curve_pos(curve, i), speck)))
            return i;
        if (turn > most && is_free(curve, i) && is_free(curve, i - 1)) {
            most = turn;
            sharpest = i;
        }
    }
    return sharpest;
}

static void add_fitted(BtBuilder *builder, BtFitter *fitter)
{
    g_autoptr(GArray) segments = bt_fitter_finish(fitter);
    for (guint i = 0; i < segments->len; i++) {
        const BtSegment *segment = &g_array_index(segments, BtSegment, i);
        if (segment->line)
            bt_builder_line(builder, segment->cubic.p[3]);
        else
            bt_builder_cubic(builder, segment->cubic.p[1], segment->cubic.p[2],
                             segment->cubic.p[3]);
    }
}

/* Specks are passed over, and the next interval reaches back to cover them. */
static void add_lean(BtBuilder *builder, const BtCurve *curve, double tolerance)
{
    double speck = SPECK_SHARE * tolerance;
    int first = natural_start(curve, speck), end = first + bt_curve_n_intervals(curve);
    BtVec reached = bt_curve_pos(curve, first);
    BtFitter *fitter = NULL;
    bool in_line = false; /* a line up to `reached` is still to be added */
    bt_builder_move(builder, reached);
    for (int i = first; i < end; i++) {
        BtPiece piece;
        if (size_of(curve, i) + bt_vec_distance(reached, bt_curve_pos(curve, i)) <= 2 * speck)
            continue;
        if (in_line && !extends_line(curve, i, builder->current, reached, speck))
            bt_builder_line(builder, reached);
        in_line = is_straight(curve, i);
        reached = bt_curve_pos(curve, i + 1);
        if (is_free(curve, i)) {
            fitter = fitter ? fitter : bt_fitter_new(FIT_SHARE * tolerance, BT_FIT_MERGE);
            bt_curve_load(curve, i, &piece);
            bt_fitter_add(&piece, fitter);
            continue;
        }
        if (fitter)
            add_fitted(builder, g_steal_pointer(&fitter));
        if (!in_line)
            bt_builder_interval(builder, curve, i);
    }
    if (fitter)
        add_fitted(builder, fitter);
    if (in_line)
        bt_builder_line(builder, reached);
    if (curve->settings.closed) {
        builder->current = builder->start;
        bt_builder_close(builder);
    }
}

static GPtrArray *solved_curves(BtBuilder *builder)
{
    GPtrArray *curves = g_ptr_array_ref(bt_builder_finish(builder));
    for (guint i = 0; i < curves->len; i++)
        bt_curve_solve(curves->pdata[i]);
    return curves;
}

static GPtrArray *make_lean(const GPtrArray *curves, const BtRegionJob *job)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    for (guint i = 0; i < curves->len; i++) {
        if (!bt_progress_report(job->progress, 0.7 + 0.3 * i / curves->len, job->error))
            return NULL;
        add_lean(&builder, curves->pdata[i], job->tolerance);
    }
    return solved_curves(&builder);
}

typedef GPtrArray *(*OutlineFunc)(const BtArrangement *arrangement, const bool *chosen);

/* Clears the collector. */
static GPtrArray *resolve(Collector *collector, BtWindingRule rule, OutlineFunc outline)
{
    const BtRegionJob *job = collector->job;
    bool complete = may_go_on(collector);
    g_autoptr(GPtrArray) swept = complete ? solved_curves(&collector->builder) : NULL;
    bt_builder_clear(&collector->builder);
    if (!complete) {
        if (bt_progress_report(job->progress, 0, job->error))
            g_set_error_literal(job->error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                                _("the outline is past the limit of 4,000,000 segments"));
        return NULL;
    }
    g_autoptr(BtArrangement) arrangement =
        bt_arrangement_new(&(BtOperand){swept, rule, true}, 1, BT_DETAIL_WHERE_CROWDED, job);
    if (!arrangement)
        return NULL;
    g_autofree bool *chosen = bt_arrangement_choose(arrangement, is_any, NULL);
    g_autoptr(GPtrArray) curves = outline(arrangement, chosen);
    return make_lean(curves, job);
}

static Collector collector_for(const BtRegionJob *job)
{
    Collector collector = {.job = job};
    bt_builder_init(&collector.builder, BT_AFFINE_IDENTITY);
    return collector;
}

/* The stub is the tolerance that was asked for, even where a thin stroke is made more finely. */
static BtOutliner outliner_for(Collector *collector, const BtPen *pen, double stub)
{
    return (BtOutliner){pen,
                        SWEEP_SHARE * collector->job->tolerance,
                        {collect_segment, collect_end, collector},
                        fmin(stub, STUB_SHARE * pen->width)};
}

static BtPen pen_for(BtOffset offset)
{
    return (BtPen){
        .width = 2 * fabs(offset.distance), .join = offset.join, .miter_limit = MITER_LIMIT};
}

static double extent_of(const BtCurve *curve)
{
    return bt_vec_length(bt_box_size(bt_box_tree_bounds(&curve->tree)));
}

/* Stubs that cross leave a tiny island or hole, which an offset would blow up. A small shape's
 * arrangement is fine enough to keep those. Gives the size up to which a loop is one. */
static double largest_crumb(const GPtrArray *loops, double tolerance)
{
    double largest = 0;
    for (guint i = 0; i < loops->len; i++)
        largest = fmax(largest, extent_of(loops->pdata[i]));
    return fmin(tolerance, CRUMB_SHARE * largest);
}

/* The loops of a clean outline run with the inside on their sweep's side. Going along them takes
 * the sweep from the inside, and going against them adds it to the outside. */
GPtrArray *bt_region_offset(const BtOperand *operand, BtOffset offset, const BtRegionJob *job)
{
    g_autoptr(GPtrArray) clean = bt_region_combine(operand, 1, BT_BOOLEAN_UNION, job);
    if (!clean || offset.distance == 0)
        return g_steal_pointer(&clean);
    Collector collector = collector_for(job);
    BtPen pen = pen_for(offset);
    BtOutliner outliner = outliner_for(&collector, &pen, job->tolerance);
    double crumb = largest_crumb(clean, job->tolerance);
    for (guint i = 0; i < clean->len && may_go_on(&collector); i++)
        if (extent_of(clean->pdata[i]) > crumb)
            bt_curve_outline_side(clean->pdata[i], &outliner, offset.distance > 0);
    return resolve(&collector, offset.distance > 0 ? BT_WINDING_NEGATIVE : BT_WINDING_POSITIVE,
                   bt_arrangement_outline);
}

GPtrArray *bt_curve_parallel(const BtCurve *self, BtOffset offset, const BtRegionJob *job)
{
    Collector collector = collector_for(job);
    BtPen pen = pen_for(offset);
    BtOutliner outliner = outliner_for(&collector, &pen, job->tolerance);
    bool backward = offset.distance > 0;
    bt_curve_outline_side(self, &outliner, backward);
    GPtrArray *curves = resolve(&collector, BT_WINDING_NONZERO, bt_arrangement_outline_on_first);
    for (guint i = 0; curves && backward && i < curves->len; i++) {
        bt_curve_reverse(curves->pdata[i]);
        bt_curve_solve(curves->pdata[i]);
    }
    return curves;
}

static double count_dashes(const BtCurve *curve, const BtDashes *dashes)
{
    return curve->n_points > 1
               ? curve->lengths[curve->n_points - 1] / bt_dashes_period(dashes) * dashes->count / 2
               : 0;
}

GPtrArray *bt_region_of_stroke(const GPtrArray *curves, const BtPen *pen, bool dashed,
                               const BtRegionJob *given)
{
    BtRegionJob job = {fmin(given->tolerance, SIZE_SHARE * pen->width), given->progress,
                       given->error};
    double dashes = 0;
    for (guint i = 0; i < curves->len && dashed; i++)
        dashes += count_dashes(curves->pdata[i], &pen->dashes);
    if (dashes > MAX_DASHES) {
        g_set_error_literal(job.error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("an outlined stroke is past the limit of 100,000 dashes"));
        return NULL;
    }
    Collector collector = collector_for(&job);
    BtOutliner outliner = outliner_for(&collector, pen, given->tolerance);
    for (guint i = 0; i < curves->len && may_go_on(&collector); i++)
        bt_curve_outline(curves->pdata[i], &outliner, dashed,
                         (BtSpan){0, bt_curve_n_intervals(curves->pdata[i])});
    return resolve(&collector, BT_WINDING_NONZERO, bt_arrangement_outline);
}
