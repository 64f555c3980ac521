/* Copies the source, with each element where its node now is. */
#include "io/svg/rewrite/private.h"
#include "io/svg/svg.h"

#define BLANKS " \t\r\n"
#define INDENT "  "

typedef struct {
    BtRewriter *rewriter;
    const BtSource *source;
    GString *text;
    bool prefixed; /* SVG's namespace is not the default one */
} Emitter;

static void emit_node(Emitter *self, int id, const char *gap);

static const BtElementSpan *span_of(const Emitter *self, int element)
{
    return bt_source_span(self->source, element);
}

static void copy_text(Emitter *self, size_t from, size_t to)
{
    g_string_append_len(self->text, self->source->text + from, (gssize)(to - from));
}

static size_t start_of_blanks(const Emitter *self, size_t at)
{
    while (at > 0 && strchr(BLANKS, self->source->text[at - 1]))
        at--;
    return at;
}

/* The line end and the indentation before an element, if it has a line of its own. */
static char *gap_before(const Emitter *self, int element)
{
    const char *text = self->source->text;
    size_t end = span_of(self, element)->start, first = start_of_blanks(self, end), at = end;
    while (at > first && text[at] != '\n')
        at--;
    at -= at > first && text[at - 1] == '\r';
    return g_strndup(text + at, end - at);
}

/* Adds elements that are not the source's. */
static void add_markup(Emitter *self, const char *markup)
{
    g_autoptr(GString) own = g_string_new(markup);
    if (self->prefixed && *markup == '<')
        bt_tag_set(own, "xmlns", BT_SVG_NAMESPACE);
    g_string_append(self->text, own->str);
}

/* The element written anew; of a group, only its start tag. */
static GString *generate(Emitter *self, const BtPlan *plan)
{
    BtRewriter *rewriter = self->rewriter;
    BtSvgWriter *writer = &rewriter->writer;
    int parent = bt_drawing_parent(rewriter->drawing, plan->id);
    GString *text = writer->text = g_string_new(NULL);
    writer->in_clip = plan->in_clip;
    bt_svg_write_element(writer, plan->id, plan->space,
                         plan->in_clip ? bt_drawing_node(rewriter->drawing, parent)->props.matrix
                                       : bt_plan_of(rewriter, parent)->space);
    writer->in_clip = false;
    g_autofree char *id =
        plan->element ? bt_tag_get(self->source->text + span_of(self, plan->element)->start, "id")
                      : NULL;
    g_autofree char *attribute =
        id ? g_strdup_printf(strchr(id, '"') ? " id='%s'" : " id=\"%s\"", id) : NULL;
    if (attribute)
        g_string_insert(text, (gssize)strcspn(text->str, " />"), attribute);
    if (self->prefixed)
        bt_tag_set(text, "xmlns", BT_SVG_NAMESPACE);
    return text;
}

static GString *start_tag(Emitter *self, BtPlan *plan)
{
    GString *tag =
        plan->fresh ? generate(self, plan) : bt_source_start_tag(self->source, plan->element);
    bt_plan_apply(plan, tag, &self->rewriter->writer);
    plan->offset = self->text->len;
    return tag;
}

static void copy_element(Emitter *self, int element);

static void copy_content(Emitter *self, int element)
{
    size_t done = span_of(self, element)->content;
    for (int child = span_of(self, element)->first_child; child;
         child = span_of(self, child)->next) {
        copy_text(self, done, span_of(self, child)->start);
        copy_element(self, child);
        done = span_of(self, child)->end;
    }
    copy_text(self, done, span_of(self, element)->content_end);
}

/* An element whose content holds no nodes of their own. */
static void emit_leaf(Emitter *self, BtPlan *plan)
{
    g_autoptr(GString) tag = start_tag(self, plan);
    const BtElementSpan *span = span_of(self, plan->element);
    if (plan->content)
        bt_tag_open(tag);
    g_string_append(self->text, tag->str);
    if (plan->fresh || g_str_has_suffix(tag->str, "/>"))
        return;
    if (plan->content && self->prefixed && plan->id == BT_NO_NODE) {
        g_autoptr(GString) stops = g_string_new(plan->content);
        g_string_replace(stops, "<stop", "<stop xmlns=\"" BT_SVG_NAMESPACE "\"", 0);
        g_string_append(self->text, stops->str);
    } else if (plan->content) {
        g_string_append(self->text, plan->content);
    } else {
        copy_content(self, plan->element);
    }
    if (plan->rename || span->content_end == span->end)
        bt_append_end_tag(self->text, tag->str);
    else
        copy_text(self, span->content_end, span->end);
}

static void copy_element(Emitter *self, int element)
{
    BtPlan *plan = self->rewriter->by_element[element];
    if (plan && (plan->in_clip || plan->id == BT_NO_NODE)) {
        emit_leaf(self, plan);
        return;
    }
    copy_text(self, span_of(self, element)->start, span_of(self, element)->content);
    copy_content(self, element);
    copy_text(self, span_of(self, element)->content_end, span_of(self, element)->end);
}

static bool was_node(const Emitter *self, int element)
{
    return self->rewriter->original_ids[element] != BT_NO_NODE;
}

static bool has_survivor(const Emitter *self, int element)
{
    for (int child = span_of(self, element)->first_child; child; child = span_of(self, child)->next)
        if (was_node(self, child) &&
            (self->rewriter->by_element[child] || has_survivor(self, child)))
            return true;
    return false;
}

/* Whether something that is no node goes with the element that it is in. */
static bool goes_with_parent(const Emitter *self, int element, bool deleted)
{
    return bt_source_is(self->source, element, "title", "desc", "metadata", "animate",
                        "animateTransform", "animateMotion", "set") ||
           (deleted && bt_source_count_mentions(self->source, element) == 0 &&
            bt_source_is(self->source, element, "flowRoot", "foreignObject", "text", "path", "rect",
                         "use", "image", "g"));
}

/* What must stay of an element whose node is gone: itself, unseen, if something refers to it, and
 * else what is in it that is no node, such as definitions. */
static void emit_remains(Emitter *self, int element)
{
    const BtElementSpan *span = span_of(self, element);
    bool deleted = !has_survivor(self, element);
    if (deleted && bt_source_count_mentions(self->source, element) > 0) {
        add_markup(self, "<defs>");
        copy_element(self, element);
        g_string_append(self->text, "</defs>");
        return;
    }
    if (!bt_source_is(self->source, element, "g", "a", "svg"))
        return;
    size_t start = self->text->len;
    copy_text(self, span->start, span->content);
    size_t content = self->text->len;
    for (int child = span->first_child; child; child = span_of(self, child)->next) {
        if (was_node(self, child) && !self->rewriter->by_element[child])
            emit_remains(self, child);
        else if (!was_node(self, child) && !goes_with_parent(self, child, deleted))
            copy_element(self, child);
    }
    if (self->text->len == content)
        g_string_truncate(self->text, start);
    else
        copy_text(self, span->content_end, span->end);
}

/* Marks the most members that can stay where they are: the longest run whose elements are in order.
 */
static bool *find_staying(const Emitter *self, const BtNode *group, int element)
{
    int count = bt_node_n_members(group), longest = 0;
    g_autofree int *ends = g_new0(int, count + 1), *before = g_new0(int, count + 1);
    bool *stays = g_new0(bool, count + 1);
    for (int i = 0; i < count; i++) {
        int own = bt_plan_of(self->rewriter, bt_node_member(group, i))->element, low = 0;
        if (!own || !element || span_of(self, own)->parent != element)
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

typedef struct {
    const BtPlan *plan;
    const BtNode *node;
    const bool *stays;
    int next; /* member */
    const char *gap;
} Members;

static void emit_members_up_to(Emitter *self, Members *members, int end)
{
    for (; members->next < end; members->next++) {
        g_string_append(self->text, members->gap);
        emit_node(self, bt_node_member(members->node, members->next), members->gap);
    }
}

/* One of the source's children of a group, with the blanks before it. */
static void emit_child(Emitter *self, Members *members, int child)
{
    const BtRewriter *rewriter = self->rewriter;
    const BtPlan *plan = rewriter->by_element[child];
    bool ours = plan && was_node(self, child) &&
                bt_drawing_parent(rewriter->drawing, plan->id) == members->plan->id;
    int position = ours ? bt_drawing_position(rewriter->drawing, plan->id) : -1;
    if (ours && members->stays[position])
        emit_members_up_to(self, members, position);
    size_t start = self->text->len;
    copy_text(self, start_of_blanks(self, span_of(self, child)->start),
              span_of(self, child)->start);
    size_t content = self->text->len;
    bool dropped =
        (child == rewriter->original->background && rewriter->background) ||
        (members->plan->fresh && bt_source_is(self->source, members->plan->element, "switch"));
    if (ours && members->stays[position])
        emit_node(self, bt_node_member(members->node, members->next++), members->gap);
    else if (was_node(self, child) && !plan)
        emit_remains(self, child);
    else if (!was_node(self, child) && !dropped)
        copy_element(self, child);
    if (self->text->len == content)
        g_string_truncate(self->text, start);
}

static void emit_root_defs(Emitter *self, const char *gap)
{
    g_autoptr(GString) defs = g_string_new(NULL);
    bt_append_defs(defs, self->rewriter->writer.defs, gap);
    if (defs->len == 0)
        return;
    g_string_append(self->text, gap);
    add_markup(self, g_string_truncate(defs, defs->len - strlen(gap))->str);
}

static void emit_group(Emitter *self, BtPlan *plan, const char *outer_gap)
{
    const BtNode *node = bt_drawing_node(self->rewriter->drawing, plan->id);
    const BtElementSpan none = {0}, *span = plan->element ? span_of(self, plan->element) : &none;
    const char *background = plan->id == BT_ROOT ? self->rewriter->background : NULL;
    g_autoptr(GString) tag = start_tag(self, plan);
    g_autofree bool *stays = find_staying(self, node, plan->element);
    g_autofree char *gap =
        span->first_child ? gap_before(self, span->first_child)
                          : g_strconcat(outer_gap, strchr(outer_gap, '\n') ? INDENT : "", NULL);
    Members members = {plan, node, stays, 0, gap};
    bool closed = span->content_end == span->end;
    if (bt_node_n_members(node) > 0 || background)
        bt_tag_open(tag);
    g_string_append(self->text, tag->str);
    if (g_str_has_suffix(tag->str, "/>"))
        return;
    if (background && *background) {
        g_string_append(self->text, gap);
        add_markup(self, background);
    }
    size_t done = span->content;
    for (int child = span->first_child; child; child = span_of(self, child)->next) {
        copy_text(self, done, start_of_blanks(self, span_of(self, child)->start));
        emit_child(self, &members, child);
        done = span_of(self, child)->end;
    }
    size_t tail = MAX(start_of_blanks(self, span->content_end), done);
    copy_text(self, done, tail);
    emit_members_up_to(self, &members, bt_node_n_members(node));
    if (plan->id == BT_ROOT)
        emit_root_defs(self, gap);
    if (closed)
        g_string_append(self->text, outer_gap);
    else
        copy_text(self, tail, span->content_end);
    if (closed || plan->fresh)
        bt_append_end_tag(self->text, tag->str);
    else
        copy_text(self, span->content_end, span->end);
}

static void emit_node(Emitter *self, int id, const char *gap)
{
    BtPlan *plan = bt_plan_of(self->rewriter, id);
    if (bt_node_is_container(bt_drawing_node(self->rewriter->drawing, id)) &&
        !bt_plan_is_clone(self->rewriter, plan))
        emit_group(self, plan, gap);
    else
        emit_leaf(self, plan);
}

static GString *emit(BtRewriter *rewriter)
{
    const BtSource *source = rewriter->source;
    const BtElementSpan *root = bt_source_span(source, 1);
    const char *name = source->text + root->start;
    Emitter self = {rewriter, source, g_string_new_len(source->text, (gssize)root->start),
                    strcspn(name, ":") < strcspn(name, "/>" BLANKS)};
    g_ptr_array_set_size(rewriter->writer.defs, 0);
    g_hash_table_remove_all(rewriter->writer.known_defs);
    for (guint i = 0; i < rewriter->plans->len; i++)
        ((BtPlan *)rewriter->plans->pdata[i])->offset = G_MAXSIZE;
    emit_node(&self, BT_ROOT, "\n");
    return g_string_append(self.text, source->text + root->end);
}

static int count_uses(const char *text, const char *prefix)
{
    int count = 0;
    for (const char *at = text; (at = strstr(at, prefix)); at++)
        count += at > text && strchr(BLANKS, at[-1]);
    return count;
}

/* Whether it had to. */
static bool declare_namespace(BtRewriter *self, const GString *text, const char *prefix,
                              const char *uri)
{
    g_autofree char *name = g_strconcat("xmlns:", prefix, NULL),
                    *use = g_strconcat(prefix, ":", NULL);
    g_autofree char *declared =
        bt_tag_get(self->source->text + bt_source_span(self->source, 1)->start, name);
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    if (declared || bt_plan_find(root, name) ||
        count_uses(text->str, use) <= count_uses(self->source->text, use))
        return false;
    bt_plan_set(root, name, uri, BT_SET_ATTRIBUTE);
    return true;
}

GString *bt_rewriter_emit(BtRewriter *self)
{
    g_autoptr(GString) text = emit(self);
    bool data = declare_namespace(self, text, "batten", BT_DATA_NAMESPACE),
         links = declare_namespace(self, text, "xlink", BT_XLINK_NAMESPACE);
    return data || links ? emit(self) : g_steal_pointer(&text);
}
