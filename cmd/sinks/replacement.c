#include "sinks/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "console/messages.h"
#include "console/process.h"
#include "sinks/overwrite.h"

#define ACL_ATTRIBUTE "system.posix_acl_access"

static const char *shown_name, *target;
static char temporary[PATH_MAX + 64];
static atomic_bool has_temporary;
static const char *spare_folder; /* holds the temporary file, if the target's folder cannot */
static bool may_rename;

size_t folder_size(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

static void remove_temporary(void)
{
    if (has_temporary)
        unlink(temporary);
}

/*
 * Creates the temporary file in the folder that is the first `size` bytes of `folder`, or returns
 * -1. Unlike mkstemp, this leaves the umask and the folder's default ACL to act on the mode.
 */
static int create_temporary(const char *folder, size_t size, mode_t mode)
{
    const char *slash = size > 0 && folder[size - 1] != '/' ? "/" : "";
    errno = ENAMETOOLONG;
    if (size >= PATH_MAX)
        return -1;
    int descriptor;
    unsigned attempt = 0;
    defer_signals();
    do {
        attempt++;
        (void)snprintf(temporary, sizeof temporary, "%.*s%s.cst-tools.%d.%u", (int)size, folder,
                       slash, getpid(), attempt);
        descriptor = open(temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor < 0 && errno == EEXIST);
    has_temporary = descriptor >= 0;
    resume_signals();
    return descriptor;
}

static int create_in_spare_folder(void)
{
    spare_folder = getenv("TMPDIR");
    if (!spare_folder || !spare_folder[0])
        spare_folder = P_tmpdir;
    int descriptor = create_temporary(spare_folder, strlen(spare_folder), S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        fail("%s: cannot create a file in its directory, nor in %s: %s; set TMPDIR", shown_name,
             spare_folder, strerror(errno));
    return descriptor;
}

/* Returns whether the ACL, if there is one, is among those that were copied. */
static bool copy_attributes(int descriptor)
{
    static char names[XATTR_LIST_MAX];
    static char value[XATTR_SIZE_MAX];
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

static bool take_over_identity(int descriptor, const struct stat *old)
{
    struct stat own;
    if (fstat(descriptor, &own) != 0 || ((own.st_uid != old->st_uid || own.st_gid != old->st_gid) &&
                                         fchown(descriptor, old->st_uid, old->st_gid) != 0))
        return false;
    bool copied = copy_attributes(descriptor);
    (void)fchmod(descriptor, old->st_mode & ACCESSPERMS); /* some file systems have no modes */
    return copied;
}

int begin_replacement(const char *name, const char *path, const struct stat *old)
{
    shown_name = name;
    target = path;
    if (old && access(path, W_OK) != 0)
        fail("%s: cannot open: %s", name, strerror(errno));
    on_failure(remove_temporary);
    int descriptor =
        create_temporary(path, folder_size(path), old ? S_IRUSR | S_IWUSR : DEFFILEMODE);
    if (descriptor < 0 && old)
        return create_in_spare_folder();
    if (descriptor < 0)
        fail("%s: cannot create a file in its directory: %s", name, strerror(errno));
    may_rename = !old || take_over_identity(descriptor, old);
    return descriptor;
}

void fail_to_write_replacement(void)
{
    if (spare_folder)
        fail("%s: cannot write the result to %s first: %s; set TMPDIR", shown_name, spare_folder,
             strerror(errno));
    fail("%s: cannot write: %s", shown_name, strerror(errno));
}

void finish_replacement(int descriptor)
{
    /* The temporary file may have taken over a mode that does not let it be opened again. */
    int result = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (result < 0 || !sync_file(descriptor) || close(descriptor) != 0)
        fail_to_write_replacement();
    defer_signals();
    has_temporary = false;
    if (!may_rename || rename(temporary, target) != 0) {
        if (!overwrite(target, result))
            fail("%s: cannot replace it: %s; the result is in %s", shown_name, strerror(errno),
                 temporary);
        unlink(temporary);
    }
    resume_signals();
    if (close(result) != 0)
        fail_to_write_replacement();
}
