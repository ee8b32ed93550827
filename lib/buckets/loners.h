/*
 * An answer about repeats of 20 bases or more has no use for a suffix whose first 20 are unique,
 * and in a genome most are. Such *loners* can leave their bucket before it is sorted.
 */
#ifndef BUCKETS_LONERS_H
#define BUCKETS_LONERS_H

#include "buckets/suffix_word.h"

/*
 * Drops most of the words that share the first `symbols` of their key with no other, and returns
 * how many are left, in their order. `scratch` has room for `count` words.
 */
uint32_t drop_loners(suffix_word *words, uint32_t count, uint32_t symbols, uint64_t *scratch);

#endif
