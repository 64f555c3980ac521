#include "io/export.h"

#include "render/picture/ink.h"

#include <glib/gi18n.h>

static BtBox choose_area(const BtDrawing *drawing, const BtWriteOptions *options,
                         BtBox (*measure)(const BtDrawing *))
{
    BtBox box = options->area == BT_AREA_DRAWING ? measure(drawing) : BT_BOX_EMPTY;
    if (bt_box_is_empty(box))
        return bt_page_box(&drawing->page);
    double half_pixel = 0.5 / drawing->page.unit->pixels;
    BtVec size = bt_box_size(box), pad = bt_vec(size.x < BT_MIN_PAGE_SIDE ? half_pixel : 0,
                                                size.y < BT_MIN_PAGE_SIDE ? half_pixel : 0);
    return (BtBox){box.x0 - pad.x, box.y0 - pad.y, box.x1 + pad.x, box.y1 + pad.y};
}

BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return choose_area(drawing, options, bt_measure_shown_ink);
}

BtBox bt_export_unmasked_area(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return choose_area(drawing, options, bt_drawing_ink_bounds);
}

BtPaint bt_export_background(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return options->has_background ? options->background : drawing->page.background;
}

double bt_export_tolerance(const BtDrawing *drawing, const BtWriteOptions *options)
{
    return options->tolerance > 0 ? options->tolerance : bt_drawing_tolerance(drawing);
}

void bt_export_warn(const BtWriteOptions *options, const char *message)
{
    if (options->warnings)
        g_ptr_array_add(options->warnings, g_strdup(message));
}

static char *describe_omission(BtOmission omission, int n)
{
    switch (omission) {
    case BT_OMITTED_TEXTS:
        return g_strdup_printf(ngettext("%d text (Convert to Curves keeps it)",
                                        "%d texts (Convert to Curves keeps them)", n),
                               n);
    case BT_OMITTED_IMAGES:
        return g_strdup_printf(ngettext("%d image", "%d images", n), n);
    case BT_OMITTED_FILTERS:
        return g_strdup_printf(ngettext("%d filter", "%d filters", n), n);
    case BT_OMITTED_MASKS:
        return g_strdup_printf(
            ngettext("%d mask (its curves are whole)", "%d masks (their curves are whole)", n), n);
    case BT_OMITTED_MARKERS:
        return g_strdup_printf(ngettext("the arrowheads or markers of %d shape",
                                        "the arrowheads or markers of %d shapes", n),
                               n);
    case BT_OMITTED_PATTERNS:
        return g_strdup_printf(ngettext("%d pattern", "%d patterns", n), n);
    case BT_OMITTED_CLIPS:
        return g_strdup_printf(
            ngettext("%d clip (its curves are whole)", "%d clips (their curves are whole)", n), n);
    case BT_OMITTED_GRADIENTS:
        return g_strdup_printf(ngettext("%d gradient", "%d gradients", n), n);
    default:
        return g_strdup_printf(ngettext("the fill of %d shape with a dashed outline",
                                        "the fills of %d shapes with dashed outlines", n),
                               n);
    }
}

static void count_paint(BtPaint paint, int counts[BT_N_OMISSIONS])
{
    counts[BT_OMITTED_GRADIENTS] += paint.on && paint.gradient;
    counts[BT_OMITTED_PATTERNS] += paint.on && paint.pattern;
}

void bt_export_count_omissions(const BtDrawing *drawing, bool clipped, int counts[BT_N_OMISSIONS])
{
    g_autoptr(GArray) ids =
        bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_GROUPS | BT_LIST_RESULTS);
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        const BtProps *props = &node->props;
        bool text =
            props->text || (props->markup && g_str_has_prefix(props->markup->text, "<text"));
        counts[BT_OMITTED_TEXTS] += text;
        counts[BT_OMITTED_IMAGES] += props->picture || (props->markup && !text);
        counts[BT_OMITTED_FILTERS] += props->effects[BT_EFFECT_FILTER] != NULL;
        counts[BT_OMITTED_MASKS] += props->effects[BT_EFFECT_MASK] != NULL;
        counts[BT_OMITTED_MARKERS] += bt_props_have_markers(props);
        counts[BT_OMITTED_CLIPS] +=
            props->effects[BT_EFFECT_CLIP] || (!clipped && node->clip != BT_NO_NODE);
        count_paint(props->style.fill, counts);
        count_paint(props->style.stroke, counts);
    }
}

void bt_export_warn_of_omissions(const BtWriteOptions *options, const int counts[BT_N_OMISSIONS])
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (BtOmission i = 0; i < BT_N_OMISSIONS; i++) {
        g_autofree char *part = counts[i] ? describe_omission(i, counts[i]) : NULL;
        if (part)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", part);
    }
    g_autofree char *message =
        g_strdup_printf(_("this format holds only curves, and leaves out %s"), list->str);
    if (list->len)
        bt_export_warn(options, message);
}
