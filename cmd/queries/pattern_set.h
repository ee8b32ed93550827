/* Patterns that are ready for a search, as spans of a text. */
#ifndef QUERIES_PATTERN_SET_H
#define QUERIES_PATTERN_SET_H

#include <stdlib.h>

#include "output/table.h"

#define NOT_IUPAC                                                                                  \
    "has a symbol that is no IUPAC code; use the letters ACGTU, RYSWKM, BDHV and N, or leave out " \
    "--iupac"

struct pattern_set {
    cst_patterns *patterns; /* NULL if there are none; they keep the source */
    const cst_text *source;
    cst_span *spans;
    const struct interval **intervals; /* one for each span, or NULL */
};

/* As cst_patterns_new, once the source and the spans are set. */
static inline cst_status prepare_set(struct pattern_set *set, size_t count,
                                     const struct table *table, size_t *faulty)
{
    cst_pattern_options options = {table->settings->iupac, table->settings->both_strands
                                                               ? table->subject->molecule
                                                               : CST_NO_NUCLEOTIDES};
    return cst_patterns_new(set->source, set->spans, count, options, &set->patterns, faulty);
}

static inline void pattern_set_free(struct pattern_set *set)
{
    cst_patterns_free(set->patterns);
    free(set->spans);
    free((void *)set->intervals);
}

#endif
