/* Gives a file new content, and keeps all else about it: its links, owner, permissions and
 * extended attributes. Each function gives an errno, or 0. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    /* A pipe or a device, which is simply written to. */
    BT_REPLACE_STREAM,
    /* A file with no name is written, and takes the old one's place at the end. */
    BT_REPLACE_UNNAMED,
    /* The same where the file system has no such files: the content waits in memory. */
    BT_REPLACE_NAMED,
    /* The content waits in memory, and overwrites the old file, because a new file could not be
     * made there or would not be the same. */
    BT_REPLACE_IN_PLACE,
} BtReplaceMethod;

typedef struct {
    BtReplaceMethod method;
    char *target;
    /* Takes the content as it comes, or is -1 if that must be kept for bt_replacement_finish(). */
    int fd;
} BtReplacement;

int bt_replacement_begin(BtReplacement *self, const char *path);
/* `content` is what was not written to `fd`. */
int bt_replacement_finish(BtReplacement *self, const GString *content);
/* Without a finish, the old file is as it was and nothing is left behind. */
void bt_replacement_clear(BtReplacement *self);

int bt_write_all(int fd, const char *bytes, size_t size);

/* Whether two paths lead to one regular file, through any links. Either may be NULL. */
bool bt_is_same_file(const char *first, const char *second);
