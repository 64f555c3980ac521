#include "doc/plot.h"

#include "doc/number.h"
#include "doc/shape.h"

#include <glib/gi18n.h>

/* Of its ends' size: a shorter range is lost in their rounding. */
#define MIN_RANGE 1e-7
#define MAX_END 1e100

static bool is_graph(const BtPlotRequest *self)
{
    return !self->texts[BT_PLOT_X] || !*self->texts[BT_PLOT_X];
}

static BtFormula *parse(BtPlotRequest *self, BtPlotText which, GError **error)
{
    self->faulty = which;
    return bt_formula_parse(which == BT_PLOT_X && is_graph(self) ? "t" : self->texts[which],
                            (BtFormulaOptions){0}, &self->mistake, error);
}

static bool parse_range(BtPlotRequest *self, BtPlot *plot, GError **error)
{
    double ends[2];
    for (int end = 0; end < 2; end++) {
        self->faulty = end ? BT_PLOT_TO : BT_PLOT_FROM;
        if (!bt_formula_compute(self->texts[self->faulty], NULL, &ends[end], &self->mistake, error))
            return false;
    }
    plot->from = MIN(ends[0], ends[1]);
    plot->to = MAX(ends[0], ends[1]);
    double size = MAX(fabs(plot->from), fabs(plot->to));
    if (plot->to - plot->from > MIN_RANGE * size + 1 / MAX_END && size < MAX_END)
        return true;
    self->mistake = (BtMistake){0, (int)g_utf8_strlen(self->texts[BT_PLOT_TO], -1)};
    g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                        size < MAX_END ? _("the range is empty") : _("this number is too large"));
    return false;
}

static char *describe_breaks(const BtPlot *plot)
{
    char t[BT_NUMBER_SIZE];
    if (plot->n_breaks == 0)
        return NULL;
    return g_strdup_printf(ngettext("the curve breaks at %d pole, jump or gap, at t = %s",
                                    "the curve breaks at %d poles, jumps or gaps, from t = %s",
                                    plot->n_breaks),
                           plot->n_breaks, bt_number_display(plot->first_break, 4, t));
}

BtNode *bt_plot_request_run(BtPlotRequest *self, const BtPage *page, BtProgress *progress,
                            GError **error)
{
    g_autoptr(BtFormula) x = parse(self, BT_PLOT_X, error);
    g_autoptr(BtFormula) y = x ? parse(self, BT_PLOT_Y, error) : NULL;
    g_auto(BtPlot) plot = {.x = x, .y = y};
    if (!y || !parse_range(self, &plot, error))
        return NULL;
    self->faulty = BT_N_PLOT_TEXTS;
    if (!bt_plot_survey(&plot, error))
        return NULL;
    g_autoptr(GPtrArray) curves =
        bt_plot_fit(&plot, bt_page_placement(page, self->place, plot.bounds), self->order,
                    self->tolerance, progress, error);
    if (!curves)
        return NULL;
    BtNode *shape = bt_shape_new(NULL);
    g_autofree char *name =
        is_graph(self) ? g_strdup(self->texts[BT_PLOT_Y])
                       : g_strconcat(self->texts[BT_PLOT_X], ", ", self->texts[BT_PLOT_Y], NULL);
    bt_node_set_name(shape, name);
    for (guint i = 0; i < curves->len; i++)
        bt_shape_add_curve(shape, bt_curve_ref(curves->pdata[i]));
    bt_node_solve(shape, NULL, NULL);
    self->warning = describe_breaks(&plot);
    return shape;
}

void bt_plot_request_clear(BtPlotRequest *self)
{
    for (int i = 0; i < BT_N_PLOT_TEXTS; i++)
        g_clear_pointer(&self->texts[i], g_free);
    g_clear_pointer(&self->warning, g_free);
}
