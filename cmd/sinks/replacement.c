#include "sinks/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "buffers/buffer.h"
#include "console/messages.h"
#include "console/process.h"
#include "sinks/overwrite.h"

#define ACL_ATTRIBUTE "system.posix_acl_access"

struct replacement {
    const char *name;
    char *target;
    struct buffer result_path;
    struct temporary result;
    const char *spare_folder; /* holds the result, if the target's folder cannot */
    bool may_rename;
};

size_t folder_size(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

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
    const char *spare_folder = getenv("TMPDIR");
    if (!spare_folder || !spare_folder[0])
        spare_folder = P_tmpdir;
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
    bool copied = copy_attributes(target, descriptor);
    (void)fchmod(descriptor, old->st_mode & ACCESSPERMS); /* some file systems have no modes */
    return copied;
}

struct replacement *begin_replacement(const char *name, const char *path, const struct stat *old,
                                      int *descriptor)
{
    if (old && access(path, W_OK) != 0)
        fail("%s: cannot open: %s", name, strerror(errno));
    struct replacement *replacement = malloc(sizeof *replacement);
    if (!replacement)
        fail_for_memory();
    *replacement = (struct replacement){name, .target = copy_string(path, SIZE_MAX)};
    *descriptor = create_temporary(replacement, path, folder_size(path),
                                   old ? S_IRUSR | S_IWUSR : DEFFILEMODE);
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
    fail("%s: cannot write: %s", replacement->name, strerror(errno));
}

void finish_replacement(struct replacement *replacement, int descriptor)
{
    const char *path = replacement->result.path;
    /* The temporary file may have taken over a mode that does not let it be opened again. */
    int result = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (result < 0 || !sync_file(descriptor) || close(descriptor) != 0)
        fail_to_write_replacement(replacement);
    begin_step();
    forget_temporary(&replacement->result);
    if (!replacement->may_rename || rename(path, replacement->target) != 0) {
        if (!overwrite(replacement->target, result))
            fail("%s: cannot replace it: %s; the result is in %s", replacement->name,
                 strerror(errno), path);
        unlink(path);
    }
    end_step();
    if (close(result) != 0)
        fail_to_write_replacement(replacement);
    free(replacement->result_path.bytes);
    free(replacement->target);
    free(replacement);
}
