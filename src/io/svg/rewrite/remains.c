/* Decides what stays of an element whose node was deleted or ungrouped. The rule is that only what
 * the user saw and removed may go: an element that others refer to stays out of sight, and so do
 * the definitions in a group. Whatever Batten cannot show stays where it was. */
#include "io/svg/rewrite/emitter.h"

/* Whether any node that was in an element is still in the drawing. */
static bool has_survivor(const BtEmitter *self, int element)
{
    BT_SOURCE_FOREACH_CHILD (child, self->source, element)
        if (bt_element_was_node(self->rewriter, child) &&
            (self->rewriter->by_element[child] || has_survivor(self, child)))
            return true;
    return false;
}

void bt_emit_unseen(BtEmitter *self, int element)
{
    bt_emit_markup(self, "<defs>");
    bt_emit_copy(self, element);
    g_string_append(self->text, "</defs>");
}

void bt_emit_comments(BtEmitter *self, int element, const char *gap)
{
    const char *text = self->source->text;
    const BtElementSpan *span = bt_emitter_span(self, element);
    int child = span->first_child;
    for (size_t at = span->content; (at += strcspn(text + at, "<")) < span->content_end;) {
        if (child && at == bt_emitter_span(self, child)->start) {
            at = bt_emitter_span(self, child)->end;
            child = bt_emitter_span(self, child)->next;
            continue;
        }
        size_t end = bt_skip_markup(text + at) - text;
        if (strncmp(text + at, "<![", 3) != 0) {
            bt_emit_text(self, at, end);
            g_string_append(self->text, gap);
        }
        at = end;
    }
}

/* Whether a child that is not a node means nothing without the group that is gone. In a deleted
 * group, that includes shapes too empty to have been read. */
static bool goes_with_group(const BtEmitter *self, int child, bool deleted)
{
    if (bt_source_is(self->source, child, "title", "desc", "animate", "animateTransform",
                     "animateMotion", "set"))
        return true;
    return deleted && bt_source_count_mentions(self->source, child) == 0 &&
           bt_source_is(self->source, child, "metadata", "text", "path", "rect", "use", "image",
                        "g");
}

/* The group's own tags stay around what is left, for the styles and namespaces that it passes on.
 * A switch becomes a `defs`, or it would show the next of its alternatives. */
static void emit_emptied_group(BtEmitter *self, int element, bool deleted)
{
    g_autoptr(GString) tag = bt_source_start_tag(self->source, element);
    size_t start = self->text->len;
    if (bt_source_is(self->source, element, "switch"))
        bt_tag_rename(tag, "defs");
    bt_emit_start_tag(self, element, tag);
    size_t content = self->text->len;
    BT_SOURCE_FOREACH_CHILD (child, self->source, element) {
        bool was_node = bt_element_was_node(self->rewriter, child);
        if (was_node && !self->rewriter->by_element[child])
            bt_emit_remains(self, child, "");
        else if (!was_node && !goes_with_group(self, child, deleted))
            bt_emit_copy(self, child);
    }
    self->emitted[element] = self->text->len > content;
    if (self->emitted[element])
        bt_append_end_tag(self->text, tag->str);
    else
        g_string_truncate(self->text, start);
}

/* Appends the comments of a group that was ungrouped, and of those in it that were too. */
static void emit_loose_comments(BtEmitter *self, int element, const char *gap)
{
    bt_emit_comments(self, element, gap);
    BT_SOURCE_FOREACH_CHILD (child, self->source, element)
        if (bt_element_was_node(self->rewriter, child) && !self->rewriter->by_element[child] &&
            has_survivor(self, child))
            emit_loose_comments(self, child, gap);
}

void bt_emit_remains(BtEmitter *self, int element, const char *gap)
{
    bool deleted = !has_survivor(self, element);
    int parent = bt_emitter_span(self, element)->parent;
    bool outermost =
        self->rewriter->by_element[parent] || !bt_element_was_node(self->rewriter, parent);
    if (bt_element_holds_operands(self->source, element)) {
        emit_emptied_group(self, element, false);
    } else if (deleted && bt_source_count_mentions(self->source, element) > 0) {
        bt_emit_unseen(self, element);
    } else if (bt_source_is(self->source, element, "g", "a", "svg", "switch")) {
        size_t start = self->text->len;
        if (!deleted && outermost)
            emit_loose_comments(self, element, gap);
        size_t comments_end = self->text->len;
        emit_emptied_group(self, element, deleted);
        if (comments_end > start && self->text->len == comments_end)
            g_string_truncate(self->text, comments_end - strlen(gap));
    }
}
