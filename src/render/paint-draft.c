/* A long curve that is being edited in one place. The cover of its calm intervals comes from the
 * cache, a tile at a time, and only the lively ones are drawn. */
#include "render/block-cache.h"
#include "render/painter.h"
#include "render/winding.h"

#include <string.h>

/* At most one interval in so many is lively, in at most so many stretches. */
#define LIVELY_RATIO 4
#define MAX_STRETCHES 16

typedef struct {
    BtPathBuilder path; /* for the whole tile */
    int width, height;
    const BtCurve *curve;
    const BtStyle *style;
    BtIndexSet calm, lively;
} Draft;

bool bt_can_draft(const BtPainter *self, const BtNode *node)
{
    if (!self->focus || !bt_node_draws_curves(node) || bt_shape_n_drawn(node) != 1 ||
        node->props.style.crisp)
        return false;
    const BtCurve *curve = bt_shape_drawn(node, 0);
    return curve->calm_stamp != 0 && curve->lively.n_spans <= MAX_STRETCHES &&
           LIVELY_RATIO * bt_index_set_count(&curve->lively) <= curve->n_points;
}

/* The lively intervals are taken with `overlap` more on each side. */
static Draft draft_of(const BtPainter *painter, const BtNode *node, int overlap)
{
    cairo_surface_t *tile = cairo_get_target(painter->cr);
    Draft self = {.width = cairo_image_surface_get_width(tile),
                  .height = cairo_image_surface_get_height(tile),
                  .curve = bt_shape_drawn(node, 0),
                  .style = &node->props.style};
    int count = bt_curve_n_intervals(self.curve);
    self.path = (BtPathBuilder){.view = painter->view,
                                .clip = {-1, -1, self.width + 1, self.height + 1},
                                .tolerance = BT_PAINT_TOLERANCE,
                                .polyline = painter->polyline};
    bt_index_set_add(&self.calm, 0, count);
    for (int i = 0; i < self.curve->lively.n_spans; i++) {
        BtSpan span = self.curve->lively.spans[i];
        bt_index_set_remove(&self.calm, span.first, span.end);
        bt_index_set_add(&self.lively, MAX(span.first - overlap, 0),
                         MIN(span.end + overlap, count));
    }
    return self;
}

static void draft_clear(Draft *self)
{
    bt_index_set_clear(&self->calm);
    bt_index_set_clear(&self->lively);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

/* A copy to draw on. `variant` tells apart the things that are made of one curve. */
static cairo_surface_t *copy_calm_part(Draft *self, guint64 variant,
                                       cairo_surface_t *(*make)(void *data))
{
    BtBlockKey key = {
        .revision = self->curve->calm_stamp, .view = self->path.view, .variant = variant};
    cairo_surface_t *cached = bt_block_cache_get(&key, make, self),
                    *copy = cairo_image_surface_create(cairo_image_surface_get_format(cached),
                                                       self->width, self->height);
    memcpy(cairo_image_surface_get_data(copy), cairo_image_surface_get_data(cached),
           (size_t)self->height * cairo_image_surface_get_stride(cached));
    cairo_surface_mark_dirty(copy);
    cairo_surface_destroy(cached);
    return copy;
}

static void add_edges(const Draft *self, cairo_surface_t *winding, const BtIndexSet *intervals)
{
    BtView view = self->path.view;
    GArray *polyline = self->path.polyline;
    BtFlattenOptions options = {self->path.tolerance / view.scale,
                                bt_view_invert_box(view, self->path.clip), 0};
    for (int k = 0; k < intervals->n_spans; k++) {
        bt_curve_flatten_span(self->curve, intervals->spans[k], &options, polyline);
        for (guint i = 1; i < polyline->len; i++)
            bt_winding_add_edge(winding, bt_view_apply(view, bt_polyline_at(polyline, i - 1)->p),
                                bt_view_apply(view, bt_polyline_at(polyline, i)->p));
    }
}

static cairo_surface_t *make_calm_winding(void *data)
{
    const Draft *self = data;
    cairo_surface_t *winding = bt_winding_new(self->width, self->height);
    add_edges(self, winding, &self->calm);
    return winding;
}

void bt_draft_fill(BtPainter *painter, const BtNode *node)
{
    g_auto(Draft) self = draft_of(painter, node, 0);
    cairo_surface_t *winding = copy_calm_part(&self, G_MAXUINT64, make_calm_winding);
    add_edges(&self, winding, &self.lively);
    bt_winding_add_edge(
        winding,
        bt_view_apply(painter->view, bt_curve_knot(self.curve, bt_curve_n_intervals(self.curve))),
        bt_view_apply(painter->view, bt_curve_knot(self.curve, 0)));
    cairo_surface_t *mask = bt_winding_to_mask(winding, self.style->fill_rule == BT_FILL_EVENODD);
    cairo_mask_surface(painter->cr, mask, 0, 0);
    cairo_surface_destroy(mask);
    cairo_surface_destroy(winding);
}

static void stroke_onto(Draft *self, cairo_surface_t *mask, const BtIndexSet *intervals)
{
    self->path.cr = cairo_create(mask);
    cairo_set_tolerance(self->path.cr, BT_PAINT_TOLERANCE);
    bt_set_pen(self->path.cr, &self->style->pen, self->path.view.scale, false);
    bt_path_add_stretches(&self->path, self->curve, self->style, intervals);
    cairo_stroke(self->path.cr);
    cairo_destroy(self->path.cr);
}

static cairo_surface_t *make_calm_stroke(void *data)
{
    Draft *self = data;
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, self->width, self->height);
    stroke_onto(self, mask, &self->calm);
    return mask;
}

void bt_draft_stroke(BtPainter *painter, const BtNode *node)
{
    g_auto(Draft) self = draft_of(painter, node, 1);
    const BtPen *pen = &self.style->pen;
    const double settings[] = {pen->width, pen->miter_limit, pen->cap, pen->join};
    guint64 variant = 0;
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        guint64 bits;
        memcpy(&bits, &settings[i], sizeof bits);
        variant = bt_block_hash(variant, bits);
    }
    cairo_surface_t *mask = copy_calm_part(&self, variant, make_calm_stroke);
    stroke_onto(&self, mask, &self.lively);
    cairo_mask_surface(painter->cr, mask, 0, 0);
    cairo_surface_destroy(mask);
}
