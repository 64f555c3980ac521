/* The subcommands. None needs a display. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum {
    BT_EXIT_DONE,
    BT_EXIT_FAILED,
    BT_EXIT_USAGE
};

/* False if the arguments are for the editor: none, or only files. */
bool bt_cli_handles(int argc, char **argv);
/* Gives the exit status. */
int bt_cli_run(int argc, char **argv);
