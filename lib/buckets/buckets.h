/*
 * The suffixes of a packed text, in buckets by their first few symbols.
 *
 * A base has a bucket for each string of digits that may follow it, and a lone symbol has one.
 * Masked symbols start no suffix. The buckets are numbered in the order of their suffixes, and
 * filled in *passes* over the text, so that only a small share of the suffixes is ever in memory.
 * The first pass is smaller than the others: it serves as a sample of them.
 */
#ifndef BUCKETS_BUCKETS_H
#define BUCKETS_BUCKETS_H

#include "buckets/packed.h"
#include "buckets/scope.h"
#include "buckets/suffix_word.h"
#include "text/barriers.h"

/* So many symbols at the start of a suffix decide in which pass it comes. */
enum {
    GRANULE_SYMBOLS = 4
};

/* Set the first five fields, and zero the rest. */
struct buckets {
    const struct packed_text *packed;
    const uint64_t *marked; /* a bit for each position */
    const struct position_set *barriers;
    uint32_t least_length; /* a suffix that meets a barrier sooner is not filed */
    unsigned passes;       /* about so many */

    struct division division;
    unsigned depth; /* the symbols that choose among the buckets of the bases */
    uint32_t count;
    uint8_t symbols[BYTE_ALPHABET]; /* those of the packed text, in order */
    unsigned symbol_count;
    uint32_t first_of[BYTE_ALPHABET]; /* the first bucket of each of them */
    uint32_t *ranks;                  /* [bucket]: the suffixes in all before it; count + 1 */
    uint32_t *cursors;                /* [part][bucket]: the rank for the part's next suffix */

    struct range pass; /* the buckets that are filled */
    suffix_word *words;
    size_t room; /* for words */
};

struct bucket {
    suffix_word *words;
    uint32_t count;
    uint32_t rank;  /* of its first suffix, among those that are filed */
    unsigned depth; /* where its keys start. No suffix outside it shares as much with one inside */
    uint8_t symbol; /* the first */
};

/* Counts the suffixes in each. False if memory is short; free them either way. */
bool buckets_open(struct buckets *buckets, unsigned threads);
void buckets_free(struct buckets *buckets);

static inline uint32_t suffixes_in_all(const struct buckets *buckets)
{
    return buckets->ranks[buckets->count];
}

static inline uint32_t suffixes_in_pass(const struct buckets *buckets)
{
    return buckets->ranks[buckets->pass.to] - buckets->ranks[buckets->pass.from];
}

static inline bool has_next_pass(const struct buckets *buckets)
{
    return buckets->pass.to < buckets->count;
}

/* Fills the buckets of the next pass, in place of the last. False if memory is short. */
bool fill_next_pass(struct buckets *buckets);

/* One of the current pass. */
struct bucket bucket_at(const struct buckets *buckets, uint32_t number);

/* Returns where a bucket starts in the text's suffix array. No pass can be filled afterwards. */
uint32_t rank_in_suffix_array(struct buckets *buckets, uint32_t number);

#endif
