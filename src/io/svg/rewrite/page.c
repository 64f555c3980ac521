/* Carries changes to the page over to the root element. */
#include "io/batten/batten.h"
#include "io/export.h"
#include "io/svg/rewrite/private.h"
#include "io/svg/svg.h"

static void set_side(BtPlan *root, const char *name, double length, const BtUnit *unit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bt_append_rounded(text, length);
    bt_plan_set(root, name, g_string_append(text, unit->name)->str, BT_SET_ATTRIBUTE);
}

/* Shows another area, while the user space of the content stays as it is. */
static void plan_viewport(BtRewriter *self, BtBox area)
{
    const BtUnit *unit = self->drawing->page.unit;
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    double units = self->original->drawing->page.unit->pixels / unit->pixels;
    BtAffine fit =
        bt_affine_then(bt_svg_origin(self->original, BT_ROOT)->base, bt_affine_scale(units, units));
    BtBox view = bt_affine_box(bt_affine_invert(fit), area);
    const double values[] = {view.x0, view.y0, view.x1 - view.x0, view.y1 - view.y0};
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        bt_append_rounded(g_string_append(text, i ? " " : ""), values[i]);
    set_side(root, "width", area.x1 - area.x0, unit);
    set_side(root, "height", area.y1 - area.y0, unit);
    bt_plan_set(root, "viewBox", text->str, BT_SET_ATTRIBUTE);
}

void bt_rewriter_plan_page(BtRewriter *self, const BtWriteOptions *options)
{
    const BtPage *page = &self->drawing->page, *old = &self->original->drawing->page;
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    BtBox area = bt_export_area(self->drawing, options);
    BtPaint background = bt_export_background(self->drawing, options);
    bool resized = page->unit != old->unit || !bt_box_equal(area, bt_page_box(old));
    g_autofree char *aids = bt_batten_print_aids(page), *old_aids = bt_batten_print_aids(old);
    if (resized)
        plan_viewport(self, area);
    if (options->whole && g_strcmp0(aids, old_aids) != 0)
        bt_plan_set(root, "batten:page", aids, BT_SET_ATTRIBUTE);
    /* A background that the root's style gives needs no new size, but must give way to another. */
    bool styled = old->background.on && !self->original->background;
    if ((!resized || styled) && bt_paint_equal(background, old->background))
        return;
    if (styled)
        bt_plan_set(root, "background", "none", BT_SET_IMPORTANT);
    GString *text = g_string_new(NULL);
    if (background.on)
        bt_svg_append_background(text, bt_affine_box(bt_affine_invert(root->space), area),
                                 background, false);
    self->background = g_string_free(text, FALSE);
}
