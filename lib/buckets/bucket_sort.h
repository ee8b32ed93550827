/* Turns the suffixes of a bucket into leaves: in order, each with its prefix in common with the
 * next. */
#ifndef BUCKETS_BUCKET_SORT_H
#define BUCKETS_BUCKET_SORT_H

#include "buckets/buckets.h"
#include "buckets/matcher.h"

/* The work on ties that all sorters of a text may do: about what libdivsufsort would cost. */
struct work_budget {
    uint32_t suffixes, per_suffix;
    _Atomic uint32_t suffixes_begun;
    _Atomic uint64_t spent;
};

/* One thread's. Set `matcher.packed`, `budget` and `least_length`, and zero the rest. */
struct bucket_sorter {
    struct matcher matcher;
    struct work_budget *budget;
    uint32_t least_length; /* a suffix that shares less with every other may be dropped */
    uint32_t deepest;      /* at least the longest common prefix in the last bucket */

    suffix_word *words;
    suffix_word *spare;
    size_t spare_size;
    VECTOR(struct tie) ties;
    VECTOR(struct doubt) doubts;
    uint64_t work; /* not yet paid from the budget */
    bool starved;
};

enum sort_result {
    SORTED,
    SORT_STARVED,
    TOO_REPETITIVE /* the budget is spent, or a common prefix is over MAX_WITH_NEXT */
};

/* The count may fall. The last leaf gets 0. Suffixes that agree up to a masked symbol come in any
 * order. */
enum sort_result sort_bucket(struct bucket_sorter *sorter, struct bucket *bucket);

void bucket_sorter_free(struct bucket_sorter *sorter);

#endif
