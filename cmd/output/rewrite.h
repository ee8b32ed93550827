/* cst-mask --rewrite: a subject's records, spelled from its symbols, with some spans changed. */
#ifndef OUTPUT_REWRITE_H
#define OUTPUT_REWRITE_H

#include "output/record_walk.h"
#include "sources/fitness.h"

/* The context of a walk that rewrites, here or in edits.h. Give it a fitness, and zero the rest. */
struct rewriter {
    const struct fitness *fitness;
    cst_change change; /* of the current record */
    uint32_t done;     /* the symbols of the current fragment that have been written */
    uint32_t column;
};

/* Returns the rewriter of a walk, with the change that fits the record that begins. */
struct rewriter *begin_rewriting(const struct record_walk *walk);

/* All changes but CST_CUT write FASTA. */
extern const struct record_writer spelling_writer;

#endif
