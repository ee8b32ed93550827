/*
 * A file that appears complete or stays as it was. The result is written beside it, takes over its
 * owner and attributes, and is renamed. Where that cannot be, as for a bind mount, another user's
 * file or a folder that is not writable, the finished result is copied into the old file. Every
 * error here ends the tool.
 */
#ifndef SINKS_REPLACEMENT_H
#define SINKS_REPLACEMENT_H

#include <sys/stat.h>

#define ACL_ATTRIBUTE "system.posix_acl_access"

struct replacement;

/*
 * Begins to replace `path`, which is no link, and gives a descriptor for the result. `name` is for
 * messages, and `old` is NULL if there is no such file yet; it then gets `new_mode`.
 */
struct replacement *begin_replacement(const char *name, const char *path, const struct stat *old,
                                      mode_t new_mode, int *descriptor);

/* Reports errno as the cause of a failed write to that descriptor. */
_Noreturn void fail_to_write_replacement(const struct replacement *replacement);

/*
 * Closes that descriptor, puts the result in its place, and frees the replacement. Unless `read` is
 * NULL, the result was made from the old file, which must still be so.
 */
void finish_replacement(struct replacement *replacement, int descriptor, const struct stat *read);

#endif
