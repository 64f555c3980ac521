/* A set of indices, kept as sorted runs so that "all of a million" is as small as "one". */
#pragma once

#include "curve/scheme.h"

/* Zero-initialised is empty. The spans are in order and never touch. */
typedef struct {
    BtSpan *spans;
    int n_spans;
} BtIndexSet;

void bt_index_set_clear(BtIndexSet *self);
BtIndexSet bt_index_set_copy(const BtIndexSet *self);
void bt_index_set_add(BtIndexSet *self, int first, int end);
/* Adds a span of indices that wrap at `count`. */
void bt_index_set_add_cyclic(BtIndexSet *self, BtSpan span, int count);
void bt_index_set_remove(BtIndexSet *self, int first, int end);
void bt_index_set_toggle(BtIndexSet *self, int index);
/* Follows a sequence in which `removed` items at `at` gave way to `added` new ones. */
void bt_index_set_splice(BtIndexSet *self, int at, int removed, int added);
bool bt_index_set_contains(const BtIndexSet *self, int index);
/* The least member from `index` on, or -1. */
int bt_index_set_next(const BtIndexSet *self, int index);
int bt_index_set_count(const BtIndexSet *self);

#define BT_INDEX_SET_FOREACH(i, set)                                                               \
    for (int(i) = bt_index_set_next((set), 0); (i) >= 0; (i) = bt_index_set_next((set), (i) + 1))

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtIndexSet, bt_index_set_clear)
