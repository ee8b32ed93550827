#include "sinks/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "console/process.h"
#include "files/files.h"

enum {
    BLOCK_SIZE = 1 << 16,
    ZEROS = -1 /* in place of a descriptor, a file that holds nothing else */
};

struct replacement {
    const char *name;
    char *target;
    struct buffer result_path;
    struct temporary result;
    const char *spare_folder; /* holds the result, if the target's folder cannot */
    bool has_old_file, may_rename;
};

/*
 * Creates the temporary file in the folder that is the first `size` bytes of `folder`, or returns
 * -1. Unlike mkstemp, this leaves the umask and the folder's default ACL to act on the mode.
 */
static int create_temporary(struct replacement *replacement, const char *folder, size_t size,
                            mode_t mode)
{
    const char *slash = size > 0 && folder[size - 1] != '/' ? "/" : "";
    struct buffer *path = &replacement->result_path;
    int descriptor;
    unsigned attempt = 0;
    begin_step();
    do {
        attempt++;
        path->size = 0;
        buffer_format(path, "%.*s%s.cst-tools.%d.%u", (int)size, folder, slash, getpid(), attempt);
        descriptor = open(buffer_string(path), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor >= 0)
        watch_temporary(&replacement->result, buffer_string(path));
    end_step();
    return descriptor;
}

static int create_in_spare_folder(struct replacement *replacement)
{
    const char *spare_folder = temporary_folder();
    replacement->spare_folder = spare_folder;
    int descriptor =
        create_temporary(replacement, spare_folder, strlen(spare_folder), S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        fail("%s: cannot create a file in its directory, nor in %s: %s; set TMPDIR",
             replacement->name, spare_folder, strerror(errno));
    return descriptor;
}

/* Returns whether the ACL, if there is one, is among those that were copied. */
static bool copy_attributes(const char *target, int descriptor)
{
    char names[XATTR_LIST_MAX];
    char value[XATTR_SIZE_MAX];
    bool has_same_acl = true;
    (void)fremovexattr(descriptor, ACL_ATTRIBUTE); /* the folder's default, if any */
    ssize_t all = listxattr(target, names, sizeof names);
    for (const char *name = names; name - names < all; name += strlen(name) + 1) {
        /* These vouch for the old contents. */
        if (strncmp(name, "security.", 9) == 0 && strcmp(name, "security.selinux") != 0)
            continue;
        ssize_t size = getxattr(target, name, value, sizeof value);
        if (size < 0 || fsetxattr(descriptor, name, value, (size_t)size, 0) != 0)
            has_same_acl &= strncmp(name, "system.", 7) != 0;
    }
    return has_same_acl;
}

static bool take_over_identity(const char *target, int descriptor, const struct stat *old)
{
    struct stat own;
    if (fstat(descriptor, &own) != 0 || ((own.st_uid != old->st_uid || own.st_gid != old->st_gid) &&
                                         fchown(descriptor, old->st_uid, old->st_gid) != 0))
        return false;
    /*
     * An ACL brings its mode along, and the mode alone might let in a group that the ACL keeps out.
     * So the attributes come first. They also come last, since fchmod drops an ACL of NFSv4.
     */
    if (!copy_attributes(target, descriptor) || fstat(descriptor, &own) != 0)
        return false;
    if ((own.st_mode & ACCESSPERMS) == (old->st_mode & ACCESSPERMS))
        return true;
    (void)fchmod(descriptor, old->st_mode & ACCESSPERMS); /* some file systems have no modes */
    return copy_attributes(target, descriptor);
}

struct replacement *begin_replacement(const char *name, const char *path, const struct stat *old,
                                      mode_t new_mode, int *descriptor)
{
    if (old && access(path, W_OK) != 0)
        fail_to("open", name);
    struct replacement *replacement = allocated(malloc(sizeof *replacement));
    *replacement = (struct replacement){name, .target = copy_string(path, SIZE_MAX),
                                        .has_old_file = old != NULL};
    *descriptor =
        create_temporary(replacement, path, folder_size(path), old ? S_IRUSR | S_IWUSR : new_mode);
    if (*descriptor >= 0)
        replacement->may_rename = !old || take_over_identity(path, *descriptor, old);
    else if (old)
        *descriptor = create_in_spare_folder(replacement);
    else
        fail("%s: cannot create a file in its directory: %s", name, strerror(errno));
    return replacement;
}

void fail_to_write_replacement(const struct replacement *replacement)
{
    if (replacement->spare_folder)
        fail("%s: cannot write the result to %s first: %s; set TMPDIR", replacement->name,
             replacement->spare_folder, strerror(errno));
    fail_to("write", replacement->name);
}

/* Does as fsync, and succeeds also on a file system that has none. */
static bool sync_file(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL;
}

/* Copies the bytes from `start` to `end` to the same place in the other file. */
static bool copy_range(int from, int to, off_t start, off_t end)
{
    char block[BLOCK_SIZE] = {0};
    for (off_t at = start; at < end;) {
        errno = EIO; /* stands if the result ends early */
        ssize_t size = MIN(end - at, BLOCK_SIZE);
        if (from != ZEROS)
            size = pread(from, block, (size_t)size, at);
        ssize_t written = size > 0 ? pwrite(to, block, (size_t)size, at) : -1;
        if (written < 0)
            return false;
        at += written;
    }
    return true;
}

static bool fill_holes_before(int file, off_t end)
{
    for (off_t at = 0; at < end;) {
        off_t hole = lseek(file, at, SEEK_HOLE);
        if (hole < 0 || hole >= end)
            break;
        off_t data = lseek(file, hole, SEEK_DATA); /* fails if the hole ends the file */
        at = data > hole ? MIN(data, end) : end;
        if (!copy_range(ZEROS, file, hole, at))
            return false;
    }
    return true;
}

/*
 * All the room that the result needs is claimed before any old byte changes: the holes of the old
 * file are filled with the zeros that they stand for, and the part of the result that lies beyond
 * its end is appended. Writing works on every file system, which fallocate does not.
 */
static bool copy_contents(int result, int file)
{
    struct stat new;
    struct stat old;
    if (fstat(result, &new) != 0 || fstat(file, &old) != 0)
        return false;
    off_t shared = MIN(old.st_size, new.st_size);
    /* A network file system may tell of a full disk only at the sync. */
    bool has_room = fill_holes_before(file, shared) &&
                    copy_range(result, file, shared, new.st_size) && sync_file(file);
    if (!has_room) {
        int cause = errno;
        if (ftruncate(file, old.st_size) == 0)
            errno = cause;
        return false;
    }
    return copy_range(result, file, 0, shared) && ftruncate(file, new.st_size) == 0 &&
           sync_file(file);
}

/* Gives the file at `path` the contents of the descriptor `result`. False leaves errno set. */
static bool overwrite(const char *path, int result)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    if (copy_contents(result, file))
        return close(file) == 0;
    int cause = errno;
    (void)close(file);
    errno = cause;
    return false;
}

/* Renames the result, or else copies it. If both fail, it is kept, and both causes are told. */
static void put_in_place(const struct replacement *replacement, int result)
{
    const char *path = replacement->result.path;
    if (replacement->may_rename && rename(path, replacement->target) == 0)
        return;
    int rename_error = errno;
    if (replacement->has_old_file && overwrite(replacement->target, result)) {
        unlink(path);
        return;
    }
    int copy_error = errno;
    struct buffer causes = {0};
    if (replacement->may_rename)
        buffer_format(&causes, "cannot rename the result to it: %s; ", strerror(rename_error));
    if (replacement->has_old_file)
        buffer_format(&causes, "cannot copy the result into it: %s; ", strerror(copy_error));
    fail("%s: %sthe result is in %s", replacement->name, buffer_string(&causes), path);
}

void finish_replacement(struct replacement *replacement, int descriptor, const struct stat *read)
{
    /* The temporary file may have taken over a mode that does not let it be opened again. */
    int result = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (result < 0 || !sync_file(descriptor) || close(descriptor) != 0)
        fail_to_write_replacement(replacement);
    if (read)
        require_unchanged(replacement->target, read);
    begin_step();
    forget_temporary(&replacement->result);
    put_in_place(replacement, result);
    end_step();
    if (close(result) != 0)
        fail_to_write_replacement(replacement);
    free(replacement->result_path.bytes);
    free(replacement->target);
    free(replacement);
}
