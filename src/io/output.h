/* Where writers write: memory, or a file that is replaced whole or not at all. */
#pragma once

#include "doc/number.h"
#include "io/format.h"
#include "io/replace.h"

struct BtOutput {
    /* Writers append here, and call bt_output_drain() now and then. */
    GString *buffer;

    /*< private >*/
    int fd, fault;
    BtReplacement replacement;
};

BtOutput *bt_output_new_memory(void);
/* replace.h says what is kept of the old file. */
BtOutput *bt_output_new_file(const char *path, GError **error);
/* For a stream that is already open, such as standard output. */
BtOutput *bt_output_new_stream(int fd);
/* Passes a full buffer on. False once a write has failed; the commit then says why. */
bool bt_output_drain(BtOutput *self);
bool bt_output_commit(BtOutput *self, GError **error);
/* Without a commit, nothing is left behind. */
void bt_output_free(BtOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtOutput, bt_output_free)
