/* Finds what is drawn twice. Two intervals overlap between those of their four ends that lie on the
 * other one, provided that places in between do so too. That holds for lines, arcs and cubics
 * alike, in either direction and however each copy was divided. Curves that only touch or cross do
 * not overlap, since they must stay together within a small share of the overlap's length. */
#include "curve/measure/measure.h"
#include "ops/mend/box-index.h"
#include "ops/mend/strides.h"

/* Of an overlap's length, or of a closed curve's size: how far apart its two copies may be. */
#define APART_SHARE 0.01
/* Of the tolerance: how exactly nearest places are found. */
#define PRECISION_SHARE 1e-3
#define SAMPLES 4
/* Comparing two intervals costs about as much as looking at this many boxes. */
#define COMPARISON_COST 10

typedef struct {
    int strand, interval;
    double length; /* of its strand's chords: the longer copy is the one that stays */
} Edge;

typedef struct {
    double from, to;
} Range;

typedef struct {
    const GArray *strands;
    GArray *edges; /* those that can cover others */
    BtBoxIndex index;
    bool *doubled; /* by strand */
    double near;
} Trimmer;

/* The place of a piece that is nearest to p. If that is beyond `near`, the distance is infinite. */
static BtNearest locate(const BtPiece *piece, BtVec p, double near)
{
    BtNearest nearest = {.distance = near};
    if (!bt_piece_nearest(piece, p, PRECISION_SHARE * near, &nearest))
        nearest.distance = INFINITY;
    return nearest;
}

static void include(Range *range, double t)
{
    *range = (Range){MIN(range->from, t), MAX(range->to, t)};
}

/* Whether `cover` runs along a range of `piece`, and which. */
static bool find_overlap(const BtPiece *piece, const BtPiece *cover, double near, Range *range)
{
    *range = (Range){1, 0};
    for (int end = 0; end < 2; end++) {
        BtNearest theirs = locate(piece, bt_piece_eval(cover, end).p, near);
        if (isfinite(theirs.distance))
            include(range, theirs.t);
        if (isfinite(locate(cover, bt_piece_eval(piece, end).p, near).distance))
            include(range, end);
    }
    if (range->from >= range->to)
        return false;
    double length =
        bt_vec_distance(bt_piece_eval(piece, range->from).p, bt_piece_eval(piece, range->to).p);
    near = MIN(near, APART_SHARE * length);
    for (int k = 0; k <= SAMPLES; k++) {
        BtVec p = bt_piece_eval(piece, range->from + (range->to - range->from) * k / SAMPLES).p;
        if (!(near > 0) || !isfinite(locate(cover, p, near).distance))
            return false;
    }
    return true;
}

static bool outranks(const Trimmer *self, const Edge *a, const Edge *b)
{
    if (bt_strand_at(self->strands, a->strand)->curve->settings.closed)
        return true;
    if (a->strand == b->strand)
        return a->interval < b->interval;
    return a->length != b->length ? a->length > b->length : a->strand < b->strand;
}

static int compare_ranges(const void *first, const void *second)
{
    const Range *a = first, *b = second;
    return (a->from > b->from) - (a->from < b->from);
}

/* The ranges of an edge that others cover, by their starts. */
static void list_covered(Trimmer *self, const Edge *edge, GArray *ranges)
{
    const BtCurve *curve = bt_strand_at(self->strands, edge->strand)->curve;
    const GArray *near =
        bt_box_index_find(&self->index, bt_box_grow(curve->tree.boxes[edge->interval], self->near));
    BtPiece piece, cover;
    Range range = {1, 0};
    bt_curve_load(curve, edge->interval, &piece);
    g_array_set_size(ranges, 0);
    for (guint i = 0; i < near->len && !bt_box_index_is_spent(&self->index); i++) {
        const Edge *other = &g_array_index(self->edges, Edge, g_array_index(near, int, i));
        if (!outranks(self, other, edge))
            continue;
        self->index.budget -= COMPARISON_COST;
        const BtCurve *covering = bt_strand_at(self->strands, other->strand)->curve;
        bt_curve_load(covering, other->interval, &cover);
        /* A loose speck on an outline has no direction to compare. */
        if (edge->length < self->near && covering->settings.closed &&
            isfinite(locate(&cover, curve->points->pos, self->near).distance))
            range = (Range){0, 1};
        else if (!find_overlap(&piece, &cover, self->near, &range))
            continue;
        g_array_append_val(ranges, range);
        self->doubled[other->strand] = true;
        if (range.from == 0 && range.to == 1)
            break;
    }
    g_array_sort(ranges, compare_ranges);
}

static void end_run(GArray *strides, GPtrArray *runs)
{
    if (strides->len > 0)
        g_ptr_array_add(runs, bt_strides_connect(strides, false));
    g_array_set_size(strides, 0);
}

/* The runs of an open strand that nothing covers; or NULL if that is all of it. */
static GPtrArray *list_uncovered(Trimmer *self, Edge edge)
{
    const BtCurve *curve = bt_strand_at(self->strands, edge.strand)->curve;
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(Range));
    g_autoptr(GArray) strides = bt_strides_new();
    g_autoptr(GPtrArray) runs = bt_curves_new();
    bool covered = false;
    for (edge.interval = 0; edge.interval < bt_curve_n_intervals(curve); edge.interval++) {
        double reached = 0;
        list_covered(self, &edge, ranges);
        covered |= ranges->len > 0;
        for (guint i = 0; i <= ranges->len; i++) {
            Range range = i < ranges->len ? g_array_index(ranges, Range, i) : (Range){1, 1};
            BtStride stride =
                bt_stride_part(curve, edge.interval, reached, MAX(range.from, reached));
            if (ranges->len == 0 || bt_vec_distance(stride.from, stride.to) > self->near)
                g_array_append_val(strides, stride);
            if (i < ranges->len)
                end_run(strides, runs);
            reached = MAX(reached, range.to);
        }
    }
    if (!covered)
        return NULL;
    end_run(strides, runs);
    return g_steal_pointer(&runs);
}

static Edge first_edge(const GArray *strands, guint index)
{
    const BtCurve *curve = bt_strand_at(strands, index)->curve;
    return (Edge){(int)index, 0, bt_curve_chord_length(curve)};
}

static void index_edges(Trimmer *self, bool closed)
{
    g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(BtBox));
    for (guint i = 0; i < self->strands->len; i++) {
        const BtCurve *curve = bt_strand_at(self->strands, i)->curve;
        if (curve->settings.closed != closed)
            continue;
        for (Edge edge = first_edge(self->strands, i); edge.interval < bt_curve_n_intervals(curve);
             edge.interval++) {
            g_array_append_val(self->edges, edge);
            g_array_append_val(boxes, curve->tree.boxes[edge.interval]);
        }
    }
    bt_box_index_init(&self->index, (BtBox *)(void *)boxes->data, (int)boxes->len);
}

/* Solves the curves, and gives whether any is open. */
static bool solve_all(const GArray *strands)
{
    bool any_open = false;
    for (guint i = 0; i < strands->len; i++) {
        bt_curve_solve(bt_strand_at(strands, i)->curve);
        any_open |= !bt_strand_at(strands, i)->curve->settings.closed;
    }
    return any_open;
}

GArray *bt_strands_trim_doubles(const GArray *strands, bool by_closed, BtMending *mending)
{
    if (!solve_all(strands))
        return g_array_ref((GArray *)strands);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_autofree bool *doubled = g_new0(bool, strands->len);
    g_autofree GPtrArray **runs = g_new0(GPtrArray *, strands->len);
    Trimmer trimmer = {strands, edges, .doubled = doubled, .near = BT_DOUBLE_SHARE * mending->gap};
    index_edges(&trimmer, by_closed);
    /* The budget is for the searches, of which there may be many more than boxes. */
    trimmer.index.budget += (gint64)strands->len * COMPARISON_COST * COMPARISON_COST;
    for (guint i = 0; i < strands->len && edges->len > 0; i++)
        if (!bt_strand_at(strands, i)->curve->settings.closed)
            runs[i] = list_uncovered(&trimmer, first_edge(strands, i));
    GArray *trimmed = bt_strands_new();
    for (guint i = 0; i < strands->len; i++) {
        BtStrand strand = *bt_strand_at(strands, i);
        g_autoptr(GPtrArray) kept = runs[i];
        strand.doubled |= doubled[i];
        mending->doubles += kept != NULL;
        for (guint k = 0; k < (kept ? kept->len : 1); k++)
            bt_strands_add(trimmed, &strand, bt_curve_ref(kept ? kept->pdata[k] : strand.curve));
    }
    mending->incomplete |= bt_box_index_is_spent(&trimmer.index);
    bt_box_index_clear(&trimmer.index);
    return trimmed;
}

static bool lies_on(const BtCurve *curve, const BtCurve *other, double near)
{
    for (int i = 0; i < bt_curve_n_intervals(curve); i++)
        for (int k = 0; k < SAMPLES; k++)
            if (!bt_curve_nearest(other, bt_curve_eval_in(curve, i, (double)k / SAMPLES).p,
                                  PRECISION_SHARE * near, &(BtNearest){.distance = near}))
                return false;
    return true;
}

/* Copies have their boxes in common, so only the corners of the boxes are indexed. */
GArray *bt_strands_drop_repeats(const GArray *strands, BtMending *mending)
{
    g_autofree BtBox *boxes = g_new0(BtBox, strands->len + 1),
                     *corners = g_new0(BtBox, strands->len + 1);
    g_autofree bool *dropped = g_new0(bool, strands->len + 1);
    g_auto(BtBoxIndex) index;
    GArray *kept = bt_strands_new();
    solve_all(strands);
    for (guint i = 0; i < strands->len; i++) {
        boxes[i] = bt_curve_bounds(bt_strand_at(strands, i)->curve);
        corners[i] = bt_box_of(bt_box_origin(boxes[i]), bt_box_origin(boxes[i]));
    }
    bt_box_index_init(&index, corners, (int)strands->len);
    for (guint i = 0; i < strands->len; i++) {
        const BtCurve *curve = bt_strand_at(strands, i)->curve;
        if (dropped[i])
            continue;
        bt_strands_add(kept, bt_strand_at(strands, i), bt_curve_ref(curve));
        if (!curve->settings.closed)
            continue;
        double near = MIN(BT_DOUBLE_SHARE * mending->gap,
                          APART_SHARE * bt_vec_magnitude(bt_box_size(boxes[i])));
        const GArray *found = bt_box_index_find_near(&index, bt_box_origin(boxes[i]), near);
        for (guint k = 0; k < found->len && !bt_box_index_is_spent(&index); k++) {
            guint later = g_array_index(found, int, k);
            const BtCurve *other = bt_strand_at(strands, later)->curve;
            if (later <= i || dropped[later] || !other->settings.closed ||
                !bt_box_encloses(bt_box_grow(boxes[i], near), boxes[later]) ||
                !bt_box_encloses(bt_box_grow(boxes[later], near), boxes[i]))
                continue;
            index.budget -= (gint64)COMPARISON_COST * (curve->n_points + other->n_points);
            dropped[later] = lies_on(curve, other, near) && lies_on(other, curve, near);
            mending->doubles += dropped[later];
        }
    }
    mending->incomplete |= bt_box_index_is_spent(&index);
    return kept;
}
