/* Warnings about patterns that will hardly be found in DNA or RNA as they are written. */
#ifndef QUERIES_HINTS_H
#define QUERIES_HINTS_H

#include "sources/patterns.h"

/* Zeroed, it gives none. */
struct hints {
    size_t with_other, with_t, with_u; /* the number of the first such pattern, from 1, or 0 */
    const struct pattern_list *list;
    unsigned records_seen;
};

static inline bool holds_sequences(cst_format format)
{
    return format == CST_FORMAT_FASTA || format == CST_FORMAT_FASTQ;
}

struct hints find_hints(const struct pattern_list *list);
void give_hints(struct hints *hints, const cst_text *record, const char *file);

#endif
