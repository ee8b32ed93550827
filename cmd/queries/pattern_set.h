/* Patterns that are ready for a search, as spans of a text. */
#ifndef QUERIES_PATTERN_SET_H
#define QUERIES_PATTERN_SET_H

#include "buffers/escape.h"
#include "output/table.h"

struct pattern_set {
    cst_patterns *patterns; /* NULL if there are none; they keep the source */
    const cst_text *source;
    cst_span *spans;
    const struct interval **intervals; /* one for each span, or NULL */
};

/*
 * Prepares the `count` spans of a set whose source and spans are set. It fails as cst_patterns_new
 * does. For CST_BAD_INPUT it writes the rest of a sentence that names the symbol.
 */
cst_status prepare_set(struct pattern_set *set, size_t count, const struct table *table,
                       size_t *faulty, char cause[CAUSE_SIZE]);
void pattern_set_free(struct pattern_set *set);

#endif
