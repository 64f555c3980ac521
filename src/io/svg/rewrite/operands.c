/* Keeps the elements of a live boolean's operands, with their ids, classes and descriptions.
 *
 * A boolean is saved as one path, whose editing data holds the operands' curves and styles. Their
 * elements are moved as they are into a `defs` just before that path. Each gets a key, and the path
 * lists the keys of its operands in painting order, with 0 for one that has no element:
 *
 *     <defs batten:role="operands"><rect id="a" batten:operand="1"/></defs>
 *     <path d="…" batten:shape="…" batten:operands="1 0"/>
 *
 * Reading follows the keys (bt_svg_link_operands), so an operand that later leaves its boolean has
 * its element again, which is then patched like any other. */
#include "io/svg/rewrite/emitter.h"
#include "io/svg/stored.h"

/* An element's key in the source, or 0. */
static int old_key(const BtSource *source, int element)
{
    g_autofree char *text = bt_source_get(source, element, BT_OPERAND_KEY);
    return text ? bt_svg_parse_operand_key(text) : 0;
}

static GHashTable *list_old_keys(const BtSource *source)
{
    GHashTable *keys = g_hash_table_new(NULL, NULL);
    for (int element = 1; element < (int)source->elements->len; element++)
        g_hash_table_add(keys, GINT_TO_POINTER(old_key(source, element)));
    return keys;
}

static void set_key(BtPlan *plan, int key)
{
    g_autofree char *text = g_strdup_printf("%d", key);
    bt_plan_set(plan, BT_OPERAND_KEY, text, BT_SET_ATTRIBUTE);
}

static void give_keys(BtRewriter *self)
{
    g_autoptr(GHashTable) taken = NULL;
    int last = 0;
    for (guint i = 0; i < self->plans->len; i++) {
        BtPlan *plan = self->plans->pdata[i];
        if (!plan->element || plan->id == BT_NO_NODE)
            continue;
        int key = old_key(self->source, plan->element);
        if (plan->operand && !key) {
            taken = taken ? taken : list_old_keys(self->source);
            do
                key = ++last;
            while (g_hash_table_contains(taken, GINT_TO_POINTER(key)));
        }
        if (plan->operand)
            set_key(plan, key);
        else if (key)
            bt_plan_set(plan, BT_OPERAND_KEY, NULL, BT_SET_ATTRIBUTE);
    }
}

static void list_keys(BtRewriter *self, BtPlan *boolean)
{
    g_autoptr(GArray) ids = bt_drawing_list(self->drawing, boolean->id, BT_LIST_NODES);
    g_autoptr(GString) keys = g_string_new(NULL);
    bool any = false;
    for (guint i = 1; i < ids->len; i++) {
        const BtPatch *key =
            bt_plan_find(bt_plan_of(self, g_array_index(ids, int, i)), BT_OPERAND_KEY);
        g_string_append_printf(keys, "%s%s", i > 1 ? " " : "", key ? key->value : "0");
        any |= key != NULL;
    }
    bt_plan_set(boolean, BT_OPERAND_KEYS, any ? keys->str : NULL, BT_SET_ATTRIBUTE);
}

/* A fresh element has this list from the writer, and one whose data stands has it from the source.
 */
static void list_effects(BtRewriter *self, BtPlan *boolean)
{
    GPtrArray *defs = bt_defs_new();
    g_autofree char *effects = bt_svg_list_operand_effects(
        self->drawing, bt_drawing_node(self->drawing, boolean->id), defs);
    bt_plan_set(boolean, BT_OPERAND_EFFECTS, effects, BT_SET_ATTRIBUTE);
    bt_plan_find(boolean, BT_OPERAND_EFFECTS)->defs = defs;
}

void bt_rewriter_link_operands(BtRewriter *self)
{
    give_keys(self);
    for (guint i = 0; i < self->plans->len; i++) {
        BtPlan *plan = self->plans->pdata[i];
        if (plan->id == BT_NO_NODE || !bt_drawing_node(self->drawing, plan->id)->props.boolean)
            continue;
        if (!plan->in_clip)
            list_keys(self, plan);
        if (plan->redrawn && !plan->fresh)
            list_effects(self, plan);
    }
}

bool bt_element_holds_operands(const BtSource *source, int element)
{
    g_autofree char *role = bt_source_is(source, element, "defs")
                                ? bt_source_get(source, element, "batten:role")
                                : NULL;
    return g_strcmp0(role, BT_OPERANDS_ROLE) == 0;
}

void bt_emit_operands(BtEmitter *self, const BtPlan *plan, const char *gap)
{
    const BtNode *node = bt_drawing_node(self->rewriter->drawing, plan->id);
    g_autofree char *inner_gap = plan->operand ? g_strdup(gap) : bt_indent_further(gap);
    size_t start = self->text->len;
    /* The operands of an inner boolean share the `defs` of the outermost. */
    if (!plan->operand)
        bt_emit_markup(self, "<defs batten:role=\"" BT_OPERANDS_ROLE "\">");
    size_t content = self->text->len;
    for (int i = 0; i < bt_node_n_members(node); i++)
        bt_emit_member(self, bt_node_member(node, i), inner_gap);
    if (self->text->len == content)
        g_string_truncate(self->text, start);
    else if (!plan->operand)
        g_string_append_printf(self->text, "%s</defs>%s", gap, gap);
}
