/* The options of the tool in use and of the overlays that are on. */
#include "ops/deform/warp.h"
#include "tools/fields/field.h"
#include "tools/toolbox/toolbox.h"
#include "tools/toolbox/warp.h"

#define OPTION(member) ((int)G_STRUCT_OFFSET(BtOptions, member))

static double *option_of(BtEditor *editor, const BtField *field)
{
    return G_STRUCT_MEMBER_P(&editor->options, field->argument);
}

static bool applies(const BtEditor *editor, int option)
{
    const BtOptions *options = &editor->options;
    const BtScheme *scheme = bt_editor_shown_settings(editor)->scheme;
    if (option == OPTION(comb_scale))
        return options->show_comb;
    if (option == OPTION(depth))
        return options->show_construction && scheme->constructs_by_depth;
    if (option == OPTION(influence_order))
        return options->show_influence && (scheme->flags & BT_SCHEME_HANDLES);
    if (option == OPTION(sides))
        return editor->tool == &bt_tool_polygon || editor->tool == &bt_tool_star;
    return editor->tool == (option == OPTION(smoothing) ? &bt_tool_pencil : &bt_tool_warp);
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    value->number = *option_of(editor, field);
    return applies(editor, field->argument);
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    *option_of(editor, field) = value->number;
    if (field->argument >= OPTION(warp_by_pins))
        bt_warping_update(editor);
}

static bool get_missing_construction(BtEditor *editor, const BtField *field, BtValue *value)
{
    g_strlcpy(value->text, _("This scheme has no construction to show."), sizeof value->text);
    return editor->options.show_construction &&
           !bt_editor_shown_settings(editor)->scheme->construct;
}

static const BtChoice modes[] = {{"cage", N_("Cage")}, {"pins", N_("Pins")}};
static const BtChoice methods[] = {{"bilinear", N_("Bilinear")},
                                   {"triangles", N_("Triangles")},
                                   {"bezier", N_("Bézier")},
                                   {"bspline", N_("B-Spline")}};

static const BtChoice orders[BT_MAX_ORDER + 1] = {
    {"0", N_("The point")},      {"1", N_("Its handle")},     {"2", N_("Its curvature")},
    {"3", N_("3rd derivative")}, {"4", N_("4th derivative")}, {"5", N_("5th derivative")},
    {"6", N_("6th derivative")}, {"7", N_("7th derivative")}, {"8", N_("8th derivative")}};

const BtField bt_option_fields[] = {
    {"smoothing", N_("Smoothing"), BT_FIELD_SLIDER, get, set, OPTION(smoothing), 0.5, 20,
     .step = 0.5},
    {"warp-mode", N_("Warp by"), BT_FIELD_CHOICE, get, set, OPTION(warp_by_pins), .max = 1,
     .choices = modes},
    {"warp-method", N_("Method"), BT_FIELD_CHOICE, get, set, OPTION(warp_method), .max = 3,
     .choices = methods},
    {"warp-columns", N_("Columns"), BT_FIELD_WHOLE, get, set, OPTION(warp_columns), 2,
     BT_MAX_WARP_SIDE, .pair = N_("Grid")},
    {"warp-rows", N_("Rows"), BT_FIELD_WHOLE, get, set, OPTION(warp_rows), .min = 2,
     .max = BT_MAX_WARP_SIDE},
    {"sides", N_("Sides"), BT_FIELD_WHOLE, get, set, OPTION(sides), .min = 3, .max = 200},
    {"comb-scale", N_("Comb length"), BT_FIELD_SLIDER, get, set, OPTION(comb_scale), -2, 2,
     .step = 0.05, .unit = ""},
    {"depth", N_("Steps shown"), BT_FIELD_SLIDER, get, set, OPTION(depth), 0, 8, .step = 1},
    {"influence-order", N_("Influence of"), BT_FIELD_CHOICE, get, set, OPTION(influence_order),
     .max = BT_MAX_ORDER, .choices = orders},
    {"no-construction", N_("Construction"), BT_FIELD_NOTE, .get = get_missing_construction},
    {0},
};
