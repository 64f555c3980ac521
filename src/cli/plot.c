#include "doc/plot.h"
#include "cli/command.h"

/* Shown on each side of a mistake. */
#define CONTEXT 30

/* The comma that is outside all brackets. */
static bool split_range(BtInvocation *invocation, const char *range, BtPlotRequest *request)
{
    int depth = 0;
    for (const char *c = range; c && *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c == ',' && depth == 0) {
            request->texts[BT_PLOT_FROM] = g_strndup(range, c - range);
            request->texts[BT_PLOT_TO] = g_strdup(c + 1);
            return true;
        }
    }
    return bt_invocation_misused(invocation,
                                 _("give the first and the last t with --range, such as 0,2pi"));
}

/* Shows the formula with a mark under the mistake. */
static bool point_at_mistake(BtInvocation *invocation, const BtPlotRequest *request,
                             const GError *error)
{
    static const char *const options[] = {"x", "y", "range", "range"};
    g_autofree char *text = g_utf8_make_valid(request->texts[request->faulty], -1);
    int start = request->mistake.start, first = MAX(start - CONTEXT, 0),
        end = MIN((int)g_utf8_strlen(text, -1), start + CONTEXT);
    g_autofree char *excerpt = g_strdelimit(g_utf8_substring(text, first, end), "\t\r\n", ' '),
                    *marks = g_strnfill(MAX(MIN(request->mistake.end, end) - start, 1), '^'),
                    *place = g_strdup_printf(_("--%s, at character %d"), options[request->faulty],
                                             start + 1);
    return bt_invocation_misused(invocation, "%s: %s\n  %s\n  %*s%s", place, error->message,
                                 excerpt, start - first, "", marks);
}

static bool run(BtInvocation *invocation)
{
    g_auto(BtPlotRequest) request = {.order = BT_DEFAULT_PLOT_ORDER};
    g_autofree char *range = NULL, *order = NULL;
    const GOptionEntry entries[] = {
        BT_OPTION("y", &request.texts[BT_PLOT_Y], N_("The formula for y, in t"), "EXPR"),
        BT_OPTION("x", &request.texts[BT_PLOT_X], N_("The formula for x (default: t)"), "EXPR"),
        BT_OPTION("range", &range, N_("The first and the last t, such as 0,2pi"), "A,B"),
        BT_OPTION("order", &order, N_("How many derivatives are exact, from 1 to 8 (default: 3)"),
                  "M"),
        G_OPTION_ENTRY_NULL};
    if (!bt_invocation_parse(invocation, entries, true, 0, 0) ||
        !bt_invocation_integer(invocation, "order", order, 1, BT_MAX_ORDER, &request.order) ||
        !split_range(invocation, range, &request))
        return false;
    if (!request.texts[BT_PLOT_Y])
        return bt_invocation_misused(invocation, _("give the formula with --y"));
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    g_autoptr(GError) error = NULL;
    request.place = invocation->read.place;
    request.tolerance = bt_invocation_share_tolerance(invocation, drawing);
    BtNode *shape = bt_plot_request_run(&request, &drawing->page, NULL, &error);
    if (!shape && request.faulty < BT_N_PLOT_TEXTS)
        return point_at_mistake(invocation, &request, error);
    if (!shape) {
        g_propagate_error(&invocation->error, g_steal_pointer(&error));
        return false;
    }
    if (request.warning)
        bt_cli_complain(_("warning: %s"), request.warning);
    bt_drawing_add(drawing, BT_ROOT, shape);
    return bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_plot = {"plot", N_("-o OUT --y EXPR --range A,B"),
                                         N_("Draw the curve of a formula"), run};
