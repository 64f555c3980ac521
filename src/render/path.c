#include "render/path.h"

#include "curve/measure/measure.h"

/* Pixels beyond the clip that an edge may reach before it is cut. Cutting moves its ends off
 * cairo's grid, so it is kept far away. */
#define SAFE_MARGIN 8192
/* Pixels. Gives a dash of no length a direction for its caps. */
#define DOT_LENGTH 0.05

static BtVec pixel_at(const BtPathBuilder *self, guint index)
{
    return bt_view_apply(self->view, bt_polyline_at(self->polyline, index)->p);
}

static BtFlattenOptions options_for(const BtPathBuilder *self, double radius)
{
    return (BtFlattenOptions){self->tolerance / self->view.scale,
                              bt_box_grow(bt_view_invert_box(self->view, self->clip), radius), 0};
}

static BtFlattenOptions stroke_options(const BtPathBuilder *self, const BtStyle *style)
{
    BtFlattenOptions options = options_for(self, bt_style_radius(style));
    if (style->pen.cap != BT_CAP_ROUND || style->pen.join != BT_JOIN_ROUND)
        options.pen = style->pen.width / 2;
    return options;
}

static void line_to(cairo_t *cr, BtVec p)
{
    cairo_line_to(cr, p.x, p.y);
}

/* Presses an edge into the box. Breaking it wherever it crosses one of the box's four lines keeps
 * the winding of every place inside. */
static void clamped_edge(cairo_t *cr, BtBox box, BtVec a, BtVec b)
{
    double cuts[4] = {(box.x0 - a.x) / (b.x - a.x), (box.x1 - a.x) / (b.x - a.x),
                      (box.y0 - a.y) / (b.y - a.y), (box.y1 - a.y) / (b.y - a.y)};
    for (double done = 0; done < 1;) {
        double next = 1;
        for (int i = 0; i < 4; i++)
            if (cuts[i] > done && cuts[i] < next)
                next = cuts[i];
        line_to(cr, bt_box_clamp(box, bt_vec_lerp(a, b, next)));
        done = next;
    }
}

static void add_polygon(BtPathBuilder *self)
{
    guint count = self->polyline->len;
    if (count < 3)
        return;
    BtBox safe = bt_box_grow(self->clip, SAFE_MARGIN);
    BtVec a = pixel_at(self, 0);
    cairo_new_sub_path(self->cr);
    line_to(self->cr, bt_box_clamp(safe, a));
    for (guint i = 1; i <= count; i++) {
        BtVec b = pixel_at(self, i % count);
        if (bt_box_contains(safe, a) && bt_box_contains(safe, b))
            line_to(self->cr, b);
        else
            clamped_edge(self->cr, safe, a, b);
        a = b;
    }
    cairo_close_path(self->cr);
}

void bt_path_add_polygon(BtPathBuilder *self, const BtVec *corners, int count)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    BtPathBuilder own = *self;
    own.polyline = polyline;
    for (int i = 0; i < count; i++)
        g_array_append_vals(polyline, &(BtVertex){.p = corners[i]}, 1);
    add_polygon(&own);
}

static void flatten(BtPathBuilder *self, const BtCurve *curve, const BtFlattenOptions *options)
{
    int depth = bt_curve_flatten(curve, options, self->polyline);
    self->depth = MAX(self->depth, depth);
}

void bt_path_add_fill(BtPathBuilder *self, const BtCurve *curve)
{
    BtFlattenOptions options = options_for(self, 0);
    flatten(self, curve, &options);
    add_polygon(self);
}

typedef struct {
    BtPathBuilder *path;
    const BtCurve *curve;
    BtCap cap;
    BtBox near, safe; /* in pixels: where the pen can touch the clip, and where cairo is safe */
    bool down;        /* whether the path ends where the next edge starts */
    /* For dashes: the edge being cut, its distances along the curve, and where the last dash ended.
     */
    BtVec a, b;
    double from, to, inked;
    BtPiece piece;
    BtRuler ruler;
    int ruled; /* the interval that `ruler` measures */
} Stroker;

static void draw(Stroker *self, BtVec a, BtVec b)
{
    if (!self->down)
        cairo_move_to(self->path->cr, a.x, a.y);
    line_to(self->path->cr, b);
    self->down = true;
}

static void solid_edge(Stroker *self, BtVec a, BtVec b)
{
    double from = 0, to = 1;
    if (bt_box_contains(self->safe, a) && bt_box_contains(self->safe, b)) {
        draw(self, a, b);
    } else if (bt_box_clip_segment(self->safe, a, b, &from, &to)) {
        self->down &= from == 0;
        draw(self, bt_vec_lerp(a, b, from), bt_vec_lerp(a, b, to));
        self->down = to == 1;
    } else {
        self->down = false;
    }
}

static double distance_at(Stroker *self, int interval, double t)
{
    const double *lengths = self->curve->lengths;
    if (t == 1)
        return lengths[interval];
    if (t > 0 && self->ruled != interval) {
        bt_curve_load(self->curve, interval, &self->piece);
        bt_ruler_init(&self->ruler, &self->piece);
        self->ruled = interval;
    }
    return (interval ? lengths[interval - 1] : 0) +
           (t > 0 ? bt_ruler_length_at(&self->ruler, t) : 0);
}

static void draw_dash(double from, double to, void *data)
{
    Stroker *self = data;
    double span = self->to - self->from;
    BtVec a = bt_vec_lerp(self->a, self->b, (from - self->from) / span),
          b = bt_vec_lerp(self->a, self->b, (to - self->from) / span);
    /* A sliver that rounding left across a corner would bring a whole join with it. */
    if (to - from <= 1e-12 * to && (from < to || self->cap == BT_CAP_BUTT))
        return;
    self->down &= from == self->from && from == self->inked && from < to;
    if (from == to)
        b = bt_vec_madd(a, DOT_LENGTH, bt_vec_unit(bt_vec_sub(self->b, self->a)));
    draw(self, a, b);
    self->inked = from < to ? to : -1;
}

static void dashed_edge(Stroker *self, const BtDashes *dashes, guint index)
{
    const BtVertex *end = bt_polyline_at(self->path->polyline, index), *start = end - 1;
    double from = 0, to = 1;
    self->a = pixel_at(self->path, index - 1);
    self->b = pixel_at(self->path, index);
    if (!bt_box_clip_segment(self->near, self->a, self->b, &from, &to))
        return;
    self->from = distance_at(self, start->interval, start->t);
    self->to = distance_at(self, end->interval, end->t);
    /* Across the start of a closed curve, a dash that is on at both ends is one dash. */
    if (index == 1 && self->inked == self->curve->lengths[self->curve->n_points - 1])
        self->inked = 0;
    double span = self->to - self->from;
    if (span > 0)
        bt_dashes_foreach(dashes, self->from + from * span,
                          to == 1 ? self->to : self->from + to * span, draw_dash, self);
}

/* A closed curve is drawn from a gap, if it has one, so that the join at its start is kept. */
static guint find_gap(const Stroker *self)
{
    const GArray *polyline = self->path->polyline;
    for (guint i = 1; i < polyline->len; i++)
        if (bt_polyline_at(polyline, i)->skipped ||
            !bt_box_contains(self->safe, pixel_at(self->path, i - 1)))
            return i;
    return 0;
}

/* Draws a closed curve's last dash once more and leaves the pen down, so that the first goes on
 * from it round the join. */
static void lead_in(Stroker *self, const BtDashes *dashes)
{
    guint last = self->path->polyline->len - 1;
    if (!bt_polyline_at(self->path->polyline, last)->skipped)
        dashed_edge(self, dashes, last);
}

void bt_path_add_stroke(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                        bool dashed)
{
    double radius = bt_style_radius(style);
    BtFlattenOptions options = stroke_options(self, style);
    flatten(self, curve, &options);
    if (self->polyline->len < 2)
        return;
    Stroker stroker = {.path = self,
                       .curve = curve,
                       .cap = style->pen.cap,
                       .near = bt_box_grow(self->clip, radius * self->view.scale + 1),
                       .inked = -1,
                       .ruled = -1};
    stroker.safe = bt_box_grow(stroker.near, SAFE_MARGIN);
    /* cairo gives a line of no length round caps only. */
    if (stroker.cap == BT_CAP_SQUARE &&
        bt_vec_is_zero(bt_box_size(bt_box_tree_bounds(&curve->tree)))) {
        BtVec half = {DOT_LENGTH / 2, 0};
        solid_edge(&stroker, bt_vec_sub(pixel_at(self, 0), half),
                   bt_vec_add(pixel_at(self, 0), half));
        return;
    }
    dashed = dashed && curve->lengths[curve->n_points - 1] > 0;
    guint edges = self->polyline->len - 1,
          gap = curve->settings.closed && !dashed ? find_gap(&stroker) : 0;
    if (dashed && curve->settings.closed)
        lead_in(&stroker, &style->pen.dashes);
    for (guint k = 0; k < edges; k++) {
        guint i = (k + (gap ? gap - 1 : 0)) % edges + 1;
        if (bt_polyline_at(self->polyline, i)->skipped)
            stroker.down = false;
        else if (dashed)
            dashed_edge(&stroker, &style->pen.dashes, i);
        else
            solid_edge(&stroker, pixel_at(self, i - 1), pixel_at(self, i));
    }
    if (curve->settings.closed && !dashed && !gap)
        cairo_close_path(self->cr);
}

void bt_path_add_stretches(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                           const BtIndexSet *intervals)
{
    double radius = bt_style_radius(style);
    BtFlattenOptions options = stroke_options(self, style);
    Stroker stroker = {.path = self,
                       .safe = bt_box_grow(self->clip, radius * self->view.scale + SAFE_MARGIN)};
    /* The last comes first, to keep the join at the start of a closed curve. */
    for (int k = 0, reached = -1; k < intervals->n_spans; k++) {
        BtSpan span = intervals->spans[(k + intervals->n_spans - 1) % intervals->n_spans];
        int depth = bt_curve_flatten_span(curve, span, &options, self->polyline);
        self->depth = MAX(self->depth, depth);
        stroker.down &= span.first == reached;
        for (guint i = 1; i < self->polyline->len; i++) {
            if (bt_polyline_at(self->polyline, i)->skipped)
                stroker.down = false;
            else
                solid_edge(&stroker, pixel_at(self, i - 1), pixel_at(self, i));
        }
        reached = bt_curve_wrap(curve, span.end);
    }
}

static void add_outline_segment(const BtSweptSegment *segment, void *data)
{
    BtPiece piece;
    bt_swept_segment_load(segment, &piece);
    BtPathBuilder *self = data;
    BtFlattenOptions options = options_for(self, 0);
    int depth = bt_piece_flatten(&piece, 0, &options, self->polyline);
    self->depth = MAX(self->depth, depth);
}

static void close_outline(void *data)
{
    BtPathBuilder *self = data;
    add_polygon(self);
    g_array_set_size(self->polyline, 0);
}

void bt_path_add_outline(BtPathBuilder *self, const BtCurve *curve, const BtStyle *style,
                         bool dashed)
{
    int n = bt_curve_n_intervals(curve);
    g_auto(BtIndexSet) intervals = {0};
    bt_curve_visible_leaves(curve,
                            options_for(self, bt_style_radius(style) * curve->max_width).clip,
                            G_MAXINT, &intervals);
    bt_index_set_remove(&intervals, n, G_MAXINT);
    int count = intervals.n_spans;
    bool wraps = curve->settings.closed && count > 1 && intervals.spans[0].first == 0 &&
                 intervals.spans[count - 1].end == n;
    if (wraps)
        intervals.spans[count - 1].end += intervals.spans[0].end;
    BtOutliner outliner = {.pen = &style->pen,
                           .tolerance = options_for(self, 0).tolerance / 4,
                           .sink = {add_outline_segment, close_outline, self}};
    g_array_set_size(self->polyline, 0);
    for (int i = wraps; i < count; i++)
        bt_curve_outline(curve, &outliner, dashed, intervals.spans[i]);
}
