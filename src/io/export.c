#include "io/export.h"

#include <glib/gi18n.h>

#define ROUNDING_SHARE 0.01
/* Each dash of a stroke of varying width is an outline of its own. */
#define MAX_OUTLINED_DASHES 100000
/* A long curve is fitted in stretches of this many intervals, a few at a time on all cores. */
#define STRETCH 512
#define STRETCHES_AT_ONCE 16

BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options)
{
    BtBox box = options->area == BT_AREA_DRAWING ? bt_drawing_ink_bounds(drawing) : BT_BOX_EMPTY;
    if (bt_box_is_empty(box))
        return bt_page_box(&drawing->page);
    double half_pixel = 0.5 / drawing->page.unit->pixels;
    BtVec size = bt_box_size(box), pad = bt_vec(size.x < BT_MIN_PAGE_SIDE ? half_pixel : 0,
                                                size.y < BT_MIN_PAGE_SIDE ? half_pixel : 0);
    return (BtBox){box.x0 - pad.x, box.y0 - pad.y, box.x1 + pad.x, box.y1 + pad.y};
}

BtPaint bt_export_background(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return options->has_background ? options->background : drawing->page.background;
}

double bt_export_tolerance(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return options->tolerance > 0 ? options->tolerance : bt_drawing_tolerance(drawing);
}

typedef struct {
    double tolerance;
    BtProgress *progress;
    double done, total; /* in points */
    BtFitter *fitter;
    GArray *contours;
} Exporter;

static void clear_contour(void *data)
{
    g_array_unref(((BtContour *)data)->segments);
}

static GArray *contours_new(void)
{
    GArray *contours = g_array_new(FALSE, FALSE, sizeof(BtContour));
    g_array_set_clear_func(contours, clear_contour);
    return contours;
}

typedef struct {
    const BtCurve *curve;
    BtSpan span;
    double tolerance;
    GArray *segments;
} Stretch;

static void fit_stretch(void *data, void *unused)
{
    Stretch *stretch = data;
    stretch->segments =
        bt_curve_fit(stretch->curve, stretch->span, stretch->tolerance, BT_FIT_KEEP_EXACT);
}

static bool fit_curve(Exporter *self, const BtCurve *curve, GError **error)
{
    int n = bt_curve_n_intervals(curve);
    BtContour contour = {bt_curve_eval(curve, 0).p, g_array_new(FALSE, FALSE, sizeof(BtSegment)),
                         curve->settings.closed, curve};
    g_array_append_val(self->contours, contour);
    for (int at = 0; at < n;) {
        if (!bt_progress_report(self->progress, (self->done + at) / self->total, error))
            return false;
        Stretch stretches[STRETCHES_AT_ONCE];
        GThreadPool *pool =
            n > STRETCH
                ? g_thread_pool_new(fit_stretch, NULL, (int)g_get_num_processors(), FALSE, NULL)
                : NULL;
        int count = 0;
        for (; count < STRETCHES_AT_ONCE && at < n; count++, at += STRETCH) {
            stretches[count] = (Stretch){curve, {at, MIN(at + STRETCH, n)}, self->tolerance, NULL};
            if (pool)
                g_thread_pool_push(pool, &stretches[count], NULL);
            else
                fit_stretch(&stretches[count], NULL);
        }
        if (pool)
            g_thread_pool_free(pool, FALSE, TRUE);
        for (int i = 0; i < count; i++) {
            g_array_append_vals(contour.segments, stretches[i].segments->data,
                                stretches[i].segments->len);
            g_array_unref(stretches[i].segments);
        }
    }
    self->done += curve->n_points;
    return true;
}

static void add_outline_piece(const BtPiece *piece, void *data)
{
    Exporter *self = data;
    if (!self->fitter)
        self->fitter = bt_fitter_new(self->tolerance, BT_FIT_KEEP_EXACT);
    if (!bt_progress_is_cancelled(self->progress))
        bt_fitter_add(piece, self->fitter);
}

static void close_outline(void *data)
{
    Exporter *self = data;
    g_autoptr(GArray) segments =
        self->fitter ? bt_fitter_finish(g_steal_pointer(&self->fitter)) : NULL;
    if (!segments || segments->len == 0)
        return;
    BtContour contour = {g_array_index(segments, BtSegment, 0).cubic.p[0], g_array_ref(segments),
                         true, NULL};
    g_array_append_val(self->contours, contour);
}

static bool fit_outline(Exporter *self, const BtCurve *curve, const BtStyle *style, GError **error)
{
    bool dashed = bt_style_is_dashed(style) && curve->n_points > 1;
    if (dashed && curve->lengths[curve->n_points - 1] / bt_dashes_period(&style->pen.dashes) *
                          style->pen.dashes.count >
                      2 * MAX_OUTLINED_DASHES) {
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                            _("a stroke of varying width is past the limit of 100,000 dashes"));
        return false;
    }
    bt_curve_outline(curve, &style->pen, dashed, (BtSpan){0, bt_curve_n_intervals(curve)},
                     &(BtOutlineSink){add_outline_piece, close_outline, self});
    return bt_progress_report(self->progress, self->done / self->total, error);
}

static bool export_shape(Exporter *self, const BtShape *shape, BtExportFunc func, void *data,
                         GError **error)
{
    bool outlined = bt_style_strokes(&shape->props.style) && bt_shape_varies_width(shape);
    g_autoptr(GArray) contours = contours_new();
    g_autoptr(GArray) outline = outlined ? contours_new() : NULL;
    for (int i = 0; i < bt_shape_n_drawn(shape); i++) {
        const BtCurve *curve = bt_shape_drawn(shape, i);
        self->contours = contours;
        if (bt_curve_n_intervals(curve) > 0 && !fit_curve(self, curve, error))
            return false;
        self->contours = outline;
        if (outlined && !fit_outline(self, curve, &shape->props.style, error))
            return false;
    }
    func(&(BtExported){shape, contours, outline}, data);
    return true;
}

bool bt_export_shapes(const BtDrawing *drawing, const BtWriteOptions *options, BtExportFunc func,
                      void *data, GError **error)
{
    Exporter exporter = {.tolerance = bt_export_tolerance(drawing, options) * (1 - ROUNDING_SHARE),
                         .progress = options->progress,
                         .total = (double)bt_drawing_count_points(drawing) + 1};
    for (int i = 0; i < bt_drawing_n_shapes(drawing); i++) {
        const BtShape *shape = bt_drawing_shape(drawing, i);
        if (!shape->props.hidden && !export_shape(&exporter, shape, func, data, error))
            return false;
    }
    return true;
}
