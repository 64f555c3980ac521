#include "cli/command.h"
#include "doc/transform.h"
#include "io/input.h"
#include "io/points/points.h"

#define DEFAULT_SIDE 4
#define MAX_PINS 100000

static bool parse_grid(BtInvocation *invocation, const char *text, int *sides)
{
    g_auto(GStrv) parts = g_strsplit_set(text ? text : "", "xX", -1);
    if (text && g_strv_length(parts) != 2)
        return bt_invocation_misused(invocation, _("--grid takes columns and rows, such as 4x3"));
    return !text ||
           (bt_invocation_integer(invocation, "grid", parts[0], 2, BT_MAX_WARP_SIDE, &sides[0]) &&
            bt_invocation_integer(invocation, "grid", parts[1], 2, BT_MAX_WARP_SIDE, &sides[1]));
}

static GArray *read_pins(BtInvocation *invocation, const char *path)
{
    g_autoptr(GBytes) bytes = bt_load_file(path, &invocation->error);
    if (!bytes)
        return NULL;
    BtInput input = bt_input(path, bytes, &invocation->read);
    g_autoptr(GArray) pins = bt_pins_read(&input, &invocation->error);
    if (pins && (pins->len == 0 || pins->len > MAX_PINS))
        bt_input_fail(&input, 0, &invocation->error,
                      _("there must be at least one pin, and no more than the limit of 100,000"));
    return invocation->error ? NULL : g_steal_pointer(&pins);
}

/* The grid lies over the curves and the pins together. */
static BtBox domain_of(const BtDrawing *drawing, const GArray *pins)
{
    BtBox box = BT_BOX_EMPTY;
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    BT_IDS_FOREACH (id, ids)
        box = bt_box_union(box, bt_node_bounds(bt_drawing_node(drawing, *id)));
    for (guint i = 0; i < pins->len; i++)
        box = bt_box_include(box, g_array_index(pins, BtPin, i).from);
    return box;
}

static bool run(BtInvocation *invocation)
{
    g_autofree char *path = NULL, *method_text = NULL, *grid = NULL;
    const GOptionEntry entries[] = {
        BT_OPTION("pins", &path, N_("A file whose rows are x,y,to_x,to_y"), "FILE"),
        BT_OPTION("method", &method_text, N_("The kind of deformation (default: bspline)"),
                  "bilinear|triangles|bezier|bspline"),
        BT_OPTION("grid", &grid, N_("Its columns and rows of handles (default: 4x4)"), "MxN"),
        G_OPTION_ENTRY_NULL};
    int method = BT_WARP_BSPLINE, sides[2] = {DEFAULT_SIDE, DEFAULT_SIDE};
    if (!bt_invocation_parse(invocation, entries, true, 1, 1) ||
        !bt_invocation_keyword(invocation, "method", method_text, bt_warp_method_names, &method) ||
        !parse_grid(invocation, grid, sides))
        return false;
    if (!path)
        return bt_invocation_misused(invocation, _("give the pins with --pins"));
    g_autoptr(BtDrawing) drawing = bt_invocation_read(invocation, 0);
    g_autoptr(GArray) pins = drawing ? read_pins(invocation, path) : NULL;
    if (!pins)
        return false;
    g_autoptr(BtWarp) warp = bt_warp_new(method, domain_of(drawing, pins), sides[0], sides[1]);
    double tolerance = bt_invocation_share_tolerance(invocation, drawing);
    bt_warp_solve_pins(warp, &g_array_index(pins, BtPin, 0), (int)pins->len);
    if (bt_warp_folds(warp))
        bt_cli_complain(_("warning: %s: these pins fold or flatten the drawing"), path);
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids)
        bt_node_warp(bt_drawing_edit_node(drawing, *id), warp, tolerance);
    return bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_warp = {"warp", N_("IN -o OUT --pins FILE"),
                                         N_("Deform a drawing so that it follows some pins"), run};
