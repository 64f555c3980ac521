/* Edits a gradient's own element and its stops, where only one shape uses it. If the edit does not
 * hold, the next check gives that shape a new gradient instead. */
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

/* Patches the stops one by one, or replaces them all if their number has changed or they come from
 * another gradient. */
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
    BT_SOURCE_FOREACH_CHILD (child, self->source, plan->element)
        if (bt_source_is(self->source, child, "stop"))
            g_array_append_val(own, child);
    if ((int)own->len != ours->n_stops || ours->n_stops != theirs->n_stops)
        plan->content = g_strdup(wanted->str);
    for (int i = 0; !plan->content && i < ours->n_stops; i++)
        patch_stop(self, g_array_index(own, int, i), &ours->stops[i], &theirs->stops[i]);
}

/* Whether an attribute must be written though its value is the same: a focus that is not given
 * follows the centre, and every coordinate changes its meaning with the units. */
static bool is_implied(const char *name, const BtGradient *ours, const BtGradient *original)
{
    bool is_focus = g_str_equal(name, "fx") || g_str_equal(name, "fy"),
         is_coordinate = !g_str_has_prefix(name, "gradient") && !g_str_equal(name, "spreadMethod"),
         moved =
             !bt_vec_equal(ours->end, original->end) || !bt_vec_equal(ours->start, original->start);
    return (is_focus && moved) || (is_coordinate && ours->box_units != original->box_units);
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
    for (int i = 0; wanted[i]; i += 2) {
        const char *name = wanted[i], *value = wanted[i + 1];
        /* An empty transform is spelled out, or that of a linked gradient would apply. */
        if (is_implied(name, ours, original) || !bt_same_value(value, present[i + 1]))
            bt_plan_set(plan, name, *value ? value : "scale(1)", BT_SET_ATTRIBUTE);
    }
    patch_stops(self, plan, ours, original);
    return true;
}
