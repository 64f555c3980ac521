/* Edits that make new shapes from old, which can take long. The slow part works on a snapshot, in
 * another thread if the window offers one, and the edit is one undo step afterwards. */
#pragma once

#include "doc/remake.h"
#include "tools/editor.h"

typedef struct {
    const char *label;   /* translatable */
    const char *nothing; /* translatable: said if there was nothing to change */
    bool as_one;         /* see bt_document_replace() */
    /* Fills in the replacements. */
    bool (*work)(BtTask *self, const BtRegionJob *job);
} BtTaskClass;

struct BtTask {
    const BtTaskClass *klass;
    BtDrawing *drawing;
    GArray *ids;             /* of shapes and booleans, in painting order */
    GPtrArray *replacements; /* for each id a list of shapes, which is empty to leave it be */
    GArray *trail;           /* the BtVecs of the gesture, if any */
    BtNode *addition;        /* a further shape, or NULL */
    int below_addition;      /* the node above which it goes */
};

/* Takes the ids and the trail, which may be NULL. No step may be open. */
void bt_task_start(BtEditor *editor, const BtTaskClass *klass, GArray *ids, GArray *trail);

/* For the editor's `run_task`, which takes the task. */
bool bt_task_work(BtTask *self, BtProgress *progress, GError **error);
void bt_task_apply(const BtTask *self, BtEditor *editor);
void bt_task_free(BtTask *self);

/* The selected shapes and booleans that can be edited, in painting order, but none inside a
 * boolean. */
GArray *bt_list_selected_results(const BtEditor *editor);
/* The same, or with no selection all that may touch a box. */
GArray *bt_list_results_for(const BtEditor *editor, BtBox box);
/* Whether work on some nodes is over before anyone would notice. */
bool bt_results_are_small(const BtDrawing *drawing, const GArray *ids);
