#include "io/output.h"

#include "doc/number.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAIN_SIZE (1 << 16)
#define MAX_LINKS 40

BtOutput *bt_output_new_stream(int fd)
{
    BtOutput *self = g_new0(BtOutput, 1);
    self->buffer = g_string_new(NULL);
    self->fd = fd;
    return self;
}

BtOutput *bt_output_new_memory(void)
{
    return bt_output_new_stream(-1);
}

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *link = g_file_read_link(current, NULL),
                        *folder = g_path_get_dirname(current);
        if (!link)
            break;
        g_free(current);
        current = g_path_is_absolute(link) ? g_steal_pointer(&link)
                                           : g_build_filename(folder, link, NULL);
    }
    return current;
}

/* Gives an errno. */
static int open_temporary(BtOutput *self, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT)
        return errno;
    /* A pipe or a device cannot be replaced, only written to. */
    if (exists && !S_ISREG(old.st_mode)) {
        self->target = g_strdup(path);
        self->fd = open(path, O_WRONLY | O_CLOEXEC);
        return self->fd < 0 ? errno : 0;
    }
    if (exists && access(path, W_OK) != 0)
        return errno;
    self->target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(self->target),
                    *name = g_build_filename(folder, ".batten-XXXXXX", NULL);
    self->fd = g_mkstemp_full(name, O_WRONLY | O_CLOEXEC, exists ? 0600 : 0666);
    if (self->fd < 0)
        return errno;
    self->temporary = g_steal_pointer(&name);
    /* Only root may give a file away, and some file systems have no owners or modes at all. */
    if (exists && fchown(self->fd, old.st_uid, old.st_gid) != 0 &&
        fchown(self->fd, -1, old.st_gid) != 0)
        old.st_mode &= ~(mode_t)(S_ISUID | S_ISGID);
    if (exists)
        fchmod(self->fd, old.st_mode & 07777);
    return 0;
}

static bool succeeded(int fault, GError **error)
{
    if (fault)
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_SYSTEM, g_strerror(fault));
    return !fault;
}

BtOutput *bt_output_new_file(const char *path, GError **error)
{
    g_autoptr(BtOutput) self = bt_output_new_memory();
    return succeeded(open_temporary(self, path), error) ? g_steal_pointer(&self) : NULL;
}

static void write_buffer(BtOutput *self)
{
    for (size_t done = 0; done < self->buffer->len && !self->fault;) {
        ssize_t count = write(self->fd, self->buffer->str + done, self->buffer->len - done);
        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            self->fault = errno;
    }
    g_string_truncate(self->buffer, 0);
}

bool bt_output_drain(BtOutput *self)
{
    if (self->fd >= 0 && self->buffer->len >= DRAIN_SIZE)
        write_buffer(self);
    return !self->fault;
}

/* Makes the rename itself durable. The file is already in place, so a failure changes nothing. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

bool bt_output_commit(BtOutput *self, GError **error)
{
    write_buffer(self);
    if (self->fault || !self->temporary)
        return succeeded(self->fault, error);
    if ((fsync(self->fd) != 0 && errno != EINVAL) || g_rename(self->temporary, self->target) != 0)
        return succeeded(errno, error);
    g_clear_pointer(&self->temporary, g_free);
    sync_folder(self->target);
    return true;
}

void bt_output_free(BtOutput *self)
{
    if (self->target && self->fd >= 0)
        close(self->fd);
    if (self->temporary)
        g_unlink(self->temporary);
    g_string_free(self->buffer, TRUE);
    g_free(self->target);
    g_free(self->temporary);
    g_free(self);
}

void bt_append_number(GString *text, double value)
{
    char buffer[BT_NUMBER_SIZE];
    g_string_append(text, bt_number_format(value, buffer));
}

void bt_append_fixed(GString *text, double value, int decimals)
{
    char buffer[BT_NUMBER_SIZE];
    g_string_append(text, bt_number_format_fixed(value, decimals, buffer));
}
