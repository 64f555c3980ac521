#include "render/contours.h"

#include "doc/limits.h"
#include "ops/parallel.h"

#define ROUNDING_SHARE 0.01
/* A long curve is fitted in stretches of this many intervals, a few at a time on all cores. */
#define STRETCH 512
#define STRETCHES_AT_ONCE 64

typedef struct {
    BtFitting *fitting;
    double tolerance;
    GArray *contours;
} Job;

static void clear_contour(void *data)
{
    g_array_unref(((BtContour *)data)->segments);
    bt_curve_unref(((BtContour *)data)->curve);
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

static void fit_stretch(int index, void *stretches)
{
    Stretch *stretch = (Stretch *)stretches + index;
    stretch->segments =
        bt_curve_fit(stretch->curve, stretch->span, stretch->tolerance, stretch->mode);
}

static bool fit_curve(Job *self, const BtCurve *curve, GError **error)
{
    int n = bt_curve_n_intervals(curve);
    BtFitMode mode = self->fitting->nodes == BT_NODES_POINTS ? BT_FIT_KEEP_ENDS : BT_FIT_KEEP_EXACT;
    BtContour contour = {bt_curve_eval(curve, 0).p, g_array_new(FALSE, FALSE, sizeof(BtSegment)),
                         curve->settings.closed, bt_curve_ref(curve)};
    g_array_append_val(self->contours, contour);
    for (int at = 0; at < n;) {
        if (!bt_progress_report(self->fitting->progress,
                                MIN((self->fitting->done + at) / self->fitting->total, 1), error))
            return false;
        Stretch stretches[STRETCHES_AT_ONCE];
        int count = 0;
        for (; count < STRETCHES_AT_ONCE && at < n; count++, at += STRETCH)
            stretches[count] =
                (Stretch){curve, {at, MIN(at + STRETCH, n)}, self->tolerance, mode, NULL};
        bt_parallel_for(count, fit_stretch, stretches);
        for (int i = 0; i < count; i++) {
            g_array_append_vals(contour.segments, stretches[i].segments->data,
                                stretches[i].segments->len);
            g_array_unref(stretches[i].segments);
        }
    }
    self->fitting->done += curve->n_points;
    return true;
}

BtFitting bt_fitting(const BtDrawing *drawing, double tolerance, BtNodes nodes,
                     BtProgress *progress)
{
    return (BtFitting){tolerance, nodes, progress, 0, (double)bt_drawing_count_points(drawing) + 1};
}

static double fitting_tolerance(const BtFitting *self)
{
    return self->tolerance *
           (1 - (self->nodes == BT_NODES_POINTS ? BT_BRIEF_ROUNDING_SHARE : ROUNDING_SHARE));
}

GArray *bt_fit_contours(BtFitting *self, const GPtrArray *curves, GError **error)
{
    g_autoptr(GArray) contours = contours_new();
    Job job = {self, fitting_tolerance(self), contours};
    for (guint i = 0; i < curves->len; i++)
        if (bt_curve_n_intervals(curves->pdata[i]) > 0 && !fit_curve(&job, curves->pdata[i], error))
            return NULL;
    return g_steal_pointer(&contours);
}

GArray *bt_fit_outlines(BtFitting *self, const GPtrArray *curves, const BtStyle *style,
                        GError **error)
{
    g_autoptr(GPtrArray) outline =
        bt_region_of_stroke(curves, &style->pen, bt_style_is_dashed(style),
                            &(BtRegionJob){fitting_tolerance(self), self->progress, error});
    BtFitting fitting = *self;
    return outline ? bt_fit_contours(&fitting, outline, error) : NULL;
}
