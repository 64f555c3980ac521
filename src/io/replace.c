#include "io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define MAX_LINKS 40
#define ACCESS_LIST "system.posix_acl_access"

int bt_write_all(int fd, const char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(fd, bytes + done, size - done);
        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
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

/* Always the same for one target, so that the next save clears away what a kill has left. */
static char *temporary_name(const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target), *base = g_path_get_basename(target),
                    *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, base, -1);
    return g_strdup_printf("%s/.batten-%.12s", folder, digest);
}

/* Access lists are among these. The security labels of a new file are the system's to give. */
static bool copy_attributes(const char *from, int to)
{
    g_autofree char *names = g_malloc(XATTR_LIST_MAX), *value = g_malloc(XATTR_SIZE_MAX);
    ssize_t length = listxattr(from, names, XATTR_LIST_MAX);
    /* One that the folder has handed down. */
    fremovexattr(to, ACCESS_LIST);
    for (const char *name = names; name < names + MAX(length, 0); name += strlen(name) + 1) {
        ssize_t size = getxattr(from, name, value, XATTR_SIZE_MAX);
        if ((size < 0 || fsetxattr(to, name, value, size, 0) != 0) &&
            !g_str_has_prefix(name, "security."))
            return false;
    }
    return true;
}

/* False if the new file cannot be made like the old one, as when that is another user's. */
static bool make_alike(int fd, const char *target)
{
    struct stat old, own;
    if (stat(target, &old) != 0)
        return true;
    if (fstat(fd, &own) != 0 || ((own.st_uid != old.st_uid || own.st_gid != old.st_gid) &&
                                 fchown(fd, old.st_uid, old.st_gid) != 0))
        return false;
    bool copied = copy_attributes(target, fd);
    /* Some file systems have no modes at all. */
    fchmod(fd, old.st_mode & 07777);
    return copied;
}

static char *path_of_descriptor(int fd)
{
    return g_strdup_printf("/proc/self/fd/%d", fd);
}

/* -1 if the file system has no such files, or there is no /proc to give it a name through. */
static int open_unnamed(const char *folder)
{
    return g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR)
               ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
               : -1;
}

int bt_replacement_begin(BtReplacement *self, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    *self = (BtReplacement){.method = BT_REPLACE_STREAM, .fd = -1};
    if (!exists && errno != ENOENT)
        return errno;
    if (exists && !S_ISREG(old.st_mode))
        return (self->fd = open(path, O_WRONLY | O_CLOEXEC)) < 0 ? errno : 0;
    if (exists && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0)
        return errno;
    self->target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(self->target);
    int closed_folder = faccessat(AT_FDCWD, folder, W_OK | X_OK, AT_EACCESS) == 0 ? 0 : errno;
    self->method = BT_REPLACE_IN_PLACE;
    if (closed_folder || (exists && old.st_nlink > 1))
        return exists ? 0 : closed_folder;
    int fd = open_unnamed(folder);
    if (fd < 0) {
        self->method = BT_REPLACE_NAMED;
    } else if (make_alike(fd, self->target)) {
        self->method = BT_REPLACE_UNNAMED;
        self->fd = fd;
    } else {
        close(fd);
    }
    return 0;
}

static int sync_file(int fd)
{
    return fsync(fd) == 0 || errno == EINVAL ? 0 : errno;
}

/* Makes a new name durable. The file is already in place, so a failure changes nothing. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

static int rename_or_remove(const char *temporary, const char *target)
{
    int fault = rename(temporary, target) == 0 ? 0 : errno;
    if (fault)
        unlink(temporary);
    return fault;
}

/* A link cannot replace a name, so the file has a temporary one between two system calls. */
static int finish_unnamed(const BtReplacement *self, const char *temporary)
{
    g_autofree char *own = path_of_descriptor(self->fd);
    int fault = sync_file(self->fd);
    if (fault || linkat(AT_FDCWD, own, AT_FDCWD, self->target, AT_SYMLINK_FOLLOW) == 0)
        return fault;
    if (linkat(AT_FDCWD, own, AT_FDCWD, temporary, AT_SYMLINK_FOLLOW) != 0)
        return errno;
    return rename_or_remove(temporary, self->target);
}

static int write_from_start(int fd, const char *bytes, size_t size)
{
    int fault = lseek(fd, 0, SEEK_SET) == 0 ? bt_write_all(fd, bytes, size) : errno;
    if (!fault && ftruncate(fd, (off_t)size) != 0)
        fault = errno;
    return fault ? fault : sync_file(fd);
}

/* Room is claimed first, and after any other failure the old content is written back. */
static int overwrite(const char *target, const GString *content)
{
    g_autofree char *old = NULL;
    size_t old_size = 0;
    bool known = g_file_get_contents(target, &old, &old_size, NULL);
    int fd = open(target, O_WRONLY | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int fault = fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, (off_t)MAX(content->len, 1)) == 0 ? 0 : errno;
    if (fault != ENOSPC && fault != EDQUOT && fault != EFBIG) {
        fault = write_from_start(fd, content->str, content->len);
        if (fault && known)
            write_from_start(fd, old, old_size);
    }
    close(fd);
    return fault;
}

/* Where the folder allows, a whole copy lies beside a file while that is overwritten. */
static int finish_from_memory(const BtReplacement *self, const char *temporary,
                              const GString *content)
{
    bool in_place = self->method == BT_REPLACE_IN_PLACE,
         exists = g_file_test(self->target, G_FILE_TEST_EXISTS);
    int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    if (fd < 0)
        return exists ? overwrite(self->target, content) : errno;
    in_place = in_place || !make_alike(fd, self->target);
    int fault = write_from_start(fd, content->str, content->len);
    close(fd);
    if (!fault && !in_place)
        return rename_or_remove(temporary, self->target);
    fault = fault ? fault : overwrite(self->target, content);
    unlink(temporary);
    return fault;
}

int bt_replacement_finish(BtReplacement *self, const GString *content)
{
    if (self->method == BT_REPLACE_STREAM)
        return 0;
    g_autofree char *temporary = temporary_name(self->target);
    sigset_t all, before;
    /* An interrupt waits until the file is whole and the temporary name is gone. */
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    unlink(temporary);
    int fault = self->method == BT_REPLACE_UNNAMED ? finish_unnamed(self, temporary)
                                                   : finish_from_memory(self, temporary, content);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!fault)
        sync_folder(self->target);
    return fault;
}

void bt_replacement_clear(BtReplacement *self)
{
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
    g_clear_pointer(&self->target, g_free);
}

bool bt_is_same_file(const char *first, const char *second)
{
    struct stat a, b;
    return first && second && stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
