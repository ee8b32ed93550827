/*
 * What all threads share while they sort the buckets of a text, and how it changes from pass to
 * pass.
 *
 * *Work* is counted in *rounds*: splitting a tie is one round for each of its members. A pass is
 * *costly* if it takes more than a few rounds for each of its suffixes. Work decides two things:
 *
 *   - Whether to keep a pass as landmarks. The first pass is small, and is kept as *sparse*
 *     landmarks if it was costly. If a later pass is costly all the same, the next one takes their
 *     place as *dense* landmarks, eight times as many.
 *   - Whether to give up. The *budget* grows with each suffix begun, by what libdivsufsort would
 *     cost. Once it is spent, the suffix array takes over. Where none may, the buckets go on.
 */
#ifndef ORDER_BUCKETS_SORTING_H
#define ORDER_BUCKETS_SORTING_H

#include "order/buckets/landmarks.h"

struct sorting {
    struct scope scope;
    uint32_t work_per_suffix; /* at which libdivsufsort would be as fast */
    uint32_t longest_repeat;  /* a bound */
    bool may_give_up;
    bool expects_copies; /* as a filter has left little else */

    struct landmarks landmarks;      /* in use, unless zeroed */
    struct landmarks next_landmarks; /* from the current pass */
    bool adds_landmarks;
    bool has_dense_landmarks;
    bool was_costly; /* the latest pass */
    bool has_warned; /* that the budget is spent */

    uint64_t advance; /* the work allowed beyond work_per_suffix */
    uint64_t spent_before_pass;
    _Atomic uint64_t spent;
    _Atomic uint64_t suffixes_begun;
};

/* Sets the scope and the budget for buckets that have been counted. */
void sorting_open(struct sorting *sorting, const struct order *order,
                  const struct order_request *request, const struct buckets *buckets);

/* Warns once if an oversize text has spent its budget. Only the calling thread may. */
void warn_if_slow(struct sorting *sorting, const cst_text *text);

/*
 * These come before and after the buckets of a pass are sorted. The first decides whether the pass
 * is recorded as landmarks, and the second whether they are kept.
 */
bool begin_pass(struct sorting *sorting, const struct buckets *buckets);
bool end_pass(struct sorting *sorting, const struct buckets *buckets);

/* Says, for a report, how ties have been split and why; or that they have been given up. */
const char *way_of_sorting(const struct sorting *sorting, bool is_complete);

void sorting_free(struct sorting *sorting);

/*
 * Returns the scope that the current pass is sorted for. Landmarks must be sorted in full, whatever
 * the answer wants.
 */
static inline struct scope scope_of_pass(const struct sorting *sorting)
{
    return sorting->adds_landmarks ? (struct scope){0} : sorting->scope;
}

static inline const struct landmarks *landmarks_in_use(const struct sorting *sorting)
{
    return sorting->landmarks.blocks ? &sorting->landmarks : NULL;
}

static inline bool is_budget_spent(const struct sorting *sorting)
{
    return sorting->spent > sorting->suffixes_begun * sorting->work_per_suffix + sorting->advance;
}

/* Adds work to what has been spent, and returns whether to go on. Any thread may call it. */
static inline bool charge_work(struct sorting *sorting, uint64_t work)
{
    sorting->spent += work;
    return !sorting->may_give_up || !is_budget_spent(sorting);
}

#endif
