#include "config.h"

#include "cli/command.h"

#include <stdio.h>

static const BtSubcommand *const subcommands[] = {
    &bt_subcommand_export, &bt_subcommand_sample,  &bt_subcommand_fit,  &bt_subcommand_warp,
    &bt_subcommand_blend,  &bt_subcommand_fair,    &bt_subcommand_plot, &bt_subcommand_combine,
    &bt_subcommand_offset, &bt_subcommand_outline, &bt_subcommand_trace};

static const BtSubcommand *find_subcommand(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(subcommands); i++)
        if (g_str_equal(subcommands[i]->name, name))
            return subcommands[i];
    return NULL;
}

/* The first argument that is an option, or a first word that is no file and looks like none. */
static const char *find_non_file(int argc, char **argv)
{
    if (argc > 1 && (find_subcommand(argv[1]) || (!strpbrk(argv[1], "./") && *argv[1] != '-' &&
                                                  !g_file_test(argv[1], G_FILE_TEST_EXISTS))))
        return argv[1];
    for (int i = 1; i < argc && !g_str_equal(argv[i], "--"); i++)
        if (*argv[i] == '-')
            return argv[i];
    return NULL;
}

bool bt_cli_handles(int argc, char **argv)
{
    return find_non_file(argc, argv) != NULL;
}

static void print_help(void)
{
    printf("%s\n  batten %-34s%s\n", _("Usage:"), _("[FILE...]"), _("Open the editor"));
    for (guint i = 0; i < G_N_ELEMENTS(subcommands); i++) {
        g_autofree char *usage =
            g_strconcat(subcommands[i]->name, " ", _(subcommands[i]->arguments), NULL);
        printf("  batten %-34s%s\n", usage, _(subcommands[i]->summary));
    }
    printf(
        "  batten %-34s%s\n\n%s\n", "--version", _("Print the version"),
        _("IN is a .batten file, an SVG or a point list. “batten COMMAND --help” lists a command’s "
          "options.\nExit status: 0 done, 1 a bad file or a failed write, 2 bad usage."));
}

static int run_subcommand(const BtSubcommand *command, char **arguments)
{
    BtInvocation invocation = {.command = command, .arguments = g_strdupv(arguments)};
    int status = BT_EXIT_DONE;
    if (!command->run(&invocation)) {
        status = invocation.error->domain == G_OPTION_ERROR ? BT_EXIT_USAGE : BT_EXIT_FAILED;
        bt_cli_complain("%s", invocation.error->message);
    }
    if (status == BT_EXIT_USAGE)
        bt_cli_complain(_("see “batten %s --help”"), command->name);
    g_clear_error(&invocation.error);
    g_strfreev(invocation.arguments);
    g_strfreev(invocation.columns);
    g_free(invocation.output);
    return status;
}

int bt_cli_run(int argc, char **argv)
{
    const char *word = find_non_file(argc, argv);
    g_set_prgname("batten");
    if (find_subcommand(word))
        return run_subcommand(find_subcommand(word), argv + 1);
    if (g_str_equal(word, "--help") || g_str_equal(word, "-h") || g_str_equal(word, "help")) {
        print_help();
    } else if (g_str_equal(word, "--version")) {
        printf("batten %s\n", BT_VERSION);
    } else {
        bt_cli_complain(_("“%s” is not a command, an option or a file; see “batten --help”"), word);
        return BT_EXIT_USAGE;
    }
    return BT_EXIT_DONE;
}
