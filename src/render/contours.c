#include "render/contours.h"

#include "doc/limits.h"

#include <glib/gi18n.h>

#define ROUNDING_SHARE 0.01
/* Each dash of a stroke of varying width is an outline of its own. */
#define MAX_OUTLINED_DASHES 100000
/* A long curve is fitted in stretches of this many intervals, a few at a time on all cores. */
#define STRETCH 512
#define STRETCHES_AT_ONCE 16

typedef struct {
    BtFitting *fitting;
    double tolerance;
    BtFitter *fitter;
    GArray *contours;
} Job;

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
    BtFitMode mode;
    GArray *segments;
} Stretch;

static void fit_stretch(void *data, void *unused)
{
    Stretch *stretch = data;
    stretch->segments =
        bt_curve_fit(stretch->curve, stretch->span, stretch->tolerance, stretch->mode);
}

static bool fit_curve(Job *self, const BtCurve *curve, GError **error)
{
    int n = bt_curve_n_intervals(curve);
    BtFitMode mode = self->fitting->nodes == BT_NODES_POINTS ? BT_FIT_KEEP_ENDS : BT_FIT_KEEP_EXACT;
    BtContour contour = {bt_curve_eval(curve, 0).p, g_array_new(FALSE, FALSE, sizeof(BtSegment)),
                         curve->settings.closed, curve};
    g_array_append_val(self->contours, contour);
    for (int at = 0; at < n;) {
        if (!bt_progress_report(self->fitting->progress,
                                MIN((self->fitting->done + at) / self->fitting->total, 1), error))
            return false;
        Stretch stretches[STRETCHES_AT_ONCE];
        GThreadPool *pool =
            n > STRETCH
                ? g_thread_pool_new(fit_stretch, NULL, (int)g_get_num_processors(), FALSE, NULL)
                : NULL;
        int count = 0;
        for (; count < STRETCHES_AT_ONCE && at < n; count++, at += STRETCH) {
            stretches[count] =
                (Stretch){curve, {at, MIN(at + STRETCH, n)}, self->tolerance, mode, NULL};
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
    self->fitting->done += curve->n_points;
    return true;
}

static void add_outline_piece(const BtPiece *piece, void *data)
{
    Job *self = data;
    if (!self->fitter)
        self->fitter = bt_fitter_new(self->tolerance, BT_FIT_KEEP_EXACT);
    if (!bt_progress_is_cancelled(self->fitting->progress))
        bt_fitter_add(piece, self->fitter);
}

static void close_outline(void *data)
{
    Job *self = data;
    g_autoptr(GArray) segments =
        self->fitter ? bt_fitter_finish(g_steal_pointer(&self->fitter)) : NULL;
    if (!segments || segments->len == 0)
        return;
    BtContour contour = {g_array_index(segments, BtSegment, 0).cubic.p[0], g_array_ref(segments),
                         true, NULL};
    g_array_append_val(self->contours, contour);
}

static bool fit_outline(Job *self, const BtCurve *curve, const BtStyle *style, GError **error)
{
    bool dashed = bt_style_is_dashed(style) && curve->n_points > 1;
    if (dashed && curve->lengths[curve->n_points - 1] / bt_dashes_period(&style->pen.dashes) *
                          style->pen.dashes.count >
                      2 * MAX_OUTLINED_DASHES) {
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("a stroke of varying width is past the limit of 100,000 dashes"));
        return false;
    }
    bt_curve_outline(curve, &style->pen, dashed, (BtSpan){0, bt_curve_n_intervals(curve)},
                     &(BtOutlineSink){add_outline_piece, close_outline, self});
    return bt_progress_report(self->fitting->progress,
                              MIN(self->fitting->done / self->fitting->total, 1), error);
}

BtFitting bt_fitting(const BtDrawing *drawing, double tolerance, BtNodes nodes,
                     BtProgress *progress)
{
    return (BtFitting){tolerance, nodes, progress, 0, (double)bt_drawing_count_points(drawing) + 1};
}

/* With a style, the outlines. */
static GArray *fit(BtFitting *fitting, const GPtrArray *curves, const BtStyle *style,
                   GError **error)
{
    g_autoptr(GArray) contours = contours_new();
    double rounding = fitting->nodes == BT_NODES_POINTS ? BT_BRIEF_ROUNDING_SHARE : ROUNDING_SHARE;
    Job job = {fitting, fitting->tolerance * (1 - rounding), NULL, contours};
    for (guint i = 0; i < curves->len; i++) {
        const BtCurve *curve = curves->pdata[i];
        if (style ? !fit_outline(&job, curve, style, error)
                  : bt_curve_n_intervals(curve) > 0 && !fit_curve(&job, curve, error))
            return NULL;
    }
    return g_steal_pointer(&contours);
}

GArray *bt_fit_contours(BtFitting *self, const GPtrArray *curves, GError **error)
{
    return fit(self, curves, NULL, error);
}

GArray *bt_fit_outlines(BtFitting *self, const GPtrArray *curves, const BtStyle *style,
                        GError **error)
{
    return fit(self, curves, style, error);
}
