/* PostScript is a programming language, so a file can loop, fill the disk or reach for other files.
 * Ghostscript therefore runs with -dSAFER, which confines it to the temporary folder, and that
 * folder is a fresh one of its own. Its time, memory and files are limited. It is started without a
 * shell, and is never given the name of the user's file. */
#include "io/postscript/ghostscript.h"

#include "io/input.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

#define MAX_SECONDS 30
#define MAX_MEMORY ((rlim_t)2 << 30)
/* Of all the files in the folder, which has the program, the output and the pieces of that. */
#define MAX_FOLDER_SIZE (4 * BT_MAX_FILE_SIZE)
#define MAX_FILES 1000
#define WATCH_MILLISECONDS 50
/* Bytes at the end of the log that are kept. */
#define MAX_LOG 65536

#define PROGRAM "program.ps"
#define OUTPUT "output"
#define LOG "log"

void bt_ghostscript_result_clear(BtGhostscriptResult *self)
{
    g_clear_pointer(&self->output, g_bytes_unref);
    g_clear_pointer(&self->log, g_free);
}

typedef enum {
    RUNNING,
    ENDED,
    TOO_SLOW,
    TOO_LARGE,
    CANCELLED
} Outcome;

typedef struct {
    const char *folder;
    BtProgress *progress;
    GSubprocess *process;
    gint64 deadline;
    Outcome outcome;
    bool ended;
} Run;

/* The limit on processor time ends Ghostscript even if Batten is killed first. */
static void limit_child(void *unused)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){2 * (rlim_t)MAX_SECONDS, 2 * (rlim_t)MAX_SECONDS});
    setrlimit(RLIMIT_AS, &(struct rlimit){MAX_MEMORY, MAX_MEMORY});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){BT_MAX_FILE_SIZE, BT_MAX_FILE_SIZE});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static GSubprocess *start(const char *executable, const char *folder, const char *const *options,
                          GError **error)
{
    g_autofree char *log = g_build_filename(folder, LOG, NULL);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_cwd(launcher, folder);
    g_subprocess_launcher_set_stdout_file_path(launcher, log);
    g_subprocess_launcher_setenv(launcher, "TMPDIR", folder, TRUE);
    /* Options in the environment could undo -dSAFER. */
    g_subprocess_launcher_unsetenv(launcher, "GS_OPTIONS");
    g_subprocess_launcher_set_child_setup(launcher, limit_child, NULL, NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, executable, "-dSAFER", "-P-", "-dBATCH", "-dNOPAUSE",
                            "-sOutputFile=" OUTPUT, NULL);
    g_strv_builder_addv(builder, (const char **)options);
    g_strv_builder_add_many(builder, "-f", PROGRAM, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    return g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, error);
}

/* The paths of the files in a folder. PostScript cannot make folders. */
static GPtrArray *list_files(const char *folder)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));)
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    return paths;
}

static bool is_too_full(const char *folder)
{
    g_autoptr(GPtrArray) paths = list_files(folder);
    size_t total = 0;
    for (guint i = 0; i < paths->len; i++) {
        GStatBuf info;
        total += g_stat(paths->pdata[i], &info) == 0 ? info.st_size : 0;
    }
    return paths->len > MAX_FILES || total > MAX_FOLDER_SIZE;
}

static gboolean watch(void *data)
{
    Run *run = data;
    if (bt_progress_is_cancelled(run->progress))
        run->outcome = CANCELLED;
    else if (g_get_monotonic_time() > run->deadline)
        run->outcome = TOO_SLOW;
    else if (is_too_full(run->folder))
        run->outcome = TOO_LARGE;
    if (run->outcome != RUNNING)
        g_subprocess_force_exit(run->process);
    return run->outcome == RUNNING;
}

static void on_ended(GObject *process, GAsyncResult *result, void *data)
{
    ((Run *)data)->ended = true;
}

static Outcome wait_for(Run run)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GSource) timer = g_timeout_source_new(WATCH_MILLISECONDS);
    g_main_context_push_thread_default(context);
    g_source_set_callback(timer, watch, &run, NULL);
    g_source_attach(timer, context);
    g_subprocess_wait_async(run.process, NULL, on_ended, &run);
    while (!run.ended)
        g_main_context_iteration(context, TRUE);
    g_source_destroy(timer);
    g_main_context_pop_thread_default(context);
    if (run.outcome != RUNNING)
        return run.outcome;
    return g_subprocess_get_if_signaled(run.process) &&
                   g_subprocess_get_term_sig(run.process) == SIGXFSZ
               ? TOO_LARGE
               : ENDED;
}

static GBytes *load(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    GBytes *bytes = bt_load_file(path, NULL);
    return bytes ? bytes : g_bytes_new_static("", 0);
}

static char *load_log(const char *folder)
{
    g_autoptr(GBytes) bytes = load(folder, LOG);
    size_t size;
    const char *text = g_bytes_get_data(bytes, &size);
    return size ? g_utf8_make_valid(text + size - MIN(size, MAX_LOG), (gssize)MIN(size, MAX_LOG))
                : g_strdup("");
}

static bool run_in(const char *folder, const char *executable, const BtInput *input,
                   const GString *program, const char *const *options, BtGhostscriptResult *result,
                   GError **error)
{
    g_autofree char *path = g_build_filename(folder, PROGRAM, NULL);
    g_autoptr(GSubprocess) process = NULL;
    if (!g_file_set_contents_full(path, program->str, (gssize)program->len,
                                  G_FILE_SET_CONTENTS_NONE, 0600, error) ||
        !(process = start(executable, folder, options, error)))
        return bt_input_locate(input, 0, error);
    BtProgress *progress = input->options->progress;
    gint64 deadline = g_get_monotonic_time() + MAX_SECONDS * G_TIME_SPAN_SECOND;
    switch (wait_for((Run){folder, progress, process, deadline, RUNNING, false})) {
    case CANCELLED:
        return bt_progress_report(progress, 0, error);
    case TOO_SLOW:
        return bt_input_fail(input, 0, error,
                             _("the PostScript is past the time limit of %d seconds"), MAX_SECONDS);
    case TOO_LARGE:
        return bt_input_fail(input, 0, error,
                             _("what the PostScript makes is past the size limit of 128 MB"));
    default:
        result->log = load_log(folder);
        result->output = g_subprocess_get_successful(process) ? load(folder, OUTPUT) : NULL;
        return true;
    }
}

bool bt_ghostscript_run(const BtInput *input, const GString *program, const char *const *options,
                        BtGhostscriptResult *result, GError **error)
{
    g_autofree char *executable = g_find_program_in_path("gs");
    if (!executable)
        return bt_input_fail(input, 0, error,
                             _("this is PostScript (EPS), which needs Ghostscript; install the "
                               "package “ghostscript”, or export the drawing as SVG or PDF"));
    g_autofree char *folder = g_dir_make_tmp("batten-XXXXXX", error);
    if (!folder)
        return bt_input_locate(input, 0, error);
    bool ran = run_in(folder, executable, input, program, options, result, error);
    g_autoptr(GPtrArray) paths = list_files(folder);
    for (guint i = 0; i < paths->len; i++)
        g_unlink(paths->pdata[i]);
    g_rmdir(folder);
    return ran;
}
