/*
 * Drops suffixes from a bucket before it is sorted, if no node in the scope has them as leaves.
 *
 * An answer about repeats of 20 bases or more has no use for a suffix whose first 20 are unique,
 * and in a genome most are. If it wants only maximal repeats, it has no use either for suffixes
 * that share their first 20 and all follow one symbol, and in near copies most do.
 */
#ifndef ORDER_BUCKETS_SIEVE_H
#define ORDER_BUCKETS_SIEVE_H

#include "order/buckets/buckets.h"
#include "order/buckets/spare.h"

/*
 * Drops most of the suffixes that it may from a bucket that is not empty. The others stay in their
 * order, and lose their left digits. No symbol has fewer bits than `symbol_bits`.
 */
bool sieve_bucket(struct bucket *bucket, struct scope scope, unsigned symbol_bits,
                  struct spare *spare);

#endif
