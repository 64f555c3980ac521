/* Keeps a copy of a changed document on disk, so that a crash loses a second or two at most.
 *
 * Each draft is two files in the state folder: ID.batten, and ID.lock, which names the user's own
 * file. Its keeper holds a lock on the latter. The system frees that when the process dies, so a
 * draft that can be locked has no owner. */
#pragma once

#include "doc/document.h"

typedef struct BtDraft BtDraft;

/* Told when writing begins to fail. */
typedef void (*BtDraftFailedFunc)(const char *message, void *data);

BtDraft *bt_draft_new(void);
/* Takes over the drafts that no running copy of Batten holds. */
GPtrArray *bt_draft_adopt_orphans(void);
/* Follows the document, which must outlive the draft, from now on. */
void bt_draft_watch(BtDraft *self, BtDocument *document, BtDraftFailedFunc failed, void *data);
/* Ends the draft and removes its files: the work was saved, or given up on purpose. */
void bt_draft_discard(BtDraft *self);
/* Ends the draft and leaves its files for the next start. */
void bt_draft_free(BtDraft *self);

const char *bt_draft_path(const BtDraft *self);

/* Where the document came from, kept so that it can be saved there after a crash. */
typedef struct {
    char *path;  /* of the file that Save writes, or NULL */
    char *stamp; /* how that file was when it was last read or written */
    char *title; /* of an imported file, or NULL */
    /* The file that was opened, in whichever format, or NULL. Save As does not change it. */
    char *opened;
    char *unread; /* a sentence on what that file holds and the document lacks, or NULL */
} BtOrigin;

const BtOrigin *bt_draft_origin(const BtDraft *self);
/* These two copy the strings, and leave each other's part of the origin as it is. */
void bt_draft_set_origin(BtDraft *self, const char *path, const char *stamp, const char *title);
void bt_draft_set_opened(BtDraft *self, const char *opened, const char *unread);
/* Differs whenever the file has been changed. NULL if there is no file. */
char *bt_file_stamp(const char *path);
