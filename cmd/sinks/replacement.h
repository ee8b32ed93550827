/*
 * A file that appears complete or stays as it was. The result is written beside it, takes over its
 * owner and attributes, and is renamed. Where that cannot be, as for a bind mount, another user's
 * file or a folder that is not writable, the finished result is copied into the old file. Every
 * error here ends the tool.
 */
#ifndef SINKS_REPLACEMENT_H
#define SINKS_REPLACEMENT_H

#include <stddef.h>
#include <sys/stat.h>

struct replacement;

/*
 * Begins to replace `path`, which is no link, and gives a descriptor for the result. `name` is for
 * messages, and `old` is NULL if there is no such file yet.
 */
struct replacement *begin_replacement(const char *name, const char *path, const struct stat *old,
                                      int *descriptor);

/* Reports errno as the cause of a failed write to that descriptor. */
_Noreturn void fail_to_write_replacement(const struct replacement *replacement);

/* Closes that descriptor, puts the result in its place, and frees the replacement. */
void finish_replacement(struct replacement *replacement, int descriptor);

/* Returns the size of a path's folder, with its last slash. */
size_t folder_size(const char *path);

#endif
