/* Edits a gradient's own element. */
#include "io/svg/rewrite/private.h"

static void set_number(BtPlan *plan, const char *name, double value, BtSetting setting)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bt_append_rounded(text, value);
    bt_plan_set(plan, name, text->str, setting);
}

static void patch_stop(BtRewriter *self, int element, const BtStop *ours, const BtStop *theirs)
{
    char hex[BT_COLOUR_HEX_SIZE];
    if (ours->offset == theirs->offset && bt_colour_equal(ours->colour, theirs->colour))
        return;
    BtPlan *plan = bt_plan_new(self, BT_NO_NODE, element);
    if (ours->offset != theirs->offset)
        set_number(plan, "offset", ours->offset, BT_SET_ATTRIBUTE);
    if (ours->colour.r != theirs->colour.r || ours->colour.g != theirs->colour.g ||
        ours->colour.b != theirs->colour.b)
        bt_plan_set(plan, "stop-color", bt_colour_format(ours->colour, hex), BT_SET_PROPERTY);
    if (ours->colour.alpha != theirs->colour.alpha)
        set_number(plan, "stop-opacity", ours->colour.alpha, BT_SET_PROPERTY);
}

static void patch_stops(BtRewriter *self, BtPlan *plan, const BtGradient *ours,
                        const BtGradient *theirs)
{
    g_autoptr(GArray) own = bt_ids_new();
    g_autoptr(GString) wanted = g_string_new(NULL);
    g_autoptr(GString) present = g_string_new(NULL);
    bt_append_stops(wanted, ours);
    bt_append_stops(present, theirs);
    if (g_string_equal(wanted, present))
        return;
    for (int child = bt_source_span(self->source, plan->element)->first_child; child;
         child = bt_source_span(self->source, child)->next)
        if (bt_source_is(self->source, child, "stop"))
            g_array_append_val(own, child);
    if ((int)own->len != ours->n_stops || ours->n_stops != theirs->n_stops)
        plan->content = g_strdup(wanted->str);
    for (int i = 0; !plan->content && i < ours->n_stops; i++)
        patch_stop(self, g_array_index(own, int, i), &ours->stops[i], &theirs->stops[i]);
}

bool bt_rewriter_patch_gradient(BtRewriter *self, const BtGradient *ours,
                                const BtGradient *original)
{
    int element = original ? original->element : 0;
    if (!ours || !element || ours->radial != original->radial || self->users[element] != 1 ||
        bt_source_count_mentions(self->source, element) != 1 || self->by_element[element])
        return false;
    BtPlan *plan = bt_plan_new(self, BT_NO_NODE, element);
    g_auto(GStrv) wanted = bt_svg_gradient_attributes(ours),
                  present = bt_svg_gradient_attributes(original);
    bool moved = ours->radial && !(bt_vec_equal(ours->end, original->end) &&
                                   bt_vec_equal(ours->start, original->start));
    for (int i = 0; wanted[i]; i += 2) {
        /* A focus that is not given follows the centre, and every length changes with the units. */
        bool implied = (moved && wanted[i][0] == 'f' && wanted[i][1] != 'r') ||
                       (ours->box_units != original->box_units && strlen(wanted[i]) <= 2);
        if (implied || !bt_same_value(wanted[i + 1], present[i + 1]))
            bt_plan_set(plan, wanted[i], *wanted[i + 1] ? wanted[i + 1] : "scale(1)",
                        BT_SET_ATTRIBUTE);
    }
    patch_stops(self, plan, ours, original);
    return true;
}
