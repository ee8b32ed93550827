/*
 * A file that appears complete or stays as it was. The result is written beside it, takes over its
 * owner and attributes, and is renamed. Where that cannot be, as for a bind mount or another
 * user's file, the finished result is copied into the old file. Every error here ends the tool.
 */
#ifndef OUTPUT_REPLACEMENT_H
#define OUTPUT_REPLACEMENT_H

#include <stddef.h>
#include <sys/stat.h>

/* `path` is no link, and `name` is for messages. `old` is NULL for a new file. */
int begin_replacement(const char *name, const char *path, const struct stat *old);

/* Closes the descriptor that begin_replacement gave. */
void finish_replacement(int descriptor);

/* The size of a path's folder, with its last slash. */
size_t folder_size(const char *path);

#endif
