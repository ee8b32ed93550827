/*
 * Warnings about record names that would mislead whoever reads the table.
 *
 * The library warns of a name that repeats within a file, and keeps only hashes. A name in two
 * files is sought here, apart from that: a reader sees one file, the warning must name the other,
 * and the tools use nothing of the library but cst.h.
 */
#ifndef SOURCES_NAMES_H
#define SOURCES_NAMES_H

#include <stdbool.h>
#include <stddef.h>

struct known_name {
    const char *name, *file;
};

/* Starts zeroed. */
struct name_watch {
    void *tree; /* for tsearch */
    size_t count;
    bool warned;
};

/* Sees each record in turn, of file `input` from 0. With no advice, a name may be in two files. */
void watch_name(struct name_watch *watch, const char *advice, struct known_name seen, size_t input,
                size_t input_count);
void name_watch_free(struct name_watch *watch);

#endif
