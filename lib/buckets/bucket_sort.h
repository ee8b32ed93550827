/* Turns a bucket's suffixes into leaves: in order, each with its common prefix with the next. */
#ifndef BUCKETS_BUCKET_SORT_H
#define BUCKETS_BUCKET_SORT_H

#include "buckets/sorting.h"
#include "buckets/ties.h"

/* One thread's. Set `sorting` and `ties.matcher.packed`, and zero the rest. */
struct bucket_sorter {
    struct sorting *sorting;
    struct ties ties;
    size_t spare_size;
    uint64_t work; /* not yet paid from the budget */
};

enum sort_result {
    SORTED,
    SORT_NO_MEMORY,
    TOO_REPETITIVE /* the budget is spent, or a common prefix is over MAX_LCP */
};

/*
 * Sorts as far as the scope needs, so the count may fall and a common prefix may be too short. The
 * last leaf gets 0. Suffixes that agree up to a masked symbol come in any order.
 */
enum sort_result sort_bucket(struct bucket_sorter *sorter, struct bucket *bucket);

void bucket_sorter_free(struct bucket_sorter *sorter);

#endif
