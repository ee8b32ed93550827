/*
 * What all threads share while they sort the buckets of a text, and how it changes from pass to
 * pass. A *round* is the work of splitting a tie, for one of its members. The rounds decide:
 *
 *   - The first pass is small, and is kept as *sparse* landmarks if its ties were costly. After a
 *     costly pass, the next one takes their place as *dense* landmarks, eight times as many.
 *   - If the work runs far ahead of what libdivsufsort would cost, the buckets give up.
 */
#ifndef BUCKETS_SORTING_H
#define BUCKETS_SORTING_H

#include "buckets/landmarks.h"

/* Set the first two fields, and zero the rest. */
struct sorting {
    struct scope scope;
    uint32_t work_per_suffix; /* at which libdivsufsort would be as fast */

    struct landmarks landmarks;      /* in use, unless zeroed */
    struct landmarks next_landmarks; /* from the current pass */
    bool adds_landmarks;
    bool has_dense_landmarks;
    bool was_costly; /* the latest pass */

    uint64_t advance; /* the work allowed beyond work_per_suffix */
    uint64_t spent_before_pass;
    _Atomic uint64_t spent;
    _Atomic uint32_t suffixes_begun;
};

/* Before and after the buckets of a pass are sorted. Both return false if memory is short. */
bool begin_pass(struct sorting *sorting, const struct buckets *buckets);
bool end_pass(struct sorting *sorting, const struct buckets *buckets);

/* Says, for a report, how ties have been split and why. */
const char *way_of_sorting(const struct sorting *sorting);

void sorting_free(struct sorting *sorting);

/* Landmarks must be sorted in full, whatever the answer wants. */
static inline struct scope scope_of_pass(const struct sorting *sorting)
{
    return sorting->adds_landmarks ? (struct scope){0} : sorting->scope;
}

static inline const struct landmarks *landmarks_in_use(const struct sorting *sorting)
{
    return sorting->landmarks.blocks ? &sorting->landmarks : NULL;
}

/* Returns whether the budget still holds. Any thread may call it. */
static inline bool charge_work(struct sorting *sorting, uint64_t work)
{
    uint64_t spent = atomic_fetch_add(&sorting->spent, work) + work;
    return spent <= (uint64_t)sorting->suffixes_begun * sorting->work_per_suffix + sorting->advance;
}

#endif
