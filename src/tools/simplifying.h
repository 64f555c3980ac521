/* Simplify on the selection, in three parts so that the slow one can run in another thread. */
#pragma once

#include "ops/fit/simplify.h"
#include "tools/editor.h"

typedef struct {
    GArray *items;
    /* After the run. */
    int points_before, points_after, handles;
    double error; /* the largest, measured in both directions */
} BtSimplifying;

/* Takes note of the selected curves, and of the stretch that is selected in each. */
BtSimplifying *bt_simplifying_new(const BtEditor *editor);
/* Another trial on the same curves. */
BtSimplifying *bt_simplifying_again(const BtSimplifying *self);
void bt_simplifying_free(BtSimplifying *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtSimplifying, bt_simplifying_free)

void bt_simplifying_run(BtSimplifying *self, BtSimplifyOptions options);
/* It needs an open step, and the document as it was. */
void bt_simplifying_apply(const BtSimplifying *self, BtEditor *editor);
