#include "io/batten/old-source.h"

#include "io/svg/reader.h"

#include <glib/gi18n.h>

static bool mentions(GBytes *source, const char *word)
{
    return memmem(g_bytes_get_data(source, NULL), g_bytes_get_size(source), word, strlen(word));
}

void bt_reconcile_old_source(const BtInput *input, BtDrawing *drawing)
{
    if (!drawing->source || g_bytes_get_size(drawing->source) == 0)
        return;
    if (mentions(drawing->source, "conic-gradient("))
        bt_input_warn(input, 0,
                      _("the angular gradients of the original SVG are not in this file, and will "
                        "be left out of an SVG made from it"));
    if (drawing->page.background.on || !(mentions(drawing->source, "background:") ||
                                         mentions(drawing->source, "background-color")))
        return;
    BtInput source = bt_input("", drawing->source, NULL);
    g_auto(BtSvgReading) reading = {0};
    if (bt_svg_read_with_origins(&source, &reading, NULL) && !reading.background)
        drawing->page.background = reading.drawing->page.background;
}
