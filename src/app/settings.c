#include "config.h"

#include "app/settings.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#define MAX_RECENT 10

char *bt_build_folder(const char *name)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL),
                    *own = g_path_get_dirname(program ? program : ".");
    g_autofree char *mark = g_build_filename(own, "..", "meson-info", NULL);
    return g_file_test(mark, G_FILE_TEST_IS_DIR) ? g_build_filename(own, "..", name, NULL) : NULL;
}

/* The prefix is asked directly, since it need not be among the data folders. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *built = bt_build_folder("data");
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchemaSource) own = g_settings_schema_source_new_from_directory(
        built ? built : BT_SCHEMA_DIR, system, FALSE, NULL);
    return own || system ? g_settings_schema_source_lookup(own ? own : system, BT_APP_ID, TRUE)
                         : NULL;
}

/* A key file, because dconf cannot write without a session bus. */
GSettings *bt_settings(void)
{
    static GSettings *settings;
    g_autoptr(GSettingsSchema) schema = settings ? NULL : find_schema();
    if (!schema)
        return settings;
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "batten", NULL),
                    *path = g_build_filename(folder, "settings.ini", NULL);
    bool writable = g_mkdir_with_parents(folder, 0700) == 0 &&
                    g_strcmp0(g_getenv("GSETTINGS_BACKEND"), "memory") != 0;
    g_autoptr(GSettingsBackend) backend =
        writable ? g_keyfile_settings_backend_new(path, "/app/batten/Batten/", "Batten")
                 : g_memory_settings_backend_new();
    settings = g_settings_new_full(schema, backend, NULL);
    return settings;
}

#define OPTION(key, member)                                                                        \
    {                                                                                              \
        (key), G_STRUCT_OFFSET(BtOptions, member), sizeof((BtOptions){0}.member) == sizeof(double) \
    }

static const struct {
    const char *key;
    glong offset;
    bool number;
} options_kept[] = {OPTION("snap", snap),
                    OPTION("keep-proportions", keep_proportions),
                    OPTION("scale-effects", scale_effects),
                    OPTION("show-rulers", show_rulers),
                    OPTION("show-grid", show_grid),
                    OPTION("show-guides", show_guides),
                    OPTION("show-comb", show_comb),
                    OPTION("comb-scale", comb_scale),
                    OPTION("smoothing", smoothing),
                    OPTION("sides", sides)};

void bt_settings_load_options(BtOptions *options)
{
    for (guint i = 0; bt_settings() && i < G_N_ELEMENTS(options_kept); i++)
        if (options_kept[i].number)
            G_STRUCT_MEMBER(double, options, options_kept[i].offset) =
                g_settings_get_double(bt_settings(), options_kept[i].key);
        else
            G_STRUCT_MEMBER(bool, options, options_kept[i].offset) =
                g_settings_get_boolean(bt_settings(), options_kept[i].key);
}

void bt_settings_save_options(const BtOptions *options)
{
    for (guint i = 0; bt_settings() && i < G_N_ELEMENTS(options_kept); i++)
        if (options_kept[i].number)
            g_settings_set_double(bt_settings(), options_kept[i].key,
                                  G_STRUCT_MEMBER(const double, options, options_kept[i].offset));
        else
            g_settings_set_boolean(bt_settings(), options_kept[i].key,
                                   G_STRUCT_MEMBER(const bool, options, options_kept[i].offset));
}

GStrv bt_settings_recent_files(void)
{
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    g_auto(GStrv) uris = bt_settings() ? g_settings_get_strv(bt_settings(), "recent-files") : NULL;
    for (char **uri = uris; uri && *uri; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

void bt_settings_add_recent_file(const char *path)
{
    g_autofree char *latest = g_filename_to_uri(path, NULL, NULL);
    if (!latest || !bt_settings())
        return;
    g_auto(GStrv) old = g_settings_get_strv(bt_settings(), "recent-files");
    const char *uris[MAX_RECENT + 1] = {latest};
    for (int i = 0, count = 1; old[i] && count < MAX_RECENT; i++)
        if (!g_str_equal(old[i], latest))
            uris[count++] = old[i];
    g_settings_set_strv(bt_settings(), "recent-files", uris);
}
