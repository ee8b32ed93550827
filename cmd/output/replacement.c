#include "output/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "console/messages.h"
#include "console/process.h"

#define ACL_ATTRIBUTE "system.posix_acl_access"

static const char *shown_name, *target;
static char temporary[PATH_MAX + 64];
static atomic_bool has_temporary;
static bool may_rename = true;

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

/* Unlike mkstemp, this leaves the umask and the folder's default ACL to act on the mode. */
static int create_temporary(mode_t mode)
{
    int descriptor;
    unsigned attempt = 0;
    on_failure(remove_temporary);
    sigset_t before = block_signals();
    do {
        (void)snprintf(temporary, sizeof temporary, "%.*s.cst-tools.%d.%u",
                       (int)folder_size(target), target, getpid(), attempt++);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor < 0 && errno == EEXIST);
    has_temporary = descriptor >= 0;
    restore_signals(before);
    if (descriptor < 0)
        fail("%s: cannot create a file in its directory: %s", shown_name, strerror(errno));
    return descriptor;
}

/* Returns whether the ACL, if there is one, is among those that were copied. */
static bool copy_attributes(int descriptor)
{
    static char names[XATTR_LIST_MAX], value[XATTR_SIZE_MAX];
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
    int descriptor = create_temporary(old ? S_IRUSR | S_IWUSR : DEFFILEMODE);
    may_rename = !old || take_over_identity(descriptor, old);
    return descriptor;
}

static bool sync_and_close(int descriptor)
{
    return (fsync(descriptor) == 0 || errno == EINVAL) && close(descriptor) == 0;
}

/* Room is claimed first, so that a full disk leaves the old contents. */
static bool copy_over_target(void)
{
    struct stat result;
    int from = open(temporary, O_RDONLY | O_CLOEXEC);
    int to = from < 0 ? -1 : open(target, O_WRONLY | O_CLOEXEC);
    if (to < 0 || fstat(from, &result) != 0 ||
        (result.st_size > 0 && fallocate(to, FALLOC_FL_KEEP_SIZE, 0, result.st_size) != 0 &&
         errno != EOPNOTSUPP))
        return false;
    for (ssize_t sent; (sent = sendfile(to, from, NULL, 1 << 30)) != 0;)
        if (sent < 0)
            return false;
    return ftruncate(to, result.st_size) == 0 && sync_and_close(to) && close(from) == 0;
}

void finish_replacement(int descriptor)
{
    if (!sync_and_close(descriptor))
        fail("%s: cannot write: %s", shown_name, strerror(errno));
    sigset_t before = block_signals();
    has_temporary = false;
    if (!may_rename || rename(temporary, target) != 0) {
        if (!copy_over_target())
            fail("%s: cannot replace it: %s; the result is in %s", shown_name, strerror(errno),
                 temporary);
        unlink(temporary);
    }
    restore_signals(before);
}
