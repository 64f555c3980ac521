/* What the subcommands share: their common options, reading, writing and complaining. */
#pragma once

#include "cli/cli.h"
#include "io/format.h"

#include <glib/gi18n.h>

typedef struct BtInvocation BtInvocation;

typedef struct {
    const char *name;
    const char *arguments; /* translatable */
    const char *summary;   /* translatable */
    bool (*run)(BtInvocation *invocation);
} BtSubcommand;

extern const BtSubcommand bt_subcommand_export, bt_subcommand_sample, bt_subcommand_fit,
    bt_subcommand_warp, bt_subcommand_blend, bt_subcommand_fair, bt_subcommand_plot,
    bt_subcommand_combine, bt_subcommand_offset, bt_subcommand_outline, bt_subcommand_trace;

/* Every option's value is taken as bytes, so that no locale can refuse it. */
#define BT_OPTION(name, place, description, argument)                                              \
    {                                                                                              \
        (name), 0, 0, G_OPTION_ARG_FILENAME, (place), (description), (argument)                    \
    }

struct BtInvocation {
    const BtSubcommand *command;
    GStrv arguments; /* after parsing: the input files */
    GError *error;   /* in G_OPTION_ERROR for bad usage */

    char *output;
    const BtFormat *format;
    BtReadOptions read;
    BtWriteOptions write;
    const BtScheme *scheme;
    int spacing;    /* or -1 */
    double tension; /* or NAN */
    bool auto_tension;
    GStrv columns;
};

/* Parses the command's own options, which may be NULL, and the common ones. */
bool bt_invocation_parse(BtInvocation *self, const GOptionEntry *own, bool writes, int min_inputs,
                         int max_inputs);
/* Reads an input, prints its warnings and applies --scheme, --spacing and --tension. */
BtDrawing *bt_invocation_read(BtInvocation *self, int index);
/* Checks the drawing against the limits, solves it and writes it. */
bool bt_invocation_write(BtInvocation *self, BtDrawing *drawing);
/* The tolerance that a command may use up before writing. A format that fits again is left the
 * rest, so that the file as a whole keeps --tolerance. */
double bt_invocation_share_tolerance(BtInvocation *self, const BtDrawing *drawing);
/* Notes bad usage, and gives false. */
bool bt_invocation_misused(BtInvocation *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Each leaves the value alone if `text` is NULL. */
bool bt_invocation_number(BtInvocation *self, const char *option, const char *text, double low,
                          double high, double *value);
bool bt_invocation_integer(BtInvocation *self, const char *option, const char *text, int low,
                           int high, int *value);
bool bt_invocation_keyword(BtInvocation *self, const char *option, const char *text,
                           const char *const *names, int *value);

void bt_cli_complain(const char *format, ...) G_GNUC_PRINTF(1, 2);
