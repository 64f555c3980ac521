#include "config.h"

#include "app/application.h"
#include "app/settings.h"
#include "cli/cli.h"

#include <libintl.h>
#include <locale.h>
#include <signal.h>

int main(int argc, char **argv)
{
    (void)setlocale(LC_ALL, "");
    g_autofree char *built = bt_build_folder("po");
    bindtextdomain(GETTEXT_PACKAGE, built ? built : BT_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* A write past a file-size limit should fail, not kill. */
    (void)signal(SIGXFSZ, SIG_IGN);
    return bt_cli_handles(argc, argv) ? bt_cli_run(argc, argv) : bt_application_run(argc, argv);
}
