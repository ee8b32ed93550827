/* cst-mask --rewrite: a subject's records, spelled from its symbols, with some spans changed. */
#ifndef OUTPUT_REWRITE_H
#define OUTPUT_REWRITE_H

#include "output/table.h"

struct rewriter {
    struct table *table;
    cst_change change; /* all but CST_CUT write FASTA */

    uint32_t record;
    bool has_begun_record;
    uint32_t done; /* the positions of the subject that have been written */
    uint32_t column;
};

struct rewriter open_rewriter(struct table *table, cst_change change);

/* Writes all up to the end of a span, which lies within a record. Its context is the rewriter. */
cst_span_visitor rewrite_span;

/* Writes what follows the last span. */
cst_status finish_rewriting(struct rewriter *rewriter);

#endif
