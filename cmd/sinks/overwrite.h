/* Copying a finished result into an old file, so that a full disk leaves the old contents. */
#ifndef SINKS_OVERWRITE_H
#define SINKS_OVERWRITE_H

#include <stdbool.h>

/* Gives the file at `path` the contents of the descriptor `result`. False leaves errno set. */
bool overwrite(const char *path, int result);

/* Does as fsync, and succeeds also on a file system that has none. */
bool sync_file(int descriptor);

#endif
