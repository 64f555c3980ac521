/* Writes an element afresh from its node. If it takes the place of an element of the source, it
 * keeps whatever that had apart from its geometry and its style: the id, the class, data
 * attributes, event handlers, a title, a description and so on. */
#include "io/svg/rewrite/emitter.h"
#include "io/svg/svg.h"

/* Whether an attribute would be wrong or misleading on the new element. */
static bool is_outdated(const BtSource *source, const char *name)
{
    static const char *const names[] = {
        "style",  "font",       "x1",           "y1",        "x2",
        "y2",     "points",     "pathLength",   "dx",        "dy",
        "rotate", "textLength", "lengthAdjust", "viewBox",   "preserveAspectRatio",
        "href",   "version",    "xmlns",        "xml:space", "data-name",
        NULL};
    g_autofree char *other_prefix = bt_source_alias(source, "batten:");
    if (g_str_equal(name, "inkscape:label"))
        return false;
    return bt_css_is_property(name) || g_strv_contains(names, name) ||
           g_str_has_suffix(name, ":href") || g_str_has_prefix(name, "batten:") ||
           g_str_has_prefix(name, "sodipodi:") || g_str_has_prefix(name, "inkscape:") ||
           (other_prefix && g_str_has_prefix(name, other_prefix));
}

static void keep_attributes(const BtSource *source, int element, GString *tag)
{
    const char *old = bt_source_tag(source, element);
    g_auto(GStrv) names = bt_tag_list_names(old);
    /* Each goes first in the tag, so going backward keeps their order. */
    for (guint i = g_strv_length(names); i > 0; i--)
        if (!is_outdated(source, names[i - 1]))
            bt_tag_copy(tag, old, names[i - 1]);
    if (bt_tag_has(old, "inkscape:label"))
        bt_tag_set(tag, "data-name", NULL);
}

GString *bt_fresh_start_tag(BtEmitter *self, const BtPlan *plan, char **rest)
{
    BtRewriter *rewriter = self->rewriter;
    BtSvgWriter *writer = &rewriter->writer;
    int parent = bt_drawing_parent(rewriter->drawing, plan->id);
    BtAffine parent_space = plan->in_clip ? bt_drawing_node(rewriter->drawing, parent)->props.matrix
                                          : bt_plan_of(rewriter, parent)->space;
    GString *tag = writer->text = g_string_new(NULL);
    writer->in_clip = plan->in_clip;
    bt_svg_write_element(writer, plan->id, plan->space, parent_space);
    writer->in_clip = false;
    bt_source_avoid_ids(self->source, tag);
    self->has_links |= strstr(tag->str, " xlink:href=") != NULL;

    size_t length = bt_tag_length(tag->str);
    *rest = g_strdup(tag->str + length);
    g_string_truncate(tag, length);
    if (plan->element)
        keep_attributes(self->source, plan->element, tag);
    if (self->prefixed)
        bt_tag_set(tag, "xmlns", BT_SVG_NAMESPACE);
    return tag;
}

/* The parts of a text, and the paths of a stroke of varying width, are written anew. */
static void keep_children(BtEmitter *self, int element)
{
    bt_emit_comments(self, element, "");
    BT_SOURCE_FOREACH_CHILD (child, self->source, element)
        if (!bt_element_was_node(self->rewriter, child) &&
            !bt_source_is(self->source, child, "tspan", "textPath", "tref", "altGlyph", "a",
                          "path"))
            bt_emit_copy(self, child);
}

void bt_emit_fresh_leaf(BtEmitter *self, const BtPlan *plan, GString *tag, const char *rest)
{
    const BtNode *node = bt_drawing_node(self->rewriter->drawing, plan->id);
    const BtElementSpan *old = bt_emitter_span(self, plan->element);
    bool had_content = plan->element && memchr(self->source->text + old->content, '<',
                                               old->content_end - old->content);
    size_t start = self->text->len;
    if (had_content)
        bt_tag_open(tag);
    bt_emit_start_tag(self, plan->element, tag);
    /* All the properties of a shape's own tag are checked and patched, so it needs no shield. */
    if (!bt_node_draws_curves(node))
        bt_note_addition(self, start, node->kind == BT_FOREIGN);
    if (had_content)
        keep_children(self, plan->element);
    start = self->text->len;
    g_string_append(self->text, rest);
    if (*rest)
        bt_note_addition(self, start, false);
    else if (had_content)
        bt_append_end_tag(self->text, tag->str);
}
