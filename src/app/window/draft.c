#include "app/window/draft.h"

#include "app/job.h"
#include "io/format.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Milliseconds from the first change. Later changes do not put it off. */
#define DELAY 1000
#define RETRY_DELAY 5000

struct BtDraft {
    char *path, *lock_path;
    int lock; /* or -1 while there are no files */
    BtOrigin origin;
    BtDocument *document;
    BtDraftFailedFunc failed;
    void *data;
    guint timer;
    BtJob *job;
    bool behind, failing;
};

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "batten", "drafts", NULL);
}

static BtDraft *draft_for(const char *id)
{
    g_autofree char *folder = drafts_folder();
    BtDraft *self = g_new0(BtDraft, 1);
    self->path = g_strdup_printf("%s/%s.batten", folder, id);
    self->lock_path = g_strdup_printf("%s/%s.lock", folder, id);
    self->lock = -1;
    return self;
}

BtDraft *bt_draft_new(void)
{
    g_autofree char *id = g_uuid_string_random();
    return draft_for(id);
}

static bool take_lock(BtDraft *self, int flags)
{
    struct stat info;
    self->lock = open(self->lock_path, O_RDWR | O_CLOEXEC | flags, 0600);
    /* With no link left, its last owner has just removed it. */
    if (self->lock >= 0 && (flock(self->lock, LOCK_EX | LOCK_NB) != 0 ||
                            fstat(self->lock, &info) != 0 || info.st_nlink == 0)) {
        close(self->lock);
        self->lock = -1;
    }
    return self->lock >= 0;
}

/* Five strings, each ended by a zero byte, since a path may hold anything else. */
static bool write_origin(const BtDraft *self)
{
    const char *const parts[] = {self->origin.path, self->origin.stamp, self->origin.title,
                                 self->origin.opened, self->origin.unread};
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_string_append_c(g_string_append(text, parts[i] ? parts[i] : ""), '\0');
    return pwrite(self->lock, text->str, text->len, 0) == (ssize_t)text->len;
}

static void read_origin(BtDraft *self)
{
    g_autofree char *text = NULL;
    const char *parts[5] = {NULL};
    size_t size = 0, at = 0;
    g_file_get_contents(self->lock_path, &text, &size, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(parts) && at < size; i++) {
        parts[i] = text[at] ? text + at : NULL;
        at += strlen(text + at) + 1;
    }
    bt_draft_set_origin(self, parts[0], parts[1],
                        parts[2] && g_utf8_validate(parts[2], -1, NULL) ? parts[2] : NULL);
    bt_draft_set_opened(self, parts[3],
                        parts[4] && g_utf8_validate(parts[4], -1, NULL) ? parts[4] : NULL);
}

static void remove_files(BtDraft *self)
{
    g_clear_pointer(&self->job, bt_job_abandon_and_wait);
    if (self->lock < 0)
        return;
    g_unlink(self->path);
    g_unlink(self->lock_path);
    close(self->lock);
    self->lock = -1;
}

GPtrArray *bt_draft_adopt_orphans(void)
{
    g_autofree char *folder = drafts_folder();
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    GPtrArray *orphans = g_ptr_array_new();
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        if (!g_str_has_suffix(name, ".lock"))
            continue;
        g_autofree char *id = g_strndup(name, strlen(name) - strlen(".lock"));
        BtDraft *draft = draft_for(id);
        if (take_lock(draft, 0) && g_file_test(draft->path, G_FILE_TEST_EXISTS)) {
            read_origin(draft);
            g_ptr_array_add(orphans, draft);
        } else {
            bt_draft_discard(draft);
        }
    }
    return orphans;
}

typedef struct {
    char *path;
    BtDrawing *drawing;
} Writing;

/* In the middle of a drag the drawing may break a limit. It would not load, so the last one stays.
 */
static bool write_draft(void *data, BtProgress *progress, GError **error)
{
    Writing *writing = data;
    g_autoptr(BtDrawing) drawing = g_steal_pointer(&writing->drawing);
    return !bt_drawing_check(drawing, NULL) ||
           bt_write_file(writing->path, &bt_format_batten, drawing,
                         &(BtWriteOptions){.progress = progress}, error);
}

static void free_writing(void *data)
{
    g_free(((Writing *)data)->path);
    g_free(data);
}

static gboolean on_timer(void *data);

static void note_result(BtDraft *self, const char *fault)
{
    if (fault && !self->failing)
        self->failed(fault, self->data);
    self->failing = fault != NULL;
    self->behind |= self->failing;
    if (self->behind && !self->timer)
        self->timer = g_timeout_add(self->failing ? RETRY_DELAY : 0, on_timer, self);
}

static void on_written(void *owner, void *data, const GError *error)
{
    BtDraft *self = owner;
    self->job = NULL;
    note_result(self, error ? error->message : NULL);
}

static gboolean on_timer(void *data)
{
    static const BtJobClass klass = {write_draft, on_written, free_writing};
    BtDraft *self = data;
    g_autofree char *folder = drafts_folder();
    self->timer = 0;
    if (self->job)
        return G_SOURCE_REMOVE;
    self->behind = false;
    if (!bt_document_is_modified(self->document)) {
        remove_files(self);
    } else if ((self->lock < 0 &&
                (g_mkdir_with_parents(folder, 0700) != 0 || !take_lock(self, O_CREAT))) ||
               !write_origin(self)) {
        const char *cause = g_strerror(errno);
        g_autofree char *name = g_filename_display_name(folder),
                        *message = g_strdup_printf("%s: %s", name, cause);
        note_result(self, message);
    } else {
        Writing writing = {g_strdup(self->path),
                           bt_drawing_copy(bt_document_drawing(self->document))};
        self->job = bt_job_start(&klass, self, g_memdup2(&writing, sizeof writing));
    }
    return G_SOURCE_REMOVE;
}

static void on_changed(BtChanged what, void *data)
{
    BtDraft *self = data;
    if ((what & BT_CHANGED_HISTORY) && !bt_document_is_modified(self->document))
        remove_files(self);
    if (!(what & BT_CHANGED_CONTENT) &&
        (self->lock >= 0 || !bt_document_is_modified(self->document)))
        return;
    self->behind = true;
    if (!self->timer)
        self->timer = g_timeout_add(DELAY, on_timer, self);
}

void bt_draft_watch(BtDraft *self, BtDocument *document, BtDraftFailedFunc failed, void *data)
{
    self->document = document;
    self->failed = failed;
    self->data = data;
    bt_document_observe(document, &(BtObserver){.changed = on_changed}, self);
}

void bt_draft_free(BtDraft *self)
{
    g_clear_pointer(&self->job, bt_job_abandon_and_wait);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->document)
        bt_document_unobserve(self->document, self);
    if (self->lock >= 0)
        close(self->lock);
    bt_draft_set_origin(self, NULL, NULL, NULL);
    bt_draft_set_opened(self, NULL, NULL);
    g_free(self->path);
    g_free(self->lock_path);
    g_free(self);
}

void bt_draft_discard(BtDraft *self)
{
    remove_files(self);
    bt_draft_free(self);
}

const char *bt_draft_path(const BtDraft *self)
{
    return self->path;
}

const BtOrigin *bt_draft_origin(const BtDraft *self)
{
    return &self->origin;
}

void bt_draft_set_origin(BtDraft *self, const char *path, const char *stamp, const char *title)
{
    BtOrigin old = self->origin;
    self->origin =
        (BtOrigin){g_strdup(path), g_strdup(stamp), g_strdup(title), old.opened, old.unread};
    g_free(old.path);
    g_free(old.stamp);
    g_free(old.title);
}

void bt_draft_set_opened(BtDraft *self, const char *opened, const char *unread)
{
    BtOrigin old = self->origin;
    self->origin.opened = g_strdup(opened);
    self->origin.unread = g_strdup(unread);
    g_free(old.opened);
    g_free(old.unread);
}

char *bt_file_stamp(const char *path)
{
    struct stat info;
    if (stat(path, &info) != 0)
        return NULL;
    return g_strdup_printf("%ju %jd %jd.%ld", (uintmax_t)info.st_ino, (intmax_t)info.st_size,
                           (intmax_t)info.st_mtim.tv_sec, info.st_mtim.tv_nsec);
}
