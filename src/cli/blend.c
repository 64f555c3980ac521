#include "doc/blend.h"
#include "cli/command.h"
#include "ops/deform/blend.h"

#define MAX_STEPS 1000
#define MAX_WEIGHT 1e3

static void add_weights(GArray *mixes, const double *at, int n_axes)
{
    double weights[BT_MAX_MASTERS];
    bt_nlinear_weights(at, n_axes, weights);
    g_array_append_vals(mixes, weights, 1u << n_axes);
}

static bool parse_list(BtInvocation *invocation, const char *option, const char *text,
                       GArray *values)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    for (char **part = parts; *part; part++) {
        double value;
        if (!bt_invocation_number(invocation, option, g_strstrip(*part), -MAX_WEIGHT, MAX_WEIGHT,
                                  &value))
            return false;
        g_array_append_val(values, value);
    }
    return true;
}

static bool take_weights(BtInvocation *invocation, const char *text, guint files, GArray *mixes)
{
    double sum = 0;
    if (!parse_list(invocation, "weights", text, mixes))
        return false;
    for (guint i = 0; i < mixes->len; i++)
        sum += g_array_index(mixes, double, i);
    for (guint i = 0; i < mixes->len; i++)
        g_array_index(mixes, double, i) /= sum;
    return (mixes->len == files && sum > 1e-9) ||
           bt_invocation_misused(invocation,
                                 _("--weights takes one number for each file, with a sum above 0"));
}

/* Two files take any number of places, each of which gives a blend. Three take two barycentric
 * coordinates, and 2ⁿ take one for each of n axes. */
static bool take_places(BtInvocation *invocation, const char *text, guint files, GArray *mixes)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    if (!parse_list(invocation, "at", text, values))
        return false;
    const double *at = (const double *)(void *)values->data;
    for (guint i = 0; files == 2 && i < values->len; i++)
        add_weights(mixes, &at[i], 1);
    if (files == 3 && values->len == 2)
        g_array_append_vals(mixes, (double[]){at[0], at[1], 1 - at[0] - at[1]}, 3);
    else if (files > 2 && values->len <= BT_MAX_BLEND_AXES && files == 1u << values->len)
        add_weights(mixes, at, (int)values->len);
    return mixes->len > 0 ||
           bt_invocation_misused(invocation, _("--at takes one number for each axis: 1 for 2 "
                                               "files, 2 for 4 files, 3 for 8, and so on"));
}

static bool take_steps(BtInvocation *invocation, const char *text, guint files, GArray *mixes)
{
    int steps = 0;
    if (!bt_invocation_integer(invocation, "steps", text, 1, MAX_STEPS, &steps))
        return false;
    for (int i = 0; i <= steps + 1; i++)
        add_weights(mixes, &(double){i / (steps + 1.0)}, 1);
    return files == 2 || bt_invocation_misused(invocation, _("--steps takes two files"));
}

static bool read_masters(BtInvocation *invocation, GPtrArray *drawings)
{
    for (int i = 0; invocation->arguments[i]; i++) {
        BtDrawing *drawing = bt_invocation_read(invocation, i);
        if (!drawing)
            return false;
        g_ptr_array_add(drawings, drawing);
        const BtDrawing *first = drawings->pdata[0];
        bt_drawing_convert(drawing, first->page.unit);
        guint count = bt_master_count_shapes((BtMaster){drawing, BT_ROOT}),
              wanted = bt_master_count_shapes((BtMaster){first, BT_ROOT});
        if (count != wanted) {
            g_set_error(&invocation->error, BT_IO_ERROR, BT_IO_ERROR_BAD_FILE,
                        _("%s: shapes blend in order, but this file has %u and the first has %u"),
                        invocation->arguments[i], count, wanted);
            return false;
        }
    }
    return true;
}

static BtDrawing *blend_drawings(const GPtrArray *drawings, const GArray *mixes, BtPairing pairing,
                                 double tolerance)
{
    const BtDrawing *first = drawings->pdata[0];
    BtDrawing *result = bt_drawing_new(&first->page);
    BtMaster masters[BT_MAX_MASTERS];
    for (guint i = 0; i < drawings->len; i++)
        masters[i] = (BtMaster){drawings->pdata[i], BT_ROOT};
    g_autoptr(BtTreeBlend) blend =
        bt_tree_blend_new(masters, (int)drawings->len, pairing, tolerance);
    for (guint mix = 0; mix < mixes->len; mix += drawings->len)
        bt_tree_blend_add(blend, &g_array_index(mixes, double, mix), result);
    return result;
}

static bool run(BtInvocation *invocation)
{
    g_autofree char *at = NULL, *weights = NULL, *steps = NULL, *pairing_text = NULL;
    const GOptionEntry entries[] = {
        BT_OPTION("at", &at,
                  N_("The place on each axis, from 0 to 1; the first axis varies fastest"),
                  "L[,L...]"),
        BT_OPTION("weights", &weights, N_("One weight for each file"), "W,W,..."),
        BT_OPTION("steps", &steps, N_("Write two files’ shapes with this many steps between them"),
                  "N"),
        BT_OPTION("pairing", &pairing_text,
                  N_("How curves and points pair up: by place unless drawn to match (the default), "
                     "or in their order"),
                  "auto|index"),
        G_OPTION_ENTRY_NULL};
    int pairing = BT_PAIRING_AUTO;
    if (!bt_invocation_parse(invocation, entries, true, 2, BT_MAX_MASTERS) ||
        !bt_invocation_keyword(invocation, "pairing", pairing_text,
                               (const char *[]){"auto", "index", NULL}, &pairing))
        return false;
    if (!!at + !!weights + !!steps != 1)
        return bt_invocation_misused(invocation, _("give one of --at, --weights and --steps"));
    guint files = g_strv_length(invocation->arguments);
    g_autoptr(GArray) mixes = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GPtrArray) drawings = g_ptr_array_new_with_free_func((GDestroyNotify)bt_drawing_free);
    bool parsed = at        ? take_places(invocation, at, files, mixes)
                  : weights ? take_weights(invocation, weights, files, mixes)
                            : take_steps(invocation, steps, files, mixes);
    if (!parsed || !read_masters(invocation, drawings))
        return false;
    g_autoptr(BtDrawing) result = blend_drawings(
        drawings, mixes, pairing, bt_invocation_share_tolerance(invocation, drawings->pdata[0]));
    return bt_invocation_write(invocation, result);
}

const BtSubcommand bt_subcommand_blend = {"blend", N_("A B... -o OUT"),
                                          N_("Mix the shapes of two or more drawings"), run};
