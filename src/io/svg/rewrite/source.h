/* Where each element stands in the text of a well-formed XML file. */
#pragma once

#include "io/format.h"

/* Offsets into the text, and elements' numbers, of which 0 is none. */
typedef struct {
    size_t start, content, content_end, end; /* the last three are equal for <empty/> */
    int parent, first_child, next;
} BtElementSpan;

typedef struct {
    char *text; /* UTF-8, with its line ends and any byte-order mark */
    char *encoding;
    GArray *elements;     /* by number */
    GHashTable *mentions; /* how often each id follows a # in a reference */
} BtSource;

/* NULL unless it has `n_elements` elements. Entities that hold any are expanded. */
BtSource *bt_source_decode(GBytes *file, int n_elements);
/* For text that is UTF-8 already. It has no mentions. */
BtSource *bt_source_new(const char *text);
void bt_source_free(BtSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtSource, bt_source_free)
/* Appends a text in the source's encoding. */
void bt_source_encode(const BtSource *self, const GString *text, GString *bytes);

static inline const BtElementSpan *bt_source_span(const BtSource *self, int element)
{
    return &g_array_index(self->elements, BtElementSpan, element);
}

GString *bt_source_start_tag(const BtSource *self, int element);
/* Whether its name, without any prefix, is one of those in a NULL-terminated list. */
bool bt_source_is_one_of(const BtSource *self, int element, const char *const *names);
/* How many references there are to an element. */
int bt_source_count_mentions(const BtSource *self, int element);

#define bt_source_is(self, element, ...)                                                           \
    bt_source_is_one_of((self), (element), (const char *const[]){__VA_ARGS__, NULL})
