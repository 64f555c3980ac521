/* The state of copying the source once, shared by the files that write parts of the text. A `gap`
 * is the line end and indentation that go before an element. */
#pragma once

#include "io/svg/rewrite/private.h"

typedef struct {
    BtRewriter *rewriter;
    const BtSource *source;
    GString *text;
    bool prefixed; /* Whether the source writes SVG's elements with a prefix, as in svg:path. */
    bool *emitted; /* By element, whether its start tag is in the text so far. */
    bool has_data, has_links; /* Whether anything new uses the prefix batten, or xlink. */
} BtEmitter;

static inline const BtElementSpan *bt_emitter_span(const BtEmitter *self, int element)
{
    return bt_source_span(self->source, element);
}

/* emit.c */

char *bt_indent_further(const char *gap);
/* Copies a stretch of the source as it is. */
void bt_emit_text(BtEmitter *self, size_t from, size_t to);
/* Appends markup that is not the source's. */
void bt_emit_markup(BtEmitter *self, const char *markup);
/* Appends an element's start tag, which the caller may have changed. The element may be 0. */
void bt_emit_start_tag(BtEmitter *self, int element, GString *tag);
/* Copies an element that is not a node of the tree, with any patches to it or to what is in it. */
void bt_emit_copy(BtEmitter *self, int element);
/* Appends a gap and a node with all that is in it, or nothing if the node has nothing to write. */
void bt_emit_member(BtEmitter *self, int id, const char *gap);
/* Lists the text from `start` to its present end as an addition. */
void bt_note_addition(BtEmitter *self, size_t start, bool standalone);

/* fresh.c */

/* The start tag of a fresh element. *rest gets what follows that, unless the node is a group. */
GString *bt_fresh_start_tag(BtEmitter *self, const BtPlan *plan, char **rest);
/* Appends a fresh element that is not a group, given those two parts. */
void bt_emit_fresh_leaf(BtEmitter *self, const BtPlan *plan, GString *tag, const char *rest);

/* remains.c */

/* Appends what must stay of an element whose node is gone, which is often nothing. */
void bt_emit_remains(BtEmitter *self, int element, const char *gap);
/* Copies an element into a `defs`, where it does not show. */
void bt_emit_unseen(BtEmitter *self, int element);
/* Appends each comment and processing instruction between an element's children, and a gap. */
void bt_emit_comments(BtEmitter *self, int element, const char *gap);

/* operands.c */

/* Whether an element is a `defs` in which an earlier save put operands. */
bool bt_element_holds_operands(const BtSource *source, int element);
/* Appends the elements of the operands in a boolean, or in a group that is itself an operand. */
void bt_emit_operands(BtEmitter *self, const BtPlan *plan, const char *gap);
