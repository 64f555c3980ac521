/* Simplify and Fair on the selection, in three parts so that the slow one can run in another
 * thread. */
#pragma once

#include "ops/fit/fairing.h"
#include "ops/fit/simplify.h"
#include "tools/editor.h"

typedef struct {
    GArray *items;
    /* After the run. */
    int points_before, points_after;
    int pinned_before, pinned_after;   /* points with a pinned handle */
    BtFlaws flaws_before, flaws_after; /* counted by Fair alone */
    double error;                      /* the largest, measured in both directions */
    bool hurried; /* Simplify was to avoid handles, but the job was too large */
} BtRefitting;

/* Takes note of the selected curves, and of the stretch that is selected in each. */
BtRefitting *bt_refitting_new(const BtEditor *editor);
/* Another trial on the same curves. */
BtRefitting *bt_refitting_again(const BtRefitting *self);
void bt_refitting_free(BtRefitting *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtRefitting, bt_refitting_free)

void bt_refitting_simplify(BtRefitting *self, BtSimplifyOptions options);
bool bt_refitting_fair(BtRefitting *self, double tolerance, BtProgress *progress, GError **error);
/* It needs an open step, and the document as it was. */
void bt_refitting_apply(const BtRefitting *self, BtEditor *editor);
