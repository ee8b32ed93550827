#include "buckets/sorting.h"

#include <malloc.h>

/*
 * How costly a pass must be for landmarks to pay. The first pass must be far over: its landmarks
 * are sparse, so a tie needs a pivot to reach one, and its suffixes start with AAAA, whose ties are
 * costly in any genome. Dense landmarks take 0.7 bytes a symbol, or 0.4 more than sparse ones.
 */
enum {
    TIMES_FOR_SPARSE = 6,
    TIMES_FOR_DENSE = 3,
    TIMES_FOR_DENSER = 2
};

enum {
    LEAST_PASSES_SERVED = 2, /* after that of the landmarks */
    ADVANCE_SHARE = 2
};

bool begin_pass(struct sorting *sorting, const struct buckets *buckets)
{
    uint64_t in_pass = suffixes_in_pass(buckets), all = suffixes_in_all(buckets);
    uint64_t after_pass = all - buckets->ranks[buckets->pass.to];
    bool is_first = buckets->pass.from == 0;
    bool wants_denser = sorting->was_costly && !sorting->has_dense_landmarks;
    sorting->adds_landmarks = (is_first || wants_denser) && in_pass > 0 && in_pass <= MAX_KEY &&
                              after_pass >= LEAST_PASSES_SERVED * in_pass;
    sorting->advance = all * sorting->work_per_suffix / ADVANCE_SHARE;
    sorting->spent_before_pass = sorting->spent;
    return !sorting->adds_landmarks || landmarks_open(&sorting->next_landmarks, buckets);
}

/* Whether the pass took over so many times the work that landmarks leave to do. */
static bool took_over(const struct sorting *sorting, const struct buckets *buckets, unsigned times)
{
    uint64_t work = sorting->spent - sorting->spent_before_pass;
    return work >
           (uint64_t)suffixes_in_pass(buckets) * times * buckets->packed->tuning->landmark_work;
}

bool end_pass(struct sorting *sorting, const struct buckets *buckets)
{
    bool is_first = buckets->pass.from == 0;
    unsigned times = landmarks_in_use(sorting) ? TIMES_FOR_DENSER : TIMES_FOR_DENSE;
    sorting->was_costly = !is_first && took_over(sorting, buckets, times);
    if (!sorting->adds_landmarks)
        return true;
    if (is_first && !took_over(sorting, buckets, TIMES_FOR_SPARSE)) {
        landmarks_free(&sorting->next_landmarks);
        malloc_trim(0); /* they leave a hole that the larger passes to come cannot use */
        return true;
    }
    landmarks_free(&sorting->landmarks);
    sorting->landmarks = sorting->next_landmarks;
    sorting->next_landmarks = (struct landmarks){0};
    sorting->has_dense_landmarks = !is_first;
    return landmarks_seal(&sorting->landmarks, buckets);
}

const char *way_of_sorting(const struct sorting *sorting)
{
    if (!landmarks_in_use(sorting))
        return "sorted and swept without landmarks, as ties were cheap";
    return sorting->has_dense_landmarks
               ? "sorted and swept with dense landmarks, as ties were many and costly"
               : "sorted and swept with sparse landmarks, as ties were deep";
}

void sorting_free(struct sorting *sorting)
{
    landmarks_free(&sorting->landmarks);
    landmarks_free(&sorting->next_landmarks);
}
