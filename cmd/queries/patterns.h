/* The patterns that were given. They stay escaped until a record says how to read them. */
#ifndef QUERIES_PATTERNS_H
#define QUERIES_PATTERNS_H

#include "buffers/buffer.h"
#include "cst.h"

#define IUPAC_CODES "ACGTURYSWKMBDHVNacgturyswkmbdhvn"

/* What a record holds, as far as a sample tells. Patterns are read and judged accordingly. */
enum input_kind {
    PROSE, /* any format but FASTA and FASTQ */
    NUCLEOTIDES,
    PROTEINS
};

enum input_kind kind_of_input(const cst_text *record);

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

/* Adds an empty pattern, which extend_pattern fills. */
void start_pattern(struct pattern_list *list, const char *file, uint64_t line, const char *name,
                   size_t name_size);
void extend_pattern(struct pattern_list *list, const char *escaped, size_t size);

void pattern_list_free(struct pattern_list *list);

#endif
