/* combine, offset and outline. */
#include "cli/command.h"
#include "doc/live.h"
#include "doc/remake.h"
#include "io/export.h"
#include "render/text/convert.h"

typedef struct {
    BtInvocation *invocation;
    BtDocument *document;
    BtDrawing *original;
    GArray *ids; /* of the visible shapes and booleans */
    BtRegionJob job;
    BtBoolean boolean;
    BtOffset offset;
} Work;

/* What shows of the shapes that have an area. */
typedef struct {
    const Work *work;
    GArray *ids, *areas;
    bool painted_only;
    int n_lines;
} Operands;

static void clear_area(void *area)
{
    g_ptr_array_unref(((BtOperand *)area)->curves);
}

static bool has_painted_shape(const Work *self)
{
    BT_IDS_FOREACH (id, self->ids)
        if (!bt_node_is_unpainted(bt_drawing_node(self->original, *id)))
            return true;
    return false;
}

static bool add_operand(int id, const BtStencil *stencil, void *data)
{
    Operands *self = data;
    const BtNode *node = bt_drawing_node(self->work->original, id);
    if (!bt_node_draws_curves(node) || (self->painted_only && bt_node_is_unpainted(node)))
        return true;
    g_autoptr(GPtrArray) loops = bt_node_list_drawn(node, true);
    BtOperand area = bt_node_area(node);
    if (bt_style_strokes(&node->props.style))
        self->n_lines += bt_shape_n_drawn(node) - (int)loops->len;
    if (loops->len == 0 && bt_shape_n_drawn(node) > 0)
        return true;
    area.curves = loops;
    area.curves = bt_stencil_trim_area(stencil, &area, &self->work->job);
    if (!area.curves)
        return false;
    g_array_append_val(self->ids, id);
    g_array_append_val(self->areas, area);
    return true;
}

/* The result has the lowest operand's style, and takes its place unless a clip would apply there.
 */
static void place_result(const Work *self, const GArray *ids, const GPtrArray *curves)
{
    int lowest = g_array_index(ids, int, 0),
        neighbour = bt_drawing_step_out_of_clips(self->original, lowest,
                                                 bt_drawing_common_group(self->original, ids));
    g_autoptr(GPtrArray) shapes = bt_nodes_new();
    BtNode *result = bt_shape_like(bt_drawing_node(self->original, lowest), curves);
    for (BtEffect effect = 0; effect < BT_N_EFFECTS; effect++)
        g_clear_pointer(&bt_node_edit_props(result)->effects[effect], bt_markup_unref);
    g_ptr_array_add(shapes, result);
    if (neighbour != lowest) {
        bt_document_detach(self->document, &lowest, 1);
        bt_document_attach(self->document, bt_drawing_parent(self->original, neighbour),
                           bt_drawing_position(bt_document_drawing(self->document), neighbour),
                           &lowest, 1);
    }
    bt_document_drop_clip(self->document, lowest);
    bt_document_replace(self->document, lowest, shapes, false, NULL);
}

/* Takes the sentence, which may be NULL. */
static void warn(const Work *self, char *sentence)
{
    if (sentence)
        bt_cli_complain(_("warning: %s: %s"), self->invocation->arguments[0], sentence);
    g_free(sentence);
}

static bool combine(const Work *self)
{
    g_autoptr(BtDrawing) outlined = bt_drawing_copy(self->original);
    g_autoptr(GArray) ids = bt_ids_new(), areas = g_array_new(FALSE, FALSE, sizeof(BtOperand));
    Operands operands = {self, ids, areas,
                         self->boolean == BT_BOOLEAN_UNION && has_painted_shape(self), 0};
    g_array_set_clear_func(areas, clear_area);
    if (!bt_drawing_convert_texts(outlined, BT_TEXTS_IN_CLIPS, &self->job) ||
        !bt_drawing_foreach_visible(outlined, &self->job, add_operand, &operands))
        return false;
    warn(self, bt_describe_open_lines(operands.n_lines));
    if (ids->len == 0)
        return true;
    warn(self, bt_describe_ignored_effects(outlined, ids, bt_drawing_common_group(outlined, ids)));
    g_autoptr(GPtrArray) curves = bt_region_combine(&g_array_index(areas, BtOperand, 0),
                                                    (int)areas->len, self->boolean, &self->job);
    if (!curves)
        return false;
    BT_IDS_FOREACH (id, ids)
        bt_document_copy_lines(self->document, *id);
    place_result(self, ids, curves);
    bt_document_delete(self->document, &g_array_index(ids, int, 1), (int)ids->len - 1);
    return true;
}

static bool offset(const Work *self)
{
    BT_IDS_FOREACH (id, self->ids) {
        const BtNode *node = bt_drawing_node(self->original, *id);
        BtOffset own = bt_props_orient_offset(&node->props, self->offset);
        g_autoptr(BtRecipe) recipe = bt_recipe_new(&(BtRecipe){
            .offset = own, .filled = node->props.style.fill.on, .tolerance = self->job.tolerance});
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
