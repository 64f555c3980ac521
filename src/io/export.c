#include "io/export.h"

#include <glib/gi18n.h>

BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options)
{
    BtBox box = options->area == BT_AREA_DRAWING ? bt_drawing_ink_bounds(drawing) : BT_BOX_EMPTY;
    if (bt_box_is_empty(box))
        return bt_page_box(&drawing->page);
    double half_pixel = 0.5 / drawing->page.unit->pixels;
    BtVec size = bt_box_size(box), pad = bt_vec(size.x < BT_MIN_PAGE_SIDE ? half_pixel : 0,
                                                size.y < BT_MIN_PAGE_SIDE ? half_pixel : 0);
    return (BtBox){box.x0 - pad.x, box.y0 - pad.y, box.x1 + pad.x, box.y1 + pad.y};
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

enum {
    TEXTS,
    IMAGES,
    FOREIGN,
    CLIPS,
    GRADIENTS,
    N_OMISSIONS
};

static char *describe_omission(int omission, int n)
{
    switch (omission) {
    case TEXTS:
        return g_strdup_printf(ngettext("%d text (Convert to Curves keeps it)",
                                        "%d texts (Convert to Curves keeps them)", n),
                               n);
    case IMAGES:
        return g_strdup_printf(ngettext("%d image", "%d images", n), n);
    case FOREIGN:
        return g_strdup_printf(ngettext("%d filter, mask, pattern or marker",
                                        "%d filters, masks, patterns or markers", n),
                               n);
    case CLIPS:
        return g_strdup_printf(
            ngettext("%d clip (its curves are whole)", "%d clips (their curves are whole)", n), n);
    default:
        return g_strdup_printf(ngettext("%d gradient", "%d gradients", n), n);
    }
}

GArray *bt_export_list_shapes(const BtDrawing *drawing, const BtWriteOptions *options)
{
    g_autoptr(GArray) ids =
        bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_GROUPS | BT_LIST_RESULTS);
    g_autoptr(GString) list = g_string_new(NULL);
    GArray *shapes = bt_ids_new();
    int counts[N_OMISSIONS] = {0};
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        const BtProps *props = &node->props;
        bool text =
            props->text || (props->markup && g_str_has_prefix(props->markup->text, "<text"));
        if (bt_node_draws_curves(node))
            g_array_append_val(shapes, *id);
        counts[TEXTS] += text;
        counts[IMAGES] += props->picture || (props->markup && !text);
        counts[FOREIGN] += bt_props_foreach_markup(props, NULL, NULL) - (props->markup != NULL);
        counts[CLIPS] += node->clip != BT_NO_NODE;
        counts[GRADIENTS] += (props->style.fill.on && props->style.fill.gradient) +
                             (props->style.stroke.on && props->style.stroke.gradient);
    }
    for (int i = 0; i < N_OMISSIONS; i++) {
        g_autofree char *part = counts[i] ? describe_omission(i, counts[i]) : NULL;
        if (part)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", part);
    }
    g_autofree char *message =
        g_strdup_printf(_("this format holds only curves, and leaves out %s"), list->str);
    if (list->len)
        bt_export_warn(options, message);
    return shapes;
}
