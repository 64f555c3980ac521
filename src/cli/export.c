#include "cli/command.h"

static bool run(BtInvocation *invocation)
{
    if (!bt_invocation_parse(invocation, NULL, true, 1, 1))
        return false;
    g_autoptr(BtDrawing) drawing = bt_invocation_read(invocation, 0);
    return drawing && bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_export = {
    "export", N_("IN -o OUT"), N_("Write a drawing as SVG, PNG, PDF, DXF, CSV or .batten"), run};
