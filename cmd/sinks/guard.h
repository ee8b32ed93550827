/* Keeps an output from replacing what the tool reads. Every error here ends the tool. */
#ifndef SINKS_GUARD_H
#define SINKS_GUARD_H

#include "options/settings.h"
#include "sinks/sink.h"

/* An input or a list that is a regular file. */
struct read_file {
    dev_t device;
    ino_t inode;
    const char *path;
};

typedef LIST(struct read_file) read_files;

/* Returns them in the order that find_read_file needs. All inputs and lists must exist. */
read_files list_read_files(const struct settings *settings);

/* Returns NULL if a file is not among them. */
const struct read_file *find_read_file(const read_files *files, const struct stat *file);

/* Whether --rewrite is to replace all of its only input. */
bool rewrites_in_place(const struct settings *settings);

/* Plans the sink of --output. But for a rewrite in place, it must be no input and no list. */
struct sink plan_output(const struct settings *settings);

#endif
