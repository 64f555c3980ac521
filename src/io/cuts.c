#include "io/cuts.h"

#include "curve/transform.h"
#include "doc/remake.h"
#include "io/export.h"
#include "ops/edit/dashes.h"
#include "render/text/convert.h"

#include <glib/gi18n.h>

/* In a whole drawing. */
#define MAX_DASHES 500000

typedef struct {
    const BtDrawing *drawing;
    BtRegionJob job;
    BtCutFunc func;
    void *data;
    double n_dashes;
    int n_dashed_fills;
} Cutter;

/* A boolean without a name goes by its lowest member's, as it has that one's style. */
static const char *nearest_name(const BtDrawing *drawing, int id)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    while (!node->props.name && node->props.boolean && bt_node_n_members(node) > 0)
        node = bt_drawing_node(drawing, bt_node_member(node, 0));
    while (!node->props.name && id != BT_ROOT) {
        id = bt_drawing_parent(drawing, id);
        node = bt_drawing_node(drawing, id);
    }
    return node->props.name;
}

static bool is_faded_out(const BtDrawing *drawing, int id)
{
    while (id != BT_NO_NODE && bt_drawing_node(drawing, id)->props.style.opacity > 0)
        id = bt_drawing_parent(drawing, id);
    return id != BT_NO_NODE;
}

/* Takes the curves, which are NULL after an error. */
static bool emit(Cutter *self, int id, BtPaint paint, bool filled, GPtrArray *taken)
{
    g_autoptr(GPtrArray) curves = taken;
    return curves && self->func(&(BtCut){nearest_name(self->drawing, id),
                                         bt_paint_flatten(paint).colour, filled, curves},
                                self->data, self->job.error);
}

/* A clipped shape is trimmed as an area, and any mere lines in it as lines. */
static bool cut_fill(Cutter *self, int id, const BtStencil *stencil, BtPaint paint, bool stroked)
{
    const BtNode *shape = bt_drawing_node(self->drawing, id);
    BtOperand area = bt_node_area(shape);
    if (!stencil)
        return emit(self, id, paint, true, g_ptr_array_ref(area.curves));
    g_autoptr(GPtrArray) loops = bt_node_list_drawn(shape, true);
    g_autoptr(GPtrArray) lines = bt_node_list_drawn(shape, false);
    area.curves = loops;
    return emit(self, id, paint, true, bt_stencil_trim_area(stencil, &area, &self->job)) &&
           (!stroked || emit(self, id, paint, false, bt_stencil_trim_lines(stencil, lines)));
}

static bool count_dashes(Cutter *self, const BtCurve *curve, const BtDashes *dashes)
{
    int n = bt_curve_n_intervals(curve);
    if (n > 0)
        self->n_dashes += curve->lengths[n - 1] / bt_dashes_period(dashes) * dashes->count / 2;
    if (self->n_dashes <= MAX_DASHES)
        return true;
    g_set_error(self->job.error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                _("its dashed lines are past the limit of %d dashes"), MAX_DASHES);
    return false;
}

/* Dashes are measured as the pen sees the curve, with any stretch undone. */
static bool cut_dashes(Cutter *self, int id, const BtStencil *stencil)
{
    const BtNode *shape = bt_drawing_node(self->drawing, id);
    const BtStyle *style = &shape->props.style;
    g_autoptr(GPtrArray) dashes = bt_curves_new();
    BtAffine stretch;
    bool stretched = bt_node_get_stretch(shape, &stretch);
    for (int i = 0; i < bt_shape_n_drawn(shape); i++) {
        const BtCurve *curve = bt_shape_stroked(shape, i);
        if (!count_dashes(self, curve, &style->pen.dashes))
            return false;
        bt_curve_add_dashes(curve, &style->pen.dashes, style->pen.cap != BT_CAP_BUTT,
                            self->job.tolerance, dashes);
    }
    for (guint i = 0; stretched && i < dashes->len; i++) {
        BtCurve *dash = bt_curve_unshare((BtCurve **)&dashes->pdata[i]);
        bt_curve_transform(dash, stretch);
        bt_curve_solve(dash);
    }
    return emit(self, id, style->stroke, false, bt_stencil_trim_lines(stencil, dashes));
}

static bool cut_outline(Cutter *self, int id, const BtStencil *stencil)
{
    const BtNode *shape = bt_drawing_node(self->drawing, id);
    g_autoptr(GPtrArray) outline = bt_node_stroke_region(shape, &self->job);
    return outline &&
           emit(self, id, shape->props.style.stroke, true,
                bt_stencil_trim_area(stencil, &(BtOperand){outline, BT_WINDING_NONZERO, false},
                                     &self->job));
}

static bool has_area(const BtNode *shape)
{
    g_autoptr(GPtrArray) loops = bt_node_list_drawn(shape, true);
    return loops->len > 0;
}

/* A stroke of even width and the fill under it are one path, in the stroke's colour. So a dashed
 * stroke leaves the fill out, whose outline would cut through all the gaps. */
static bool cut_shape(int id, const BtStencil *stencil, void *data)
{
    Cutter *self = data;
    const BtNode *shape = bt_drawing_node(self->drawing, id);
    const BtStyle *style = &shape->props.style;
    if (!bt_node_draws_curves(shape) || is_faded_out(self->drawing, id))
        return true;
    bool filled = style->fill.on && bt_paint_flatten(style->fill).colour.alpha > 0,
         stroked = bt_style_strokes(style) && bt_paint_flatten(style->stroke).colour.alpha > 0;
    if (!stroked || bt_shape_varies_width(shape))
        return (!filled || cut_fill(self, id, stencil, style->fill, false)) &&
               (!stroked || cut_outline(self, id, stencil));
    if (bt_style_is_dashed(style) && bt_dashes_coverage(&style->pen.dashes, 0) < 1) {
        self->n_dashed_fills += filled && has_area(shape);
        return cut_dashes(self, id, stencil);
    }
    if (filled)
        return cut_fill(self, id, stencil, style->stroke, true);
    return emit(self, id, style->stroke, false, bt_stencil_trim_lines(stencil, shape->drawn));
}

bool bt_export_cuts(const BtDrawing *drawing, const BtWriteOptions *options, double tolerance,
                    BtCutFunc func, void *data, GError **error)
{
    g_autoptr(BtDrawing) outlined = bt_drawing_copy(drawing);
    Cutter cutter = {outlined, {tolerance, options->progress, error}, func, data, 0, 0};
    if (!bt_drawing_convert_texts(outlined, BT_TEXTS_ALL, &cutter.job) ||
        !bt_drawing_foreach_visible(outlined, &cutter.job, cut_shape, &cutter))
        return false;
    int omissions[BT_N_OMISSIONS] = {[BT_OMITTED_DASHED_FILLS] = cutter.n_dashed_fills};
    bt_export_count_omissions(outlined, true, omissions);
    bt_export_warn_of_omissions(options, omissions);
    return true;
}
