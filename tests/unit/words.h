/*
 * The words of the property tests: some over a, b and c, and some like genomes. Each is checked
 * with a suffix array, and again in buckets under a tiny tuning.
 */
#ifndef UNIT_WORDS_H
#define UNIT_WORDS_H

#include "families.h"
#include "text/text.h"
#include "unit/oracle.h"

typedef void word_check(const struct word *word);

/*
 * Every binary word of up to 11 letters, every ternary one of up to 7, and seeded repetitive ones
 * of up to 150. Some come again with wide codes and, if `masks` is set, with c masked.
 */
void for_short_words(word_check *check, bool masks);

/*
 * Repetitive words of up to 1,500 letters, whose comparisons are long and whose runs are grouped.
 */
void for_long_words(word_check *check);

/* Those of write_genome alone. */
void for_genomes(word_check *check, unsigned count, size_t max_length, bool masks);

void write_repetitive(char *letters, size_t n, uint64_t *random);

/* Bases in either case, with copies, tandem arrays, runs of N and stray symbols. */
void write_genome(char *letters, size_t n, uint64_t *random);

/*
 * Packs any text, and has parts, buckets, passes and budgets so small that short words meet them.
 */
struct tuning tiny_tuning(uint64_t *random);

/* Packs a text of bytes that owns them, as the reader does with many nucleotides. */
void hold_only_packed(cst_text *text);

/* The first record. */
cst_text *read_text(const void *bytes, size_t size, cst_read_options options);

/* The index file of one text. */
byte_vector store_index(const cst_text *text);

#endif
