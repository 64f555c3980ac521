#include "io/svg/losses.h"

#include <glib/gi18n.h>

static char *describe(BtLoss loss, int n)
{
    switch (loss) {
    case BT_LOSS_GRADIENT:
        return g_strdup_printf(
            ngettext("%d gradient (made a flat colour)", "%d gradients (made flat colours)", n), n);
    case BT_LOSS_PATTERN:
        return g_strdup_printf(ngettext("%d pattern (made grey)", "%d patterns (made grey)", n), n);
    case BT_LOSS_CLIP:
        return g_strdup_printf(ngettext("%d clip", "%d clips", n), n);
    case BT_LOSS_MASK:
        return g_strdup_printf(ngettext("%d mask", "%d masks", n), n);
    case BT_LOSS_FILTER:
        return g_strdup_printf(ngettext("%d filter", "%d filters", n), n);
    case BT_LOSS_TEXT:
        return g_strdup_printf(ngettext("%d text", "%d texts", n), n);
    case BT_LOSS_IMAGE:
        return g_strdup_printf(ngettext("%d image", "%d images", n), n);
    case BT_LOSS_MARKER:
        return g_strdup_printf(ngettext("markers on %d path", "markers on %d paths", n), n);
    case BT_LOSS_GROUP_OPACITY:
        return g_strdup_printf(ngettext("%d group opacity (given to each shape)",
                                        "%d group opacities (given to each shape)", n),
                               n);
    case BT_LOSS_BLEND_MODE:
        return g_strdup_printf(ngettext("%d blend mode", "%d blend modes", n), n);
    case BT_LOSS_PAINT_ORDER:
        return g_strdup_printf(
            ngettext("%d stroke painted under its fill", "%d strokes painted under their fills", n),
            n);
    case BT_LOSS_STROKE:
        return g_strdup_printf(ngettext("%d stretched stroke or unusual join or dash pattern",
                                        "%d stretched strokes or unusual joins or dash patterns",
                                        n),
                               n);
    case BT_LOSS_ANIMATION:
        return g_strdup_printf(ngettext("%d animation or script", "%d animations or scripts", n),
                               n);
    case BT_LOSS_FOREIGN:
        return g_strdup_printf(
            ngettext("%d embedded foreign object", "%d embedded foreign objects", n), n);
    case BT_LOSS_LINK:
        return g_strdup_printf(ngettext("%d link to something missing or outside the file",
                                        "%d links to something missing or outside the file", n),
                               n);
    case BT_LOSS_STYLE:
        return g_strdup_printf(ngettext("%d style rule or value that was not understood",
                                        "%d style rules or values that were not understood", n),
                               n);
    default:
        return g_strdup_printf(ngettext("the rest of %d path after a fault in its data",
                                        "the rest of %d paths after faults in their data", n),
                               n);
    }
}

void bt_warn_of_losses(const BtInput *input, const int counts[BT_N_LOSSES])
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (BtLoss loss = 0; loss < BT_N_LOSSES; loss++) {
        g_autofree char *part = counts[loss] ? describe(loss, counts[loss]) : NULL;
        if (part)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", part);
    }
    if (list->len)
        bt_input_warn(input, 0, _("the shapes came in without what Batten cannot hold: %s"),
                      list->str);
}
