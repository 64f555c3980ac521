#include "cli/command.h"
#include "ops/fit/basis.h"
#include "ops/fit/simplify.h"

static bool fit_drawing(BtInvocation *invocation, BtDrawing *drawing, int points,
                        BtSimplifyOptions options)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(BtSimplifyItem));
    BT_IDS_FOREACH (id, ids) {
        const BtNode *shape = bt_drawing_node(drawing, *id);
        options.half_width = shape->props.style.pen.width / 2;
        for (int i = 0; i < bt_shape_n_curves(shape); i++)
            g_array_append_vals(
                items, &(BtSimplifyItem){bt_shape_curve(shape, i), NULL, points, options, NULL}, 1);
    }
    BtSimplifyItem *item = (BtSimplifyItem *)(void *)items->data;
    bool reached = true;
    bt_simplify_all(item, (int)items->len);
    BT_IDS_FOREACH (id, ids) {
        GPtrArray *curves = bt_shape_edit_curves(bt_drawing_edit_node(drawing, *id));
        for (guint i = 0; i < curves->len; i++, item++) {
            bt_curve_unref(curves->pdata[i]);
            curves->pdata[i] = item->result;
            reached &= !points || item->result->n_points <= points;
        }
    }
    if (!reached)
        g_set_error(&invocation->error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                    _("%s: a curve cannot be made from only %d points"), invocation->arguments[0],
                    points);
    return reached;
}

static bool run(BtInvocation *invocation)
{
    g_autofree char *points_text = NULL, *basis_text = NULL;
    gboolean shun = FALSE, fewest = FALSE;
    const GOptionEntry entries[] = {
        {"avoid-handles", 0, 0, G_OPTION_ARG_NONE, &shun,
         N_("Use more points rather than pin handles"), NULL},
        {"fewest-points", 0, 0, G_OPTION_ARG_NONE, &fewest,
         N_("Pin handles rather than use more points"), NULL},
        BT_OPTION("points", &points_text,
                  N_("How many points each curve gets, instead of a tolerance"), "N"),
        BT_OPTION("basis", &basis_text,
                  N_("A tension spline (the default), or one Bézier curve between corners"),
                  "bspline|bernstein"),
        G_OPTION_ENTRY_NULL};
    int points = 0, bernstein = 0;
    if (!bt_invocation_parse(invocation, entries, true, 1, 1) ||
        !bt_invocation_keyword(invocation, "basis", basis_text,
                               (const char *[]){"bspline", "bernstein", NULL}, &bernstein) ||
        !bt_invocation_integer(invocation, "points", points_text, 2,
                               bernstein ? BT_MAX_BASIS_DEGREE + 1 : BT_MAX_POINTS, &points))
        return false;
    if ((points > 0) == (invocation->write.tolerance > 0))
        return bt_invocation_misused(invocation, _("give either --tolerance or --points"));
    g_autoptr(BtDrawing) drawing = bt_invocation_read(invocation, 0);
    if (!drawing)
        return false;
    BtSimplifyOptions options = {.tolerance = bt_invocation_share_tolerance(invocation, drawing),
                                 .shun_handles = shun,
                                 .fewest_points = fewest,
                                 .bernstein = bernstein};
    return fit_drawing(invocation, drawing, points, options) &&
           bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_fit = {"fit", N_("IN -o OUT"),
                                        N_("Redraw each curve with fewer points"), run};
