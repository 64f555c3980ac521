#include "io/svg/losses.h"

#include <glib/gi18n.h>

static char *describe(BtLoss loss, int n)
{
    switch (loss) {
    case BT_LOSS_COSTLY:
        return g_strdup_printf(ngettext("%d filter, pattern or other effect past the limits",
                                        "%d filters, patterns or other effects past the limits", n),
                               n);
    case BT_LOSS_IMAGE:
        return g_strdup_printf(ngettext("%d image that is broken or past the limits",
                                        "%d images that are broken or past the limits", n),
                               n);
    case BT_LOSS_STROKE:
        return g_strdup_printf(
            ngettext("%d unusual join or dash pattern", "%d unusual joins or dash patterns", n), n);
    case BT_LOSS_ANIMATION:
        return g_strdup_printf(ngettext("%d animation or script", "%d animations or scripts", n),
                               n);
    case BT_LOSS_FOREIGN:
        return g_strdup_printf(
            ngettext("%d foreign object or flowed text", "%d foreign objects or flowed texts", n),
            n);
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
        bt_input_warn(input, 0, _("kept when saved as SVG, but not shown: %s"), list->str);
}
