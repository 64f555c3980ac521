#include "io/svg/losses.h"

#include <glib/gi18n.h>

#define SAY(loss, format)                                                                          \
    case BT_LOSS_##loss:                                                                           \
        return g_strdup_printf(format, n)

static char *describe(BtLoss loss, int n)
{
    switch (loss) {
        SAY(COSTLY, ngettext("%d filter, pattern or other effect past the limits",
                             "%d filters, patterns or other effects past the limits", n));
        SAY(IMAGE, ngettext("%d image that is broken or past the limits",
                            "%d images that are broken or past the limits", n));
        SAY(IMAGE_FORMAT, ngettext("%d image in a format that cannot be read",
                                   "%d images in formats that cannot be read", n));
        SAY(ANGULAR_GRADIENT, ngettext("%d angular gradient", "%d angular gradients", n));
        SAY(MESH_GRADIENT, ngettext("%d mesh gradient", "%d mesh gradients", n));
        SAY(HATCH, ngettext("%d hatch fill", "%d hatch fills", n));
        SAY(SWATCH, ngettext("%d solid colour swatch", "%d solid colour swatches", n));
        SAY(LINEAR_LIGHT, ngettext("the linear RGB shading of %d gradient or mask",
                                   "the linear RGB shading of %d gradients or masks", n));
        SAY(COLOUR_FILTER, ngettext("the exact colours of %d CSS filter",
                                    "the exact colours of %d CSS filters", n));
        SAY(PIXELATED, ngettext("the sharp pixels of %d image in a pattern or mask",
                                "the sharp pixels of %d images in patterns or masks", n));
        SAY(BACKGROUND,
            ngettext("%d page background or border", "%d page backgrounds or borders", n));
        SAY(BACKGROUND_BLUR, ngettext("%d background blur", "%d background blurs", n));
        SAY(BACKDROP, ngettext("%d filter’s effect on what lies behind it",
                               "%d filters’ effects on what lies behind them", n));
        SAY(BLEND_MODE, ngettext("%d “plus lighter” or “plus darker” blend mode",
                                 "%d “plus lighter” or “plus darker” blend modes", n));
        SAY(CLIP, ngettext("%d clip given as a CSS shape", "%d clips given as CSS shapes", n));
        SAY(MASK, ngettext("%d mask with CSS settings", "%d masks with CSS settings", n));
        SAY(TRANSFORM,
            ngettext("%d CSS transform or motion path", "%d CSS transforms or motion paths", n));
        SAY(STROKE,
            ngettext("%d unusual join or dash pattern", "%d unusual joins or dash patterns", n));
        SAY(UNSCALED_STROKE,
            ngettext("the fixed width of %d stroke in a pattern, mask or image",
                     "the fixed width of %d strokes in patterns, masks or images", n));
        SAY(ANIMATION, ngettext("%d animation or script", "%d animations or scripts", n));
        SAY(FLOWED_TEXT, ngettext("%d flowed text", "%d flowed texts", n));
        SAY(WEB_TEXT, ngettext("%d text box in HTML", "%d text boxes in HTML", n));
        SAY(LABEL, ngettext("the formatting or full wording of %d label",
                            "the formatting or full wording of %d labels", n));
        SAY(WEB_CONTENT, ngettext("%d video or other piece of a web page",
                                  "%d videos or other pieces of web pages", n));
        SAY(LINK, ngettext("%d link to something missing or outside the file",
                           "%d links to something missing or outside the file", n));
        SAY(STYLE, ngettext("%d style rule or value that was not understood",
                            "%d style rules or values that were not understood", n));
        SAY(PATH_DATA, ngettext("the rest of %d path after a fault in its data",
                                "the rest of %d paths after faults in their data", n));
    case BT_N_LOSSES:
        break;
    }
    g_return_val_if_reached(NULL);
}

void bt_count_losses(int counts[BT_N_LOSSES], BtLosses losses)
{
    for (BtLoss loss = 0; losses; loss++, losses >>= 1)
        counts[loss] += (int)(losses & 1);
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
