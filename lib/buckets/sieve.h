/*
 * Drops suffixes from a bucket before it is sorted, if no node in the scope has them as leaves.
 *
 * An answer about repeats of 20 bases or more has no use for a suffix whose first 20 are unique,
 * and in a genome most are. If it wants only maximal repeats, it has no use either for suffixes
 * that share their first 20 and all follow one symbol, and in near copies most do.
 */
#ifndef BUCKETS_SIEVE_H
#define BUCKETS_SIEVE_H

#include "buckets/buckets.h"

/* Returns the words of scratch that a bucket needs, which are never fewer than its own. */
static inline size_t sieve_scratch(const struct bucket *bucket, struct scope scope)
{
    return (scope.exact_parents && scope.min_length > bucket->prefix.depth ? 3 : 1) *
           (size_t)bucket->count;
}

/*
 * Drops most of the suffixes that it may from a bucket that is not empty. The others stay in their
 * order, and lose their left digits. No symbol has fewer bits than `symbol_bits`.
 */
void sieve_bucket(struct bucket *bucket, struct scope scope, unsigned symbol_bits,
                  uint64_t *scratch);

#endif
