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

/*
 * Drops most of the suffixes that it may, and leaves the others in their order, without their left
 * digits. `scratch` has room for as many words as the bucket, and SIEVE_SPARE_WORDS more.
 */
void sieve_bucket(struct bucket *bucket, struct scope scope, uint64_t *scratch);

enum {
    SIEVE_SPARE_WORDS = 8
};

#endif
