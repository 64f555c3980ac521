/* A drawing being edited, with its selection and its history.
 *
 * Every edit lies between bt_document_begin() and a commit or an abort. A gesture keeps its step
 * open, and at each move rewinds it and applies its whole effect again, so that one gesture is one
 * small step and no error builds up. */
#pragma once

#include "doc/change.h"
#include "doc/limits.h"

typedef struct BtDocument BtDocument;

typedef enum {
    BT_CHANGED_GEOMETRY = 1 << 0,
    BT_CHANGED_SHAPES = 1 << 1, /* their curves' list, their properties or the tree */
    BT_CHANGED_PAGE = 1 << 2,
    BT_CHANGED_SELECTION = 1 << 3,
    BT_CHANGED_HISTORY = 1 << 4, /* what can be undone, whether a step is open, what is saved */
    BT_CHANGED_TREE = 1 << 5,    /* which nodes are where */
    BT_CHANGED_CONTENT = BT_CHANGED_GEOMETRY | BT_CHANGED_SHAPES | BT_CHANGED_PAGE,
} BtChanged;

/* Each function may be NULL. */
typedef struct {
    BtDamageFunc damaged;
    void (*changed)(BtChanged what, void *data);
    /* A step broke a limit, and was taken back. */
    void (*refused)(const char *reason, void *data);
} BtObserver;

/* Takes over the drawing. NULL gives an empty one. */
BtDocument *bt_document_new(BtDrawing *drawing);
void bt_document_free(BtDocument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtDocument, bt_document_free)

/* Takes over another drawing, and forgets the history. */
void bt_document_reset(BtDocument *self, BtDrawing *drawing);
void bt_document_observe(BtDocument *self, const BtObserver *observer, void *data);
void bt_document_unobserve(BtDocument *self, void *data);

const BtDrawing *bt_document_drawing(const BtDocument *self);
const BtSelection *bt_document_selection(const BtDocument *self);
BtSelection *bt_document_edit_selection(BtDocument *self);
/* Solves what was edited, and tells the observers. Commit, abort, undo and redo all end so. */
void bt_document_flush(BtDocument *self);

/* As bt_drawing_adopt_results(). It is no edit, and may come in the middle of a step. */
void bt_document_adopt_results(BtDocument *self, const BtDrawing *finished);
/* As bt_drawing_resume_effects(), for the whole drawing. It is no edit either. */
int bt_document_resume_effects(BtDocument *self);

/* The label must outlive the document. */
void bt_document_begin(BtDocument *self, const char *label);
/* Opens the last step again, as typing does, if it made that revision and is not saved. Else it
 * begins a new one. */
void bt_document_resume(BtDocument *self, const char *label, guint64 revision);
/* False if the result broke a limit, which aborts the step. A step that did nothing vanishes. */
bool bt_document_commit(BtDocument *self);
void bt_document_abort(BtDocument *self);
/* Takes the open step back to its start, selection included, and keeps it open. */
void bt_document_rewind(BtDocument *self);
bool bt_document_is_editing(const BtDocument *self);
/* Takes over the change, which holds the new values. edit.h has the handy forms. */
void bt_document_apply(BtDocument *self, BtChange change);

/* NULL when there is nothing to undo or redo. */
const char *bt_document_undo_label(const BtDocument *self);
const char *bt_document_redo_label(const BtDocument *self);
bool bt_document_undo(BtDocument *self);
bool bt_document_redo(BtDocument *self);
size_t bt_document_history_size(const BtDocument *self);

/* Names the committed state: undoing back to it gives the same number again. */
guint64 bt_document_revision(const BtDocument *self);
/* 0 is no revision, and leaves the document modified. */
void bt_document_set_saved(BtDocument *self, guint64 revision);
bool bt_document_is_modified(const BtDocument *self);

static inline const BtCurve *bt_document_curve(const BtDocument *self, BtCurveRef ref)
{
    return bt_drawing_curve(bt_document_drawing(self), ref);
}

static inline const BtNode *bt_document_node(const BtDocument *self, int id)
{
    return bt_drawing_node(bt_document_drawing(self), id);
}

static inline const BtPage *bt_document_page(const BtDocument *self)
{
    return &bt_document_drawing(self)->page;
}
