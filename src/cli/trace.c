#include "cli/command.h"
#include "doc/tracing.h"
#include "io/input.h"
#include "render/image.h"

/* Pixels. The curves are nearer than the usual tolerance to the picture, and are to stay so. */
#define WRITING_TOLERANCE 0.04
#define MAX_SPECK 1000

static BtDrawing *trace(BtInvocation *invocation, GBytes *bytes, const BtTraceOptions *options)
{
    if (bt_image_is_cut_short(bytes)) {
        g_set_error_literal(&invocation->error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                            _("the image is damaged or cut short"));
        return NULL;
    }
    cairo_surface_t *surface = bt_image_decode(bytes, &invocation->error);
    if (!surface)
        return NULL;
    BtBitmap bitmap = bt_surface_pixels(surface);
    g_autoptr(GArray) layers = bt_bitmap_trace(&bitmap, options, NULL, &invocation->error);
    cairo_surface_destroy(surface);
    if (!layers)
        return NULL;
    BtPage page = bt_page_default();
    page.width = bitmap.width;
    page.height = bitmap.height;
    BtDrawing *drawing = bt_drawing_new(&page);
    if (bt_drawing_add_traced(drawing, BT_ROOT, layers, BT_AFFINE_IDENTITY) == BT_NO_NODE)
        bt_cli_complain(_("warning: %s: the picture is blank"), invocation->arguments[0]);
    return drawing;
}

static bool run(BtInvocation *invocation)
{
    g_autofree char *colours = NULL, *specks = NULL;
    gboolean centreline = FALSE, invert = FALSE;
    BtTraceOptions options = {.n_inks = 1};
    const GOptionEntry entries[] = {
        BT_OPTION("colours", &colours,
                  N_("How many colours there are, besides the paper (default: 1)"), "N|auto"),
        {"centreline", 0, 0, G_OPTION_ARG_NONE, &centreline, N_("Trace lines as strokes"), NULL},
        {"invert", 0, 0, G_OPTION_ARG_NONE, &invert, N_("Swap ink and paper"), NULL},
        BT_OPTION("specks", &specks, N_("Leave out spots and holes up to this size"), "PX"),
        G_OPTION_ENTRY_NULL};
    invocation->write.nodes = BT_NODES_POINTS;
    if (!bt_invocation_parse(invocation, entries, true, 1, 1) ||
        !bt_invocation_number(invocation, "specks", specks, 0, MAX_SPECK, &options.speck))
        return false;
    if (g_strcmp0(colours, "auto") == 0)
        options.n_inks = 0;
    else if (!bt_invocation_integer(invocation, "colours", colours, 1, BT_MAX_INKS,
                                    &options.n_inks))
        return false;
    options.centreline = centreline;
    options.swapped = invert;
    options.tolerance = invocation->write.tolerance;
    invocation->write.tolerance = WRITING_TOLERANCE;
    g_autoptr(GBytes) bytes = bt_load_file(invocation->arguments[0], &invocation->error);
    g_autoptr(BtDrawing) drawing = bytes ? trace(invocation, bytes, &options) : NULL;
    if (bytes && !drawing)
        g_prefix_error(&invocation->error, "%s: ", invocation->arguments[0]);
    return drawing && bt_invocation_write(invocation, drawing);
}

const BtSubcommand bt_subcommand_trace = {"trace", N_("IMAGE -o OUT"),
                                          N_("Turn a picture into curves"), run};
