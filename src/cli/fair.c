#include "cli/command.h"
#include "ops/fit/fairing.h"

static bool fair_shape(BtInvocation *invocation, BtNode *shape, double tolerance)
{
    GPtrArray *curves = bt_shape_edit_curves(shape);
    for (guint i = 0; i < curves->len; i++) {
        BtCurve *faired =
            bt_curve_fair(curves->pdata[i], NULL, tolerance, NULL, &invocation->error);
        if (!faired) {
            g_prefix_error(&invocation->error, "%s: ", invocation->arguments[0]);
            return false;
        }
        bt_curve_unref(curves->pdata[i]);
        curves->pdata[i] = faired;
    }
    return true;
}

static bool run(BtInvocation *invocation)
{
    if (!bt_invocation_parse(invocation, NULL, true, 1, 1))
        return false;
    if (invocation->write.tolerance == 0)
        return bt_invocation_misused(invocation,
                                     _("give the most that the curves may move with --tolerance"));
    g_autoptr(BtDrawing) drawing = bt_invocation_read(invocation, 0);
    if (!drawing)
        return false;
    double tolerance = bt_invocation_share_tolerance(invocation, drawing);
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    BT_IDS_FOREACH (id, ids)
        if (!fair_shape(invocation, bt_drawing_edit_node(drawing, *id), tolerance))
            return false;
    return bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_fair = {"fair", N_("IN -o OUT --tolerance T"),
                                         N_("Even out the curvature of each curve"), run};
