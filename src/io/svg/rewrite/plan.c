/* The changes to one element. */
#include "io/svg/rewrite/private.h"

static void clear_patch(void *data)
{
    BtPatch *patch = data;
    g_free(patch->name);
    g_free(patch->value);
    g_clear_pointer(&patch->defs, g_ptr_array_unref);
}

BtPlan *bt_plan_new(BtRewriter *self, int id, int element)
{
    BtPlan *plan = g_new(BtPlan, 1);
    *plan = (BtPlan){.id = id,
                     .element = element,
                     .patches = g_array_new(FALSE, TRUE, sizeof(BtPatch)),
                     .fresh = element == 0,
                     .offset = G_MAXSIZE};
    g_array_set_clear_func(plan->patches, clear_patch);
    g_ptr_array_add(self->plans, plan);
    if (id != BT_NO_NODE)
        self->by_id[id - BT_ROOT] = plan;
    if (element)
        self->by_element[element] = plan;
    return plan;
}

void bt_plan_free(void *data)
{
    BtPlan *plan = data;
    g_array_unref(plan->patches);
    g_free(plan->content);
    g_free(plan);
}

BtPatch *bt_plan_find(const BtPlan *self, const char *name)
{
    for (guint i = 0; i < self->patches->len; i++)
        if (g_str_equal(g_array_index(self->patches, BtPatch, i).name, name))
            return &g_array_index(self->patches, BtPatch, i);
    return NULL;
}

void bt_plan_set(BtPlan *self, const char *name, const char *value, BtSetting setting)
{
    BtPatch patch = {g_strdup(name), g_strdup(value), setting, NULL},
            *old = bt_plan_find(self, name);
    if (old) {
        clear_patch(old);
        *old = patch;
    } else {
        g_array_append_val(self->patches, patch);
    }
}

void bt_rewriter_write_afresh(BtRewriter *self, BtPlan *plan)
{
    self->stuck |= plan->fresh || plan->id == BT_ROOT;
    self->changed = true;
    g_array_set_size(plan->patches, 0);
    g_clear_pointer(&plan->content, g_free);
    plan->rename = NULL;
    plan->clip_in_place = plan->clip_replaced = false;
    plan->fresh = true;
}

/* CSS wants commas and units that attributes do without. */
static char *css_spelling(const BtPatch *patch)
{
    BtAffine m = BT_AFFINE_IDENTITY;
    if (g_str_equal(patch->name, "font-size") || g_str_equal(patch->name, "letter-spacing"))
        return g_strconcat(patch->value, "px", NULL);
    if (!g_str_equal(patch->name, "transform"))
        return g_strdup(patch->value);
    bt_svg_parse_transform(patch->value, &(BtSvgMetrics){0}, &m);
    const double values[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    GString *text = g_string_new("matrix");
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        bt_append_rounded(g_string_append_c(text, i ? ',' : '('), values[i]);
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}

void bt_plan_apply(const BtPlan *self, GString *tag, BtSvgWriter *writer)
{
    if (self->rename)
        bt_tag_rename(tag, self->rename);
    for (guint i = 0; i < self->patches->len; i++) {
        const BtPatch *patch = &g_array_index(self->patches, BtPatch, i);
        bt_svg_writer_need(writer, patch->defs);
        if (patch->setting == BT_SET_ATTRIBUTE) {
            bt_tag_set(tag, patch->name, patch->value);
        } else if (patch->setting == BT_SET_PROPERTY &&
                   !bt_tag_has_declaration(tag->str, patch->name)) {
            bt_tag_set(tag, patch->name, *patch->value ? patch->value : NULL);
        } else {
            g_autofree char *value = css_spelling(patch);
            bt_tag_declare(tag, patch->name, value, patch->setting == BT_SET_IMPORTANT);
        }
    }
}
