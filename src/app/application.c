#include "config.h"

#include "app/application.h"
#include "app/window/window.h"

#include <glib/gi18n.h>

/* Work that a crash left behind comes back first. A file that it belongs to is not opened twice. */
static void on_activate(GtkApplication *application, char **paths)
{
    g_autoptr(GPtrArray) orphans = bt_draft_adopt_orphans();
    for (char **path = paths; *path; path++) {
        g_autofree char *absolute = g_canonicalize_filename(*path, NULL);
        bool restored = g_str_equal(*path, "--");
        for (guint i = 0; i < orphans->len; i++)
            restored |= g_strcmp0(bt_draft_origin(orphans->pdata[i])->path, absolute) == 0;
        if (!restored)
            bt_window_open(bt_window_new(application), absolute);
    }
    for (guint i = 0; i < orphans->len; i++)
        bt_window_restore(bt_window_new(application), orphans->pdata[i]);
    if (!gtk_application_get_windows(application))
        bt_window_new(application);
    /* Last, so that the files are being read while the windows come up. */
    g_autoptr(GList) windows =
        g_list_reverse(g_list_copy(gtk_application_get_windows(application)));
    for (const GList *window = windows; window; window = window->next)
        gtk_window_present(window->data);
}

int bt_application_run(int argc, char **argv)
{
    /* Of GTK's renderers, only this one redraws just the tiles that changed without a GPU. */
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    /* GDK would still load the GL driver, only to look at it. */
    bool cairo = g_str_equal(g_getenv("GSK_RENDERER"), "cairo");
    if (cairo && gtk_get_minor_version() >= 16)
        g_setenv("GDK_DISABLE", "gl", FALSE);
    else if (cairo)
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
    /* With no bus, dconf could only warn each time that the file chooser remembers something. */
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    if (!bus)
        g_setenv("GSETTINGS_BACKEND", "keyfile", FALSE);
    g_set_prgname(BT_APP_ID);
    g_set_application_name("Batten");
    if (!gtk_init_check()) {
        g_printerr("batten: %s\n",
                   _("the editor needs a display, and none could be opened; see batten --help"));
        return 1;
    }
    gtk_window_set_default_icon_name(BT_APP_ID);
    /* Each start is a process of its own, so that one crash cannot take every document with it. */
    g_autoptr(AdwApplication) application =
        adw_application_new(BT_APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), argv + 1);
    int status = g_application_run(G_APPLICATION(application), 1, argv);
    g_settings_sync();
    return status;
}
