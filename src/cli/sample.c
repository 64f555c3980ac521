#include "cli/command.h"
#include "io/output.h"
#include "io/points/write.h"

#include <unistd.h>

#define DEFAULT_PER_INTERVAL 16
#define MAX_PER_INTERVAL 10000000

static bool run(BtInvocation *invocation)
{
    g_autofree char *text = NULL;
    const GOptionEntry options[] = {
        BT_OPTION("per-interval", &text, N_("Rows for each interval (default: 16)"), "N"),
        G_OPTION_ENTRY_NULL};
    int per = DEFAULT_PER_INTERVAL;
    if (!bt_invocation_parse(invocation, options, false, 1, 1) ||
        !bt_invocation_integer(invocation, "per-interval", text, 1, MAX_PER_INTERVAL, &per))
        return false;
    g_autoptr(BtDrawing) drawing = bt_invocation_read(invocation, 0);
    if (!drawing)
        return false;
    g_autoptr(BtOutput) output = bt_output_new_stream(STDOUT_FILENO);
    bt_csv_write_samples(output, drawing, per);
    if (bt_output_commit(output, &invocation->error))
        return true;
    g_prefix_error(&invocation->error, _("%s: not written: "), _("standard output"));
    return false;
}

const BtSubcommand bt_subcommand_sample = {
    "sample", N_("IN"), N_("Print places on each curve, as rows of curve,u,x,y"), run};
