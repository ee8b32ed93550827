/* The paths of many inputs, as a file lists them. */
#ifndef FILES_PATHS_H
#define FILES_PATHS_H

#include "buffers/buffer.h"

typedef LIST(char *) path_list;

/*
 * Adds a copy of each line of a file, or for "-" of standard input. A path that does not exist ends
 * the tool.
 */
void add_listed_paths(path_list *paths, const char *list);

/* Warns if two paths lead to one file, all of which would then be a repeat. */
void warn_of_file_named_twice(char *const *paths, size_t count);

#endif
