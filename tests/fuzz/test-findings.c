/* Replays the fuzzers' seeds, and a small file for each fault that they found. */
#include "exercise.h"

static void replay(const void *path)
{
    g_autofree char *bytes = NULL;
    size_t size;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    exercise(bt_format_for_reading(&(BtInput){path, bytes, size, NULL}), bytes, size);
    exercise_rewriting(bytes, size);
    exercise_formula(bytes, size);
    exercise_picture(bytes, size);
}

static void add_folder(const char *folder)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "fuzz", folder, NULL);
    g_autoptr(GDir) files = g_dir_open(path, 0, NULL);
    g_assert_nonnull(files);
    for (const char *name; (name = g_dir_read_name(files));) {
        g_autofree char *test = g_strdup_printf("/%s/%s", folder, name);
        g_test_add_data_func_full(test, g_build_filename(path, name, NULL), replay, g_free);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_folder("seeds");
    add_folder("findings");
    return g_test_run();
}
