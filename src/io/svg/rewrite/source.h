/* The text of a well-formed XML file, with the place of each element in it. The parser's tree has
 * lost the spelling, so the rewriter copies from this instead. Elements are numbered as in that
 * tree: from 1 in document order, with 0 for none. */
#pragma once

#include "io/format.h"

typedef struct {
    /* Offsets into the text. The last three are equal for <empty/>. */
    size_t start, content, content_end, end;
    int parent, first_child, next;
} BtElementSpan;

typedef struct {
    char *text;       /* In UTF-8, with the file's own line ends and any byte-order mark. */
    GArray *elements; /* Use bt_source_span(). */

    /* The rest is filled in by bt_source_decode() only. */
    char *encoding;
    char *other_data_prefix; /* The root's prefix for Batten's namespace, if it is not "batten". */
    GHashTable *owners;      /* From an id to the first element that has it. */
    GHashTable *mentions;    /* From an id to the number of references to it. */
} BtSource;

/* What follows the tag, comment or the like that starts at `at`. A document type counts as ending
 * where its declarations start. */
const char *bt_skip_markup(const char *at);
/* A file's text in UTF-8, inflated if need be, or NULL. Sets *encoding to the file's own. */
char *bt_decode_xml(GBytes *file, char **encoding);

/* Gives NULL unless it finds the `n_elements` elements that the parser found. If entities hold some
 * of them, all entities are expanded. */
BtSource *bt_source_decode(GBytes *file, int n_elements);
/* Finds the elements of a text that is in UTF-8 already. */
BtSource *bt_source_new(const char *text);
void bt_source_free(BtSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtSource, bt_source_free)
/* Appends a text to `bytes` in the source's encoding. */
void bt_source_encode(const BtSource *self, const GString *text, GString *bytes);

static inline const BtElementSpan *bt_source_span(const BtSource *self, int element)
{
    return &g_array_index(self->elements, BtElementSpan, element);
}

/* The text from an element's start tag onward. */
static inline const char *bt_source_tag(const BtSource *self, int element)
{
    return self->text + bt_source_span(self, element)->start;
}

#define BT_SOURCE_FOREACH_CHILD(child, self, element)                                              \
    for (int(child) = bt_source_span((self), (element))->first_child; (child);                     \
         (child) = bt_source_span((self), (child))->next)

/* The last element that starts at or before an offset. */
int bt_source_element_at(const BtSource *self, size_t offset);
/* A copy of the start tag alone. */
GString *bt_source_start_tag(const BtSource *self, int element);
/* An attribute's value as it is spelled, or NULL. */
char *bt_source_get(const BtSource *self, int element, const char *name);
/* How the source spells one of Batten's own attributes, or NULL if it has no other spelling. */
char *bt_source_alias(const BtSource *self, const char *name);
/* Whether its name, without any prefix, is one of those in a NULL-terminated list. */
bool bt_source_is_one_of(const BtSource *self, int element, const char *const *names);

#define bt_source_is(self, element, ...)                                                           \
    bt_source_is_one_of((self), (element), (const char *const[]){__VA_ARGS__, NULL})

/* The element that a reference to an id leads to: the first that has the id. */
int bt_source_owner(const BtSource *self, const char *id);
/* How many references lead to an element. */
int bt_source_count_mentions(const BtSource *self, int element);
/* Whether any element has an id or refers to it. */
bool bt_source_uses_id(const BtSource *self, const char *id);
/* Where markup from Batten's writer defines or refers to an id that the source uses, adds digits to
 * that id until it is free. The same id always gets the same digits. */
void bt_source_avoid_ids(const BtSource *self, GString *markup);
