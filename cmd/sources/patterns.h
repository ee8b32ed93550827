/* Patterns from the command line and from files, kept escaped until a record says how to read them.
 */
#ifndef SOURCES_PATTERNS_H
#define SOURCES_PATTERNS_H

#include "buffers/buffer.h"
#include "sources/files.h"

struct pattern {
    size_t offset; /* in the list's bytes, of its name as a cell and then of itself */
    size_t name_size, size;
    const char *file; /* NULL for the command line */
    uint64_t line;
};

/* Starts zeroed. */
struct pattern_list {
    struct buffer bytes;
    LIST(struct pattern) patterns;
};

static inline const char *pattern_bytes(const struct pattern_list *list,
                                        const struct pattern *pattern)
{
    return list->bytes.bytes + pattern->offset + pattern->name_size;
}

void add_pattern_argument(struct pattern_list *list, const char *escaped);

/* The lines of a pattern file, which wait until it is known whether the input holds sequences. */
struct pattern_file {
    const char *name;
    struct buffer bytes;
    LIST(struct held_line {
        size_t offset;
        uint64_t number;
    }) lines;
};

/* The file is its context. */
line_taker hold_pattern_line;

/* False, with a message of MESSAGE_SIZE bytes at most, at the first fault. */
bool add_pattern_file(struct pattern_list *list, struct pattern_file *file, bool for_sequences,
                      char *message);

void pattern_file_free(struct pattern_file *file);
void pattern_list_free(struct pattern_list *list);

#endif
