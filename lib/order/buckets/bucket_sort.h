/* Turns a bucket's suffixes into leaves: in order, and each with its lcp with the next. */
#ifndef ORDER_BUCKETS_BUCKET_SORT_H
#define ORDER_BUCKETS_BUCKET_SORT_H

#include "order/buckets/sorting.h"
#include "order/buckets/ties.h"

/* One thread's. */
struct bucket_sorter {
    struct sorting *sorting;
    struct ties ties;
    uint64_t work; /* not yet paid from the budget */
};

/* Sets a sorter up. It allocates nothing yet. */
void bucket_sorter_open(struct bucket_sorter *sorter, struct sorting *sorting,
                        const struct order *order);
void bucket_sorter_free(struct bucket_sorter *sorter);

enum sort_result {
    SORTED,
    SORT_NO_MEMORY,
    TOO_REPETITIVE /* the budget is spent */
};

/*
 * Sorts a bucket that is not empty, as far as the scope needs. So its count may fall, and an lcp
 * outside the scope may be too small. The last leaf gets an lcp of 0. Suffixes that agree up to a
 * masked symbol come in any order.
 */
enum sort_result sort_bucket(struct bucket_sorter *sorter, struct bucket *bucket);

#endif
