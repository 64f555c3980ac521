/* Copies the source with every plan carried out, and each element where its node now is.
 *
 * The walk follows the drawing's tree. Within a group it runs through the source's children and the
 * node's members side by side: whatever is not a node is copied where it stands, and so are as many
 * members as possible. The others are put in between those. */
#include "io/svg/rewrite/emitter.h"
#include "io/svg/svg.h"

#define INDENT "  "

static void emit_node(BtEmitter *self, int id, const char *gap);

char *bt_indent_further(const char *gap)
{
    return g_strconcat(gap, strchr(gap, '\n') ? INDENT : "", NULL);
}

void bt_emit_text(BtEmitter *self, size_t from, size_t to)
{
    g_string_append_len(self->text, self->source->text + from, (gssize)(to - from));
}

void bt_note_addition(BtEmitter *self, size_t start, bool standalone)
{
    BtAddition addition = {start, self->text->len, standalone};
    g_array_append_val(self->rewriter->additions, addition);
}

/* Where the blanks begin that end at an offset of the source. */
static size_t start_of_blanks(const BtEmitter *self, size_t at)
{
    while (at > 0 && strchr(BT_XML_BLANKS, self->source->text[at - 1]))
        at--;
    return at;
}

static char *gap_before(const BtEmitter *self, int element)
{
    const char *text = self->source->text;
    size_t end = bt_emitter_span(self, element)->start, first = start_of_blanks(self, end),
           at = end;
    while (at > first && text[at] != '\n')
        at--;
    if (at > first && text[at - 1] == '\r')
        at--;
    return g_strndup(text + at, end - at);
}

void bt_emit_markup(BtEmitter *self, const char *markup)
{
    g_autoptr(GString) own = g_string_new(markup);
    if (self->prefixed)
        bt_tag_set(own, "xmlns", BT_SVG_NAMESPACE);
    bt_source_avoid_ids(self->source, own);
    self->has_data |= strstr(markup, " batten:") != NULL;
    self->has_links |= strstr(markup, " xlink:href=") != NULL;
    g_string_append(self->text, own->str);
}

/* Where elements share an id, references lead to the first. One that would now come before that
 * element, or outlive it, would take them over, and so it gets an id of its own. */
static void keep_references(const BtEmitter *self, int element, GString *tag)
{
    g_autofree char *id = bt_tag_get(tag->str, "id");
    int owner = id ? bt_source_owner(self->source, id) : 0;
    if (!owner || owner == element || self->emitted[owner] ||
        bt_source_count_mentions(self->source, owner) == 0)
        return;
    g_autoptr(GString) own = g_string_new(id);
    g_string_append_printf(own, "-%d", element);
    while (bt_source_uses_id(self->source, own->str))
        g_string_append_c(own, '_');
    bt_tag_set(tag, "id", own->str);
}

void bt_emit_start_tag(BtEmitter *self, int element, GString *tag)
{
    if (element)
        keep_references(self, element, tag);
    self->emitted[element] = true;
    g_string_append_len(self->text, tag->str, (gssize)tag->len);
}

/* An element that has left its group takes along the namespaces that it had from there. */
static void keep_namespaces(const BtEmitter *self, int element, GString *tag)
{
    const BtSource *source = self->source;
    for (int outer = bt_source_span(source, element)->parent; outer > 1;
         outer = bt_source_span(source, outer)->parent) {
        g_auto(GStrv) names = bt_tag_list_names(bt_source_tag(source, outer));
        for (char **name = names; *name; name++) {
            if (!g_str_has_prefix(*name, "xmlns"))
                continue;
            g_autofree char *own = bt_source_get(source, outer, *name),
                            *roots = bt_source_get(source, 1, *name);
            if (g_strcmp0(own, roots) != 0)
                bt_tag_copy(tag, bt_source_tag(source, outer), *name);
        }
    }
}

static bool has_left_group(const BtEmitter *self, const BtPlan *plan)
{
    if (!plan->element || plan->id == BT_NO_NODE || plan->id == BT_ROOT || plan->in_clip)
        return false;
    int parent = bt_drawing_parent(self->rewriter->drawing, plan->id);
    return bt_plan_of(self->rewriter, parent)->element !=
           bt_emitter_span(self, plan->element)->parent;
}

/* The patched start tag that is to come next in the text. Only a fresh element sets *rest. */
static GString *make_start_tag(BtEmitter *self, BtPlan *plan, char **rest)
{
    GString *tag = plan->fresh ? bt_fresh_start_tag(self, plan, rest)
                               : bt_source_start_tag(self->source, plan->element);
    bt_rewriter_apply(self->rewriter, plan, tag);
    if (has_left_group(self, plan))
        keep_namespaces(self, plan->element, tag);
    if (plan->fresh || plan->patches->len > 0)
        self->has_data |= strstr(tag->str, "batten:") != NULL;
    plan->offset = self->text->len;
    return tag;
}

static void copy_content(BtEmitter *self, int element)
{
    size_t done = bt_emitter_span(self, element)->content;
    BT_SOURCE_FOREACH_CHILD (child, self->source, element) {
        bt_emit_text(self, done, bt_emitter_span(self, child)->start);
        bt_emit_copy(self, child);
        done = bt_emitter_span(self, child)->end;
    }
    bt_emit_text(self, done, bt_emitter_span(self, element)->content_end);
}

static void emit_new_stops(BtEmitter *self, const char *markup)
{
    g_autoptr(GString) stops = g_string_new(markup);
    size_t start = self->text->len;
    if (self->prefixed)
        g_string_replace(stops, "<stop", "<stop xmlns=\"" BT_SVG_NAMESPACE "\"", 0);
    g_string_append(self->text, stops->str);
    bt_note_addition(self, start, false);
}

/* Appends an element whose content holds no nodes of their own. */
static void emit_leaf(BtEmitter *self, BtPlan *plan)
{
    g_autofree char *rest = NULL;
    g_autoptr(GString) tag = make_start_tag(self, plan, &rest);
    const BtElementSpan *span = bt_emitter_span(self, plan->element);
    if (plan->fresh) {
        bt_emit_fresh_leaf(self, plan, tag, rest);
        return;
    }
    if (plan->content)
        bt_tag_open(tag);
    bt_emit_start_tag(self, plan->element, tag);
    if (g_str_has_suffix(tag->str, "/>"))
        return;
    if (!plan->content)
        copy_content(self, plan->element);
    else if (plan->id == BT_NO_NODE)
        emit_new_stops(self, plan->content);
    else
        g_string_append(self->text, plan->content);
    if (plan->rename || span->content_end == span->end)
        bt_append_end_tag(self->text, tag->str);
    else
        bt_emit_text(self, span->content_end, span->end);
}

void bt_emit_copy(BtEmitter *self, int element)
{
    BtPlan *plan = self->rewriter->by_element[element];
    const BtElementSpan *span = bt_emitter_span(self, element);
    if (plan && (plan->in_clip || plan->id == BT_NO_NODE)) {
        emit_leaf(self, plan);
    } else if (bt_element_holds_operands(self->source, element)) {
        bt_emit_remains(self, element, "");
    } else {
        g_autoptr(GString) tag = bt_source_start_tag(self->source, element);
        bt_emit_start_tag(self, element, tag);
        copy_content(self, element);
        bt_emit_text(self, span->content_end, span->end);
    }
}

/* Marks the members that stay where they are: the longest subsequence whose elements are children
 * of `element` and still in order, found by patience sorting. `ends[k]` is the member that ends the
 * best subsequence of length k + 1, and `before[i]` the one that comes before member i in it. */
static bool *find_staying(const BtEmitter *self, const BtNode *group, int element)
{
    int count = bt_node_n_members(group), longest = 0;
    g_autofree int *ends = g_new0(int, count + 1), *before = g_new0(int, count + 1);
    bool *stays = g_new0(bool, count + 1);
    for (int i = 0; i < count; i++) {
        int own = bt_plan_of(self->rewriter, bt_node_member(group, i))->element, low = 0;
        if (!own || !element || bt_emitter_span(self, own)->parent != element)
            continue;
        for (int high = longest; low < high;) {
            int middle = (low + high) / 2;
            if (bt_plan_of(self->rewriter, bt_node_member(group, ends[middle]))->element < own)
                low = middle + 1;
            else
                high = middle;
        }
        before[i] = low > 0 ? ends[low - 1] : -1;
        ends[low] = i;
        longest = MAX(longest, low + 1);
    }
    for (int i = longest > 0 ? ends[longest - 1] : -1; i >= 0; i = before[i])
        stays[i] = true;
    return stays;
}

/* How far the members of one group have been written. */
typedef struct {
    const BtPlan *plan;
    const BtNode *node;
    const bool *stays; /* By position; see find_staying(). */
    int next;          /* The position of the first member that is not yet written. */
    const char *gap;
} Members;

void bt_emit_member(BtEmitter *self, int id, const char *gap)
{
    const BtPlan *plan = bt_plan_of(self->rewriter, id);
    /* An operand without an element is all in its boolean's editing data. */
    if (!plan->operand || plan->element)
        g_string_append(self->text, gap);
    emit_node(self, id, gap);
}

static void emit_members_up_to(BtEmitter *self, Members *members, int end)
{
    for (; members->next < end; members->next++)
        bt_emit_member(self, bt_node_member(members->node, members->next), members->gap);
}

/* Appends a child that is not a node. The alternatives of a switch that has become a plain group
 * must not show. */
static void emit_other_child(BtEmitter *self, const BtPlan *group, int child)
{
    if (child == self->rewriter->original->background && self->rewriter->background)
        return;
    if (group->fresh && bt_source_is(self->source, group->element, "switch") &&
        !bt_source_is(self->source, child, "title", "desc", "metadata"))
        bt_emit_unseen(self, child);
    else
        bt_emit_copy(self, child);
}

/* Appends what becomes of one of the source's children of a group, with the blanks before it. */
static void emit_child(BtEmitter *self, Members *members, int child)
{
    const BtRewriter *rewriter = self->rewriter;
    const BtPlan *plan = rewriter->by_element[child];
    size_t child_start = bt_emitter_span(self, child)->start;
    bool was_node = bt_element_was_node(rewriter, child);
    bool is_member =
        plan && was_node && bt_drawing_parent(rewriter->drawing, plan->id) == members->plan->id;
    int position = is_member ? bt_drawing_position(rewriter->drawing, plan->id) : -1;
    bool stays = is_member && members->stays[position];
    if (stays)
        emit_members_up_to(self, members, position);
    size_t start = self->text->len;
    bt_emit_text(self, start_of_blanks(self, child_start), child_start);
    size_t content = self->text->len;
    if (stays)
        emit_node(self, bt_node_member(members->node, members->next++), members->gap);
    else if (!was_node)
        emit_other_child(self, members->plan, child);
    else if (!plan)
        bt_emit_remains(self, child, members->gap);
    if (self->text->len == content)
        g_string_truncate(self->text, start);
}

static void emit_background(BtEmitter *self, const char *gap)
{
    size_t start = g_string_append(self->text, gap)->len;
    bt_emit_markup(self, self->rewriter->background);
    bt_note_addition(self, start, true);
}

/* Appends the definitions that the patches and the fresh elements need. */
static void emit_new_defs(BtEmitter *self, const char *gap)
{
    const GPtrArray *defs = self->rewriter->writer.defs;
    g_autoptr(GString) markup = g_string_new(NULL);
    bool inherits = false;
    if (defs->len == 0)
        return;
    for (guint i = 0; i < defs->len; i++)
        inherits |= !g_str_has_prefix(defs->pdata[i], "<linearGradient") &&
                    !g_str_has_prefix(defs->pdata[i], "<radialGradient");
    bt_append_defs(markup, defs, gap);
    size_t start = g_string_append(self->text, gap)->len;
    bt_emit_markup(self, g_string_truncate(markup, markup->len - strlen(gap))->str);
    bt_note_addition(self, start, inherits);
}

static void emit_group(BtEmitter *self, BtPlan *plan, const char *outer_gap)
{
    const BtNode *node = bt_drawing_node(self->rewriter->drawing, plan->id);
    const BtElementSpan none = {0},
                        *span = plan->element ? bt_emitter_span(self, plan->element) : &none;
    const char *background = plan->id == BT_ROOT ? self->rewriter->background : NULL;
    g_autofree char *rest = NULL;
    g_autoptr(GString) tag = make_start_tag(self, plan, &rest);
    g_autofree bool *stays = find_staying(self, node, plan->element);
    g_autofree char *gap =
        span->first_child ? gap_before(self, span->first_child) : bt_indent_further(outer_gap);
    Members members = {plan, node, stays, 0, gap};
    bool had_end_tag = span->content_end < span->end;
    if (bt_node_n_members(node) > 0 || background)
        bt_tag_open(tag);
    bt_emit_start_tag(self, plan->element, tag);
    if (g_str_has_suffix(tag->str, "/>"))
        return;
    if (background && *background)
        emit_background(self, gap);
    size_t done = span->content;
    for (int child = span->first_child; child; child = bt_emitter_span(self, child)->next) {
        bt_emit_text(self, done, start_of_blanks(self, bt_emitter_span(self, child)->start));
        emit_child(self, &members, child);
        done = bt_emitter_span(self, child)->end;
    }
    size_t last_blanks = MAX(start_of_blanks(self, span->content_end), done);
    bt_emit_text(self, done, last_blanks);
    emit_members_up_to(self, &members, bt_node_n_members(node));
    if (plan->id == BT_ROOT)
        emit_new_defs(self, gap);
    if (had_end_tag)
        bt_emit_text(self, last_blanks, span->content_end);
    else
        g_string_append(self->text, outer_gap);
    if (had_end_tag && !plan->fresh)
        bt_emit_text(self, span->content_end, span->end);
    else
        bt_append_end_tag(self->text, tag->str);
}

static void emit_node(BtEmitter *self, int id, const char *gap)
{
    BtPlan *plan = bt_plan_of(self->rewriter, id);
    const BtNode *node = bt_drawing_node(self->rewriter->drawing, id);
    if (plan->operand && !plan->element) {
        bt_emit_operands(self, plan, gap);
    } else if (bt_node_is_container(node) && !bt_plan_is_clone(self->rewriter, plan)) {
        emit_group(self, plan, gap);
    } else {
        if (node->props.boolean)
            bt_emit_operands(self, plan, gap);
        emit_leaf(self, plan);
    }
}

/* Plans a declaration on the root, and gives true, unless there is one already. */
static bool declare_namespace(BtRewriter *self, const char *name, const char *uri)
{
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    if (bt_tag_has(bt_source_tag(self->source, 1), name) || bt_plan_find(root, name))
        return false;
    bt_plan_set(root, name, uri, BT_SET_ATTRIBUTE);
    return true;
}

GString *bt_rewriter_emit(BtRewriter *self)
{
    const BtElementSpan *root = bt_source_span(self->source, 1);
    const char *root_tag = bt_source_tag(self->source, 1);
    g_autoptr(GString) text = g_string_new_len(self->source->text, (gssize)root->start);
    g_autofree bool *emitted = g_new0(bool, self->source->elements->len);
    BtEmitter emitter = {.rewriter = self,
                         .source = self->source,
                         .text = text,
                         .prefixed = strcspn(root_tag, ":") < strcspn(root_tag, "/>" BT_XML_BLANKS),
                         .emitted = emitted};
    g_ptr_array_set_size(self->writer.defs, 0);
    g_hash_table_remove_all(self->writer.known_defs);
    g_array_set_size(self->additions, 0);
    for (guint i = 0; i < self->plans->len; i++)
        ((BtPlan *)self->plans->pdata[i])->offset = BT_NOT_EMITTED;
    emit_node(&emitter, BT_ROOT, "\n");
    g_string_append(text, self->source->text + root->end);

    /* Only now is it known which prefixes the root must declare. */
    bool data = emitter.has_data && declare_namespace(self, "xmlns:batten", BT_DATA_NAMESPACE),
         links = emitter.has_links && declare_namespace(self, "xmlns:xlink", BT_XLINK_NAMESPACE);
    return data || links ? bt_rewriter_emit(self) : g_steal_pointer(&text);
}
