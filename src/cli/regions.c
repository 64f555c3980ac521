/* combine, offset and outline. */
#include "cli/command.h"
#include "doc/live.h"
#include "doc/remake.h"
#include "io/export.h"

typedef struct {
    BtInvocation *invocation;
    BtDocument *document;
    BtDrawing *original;
    GArray *ids; /* of the visible shapes and booleans */
    BtRegionJob job;
    BtBoolean boolean;
    BtOffset offset;
} Work;

static bool combine(const Work *self)
{
    int count = (int)self->ids->len;
    const int *ids = &g_array_index(self->ids, int, 0);
    g_autofree BtOperand *areas = g_new(BtOperand, count);
    for (int i = 0; i < count; i++)
        areas[i] = bt_node_area(bt_drawing_node(self->original, ids[i]));
    g_autoptr(GPtrArray) curves = bt_region_combine(areas, count, self->boolean, &self->job);
    g_autoptr(GPtrArray) shapes = bt_nodes_new();
    if (!curves)
        return false;
    g_ptr_array_add(shapes, bt_shape_like(bt_drawing_node(self->original, ids[0]), curves));
    bt_document_delete(self->document, ids + 1, count - 1);
    bt_document_replace(self->document, ids[0], shapes, false, NULL);
    return true;
}

static bool offset(const Work *self)
{
    BT_IDS_FOREACH (id, self->ids) {
        const BtNode *node = bt_drawing_node(self->original, *id);
        g_autoptr(BtRecipe) recipe = bt_recipe_new(&(BtRecipe){.offset = self->offset,
                                                               .filled = node->props.style.fill.on,
                                                               .tolerance = self->job.tolerance});
        bt_recipe_add(recipe, node->drawn, bt_node_area(node).rule, 0);
        g_autoptr(GPtrArray) curves = bt_recipe_follow(recipe, NULL, self->job.error);
        g_autoptr(GPtrArray) shapes = bt_nodes_new();
        if (!curves)
            return false;
        g_ptr_array_add(shapes, bt_shape_like(node, curves));
        bt_document_replace(self->document, *id, shapes, false, NULL);
    }
    return true;
}

static bool outline(const Work *self)
{
    BT_IDS_FOREACH (id, self->ids) {
        g_autoptr(GPtrArray) shapes =
            bt_node_outline_stroke(bt_drawing_node(self->original, *id), &self->job);
        if (!shapes)
            return false;
        if (shapes->len > 0)
            bt_document_replace(self->document, *id, shapes, true, NULL);
    }
    return true;
}

static GArray *list_shapes(const BtInvocation *invocation, const BtDrawing *drawing)
{
    g_autoptr(GArray) leaves = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_RESULTS);
    GArray *ids = bt_ids_new();
    BT_IDS_FOREACH (id, leaves)
        if (bt_node_draws_curves(bt_drawing_node(drawing, *id)))
            g_array_append_val(ids, *id);
    if (ids->len < leaves->len)
        bt_cli_complain(_("warning: %s: text and images are left as they are"),
                        invocation->arguments[0]);
    return ids;
}

/* Lines and cubics are written exactly and arcs are made exactly, so the errors do not add up. */
static bool run(Work self, bool (*operation)(const Work *self))
{
    BtInvocation *invocation = self.invocation;
    g_autoptr(BtDrawing) original = bt_invocation_read(invocation, 0);
    if (!original)
        return false;
    g_autoptr(BtDocument) document = bt_document_new(bt_drawing_copy(original));
    g_autoptr(GArray) ids = list_shapes(invocation, original);
    self.document = document;
    self.original = original;
    self.ids = ids;
    self.job =
        (BtRegionJob){bt_export_tolerance(original, &invocation->write), NULL, &invocation->error};
    bt_document_begin(document, "");
    if (ids->len > 0 && !operation(&self)) {
        g_prefix_error(&invocation->error, "%s: ", invocation->arguments[0]);
        return false;
    }
    g_autoptr(BtDrawing) result = bt_drawing_copy(bt_document_drawing(document));
    return bt_invocation_write(invocation, result);
}

static bool run_combine(BtInvocation *invocation)
{
    g_autofree char *text = NULL;
    const GOptionEntry entries[] = {
        BT_OPTION("op", &text, N_("What to keep; subtract takes the others from the lowest"),
                  "union|subtract|intersect|exclude"),
        G_OPTION_ENTRY_NULL};
    int index = 0;
    if (!bt_invocation_parse(invocation, entries, true, 1, 1) ||
        !bt_invocation_keyword(invocation, "op", text, bt_boolean_names + BT_BOOLEAN_UNION, &index))
        return false;
    if (!text)
        return bt_invocation_misused(invocation, _("give the operation with --op"));
    return run((Work){invocation, .boolean = BT_BOOLEAN_UNION + index}, combine);
}

static bool run_offset(BtInvocation *invocation)
{
    g_autofree char *distance_text = NULL, *join_text = NULL;
    const GOptionEntry entries[] = {
        BT_OPTION("distance", &distance_text, N_("How far outward, in page units; below 0, inward"),
                  "D"),
        BT_OPTION("join", &join_text, N_("What corners become (default: round)"),
                  "round|miter|bevel"),
        G_OPTION_ENTRY_NULL};
    double distance = 0;
    int join = BT_JOIN_ROUND;
    if (!bt_invocation_parse(invocation, entries, true, 1, 1) ||
        !bt_invocation_number(invocation, "distance", distance_text, -BT_MAX_COORDINATE,
                              BT_MAX_COORDINATE, &distance) ||
        !bt_invocation_keyword(invocation, "join", join_text, bt_join_names, &join))
        return false;
    if (!distance_text)
        return bt_invocation_misused(invocation, _("give the distance with --distance"));
    return run((Work){invocation, .offset = {distance, join}}, offset);
}

static bool run_outline(BtInvocation *invocation)
{
    return bt_invocation_parse(invocation, NULL, true, 1, 1) &&
           run((Work){.invocation = invocation}, outline);
}

const BtSubcommand bt_subcommand_combine = {
    "combine", N_("IN -o OUT --op OP"), N_("Unite, subtract, intersect or exclude all the shapes"),
    run_combine};
const BtSubcommand bt_subcommand_offset = {"offset", N_("IN -o OUT --distance D"),
                                           N_("Grow or shrink each shape"), run_offset};
const BtSubcommand bt_subcommand_outline = {"outline", N_("IN -o OUT"),
                                            N_("Turn strokes into filled shapes"), run_outline};
