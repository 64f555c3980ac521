/* Runs Ghostscript on a program that cannot be trusted. */
#pragma once

#include "io/format.h"

typedef struct {
    GBytes *output; /* what the device wrote, if Ghostscript succeeded; else NULL */
    char *log;      /* what Ghostscript printed */
} BtGhostscriptResult;

void bt_ghostscript_result_clear(BtGhostscriptResult *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtGhostscriptResult, bt_ghostscript_result_clear)

/* Runs `program` with these options, which are NULL-terminated and choose the device. Fails if
 * Ghostscript is missing, passes a limit or is cancelled, but not for an error in the program.
 * `input` gives messages their name, and has the progress that cancels. */
bool bt_ghostscript_run(const BtInput *input, const GString *program, const char *const *options,
                        BtGhostscriptResult *result, GError **error);
