/* Patterns from the command line and from files, kept escaped until a record says how to read them.
 */
#ifndef SOURCES_PATTERNS_H
#define SOURCES_PATTERNS_H

#include "buffers/buffer.h"
#include "sources/files.h"

struct pattern {
    size_t offset, size; /* in the list's bytes */
    const char *file;    /* NULL for the command line */
    uint64_t line;
};

/* Starts zeroed. */
struct pattern_list {
    struct buffer bytes;
    LIST(struct pattern) patterns;

    /* The file being read. */
    const char *file;
    size_t first_of_file;
    bool is_fasta;
    char fault[256];
};

void add_pattern_argument(struct pattern_list *list, const char *escaped);

/* Call begin_pattern_file, then take_pattern_line for each line; the list is its context. */
void begin_pattern_file(struct pattern_list *list, const char *name);
line_taker take_pattern_line;

void pattern_list_free(struct pattern_list *list);

#endif
