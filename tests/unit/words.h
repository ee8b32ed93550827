/* Texts and tunings for the tests of single modules. */
#ifndef UNIT_WORDS_H
#define UNIT_WORDS_H

#include "cases/internals.h"
#include "families.h"
#include "text/text.h"
#include "unit/check.h"

void write_repetitive(char *letters, size_t n, uint64_t *random);

/* Bases in either case, with copies, tandem arrays, runs of N and stray symbols. */
void write_genome(char *letters, size_t n, uint64_t *random);

/*
 * Packs any text, and has parts, buckets, passes and budgets so small that short words meet them.
 */
struct tuning tiny_tuning(uint64_t *random);

/* The first record. */
cst_text *read_text(const void *bytes, size_t size, cst_read_options options);

/* The index file of one text. */
byte_vector store_index(const cst_text *text);

#endif
